package enginetest

import (
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/sumcert/sumcert/engine/internal/plan"
	"github.com/sumcert/sumcert/engine/internal/protocol"
	"github.com/sumcert/sumcert/engine/problem"
)

// A Recipe says how to attempt a proof with a random plan. The zero Recipe makes one that verifies.
type Recipe struct {
	Computed  bool // the plan has a compute step
	Marginals bool // a count has them. A plan that needs a variable without weights is then illegal.
	Spoilt    bool // a step is changed, which leaves some plans legal, and a few of those right
	Lying     bool // the answer or a marginal is false
}

// An Attempt is the content of a proof file, in which the prover has done its best.
type Attempt struct {
	Content []byte
	Answer  *big.Rat
	Steps   []plan.Step
}

// Attempt follows the recipe for a problem of a few variables.
func (recipe Recipe) Attempt(r *rand.Rand, p *problem.Problem) Attempt {
	m, tables := Model(p), Field("attempts")
	weights := m.Scale()
	random := RandomPlan(r, p, tables)
	for !random.Conclusive() && !recipe.Spoilt {
		random = RandomPlan(r, p, tables)
	}
	steps, total := random.Steps, random.Total
	if recipe.Computed {
		steps = random.WithCompute(r)
	}
	if recipe.Spoilt && random.Conclusive() {
		steps = spoil(r, steps)
		if c, err := plan.Lower(nil, m, weights, plan.Encode(steps)); err == nil {
			total = (&Tables{Field: tables, Circuit: c}).Total()
		}
	}

	var prover protocol.Prover = &Honest{}
	var claims []byte
	switch {
	case recipe.Marginals && m.Counting:
		marginals := newMarginalProver(r, m, prover)
		if recipe.Lying && len(marginals.order) > 0 {
			marginals.wrong = marginals.order[r.IntN(len(marginals.order))]
		}
		prover, claims = marginals, marginals.claims(r)
	case recipe.Lying:
		total = new(big.Int).Xor(total, big.NewInt(1))
		prover = &Liar{Total: total}
	}
	answer := weights.Count(total)
	h := Header(p, steps, answer)
	if claims != nil {
		h.Version, h.Plan = 2, append(claims, h.Plan...)
	}
	return Attempt{Run(p, h, prover).Content, answer, steps}
}

// spoil makes one small change to a plan. It takes each kind of step that the
// plan has as often as any other.
func spoil(r *rand.Rand, steps []plan.Step) []plan.Step {
	steps = slices.Clone(steps)
	byKind := map[plan.Kind]int{}
	var kinds []plan.Kind
	for _, i := range r.Perm(len(steps)) {
		if _, seen := byKind[steps[i].Kind]; !seen {
			byKind[steps[i].Kind] = i
			kinds = append(kinds, steps[i].Kind)
		}
	}
	i := byKind[kinds[r.IntN(len(kinds))]]
	step := &steps[i]
	switch roll := r.IntN(12); {
	case roll == 0:
		return slices.Delete(steps, i, i+1)
	case roll == 1:
		return slices.Insert(steps, i, *step)
	case roll < 4:
		moved := *step
		return slices.Insert(slices.Delete(steps, i, i+1), r.IntN(i+1), moved)
	case roll == 4:
		step.Kind = plan.Kind(r.IntN(int(plan.Enumerate) + 2))
	case roll < 8 && len(step.Lits) > 0, roll == 5:
		step.Lits = spoilList(r, step.Lits)
	default:
		step.Numbers = spoilList(r, step.Numbers)
	}
	return steps
}

func spoilList[T ~int32](r *rand.Rand, list []T) []T {
	list = slices.Clone(list)
	if len(list) == 0 || r.IntN(8) == 0 {
		return slices.Insert(list, r.IntN(len(list)+1), T(r.IntN(8)-2))
	}
	i := r.IntN(len(list))
	switch r.IntN(6) {
	case 0:
		return slices.Delete(list, i, i+1)
	case 1:
		list[i] = -list[i]
	case 2:
		list[0], list[i] = list[i], list[0]
	case 3:
		list[i] += T(1 - 2*r.IntN(2))
	default:
		list[i] = T(r.IntN(7))
	}
	return list
}
