package writer

import (
	"bytes"
	"encoding/binary"
	"slices"

	"github.com/klauspost/compress/zstd"
)

func compress(content []byte) []byte {
	encoder, err := zstd.NewWriter(nil, zstd.WithEncoderConcurrency(1), zstd.WithZeroFrames(true))
	if err != nil {
		panic(err)
	}
	defer encoder.Close()
	return encoder.EncodeAll(content, nil)
}

// The parts of a zstd frame that is put together by hand.
const (
	frameMagic     = "\x28\xb5\x2f\xfd"
	skippableFrame = "\x50\x2a\x4d\x18\x00\x00\x00\x00"

	rawBlock, repeatBlock, reservedBlock, lastBlock = 0, 2, 6, 1
)

func zstdBlock(flags, size int, data []byte) []byte {
	return append(binary.LittleEndian.AppendUint32(nil, uint32(size<<3|flags))[:3], data...)
}

func checksum(content []byte) []byte {
	packed := compress(content)
	return packed[len(packed)-4:]
}

// stored packs the content in one raw block, after the given frame header.
func stored(header ...byte) func([]byte) []byte {
	return func(c []byte) []byte {
		return slices.Concat([]byte(frameMagic), header, zstdBlock(rawBlock|lastBlock, len(c), c), checksum(c))
	}
}

// between packs the content as usual, and puts other bytes around the frame.
func between(before, after string) func([]byte) []byte {
	return func(c []byte) []byte { return slices.Concat([]byte(before), compress(c), []byte(after)) }
}

func flipLastByte(b []byte) []byte {
	b[len(b)-1] ^= 1
	return b
}

// plain is a good proof of a count, for a recipe to change.
func plain(name, covers string) recipe { return good(name, "chain.cnf", "4 true", countChain, covers) }

func (r recipe) of(formula, answer, plan string) recipe {
	r.formula, r.answer, r.plan = formula, answer, plan
	return r
}

func (r recipe) breaks(reason Reason, rule Rule) recipe {
	r.reason, r.rule = reason, rule
	return r
}

func (r recipe) withHeader(change func(*fields)) recipe {
	r.header = change
	return r
}

func (r recipe) withContent(change func([]byte) []byte) recipe {
	r.content = change
	return r
}

func (r recipe) withFrame(pack func([]byte) []byte) recipe {
	r.frame = pack
	return r
}

func (r recipe) embedded() recipe {
	r.embed = true
	return r
}

func (r recipe) givenWith(formula string) recipe {
	r.given = formula
	return r
}

func goodFiles() []recipe {
	return []recipe{
		plain("embedded", "an embedded formula").embedded(),
		plain("embedded-gzip", "a compressed embedded formula").of("chain.cnf.gz", "4 true", countChain).embedded(),
		plain("formula-gzip", "a compressed formula").givenWith("chain.cnf.gz"),
		plain("embedded-ignored", "embedded bytes are ignored when a formula is given; a compressed block").
			withHeader(func(f *fields) { f.formula = bytes.Repeat([]byte("no formula "), 100) }),
		plain("frame-window", "the largest window").withFrame(stored(0x04, 17<<3)),
		plain("frame-dictionary", "the dictionary ID 0, spelled out").withFrame(stored(0x05, 0, 0)),
		plain("frame-single", "a single segment").withFrame(func(c []byte) []byte { return stored(0x24, byte(len(c)))(c) }),
		plain("frame-blocks", "raw, repeating and empty blocks").withFrame(func(c []byte) []byte {
			return slices.Concat([]byte(frameMagic+"\x04\x00"), zstdBlock(repeatBlock, 1, c[:1]),
				zstdBlock(rawBlock, len(c)-1, c[1:]), zstdBlock(rawBlock|lastBlock, 0, nil), checksum(c))
		}),
	}
}

func badFiles() []recipe {
	return slices.Concat(badFrames(), badHeaders(), badAnswers(), badEncodings())
}

func damaged(name string, rule Rule, covers string) recipe {
	return plain(name, covers).breaks(Damaged, rule)
}

func badFrames() []recipe {
	emptyFrame := string(stored(0x04, 0)(nil))
	return []recipe{
		damaged("frame-empty-file", "frame.whole", "no bytes").withFrame(func([]byte) []byte { return nil }),
		damaged("frame-none", "frame.first", "the content without a frame").withFrame(slices.Clone),
		damaged("frame-skippable-before", "frame.first", "a skippable frame first").withFrame(between(skippableFrame, "")),
		damaged("frame-empty-before", "frame.last", "an empty frame first").withFrame(between(emptyFrame, "")),
		damaged("frame-skippable-after", "frame.last", "a skippable frame last").withFrame(between("", skippableFrame)),
		damaged("frame-empty-after", "frame.last", "an empty frame last").withFrame(between("", emptyFrame)),
		damaged("frame-byte-after", "frame.last", "a byte after the frame").withFrame(between("", "\n")),
		damaged("frame-two", "frame.last", "the content in two frames").
			withFrame(func(c []byte) []byte { return slices.Concat(compress(c[:80]), compress(c[80:])) }),
		damaged("frame-no-checksum", "frame.has-checksum", "no checksum").
			withFrame(func(c []byte) []byte { return bytes.TrimSuffix(stored(0, 0)(c), checksum(c)) }),
		damaged("frame-checksum", "frame.checksum", "a wrong checksum").
			withFrame(func(c []byte) []byte { return flipLastByte(compress(c)) }),
		damaged("frame-hidden", "frame.checksum", "a wrong checksum comes before a false claim").
			withHeader(func(f *fields) { f.numerator = []byte{5} }).
			withFrame(func(c []byte) []byte { return flipLastByte(compress(c)) }),
		damaged("frame-hidden-version", "frame.checksum", "a wrong checksum comes before a newer version").
			withHeader(func(f *fields) { f.version = []byte{127} }).
			withFrame(func(c []byte) []byte { return flipLastByte(compress(c)) }),
		damaged("frame-dictionary", "frame.dictionary", "the dictionary ID 1").withFrame(stored(0x05, 0, 1)),
		plain("frame-window", "the next window above 2^27").breaks(PastLimit, "frame.window").withFrame(stored(0x04, 17<<3|1)),
		plain("frame-segment", "a single segment that claims 2^27 + 1 bytes").breaks(PastLimit, "frame.window").
			withFrame(stored(0xa4, 1, 0, 0, 8)),
		damaged("frame-cut", "frame.whole", "the last byte is missing").withFrame(func(c []byte) []byte {
			packed := compress(c)
			return packed[:len(packed)-1]
		}),
		damaged("frame-size", "frame.zstd", "a wrong content size").withFrame(stored(0x24, 255)),
		damaged("frame-reserved-bit", "frame.zstd", "the reserved bit").withFrame(stored(0x0c, 0)),
		damaged("frame-reserved-block", "frame.zstd", "the reserved type of block").withFrame(func(c []byte) []byte {
			return slices.Concat([]byte(frameMagic+"\x04\x00"), zstdBlock(reservedBlock|lastBlock, len(c), c), checksum(c))
		}),
	}
}

func badHeaders() []recipe {
	version := func(b ...byte) func(*fields) { return func(f *fields) { f.version = b } }
	highest := binary.AppendUvarint(nil, 1<<64-1)
	decided := func(name, covers string) recipe {
		return damaged(name, "header.truth", covers).of("chain.cnf", "true", decideChain)
	}
	return []recipe{
		damaged("header-magic", "header.magic", "CR for LF in the magic").withHeader(func(f *fields) { f.magic[7] = '\r' }),
		damaged("header-version-0", "header.version-zero", "version 0").withHeader(version(0)),
		plain("header-version-highest", "version 2^64 - 1").breaks(NewerFormat, "header.version").withHeader(version(highest...)),
		plain("header-version-alone", "version 2^64 - 1, and nothing after it").breaks(NewerFormat, "header.version").
			withHeader(version(highest...)).withContent(func(c []byte) []byte { return c[:18] }),
		damaged("header-uvarint-long", "uvarint.shortest", "version 1 in two bytes").withHeader(version(0x81, 0)),
		damaged("header-uvarint-range", "uvarint.range", "version 2^64 + 1").
			withHeader(version(0x81, 0x80, 0x80, 0x80, 0x80, 0x80, 0x80, 0x80, 0x80, 2)),
		damaged("header-question-0", "header.question", "question 0").withHeader(func(f *fields) { f.question[0] = 0 }),
		damaged("header-question-3", "header.question", "question 3").withHeader(func(f *fields) { f.question[0] = 3 }),
		damaged("header-sign", "header.sign", "sign 2").withHeader(func(f *fields) { f.sign[0] = 2 }),
		damaged("header-negative-zero", "header.negative-zero", "the count -0").
			of("unsat.cnf", "0 false", refuteUnsat).withHeader(func(f *fields) { f.sign[0] = 1 }),
		damaged("header-numerator", "natural.shortest", "a leading zero byte in the numerator").
			withHeader(func(f *fields) { f.numerator = []byte{0, 4} }),
		damaged("header-denominator", "natural.shortest", "a leading zero byte in the denominator").
			withHeader(func(f *fields) { f.denominator = []byte{0, 1} }),
		damaged("header-denominator-0", "header.denominator", "the denominator 0").withHeader(func(f *fields) { f.denominator = nil }),
		decided("header-truth-2", "decided as 2").withHeader(func(f *fields) { f.numerator = []byte{2} }),
		decided("header-truth-half", "decided as 1/2").withHeader(func(f *fields) { f.denominator = []byte{2} }),
		decided("header-truth-negative", "decided as -1").withHeader(func(f *fields) { f.sign[0] = 1 }),

		damaged("content-cut-header", "content.whole", "the content ends in the plan").withContent(func(c []byte) []byte { return c[:60] }),
		damaged("content-cut-message", "content.whole", "the content ends in a message").
			withContent(func(c []byte) []byte { return c[:len(c)-33] }),
		damaged("content-cut-seal", "content.whole", "the content ends in the seal").
			withContent(func(c []byte) []byte { return c[:len(c)-1] }),
		damaged("seal-wrong", "seal.equal", "a bit of the seal").withContent(flipLastByte),
		damaged("seal-embedded", "seal.equal", "an embedded byte, on which no message depends").of("none.cnf", "8 true", "value").
			withHeader(func(f *fields) { f.formula = []byte("some text") }).
			withContent(func(c []byte) []byte { return bytes.Replace(c, []byte("some"), []byte("Some"), 1) }),
		damaged("seal-not-last", "seal.last", "a byte after the seal").withContent(func(c []byte) []byte { return append(c, 0) }),
	}
}

func badAnswers() []recipe {
	other := func(name, covers string) recipe { return plain(name, covers).breaks(OtherFormula, "problem.digest") }
	answer := func(name string, rule Rule, sign, numerator, denominator byte, covers string) recipe {
		return plain(name, covers).breaks(FalseClaim, rule).withHeader(func(f *fields) {
			f.sign, f.numerator, f.denominator = []byte{sign}, []byte{numerator}, []byte{denominator}
		})
	}
	return []recipe{
		other("digest-bit", "a bit of the digest").withHeader(func(f *fields) { flipLastByte(f.digest) }),
		other("digest-formula", "the same clauses with weights").givenWith("example.cnf"),
		other("digest-question", "the digest of the other question").of("chain.cnf", "true", decideChain).
			withHeader(func(f *fields) { f.question[0] = 2 }),
		other("digest-embedded", "another formula is embedded").embedded().
			withHeader(func(f *fields) { f.formula = []byte("p cnf 3 0\n") }),
		damaged("embedded-unreadable", "problem.embedded", "the embedded bytes are no formula, and none is given").embedded().
			withHeader(func(f *fields) { f.formula = []byte("no formula\n") }),
		answer("total-unreduced", "total.lowest-terms", 0, 8, 2, "8/2 for 4"),
		plain("total-unreduced-zero", "0/2 for 0").breaks(FalseClaim, "total.lowest-terms").
			of("unsat.cnf", "0 false", refuteUnsat).withHeader(func(f *fields) { f.denominator = []byte{2} }),
		answer("total-fraction", "total.integer", 0, 4, 3, "4/3 with U = 1"),
		answer("total-above", "total.bound", 0, 9, 1, "2^B + 1"),
		answer("total-below", "total.bound", 1, 9, 1, "-2^B - 1"),
	}
}

func badEncodings() []recipe {
	// The plan of a formula without conjuncts is its ending, 11 00 00.
	spelled := func(name string, rule Rule, plan, covers string) recipe {
		return plain(name, covers).breaks(IllegalStep, rule).of("none.cnf", "8 true", "value").
			withHeader(func(f *fields) { f.plan = []byte(plan) })
	}
	return []recipe{
		spelled("plan-kind-0", "plan.kind", "\x00\x00\x00\x11\x00\x00", "kind 0"),
		spelled("plan-kind-22", "plan.kind", "\x16\x00\x00\x11\x00\x00", "kind 22"),
		spelled("plan-cut", "plan.whole", "\x11\x00", "the plan ends inside a step"),
		spelled("plan-length", "plan.whole", "\x01\xff\xff\xff\xff\x07\x02", "a list longer than the plan"),
		spelled("plan-long-length", "plan.shortest", "\x11\x80\x00\x00", "the length 0 in two bytes"),
		spelled("plan-long-entry", "plan.shortest", "\x01\x01\x82\x00\x00\x11\x00\x00", "the entry 1 in two bytes"),
		spelled("plan-six-bytes", "plan.five-bytes", "\x01\x01\x82\x80\x80\x80\x80\x01\x00\x11\x00\x00", "the entry 2^34 + 1"),
		spelled("plan-range", "plan.range", "\x01\x01\x82\x80\x80\x80\x20\x00\x11\x00\x00", "the entry 2^32 + 1"),
		spelled("plan-empty", "plan.ending", "", "no step"),
		spelled("plan-no-ending", "plan.ending", "\x01\x01\x02\x00", "order is the last step"),
	}
}
