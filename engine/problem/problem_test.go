package problem_test

import (
	"encoding/hex"
	"math/big"
	"testing"

	"github.com/zeebo/blake3"

	"github.com/sumcert/sumcert/engine/problem"
)

// The example of docs/format.md.
func TestNormalFormIsWhatTheDigestIsOf(t *testing.T) {
	p := build(t, problem.Count, func(b *builder) {
		b.Weight(1, big.NewRat(1, 4), big.NewRat(3, 4))
		b.Clause(1, 2)
		b.Clause(3, -2)
	})
	const want = "73756d636572742070726f626c656d20310a" + "0103000000" + "010100010101040001030104" + "02020204020306" + "000000"
	if got := hex.EncodeToString(p.NormalForm()); got != want {
		t.Errorf("got %s", got)
	}
	if blake3.Sum256(p.NormalForm()) != p.Digest() {
		t.Error("the digest is of other bytes")
	}
}
