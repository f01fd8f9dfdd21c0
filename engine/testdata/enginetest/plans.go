package enginetest

import (
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/sumcert/sumcert/engine/internal/field"
	"github.com/sumcert/sumcert/engine/internal/model"
	"github.com/sumcert/sumcert/engine/internal/plan"
	"github.com/sumcert/sumcert/engine/problem"
)

// A Plan is a sequence of steps that plan.State has found legal, to its ending.
type Plan struct {
	Steps   []plan.Step
	Circuit *plan.Circuit
	Holds   bool     // its side claims are true
	Total   *big.Int // what it comes to
	Answer  *big.Rat // the total under the problem's own weights
}

// Conclusive reports whether the verifier has to accept the plan's answer.
func (p *Plan) Conclusive() bool {
	return p.Holds && (!p.Circuit.OnlyTrue || p.Total.Sign() != 0) && (!p.Circuit.OnlyFalse || p.Total.Sign() == 0)
}

// RandomPlan proposes steps with little regard for the rules, and keeps those
// that plan.State finds legal. One plan in eight may make false side claims.
// The field serves for the truth tables.
func RandomPlan(r *rand.Rand, p *problem.Problem, f *field.Field) *Plan {
	m := Model(p)
	w := &wanderer{r: r, problem: m, weights: m.Scale(), tables: Tables{Field: f}}
	w.replay()
	w.reckless, w.assuming, w.witnessing = r.IntN(8) == 0, r.IntN(3) == 0, r.IntN(2) == 0
	for n := range m.Nodes {
		if r.IntN(3) == 0 {
			w.try(w.wild())
		}
		w.try(w.build(plan.Lit(m.Variables + 1 + n))) // refused only if the plan has ended
	}
	for haste := 1 + r.IntN(24); w.Multiplier == nil; haste++ {
		if r.IntN(48) < haste && r.IntN(4) > 0 {
			w.try(w.progress())
		} else {
			w.try(w.wild())
		}
	}
	total := w.tables.Total()
	answer := new(big.Rat).SetInt(total)
	return &Plan{w.steps, &w.Circuit, w.tables.Hold(w.Sides...), total, answer.Mul(answer, w.weights.Count(big.NewInt(1)))}
}

// A wanderer is a random plan in the making.
type wanderer struct {
	*plan.State
	r       *rand.Rand
	problem *model.Problem
	weights *model.Scaled
	tables  Tables
	steps   []plan.Step
	tried   int

	reckless   bool // it may keep a step whose side claim is false
	assuming   bool // it assumes literals of any block
	witnessing bool // it heads for a witness
}

// replay returns to the state after the steps that were kept.
func (w *wanderer) replay() {
	var err error
	w.State, err = plan.New(w.problem, w.weights)
	for i := 0; i < len(w.steps) && err == nil; i++ {
		err = w.Apply(w.steps[i])
	}
	if err != nil {
		panic(err)
	}
	w.tables.Circuit = &w.Circuit
	w.tables.tables = w.tables.tables[:min(len(w.tables.tables), len(w.Gates))]
}

// try keeps a step if it is legal and its side claim holds.
func (w *wanderer) try(step plan.Step) (kept bool) {
	w.tried++
	if w.tried > 10_000 {
		panic("no legal way to an ending after: " + Text(w.steps))
	}
	if step.Kind == 0 {
		return false
	}
	sides := len(w.Sides)
	keep := w.Apply(step) == nil
	if keep && len(step.Numbers) > 0 { // an ending without a factor is kept even after a false drop
		keep = w.tables.Hold(w.Sides[sides:]...) || w.reckless && w.r.IntN(6) == 0
	}
	if keep {
		w.steps = append(w.steps, step)
	} else {
		w.replay()
	}
	return keep
}

// build proposes a bracketing of a node's terms, of which the literals of a conjunction are one.
func (w *wanderer) build(l plan.Lit) plan.Step {
	node := w.problem.Nodes[w.problem.NodeIndex(l)]
	terms := len(node.Operands)
	if node.Op == model.And {
		nodes := len(slices.DeleteFunc(slices.Clone(node.Operands), func(l plan.Lit) bool { return w.problem.NodeIndex(l) < 0 }))
		terms = max(min(terms, nodes+1), 1)
	}
	step := plan.Step{Kind: plan.Build, Lits: []plan.Lit{l}}
	var open []int32
	for i := range terms {
		open = append(open, int32(i))
	}
	for next := int32(terms); len(open) > 1; next++ {
		w.r.Shuffle(len(open), func(i, j int) { open[i], open[j] = open[j], open[i] })
		step.Numbers, open = append(step.Numbers, open[:2]...), append(open[2:], next)
	}
	return step
}

// vars returns a factor's variables, with those that have been fixed.
func (w *wanderer) vars(id int32) []plan.Lit { return w.Gate(w.Factors[id].Ref).Vars }

// live returns the live factors that pass a test, shuffled.
func (w *wanderer) live(keep func(int32) bool) (ids []int32) {
	for id, a := range w.Factors {
		if a.Live && keep(int32(id)) {
			ids = append(ids, int32(id))
		}
	}
	w.r.Shuffle(len(ids), func(i, j int) { ids[i], ids[j] = ids[j], ids[i] })
	return ids
}

func (w *wanderer) having(x plan.Lit) []int32 {
	return w.live(func(id int32) bool { return model.Has(w.vars(id), x) })
}

// is reports whether a factor is known to be a constant.
func (w *wanderer) is(id int32, constant plan.Ref) bool {
	r := w.Factors[id].Ref
	return w.Gate(r).Kind != plan.UnbuiltGate && w.tables.Hold(plan.Equality{A: r, B: constant})
}
