package format_test

import (
	"bytes"
	"compress/gzip"
	"encoding/binary"
	"errors"
	"io"
	"io/fs"
	"math/rand/v2"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"testing/iotest"
	"unicode/utf16"

	"github.com/klauspost/compress/zstd"
	"github.com/ulikunitz/xz"

	"github.com/sumcert/sumcert/engine/problem"
	"github.com/sumcert/sumcert/format"
)

func inUTF16(s string, order binary.AppendByteOrder) string {
	var out []byte
	for _, unit := range utf16.Encode([]rune(s)) {
		out = order.AppendUint16(out, unit)
	}
	return string(out)
}

func compress[W io.WriteCloser](t testing.TB, s string, open func(io.Writer) (W, error)) string {
	t.Helper()
	var out bytes.Buffer
	w, err := open(&out)
	if err != nil {
		t.Fatal(err)
	}
	_, err = io.WriteString(w, s)
	if err := errors.Join(err, w.Close()); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func inGzip(t testing.TB, s string) string {
	return compress(t, s, func(w io.Writer) (*gzip.Writer, error) { return gzip.NewWriterLevel(w, gzip.BestSpeed) })
}

func inZstd(t testing.TB, s string) string {
	return compress(t, s, func(w io.Writer) (*zstd.Encoder, error) { return zstd.NewWriter(w, zstd.WithWindowSize(1<<16)) })
}

func inXZ(t testing.TB, s string) string {
	return compress(t, s, xz.WriterConfig{DictCap: 1 << 12, BlockSize: 40}.NewWriter)
}

func TestSavedAnotherWay(t *testing.T) {
	for _, file := range []string{
		"c café 🙂|c t pwmc|p cnf 3 2|c p show 1 2 0|c p weight 1 0.5 0|c p weight -1 2/7 0|1 -2 0|x2 3 0",
		"p cnf 3 2|a 1 0|e 2 3 0|1 -2 0|2 3 0",
		"#QCIR-G14|free(x)|output(g)|g = exists(y; h)|h = xor(x, y)",
		"aag 3 2 0 1 1|2|4|6|6 2 4|i0 1 x|i1 2 y",
	} {
		s := lines(file)
		crlf := strings.ReplaceAll(s, "\n", "\r\n")
		half := len(s) / 2
		want := mustRead(t, s, byDefault).Problem.Digest()
		for way, saved := range map[string]string{
			"CRLF":                   crlf,
			"CR":                     strings.ReplaceAll(s, "\n", "\r"),
			"CR CR LF":               strings.ReplaceAll(s, "\n", "\r\r\n"),
			"no final line end":      strings.TrimSuffix(s, "\n"),
			"tabs":                   strings.ReplaceAll(s, " ", "\t "),
			"blank lines":            "\n " + strings.ReplaceAll(s, "\n", " \n\n\t"),
			"byte-order mark":        "\ufeff" + s,
			"UTF-16LE":               inUTF16("\ufeff"+crlf, binary.LittleEndian),
			"UTF-16BE":               inUTF16("\ufeff"+s, binary.BigEndian),
			"UTF-16LE, unmarked":     inUTF16(s, binary.LittleEndian),
			"UTF-16BE, unmarked":     inUTF16(s, binary.BigEndian),
			"gzip in two members":    inGzip(t, s[:half]) + inGzip(t, s[half:]),
			"gzip padded with zeros": inGzip(t, s) + inGzip(t, "") + strings.Repeat("\x00", 511),
			"zstd in three frames":   "\x50\x2a\x4d\x18\x01\x00\x00\x00?" + inZstd(t, s[:half]) + inZstd(t, s[half:]),
			"xz in two streams":      inXZ(t, s[:half]) + "\x00\x00\x00\x00" + inXZ(t, s[half:]),
			"layers":                 inGzip(t, inXZ(t, inZstd(t, inUTF16(crlf, binary.LittleEndian)))),
		} {
			if f := mustRead(t, saved, byDefault); f.Problem.Digest() != want || len(f.Warnings) > 0 {
				t.Errorf("%s changes %q; warnings: %v", way, file, f.Warnings)
			}
		}
	}
}

func TestOrderOfGatesIsForgotten(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	for head, gates := range map[string][]string{
		"free(z)|output(g)|":    {"g = or(e, -r, u)", "e = exists(y, x; h)", "h = xor(x, y)", "r = restrict(w; i)", "i = ite(w, h, z)", "dead = and(z)"},
		"aag 7 2 0 1 5|2|4|13|": {"6 2 4", "8 3 5", "10 7 9", "12 10 1", "14 6 6"},
	} {
		want := mustRead(t, lines(head+strings.Join(gates, "|")), byDefault).Problem.Digest()
		for range 20 {
			rng.Shuffle(len(gates), func(i, j int) { gates[i], gates[j] = gates[j], gates[i] })
			if mustRead(t, lines(head+strings.Join(gates, "|")), byDefault).Problem.Digest() != want {
				t.Fatalf("%q is another problem", gates)
			}
		}
	}
}

func TestLineNumbersUnderEveryLineEnd(t *testing.T) {
	for _, end := range []string{"\n", "\r\n", "\r"} {
		_, err := read(strings.ReplaceAll("c|p cnf 1 1||?", "|", end), byDefault)
		if at, ok := errors.AsType[*format.Error](err); !ok || at.Line != 4 || at.Name != "f" {
			t.Errorf("%q: %v", end, err)
		}
	}
}

// A formula that loses clauses gets only a warning, so damage must be caught earlier.
func TestDamagedCompression(t *testing.T) {
	s := randomCNF(9, 8)
	for way, packed := range map[string]string{"gzip": inGzip(t, s), "zstd": inZstd(t, s), "xz": inXZ(t, s), "bzip2": readCase(t, "packed.cnf.bz2")} {
		want := mustRead(t, packed, byDefault).Problem.Digest()
		for i := range len(packed) {
			if _, err := read(packed[:i], byDefault); err == nil {
				t.Errorf("%s: the first %d of %d bytes were accepted", way, i, len(packed))
			}
			flipped := []byte(packed)
			flipped[i] ^= 1 << (i % 8)
			// Only xz has a checksum over every byte.
			if f, err := read(string(flipped), byDefault); err == nil && (way == "xz" || f.Problem.Digest() != want) {
				t.Errorf("%s: a change to byte %d passes", way, i)
			}
		}
		if _, err := read(packed+"\x00\x00\x00\x001", byDefault); err == nil {
			t.Errorf("%s: text after padding passes", way)
		}
		if _, err := read(packed+"1 0\n", byDefault); err == nil || !strings.Contains(err.Error(), "cannot decompress the "+way) {
			t.Errorf("%s: text after the compressed data gives %v", way, err)
		}
	}
}

func TestUnreadableInput(t *testing.T) {
	testRefusals(t, byDefault, []refusal{
		{"PK\x03\x04", "f: this is zip data"},
		{"\x5d\x00\x00\x80", "f: this is lzma data"},
		{strings.Repeat("c", 257) + "ustar\x0000", "f: this is tar data"},
		{"\xff\xfe\x00\x00p\x00\x00", "f: the text is UTF-32"},
		{"\xff\xfep\x00", "f: the UTF-16 text ends inside a character"},
	})
	path := filepath.Join(t.TempDir(), "missing")
	if _, err := format.ReadFile(path, format.Options{}); !errors.Is(err, fs.ErrNotExist) || strings.Count(err.Error(), path) != 1 {
		t.Errorf("a missing file gives %v", err)
	}
	broken := io.MultiReader(strings.NewReader("p cnf 0 0\n"), iotest.ErrReader(io.ErrClosedPipe))
	if _, err := format.Read(broken, format.Options{}); !errors.Is(err, io.ErrClosedPipe) {
		t.Errorf("a failing reader gives %v", err)
	}
	if _, err := read("p cnf 0 0", 3); !errors.Is(err, problem.ErrInvalid) {
		t.Errorf("an unknown question gives %v", err)
	}
}

func TestLimits(t *testing.T) {
	const tiny = "p cnf 0 0\n"
	long := strings.Repeat("n", 4097)
	for _, test := range []struct{ content, what string }{
		{"p cnf 67108865 0", "variables"},
		{"p cnf 1 1\n1073741824 0", "variables"},
		{"p cnf 1 1\n18446744073709551617 0", "variables"},
		{"p cnf 1 0\nc p show 4294967297", "variables"},
		{"p wcnf 1 0\nw 1 1e10001", "in the exponent of a weight"},
		{"p wcnf 1 0\nw 1 1e-99999999999999999999", "in the exponent of a weight"},
		{"p wcnf 1 0\nw 1 0." + strings.Repeat("3", 9999), "characters in a weight"},
		{"p wcnf 1 0\n" + strings.Repeat("w 1 1e9999\n", 2100), "bits in all weight lines"},
		{"output(" + long + ")", "bytes in a name"},
		{"aag 1 1 0 1 0\n2\n2\ni0 " + long, "bytes in a name"},
		{"aag 1 1 0 1 0\n2\n2\ni0 4294967297 x", "in a quantifier level"},
		{"aag 134217729 0 0 1 0", "in a number of an AIGER header"},
		{"aig 67108865 67108865 0 1 0", "variables"},
		{inGzip(t, inGzip(t, inGzip(t, inGzip(t, inGzip(t, tiny))))), "layers of compression"},
		{"\x28\xb5\x2f\xfd\x00\x90\x01\x00\x00", "bytes in a zstd window"},
	} {
		_, err := read(test.content, byDefault)
		if limit, ok := errors.AsType[*problem.LimitError](err); !ok || limit.What != test.what {
			t.Errorf("%.40q: got %v, want the limit on %s", test.content, err, test.what)
		}
	}
}

func TestHeadersDoNotDecideAllocations(t *testing.T) {
	for _, content := range []string{"p cnf 1 2000000000\n", "aag 134217728 60000000 0 134217728 134217728\n", "aig 134217728 0 0 1 134217728\n2\n"} {
		if n := allocated(func() { _, _ = read(content, byDefault) }); n > 1<<20 {
			t.Errorf("%q allocates %d bytes", content, n)
		}
	}
}

func allocated(f func()) uint64 {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	f()
	runtime.ReadMemStats(&after)
	return after.TotalAlloc - before.TotalAlloc
}
