package marginal_test

import (
	"errors"
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/sumcert/sumcert/engine/internal/field"
	"github.com/sumcert/sumcert/engine/internal/plan"
	"github.com/sumcert/sumcert/engine/internal/protocol"
	"github.com/sumcert/sumcert/engine/prover/internal/diagram/store"
	"github.com/sumcert/sumcert/engine/prover/internal/extend/marginal"
	"github.com/sumcert/sumcert/engine/prover/internal/portfolio"
	"github.com/sumcert/sumcert/engine/testdata/enginetest"
)

// A liar has claimed one marginal too high by 1. In one round it shifts the slope
// of z so that d becomes true, which the test on d then cannot notice.
type liar struct {
	protocol.Prover
	wrong  plan.Lit
	order  []plan.Marginal
	round  int // or -1 to stay honest
	excess field.Elem
}

func (l *liar) Reply(q *protocol.Query, message []byte) error {
	err := l.Prover.Reply(q, message)
	if f := q.Field; q.Topic == protocol.Scale {
		if q.Done == 0 {
			l.excess = q.Point[l.wrong]
		}
		if q.Done == l.round {
			slope, _ := f.Decode(message)
			f.Encode(message, f.Add(slope, f.Mul(l.excess, f.Inverse(q.Point[l.order[q.Done].Var]))))
		}
	}
	return err
}

// Brute force judges the true marginals in the tests of packages portfolio and prover.
func TestAChangedMarginalIsRefused(t *testing.T) {
	families := slices.DeleteFunc(enginetest.Families(), func(f enginetest.Family) bool { return !f.Counting })
	caught := map[bool]int{} // by whether the test on d did it
	for seed := range enginetest.Trials(400) {
		r := enginetest.Rand(seed)
		p := families[seed%len(families)].Random(r, 7).Problem()
		m := enginetest.Model(p)
		weights := m.Scale()
		generic := marginal.Generic(m, weights)
		s, err := portfolio.New(m, generic, portfolio.Options{Threads: 1, Archive: true}).Run(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		program, err := marginal.New(s.Store, generic, weights)
		if err != nil {
			t.Fatal(err)
		}
		total, totals, err := program.Totals(t.Context(), 1)
		if err != nil {
			t.Fatal(err)
		}
		order, _, _ := plan.ReadMarginals(nil, m, program.Encode(totals))
		if len(order) == 0 {
			continue
		}
		honest := program.NewProver(func() *store.Prover { return s.NewProver(0, 1<<30) })
		l := &liar{Prover: honest, wrong: order[r.IntN(len(order))].Var, order: order, round: r.IntN(len(order)+1) - 1}
		totals[l.wrong].Add(totals[l.wrong], big.NewInt(1))
		header := enginetest.Header(p, s.Steps, weights.Count(total))
		header.Version, header.Plan = 2, append(program.Encode(totals), header.Plan...)

		err = enginetest.Run(p, header, l).Err
		honest.Close()
		s.Archive.Close()
		if !errors.Is(err, protocol.ErrFalseClaim) {
			t.Fatalf("seed %d: got %v", seed, err)
		}
		if !strings.Contains(err.Error(), "not one that it can have") {
			onD := strings.Contains(err.Error(), "do not fit")
			caught[onD]++
			if onD != (l.round < 0) {
				t.Errorf("seed %d: a lie in round %d ends in: %v", seed, l.round, err)
			}
		}
	}
	if caught[true] == 0 || caught[false] == 0 {
		t.Errorf("the lies were caught so often: %v", caught)
	}
}
