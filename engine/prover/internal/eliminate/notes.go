package eliminate

import (
	"math/bits"
	"slices"

	"github.com/sumcert/sumcert/engine/internal/model"
)

// A factor is what the run has noted of the plan's factor with its number.
type factor struct {
	weight       int32 // about the logarithm of its size
	isDefinition bool  // it is set aside to be substituted, not to be joined
}

type variable struct {
	uses       int32 // the factors that have it, other than definitions
	asInput    int32 // the definitions that have it and do not define it
	weight     int32 // of its uses together
	definition int32 // the factor set aside as its definition, or noFactor
	turn       int32 // its place in a static elimination order
}

const noFactor = -1

// startNotes notes the factors as they are, and has the draft report each change.
func (r *run) startNotes() {
	r.factors = make([]factor, len(r.Factors))
	r.vars = slices.Repeat([]variable{{definition: noFactor}}, r.problem.Variables+1)
	for id := range r.FactorCount() {
		r.Enter(id)
	}
	r.Observer = r
	r.Progress = func() int { return r.problem.Variables - r.left + len(r.nodeUses) }
}

// Enter implements [method.Observer].
func (r *run) Enter(id int32) {
	if int(id) == len(r.factors) {
		r.factors = append(r.factors, factor{})
	}
	if !r.Factors[id].Live {
		r.factors[id] = factor{}
		return
	}
	r.factors[id].weight = int32(bits.Len(uint(r.size(id))))
	r.tally(id, +1)
}

// Leave implements [method.Observer].
func (r *run) Leave(id int32) { r.tally(id, -1) }

func (r *run) tally(id, change int32) {
	f := r.factors[id]
	for _, x := range r.Scope(id) {
		v := &r.vars[x]
		if v.uses+v.asInput == 0 {
			r.left++
		}
		switch {
		case !f.isDefinition:
			v.uses += change
			v.weight += change * f.weight
		case !model.Has(r.Factors[id].Defines, x):
			v.asInput += change
		}
		if v.uses+v.asInput == 0 {
			r.left--
		}
		r.agenda.touch(x)
	}
}

// setAside makes a factor that defines variables their definition, or an ordinary factor again.
func (r *run) setAside(id int32, aside bool) {
	r.Spend(len(r.Scope(id)))
	r.Leave(id)
	r.factors[id].isDefinition = aside
	definition := int32(noFactor)
	if aside {
		definition = id
	}
	for _, x := range r.Factors[id].Defines {
		r.vars[x].definition = definition
	}
	r.Spend(len(r.Scope(id)))
	r.Enter(id)
}

func (r *run) isDefined(x Lit) bool { return r.vars[x].definition != noFactor }

// usesOf returns the factors that have x, other than definitions.
func (r *run) usesOf(x Lit) []int32 {
	return slices.DeleteFunc(slices.Clone(r.FactorsWith(x)), func(id int32) bool { return r.factors[id].isDefinition })
}

// size returns the number of a factor's nodes, or for a leaf a guess at it.
func (r *run) size(id int32) int {
	if d := r.Peek(r.Factors[id].Ref); d != nil {
		return d.Size()
	}
	return 2 + len(r.GateOf(id).Vars) + len(r.GateOf(id).Clauses)
}
