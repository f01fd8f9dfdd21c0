package cases

import (
	"math/bits"

	"github.com/sumcert/sumcert/engine/internal/model"
	"github.com/sumcert/sumcert/engine/prover/internal/diagram/store"
	"github.com/sumcert/sumcert/engine/prover/internal/method"
)

// The proof is as long as the search, so the search has limits.
const (
	// mostBytes keeps the proof fit to pass around.
	mostBytes = 1 << 29

	// The checker's default budget covers baseWork, and workPerEntry for each literal
	// and hint even if the proof compresses twentyfold.
	baseWork, workPerEntry = 3 << 29, 400

	// The checker is charged so much for each literal and each weight in a case that has a model.
	workPerLiteral, workPerWeight = 2, 150
)

// A search that is large and has settled few of its cases is unlikely to end.
const (
	// Its share is halved once it has settled less than one part in twice so many,
	// and again for each fourfold part.
	promisingPart = 16

	// But it is halved only once for each doubling of its memory from smallSearch
	// bytes, since the first cases are the slowest.
	smallSearch = 1 << 20

	mostHalvings = 3
)

// Method counts by case analysis.
type Method struct{}

// Solve implements [method.Method].
func (Method) Solve(d *method.Draft) method.Result {
	clauses, ok := clausesOf(d)
	if !ok {
		return method.Withdraw("a factor is no clause, or has a universal variable")
	}
	if d.Task.Marginals {
		d.Models = new(store.Models)
	}
	var p progress
	vars, perModel := int64(d.Left()), workOfModel(d, clauses)
	d.Progress = func() int { return d.Task.Problem.Variables - int(vars-p.shareOf(vars)) }
	s := newSearch(clauses, d.Ranks, &p, d.Models, func(work int) {
		d.Meter.Held, d.Meter.Priority = p.bytes, p.priority()
		d.Spend(work)
	})
	s.tooLong = func() bool { return p.bytes > mostBytes || p.models*perModel > baseWork+workPerEntry*p.entries }
	if !s.settle(s.clauses) {
		return method.Withdraw("the proof would be too long")
	}
	lemmas, ending := s.steps()
	for _, lemma := range lemmas {
		d.Apply(lemma)
	}
	d.EndWith(ending)
	return method.Finish()
}

// clausesOf returns the clauses by factor, with nil for one that is not live.
func clausesOf(d *method.Draft) (clauses [][]Lit, ok bool) {
	clauses = make([][]Lit, len(d.Factors))
	for id := range d.FactorCount() {
		clauses[id], _ = d.Clause(id)
		if d.Factors[id].Live && (clauses[id] == nil || d.TopRank(d.Scope(id)) > model.Counted+1) {
			return nil, false
		}
	}
	return clauses, true
}

// workOfModel estimates what the checker is charged for a case that has a model.
func workOfModel(d *method.Draft, clauses [][]Lit) (work int64) {
	for _, clause := range clauses {
		work += workPerLiteral * int64(len(clause))
	}
	for x := range d.Task.Weights.Weights {
		if d.Occurs(x) {
			work += workPerWeight
		}
	}
	return work + 2*workPerLiteral*int64(d.Left())
}

// whole is the share of all cases in a progress.
const whole = 1 << 40

// A progress says how far the search has come.
type progress struct {
	done    int64 // the share of the cases that are settled, if all at one depth are alike
	models  int64 // cases that have one
	entries int64 // literals and hints of the cases
	bytes   int64
}

// shareOf returns as much of n as is done of the whole.
func (p *progress) shareOf(n int64) int64 {
	const spare = 16 // bits that are dropped, so that the product fits
	return n * (p.done >> spare) / (whole >> spare)
}

func (p *progress) priority() method.Priority {
	forProgress := bits.Len64(uint64(whole/promisingPart/(1+p.done))) / 2
	forSize := bits.Len64(uint64(p.bytes / smallSearch))
	return -method.Priority(min(mostHalvings, forProgress, forSize))
}
