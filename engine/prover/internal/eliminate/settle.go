package eliminate

import (
	"github.com/sumcert/sumcert/engine/internal/model"
	"github.com/sumcert/sumcert/engine/internal/plan"
)

func (r *run) settleAll() {
	for id := range r.FactorCount() {
		r.settle(id)
	}
}

// settle does to a factor all that needs no other factor: early quantification.
// It does nothing once the plan has ended.
func (r *run) settle(id int32) {
	for !r.Ended() && r.Factors[id].Live && !r.factors[id].isDefinition {
		if r.endOrDropIfConstant(id) {
			return
		}
		r.siftIfLarge(id)
		if !r.substituteBackward(id) && !r.quantify(id) {
			return
		}
	}
}

// endOrDropIfConstant ends the plan if a factor is 0, drops it if it is 1, and reports whether it did either.
func (r *run) endOrDropIfConstant(id int32) bool {
	f, g := &r.Factors[id], r.GateOf(id)
	if f.Integer {
		return false
	}
	top := r.TopRank(g.Vars)
	loses := top.Universal() && r.IsOutermost(top) // unless it is 1, the first move makes it false
	if g.IsLeaf() && len(g.Vars) > 0 && !loses {
		return false
	}
	if r.Is(f.Ref, true) {
		r.Do(plan.Drop, nil, id)
		return true
	}
	if r.Is(f.Ref, false) || loses {
		r.EndWithFalse(id)
		return true
	}
	return false
}

// quantify eliminates an innermost variable of a factor, if that is legal.
func (r *run) quantify(id int32) bool {
	vars := r.Scope(id)
	top := r.TopRank(vars)
	var x Lit
	for _, y := range vars {
		v := &r.vars[y]
		local := v.uses == 1 && v.asInput == 0 && v.definition == noFactor
		if r.Ranks[y] == top && (local || top.Universal()) && r.mayEliminate(y) &&
			(x == 0 || r.Engine.Order[y] > r.Engine.Order[x]) {
			x = y
		}
	}
	if x == 0 {
		return false
	}
	if r.forgetIfIdle(id, x) {
		return true
	}
	switch {
	case top == model.Counted:
		r.Do(plan.Sum, []Lit{x}, id)
	case top.Universal():
		r.Do(plan.Forall, []Lit{x}, id)
	default:
		r.noteForWitness(id)
		r.Do(plan.Exists, []Lit{x}, id)
	}
	return true
}
