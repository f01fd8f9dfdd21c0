// Package planner finds plans. It is untrusted: whatever it does, the checker
// only tests that each step is legal.
//
// A run simplifies the clauses, finds gate definitions, chooses a variable
// order, and eliminates the variables from the inside out. A strategy settles
// the choices in that, or has the run search in place of eliminating. The runs
// of a portfolio race, and the first to finish wins.
package planner

import (
	"sync"

	"github.com/sumcert/sumcert/engine/internal/field"
	"github.com/sumcert/sumcert/engine/internal/model"
	"github.com/sumcert/sumcert/engine/internal/plan"
	"github.com/sumcert/sumcert/engine/prover/internal/diagram/store"
	"github.com/sumcert/sumcert/engine/prover/internal/portfolio"
	"github.com/sumcert/sumcert/engine/prover/internal/system/memory"
	"github.com/sumcert/sumcert/transcript"
)

// ErrMemory says that every strategy needed more memory than it may have.
var ErrMemory = memory.ErrExhausted

// A Strategy is one way to make a plan.
type Strategy = portfolio.Strategy

// Options steer the search.
type Options struct {
	Order      []Lit // distinct variables, top down; may be partial or nil
	Format     int   // the newest format version whose steps the plan may have
	Playable   bool  // it may have only steps from which the winner's strategy can be derived
	Marginals  bool  // keep what the marginals need
	Threads    int   // at least 1
	Memory     int64 // in bytes; 0 for no limit
	Archive    bool  // keep what the proof needs
	TempDir    string
	Strategies []Strategy // nil for the portfolio that suits the problem
}

// A task is what the runs of one search share. They do not change it.
type task struct {
	problem   *model.Problem
	weights   *model.Scaled
	given     []Lit
	format    int
	turn      int64 // the work of an early turn, for each share
	marginals bool
	prelude   []plan.Step // what the scouts have found; it changes only between races
	prints    func() *field.Field
}

// A Solution is a plan that has ended, with its diagrams.
type Solution struct {
	*store.Store
	Archive  *store.Archive // nil unless asked for; the caller closes it
	Strategy string
	Work     int64
}

// A Status describes the run that has come furthest.
type Status struct {
	Strategy         string
	Eliminated, Vars int
	Largest          int   // nodes or pairs in one operation
	Memory           int64 // of all runs
}

// New prepares a search.
func New(p *model.Problem, weights *model.Scaled, options Options) *Search {
	asked := portfolio.Task{Problem: p, Format: options.Format, HasOrder: options.Order != nil, Playable: options.Playable, Marginals: options.Marginals}
	t := &task{problem: p, weights: weights, given: options.Order, format: options.Format, turn: asked.Turn(), marginals: options.Marginals}
	t.prints = sync.OnceValue(func() *field.Field {
		coins := transcript.New("sumcert fingerprints")
		coins.Absorb(p.Digest[:])
		return field.Draw(coins.Squeeze)
	})
	if options.Strategies == nil {
		options.Strategies = asked.Strategies()
	}
	return &Search{task: t, options: options, cramped: make(chan struct{})}
}
