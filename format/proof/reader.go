package proof

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/big"

	"github.com/klauspost/compress/zstd"

	"github.com/sumcert/sumcert/engine/budget"
	"github.com/sumcert/sumcert/engine/problem"
)

// bufferSize is enough to spread the cost of a call into zstd over many elements.
const bufferSize = 1 << 13

// contentWork is the work of decompressing a byte, and of hashing it.
const contentWork = 4

// A Reader streams a proof file. Nothing that it returns, the header included,
// has passed the checksum until Finish or Drain succeeds. Make one with
// [NewReader]. It is not safe for concurrent use.
type Reader struct {
	header  Header
	frame   *frame
	source  *source
	decoder *zstd.Decoder
	content int64 // bytes decompressed
	buffer  []byte
	unread  []byte // the end of buffer
	err     error  // what comes after unread: io.EOF at the end of an intact file
}

// NewReader reads the header of the proof file in r, within the default budget.
func NewReader(r io.Reader) (*Reader, error) {
	return NewReaderWithin(budget.New(context.Background(), budget.Limits{}), r)
}

// NewReaderWithin is [NewReader] with a budget. The reader charges it for all
// that it decompresses and keeps, and raises its defaults for the file's bytes.
func NewReaderWithin(b *budget.Budget, r io.Reader) (*Reader, error) {
	s := newSource(r, b)
	f, err := openFrame(s)
	if err != nil {
		return nil, err
	}
	decoder, err := zstd.NewReader(f, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(maxWindow))
	if err != nil {
		return nil, f.explain(err)
	}
	reader := &Reader{source: s, frame: f, decoder: decoder, buffer: make([]byte, bufferSize)}
	if err := reader.readHeader(); err != nil {
		defer reader.Close()
		// One flipped bit must not send the user in search of a newer checker.
		if errors.Is(err, ErrNewer) {
			if damage := reader.Drain(); damage != nil {
				return nil, damage
			}
		}
		return nil, err
	}
	return reader, nil
}

// Header returns the file's header, which the caller must not change.
func (r *Reader) Header() *Header { return &r.header }

// Size returns the bytes of the file as it is stored or, if it is a stream, those read so far.
func (r *Reader) Size() int64 { return r.source.size }

// ContentSize returns the bytes that have been decompressed: after Finish or Drain, all.
func (r *Reader) ContentSize() int64 { return r.content }

// ReadFull fills p with the next bytes of the body. A body that is too short
// counts as damage.
func (r *Reader) ReadFull(p []byte) error {
	for len(p) > len(r.unread) {
		p = p[copy(p, r.unread):]
		if err := r.refill(); errors.Is(err, io.EOF) {
			return damaged("the content ends too soon")
		} else if err != nil {
			return err
		}
	}
	r.unread = r.unread[copy(p, r.unread):]
	return nil
}

// Finish succeeds if the whole body has been read, the checksum is right and
// nothing follows the frame.
func (r *Reader) Finish() error {
	if len(r.unread) > 0 || r.refill() == nil {
		return damaged("the content goes on after the end of the proof")
	}
	return r.Drain()
}

// Drain skips the rest of the body, and succeeds if the checksum is right and
// nothing follows the frame. It tells a damaged file from an intact wrong one.
func (r *Reader) Drain() error {
	for {
		if err := r.refill(); errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
	}
}

// Close releases the decoder, but does not close the underlying reader. The
// header stays valid. The error is always nil.
func (r *Reader) Close() error {
	if r.decoder != nil { // a part has none
		r.decoder.Close()
	}
	r.unread, r.err = nil, fs.ErrClosed
	return nil
}

// refill replaces unread by at least one further byte, or fails.
func (r *Reader) refill() error {
	r.unread = nil
	for len(r.unread) == 0 {
		if r.err != nil {
			return r.err
		}
		n, err := r.decoder.Read(r.buffer)
		r.unread = r.buffer[:n]
		r.content += int64(n)
		if err != nil {
			r.err = r.frame.explain(err)
		} else {
			r.err = r.source.budget.Spend(contentWork*int64(n), 0)
		}
	}
	return nil
}

func (r *Reader) readHeader() (err error) {
	var start [len(magic)]byte
	if err := r.ReadFull(start[:]); err != nil {
		return err
	}
	if string(start[:]) != magic {
		return damaged("the content does not start as a proof does, so it may be no proof at all")
	}
	version, err := r.readUvarint()
	switch {
	case err != nil:
		return err
	case version == 0:
		return damaged("the format version is 0")
	case version > Version:
		return fmt.Errorf("%w: the file has version %d, and this release reads up to version %d", ErrNewer, version, Version)
	}

	h := &r.header
	var fixed [len(h.Digest) + 2]byte
	if err := r.ReadFull(fixed[:]); err != nil {
		return err
	}
	h.Version, h.Digest, h.Question = int(version), [32]byte(fixed[:]), problem.Question(fixed[32])
	h.Numerator, err = r.readInteger(numeratorLimit)
	if err != nil {
		return err
	}
	if sign := fixed[33]; sign == 1 && h.Numerator.Sign() != 0 {
		h.Numerator.Neg(h.Numerator)
	} else if sign != 0 {
		return damaged("the answer's sign is malformed")
	}
	h.Denominator, err = r.readInteger(denominatorLimit)
	if err != nil {
		return err
	}
	if err := h.checkAnswer(); err != nil {
		return damaged(err.Error())
	}
	h.Formula, err = r.readString(formulaLimit)
	if err != nil {
		return err
	}
	h.Plan, err = r.readString(planLimit)
	return err
}

func (r *Reader) readUvarint() (uint64, error) {
	var n uint64
	for shift := 0; ; shift += 7 {
		var b [1]byte
		if err := r.ReadFull(b[:]); err != nil {
			return 0, err
		}
		if (shift > 0 && b[0] == 0) || (shift == 63 && b[0] > 1) {
			return 0, damaged("a number is over-long")
		}
		n |= uint64(b[0]&0x7f) << shift
		if b[0] < 0x80 {
			return n, nil
		}
	}
}

// readString grows its result as the bytes arrive, so a false length costs no memory.
func (r *Reader) readString(l limit) ([]byte, error) {
	size, err := r.readUvarint()
	if err != nil {
		return nil, err
	}
	if err := l.check(size); err != nil {
		return nil, err
	}
	var s []byte
	for uint64(len(s)) < size {
		length := min(int64(size), 4*int64(len(s))+1<<16)
		if err := r.source.budget.Spend(0, length); err != nil {
			return nil, err
		}
		grown := make([]byte, length)
		if err := r.ReadFull(grown[copy(grown, s):]); err != nil {
			return nil, err
		}
		if err := r.source.budget.Spend(0, -int64(len(s))); err != nil {
			return nil, err
		}
		s = grown
	}
	return s, nil
}

func (r *Reader) readInteger(l limit) (*big.Int, error) {
	digits, err := r.readString(l)
	if err != nil {
		return nil, err
	}
	if len(digits) > 0 && digits[0] == 0 {
		return nil, damaged("an integer has a leading zero")
	}
	return new(big.Int).SetBytes(digits), nil
}
