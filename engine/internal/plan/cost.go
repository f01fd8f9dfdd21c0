package plan

import (
	"math/bits"

	"github.com/sumcert/sumcert/engine/internal/meter"
	"github.com/sumcert/sumcert/engine/problem"
)

// What lowering is charged. The memory of a gate or a variable includes the
// walk's, and the slack of the lists that grow.
const (
	entryWork      = 3  // for a variable or literal handled
	stepEntries    = 48 // a step or a gate takes as long as so many of those
	gateMemory     = 224
	vertexMemory   = 192
	variableMemory = 64
	listMemory     = 24
	litMemory      = 4
)

// These hold whatever the budget is. The first two keep every number within 32
// bits. A Ref is twice a gate's number. Each factor was born with a gate, and
// each clause of a live factor with a factor, which bounds their numbers too.
const (
	maxGates         = 1 << 30
	maxVertices      = 1 << 28
	maxFreeVariables = 1 << 27
)

// pay charges for entries handled and for bytes kept. If the budget is used up
// it does not return, and Apply does, with the budget's error.
func (s *State) pay(entries, bytes int64) { meter.Pay(s.budget, entryWork*entries, bytes) }

// Spent returns what the steps so far have been charged.
func (s *State) Spent() (work, memory int64) { return s.budget.Spent() }

// requireWithin stops the work, as pay does, if n is past a fixed limit.
func requireWithin(n, limit int64, what string) {
	if n > limit {
		meter.StopOn(&problem.LimitError{What: what, Max: limit})
	}
}

// size is len with 64 bits on every machine, so that no charge can overflow.
func size[T any](list []T) int64 { return int64(len(list)) }

// memoryOf returns the bytes that a list of literals holds.
func memoryOf(lits []Lit) int64 { return litMemory * int64(cap(lits)) }

// bitLen returns the number of binary digits of n.
func bitLen(n int64) int64 { return int64(bits.Len64(uint64(n))) }

// sorting returns what sorting n entries costs, in entries handled.
func sorting(n int64) int64 { return n * (1 + bitLen(n)) }
