package unpack

import (
	"bytes"
	"encoding/binary"
	"errors"
	"io"

	"github.com/ulikunitz/xz"
	"github.com/ulikunitz/xz/lzma"

	"github.com/sumcert/sumcert/engine/problem"
)

const (
	xzMagic = "\xfd7zXZ\x00"
	// maxDictionaries bounds the time spent on clearing one dictionary per block.
	maxDictionaries int64 = 1 << 34
)

func fromXZ(data []byte, limit int64) ([]byte, error) {
	if err := checkXZ(data); err != nil {
		return nil, err
	}
	r, err := xz.ReaderConfig{DictCap: lzma.MinDictCap}.NewReader(bytes.NewReader(data))
	if err != nil {
		return nil, err
	}
	return readAll(r, limit)
}

// checkXZ walks over the framing of an xz file to test every block's dictionary
// size: the decoder allocates whatever a block asks for, up to 4 GiB. It also
// insists on each stream's index and footer, so a file that is cut between two
// blocks cannot pass for a shorter formula. Checksums are left to the decoder.
func checkXZ(data []byte) error {
	const headerSize, footerSize = 12, 12
	w := &xzWalk{data: data}
	for w.err == nil && w.pos < len(data) {
		if w.peek() == 0 { // padding between streams
			w.skip(4)
			continue
		}
		w.skip(7)
		checkSize := 0
		if check := w.next() & 0x0f; check > 0 {
			checkSize = 4 << ((check - 1) / 3)
		}
		w.skip(headerSize - 8)
		for w.peek() != 0 {
			w.blockHeader()
			w.chunks()
			w.align()
			w.skip(checkSize)
		}
		w.index()
		w.skip(footerSize)
	}
	return w.err
}

// An xzWalk is a position in an xz file. After an error it yields only zeros,
// which end every loop.
type xzWalk struct {
	data         []byte
	pos          int
	dictionaries int64
	err          error
}

func (w *xzWalk) blockHeader() {
	const hasCompressedSize, hasSize, moreFilters, lzma2 = 0x40, 0x80, 0x03, 0x21
	start := w.pos
	size := (w.next() + 1) * 4
	flags := w.next()
	if flags&hasCompressedSize != 0 {
		w.number()
	}
	if flags&hasSize != 0 {
		w.number()
	}
	if flags&moreFilters != 0 || w.number() != lzma2 || w.number() != 1 {
		w.fail(errors.New("a block has a filter other than LZMA2"))
	}
	code := min(w.next(), 40)
	dictionary := int64(2|code&1) << (code/2 + 11)
	if dictionary > maxWindow {
		w.fail(&problem.LimitError{What: "bytes in an xz dictionary", Max: maxWindow})
	}
	if w.dictionaries += dictionary; w.dictionaries > maxDictionaries {
		w.fail(&problem.LimitError{What: "bytes in the xz dictionaries of all blocks", Max: maxDictionaries})
	}
	w.skip(start + size - w.pos)
}

// chunks skips a block's LZMA2 data.
func (w *xzWalk) chunks() {
	const compressed, newProperties = 0x80, 0xc0
	for control := w.next(); control != 0; control = w.next() {
		if control >= compressed {
			w.skip(2)
		}
		size := w.next() << 8
		size += w.next() + 1
		if control >= newProperties {
			size++
		}
		w.skip(size)
	}
}

func (w *xzWalk) index() {
	w.skip(1)
	for records := w.number(); records > 0 && w.err == nil; records-- {
		w.number()
		w.number()
	}
	w.align()
	w.skip(4)
}

func (w *xzWalk) align() { w.skip(-w.pos & 3) }

func (w *xzWalk) number() uint64 {
	n, size := binary.Uvarint(w.data[w.pos:])
	if size <= 0 {
		w.fail(io.ErrUnexpectedEOF)
	}
	w.skip(size)
	return n
}

func (w *xzWalk) peek() int {
	if w.pos == len(w.data) {
		return 0
	}
	return int(w.data[w.pos])
}

func (w *xzWalk) next() int {
	c := w.peek()
	w.skip(1)
	return c
}

func (w *xzWalk) skip(n int) {
	if n < 0 || n > len(w.data)-w.pos {
		w.fail(io.ErrUnexpectedEOF)
		return
	}
	w.pos += n
}

func (w *xzWalk) fail(err error) {
	if w.err == nil {
		w.err = err
	}
	w.pos = len(w.data)
}
