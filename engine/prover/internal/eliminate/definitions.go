package eliminate

import (
	"cmp"
	"slices"

	"github.com/sumcert/sumcert/engine/internal/model"
	"github.com/sumcert/sumcert/engine/internal/plan"
	"github.com/sumcert/sumcert/engine/prover/internal/analyse/detect"
)

// define makes one factor of each definition that it finds, hoists them and
// discards those that nothing uses. It returns the rest, inputs first.
func (r *run) define() []detect.Definition {
	if r.settings.Definitions == Ignored {
		return nil
	}
	definitions := r.FindDefinitions()
	for i, d := range definitions {
		id := r.Define(d)
		definitions[i].Factors = []int32{id}
		if r.gainsByHoisting(d) {
			r.Do(plan.Hoist, nil, id)
		}
		r.setAside(id, true)
	}
	for _, d := range slices.Backward(definitions) {
		r.discardIfUnused(d.Factors[0])
	}
	definitions = slices.DeleteFunc(definitions, func(d detect.Definition) bool { return !r.Factors[d.Factors[0]].Live })
	if r.settings.Definitions == Joined {
		for _, d := range definitions {
			r.setAside(d.Factors[0], false)
		}
	}
	return definitions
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

func (r *run) discardIfUnused(id int32) {
	defined := r.Factors[id].Defines
	for _, x := range defined {
		if v := &r.vars[x]; v.uses+v.asInput > 0 || !r.mayEliminate(x) {
			return
		}
	}
	r.noteForWitness(id)
	r.Do(plan.Discard, nil, id)
	for _, x := range defined {
		r.vars[x].definition = noFactor
	}
}

// substituteForward evaluates the definitions like a circuit, if the method says so:
// each in turn, by then a function of the circuit's inputs, goes into all that uses it.
func (r *run) substituteForward(definitions []detect.Definition) {
	if r.settings.Definitions != Forward {
		return
	}
	for _, d := range definitions {
		id := d.Factors[0]
		for _, user := range slices.Clone(r.FactorsWith(d.Output)) {
			if user == id {
				continue
			}
			r.Do(plan.Substitute, nil, user, id)
			if !r.factors[user].isDefinition {
				r.endOrDropIfConstant(user)
			}
			if r.Ended() {
				return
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
	vars := r.Scope(id)
	top := r.TopRank(vars)
	var ready []int32
	for _, x := range vars {
		v := &r.vars[x]
		if v.definition == noFactor || v.uses != 1 || v.asInput != 0 || !r.mayEliminate(x) {
			continue
		}
		if r.Ranks[x] == top || len(model.Common(r.Scope(v.definition), vars)) == len(r.Scope(v.definition)) {
			ready = append(ready, v.definition)
		}
	}
	if ready == nil {
		return false
	}
	batch := r.joinDefinitions(r.batchOf(ready))
	r.Do(plan.Substitute, nil, id, batch)
	r.discardIfUnused(batch)
	return true
}

// batchOf chooses definitions to substitute in one pass. They have one rank,
// and few of them reach across any one level, so that their product is narrow.
func (r *run) batchOf(ids []int32) (batch []int32) {
	type span struct {
		id          int32
		rank        model.Rank
		top, bottom int32
	}
	spans := make([]span, len(ids))
	for i, id := range ids {
		x := r.Factors[id].Defines[0]
		s := span{id, r.Ranks[x], r.Engine.Order[x], r.Engine.Order[x]}
		for _, y := range r.Scope(id) {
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
	r.Do(plan.Join, nil, a, b)
	return a
}
