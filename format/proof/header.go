// Package proof reads and writes the container of a proof file. It is trusted.
//
// A file is exactly one zstd frame with a checksum. Its content is a [Header]
// and then a body, which this package does not interpret:
//
//	8 bytes    "sumcert\n"
//	uvarint    format version
//	32 bytes   digest of the problem
//	1 byte     question: 1 decide, 2 count
//	1 byte     1 if the answer is negative, else 0
//	string     magnitude of the answer's numerator
//	string     the answer's denominator
//	string     embedded formula
//	string     plan
//	the rest   body
//
// A string is a uvarint length and that many bytes. Integers are big-endian
// with no leading zero byte, and uvarints are as short as they can be, so a
// header has only one encoding.
package proof

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/sumcert/sumcert/engine/problem"
)

// Version is the newest format version that this package reads and writes.
// Later releases may raise it.
const Version = 2

const magic = "sumcert\n"

// Errors from a [Reader] wrap one of these, are a [*problem.LimitError], or
// come unchanged from the underlying reader or the budget.
var (
	ErrDamaged = errors.New("damaged proof file")
	ErrNewer   = errors.New("newer proof format")
)

func damaged(detail string) error { return fmt.Errorf("%w: %s", ErrDamaged, detail) }

// A Header is what a proof claims, and the plan by which it shows it. None
// of it is established until package checker has verified the proof.
type Header struct {
	// Version is the format version, which says what the proof may use. 0 stands
	// for 1, but a [Reader] never gives 0.
	Version int

	Digest   [32]byte // of the problem
	Question problem.Question

	// The answer: true is 1/1 and false is 0/1. The denominator is positive.
	// Whether the fraction is reduced is for the checker to test, once it has
	// bounded both sizes by the problem.
	Numerator, Denominator *big.Int

	Formula []byte // the embedded file as it was given, or empty
	Plan    []byte
}

// Bytes returns the content of the file up to the body. Numerator and
// Denominator must not be nil.
func (h *Header) Bytes() []byte { return slices.Concat(h.Pieces()...) }

// Pieces returns [Header.Bytes] in pieces, which spares a copy of the formula
// and the plan. The caller must not change them.
func (h *Header) Pieces() [][]byte {
	var sign byte
	if h.Numerator.Sign() < 0 {
		sign = 1
	}
	start := binary.AppendUvarint([]byte(magic), uint64(max(h.Version, 1)))
	pieces := [][]byte{start, h.Digest[:], {byte(h.Question), sign}}
	for _, s := range [...][]byte{h.Numerator.Bytes(), h.Denominator.Bytes(), h.Formula, h.Plan} {
		pieces = append(pieces, binary.AppendUvarint(nil, uint64(len(s))), s)
	}
	return pieces
}

// checkAnswer reports an answer that does not fit the question.
func (h *Header) checkAnswer() error {
	switch {
	case h.Question != problem.Decide && h.Question != problem.Count:
		return errors.New("the question is unknown")
	case h.Numerator == nil || h.Denominator == nil:
		return errors.New("the answer is missing")
	case h.Denominator.Sign() <= 0:
		return errors.New("the answer's denominator is not positive")
	case h.Question == problem.Decide && (h.Numerator.Sign() < 0 || h.Numerator.BitLen() > 1 || h.Denominator.BitLen() > 1):
		return errors.New("the answer is neither true nor false")
	}
	return nil
}
