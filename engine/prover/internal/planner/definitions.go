package planner

import (
	"cmp"
	"slices"

	"github.com/sumcert/sumcert/engine/internal/model"
	"github.com/sumcert/sumcert/engine/internal/plan"
	"github.com/sumcert/sumcert/engine/prover/internal/analyse/detect"
	"github.com/sumcert/sumcert/engine/prover/internal/portfolio"
)

// define makes one factor of each definition that it finds, hoists them and
// discards those that nothing uses. It returns the rest, inputs first.
func (r *run) define() []detect.Definition {
	if r.Definitions == portfolio.Ignored {
		return nil
	}
	definitions := r.findDefinitions()
	for i, d := range definitions {
		id := r.joinLeaves(d.Factors)
		definitions[i].Factors = []int32{id}
		r.do(plan.Define, []Lit{d.Output}, id)
		if r.gainsByHoisting(d) {
			r.do(plan.Hoist, nil, id)
		}
		r.setAside(id, true)
	}
	for _, d := range slices.Backward(definitions) {
		r.discardIfUnused(d.Factors[0])
	}
	definitions = slices.DeleteFunc(definitions, func(d detect.Definition) bool { return !r.Factors[d.Factors[0]].Live })
	if r.Definitions == portfolio.Joined {
		for _, d := range definitions {
			r.setAside(d.Factors[0], false)
		}
	}
	return definitions
}

// findDefinitions returns definitions that share no factor, each after those of its inputs.
func (r *run) findDefinitions() []detect.Definition {
	factors := make([]detect.Factor, len(r.factors))
	for id := range int32(len(factors)) {
		if r.Factors[id].Live {
			clause, _ := r.clause(id)
			factors[id] = detect.Factor{Vars: r.factors[id].vars, Clause: clause, IsParity: r.gate(id).Kind == plan.ParityGate}
		}
	}
	var outputs []Lit
	for x := Lit(1); int(x) < len(r.vars); x++ {
		if _, weighted := r.weights.Weights[x]; !weighted && !r.Ranks[x].Universal() && r.HasLiteral(x) && r.HasLiteral(-x) {
			outputs = append(outputs, x)
		}
	}
	return detect.Find(factors, r.Ranks, outputs, r.spend)
}

// gainsByHoisting reports whether the output would move outward. When deciding
// it must not pass the outermost block, which a witness takes to be the first.
func (r *run) gainsByHoisting(d detect.Definition) bool {
	inputs := r.TopRank(d.Inputs)
	if inputs == model.Counted {
		return r.problem.Counting && r.Ranks[d.Output] != model.Counted
	}
	return inputs|1 < r.Ranks[d.Output]
}

// joinLeaves makes one factor of a definition's clauses.
func (r *run) joinLeaves(ids []int32) int32 {
	ids = r.gather(slices.Clone(ids))
	for _, id := range ids[1:] {
		r.do(plan.Join, nil, ids[0], id)
	}
	return ids[0]
}

// setAside makes a factor that defines variables their definition, or an ordinary factor again.
func (r *run) setAside(id int32, aside bool) {
	r.leave(id)
	r.factors[id].isDefinition = aside
	for _, x := range r.Factors[id].Defines {
		if r.vars[x].definition = id; !aside {
			r.vars[x].definition = noFactor
		}
	}
	r.enter(id)
}

func (r *run) discardIfUnused(id int32) {
	defined := r.Factors[id].Defines
	for _, x := range defined {
		if v := &r.vars[x]; v.uses+v.asInput > 0 || !r.mayEliminate(x) {
			return
		}
	}
	r.noteForWitness(id)
	r.do(plan.Discard, nil, id)
	for _, x := range defined {
		r.vars[x].definition = noFactor
	}
}

// substituteForward evaluates the definitions like a circuit: each in turn,
// by then a function of the circuit's inputs, goes into all that uses it.
func (r *run) substituteForward(definitions []detect.Definition) {
	for _, d := range definitions {
		id := d.Factors[0]
		for _, user := range slices.Clone(r.factorsWith(d.Output)) {
			if user == id {
				continue
			}
			r.do(plan.Substitute, nil, user, id)
			if !r.factors[user].isDefinition {
				r.endOrDropIfConstant(user)
			}
			r.siftIfLarge(user)
		}
		r.discardIfUnused(id)
	}
}

// substituteBackward puts into a factor the definitions that nothing else
// needs, and reports whether there were any. Definitions of an outer rank wait
// for their turn, unless they bring no new variable.
func (r *run) substituteBackward(id int32) bool {
	vars := r.factors[id].vars
	top := r.TopRank(vars)
	var ready []int32
	for _, x := range vars {
		v := &r.vars[x]
		if v.definition == noFactor || v.uses != 1 || v.asInput != 0 || !r.mayEliminate(x) {
			continue
		}
		if r.Ranks[x] == top || len(model.Common(r.factors[v.definition].vars, vars)) == len(r.factors[v.definition].vars) {
			ready = append(ready, v.definition)
		}
	}
	if ready == nil {
		return false
	}
	batch := r.joinDefinitions(r.batchOf(ready))
	r.do(plan.Substitute, nil, id, batch)
	r.discardIfUnused(batch)
	return true
}

// batchOf chooses definitions to substitute in one pass. They have one rank,
// and few of them reach across any one level, so that their product is narrow.
func (r *run) batchOf(ids []int32) (batch []int32) {
	const mostOverlap = 4
	type span struct {
		id          int32
		rank        model.Rank
		top, bottom int32
	}
	spans := make([]span, len(ids))
	for i, id := range ids {
		x := r.Factors[id].Defines[0]
		s := span{id, r.Ranks[x], r.Engine.Order[x], r.Engine.Order[x]}
		for _, y := range r.factors[id].vars {
			s.top, s.bottom = min(s.top, r.Engine.Order[y]), max(s.bottom, r.Engine.Order[y])
		}
		spans[i] = s
	}
	slices.SortStableFunc(spans, func(a, b span) int { return cmp.Or(int(b.rank-a.rank), int(a.top-b.top)) })
	var open []int32 // the bottoms of the chosen spans that reach the current level
	for _, s := range spans {
		open = slices.DeleteFunc(open, func(bottom int32) bool { return bottom <= s.top })
		if s.rank == spans[0].rank && len(open) < mostOverlap {
			open, batch = append(open, s.bottom), append(batch, s.id)
		}
	}
	return batch
}

// joinDefinitions multiplies definitions that do not use each other, in a balanced tree.
func (r *run) joinDefinitions(ids []int32) int32 {
	if len(ids) == 1 {
		return ids[0]
	}
	a, b := r.joinDefinitions(ids[:len(ids)/2]), r.joinDefinitions(ids[len(ids)/2:])
	r.do(plan.Join, nil, a, b)
	return a
}
