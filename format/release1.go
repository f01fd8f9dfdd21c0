package format

import (
	"io"
	"slices"

	"github.com/sumcert/sumcert/format/internal/parsed"
	"github.com/sumcert/sumcert/format/proof"
)

// ReadFor is [Read] for a checker: it asks the question of the proof with the
// header h, in place of Options.Question.
//
// Release 1 ignored some lines that change the answer. If a proof of version 1
// fits only that reading of the file, ReadFor returns it, with those lines in
// [Formula.Ignored], or with Options.Strict an error. The answer proved is then
// not the file's, and the user has to be told.
func ReadFor(r io.Reader, h *proof.Header, o Options) (*Formula, error) {
	o.Question = h.Question
	in, err := load(r, o)
	if err != nil {
		return nil, err
	}
	f, err := in.read(parsed.Current)
	if h.Version <= 1 && (err != nil || f.Problem.Digest() != h.Digest) {
		if old, failure := in.read(parsed.Release1); failure == nil && len(old.Ignored) > 0 && old.Problem.Digest() == h.Digest {
			old.Warnings = slices.Concat(old.Ignored, old.Warnings)
			f, err = old, nil
		}
	}
	return in.judge(f, err)
}
