package results_test

import (
	"math/big"
	"testing"

	"github.com/sumcert/sumcert/cmd/internal/results"
)

func TestLog10(t *testing.T) {
	one, huge := big.NewInt(1), new(big.Int).Exp(big.NewInt(10), big.NewInt(5000), nil)
	for want, fraction := range map[string][2]*big.Int{
		"-inf":              {new(big.Int), one},
		"0":                 {one, one},
		"3":                 {big.NewInt(-1000), one},
		"0.301029995663981": {big.NewInt(2), one},
		"5000":              {huge, one},
		"-5000":             {one, huge},
	} {
		if got := results.Log10(fraction[0], fraction[1]); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}
