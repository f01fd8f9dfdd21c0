package checker

import (
	"errors"
	"fmt"
	"runtime"
	"sync"

	"github.com/sumcert/sumcert/engine/budget"
	"github.com/sumcert/sumcert/engine/internal/derive"
	"github.com/sumcert/sumcert/engine/internal/model"
	"github.com/sumcert/sumcert/engine/internal/protocol"
	"github.com/sumcert/sumcert/format/proof"
	"github.com/sumcert/sumcert/transcript"
)

// A part is the proof of the problem under a cube, and what has come of it.
type part struct {
	cube    []model.Lit
	content []byte // nil if it could not be read
	verdict protocol.Verdict
	err     error
}

// A whole is a proof in parts that is being checked.
type whole struct {
	split   *derive.Split
	problem *model.Problem
	budget  *budget.Budget
	cores   int

	batch      []*part // read, and not yet checked
	batchBytes int64

	done    int // the number of parts that verdict has
	verdict protocol.Verdict
}

// verifyParts reads a few parts at a time and checks them on all cores. It takes
// their outcomes in sequence, so the first that fails gives the reason.
func verifyParts(b *budget.Budget, p *model.Problem, file *proof.Reader) (protocol.Verdict, error) {
	b = b.Share()
	defer b.Release()
	split, err := derive.Open(b, p, file.Header())
	if err != nil {
		return protocol.Verdict{}, err
	}
	w := whole{split: split, problem: p, budget: b, cores: runtime.GOMAXPROCS(0)}
	if err := w.checkParts(file); err != nil {
		return protocol.Verdict{}, err
	}
	w.verdict.Answer, err = split.Answer()
	if err != nil {
		return protocol.Verdict{}, err
	}
	coins := transcript.New(protocol.Domain)
	for _, piece := range file.Header().Pieces() {
		coins.Absorb(piece)
	}
	return w.verdict, finish(file, coins.Squeeze())
}

func (w *whole) checkParts(file *proof.Reader) error {
	for cube := range w.split.Cubes {
		content, err := file.ReadPart()
		w.batch = append(w.batch, &part{cube: cube, content: content, err: err})
		w.batchBytes += int64(len(content)) + 4*int64(len(cube))
		if err != nil || w.batchIsFull() {
			if err := w.checkBatch(); err != nil {
				return err
			}
		}
	}
	return w.checkBatch()
}

// batchIsFull weighs memory against speed. While parts are small, several for
// each core keep them evenly busy.
func (w *whole) batchIsFull() bool {
	const mostPerCore, largePart, shareOfMemory = 8, 1 << 20, 8
	switch {
	case len(w.batch) >= mostPerCore*w.cores:
		return true
	case len(w.batch) >= w.cores && w.batchBytes >= largePart*int64(w.cores):
		return true
	}
	return w.budget != nil && w.batchBytes > w.budget.Memory()/shareOfMemory
}

func (w *whole) checkBatch() error {
	if err := w.budget.Spend(0, w.batchBytes); err != nil {
		return err
	}
	var workers sync.WaitGroup
	busy := make(chan struct{}, w.cores)
	for _, p := range w.batch {
		if p.err == nil {
			busy <- struct{}{}
			workers.Go(func() {
				p.verdict, p.err = w.checkPart(p)
				<-busy
			})
		}
	}
	workers.Wait()
	for _, p := range w.batch {
		if errors.Is(p.err, budget.ErrMemory) && p.content != nil && len(w.batch) > 1 {
			p.verdict, p.err = w.checkPart(p) // alone it may fit
		}
		if err := w.add(p); err != nil {
			return fmt.Errorf("part %d: %w", w.done+1, err)
		}
	}
	err := w.budget.Spend(0, -w.batchBytes)
	w.batch, w.batchBytes = nil, 0
	return err
}

// add takes the outcome of the next part into the verdict.
func (w *whole) add(p *part) error {
	if p.err != nil {
		return p.err
	}
	if err := w.split.Add(p.cube, p.verdict.Answer); err != nil {
		return err
	}
	if w.done == 0 {
		w.verdict = protocol.Verdict{SecurityBits: p.verdict.SecurityBits, Marginals: p.verdict.Marginals, Weights: p.verdict.Weights}
	} else {
		w.verdict.SecurityBits = min(w.verdict.SecurityBits, p.verdict.SecurityBits)
		w.verdict.Marginals = w.verdict.Marginals.Add(p.verdict.Marginals)
	}
	w.done++
	return nil
}

func (w *whole) checkPart(p *part) (protocol.Verdict, error) {
	b := w.budget.Share()
	defer b.Release()
	file, err := proof.OpenPart(b, p.content)
	if err != nil {
		return protocol.Verdict{}, err
	}
	const conjunctMemory, nodeMemory = 32, 64 // in the derived problem, whose operands Size covers
	q := w.problem
	if err := b.Spend(q.Size, 2*q.Size+conjunctMemory*int64(q.Conjuncts())+nodeMemory*int64(len(q.Nodes))); err != nil {
		return protocol.Verdict{}, err
	}
	return verify(b, derive.Under(q, p.cube), file)
}
