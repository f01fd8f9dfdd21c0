package cases

import (
	"math/big"
	"slices"
	"testing"

	"github.com/sumcert/sumcert/engine/internal/model"
	"github.com/sumcert/sumcert/engine/internal/plan"
	"github.com/sumcert/sumcert/engine/prover/internal/eliminate"
	"github.com/sumcert/sumcert/engine/prover/internal/method"
	"github.com/sumcert/sumcert/engine/testdata/enginetest"
)

// count returns the plan of a method, and the total that the checker's rules give it.
func count(t *testing.T, p *model.Problem, m method.Method, share method.Share) (*method.Draft, *big.Int) {
	t.Helper()
	meter := method.NewMeter(func(int64, int64) error { return nil }, share)
	d, err := method.NewDraft(method.NewTask(p, p.Scale(), nil, 2, true), meter, nil)
	if err != nil {
		t.Fatal(err)
	}
	if result, err := d.Run(m); err != nil || result.Outcome != method.Finished {
		t.Fatal(result, err)
	}
	total, err := d.Total(t.Context(), 1)
	if err != nil {
		t.Fatal(err)
	}
	return d, total
}

type lanesAtOnce struct{}

func (lanesAtOnce) Solve(d *method.Draft) method.Result { return solve(d, 1<<10) }

// The formulas are too large for brute force, since a lane must not finish in its first stint.
func TestLanesAgreeWithDiagramsInAnySequence(t *testing.T) {
	forward := func(n int, job func(int)) {
		for i := range n {
			job(i)
		}
	}
	lanes := 0
	backward := func(n int, job func(int)) {
		lanes = max(lanes, n)
		forward(n, func(i int) { job(n - 1 - i) })
	}
	for seed := range enginetest.Trials(6) {
		const n = 36
		r := enginetest.Rand(seed)
		f := &enginetest.Formula{Counting: true, Variables: n}
		for range 95 {
			var clause []enginetest.Lit
			for _, i := range r.Perm(n)[:3] {
				clause = append(clause, enginetest.Lit((i+1)*(1-2*r.IntN(2))))
			}
			f.Clauses = append(f.Clauses, clause)
		}
		if seed%2 == 1 {
			f.Prefix = []enginetest.Block{enginetest.Exists(1, 2, 3, 4, 5, 6)}
		}
		p := enginetest.Model(f.Problem())
		_, want := count(t, p, eliminate.Method{Order: eliminate.EliminationOrder, Schedule: eliminate.MinFill, Absorb: true}, forward)
		d, got := count(t, p, lanesAtOnce{}, forward)
		other, _ := count(t, p, lanesAtOnce{}, backward)
		if got.Cmp(want) != 0 || !slices.Equal(plan.Encode(d.Steps), plan.Encode(other.Steps)) {
			t.Errorf("seed %d: %v models of %v, or the plan depends on the lanes' sequence", seed, got, want)
		}
		if tabulated := modelsIn(d); tabulated.Cmp(want) != 0 {
			t.Errorf("seed %d: the table has %v models of %v", seed, tabulated, want)
		}
	}
	if lanes < 4 {
		t.Errorf("at most %d lanes ran", lanes)
	}
}

// modelsIn counts the assignments in the table of a plan's cases, with the counted variables that it leaves free.
func modelsIn(d *method.Draft) *big.Int {
	total, free := new(big.Int), -len(d.Models.Vars)
	for x := Lit(1); x <= d.LastVariable(); x++ {
		if d.Ranks[x] == model.Counted && d.Fixed[x] == 0 {
			free++
		}
	}
	for row := range d.Models.Count {
		open := free
		for column := range d.Models.Vars {
			if d.Models.Sign(row, column) == 0 {
				open++
			}
		}
		total.Add(total, big.NewInt(1<<open))
	}
	return total
}
