// Package portfolio finds a plan. It lists the methods that suit a problem, with
// their shares of the work, and lets them race. It is untrusted.
//
// The lists are in counting.go and deciding.go. docs/solver.md has them as tables.
package portfolio

import (
	"slices"

	"github.com/sumcert/sumcert/engine/internal/model"
	"github.com/sumcert/sumcert/engine/prover/internal/eliminate"
	"github.com/sumcert/sumcert/engine/prover/internal/method"
)

// A Row is a method with its place in a portfolio.
type Row struct {
	Name        string // as --stats shows it
	Method      method.Method
	Share       int   // of the portfolio's work
	HeadStart   int64 // the least work of its first turn
	From, Until int   // the rounds in which it takes part: see race.Entrant
}

// A Request is a problem, and what is asked of its plan.
type Request struct {
	Problem   *model.Problem
	Format    int  // the newest format version whose steps the plan may have
	HasOrder  bool // the user has given one
	Playable  bool // the plan must give the winner's strategy
	Marginals bool // or the marginals
}

const (
	// An early turn has leastTurn of work for each share, and more for a large
	// formula, so that a run gets past its set-up. Longer turns let the first row
	// finish more formulas alone, and keep the others waiting.
	leastTurn, turnPerConjunct = 100_000, 100

	// firstSift is a size at which sifting is still cheap, and already has something to work on.
	firstSift = 2000

	// Whoever gives an order expects it to be good, so the other methods wait for this much work.
	decidingHeadStart, countingHeadStart = 1 << 27, 1 << 24
)

// Rows returns the portfolio. The choice rests only on the question, the size, the
// shape of the prefix, and whether there is a circuit or a given order. The first
// row runs alone for a turn, so it is the one that suits most.
func (r Request) Rows() []Row {
	var rows []Row
	switch {
	case len(r.Problem.Nodes) > 0:
		rows = r.forCircuits()
	case r.Problem.Counting:
		rows = r.forCounting()
		if r.hasUniversals() {
			rows = append(rows, r.searches()...)
		}
	default:
		rows = r.forDeciding()
	}
	if !r.HasOrder {
		return rows
	}
	return append(forGivenOrder(r.Problem.Counting), rows...)
}

func (r Request) hasUniversals() bool {
	return slices.ContainsFunc(r.Problem.Ranks, model.Rank.Universal)
}

// turn returns the work of an early turn, for each share.
func (r Request) turn() int64 {
	return leastTurn + turnPerConjunct*int64(r.Problem.Conjuncts()+len(r.Problem.Nodes))
}

func forGivenOrder(counting bool) []Row {
	given := func(schedule eliminate.Schedule) eliminate.Method {
		return eliminate.Method{Definitions: eliminate.Backward, Order: eliminate.GivenOrder, Schedule: schedule}
	}
	if !counting {
		return []Row{{Name: "given order", Share: 8, HeadStart: decidingHeadStart, Method: given(eliminate.BottomFirst)}}
	}
	return []Row{
		{Name: "given order", Share: 6, HeadStart: countingHeadStart, Method: given(eliminate.Sweeping)},
		{Name: "given order with min-fill", Share: 2, Method: given(eliminate.MinFill)},
	}
}
