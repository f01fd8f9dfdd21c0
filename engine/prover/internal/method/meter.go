package method

import (
	"cmp"
	"math/bits"

	"github.com/sumcert/sumcert/engine/internal/meter"
	"github.com/sumcert/sumcert/engine/prover/internal/system/memory"
)

const (
	// checkInterval is the work between two checkpoints. Less stops a run sooner
	// once it has lost, and spends more time on looking at the limits.
	checkInterval = 1 << 15

	// An operation on diagrams with twice largePairs is charged double, and double
	// again for each fourfold size, since its run is less likely to finish. A higher
	// number favours the runs that win late and with much memory.
	largePairs = 1 << 15
)

// A Priority is a run's own opinion of its chances. Each step up doubles its
// share of the work, and each step down halves it.
type Priority int

// A Meter counts the work of a run, in units of about one pair of nodes. The
// points at which it calls its checkpoint follow from that count alone.
type Meter struct {
	// The method keeps these up to date.
	Priority Priority
	Held     int64 // bytes of memory outside the draft
	Leeway   int   // an operation is charged as if it had been halved so many times

	checkpoint func(work, charge int64) error
	share      Share
	work       int64
	checked    int64 // the work at the last checkpoint
	checkAt    int64
	charge     int64 // since the last checkpoint
	mostPairs  int
}

// NewMeter returns a meter that tells checkpoint the work since the last call, and
// what the run is charged for it. The checkpoint may block, or stop the run by an error.
func NewMeter(checkpoint func(work, charge int64) error, share Share) *Meter {
	return &Meter{checkpoint: checkpoint, share: share}
}

// A Share calls job for each number below n, in any sequence or at once, and waits for them all.
type Share func(n int, job func(i int))

// Together does n jobs of a few milliseconds, on as many threads as there are. They must
// not touch the draft or each other's data. The caller spends their work afterwards.
func (m *Meter) Together(n int, job func(i int)) {
	errs := make([]error, n)
	m.share(n, func(i int) {
		defer memory.Catch(&errs[i])
		job(i)
	})
	if err := cmp.Or(errs...); err != nil {
		interrupt(err)
	}
}

// Work returns the work so far.
func (m *Meter) Work() int64 { return m.work }

// MostPairs returns the size of the largest operation on diagrams so far.
func (m *Meter) MostPairs() int { return m.mostPairs }

// Spend implements dd.Meter. It does not return if the checkpoint stops the run.
func (m *Meter) Spend(work, pairs int) {
	m.mostPairs = max(m.mostPairs, pairs)
	m.charge += int64(work) << (bits.Len(uint(pairs/largePairs>>m.Leeway)) / 2)
	m.work += int64(work)
	if m.work >= m.checkAt {
		m.check()
	}
}

func (m *Meter) check() {
	charge := m.charge << max(0, -m.Priority) >> max(0, m.Priority)
	work := m.work - m.checked
	m.checked, m.checkAt, m.charge = m.work, m.work+checkInterval, 0
	if err := m.checkpoint(work, charge); err != nil {
		interrupt(err)
	}
}

// An interruption unwinds a run that is stopped from outside, or whose step is
// refused. Nothing of such a run is used again, so the inner loops of diagrams
// and solvers need not test for it. A method's own results are always returned.
type interruption struct{ err error }

func interrupt(err error) { panic(interruption{err}) }

// interruptibly calls run, and returns the error that interrupted it, if any.
func interruptibly(run func()) (err error) {
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case interruption:
			err = cause.err
		default:
			panic(cause)
		}
	}()
	defer memory.Catch(&err)
	defer meter.Catch(&err) // a search builds the checker's graph, which stops at its limit on vertices
	run()
	return nil
}
