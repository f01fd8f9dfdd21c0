// Package method says what a method of solving is, and holds what all methods
// share: the plan under construction, and the meter of their work. It is
// untrusted: whatever a method does, the checker only tests that each step is legal.
package method

import (
	"fmt"
	"sync"

	"github.com/sumcert/sumcert/engine/internal/field"
	"github.com/sumcert/sumcert/engine/internal/model"
	"github.com/sumcert/sumcert/engine/internal/plan"
	"github.com/sumcert/sumcert/engine/prover/internal/analyse/preprocess"
	"github.com/sumcert/sumcert/transcript"
)

// A Lit is a variable or its negation.
type Lit = model.Lit

// A Method is one way to make a plan. Its value holds its settings, and it keeps
// no state between calls, so several runs can use it at once.
type Method interface {
	// Solve adds steps to a draft that has not ended, and whose clauses are
	// simplified. It may touch nothing but the draft, and must tell that of all its work.
	Solve(*Draft) Result
}

// A Result says how a method has ended.
type Result struct {
	Outcome Outcome
	Reason  string // why it withdrew
}

// An Outcome is one of the three ways in which a method ends by itself.
type Outcome uint8

// The outcomes.
const (
	Finished  Outcome = iota + 1 // the draft is a whole plan
	Found                        // the draft's steps simplify the problem, so all methods should start from them
	Withdrawn                    // the method does not suit the problem, and its draft is of no use
)

// Finish is the result of a method that has ended its draft.
func Finish() Result { return Result{Outcome: Finished} }

// Find is the result of a scout that has found something.
func Find() Result { return Result{Outcome: Found} }

// Withdraw is the result of a method that gives way to the others.
func Withdraw(reason string) Result { return Result{Outcome: Withdrawn, Reason: reason} }

// A Task is what the runs on one problem share. A method does not change it.
type Task struct {
	Problem   *model.Problem
	Weights   *model.Scaled
	Order     []Lit // the user's, top down; may be partial or nil
	Format    int   // the newest format version whose steps the plan may have
	Marginals bool  // keep what the marginals need

	Prelude  []plan.Step         // what the scouts have found; it changes only between races
	Rewrites preprocess.Cache    // of the clauses after the prelude
	Prints   func() *field.Field // for the diagrams' terminals
}

// NewTask returns a task without a prelude.
func NewTask(p *model.Problem, weights *model.Scaled, order []Lit, format int, marginals bool) *Task {
	prints := sync.OnceValue(func() *field.Field {
		coins := transcript.New("sumcert fingerprints")
		coins.Absorb(p.Digest[:])
		return field.Draw(coins.Squeeze)
	})
	return &Task{Problem: p, Weights: weights, Order: order, Format: format, Marginals: marginals, Prints: prints}
}

// Run takes the steps that all runs share, and hands the draft to a method. It
// fails if the meter stops the run, if memory runs out, or if a step is refused.
// An error that wraps [plan.ErrIllegal] is a fault in the method.
func (d *Draft) Run(m Method) (result Result, err error) {
	err = interruptibly(func() {
		d.begin()
		if d.Ended() {
			result = Finish()
		} else {
			result = m.Solve(d)
		}
	})
	if err == nil && d.Ended() != (result.Outcome == Finished) {
		err = fmt.Errorf("%w: the method is wrong about whether its plan has ended", plan.ErrIllegal)
	}
	return result, err
}
