package store

import (
	"context"
	"math/big"
	"sort"

	"github.com/sumcert/sumcert/engine/internal/model"
	"github.com/sumcert/sumcert/engine/internal/plan"
	"github.com/sumcert/sumcert/engine/prover/internal/diagram/dd"
	"github.com/sumcert/sumcert/engine/prover/internal/system/memory"
)

// A loader fetches diagrams once the plan has ended. It changes nothing in the
// store, so each goroutine can have one.
type loader struct {
	*Store
	engine *dd.Engine
	err    error // the first; diagrams are constants after it
}

type unmetered struct{}

func (unmetered) Spend(int, int) {}

func (s *Store) newLoader() *loader {
	return &loader{Store: s, engine: &dd.Engine{Meter: unmetered{}, Prints: s.Engine.Prints}}
}

// enter makes the order of a gate the one in which diagrams are loaded.
func (l *loader) enter(g *plan.Gate) dd.Order {
	after := sort.Search(len(l.orders), func(i int) bool { return l.orders[i].clock > g.Clock })
	l.engine.Order = l.orders[after-1].order
	return l.engine.Order
}

// load returns the diagram of r. It was kept in the right order if it has been
// an operand. Few others are asked for, and those are computed again.
func (l *loader) load(r plan.Ref, into *buffer) dd.Operand {
	e := &l.entries[r.Gate()]
	d := e.live
	if d == nil || !d.Follows(l.engine.Order) {
		for i, k := range e.kept {
			if k.Follows(l.engine.Order) || d == nil && i == len(e.kept)-1 {
				var err error
				d, err = l.archive.load(k, into)
				if err != nil {
					d, l.err = dd.Constant(false), err
				}
				break
			}
		}
	}
	if d == nil {
		d = l.compute(l.engine, r.Gate(), func(operand plan.Ref, _ bool) dd.Operand { return l.load(operand, &buffer{}) })
	}
	return dd.Operand{Diagram: l.engine.Reorder(d), Negated: r.Negated()}
}

// prepare finds the pairs for the rounds of a gate.
func (l *loader) prepare(j *job, gate int) {
	j.gate = gate
	defer memory.Catch(&j.err)
	g := &l.Gates[gate]
	l.enter(g)
	a := l.load(g.A, &j.buffers[0])
	b, split := a, plan.Lit(0)
	if g.Kind == plan.SumGate || g.Kind == plan.ForallGate {
		split = g.Lits[0]
	} else {
		b = l.load(g.B, &j.buffers[1])
	}
	var rounds []plan.Lit
	if g.Kind != plan.SumGate {
		rounds = l.Rounds(g)
	}
	l.engine.Prepare(&j.product, a, b, g.Kind == plan.XorGate, split, rounds)
	j.err = l.err
}

// A job is a gate made ready for its rounds.
type job struct {
	gate    int
	product dd.Product
	buffers [2]buffer
	err     error
}

// Total returns the exact total of a plan that has ended, if its side claims hold.
func (s *Store) Total(ctx context.Context, threads int) (*big.Int, error) {
	s.Engine.Release()
	terms := []*big.Int{s.Multiplier}
	l := s.newLoader()
	for _, r := range s.Final {
		l.enter(s.Gate(r))
		o := l.load(r, &buffer{})
		if o.Is(true) {
			continue
		}
		term, err := o.Exact(ctx, threads)
		if err != nil {
			return nil, err
		}
		terms = append(terms, term)
	}
	return model.Product(terms), l.err
}
