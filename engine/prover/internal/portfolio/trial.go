package portfolio

import (
	"errors"
	"slices"

	"github.com/sumcert/sumcert/engine/prover/internal/eliminate"
	"github.com/sumcert/sumcert/engine/prover/internal/method"
	"github.com/sumcert/sumcert/engine/prover/internal/portfolio/race"
	"github.com/sumcert/sumcert/engine/prover/internal/search/backbone"
)

// ErrUnfinished says that a trial has reached its limit, or that all methods have withdrawn.
var ErrUnfinished = errors.New("no method has finished")

// A Trial is a short search, on one thread.
type Trial struct {
	Limit  int64  // on the work of all rows together
	Method string // the name of the only row to run beside the scout, or "" for all
	Work   int64  // what the search has spent
}

// rows returns those of a portfolio that take part. A trial is too short for any
// to wait. The scout goes first, since a part often has many fixed literals.
func (t *Trial) rows(all []Row) (rows []Row) {
	const scoutsPart = 8 // of the limit, as its head start
	for _, row := range all {
		row.From, row.HeadStart = 0, 0
		_, isScout := row.Method.(backbone.Method)
		switch {
		case isScout:
			row.HeadStart = t.Limit / scoutsPart
			rows = slices.Insert(rows, 0, row)
		case row.Name == t.Method:
			row.Until, row.Method = 0, unconditional(row.Method)
			rows = append(rows, row)
		case t.Method == "":
			rows = append(rows, row)
		}
	}
	return rows
}

// unconditional returns a method that does not withdraw in favour of a similar one.
func unconditional(m method.Method) method.Method {
	switch m := m.(type) {
	case method.Rewritten:
		m.OnlyIfShorter, m.Then = false, unconditional(m.Then)
		return m
	case eliminate.Method:
		m.NeedsGates = false
		return m
	}
	return m
}

// spend counts the work of a run that is forecast to need some more. Past the limit,
// it stops the run unless its end is in sight. It does nothing if t is nil.
func (t *Trial) spend(work, remaining int64) error {
	// The end is in sight if it comes within so many limits. More saves runs that
	// are half done, and wastes more on wrong forecasts.
	const grace = 4
	if t == nil {
		return nil
	}
	t.Work += work
	if t.Work > t.Limit && remaining > grace*t.Limit-t.Work {
		return race.ErrWithdrawn
	}
	return nil
}
