package conformance

import (
	"encoding/binary"
	"fmt"
	"math/rand/v2"
	"strings"
)

// A writer makes the text of one random formula.
type writer struct {
	*rand.Rand
	strings.Builder
}

func (w *writer) line(words ...string) { w.WriteString(strings.Join(words, " ") + "\n") }
func (w *writer) oneIn(n int) bool     { return w.IntN(n) == 0 }

func (w *writer) pick(from ...string) string { return from[w.IntN(len(from))] }

// literals draws with repeats, so that tautologies and cancelling occur.
func (w *writer) literals(count int, names []string) (lits []string) {
	for range count {
		lits = append(lits, w.pick("", "-")+w.pick(names...))
	}
	return lits
}

// variables returns the names 1 to n in a random order.
func (w *writer) variables(n int) (names []string) {
	for _, x := range w.Perm(n) {
		names = append(names, fmt.Sprint(x+1))
	}
	return names
}

// blocks cuts the names into blocks, and may leave the last names out.
func (w *writer) blocks(names []string) (blocks [][]string) {
	for len(names) > 0 && (len(blocks) == 0 || !w.oneIn(6)) {
		size := 1 + w.IntN(min(3, len(names)))
		blocks, names = append(blocks, names[:size]), names[size:]
	}
	return blocks
}

func (w *writer) cnf(weighted, projected, quantified bool) {
	n := 2 + w.IntN(9)
	names, lists := w.variables(n), w.IntN(2*n)
	w.line("p cnf", fmt.Sprint(n, lists))
	if projected {
		w.line("c p show", strings.Join(names[:w.IntN(n)], " "), "0")
	}
	if w.oneIn(4) {
		w.line("c MUST MULTIPLY BY", w.pick("1", "12", "-2/3", "0"), "0")
	}
	if weighted {
		values := []string{"0", "1", "-1", "0.5", "1/2", "-2/7", "2/7", "3", "2.5e-3", "1e30"}
		for _, x := range w.variables(n)[:1+w.IntN(n)] {
			w.line("c p weight", x, w.pick(values...), "0")
			w.line("c p weight", "-"+x, w.pick(values...), "0")
		}
	}
	if quantified {
		for _, block := range w.blocks(names) {
			w.line(w.pick("e", "e", "a"), strings.Join(block, " "), "0")
		}
	}
	for range lists {
		width := 2 + w.IntN(3)
		if w.oneIn(10) {
			width = 1
		}
		w.line(w.pick("", "", "", "", "", "", "x"), strings.Join(w.literals(width, names), " "), "0")
	}
}

func (w *writer) qcir() {
	vars := w.variables(2 + w.IntN(6))
	w.line("#QCIR-G14")
	for i, block := range w.blocks(vars) {
		keyword := w.pick("exists", "forall")
		if i == 0 && w.oneIn(2) {
			keyword = "free"
		}
		w.line(keyword, "(", strings.Join(block, ","), ")")
	}
	// The output takes every gate, since a name that only dropped gates use is
	// an error when counting.
	names := vars
	var outputs []string
	for i := range 1 + w.IntN(8) {
		operands := func(count int) string { return strings.Join(w.literals(count, names), ",") }
		keyword := w.pick("and", "or", "or", "xor", "ite", "exists", "forall", "restrict")
		var arguments string
		switch keyword {
		case "xor":
			arguments = operands(2)
		case "ite":
			arguments = operands(3)
		case "exists", "forall":
			arguments = strings.Join(w.variables(len(vars))[:1+w.IntN(2)], ",") + ";" + operands(1)
		case "restrict":
			arguments = w.literals(1, vars)[0] + ";" + operands(1)
		default:
			arguments = operands(w.IntN(5))
		}
		gate := fmt.Sprint("g", i)
		w.line(gate, "=", keyword, "(", arguments, ")")
		names, outputs = append(names, gate), append(outputs, w.pick("", "-")+gate)
	}
	cut := w.IntN(len(outputs))
	w.line("rest = or(", strings.Join(outputs[cut/2:], ","), ")")
	w.line("top = and(", strings.Join(append(outputs[:cut/2], "rest"), ","), ")")
	w.line("output(", w.pick("top", "top", "-top"), ")")
}

func (w *writer) aiger(quantified bool) {
	inputs, gates := 1+w.IntN(6), 1+w.IntN(12)
	outputs, bad, constraints := 1, 0, 0
	if !quantified {
		bad, constraints = w.IntN(2), w.IntN(2)
	}
	highest, kind := inputs+gates, w.pick("aag", "aig")
	w.line(kind, fmt.Sprint(highest, inputs, 0, outputs, gates, bad, constraints))
	if kind == "aag" {
		for _, i := range w.Perm(inputs) {
			w.line(fmt.Sprint(2 * (i + 1)))
		}
	}
	for range outputs + bad + constraints {
		w.line(fmt.Sprint(2*highest + 1 - w.IntN(6)))
	}
	for lhs := 2 * (inputs + 1); lhs <= 2*highest; lhs += 2 {
		a, b := w.IntN(lhs), w.IntN(lhs)
		if kind == "aag" {
			w.line(fmt.Sprint(lhs, a, b))
		} else {
			w.Write(binary.AppendUvarint(nil, uint64(lhs-max(a, b))))
			w.Write(binary.AppendUvarint(nil, uint64(max(a, b)-min(a, b))))
		}
	}
	if quantified {
		for i := range inputs {
			w.line(fmt.Sprint("i", i), fmt.Sprint(w.IntN(5)), fmt.Sprint("x", i))
		}
	}
}
