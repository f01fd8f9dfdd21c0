package proof

import (
	"bufio"
	"cmp"
	"fmt"
	"io"

	"github.com/klauspost/compress/zstd"
)

// writerWindow is small because every checker has to touch that much memory,
// and the body's random bytes gain nothing from more.
const writerWindow = 1 << 17

// A Writer writes a proof file. The bytes depend only on the header and the
// body, not on the machine or on how the body is divided among calls. Make one
// with [NewWriter]. It is not safe for concurrent use.
type Writer struct {
	encoder *zstd.Encoder
	body    *bufio.Writer
}

// NewWriter starts a proof file on w. It refuses a header that [NewReader] would.
func NewWriter(w io.Writer, h *Header) (*Writer, error) {
	if h.Version < 0 || h.Version > Version {
		return nil, fmt.Errorf("invalid proof header: there is no format version %d", h.Version)
	}
	if err := h.checkAnswer(); err != nil {
		return nil, fmt.Errorf("invalid proof header: %w", err)
	}
	if err := cmp.Or(
		numeratorLimit.check((uint64(h.Numerator.BitLen())+7)/8),
		denominatorLimit.check((uint64(h.Denominator.BitLen())+7)/8),
		formulaLimit.check(uint64(len(h.Formula))),
		planLimit.check(uint64(len(h.Plan))),
	); err != nil {
		return nil, err
	}
	encoder, err := zstd.NewWriter(w,
		zstd.WithEncoderLevel(zstd.SpeedDefault),
		zstd.WithAllLitEntropyCompression(true), // a short plan has few repeats, but uneven bytes
		zstd.WithWindowSize(writerWindow),
		zstd.WithEncoderConcurrency(1),
		zstd.WithLowerEncoderMem(true),
		zstd.WithEncoderCRC(true))
	if err != nil {
		return nil, err
	}
	if _, err := encoder.Write(h.Bytes()); err != nil {
		return nil, err
	}
	// A block has one entropy code, which the body's random bytes would spoil for the plan.
	if err := encoder.Flush(); err != nil {
		return nil, err
	}
	return &Writer{encoder: encoder, body: bufio.NewWriterSize(encoder, bufferSize)}, nil
}

// Write appends p to the body. It is buffered, so small writes are cheap.
func (w *Writer) Write(p []byte) (int, error) { return w.body.Write(p) }

// Close completes the file, but does not close the underlying writer.
func (w *Writer) Close() error {
	if err := w.body.Flush(); err != nil {
		return err
	}
	return w.encoder.Close()
}
