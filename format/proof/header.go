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

	"github.com/sumcert/sumcert/engine/problem"
)

// Version is the newest format version that this package reads and writes.
// Later releases may raise it.
const Version = 2

const magic = "sumcert\n"

// Errors from a [Reader] wrap one of these, are a [*problem.LimitError], or
// come unchanged from the underlying reader.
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
func (h *Header) Bytes() []byte {
	parts := [...][]byte{h.Numerator.Bytes(), h.Denominator.Bytes(), h.Formula, h.Plan}
	size := len(magic) + binary.MaxVarintLen64 + len(h.Digest) + 2
	for _, part := range parts {
		size += binary.MaxVarintLen64 + len(part)
	}
	var sign byte
	if h.Numerator.Sign() < 0 {
		sign = 1
	}
	b := append(make([]byte, 0, size), magic...)
	b = binary.AppendUvarint(b, uint64(max(h.Version, 1)))
	b = append(b, h.Digest[:]...)
	b = append(b, byte(h.Question), sign)
	for _, part := range parts {
		b = binary.AppendUvarint(b, uint64(len(part)))
		b = append(b, part...)
	}
	return b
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
