package endtoend_test

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/klauspost/compress/zstd"
)

// unpack returns the content of a proof file, and a function that packs other
// content into a frame with a good checksum.
func unpack(name string) (content []byte, pack func([]byte) []byte, err error) {
	file, err := os.ReadFile(name)
	if err != nil {
		return nil, nil, err
	}
	decoder, err := zstd.NewReader(nil)
	if err != nil {
		return nil, nil, err
	}
	defer decoder.Close()
	encoder, err := zstd.NewWriter(nil, zstd.WithEncoderConcurrency(1), zstd.WithEncoderLevel(zstd.SpeedFastest))
	if err != nil {
		return nil, nil, err
	}
	content, err = decoder.DecodeAll(file, nil)
	return content, func(content []byte) []byte { return encoder.EncodeAll(content, nil) }, err
}

// testTampering changes each bit of a proof's content, cuts it at each length
// and extends it. One run checks them all, and each must be a plain rejection.
func (bin commands) testTampering(t *testing.T) {
	folder := t.TempDir()
	formula, variants := filepath.Join(folder, "f"), filepath.Join(folder, "variants")
	must(t, os.Mkdir(variants, 0o777))
	must(t, os.WriteFile(formula, []byte("c tiny\np cnf 3 2\n1 2 0\n-1 -2 3 0\n"), 0o666))
	bin.run(t, "prove", "--embed", formula)
	content, pack, err := unpack(formula + ".proof")
	must(t, err)

	total := 0
	add := func(file []byte) {
		total++
		must(t, os.WriteFile(filepath.Join(variants, fmt.Sprintf("%d.proof", total)), file, 0o666))
	}
	good := pack(content)
	add(good)
	add(append(slices.Clone(good), 0))
	add(pack(append(slices.Clone(content), 0)))
	for n := range good {
		add(good[:n])
	}
	for n := range content {
		add(pack(content[:n]))
	}
	for bit := range 8 * len(content) {
		flipped := slices.Clone(content)
		flipped[bit/8] ^= 1 << (bit % 8)
		add(pack(flipped))
	}

	out, _ := bin.command(t, "check", variants).Output()
	var summary struct {
		Proofs []struct {
			Proof, Reason, Error string
			Verified             bool
		}
	}
	must(t, json.Unmarshal(out, &summary))
	if len(summary.Proofs) != total {
		t.Errorf("%d of %d proofs were looked at", len(summary.Proofs), total)
	}
	for _, p := range summary.Proofs {
		// A length flipped to 0 leaves a header without a formula, and check asks for one.
		refused := p.Reason == "error" && !strings.Contains(p.Error, "no embedded formula")
		if p.Verified != (filepath.Base(p.Proof) == "1.proof") || refused {
			t.Errorf("%+v", p)
		}
	}
}
