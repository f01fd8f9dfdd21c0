package method

import (
	"slices"

	"github.com/sumcert/sumcert/engine/internal/model"
	"github.com/sumcert/sumcert/engine/internal/plan"
	"github.com/sumcert/sumcert/engine/prover/internal/analyse/detect"
)

// Gather makes few leaves of many clausal factors, and returns those that are
// left. It halves a group until that is cheap for the checker.
func (d *Draft) Gather(ids []int32) []int32 {
	// The splitter's budget is in smaller units than the meter's.
	const budgetPerSetUp, budgetPerWork = 24, 4
	if len(ids) < 2 {
		return ids
	}
	var clauses [][]Lit
	for _, id := range ids {
		clauses = append(clauses, d.GateOf(id).Clauses...)
	}
	budget := detect.SplitBudget(clauses)
	d.Spend(budget / budgetPerSetUp)
	if vars := model.VarsOf(clauses...); len(vars) <= plan.MaxGathered {
		d.splitter.Budget = budget
		d.splitter.Split(vars, clauses)
		d.Spend((budget - d.splitter.Budget) / budgetPerWork)
		if d.splitter.Budget >= 0 {
			d.Do(plan.Gather, nil, slices.Clone(ids)...)
			return ids[:1]
		}
	}
	return slices.Concat(d.Gather(ids[:len(ids)/2]), d.Gather(ids[len(ids)/2:]))
}

// FindDefinitions returns definitions that share no factor, each after those of its inputs.
func (d *Draft) FindDefinitions() []detect.Definition {
	factors := make([]detect.Factor, len(d.Factors))
	for id := range d.FactorCount() {
		if d.Factors[id].Live {
			clause, _ := d.Clause(id)
			factors[id] = detect.Factor{Vars: d.scopes[id], Clause: clause, IsParity: d.GateOf(id).Kind == plan.ParityGate}
		}
	}
	var outputs []Lit
	for x := Lit(1); x <= d.LastVariable(); x++ {
		_, weighted := d.Task.Weights.Weights[x]
		if !weighted && !d.Ranks[x].Universal() && d.HasLiteral(x) && d.HasLiteral(-x) {
			outputs = append(outputs, x)
		}
	}
	return detect.Find(factors, d.Ranks, outputs, d.Spend)
}

// Define makes one factor of a definition's clauses, which defines its output, and returns that.
func (d *Draft) Define(definition detect.Definition) int32 {
	ids := d.Gather(slices.Clone(definition.Factors))
	for _, id := range ids[1:] {
		d.Do(plan.Join, nil, ids[0], id)
	}
	d.Do(plan.Define, []Lit{definition.Output}, ids[0])
	return ids[0]
}
