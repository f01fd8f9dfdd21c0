package prover

import (
	"bytes"
	"cmp"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math/big"
	"slices"

	"github.com/klauspost/compress/zstd"

	"github.com/sumcert/sumcert/engine/budget"
	"github.com/sumcert/sumcert/engine/internal/derive"
	"github.com/sumcert/sumcert/engine/internal/plan"
	"github.com/sumcert/sumcert/engine/internal/protocol"
	"github.com/sumcert/sumcert/engine/problem"
	"github.com/sumcert/sumcert/engine/prover/internal/extend/split"
	"github.com/sumcert/sumcert/engine/prover/internal/system/scratch"
	"github.com/sumcert/sumcert/format/proof"
	"github.com/sumcert/sumcert/transcript"
)

// maxPartBytes is the checker's limit.
const maxPartBytes = 1<<31 - 1

// A part is a leaf of the split, and what has come of it.
type part struct {
	split.Leaf
	Result
	crowded    bool // it is sharing the memory with others
	refused    bool // the folder has a file for it that is of no use
	isTrial    bool // it competes with the whole, and has nothing to do with the folder
	done       bool
	failure    error // of the try beside other parts
	share      int   // when splitting as needed: it is about one in so many of the whole
	from, size int64 // in division.contents
}

func newParts(leaves []split.Leaf) []*part {
	parts := make([]*part, len(leaves))
	for i, leaf := range leaves {
		parts[i] = &part{Leaf: leaf}
	}
	return parts
}

// isWhole reports whether nothing was split. Then the part is an ordinary proof.
func (p *part) isWhole() bool { return len(p.Cube) == 0 }

func (d *division) problemOf(p *part) *problem.Problem {
	if p.isWhole() {
		return (*problem.Problem)(d.whole.Wrap())
	}
	return (*problem.Problem)(derive.Under(d.whole, p.Cube).Wrap())
}

// finish takes a part from the folder, or else makes it and puts it there.
func (d *division) finish(ctx context.Context, p *part, o Options) (err error) {
	if !p.isWhole() {
		o.Embed, o.leastVersion = nil, plan.Split.Version()
	}
	q, file := d.problemOf(p), &scratch.Spool{Folder: d.TempDir}
	defer file.Close()
	p.Result, err = d.fetch(ctx, p, q, o, file)
	if errors.Is(err, errNoPart) {
		file.Close()
		p.Result, err = d.answer(ctx, q, file, o)
		if err == nil && p.crowded && p.Stats.Cramped {
			return ErrMemory
		} else if err == nil {
			err = d.store(p, q, file.Reader())
		}
	}
	if err == nil && d.w != nil {
		err = d.keep(p, file.Reader())
	}
	p.done, p.decision = err == nil, decision{} // a part's plan is of no use for the whole
	return d.stopFor(err)
}

// stopFor makes a StoppedError of a limit that was met outside the answerer.
func (d *division) stopFor(err error) error {
	if _, stopped := errors.AsType[*StoppedError](err); stopped || err == nil {
		return err
	}
	if _, limit := errors.AsType[*problem.LimitError](err); limit || errors.Is(err, ErrMemory) || errors.Is(err, context.Cause(d.ctx)) {
		return &StoppedError{Cause: err, Progress: Progress{Phase: Proving}}
	}
	return err
}

// keep puts a part's file aside as the proof will have it: only its content, unless it is the whole.
func (d *division) keep(p *part, file io.Reader) (err error) {
	if !p.isWhole() {
		content, err := zstd.NewReader(file, zstd.WithDecoderConcurrency(1))
		if err != nil {
			return err
		}
		defer content.Close()
		file = content
	}
	d.mutex.Lock()
	defer d.mutex.Unlock()
	p.from = d.contents.Size()
	p.size, err = io.Copy(&d.contents, file)
	if err == nil && p.size > maxPartBytes && !p.isWhole() {
		return &problem.LimitError{What: "bytes in a part", Max: maxPartBytes}
	}
	return err
}

// join makes the answer and the proof from the parts that they need.
func (d *division) join(parts []*part) (result Result, err error) {
	if p := parts[0]; p.isWhole() {
		if d.w != nil {
			if err := d.deliver(d.w, io.NewSectionReader(&d.contents, p.from, p.size), p.Answer); err != nil {
				return Result{}, err
			}
		}
		return p.Result, nil
	}
	header := d.header(parts)
	result.Answer, err = d.combine(header, parts)
	if err != nil {
		return Result{}, cmp.Or(d.interrupted(), fmt.Errorf("%w: %w", ErrInternal, err))
	}
	if d.Marginals {
		result.Answer.Marginals, err = d.addMarginals(parts)
		if err != nil {
			return Result{}, d.stopFor(err)
		}
	}
	if d.w != nil {
		err := d.write(header, parts, result.Answer)
		if err != nil && d.ctx.Err() != nil {
			return Result{}, d.stoppedWriting(result.Answer)
		}
		if err != nil {
			return Result{}, err
		}
	}
	result.Stats = addStats(parts)
	return result, nil
}

func (d *division) header(parts []*part) *proof.Header {
	weights, total := d.whole.Scale(), new(big.Int)
	leaves := make([]split.Leaf, len(parts))
	for i, p := range parts {
		leaves[i] = p.Leaf
		if d.whole.Counting {
			more, _ := weights.Total(p.Answer.Count.Num(), p.Answer.Count.Denom())
			total.Add(total, more)
		} else if p.Answer.True {
			total.SetInt64(1)
		}
	}
	answer := weights.Count(total)
	return &proof.Header{
		Version: plan.Split.Version(), Digest: d.whole.Digest, Question: parts[0].Answer.Question,
		Numerator: answer.Num(), Denominator: answer.Denom(), Formula: d.Embed,
		Plan: plan.Encode([]plan.Step{{Kind: plan.Split, Lits: split.Tree(leaves)}}),
	}
}

// combine lets the checker's own code test the header against the parts' answers.
func (d *division) combine(header *proof.Header, parts []*part) (problem.Answer, error) {
	whole, err := derive.Open(budget.New(d.ctx, unlimited), d.whole, header)
	if err != nil {
		return problem.Answer{}, err
	}
	for cube := range whole.Cubes {
		if len(parts) == 0 || !slices.Equal(cube, parts[0].Cube) {
			return problem.Answer{}, errors.New("the tree does not have the parts as its leaves")
		}
		if err := whole.Add(cube, parts[0].Answer); err != nil {
			return problem.Answer{}, err
		}
		parts = parts[1:]
	}
	return whole.Answer()
}

func (d *division) write(header *proof.Header, parts []*part, answer problem.Answer) error {
	file, err := proof.NewWriter(d.w, header)
	if err != nil {
		return d.stopFor(err)
	}
	for _, p := range parts {
		length := bytes.NewReader(binary.AppendUvarint(nil, uint64(p.size)))
		if err := d.deliver(file, io.MultiReader(length, io.NewSectionReader(&d.contents, p.from, p.size)), answer); err != nil {
			return err
		}
	}
	coins := transcript.New(protocol.Domain)
	for _, piece := range header.Pieces() {
		coins.Absorb(piece)
	}
	return seal(file, coins)
}

// deliver copies finished bytes of the proof of an answer, for as long as the call may go on.
func (d *division) deliver(w io.Writer, r io.Reader, answer problem.Answer) error {
	const between = 1 << 20
	for {
		switch _, err := io.CopyN(w, r, between); {
		case d.ctx.Err() != nil:
			return d.stoppedWriting(answer)
		case errors.Is(err, io.EOF):
			return nil
		case err != nil:
			return err
		}
	}
}

func (d *division) stoppedWriting(answer problem.Answer) error {
	return &StoppedError{Cause: context.Cause(d.ctx), Progress: Progress{Phase: Proving}, Detail: "the proof was being written", Answer: answer}
}

// addStats names the method of the part that took the most work.
func addStats(parts []*part) (sum Stats) {
	var most int64
	for _, p := range parts {
		s := p.Stats
		if s.Work >= most && s.Strategy != "" {
			most, sum.Strategy = s.Work, s.Strategy
		}
		sum.Steps, sum.Gates, sum.Work, sum.Elements = sum.Steps+s.Steps, sum.Gates+s.Gates, sum.Work+s.Work, sum.Elements+s.Elements
		sum.Computed, sum.PlanBytes, sum.MergeElements = sum.Computed+s.Computed, sum.PlanBytes+s.PlanBytes, sum.MergeElements+s.MergeElements
		sum.CheckWork, sum.CheckMemory = sum.CheckWork+s.CheckWork, max(sum.CheckMemory, s.CheckMemory)
		sum.LargestDiagram, sum.Spilled = max(sum.LargestDiagram, s.LargestDiagram), max(sum.Spilled, s.Spilled)
		sum.Solving, sum.Proving = sum.Solving+s.Solving, sum.Proving+s.Proving
		sum.Cramped, sum.Reused = sum.Cramped || s.Cramped, sum.Reused+s.Reused
	}
	sum.Parts = len(parts)
	return sum
}
