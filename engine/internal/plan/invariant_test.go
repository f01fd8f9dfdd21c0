package plan_test

import (
	"errors"
	"fmt"
	"iter"
	"slices"

	"github.com/sumcert/sumcert/engine/internal/model"
	"github.com/sumcert/sumcert/engine/internal/plan"
)

// This file is the invariant of docs/soundness.md, by brute force.

// A set has bit x-1 for the variable x. As an assignment, it holds the true ones.
type set uint

func setOf(lits ...plan.Lit) (s set) {
	for _, l := range lits {
		s |= 1 << (l.Var() - 1)
	}
	return s
}

func (a set) with(lits ...plan.Lit) set {
	for _, l := range lits {
		a &^= setOf(l)
		if l > 0 {
			a |= setOf(l)
		}
	}
	return a
}

func (a set) satisfies(l plan.Lit) bool { return a.with(l) == a }

func (a set) subsets() iter.Seq[set] {
	return func(yield func(set) bool) {
		for s := a; yield(s) && s != 0; s = (s - 1) & a {
			continue
		}
	}
}

// A position is a state with the meaning of its gates.
type position struct {
	plan.State
	problem *model.Problem
	weights *model.Scaled
	tables  [][]int64 // by gate and assignment

	fixed, fixedTrue set
	quantified       []plan.Lit // not counted or fixed, outermost first
}

func (p *position) all() set { return 1<<p.problem.Variables - 1 }

// describe fills in what follows from the state. The tables may have been begun.
func (p *position) describe() {
	for _, g := range p.Gates[len(p.tables):] {
		table := make([]int64, p.all()+1)
		for a := range table {
			table[a] = p.gateAt(&g, set(a))
		}
		p.tables = append(p.tables, table)
	}
	p.fixed, p.fixedTrue, p.quantified = 0, 0, nil
	for x := plan.Lit(1); int(x) <= p.problem.Variables; x++ {
		if l := p.Fixed[x]; l != 0 {
			p.fixed, p.fixedTrue = p.fixed|setOf(x), p.fixedTrue.with(l)
		} else if p.Ranks[x] != model.Counted {
			p.quantified = append(p.quantified, x)
		}
	}
	slices.SortFunc(p.quantified, func(x, y plan.Lit) int { return int(p.Ranks[x] - p.Ranks[y]) })
}

func (p *position) at(r plan.Ref, a set) int64 {
	if r.Negated() {
		return 1 - p.tables[r.Gate()][a]
	}
	return p.tables[r.Gate()][a]
}

func one(b bool) int64 {
	if b {
		return 1
	}
	return 0
}

func (p *position) gateAt(g *plan.Gate, a set) (v int64) {
	switch g.Kind {
	case plan.ClausesGate:
		return one(!slices.ContainsFunc(g.Clauses, func(c []plan.Lit) bool { return !slices.ContainsFunc(c, a.satisfies) }))
	case plan.ParityGate:
		return one(p.nodeAt(model.Node{Op: model.Xor, Operands: g.Vars}, a))
	case plan.ProductGate:
		return p.at(g.A, a) * p.at(g.B, a)
	case plan.XorGate:
		return p.at(g.A, a) + p.at(g.B, a) - 2*p.at(g.A, a)*p.at(g.B, a)
	case plan.ForallGate:
		return p.at(g.A, a.with(g.Lits[0])) * p.at(g.A, a.with(-g.Lits[0]))
	case plan.RestrictGate:
		return p.at(g.A, a.with(g.Lits...))
	case plan.SumGate:
		for s := range setOf(g.Lits...).subsets() {
			term := p.at(g.A, a&^setOf(g.Lits...)|s)
			if g.Weights != nil {
				term *= g.Weights[one(s != 0)].Int64()
			}
			v += term
		}
		return v
	case plan.UnbuiltGate:
		return one(p.operandAt(g.Lits[0], a))
	}
	panic("the referee does not know this kind of gate")
}

func (p *position) operandAt(l plan.Lit, a set) bool {
	if n := p.problem.NodeIndex(l); n >= 0 {
		return p.nodeAt(p.problem.Nodes[n], a) == (l > 0)
	}
	return a.satisfies(l)
}

func (p *position) nodeAt(node model.Node, a set) bool {
	switch node.Op {
	case model.Restrict:
		return p.operandAt(node.Operands[0], a.with(node.Bound...))
	case model.Forall:
		always := true
		for s := range setOf(node.Bound...).subsets() {
			always = always && p.operandAt(node.Operands[0], a&^setOf(node.Bound...)|s)
		}
		return always
	default:
		var n int64
		for _, l := range node.Operands {
			n += one(p.operandAt(l, a))
		}
		return node.Op == model.And && int(n) == len(node.Operands) || node.Op == model.Xor && n%2 == 1
	}
}

func (p *position) hold(claims []plan.Equality) bool {
	for _, claim := range claims {
		for a := range p.all().subsets() {
			if p.at(claim.A, a) != p.at(claim.B, a) {
				return false
			}
		}
	}
	return true
}

// product multiplies the Boolean factors, or else the integer ones.
func (p *position) product(integer bool, a set) int64 {
	v := int64(1)
	for i := range p.Factors {
		if f := &p.Factors[i]; f.Live && f.Integer == integer {
			v *= p.at(f.Ref, a)
		}
	}
	return v
}

// wins is P, when the moves remain and the pinned variables keep their values.
func (p *position) wins(a, pinned set, moves []plan.Lit) bool {
	switch {
	case len(moves) == 0:
		return p.product(false, a) == 1
	case pinned&setOf(moves[0]) != 0:
		return p.wins(a, pinned, moves[1:])
	case p.Ranks[moves[0]].Universal():
		return p.wins(a.with(moves[0]), pinned, moves[1:]) && p.wins(a.with(-moves[0]), pinned, moves[1:])
	}
	return p.wins(a.with(moves[0]), pinned, moves[1:]) || p.wins(a.with(-moves[0]), pinned, moves[1:])
}

// value returns V, and whether P is ever 1.
func (p *position) value() (total int64, satisfiable bool) {
	var counted set
	for x := plan.Lit(1); int(x) <= p.problem.Variables; x++ {
		if p.Ranks[x] == model.Counted && !p.Summed(x) {
			counted |= setOf(x)
		}
	}
	for open := range (counted &^ p.fixed).subsets() {
		if a := open | p.fixedTrue; p.wins(a, 0, p.quantified) {
			term := p.product(true, a)
			for x, w := range p.weights.Weights {
				if counted&setOf(x) != 0 {
					term *= w[one(a.satisfies(x))].Int64()
				}
			}
			total, satisfiable = total+term, true
		}
	}
	return total, satisfiable
}

// follows returns an error unless a step with true side claims may lead from before to p.
func (p *position) follows(before *position, kind plan.Kind) error {
	rises := !p.hold(p.Drops()[len(before.Drops()):]) || kind == plan.Assume && p.OnlyFalse
	falls := kind == plan.Assume && p.OnlyTrue
	v0, satisfiable0 := before.value()
	switch v, satisfiable := p.value(); {
	case v > v0 && !rises, v < v0 && !falls && (!rises || !p.problem.Counting): // weights may be negative
		return fmt.Errorf("V goes from %d to %d", v0, v)
	case satisfiable0 && !satisfiable && !falls:
		return errors.New("the last model is lost")
	}
	if universal := p.Outermost().Universal(); p.MayWitness() && (universal && !falls || !universal && !rises) {
		if err := p.witnessesGoBack(before); err != nil {
			return err
		}
	}
	return p.wellFormed()
}

// witnessesGoBack tests that what wins for the outermost block now, won before once it is repaired.
func (p *position) witnessesGoBack(before *position) error {
	var outermost set
	for x := plan.Lit(1); int(x) <= p.problem.Variables; x++ {
		if p.problem.Ranks[x] == p.Outermost() {
			outermost |= setOf(x)
		}
	}
	goal, values := p.Outermost().Existential(), make([]plan.Lit, len(p.Fixed))
	for free := range (outermost &^ p.fixed).subsets() {
		t := free | p.fixedTrue
		if p.wins(t, outermost, p.quantified) != goal {
			continue
		}
		for x := plan.Lit(1); int(x) < len(values); x++ {
			values[x] = x * plan.Lit(one(t.satisfies(x)))
		}
		var earlier set
		for x, isTrue := range p.RepairedSince(&before.State, values)[1:] {
			earlier |= set(one(isTrue)) << x
		}
		if earlier&before.fixed != before.fixedTrue || before.wins(earlier, outermost, before.quantified) != goal {
			return fmt.Errorf("the witness %b comes from %b, which loses", t, earlier)
		}
	}
	return nil
}

// wellFormed tests the facts that do not speak of V.
func (p *position) wellFormed() error {
	for id, f := range p.Factors {
		if !f.Live {
			continue
		}
		vars, defined := p.Gate(f.Ref).Vars, setOf(f.Defines...)
		for _, x := range vars {
			if p.Summed(x) || !p.Occurs(x) || f.Integer && p.Ranks[x] != model.Counted || p.Ranks[x] > p.problem.Ranks[x] {
				return fmt.Errorf("factor %d should not have variable %d", id, x)
			}
		}
		for a := range p.all().subsets() {
			var solutions int64
			for s := range defined.subsets() {
				solutions += p.at(f.Ref, a&^defined|s)
			}
			switch v := p.at(f.Ref, a); {
			case v != p.at(f.Ref, a&setOf(vars...)):
				return fmt.Errorf("factor %d depends on a variable that it does not list", id)
			case !f.Integer && v != 0 && v != 1:
				return fmt.Errorf("factor %d is not Boolean", id)
			case defined != 0 && (f.Integer || solutions != 1):
				return fmt.Errorf("factor %d is not a definition", id)
			}
		}
	}
	if p.Argued() != nil {
		return nil // its lemmas have a test of their own
	}
	for _, lemma := range p.Lemmas() {
		for a := range p.all().subsets() {
			if a&p.fixed == p.fixedTrue && p.product(false, a) == 1 && !slices.ContainsFunc(lemma, a.satisfies) {
				return fmt.Errorf("the lemma %v does not follow", lemma)
			}
		}
	}
	return nil
}
