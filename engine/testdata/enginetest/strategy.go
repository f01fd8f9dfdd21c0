package enginetest

import (
	"fmt"
	"slices"
	"strings"
)

// CompareStrategy returns an error unless an ASCII AIGER file, whose symbols
// are the variables' numbers, is a strategy for the winner of the formula. It
// must win every play, and no output may lead back to an input further inside.
func (f *Formula) CompareStrategy(aiger string) error {
	g := f.game()
	isTrue := g.wins(0, g.moves)
	c, err := readCircuit(aiger)
	if err != nil {
		return err
	}
	var seen assignment // the loser's variables so far
	for _, m := range g.moves {
		wins := m.universal != isTrue
		in, out := slices.Index(c.inputs, m.x), slices.Index(c.outputs, m.x)
		switch {
		case in < 0 && out < 0 && f.onlyBound(m.x):
		case wins != (out >= 0) || wins == (in >= 0):
			return fmt.Errorf("variable %d is on the wrong side of the strategy", m.x)
		case !wins:
			seen |= bit(m.x)
		case c.support[c.signals[out]/2]&^seen != 0:
			return fmt.Errorf("output %d sees an input that is further inside", m.x)
		}
	}
	for i := range 1 << len(c.inputs) {
		if a := c.play(i); g.matrix[a] != isTrue {
			return fmt.Errorf("the strategy loses the play %b", a)
		}
	}
	return nil
}

type circuit struct {
	inputs, outputs []Lit
	signals         []int // by output
	gates           [][2]int
	support         []assignment // by node
}

// readCircuit wants the nodes numbered as in a binary file.
func readCircuit(aiger string) (*circuit, error) {
	in := strings.NewReader(aiger)
	var nodes, inputs, outputs, gates, n int
	_, err := fmt.Fscanf(in, "aag %d %d 0 %d %d\n", &nodes, &inputs, &outputs, &gates)
	want := func(ok bool, failure error) {
		if err == nil && (failure != nil || !ok) {
			err = fmt.Errorf("the AIGER file is malformed, %d bytes before its end", in.Len())
		}
	}
	c := &circuit{inputs: make([]Lit, inputs), outputs: make([]Lit, outputs), signals: make([]int, outputs), gates: make([][2]int, gates)}
	for i := range inputs {
		_, failure := fmt.Fscanln(in, &n)
		want(n == 2*i+2, failure)
	}
	for i := range outputs {
		_, failure := fmt.Fscanln(in, &c.signals[i])
		want(c.signals[i]/2 <= nodes, failure)
	}
	for i := range gates {
		gate := &c.gates[i]
		_, failure := fmt.Fscanln(in, &n, &gate[0], &gate[1])
		want(n == 2*(inputs+i+1) && n > gate[0] && gate[0] >= gate[1], failure)
	}
	for i := range inputs {
		_, failure := fmt.Fscanf(in, "i%d %d\n", &n, &c.inputs[i])
		want(n == i, failure)
	}
	for i := range outputs {
		_, failure := fmt.Fscanf(in, "o%d %d\n", &n, &c.outputs[i])
		want(n == i, failure)
	}
	want(nodes == inputs+gates && in.Len() == 0, nil)
	if err != nil {
		return nil, err
	}
	c.support = []assignment{0}
	for _, x := range c.inputs {
		c.support = append(c.support, bit(x))
	}
	for _, gate := range c.gates {
		c.support = append(c.support, c.support[gate[0]/2]|c.support[gate[1]/2])
	}
	return c, nil
}

// play returns all variables' values when the inputs have the bits of a number.
func (c *circuit) play(number int) (a assignment) {
	values := []int{0}
	for i, x := range c.inputs {
		values = append(values, number>>i&1)
		a |= bit(x) * assignment(number>>i&1)
	}
	value := func(signal int) int { return values[signal/2] ^ signal&1 }
	for _, gate := range c.gates {
		values = append(values, value(gate[0])&value(gate[1]))
	}
	for i, x := range c.outputs {
		a |= bit(x) * assignment(value(c.signals[i]))
	}
	return a
}
