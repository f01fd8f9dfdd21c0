package prover

import (
	"context"
	"errors"
	"fmt"
	"io"
	"runtime"
	"sync"

	"github.com/sumcert/sumcert/engine/budget"
	"github.com/sumcert/sumcert/engine/internal/model"
	"github.com/sumcert/sumcert/engine/internal/plan"
	"github.com/sumcert/sumcert/engine/problem"
	"github.com/sumcert/sumcert/engine/prover/internal/extend/split"
	"github.com/sumcert/sumcert/engine/prover/internal/portfolio"
	"github.com/sumcert/sumcert/engine/prover/internal/system/memory"
	"github.com/sumcert/sumcert/engine/prover/internal/system/scratch"
)

// maxParts is far above what a cluster's job array takes.
const maxParts = 1 << 20

// An answerer answers a problem in one piece. Only that of Prove writes to w.
type answerer func(ctx context.Context, p *problem.Problem, w io.Writer, options Options) (Result, error)

// A division is a call that may answer its problem in parts.
type division struct {
	Options
	ctx      context.Context
	whole    *model.Problem
	answer   answerer
	w        io.Writer // nil unless a proof is wanted
	rank     model.Rank
	splitter *split.Splitter // nil until it is needed
	listed   int             // how many parts finishAll holds

	mutex    sync.Mutex    // for contents, and for Options.Warn
	contents scratch.Spool // of the finished parts
}

// ProvePart makes part k, from 1 to options.Parts, and leaves it in the folder
// options.Work, unless it is there already. [Prove] with the same options joins
// the parts. Calls for different parts need share nothing but the folder.
//
// The answer is that of the part alone. It is the zero Answer, with no error,
// if the split has fewer parts and none with that number.
func ProvePart(ctx context.Context, p *problem.Problem, k int, options Options) (Result, error) {
	if options.Work == "" || k < 1 || k > options.Parts {
		return Result{}, fmt.Errorf("%w: a part needs a folder, and a number from 1 to that of the parts", problem.ErrInvalid)
	}
	d, err := newDivision(ctx, p, io.Discard, options, proveWhole)
	if err != nil {
		return Result{}, err
	}
	d.w = nil // the part is for the folder alone
	if err := d.prepare(); err != nil {
		return Result{}, err
	}
	leaf, found := d.splitter.Find(d.splitter.Whole(), d.Parts, k)
	if err := d.interrupted(); err != nil || !found {
		return Result{}, err
	}
	part := &part{Leaf: leaf}
	err = d.finish(ctx, part, d.optionsFor(k, d.Parts))
	return part.Result, d.about(err, k, d.Parts)
}

// divide answers p, in parts if that is asked for or needed.
func divide(ctx context.Context, p *problem.Problem, w io.Writer, options Options, answer answerer) (Result, error) {
	d, err := newDivision(ctx, p, w, options, answer)
	if err != nil {
		return Result{}, err
	}
	defer d.contents.Close()
	switch {
	case d.Parts == 0 && d.whole.Counting && d.Format != 1:
		return d.asNeeded()
	case d.Parts == 0, d.Parts == 1 && d.Work == "":
		return answer(ctx, p, w, d.Options)
	}
	if err := d.prepare(); err != nil {
		return Result{}, err
	}
	parts := newParts(d.splitter.Divide(d.splitter.Whole(), d.Parts))
	if err := d.interrupted(); err != nil {
		return Result{}, err
	}
	d.warnOfStrangers(parts)
	parts, err = d.finishAll(parts)
	if err != nil {
		return Result{}, err
	}
	return d.join(parts)
}

func newDivision(ctx context.Context, p *problem.Problem, w io.Writer, options Options, answer answerer) (*division, error) {
	d := &division{Options: options, ctx: ctx, whole: (*model.Sealed)(p).Open(), answer: answer, w: w}
	d.contents.Folder = d.TempDir
	if d.Threads <= 0 {
		d.Threads = runtime.GOMAXPROCS(0)
	}
	if w == nil {
		d.Work = ""
	}
	switch {
	case d.Parts < 0 || d.Parts > maxParts:
		return nil, fmt.Errorf("%w: the number of parts must be from 0 to %d", problem.ErrInvalid, maxParts)
	case d.Marginals && !d.whole.Counting:
		return nil, fmt.Errorf("%w: only a count has marginals", problem.ErrInvalid)
	case d.Marginals && d.Format == 1:
		return nil, fmt.Errorf("%w: format version 1 has no marginals", problem.ErrInvalid)
	case d.Parts > 1 && d.Format == 1:
		return nil, fmt.Errorf("%w: format version 1 has no parts", problem.ErrInvalid)
	}
	if err := memory.Need(portfolio.SetUpBytes(d.whole)); err != nil {
		return nil, &StoppedError{Cause: err, Progress: Progress{Phase: Solving}, Detail: "the formula alone is too large", Advice: remedies(err)}
	}
	return d, d.openFolder()
}

// prepare makes the splitter.
func (d *division) prepare() (err error) {
	if d.splitter != nil {
		return nil
	}
	d.rank, err = plan.SplitRank(nil, d.whole)
	if err == nil {
		d.splitter, err = split.New(d.ctx, d.whole, d.rank)
	}
	if err != nil {
		return &StoppedError{Cause: err, Progress: Progress{Phase: Solving}, Detail: "the parts were still being chosen"}
	}
	return nil
}

// interrupted must be asked before a result of the splitter is used.
func (d *division) interrupted() error {
	if d.ctx.Err() == nil {
		return nil
	}
	return &StoppedError{Cause: context.Cause(d.ctx), Progress: Progress{Phase: Solving}, Detail: "the parts were still being chosen"}
}

// wins reports whether a part settles the whole.
func (d *division) wins(p *part) bool {
	return p.done && !d.whole.Counting && p.Answer.True == d.rank.Existential()
}

// finishAll returns the parts that the proof needs: all, or the first that wins.
func (d *division) finishAll(parts []*part) ([]*part, error) {
	d.listed = len(parts)
	if workers := min(d.Threads, len(parts)); workers > 1 {
		d.finishTogether(parts, workers)
	}
	for i, p := range parts {
		if !p.done {
			if err := d.stopAmong(parts[i:]); err != nil {
				return nil, err
			}
			if err := d.finish(d.ctx, p, d.optionsFor(p.Number, d.Parts)); err != nil {
				return nil, d.about(err, p.Number, d.Parts)
			}
		}
		if d.wins(p) {
			return parts[i : i+1], nil
		}
	}
	return parts, nil
}

// stopAmong returns the error of a part that the end of the call has stopped, if
// there is one. It tells how far that part had come, which another try would not.
func (d *division) stopAmong(parts []*part) error {
	if d.ctx.Err() == nil {
		return nil
	}
	for _, p := range parts {
		if errors.Is(p.failure, context.Cause(d.ctx)) {
			return d.about(p.failure, p.Number, d.Parts)
		}
	}
	return nil
}

// finishTogether works on several parts at once, each with a share of the memory.
// It starts no more once one has won, has failed or has been short of memory.
// The last two are left undone, so that the proof is that of one part at a time.
func (d *division) finishTogether(parts []*part, workers int) {
	var mutex sync.Mutex
	var cancels []context.CancelFunc // of the parts that have begun
	var stopped bool
	begin := func() (int, context.Context) {
		mutex.Lock()
		defer mutex.Unlock()
		if stopped || len(cancels) == len(parts) {
			return 0, nil
		}
		ctx, cancel := context.WithCancel(d.ctx)
		cancels = append(cancels, cancel)
		return len(cancels) - 1, ctx
	}
	end := func(i int) {
		mutex.Lock()
		defer mutex.Unlock()
		cancels[i]()
		stopped = stopped || !parts[i].done || d.wins(parts[i])
		if d.wins(parts[i]) {
			for _, cancel := range cancels[i:] {
				cancel()
			}
		}
	}
	var group sync.WaitGroup
	for worker := range workers {
		group.Go(func() {
			for i, ctx := begin(); ctx != nil; i, ctx = begin() {
				o := d.optionsFor(parts[i].Number, d.Parts)
				o.Threads, o.Memory = d.Threads/workers, (d.Memory+int64(workers)-1)/int64(workers)
				if worker > 0 {
					o.Progress = nil
				}
				parts[i].crowded = true
				parts[i].failure = d.finish(ctx, parts[i], o)
				parts[i].crowded = false
				end(i)
			}
		})
	}
	group.Wait()
}

// optionsFor returns the options for part k of n.
func (d *division) optionsFor(k, n int) Options {
	o := d.Options
	if d.Progress != nil {
		o.Progress = func(p Progress) {
			p.Part, p.Parts = k, n
			d.Progress(p)
		}
	}
	return o
}

// about turns the error of part k of n into that of the call.
func (d *division) about(err error, k, n int) error {
	stopped, ok := errors.AsType[*StoppedError](err)
	if !ok || n == 1 {
		return err
	}
	if stopped.Answer.Question != 0 {
		stopped.Answer, stopped.Detail = problem.Answer{}, "that part's answer was found, but its proof is not finished"
	}
	stopped.Progress.Part, stopped.Progress.Parts = k, n
	if errors.Is(err, ErrMemory) {
		stopped.Advice = append(d.adviceOnMemory(), stopped.Advice...)
	}
	return err
}

// adviceOnMemory tells a part that is too large from memory that the other parts have taken.
func (d *division) adviceOnMemory() []string {
	const bytesPerListedPart = 512
	switch failure := d.contents.Failure(); {
	case failure != nil:
		return []string{fmt.Sprintf("the finished parts fill the memory: set TMPDIR to a folder that can be written and has room (%v)", failure)}
	case d.Memory > 0 && bytesPerListedPart*int64(d.listed) > d.Memory/4:
		return []string{"the list of the parts fills the memory: split it into fewer"}
	case d.Parts > 0:
		return []string{"split it into more parts"}
	}
	return nil
}

func (d *division) warn(err error) {
	if d.Warn != nil {
		d.mutex.Lock()
		defer d.mutex.Unlock()
		d.Warn(err)
	}
}

// unlimited lets the trusted code spend what it likes on our own work.
var unlimited = budget.Limits{Memory: 1<<63 - 1, Time: 1<<63 - 1}
