package prover

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"github.com/sumcert/sumcert/engine/prover/internal/extend/condition"
	"github.com/sumcert/sumcert/engine/prover/internal/portfolio"
	"github.com/sumcert/sumcert/engine/prover/internal/system/scratch"
)

// This file splits a count that does not fit in memory.

const (
	fanOut = 16 // parts from one that does not fit

	// A problem that needs finer parts than this is left to a cluster.
	finestShare = fanOut * fanOut * fanOut
)

// asNeeded counts in one piece if it can, and otherwise in parts.
func (d *division) asNeeded() (Result, error) {
	var failure error
	if !d.begunInParts() {
		result, err := d.tryWhole()
		if !errors.Is(err, ErrMemory) {
			return result, err
		}
		failure = err
	}
	result, err := d.inFittingParts(failure)
	if stopped, ok := errors.AsType[*StoppedError](err); ok {
		if first, ok := errors.AsType[*StoppedError](failure); ok {
			stopped.Answer = first.Answer // the whole may have been solved, though not proved
		}
	}
	return result, err
}

// inFittingParts returns the failure of the whole if that cannot be split, or
// not in the memory. That says more than a split that has not begun.
func (d *division) inFittingParts(failure error) (Result, error) {
	parts, err := d.firstParts()
	if parts == nil && (err == nil || errors.Is(err, ErrMemory)) {
		return Result{}, cmp.Or(failure, err)
	} else if err != nil {
		return Result{}, err
	}
	d.warn(errors.New("the count does not fit in memory, so it is made in parts"))
	parts, err = d.finishFitting(parts)
	if err != nil {
		return Result{}, err
	}
	return d.join(parts)
}

// firstParts splits the whole. It returns no parts if there can be none.
func (d *division) firstParts() ([]*part, error) {
	if err := d.prepare(); err != nil {
		return nil, err
	}
	parts := d.refine(&part{Leaf: d.splitter.Whole(), share: 1})
	if err := d.interrupted(); err != nil {
		return nil, err
	}
	return parts, nil
}

// begunInParts reports whether an earlier call has left parts of this count.
func (d *division) begunInParts() bool {
	if len(d.stored()) == 0 {
		return false
	}
	parts, err := d.firstParts()
	return err == nil && len(d.strangers(parts)) < len(d.stored())
}

// tryWhole counts in one piece, unless parts turn out to be quicker.
// It holds the proof back until it is finished, as memory may run out while it is made.
func (d *division) tryWhole() (Result, error) {
	file := &scratch.Spool{Folder: d.TempDir}
	defer file.Close()
	options := d.Options
	parts := newConditioning(d, condition.FirstLimit(d.whole))
	options.maySplit, options.rival = true, parts.turn
	result, err := d.answer(d.ctx, d.problemOf(&part{}), file, options)
	if errors.Is(err, portfolio.ErrRivalWon) {
		result, err = parts.result()
	} else if err == nil && d.w != nil {
		err = d.deliver(d.w, file.Reader(), result.Answer)
	}
	if err != nil {
		return Result{}, err
	}
	result.Stats.Cramped = result.Stats.Cramped || parts.cramped.Load()
	return result, nil
}

// refine returns smaller parts for one, or nil if there can be none.
func (d *division) refine(p *part) []*part {
	parts := newParts(d.splitter.Divide(p.Leaf, fanOut))
	if len(parts) == 1 || p.share >= finestShare {
		return nil
	}
	for _, smaller := range parts {
		smaller.share = p.share * fanOut
	}
	return parts
}

// finishFitting finishes the parts in turn, and refines those that do not fit.
// A part that looks about as hard as one that has failed is not even tried.
func (d *division) finishFitting(parts []*part) ([]*part, error) {
	tooHard := math.Inf(1)
	for i := 0; i < len(parts); {
		p := parts[i]
		var smaller []*part
		if p.Cost >= tooHard {
			smaller = d.refine(p)
		}
		if smaller == nil {
			err := d.finish(d.ctx, p, d.optionsFor(i+1, len(parts)))
			if errors.Is(err, ErrMemory) {
				tooHard, smaller = min(tooHard, p.Cost*3/4), d.refine(p)
			}
			if err != nil && smaller == nil {
				return nil, d.about(err, i+1, len(parts))
			}
		}
		if smaller == nil {
			i++
			continue
		}
		if err := d.interrupted(); err != nil {
			return nil, d.about(err, i+1, len(parts))
		}
		parts = slices.Replace(parts, i, i+1, smaller...)
	}
	return parts, nil
}
