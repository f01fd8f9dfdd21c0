package qcir

import (
	"slices"

	"github.com/sumcert/sumcert/engine/problem"
	"github.com/sumcert/sumcert/format/internal/graph"
	"github.com/sumcert/sumcert/format/internal/parsed"
	"github.com/sumcert/sumcert/format/internal/text"
)

// A translator turns a circuit into calls of the builder.
type translator struct {
	*circuit
	result  *parsed.Formula
	b       problem.Builder
	lits    []problem.Lit // for each symbol; 0 until it is numbered or built
	scratch []problem.Lit
}

// Read reads a decoded text. The zero question stands for the file's default.
func Read(f *parsed.Formula, data []byte, q problem.Question) error {
	c, err := parse(data)
	if err != nil {
		return err
	}
	switch {
	case q != 0:
	case c.hasFree:
		q = problem.Count
	default:
		q = problem.Decide
	}
	t := &translator{circuit: c, result: f, lits: make([]problem.Lit, len(c.symbols))}
	t.b.Charge(f.Budget.Spend)
	f.Clauses, f.Names = c.gates, map[problem.Lit]string{}
	for _, x := range slices.Concat(c.free, c.prefix) {
		t.number(x)
	}
	if err := t.addGates(); err != nil {
		return err
	}
	t.b.Assert(t.lit(c.output))
	if err := t.ask(q); err != nil {
		return err
	}
	f.Variables = len(f.Names)
	return f.Build(&t.b, q)
}

func (t *translator) number(x ref) {
	t.lits[x] = t.b.NewVar()
	t.result.Names[t.lits[x]] = t.symbols[x].name
}

func (t *translator) lit(x ref) problem.Lit {
	if x < 0 {
		return -t.lits[-x]
	}
	return t.lits[x]
}

// addGates builds what the output depends on, and numbers the remaining
// variables as it meets them. The order of the definitions plays no part.
func (t *translator) addGates() error {
	walk := graph.NewWalk(len(t.symbols), func(x ref) []ref { return t.symbols[x].args })
	g, cyclic := walk.From(max(t.output, -t.output), t.add)
	for x := 1; x < len(t.symbols) && !cyclic; x++ {
		g, cyclic = walk.From(ref(x), func(ref) {})
	}
	if cyclic {
		return text.Errorf(t.symbols[g].line, "gate %s depends on itself", t.symbols[g].quoted())
	}
	return t.b.Err()
}

// add makes a symbol known to the builder, which already knows its arguments.
func (t *translator) add(x ref) {
	s := &t.symbols[x]
	args := t.scratch[:0]
	for _, arg := range s.args {
		args = append(args, t.lit(arg))
	}
	t.scratch = args
	switch last := len(args) - 1; s.op {
	case and:
		t.lits[x] = t.b.And(args...)
	case or:
		t.lits[x] = t.b.Or(args...)
	case xor:
		t.lits[x] = t.b.Xor(args...)
	case ite:
		t.lits[x] = t.b.Ite(args[0], args[1], args[2])
	case exists:
		t.lits[x] = t.b.ExistsIn(args[:last], args[last])
	case forall:
		t.lits[x] = t.b.ForallIn(args[:last], args[last])
	case restrict:
		t.lits[x] = t.b.Restrict(args[:last], args[last])
	default:
		if s.declared == none {
			t.number(x)
		}
	}
}

// ask gives the builder the prefix and, for a count, the variables it ranges over.
func (t *translator) ask(q problem.Question) error {
	counted, err := t.undeclared(q)
	if err != nil {
		return err
	}
	var prefix parsed.Prefix
	if q != problem.Count {
		for _, x := range t.free {
			prefix.Add(false, t.lits[x]) // so that a witness has it, even if it occurs only bound
		}
	}
	for _, x := range t.prefix {
		prefix.Add(t.symbols[x].declared == forall, t.lits[x])
	}
	if q == problem.Count {
		if !t.hasFree {
			var outer []problem.Lit
			outer, prefix = prefix.SplitOuter()
			counted = append(counted, outer...)
		}
		for _, x := range t.free {
			counted = append(counted, t.lits[x])
		}
		t.b.Show(counted...)
		t.result.Projected = len(prefix) > 0
	}
	prefix.Declare(&t.b)
	return nil
}

// undeclared returns the variables that are free in the output though no
// statement declares them, and warns of them.
func (t *translator) undeclared(q problem.Question) ([]problem.Lit, error) {
	var candidates []problem.Lit
	for x, s := range t.symbols {
		if s.bound && s.declared == none && t.lits[x] != 0 {
			candidates = append(candidates, t.lits[x])
		}
	}
	if len(candidates) > 0 {
		candidates = t.b.FreeVariables(t.lit(t.output), candidates)
	}
	var vars []problem.Lit
	var first *symbol
	cases := 0
	for x := 1; x < len(t.symbols); x++ {
		s := &t.symbols[x]
		_, alsoFree := slices.BinarySearch(candidates, t.lits[x])
		switch {
		case s.op != none, s.declared != none, s.bound && !alsoFree:
			continue
		case t.lits[x] != 0:
			vars = append(vars, t.lits[x])
		case q == problem.Count:
			return nil, text.Errorf(s.line, "variable %s is not declared and the output does not depend on it, "+
				"so it is unclear whether it doubles the count; declare it or remove it", s.quoted())
		}
		cases++
		if cases == 1 {
			first = s
		}
	}
	if first != nil {
		t.result.Warn(first.line, "%s is neither declared nor a gate, and is taken as a free variable%s", first.quoted(), parsed.Others(cases))
	}
	return vars, nil
}
