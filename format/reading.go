package format

import (
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/sumcert/sumcert/format/internal/parsed"
	"github.com/sumcert/sumcert/format/proof"
)

// ErrOldReading is in the error of [ReadFor] when the proof fits only an earlier
// release's reading of the file, and Options.OldReading is not set.
var ErrOldReading = errors.New("its answer need not be the file's")

// ReadFor is [Read] for a checker: it asks the question of the proof with the
// header h, in place of Options.Question.
//
// Earlier releases ignored some lines that change the answer. If the proof fits
// only such a reading, the error wraps [ErrOldReading] and names the first of
// those lines. With Options.OldReading, ReadFor returns that reading instead,
// with the lines in [Formula.Ignored]. The answer proved is then not the
// file's, and the user has to be told.
func ReadFor(r io.Reader, h *proof.Header, o Options) (*Formula, error) {
	o.Question = h.Question
	in, err := load(r, o)
	if err != nil {
		return nil, err
	}
	f, earlier, err := in.read(parsed.Current)
	if err == nil && f.Problem.Digest() == h.Digest {
		return in.judge(f, nil)
	}
	old := in.oldReadingFor(h, earlier)
	if old == nil {
		return in.judge(f, err)
	}
	if !o.OldReading {
		first := old.Ignored[0]
		return nil, &Error{Name: in.Name, Line: first.Line, Err: fmt.Errorf("%s, so %w", first.Cause, ErrOldReading)}
	}
	old.Warnings = slices.Concat(old.Ignored, old.Warnings)
	return in.judge(old, nil)
}

// oldReadingFor goes back through the readings that differ on this file, from
// the given one. It returns the first that fits the proof, or nil.
func (in *input) oldReadingFor(h *proof.Header, reading parsed.Reading) *Formula {
	for reading != 0 && h.Version <= reading.NewestFormat() {
		f, earlier, err := in.read(reading)
		if err == nil && len(f.Ignored) > 0 && f.Problem.Digest() == h.Digest {
			return f
		}
		reading = earlier
	}
	return nil
}
