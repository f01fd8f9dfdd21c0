package proof_test

import (
	"bytes"
	"errors"
	"io"
	"math/big"
	"math/rand/v2"
	"os/exec"
	"runtime"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/klauspost/compress/zstd"

	"github.com/sumcert/sumcert/engine/problem"
	"github.com/sumcert/sumcert/format/proof"
)

func sampleHeader() *proof.Header {
	return &proof.Header{
		Digest: [32]byte{1, 2, 3}, Question: problem.Count,
		Numerator: big.NewInt(-258), Denominator: big.NewInt(7),
		Formula: []byte("p cnf 0 0\n"), Plan: bytes.Repeat([]byte("plan"), 50),
	}
}

// sampleBody is random with runs of zeros, some longer than a zstd block.
func sampleBody(size int) []byte {
	source := rand.NewChaCha8([32]byte{})
	body := make([]byte, size)
	_, _ = source.Read(body)
	for i := 0; i+64 < size; i += 16 * (1 + rand.New(source).IntN(64)) {
		clear(body[i : i+32])
	}
	clear(body[size/2 : size*7/8])
	return body
}

func write(tb testing.TB, h *proof.Header, body []byte, piece int) []byte {
	tb.Helper()
	var file bytes.Buffer
	w, err := proof.NewWriter(&file, h)
	if err != nil {
		tb.Fatal(err)
	}
	for p := range slices.Chunk(body, piece) {
		if _, err := w.Write(p); err != nil {
			tb.Fatal(err)
		}
	}
	if err := w.Close(); err != nil {
		tb.Fatal(err)
	}
	return file.Bytes()
}

// read returns the content of a file whose body should have the given size.
func read(file io.Reader, size int) ([]byte, error) {
	r, err := proof.NewReader(file)
	if err != nil {
		return nil, err
	}
	defer r.Close()
	body := make([]byte, size)
	for p := range slices.Chunk(body, 16) {
		if err := r.ReadFull(p); err != nil {
			return nil, err
		}
	}
	return append(r.Header().Bytes(), body...), r.Finish()
}

// rawFrame wraps any content in a frame.
func rawFrame(tb testing.TB, content string, options ...zstd.EOption) []byte {
	tb.Helper()
	encoder, err := zstd.NewWriter(nil, append(options, zstd.WithEncoderConcurrency(1), zstd.WithEncoderLevel(zstd.SpeedFastest), zstd.WithLowerEncoderMem(true))...)
	if err != nil {
		tb.Fatal(err)
	}
	return encoder.EncodeAll([]byte(content), nil)
}

const (
	digest = "0123456789abcdef0123456789abcdef"
	start  = "sumcert\n\x01" + digest
)

func TestHeaderBytes(t *testing.T) {
	h := sampleHeader()
	h.Digest = [32]byte([]byte(digest))
	want := start + "\x02\x01" + "\x02\x01\x02" + "\x01\x07" + "\x0ap cnf 0 0\n" + "\xc8\x01" + string(h.Plan)
	if got := string(h.Bytes()); got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestRoundTrip(t *testing.T) {
	for _, size := range []int{0, 1, 16, 1 << 13, 1 << 17, 1<<20 + 5} {
		h, body := sampleHeader(), sampleBody(size)
		h.Formula = body[:size/2]
		file := write(t, h, body, 16)
		if !bytes.Equal(file, write(t, h, body, 100_003)) {
			t.Errorf("size %d: the file depends on the size of the writes", size)
		}
		for _, r := range []io.Reader{bytes.NewReader(file), iotest.DataErrReader(iotest.HalfReader(bytes.NewReader(file)))} {
			if got, err := read(r, size); err != nil || !bytes.Equal(got, append(h.Bytes(), body...)) {
				t.Errorf("size %d: the content changed, error %v", size, err)
			}
		}
	}
}

func TestRecompressed(t *testing.T) {
	if _, err := exec.LookPath("zstd"); err != nil {
		t.Skip("no zstd command")
	}
	pipe := func(in []byte, args ...string) []byte {
		cmd := exec.CommandContext(t.Context(), "zstd", args...)
		cmd.Stdin = bytes.NewReader(in)
		out, err := cmd.Output()
		if err != nil {
			t.Fatal(args, err)
		}
		return out
	}
	const size = 1 << 20
	content := pipe(write(t, sampleHeader(), sampleBody(size), 16), "-d")
	for _, flag := range []string{"-1", "-19", "--long"} {
		if got, err := read(bytes.NewReader(pipe(content, flag)), size); err != nil || !bytes.Equal(got, content) {
			t.Errorf("zstd %s: the content changed, error %v", flag, err)
		}
	}
}

func TestMalformedHeaders(t *testing.T) {
	if _, err := read(bytes.NewReader(rawFrame(t, start+"\x01\x00\x00\x01\x01\x00\x00")), 0); err != nil {
		t.Fatal("the header that the cases vary:", err)
	}
	for name, content := range map[string]string{
		"magic":             "Sumcert\n\x01" + digest + "\x01\x00\x00\x01\x01\x00\x00",
		"version 0":         "sumcert\n\x00" + digest + "\x01\x00\x00\x01\x01\x00\x00",
		"over-long version": "sumcert\n\x81\x00" + digest + "\x01\x00\x00\x01\x01\x00\x00",
		"question":          start + "\x03\x00\x00\x01\x01\x00\x00",
		"sign":              start + "\x02\x02\x01\x01\x01\x01\x00\x00",
		"negative zero":     start + "\x02\x01\x00\x01\x01\x00\x00",
		"leading zero":      start + "\x02\x00\x01\x00\x01\x01\x00\x00",
		"no denominator":    start + "\x02\x00\x00\x00\x00\x00",
		"decided 2":         start + "\x01\x00\x01\x02\x01\x01\x00\x00",
		"decided -1":        start + "\x01\x01\x01\x01\x01\x01\x00\x00",
		"decided 1/2":       start + "\x01\x00\x01\x01\x01\x02\x00\x00",
		"over-long length":  start + "\x01\x00\x00\x01\x01\x80\x00\x00",
		"length of 2^64":    start + "\x01\x00\x00\x01\x01" + strings.Repeat("\x80", 9) + "\x02\x00",
		"no plan":           start + "\x01\x00\x00\x01\x01\x00",
	} {
		if _, err := proof.NewReader(bytes.NewReader(rawFrame(t, content))); !errors.Is(err, proof.ErrDamaged) {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

func TestOnlyOneFrameWithAChecksum(t *testing.T) {
	content := string(sampleHeader().Bytes())
	good := rawFrame(t, content)
	skippable := []byte("\x50\x2a\x4d\x18\x00\x00\x00\x00")
	for name, file := range map[string][]byte{
		"no checksum":      rawFrame(t, content, zstd.WithEncoderCRC(false)),
		"dictionary":       rawFrame(t, content, zstd.WithEncoderDictRaw(7, []byte(content))),
		"skippable before": slices.Concat(skippable, good),
		"skippable after":  slices.Concat(good, skippable),
		"empty before":     slices.Concat(rawFrame(t, ""), good),
		"empty after":      slices.Concat(good, rawFrame(t, "")),
		"split in two":     slices.Concat(rawFrame(t, content[:20]), rawFrame(t, content[20:])),
		"trailing byte":    slices.Concat(good, []byte{0}),
		"unread body":      rawFrame(t, content+"x"),
		"not compressed":   []byte(content),
	} {
		if _, err := read(bytes.NewReader(file), 0); !errors.Is(err, proof.ErrDamaged) {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

func TestCutsAndFlips(t *testing.T) {
	const size = 64
	file := write(t, sampleHeader(), sampleBody(size), 16)
	want, _ := read(bytes.NewReader(file), size)
	for n := range file {
		if _, err := read(bytes.NewReader(file[:n]), size); !errors.Is(err, proof.ErrDamaged) {
			t.Errorf("cut at %d: got %v", n, err)
		}
	}
	for bit := range 8 * len(file) {
		flipped := slices.Clone(file)
		flipped[bit/8] ^= 1 << (bit % 8)
		// A few bits, such as those of the window's size, leave the content as it is.
		if got, err := read(bytes.NewReader(flipped), size); errors.Is(err, proof.ErrNewer) || (err == nil && !bytes.Equal(got, want)) {
			t.Errorf("bit %d: got %v", bit, err)
		}
	}
}

func TestDrain(t *testing.T) {
	file := write(t, sampleHeader(), sampleBody(1<<19), 16)
	for _, want := range []error{nil, proof.ErrDamaged} {
		r, err := proof.NewReader(bytes.NewReader(file))
		if err != nil {
			t.Fatal(err)
		}
		if err := r.Drain(); !errors.Is(err, want) {
			t.Errorf("got %v, want %v", err, want)
		}
		file[len(file)-1]++
	}
}

func TestNewerVersion(t *testing.T) {
	if _, err := proof.NewReader(bytes.NewReader(rawFrame(t, "sumcert\n\x03anything"))); !errors.Is(err, proof.ErrNewer) {
		t.Errorf("got %v", err)
	}
}

func TestVersions(t *testing.T) {
	for given, want := range map[int]int{0: 1, 1: 1, 2: 2} {
		h := sampleHeader()
		h.Version = given
		r, err := proof.NewReader(bytes.NewReader(write(t, h, nil, 1)))
		if err != nil {
			t.Fatal(err)
		}
		if got := r.Header().Version; got != want || int(h.Bytes()[len("sumcert\n")]) != want {
			t.Errorf("version %d is read as %d, want %d", given, got, want)
		}
		r.Close()
	}
	for _, version := range []int{-1, proof.Version + 1} {
		h := sampleHeader()
		h.Version = version
		if _, err := proof.NewWriter(io.Discard, h); err == nil {
			t.Errorf("version %d is written", version)
		}
	}
}

func TestLimits(t *testing.T) {
	for what, file := range map[string][]byte{
		"window":      []byte("\x28\xb5\x2f\xfd\x04\x89\x01\x00\x00\x99\xe9\xd8\x51"),
		"numerator":   rawFrame(t, start+"\x02\x00\x81\x80\x80\x08"),
		"denominator": rawFrame(t, start+"\x02\x00\x00\x81\x80\x80\x08"),
		"formula":     rawFrame(t, start+"\x02\x00\x00\x01\x01\x81\x80\x80\x80\x04"),
		"plan":        rawFrame(t, start+"\x02\x00\x00\x01\x01\x00\x81\x80\x80\x80\x04"),
	} {
		_, err := proof.NewReader(bytes.NewReader(file))
		if limit, ok := errors.AsType[*problem.LimitError](err); !ok || !strings.Contains(limit.What, what) {
			t.Errorf("%s: got %v", what, err)
		}
	}
}

func TestFalseLengthAllocatesLittle(t *testing.T) {
	file := rawFrame(t, start+"\x02\x00\x00\x01\x01\x00\x80\x80\x80\x80\x04plan")
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	_, err := proof.NewReader(bytes.NewReader(file))
	runtime.ReadMemStats(&after)
	if allocated := after.TotalAlloc - before.TotalAlloc; !errors.Is(err, proof.ErrDamaged) || allocated > 4<<20 {
		t.Errorf("got %v after allocating %d bytes", err, allocated)
	}
}

func TestInputErrorsArePassedOn(t *testing.T) {
	const size = 64
	file, failure := write(t, sampleHeader(), sampleBody(size), 16), errors.New("disk failure")
	for n := range len(file) + 1 {
		_, err := read(io.MultiReader(bytes.NewReader(file[:n]), iotest.ErrReader(failure)), size)
		if !errors.Is(err, failure) || errors.Is(err, proof.ErrDamaged) {
			t.Errorf("after %d bytes: got %v", n, err)
		}
	}
}

func TestWriterRefusesBadHeaders(t *testing.T) {
	for name, spoil := range map[string]func(*proof.Header){
		"question":    func(h *proof.Header) { h.Question = 0 },
		"not Boolean": func(h *proof.Header) { h.Question = problem.Decide },
		"no answer":   func(h *proof.Header) { h.Numerator = nil },
		"denominator": func(h *proof.Header) { h.Denominator.SetInt64(0) },
		"limit":       func(h *proof.Header) { h.Denominator.Lsh(h.Denominator, 8<<24) },
	} {
		h := sampleHeader()
		spoil(h)
		if _, err := proof.NewWriter(io.Discard, h); err == nil {
			t.Errorf("%s: no error", name)
		}
	}
}

// FuzzReader tries its input as a file and, to get past the checksum, as content.
func FuzzReader(f *testing.F) {
	f.Add(write(f, sampleHeader(), sampleBody(100), 16))
	f.Add(sampleHeader().Bytes())
	f.Add([]byte(start + "\x01\x00\x01\x01\x01\x01\x00\x00body"))
	f.Fuzz(func(t *testing.T, data []byte) {
		if r, err := proof.NewReader(bytes.NewReader(data)); err == nil {
			if err := r.Drain(); err != nil && !errors.Is(err, proof.ErrDamaged) {
				t.Errorf("untyped error %v", err)
			}
		}
		r, err := proof.NewReader(bytes.NewReader(rawFrame(t, string(data))))
		if err == nil && !bytes.HasPrefix(data, r.Header().Bytes()) {
			t.Error("the header has a second encoding")
		}
	})
}

func BenchmarkWrite(b *testing.B) {
	body := sampleBody(1 << 19)
	b.SetBytes(int64(len(body)))
	for b.Loop() {
		write(b, sampleHeader(), body, 16)
	}
}

func BenchmarkRead(b *testing.B) {
	const size = 1 << 19
	file := write(b, sampleHeader(), sampleBody(size), 16)
	b.SetBytes(size)
	for b.Loop() {
		if _, err := read(bytes.NewReader(file), size); err != nil {
			b.Fatal(err)
		}
	}
}
