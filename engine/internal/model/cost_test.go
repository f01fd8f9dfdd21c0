package model_test

import (
	"math/big"
	"math/bits"
	"testing"

	"github.com/sumcert/sumcert/engine/internal/model"
)

func TestBitLen(t *testing.T) {
	for shift := range uint(200) {
		for _, n := range []int64{0, 1, -1, 7} {
			if x := new(big.Int).Lsh(big.NewInt(n), shift); model.BitLen(x) != int64(x.BitLen()) {
				t.Errorf("%v has %d bits", x, model.BitLen(x))
			}
		}
	}
	words := make([]big.Word, 1<<31/bits.UintSize) // 256 MiB, which are never touched
	words[len(words)-1] = 1 << (bits.UintSize - 1)
	if got := model.BitLen(new(big.Int).SetBits(words)); got != 1<<31 {
		t.Errorf("2^31 bits are counted as %d", got)
	}
}
