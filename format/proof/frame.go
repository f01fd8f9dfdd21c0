package proof

import (
	"bufio"
	"errors"
	"io"
	"io/fs"

	"github.com/klauspost/compress/zstd"

	"github.com/sumcert/sumcert/engine/budget"
)

// Sizes and block types from RFC 8878, section 3.1.1.
const (
	blockHeaderSize = 3
	checksumSize    = 4
	runLengthBlock  = 1
)

// A frame hands the decoder one zstd frame and then reports the end of input.
// Left to itself the decoder would go on through further and skippable frames,
// in which a file could carry bytes that nothing has checked.
type frame struct {
	src  *bufio.Reader
	left int   // bytes before the next block header, or before the end if last
	last bool  // the last block has begun
	err  error // why the source failed, which the decoder may report as something else
}

// A source is the file as it is stored. Its bytes raise the budget's defaults.
type source struct {
	io.Reader
	budget     *budget.Budget
	read, size int64 // size is the number counted so far
}

// newSource counts all bytes at once if their number is known, so that the
// messages of a large proof make room for its plan.
func newSource(r io.Reader, b *budget.Budget) *source {
	s := &source{Reader: r, budget: b}
	switch r := r.(type) {
	case interface{ Len() int }:
		s.reach(int64(r.Len()))
	case fs.File:
		if info, err := r.Stat(); err == nil && info.Mode().IsRegular() {
			s.reach(info.Size())
		}
	}
	return s
}

func (s *source) Read(p []byte) (int, error) {
	n, err := s.Reader.Read(p)
	s.read += int64(n)
	s.reach(s.read)
	return n, err
}

func (s *source) reach(size int64) {
	if size > s.size {
		s.budget.Allow(0, size-s.size)
		s.size = size
	}
}

func openFrame(s *source) (*frame, error) {
	f := &frame{src: bufio.NewReader(s)}
	start, err := f.src.Peek(zstd.HeaderMaxSize + checksumSize)
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, err
	}
	var h zstd.Header
	switch err := h.Decode(start); {
	case len(start) == 0:
		return nil, damaged("it is empty")
	case errors.Is(err, io.ErrUnexpectedEOF):
		return nil, damaged("it is cut short")
	case err != nil || h.Skippable:
		return nil, damaged("it does not start with a zstd frame, so it may be no proof at all")
	case !h.HasCheckSum:
		return nil, damaged("the zstd frame has no checksum")
	case h.DictionaryID != 0:
		return nil, damaged("the zstd frame needs a dictionary")
	case h.SingleSegment:
		h.WindowSize = h.FrameContentSize
	}
	f.left = h.HeaderSize
	if err := windowLimit.check(h.WindowSize); err != nil {
		return nil, err
	}
	return f, s.budget.Spend(0, 2*int64(h.WindowSize)) // the decoder keeps that much
}

func (f *frame) Read(p []byte) (int, error) {
	if f.left == 0 {
		if f.last {
			return 0, io.EOF
		}
		b, err := f.src.Peek(blockHeaderSize)
		if err != nil {
			return 0, f.fail(err)
		}
		header := int(b[0]) | int(b[1])<<8 | int(b[2])<<16
		size := header >> 3
		if header>>1&3 == runLengthBlock {
			size = 1
		}
		f.left, f.last = blockHeaderSize+size, header&1 != 0
		if f.last {
			f.left += checksumSize
		}
	}
	n, err := f.src.Read(p[:min(len(p), f.left)])
	f.left -= n
	if err != nil && n == 0 {
		return 0, f.fail(err)
	}
	return n, nil
}

func (f *frame) fail(err error) error {
	if errors.Is(err, io.EOF) {
		err = damaged("it is cut short")
	}
	f.err = err
	return err
}

// explain turns an error of the decoder into io.EOF if the whole file was one
// intact frame, and otherwise into the error for the caller.
func (f *frame) explain(err error) error {
	switch {
	case f.err != nil:
		return f.err
	case errors.Is(err, zstd.ErrCRCMismatch):
		return damaged("the checksum is wrong")
	case !errors.Is(err, io.EOF) || !f.last || f.left > 0:
		return damaged("zstd: " + err.Error())
	}
	if _, err := f.src.Peek(1); !errors.Is(err, io.EOF) {
		if err == nil {
			err = damaged("bytes follow the zstd frame")
		}
		return err
	}
	return io.EOF
}
