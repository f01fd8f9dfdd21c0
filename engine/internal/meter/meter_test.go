package meter_test

import (
	"errors"
	"testing"

	"github.com/sumcert/sumcert/engine/budget"
	"github.com/sumcert/sumcert/engine/internal/meter"
)

func caught(work func()) (err error) {
	defer meter.Catch(&err)
	work()
	return nil
}

func TestPayingEndsALoopThatLooksAtNothing(t *testing.T) {
	b, rounds := budget.New(t.Context(), budget.Limits{Memory: 1 << 20}), 0
	err := caught(func() {
		for ; rounds < 1<<20; rounds++ {
			meter.Pay(b, 0, 1<<10)
		}
	})
	if !errors.Is(err, budget.ErrMemory) || rounds > 1<<10+1<<6 {
		t.Errorf("got %v after %d rounds", err, rounds)
	}
}

func TestWorkWithinTheBudgetGoesOn(t *testing.T) {
	if err := caught(func() { meter.Pay(budget.New(t.Context(), budget.Limits{}), 1<<20, 1<<20) }); err != nil {
		t.Error(err)
	}
}

func TestOtherPanicsAreNotCaught(t *testing.T) {
	defer func() {
		if cause := recover(); cause != "other" {
			t.Errorf("got %v", cause)
		}
	}()
	t.Errorf("it returned %v", caught(func() { panic("other") }))
}
