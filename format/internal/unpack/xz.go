package unpack

import (
	"bytes"
	"cmp"
	"crypto/sha256"
	"encoding/binary"
	"errors"
	"hash/crc32"
	"hash/crc64"
	"io"
	"slices"

	"github.com/ulikunitz/xz/lzma"

	"github.com/sumcert/sumcert/engine/problem"
)

const xzMagic = "\xfd7zXZ\x00"

var (
	errChecksum = errors.New("checksum mismatch")
	errFraming  = errors.New("damaged framing")
)

// An xzReader reads the container of an xz file, and leaves each block's LZMA2
// data to the library. The library's own container reader allocates whatever
// dictionary a block asks for, up to 4 GiB, and has no setting against that.
//
// After an error the input is empty and yields zeros, which end every loop.
type xzReader struct {
	data   []byte
	pos    int
	blocks []xzBlock
	size   int64 // of all blocks' contents
	err    error
	damage error // ErrIndex or nil
}

// An xzBlock is a block that is yet to be decoded.
type xzBlock struct {
	chunks           []byte
	dictionary, size int64
	check            xzCheck
	sum              []byte
}

func fromXZ(data []byte, limit bound) ([]byte, error) {
	r := &xzReader{data: data}
	for r.pos < len(data) {
		if r.peek() != 0 {
			r.stream()
		} else {
			r.expect([]byte{0, 0, 0, 0}, errFraming) // padding between streams
		}
	}
	if r.err != nil {
		return nil, r.err
	}
	const blockWork, blockMemory = 50_000, 256 // each gets a decoder of its own
	blocks := int64(len(r.blocks))
	if err := cmp.Or(limit.allow(r.size, r.size, unpackWork), limit.budget.Spend(blockWork*blocks, blockMemory*blocks)); err != nil {
		return nil, err
	}
	var out bytes.Buffer
	for _, block := range r.blocks {
		if err := block.decode(&out); err != nil {
			return nil, err
		}
	}
	return out.Bytes(), r.damage
}

func (b xzBlock) decode(out *bytes.Buffer) error {
	config := lzma.Reader2Config{DictCap: int(max(min(b.dictionary, b.size), lzma.MinDictCap))}
	r, err := config.NewReader2(bytes.NewReader(b.chunks))
	if err != nil {
		return err
	}
	start := out.Len()
	if size, err := out.ReadFrom(io.LimitReader(r, b.size+1)); err != nil || size != b.size {
		return errors.New("damaged block")
	}
	if !bytes.Equal(b.check.of(out.Bytes()[start:]), b.sum) {
		return errChecksum
	}
	return nil
}

// An xzCheck is a kind of checksum.
type xzCheck int

const (
	xzNone   xzCheck = 0
	xzCRC32  xzCheck = 1
	xzCRC64  xzCheck = 4
	xzSHA256 xzCheck = 10
)

func (c xzCheck) of(content []byte) []byte {
	switch c {
	case xzCRC32:
		return binary.LittleEndian.AppendUint32(nil, crc32.ChecksumIEEE(content))
	case xzCRC64:
		return binary.LittleEndian.AppendUint64(nil, crc64.Checksum(content, crc64.MakeTable(crc64.ECMA)))
	case xzSHA256:
		sum := sha256.Sum256(content)
		return sum[:]
	}
	return nil
}

func (r *xzReader) stream() {
	r.expect([]byte(xzMagic), errFraming)
	start := r.pos
	r.expect([]byte{0}, errFraming)
	check := xzCheck(r.next())
	r.expectCRC(start)
	if check != xzNone && check.of(nil) == nil {
		r.fail(errors.New("unknown kind of checksum"))
	}

	var blocks uint64
	var records []byte
	for ; r.peek() != 0; blocks++ {
		stored, size := r.block(check)
		records = binary.AppendUvarint(binary.AppendUvarint(records, uint64(stored)), uint64(size))
	}

	// The index repeats the number of blocks, so none can go missing.
	start = r.pos
	r.take(1)
	if r.number() != blocks {
		r.fail(errFraming)
	}
	for range 2 * blocks {
		r.number()
	}
	r.pad()
	r.expectCRC(start)
	r.take(10)
	r.expect([]byte("YZ"), errFraming)
	if !bytes.Equal(r.data[start:r.pos], xzEnding(blocks, records, check)) {
		r.damage = ErrIndex
	}
}

// xzEnding returns the only index and footer that a stream of these blocks can have.
func xzEnding(blocks uint64, records []byte, check xzCheck) []byte {
	index := append(binary.AppendUvarint([]byte{0}, blocks), records...)
	index = append(index, make([]byte, -len(index)&3)...)
	footer := append(binary.LittleEndian.AppendUint32(nil, uint32(len(index)/4)), 0, byte(check))
	return slices.Concat(index, xzCRC32.of(index), xzCRC32.of(footer), footer, []byte("YZ"))
}

// block returns the block's own size without padding, and that of its content.
func (r *xzReader) block(check xzCheck) (stored int, size int64) {
	first := r.pos
	b := xzBlock{dictionary: r.blockHeader(), check: check}
	start := r.pos
	b.size = r.skipChunks()
	b.chunks = r.data[start:r.pos]
	r.pad()
	b.sum = r.take(len(check.of(nil)))
	r.blocks, r.size = append(r.blocks, b), r.size+b.size
	return start - first + len(b.chunks) + len(b.sum), b.size
}

// blockHeader returns the block's dictionary size.
func (r *xzReader) blockHeader() int64 {
	const hasCompressedSize, hasSize, lzma2 = 0x40, 0x80, 0x21
	start := r.pos
	end := start + 4*r.next()
	flags := r.next()
	if flags&hasCompressedSize != 0 {
		r.number()
	}
	if flags&hasSize != 0 {
		r.number()
	}
	if flags&^(hasCompressedSize|hasSize) != 0 || r.number() != lzma2 || r.number() != 1 {
		r.fail(errors.New("a block has a filter other than LZMA2"))
	}
	code := min(r.next(), 40)
	r.take(end - r.pos)
	r.expectCRC(start)
	dictionary := int64(2|code&1) << (code/2 + 11)
	if dictionary > maxWindow {
		r.fail(&problem.LimitError{What: "bytes in an xz dictionary", Max: maxWindow})
	}
	return dictionary
}

// skipChunks passes over LZMA2 data and returns the size it claims to unpack to.
func (r *xzReader) skipChunks() (size int64) {
	const compressed, newProperties = 0x80, 0xc0
	for control := r.next(); control != 0; control = r.next() {
		stored := r.chunkSize()
		size += int64(stored)
		if control >= compressed {
			size += int64(control&0x1f) << 16
			stored = r.chunkSize()
		}
		if control >= newProperties {
			stored++
		}
		r.take(stored)
	}
	return size
}

func (r *xzReader) chunkSize() int {
	high := r.next()
	return high<<8 + r.next() + 1
}

func (r *xzReader) expectCRC(start int) {
	r.expect(xzCRC32.of(r.data[start:r.pos]), errChecksum)
}

func (r *xzReader) pad() { r.expect(make([]byte, -r.pos&3), errFraming) }

func (r *xzReader) expect(want []byte, otherwise error) {
	if !bytes.Equal(r.take(len(want)), want) {
		r.fail(otherwise)
	}
}

func (r *xzReader) number() uint64 {
	n, size := binary.Uvarint(r.data[r.pos:])
	if size <= 0 {
		r.fail(io.ErrUnexpectedEOF)
	}
	r.take(size)
	return n
}

func (r *xzReader) peek() int {
	if r.pos == len(r.data) {
		return 0
	}
	return int(r.data[r.pos])
}

func (r *xzReader) next() int {
	c := r.peek()
	r.take(1)
	return c
}

func (r *xzReader) take(n int) []byte {
	if n < 0 || n > len(r.data)-r.pos {
		r.fail(io.ErrUnexpectedEOF)
		return nil
	}
	r.pos += n
	return r.data[r.pos-n : r.pos]
}

func (r *xzReader) fail(err error) {
	if r.err == nil {
		r.err = err
	}
	r.pos = len(r.data)
}
