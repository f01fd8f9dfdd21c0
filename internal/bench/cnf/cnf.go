// Package cnf holds DIMACS and QDIMACS files as they are written, so that the benchmark can
// generate and shuffle them. It is untrusted, and apart from the readers that it helps to measure.
package cnf

import (
	"bufio"
	"io"
	"strconv"
)

// A Formula is a list of clauses under a prefix, which is empty for a counting problem.
type Formula struct {
	Vars    int
	Prefix  []Block
	Clauses [][]int
	Xors    [][]int
	Track   string // the word of the "c t" line, if there is one
	Shows   [][]int
	Weights []Weight
	Order   []int // the variable order from the top, if one is known
}

// A Quantifier is the letter that starts a block's line.
type Quantifier string

// The two quantifiers.
const (
	Exists Quantifier = "e"
	Forall Quantifier = "a"
)

// A Block is a run of variables under one quantifier.
type Block struct {
	Quantifier Quantifier
	Vars       []int
}

// A Weight belongs to one literal. The value stays text, so that no digit of it changes.
type Weight struct {
	Literal int
	Value   string
}

// Write writes the formula, without its order.
func (f *Formula) Write(w io.Writer) error {
	out := bufio.NewWriter(w)
	line := func(words ...string) {
		for i, word := range words {
			if i > 0 {
				_ = out.WriteByte(' ') // a bufio.Writer keeps its first error for Flush
			}
			_, _ = out.WriteString(word)
		}
		_ = out.WriteByte('\n')
	}
	line("p cnf", strconv.Itoa(f.Vars), strconv.Itoa(len(f.Clauses)+len(f.Xors)))
	if f.Track != "" {
		line("c t", f.Track)
	}
	for _, show := range f.Shows {
		line("c p show", terminated(show))
	}
	for _, weight := range f.Weights {
		line("c p weight", strconv.Itoa(weight.Literal), weight.Value, "0")
	}
	for _, block := range f.Prefix {
		line(string(block.Quantifier), terminated(block.Vars))
	}
	for _, clause := range f.Clauses {
		line(terminated(clause))
	}
	for _, xor := range f.Xors {
		line("x" + terminated(xor))
	}
	return out.Flush()
}

// WriteOrder writes the order file, a variable a line.
func (f *Formula) WriteOrder(w io.Writer) error {
	var text []byte
	for _, v := range f.Order {
		text = append(strconv.AppendInt(text, int64(v), 10), '\n')
	}
	_, err := w.Write(text)
	return err
}

func terminated(literals []int) string {
	text := make([]byte, 0, 64)
	for _, literal := range literals {
		text = append(strconv.AppendInt(text, int64(literal), 10), ' ')
	}
	return string(append(text, '0'))
}
