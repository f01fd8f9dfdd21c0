package results_test

import (
	"math/big"
	"testing"

	"github.com/sumcert/sumcert/cmd/internal/results"
)

func TestLog10(t *testing.T) {
	one, huge := big.NewInt(1), new(big.Int).Exp(big.NewInt(10), big.NewInt(5000), nil)
	large := new(big.Int).Exp(big.NewInt(10), big.NewInt(30), nil)
	for want, fraction := range map[string][2]*big.Int{
		"-inf":                  {new(big.Int), one},
		"0":                     {one, one},
		"3":                     {big.NewInt(-1000), one},
		"0.301029995663981":     {big.NewInt(2), one},
		"4.34294481903252e-31":  {new(big.Int).Add(large, one), large},
		"-4.34294481903252e-31": {new(big.Int).Sub(one, large), large},
		"-4.34294484074724e-09": {big.NewInt(99_999_999), big.NewInt(100_000_000)},
		"-0.301029995663981":    {one, big.NewInt(2)},
		"5000":                  {huge, one},
		"-5000":                 {one, huge},
	} {
		if got := results.Log10(fraction[0], fraction[1]); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}
