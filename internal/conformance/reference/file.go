package reference

import (
	"bytes"
	"encoding/binary"
	"errors"
	"math/big"

	"github.com/klauspost/compress/zstd"
)

// A cursor reads the encodings of the section "Notation".
type cursor struct {
	judge
	rest []byte
}

func (c *cursor) take(n uint64) []byte {
	c.require(n <= uint64(len(c.rest)), "content.whole")
	taken := c.rest[:n]
	c.rest = c.rest[n:]
	return taken
}

func (c *cursor) uvarint() uint64 {
	var v uint64
	for i := 0; ; i++ {
		b := c.take(1)[0]
		c.require(i < 9 || b <= 1, "uvarint.range")
		v |= uint64(b&0x7f) << (7 * i)
		if b < 0x80 {
			c.require(i == 0 || b != 0, "uvarint.shortest")
			return v
		}
	}
}

func (c *cursor) string() []byte { return c.take(c.uvarint()) }

func (c *cursor) natural() *big.Int {
	b := c.string()
	c.require(len(b) == 0 || b[0] != 0, "natural.shortest")
	return new(big.Int).SetBytes(b)
}

// openFrame returns the content of a proof file. It finds the frame's end by
// itself, since a decoder would go on to the next frame.
func openFrame(file []byte) []byte {
	j := judge{reason: Damaged}
	rest := file
	next := func(n uint64) []byte {
		j.require(n <= uint64(len(rest)), "frame.whole")
		taken := rest[:n]
		rest = rest[n:]
		return taken
	}
	number := func(size uint64) uint64 {
		var b [8]byte
		copy(b[:], next(size))
		return binary.LittleEndian.Uint64(b[:])
	}

	j.require(number(4) == 0xfd2fb528, "frame.first")
	descriptor := number(1)
	singleSegment := descriptor&0x20 != 0
	j.require(descriptor&0x04 != 0, "frame.has-checksum")
	var window uint64
	if !singleSegment {
		w := number(1)
		window = (8 + w&7) << (7 + w>>3)
	}
	j.require(number([]uint64{0, 1, 2, 4}[descriptor&3]) == 0, "frame.dictionary")
	sizeBytes := []uint64{0, 2, 4, 8}[descriptor>>6]
	if singleSegment {
		// A size of two bytes lacks 256, which cannot take it past the limit.
		window = number(max(sizeBytes, 1))
	} else {
		next(sizeBytes)
	}
	judge{reason: PastLimit}.require(window <= 1<<27, "frame.window")

	for last := false; !last; {
		block := number(3)
		last = block&1 != 0
		if repeatsOneByte := block>>1&3 == 1; repeatsOneByte {
			next(1)
		} else {
			next(block >> 3)
		}
	}
	next(4)
	j.require(len(rest) == 0, "frame.last")

	decoder, err := zstd.NewReader(nil, zstd.WithDecoderConcurrency(1))
	if err != nil {
		panic(err)
	}
	defer decoder.Close()
	content, err := decoder.DecodeAll(file, nil)
	j.require(!errors.Is(err, zstd.ErrCRCMismatch), "frame.checksum")
	j.require(err == nil, "frame.zstd")
	return content
}

type header struct {
	version                uint64
	digest                 []byte
	counting               bool
	negative               bool
	numerator, denominator *big.Int
	formula, plan          []byte
	bytes                  []byte // all of it, as it stands in the content
}

func readHeader(c *cursor) header {
	var h header
	start := c.rest

	c.require(bytes.Equal(c.take(8), []byte("sumcert\n")), "header.magic")
	h.version = c.uvarint()
	c.require(h.version != 0, "header.version-zero")
	judge{reason: NewerFormat}.require(h.version <= 2, "header.version")
	h.digest = c.take(32)

	question := c.take(1)[0]
	c.require(question == 1 || question == 2, "header.question")
	h.counting = question == 2

	sign := c.take(1)[0]
	c.require(sign <= 1, "header.sign")
	h.negative = sign == 1
	h.numerator = c.natural()
	c.require(!h.negative || h.numerator.Sign() != 0, "header.negative-zero")
	h.denominator = c.natural()
	c.require(h.denominator.Sign() != 0, "header.denominator")
	if !h.counting {
		c.require(!h.negative && h.numerator.Cmp(one) <= 0 && h.denominator.Cmp(one) == 0, "header.truth")
	}

	h.formula = c.string()
	h.plan = c.string()
	h.bytes = start[:len(start)-len(c.rest)]
	return h
}

func (h header) answer() *big.Rat {
	answer := new(big.Rat).SetFrac(h.numerator, h.denominator)
	if h.negative {
		answer.Neg(answer)
	}
	return answer
}
