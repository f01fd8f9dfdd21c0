package aiger

import (
	"cmp"
	"errors"

	"github.com/sumcert/sumcert/engine/problem"
	"github.com/sumcert/sumcert/format/internal/graph"
	"github.com/sumcert/sumcert/format/internal/parsed"
	"github.com/sumcert/sumcert/format/internal/text"
)

// Read reads a binary file, or the decoded text of an ASCII one. The zero
// question stands for the file's default.
func Read(f *parsed.Formula, data []byte, q problem.Question) error {
	in, err := parse(data)
	if err != nil {
		return err
	}
	prefix, err := in.prefix()
	if err != nil {
		return err
	}
	f.Quantified, f.Variables, f.Clauses = len(prefix) > 0, in.inputCount, len(in.gates)
	f.Names = in.names(f.Quantified)
	if f.Quantified {
		// Several outputs could be a conjunction, and a constraint could bind either player.
		if len(in.targets) > 1 || len(in.constraints) > 0 {
			return errors.New("a QAIGER circuit must have one output and no constraints")
		}
		q = cmp.Or(q, problem.Decide)
		f.Symbols = in.wholeSymbols()
	}
	q = cmp.Or(q, problem.Count)
	if q == problem.Count {
		_, prefix = prefix.SplitOuter()
		f.Projected = len(prefix) > 0
	}
	if !in.binary {
		if err := in.renumber(); err != nil {
			return err
		}
	}
	// Beside bad signals, the outputs are those of the design, and no properties.
	if 0 < in.outputs && in.outputs < len(in.targets) && f.Heeds(parsed.Release1, in.targets[0].line, "that an output is no property where there are bad signals") {
		in.targets = in.targets[in.outputs:]
	}
	var b problem.Builder
	b.Charge(f.Budget.Spend)
	b.EnsureVariables(in.inputCount)
	prefix.Declare(&b)
	if err := in.assert(&b); err != nil {
		return err
	}
	return f.Build(&b, q)
}

// renumber gives the literals of an ASCII file the indices that a binary file
// has: the inputs from 1, then the gates, each in the order of their lines. The
// gates keep their own literals, for messages.
func (in *file) renumber() error {
	index := map[int32]int32{0: 0}
	define := func(u use) error {
		if u.lit < 2 || u.lit%2 != 0 {
			return text.Errorf(u.line, "literal %d cannot be defined: it is negated or constant", u.lit)
		}
		if _, again := index[u.lit/2]; again {
			return text.Errorf(u.line, "literal %d is defined twice", u.lit)
		}
		index[u.lit/2] = int32(len(index))
		return nil
	}
	resolve := func(l *literal, line int) error {
		i, defined := index[*l/2]
		if !defined {
			return text.Errorf(line, "literal %d is neither an input nor a gate", *l)
		}
		*l = 2*i + *l%2
		return nil
	}
	for _, input := range in.inputs {
		if err := define(input); err != nil {
			return err
		}
	}
	for _, g := range in.gates {
		if err := define(g.use); err != nil {
			return err
		}
	}
	for _, uses := range [][]use{in.targets, in.constraints} {
		for i := range uses {
			if err := resolve(&uses[i].lit, uses[i].line); err != nil {
				return err
			}
		}
	}
	for i := range in.gates {
		g := &in.gates[i]
		if err := cmp.Or(resolve(&g.operands[0], g.line), resolve(&g.operands[1], g.line)); err != nil {
			return err
		}
	}
	return nil
}

// assert requires some target and every constraint to be true.
func (in *file) assert(b *problem.Builder) error {
	// The walk's node 0 stands for all inputs and the constant, and node n for gate n.
	node := func(l literal) int32 { return max(l/2-int32(in.inputCount), 0) }
	built := make([]problem.Lit, len(in.gates)+1)
	falsity := b.Or()
	lit := func(l literal) problem.Lit {
		x := problem.Lit(l / 2)
		switch {
		case x == 0:
			x = falsity
		case node(l) > 0:
			x = built[node(l)]
		}
		if l%2 != 0 {
			return -x
		}
		return x
	}
	walk := graph.NewWalk(len(built), func(n int32) []int32 {
		if n == 0 {
			return nil
		}
		return []int32{node(in.gates[n-1].operands[0]), node(in.gates[n-1].operands[1])}
	})
	build := func(n int32) {
		if n > 0 {
			built[n] = b.And(lit(in.gates[n-1].operands[0]), lit(in.gates[n-1].operands[1]))
		}
	}
	for n := range built {
		if at, cyclic := walk.From(int32(n), build); cyclic {
			return text.Errorf(in.gates[at-1].line, "gate %d depends on itself", in.gates[at-1].lit)
		}
	}
	var targets []problem.Lit
	for _, u := range in.targets {
		targets = append(targets, lit(u.lit))
	}
	b.Assert(b.Or(targets...))
	for _, u := range in.constraints {
		b.Assert(lit(u.lit))
	}
	return nil
}
