package team

import (
	"slices"
	"testing"
)

func TestEveryItemIsDoneOnce(t *testing.T) {
	for helpers := range 5 {
		team := New(helpers)
		for range helpers {
			team.Go(nil)
		}
		for n := range 300 {
			visits := make([]int, n)
			team.Range(n, 1+n%7, func(from, to int) {
				for i := from; i < to; i++ {
					visits[i]++
				}
			})
			if slices.ContainsFunc(visits, func(v int) bool { return v != 1 }) {
				t.Fatalf("%d helpers: %v", helpers, visits)
			}
		}
		team.Close()
	}
}

func TestAHelperHelpsWhileItWaits(t *testing.T) {
	team, values, received := New(1), make(chan int, 1), make(chan int)
	defer team.Close()
	team.Go(func() {
		value, _ := Receive(team, values)
		received <- value
	})
	// Neither part ends before the other has begun.
	meeting := make(chan struct{})
	team.Run(2, func(part int) {
		if part == 0 {
			meeting <- struct{}{}
		} else {
			<-meeting
		}
	})
	values <- 7
	if <-received != 7 {
		t.Error("the helper has received another value")
	}
}
