package game

import (
	"math/rand/v2"
	"testing"
)

// A circuit is a random game, with the truth table of its goals. Bit i of a
// table's index is input i.
type circuit struct {
	inputs []Ref
	turns  []int32
	wins   []bool
}

func randomCircuit(r *rand.Rand, g *Game, inputs int, turns int32) circuit {
	type wire struct {
		Ref
		value func(assignment int) bool
	}
	var c circuit
	var wires []wire
	for i := range inputs {
		turn := int32(i) * turns / int32(inputs)
		c.inputs, c.turns = append(c.inputs, g.Input(turn)), append(c.turns, turn)
		wires = append(wires, wire{c.inputs[i], func(a int) bool { return a>>i&1 == 1 }})
	}
	for range 2 * inputs {
		u, v := wires[r.IntN(len(wires))], wires[r.IntN(len(wires))]
		w := wire{g.And(u.Ref, v.Not()).Not(), func(a int) bool { return !u.value(a) || v.value(a) }}
		if r.IntN(3) == 0 {
			w = wire{g.Xor(u.Ref, v.Ref), func(a int) bool { return u.value(a) != v.value(a) }}
		}
		wires = append(wires, w)
	}
	u, v := wires[len(wires)-1], wires[len(wires)-2]
	g.Require(u.Ref)
	g.Require(v.Ref)
	for a := range 1 << inputs {
		c.wins = append(c.wins, u.value(a) && v.value(a))
	}
	return c
}

// won plays the inputs from the i-th on, after those in the assignment.
func (c circuit) won(i, assignment int) bool {
	if i == len(c.inputs) {
		return c.wins[assignment]
	}
	if c.turns[i]%2 == 0 {
		return c.won(i+1, assignment) || c.won(i+1, assignment|1<<i)
	}
	return c.won(i+1, assignment) && c.won(i+1, assignment|1<<i)
}

func TestMovesWinAsBruteForceSays(t *testing.T) {
	const trials = 600
	wins := 0
	for seed := range uint64(trials) {
		var held int64
		g := New(func(_ int, bytes int64) { held += bytes })
		c := randomCircuit(rand.New(rand.NewPCG(seed, 0)), g, 8, 1+int32(seed%5))
		want := c.won(0, 0)
		if g.Solve() != want {
			t.Fatalf("seed %d: the first player wins: %v", seed, want)
		}
		move, n := 0, 0
		for ; want && n < len(c.inputs) && c.turns[n] == 0; n++ {
			if g.Value(c.inputs[n]) {
				move |= 1 << n
			}
		}
		g.release()
		if c.won(n, move) != want || held != 0 {
			t.Fatalf("seed %d: the move %b loses, or %d bytes are still charged", seed, move, held)
		}
		if want {
			wins++
		}
	}
	if wins < trials/10 || wins > trials*9/10 {
		t.Errorf("%d of %d games are won", wins, trials)
	}
}
