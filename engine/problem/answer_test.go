package problem_test

import (
	"math/big"
	"testing"

	"github.com/sumcert/sumcert/engine/problem"
)

func TestAnswerString(t *testing.T) {
	for want, answer := range map[string]problem.Answer{
		"unknown": {},
		"true":    {Question: problem.Decide, True: true},
		"false":   {Question: problem.Decide, False: true},
		"0":       {Question: problem.Count, Count: new(big.Rat)},
		"-2/3":    {Question: problem.Count, True: true, Count: big.NewRat(-4, 6)},
	} {
		if got := answer.String(); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}
