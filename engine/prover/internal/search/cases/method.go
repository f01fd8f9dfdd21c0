package cases

import (
	"bytes"
	"math/big"
	"math/bits"

	"github.com/sumcert/sumcert/engine/internal/model"
	"github.com/sumcert/sumcert/engine/internal/plan"
	"github.com/sumcert/sumcert/engine/problem"
	"github.com/sumcert/sumcert/engine/prover/internal/method"
	"github.com/sumcert/sumcert/format/proof"
)

// The proof is as long as the search, so the search has limits.
const (
	// mostBytes keeps the proof fit to pass around.
	mostBytes = 1 << 29

	// The checker's default budget covers baseWork, and workPerByte for each byte of the
	// compressed cases, with room to spare. While it searches, the method supposes that
	// a literal or hint earns workPerEntry. More lets it go on longer towards a proof that may be of no use.
	baseWork, workPerByte, workPerEntry = 3 << 29, 6000, 2000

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
func (Method) Solve(d *method.Draft) method.Result { return solve(d, workPerLanePair) }

func solve(d *method.Draft, workPerPair int64) method.Result {
	clauses, ok := clausesOf(d)
	if !ok {
		return method.Withdraw("a factor is no clause, or has a universal variable")
	}
	f := newFormula(clauses, d.Ranks)
	f.tabulates = d.Task.Marginals
	s := newSearch(d, f, workPerPair)
	var p progress
	vars, perModel := int64(d.Left()), workOfModel(d, clauses)
	d.Progress = func() int { return d.Task.Problem.Variables - int(vars-p.shareOf(vars)) }
	for s.advance() {
		p = s.progress()
		if p.bytes > mostBytes || p.models*perModel > baseWork+workPerEntry*p.entries {
			return method.Withdraw("the proof would be too long")
		}
		d.Meter.Held, d.Meter.Priority = p.bytes, p.priority()
	}
	p = s.progress()
	if f.tabulates {
		d.Models = s.table()
	}
	s.addLemmas()
	ending := s.ending()
	if beyond := p.models*perModel - baseWork; beyond > 0 && beyond > workPerByte*storedBytes(ending) {
		return method.Withdraw("checking would take more than the default budget")
	}
	d.EndWith(ending)
	return method.Finish()
}

// storedBytes returns the size of a proof file that holds only a step.
func storedBytes(step plan.Step) int64 {
	var file bytes.Buffer
	header := &proof.Header{Version: step.Kind.Version(), Question: problem.Count, Numerator: big.NewInt(0), Denominator: big.NewInt(1), Plan: plan.Encode([]plan.Step{step})}
	if w, err := proof.NewWriter(&file, header); err == nil { // or else the step is too long for any proof
		_ = w.Close()
	}
	return int64(file.Len())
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
