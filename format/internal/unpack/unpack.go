// Package unpack reads an input into memory and undoes its compression, within
// stated limits. It is trusted.
package unpack

import (
	"bytes"
	"compress/bzip2"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"io/fs"

	"github.com/klauspost/compress/zstd"

	"github.com/sumcert/sumcert/engine/budget"
	"github.com/sumcert/sumcert/engine/problem"
)

const (
	maxBytes  = 1 << 30 // in the input, and after each layer of compression
	maxLayers = 4
	maxWindow = 1 << 27 // of zstd, as for its own command, and of xz
	// keptAtOnce is how much is decompressed before its size is known to be legal.
	keptAtOnce = 1 << 24
)

// ErrIndex is the one error that comes with the data: all blocks are whole, and
// release 1 looked no further.
var ErrIndex = errors.New("cannot decompress the xz data: damaged index or footer")

// Read returns all of r, decompressed if it is gzip, zstd, xz or bzip2.
func Read(b *budget.Budget, r io.Reader) ([]byte, error) { return read(r, bound{maxBytes, b}) }

// A bound is what the input and each layer of it must keep within.
type bound struct {
	bytes  int64
	budget *budget.Budget
}

// allow pays for more bytes, which make so many in all. Each is held in a buffer
// that grows, in a decoder's window, and once more as decoded text.
func (b bound) allow(more, all, workEach int64) error {
	if all > b.bytes {
		return &problem.LimitError{What: "bytes of input, after decompression", Max: b.bytes}
	}
	return b.budget.Spend(workEach*more, 4*more)
}

// The work of reading a byte, and of decompressing one with the slowest decoder.
const (
	readWork   = 2
	unpackWork = 32
)

func read(r io.Reader, limit bound) ([]byte, error) {
	data, err := readAll(r, limit)
	var damage error
	for layers := 0; err == nil; layers++ {
		name, decode := sniff(data)
		switch {
		case name == "":
			return data, damage
		case decode == nil:
			return nil, fmt.Errorf("this is %s data; unpack the formula first (gzip, zstd, xz and bzip2 are read directly)", name)
		case layers == maxLayers:
			return nil, &problem.LimitError{What: "layers of compression", Max: maxLayers}
		}
		data, err = decode(data, limit)
		if errors.Is(err, ErrIndex) {
			damage, err = err, nil
		}
		if _, past := errors.AsType[*problem.LimitError](err); err != nil && !past {
			err = fmt.Errorf("cannot decompress the %s data: %w", name, err)
		}
	}
	return nil, err
}

// readAll is io.ReadAll within a limit. It does not copy a regular file's bytes.
func readAll(r io.Reader, limit bound) ([]byte, error) {
	bounded := &boundedReader{r: r, limit: limit, work: readWork}
	switch size := fileSize(r); {
	case size > limit.bytes:
		return nil, limit.allow(0, size, 0)
	case size > 0:
		buffer := bytes.NewBuffer(make([]byte, 0, size+bytes.MinRead))
		_, err := buffer.ReadFrom(bounded)
		return buffer.Bytes(), err
	}
	return io.ReadAll(bounded)
}

// fileSize returns 0 unless r is a regular file.
func fileSize(r io.Reader) int64 {
	if file, ok := r.(fs.File); ok {
		if info, err := file.Stat(); err == nil && info.Mode().IsRegular() {
			return info.Size()
		}
	}
	return 0
}

// inflate returns all that a decompressor yields. A large result is measured
// first and then decompressed again, so a bomb is refused without being stored.
func inflate(open func() (io.Reader, error), limit bound) ([]byte, error) {
	r, err := open()
	if err != nil {
		return nil, err
	}
	bounded := &boundedReader{r: r, limit: limit, work: unpackWork}
	data, err := io.ReadAll(io.LimitReader(bounded, keptAtOnce))
	if err != nil || len(data) < keptAtOnce {
		return data, err
	}
	_, err = io.Copy(io.Discard, bounded)
	if err != nil {
		return nil, err
	}
	r, err = open()
	if err != nil {
		return nil, err
	}
	data = make([]byte, bounded.read)
	_, err = io.ReadFull(r, data)
	return data, err
}

// A boundedReader fails once its bytes are past the bound.
type boundedReader struct {
	r          io.Reader
	limit      bound
	read, work int64
}

func (b *boundedReader) Read(p []byte) (int, error) {
	n, err := b.r.Read(p)
	b.read += int64(n)
	if err := b.limit.allow(int64(n), b.read, b.work); err != nil {
		return 0, err
	}
	return n, err
}

type decoder func(data []byte, limit bound) ([]byte, error)

// sniff names the container that data begins with, if any. Those without a
// decoder are known only for the sake of a clear message.
func sniff(data []byte) (string, decoder) {
	at := func(offset int, magic string) bool {
		return len(data) >= offset && bytes.HasPrefix(data[offset:], []byte(magic))
	}
	switch {
	case at(0, "\x1f\x8b"):
		return "gzip", fromGzip
	case at(0, "\x28\xb5\x2f\xfd"), at(1, "\x2a\x4d\x18") && data[0]&0xf0 == 0x50: // a frame, or a skippable one
		return "zstd", fromZstd
	case at(0, xzMagic):
		return "xz", fromXZ
	case at(0, "BZh") && (at(4, "1AY&SY") || at(4, "\x17\x72\x45\x38\x50\x90")): // a block, or the end
		return "bzip2", fromBzip2
	case at(0, "PK\x03\x04"):
		return "zip", nil
	case at(0, "\x5d\x00\x00"):
		return "lzma", nil
	case at(257, "ustar\x0000"), at(257, "ustar  \x00"):
		return "tar", nil
	}
	return "", nil
}

func fromGzip(data []byte, limit bound) ([]byte, error) {
	return inflate(func() (io.Reader, error) {
		r := &gzipReader{rest: bytes.NewBuffer(data)}
		return r, r.nextMember()
	}, limit)
}

// A gzipReader reads members up to the end, or up to the zeros with which tapes
// and block devices pad a file.
type gzipReader struct {
	member gzip.Reader
	rest   *bytes.Buffer // an io.ByteReader, so gzip takes no more than it needs
}

func (r *gzipReader) nextMember() error {
	err := r.member.Reset(r.rest)
	r.member.Multistream(false)
	return err
}

func (r *gzipReader) Read(p []byte) (int, error) {
	n, err := r.member.Read(p)
	if errors.Is(err, io.EOF) && len(bytes.TrimLeft(r.rest.Bytes(), "\x00")) > 0 {
		err = r.nextMember()
	}
	return n, err
}

func fromBzip2(data []byte, limit bound) ([]byte, error) {
	return inflate(func() (io.Reader, error) { return bzip2.NewReader(bytes.NewReader(data)), nil }, limit)
}

func fromZstd(data []byte, limit bound) ([]byte, error) {
	r, err := zstd.NewReader(nil, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(maxWindow))
	if err != nil {
		return nil, err
	}
	defer r.Close()
	out, err := inflate(func() (io.Reader, error) { return r, r.Reset(bytes.NewReader(data)) }, limit)
	if errors.Is(err, zstd.ErrWindowSizeExceeded) || errors.Is(err, zstd.ErrDecoderSizeExceeded) {
		return nil, &problem.LimitError{What: "bytes in a zstd window", Max: maxWindow}
	}
	return out, err
}
