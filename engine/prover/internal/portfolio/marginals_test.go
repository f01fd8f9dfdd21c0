package portfolio

import (
	"cmp"
	"testing"

	"github.com/sumcert/sumcert/engine/budget"
	"github.com/sumcert/sumcert/engine/internal/model"
	"github.com/sumcert/sumcert/engine/internal/plan"
	"github.com/sumcert/sumcert/engine/problem"
	"github.com/sumcert/sumcert/engine/prover/internal/diagram/store"
	"github.com/sumcert/sumcert/engine/prover/internal/extend/marginal"
	"github.com/sumcert/sumcert/engine/testdata/enginetest"
)

// certifyMarginals is certify for a count with its marginals.
func certifyMarginals(t *testing.T, f *enginetest.Formula, options Options, endings map[plan.Kind]int) error {
	t.Helper()
	p := f.Problem()
	m := enginetest.Model(p)
	weights := m.Scale()
	generic := marginal.Generic(m, weights)
	search := New(m, generic, options)
	s, err := search.Run(t.Context())
	err = cmp.Or(err, search.result.Failure)
	if err != nil {
		return err
	}
	defer s.Archive.Close()
	endings[s.Steps[len(s.Steps)-1].Kind]++
	program, err := marginal.New(s.Store, generic, weights)
	if err != nil {
		return err
	}
	total, totals, err := program.Totals(t.Context(), 1)
	if err != nil {
		return err
	}
	header := enginetest.Header(p, s.Steps, weights.Count(total))
	header.Version, header.Plan = 2, append(program.Encode(totals), header.Plan...)
	prover := program.NewProver(func() *store.Prover { return s.NewProver(0, 1<<30) })
	defer prover.Close()
	outcome := enginetest.Run(p, header, prover)
	outcome.Answer.Marginals, _ = model.Counts[problem.Lit]((*budget.Budget)(nil), weights, totals)
	return cmp.Or(outcome.Err, f.Compare(outcome.Answer))
}

func TestEveryMethodFindsTheMarginals(t *testing.T) {
	endings := map[plan.Kind]int{}
	for seed := range enginetest.Trials(*formulas / 2) {
		r := enginetest.Rand(seed)
		f := enginetest.Random(r, 8)
		if seed%3 == 0 {
			f = tseitin(r)
		}
		if !f.Counting {
			continue
		}
		m := enginetest.Model(f.Problem())
		options := Options{Order: []model.Lit{model.Lit(m.Variables)}[:min(1, m.Variables)], Format: 2, Marginals: true, Threads: 1, Archive: true}
		all := New(m, m.Scale(), options).options.Rows
		for _, row := range all {
			options.Rows = alone(row, all[0])
			if err := certifyMarginals(t, f, options, endings); err != nil {
				t.Fatalf("seed %d, %s: %v\n%v", seed, row.Name, err, f)
			}
		}
	}
	if endings[plan.Value] == 0 || endings[plan.Refute] == 0 || endings[plan.Enumerate] == 0 {
		t.Errorf("the plans end in %v", endings)
	}
}
