package checker

import (
	"errors"
	"fmt"
	"math"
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
	*derive.Split
	problem     *model.Problem
	budget      *budget.Budget
	cores, done int
	verdict     protocol.Verdict

	batch []*part // read, and not yet checked
	bytes int64   // in the batch
}

// verifyParts reads a few parts at a time and checks them on all cores. It takes
// their outcomes in sequence, so the first that fails gives the reason.
func verifyParts(b *budget.Budget, p *model.Problem, file *proof.Reader) (_ protocol.Verdict, err error) {
	w := whole{problem: p, budget: b.Share(), cores: runtime.GOMAXPROCS(0), verdict: protocol.Verdict{SecurityBits: math.MaxInt}}
	defer w.budget.Release()
	if w.Split, err = derive.Open(w.budget, p, file.Header()); err != nil {
		return w.verdict, err
	}
	for cube := range w.Cubes {
		content, err := file.ReadPart()
		w.batch = append(w.batch, &part{cube: cube, content: content, err: err})
		w.bytes += int64(len(content) + 4*len(cube))
		// While parts are small, several for each core keep them evenly busy.
		enough := len(w.batch) >= 8*w.cores || len(w.batch) >= w.cores && w.bytes >= int64(w.cores)<<20
		if err != nil || enough || b != nil && w.bytes > b.Memory()/8 {
			if err := w.checkBatch(); err != nil {
				return w.verdict, err
			}
		}
	}
	if err := w.checkBatch(); err != nil {
		return w.verdict, err
	}
	if w.verdict.Answer, err = w.Answer(); err != nil {
		return w.verdict, err
	}
	coins := transcript.New(protocol.Domain)
	for _, piece := range file.Header().Pieces() {
		coins.Absorb(piece)
	}
	return w.verdict, finish(file, coins.Squeeze())
}

func (w *whole) checkBatch() error {
	if err := w.budget.Spend(0, w.bytes); err != nil {
		return err
	}
	var workers sync.WaitGroup
	busy := make(chan struct{}, w.cores)
	for _, p := range w.batch {
		if p.err == nil {
			busy <- struct{}{}
			workers.Go(func() { p.verdict, p.err = w.checkPart(p); <-busy })
		}
	}
	workers.Wait()
	for _, p := range w.batch {
		if errors.Is(p.err, budget.ErrMemory) && p.content != nil && len(w.batch) > 1 {
			p.verdict, p.err = w.checkPart(p) // alone it may fit
		}
		if p.err == nil {
			p.err = w.Add(p.cube, p.verdict.Answer)
		}
		if w.done++; p.err != nil {
			return fmt.Errorf("part %d: %w", w.done, p.err)
		}
		w.verdict.SecurityBits = min(w.verdict.SecurityBits, p.verdict.SecurityBits)
		if w.done == 1 {
			w.verdict.Marginals, w.verdict.Weights = p.verdict.Marginals, p.verdict.Weights
		} else {
			w.verdict.Marginals = w.verdict.Marginals.Add(p.verdict.Marginals)
		}
	}
	err := w.budget.Spend(0, -w.bytes)
	w.batch, w.bytes = nil, 0
	return err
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
