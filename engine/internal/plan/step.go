// Package plan tests that a plan's steps are legal and lowers them to gates.
// It is trusted.
//
// A plan works on factors, which are at first the problem's conjuncts. Between
// steps, the problem's total is
//
//	the sum, over the counted variables still open, of
//	their weights × the integer factors × [the prefix over the Boolean factors]
//
// times the weights of the counted variables that were fixed. Each rule keeps
// this so, provided that its side claim holds. docs/soundness.md argues that
// rule by rule.
package plan

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math"

	"github.com/sumcert/sumcert/engine/budget"
	"github.com/sumcert/sumcert/engine/internal/model"
)

// ErrIllegal is wrapped by the errors about a plan that breaks a rule.
var ErrIllegal = errors.New("illegal plan")

// A Lit is a variable or its negation.
type Lit = model.Lit

// A Kind says what a step does. The numbers are part of the proof format.
type Kind uint8

// The kinds of step. Each is explained at the method of State with its name.
const (
	Order Kind = iota + 1
	Build
	Gather
	Join
	Exists
	Forall
	Sum
	Drop
	Forget
	Fix
	Pure
	Assume
	Define
	Substitute
	Discard
	Hoist
	Value
	Refute
	Witness
	Lemma
	Adopt

	// Version 2 adds these.
	Erase
	Insert
	Strike
	Resolve
	Compute
	Unfold
	Oppose
	Conjoin
	Instance
	Conclude
	Enumerate
)

// Version returns the first format version that has the kind.
func (k Kind) Version() int {
	if k > Adopt {
		return 2
	}
	return 1
}

func (k Kind) String() string {
	names := [...]string{"order", "build", "gather", "join", "exists", "forall", "sum", "drop", "forget",
		"fix", "pure", "assume", "define", "substitute", "discard", "hoist", "value", "refute", "witness",
		"lemma", "adopt", "erase", "insert", "strike", "resolve", "compute",
		"unfold", "oppose", "conjoin", "instance", "conclude", "enumerate"}
	if k < Order || int(k) > len(names) {
		return fmt.Sprintf("kind %d", uint8(k))
	}
	return names[k-Order]
}

// A Step is one move of a plan. Factors are numbered from 0 as the conjuncts
// are, and a step's result takes the number of its first factor.
type Step struct {
	Kind    Kind
	Lits    []Lit
	Factors []int32
}

// Encode returns the bytes of a plan. A step is its kind and its two lists. A
// list is its length, then each entry's difference from the entry before it
// in the plan's lists of that sort, so that runs compress well.
func Encode(steps []Step) []byte {
	var data []byte
	var lastLit Lit
	var lastFactor int32
	for _, step := range steps {
		data = append(data, byte(step.Kind))
		data = appendList(data, step.Lits, &lastLit)
		data = appendList(data, step.Factors, &lastFactor)
	}
	return data
}

func appendList[T ~int32](data []byte, list []T, last *T) []byte {
	data = binary.AppendUvarint(data, uint64(len(list)))
	for _, entry := range list {
		data = binary.AppendVarint(data, int64(entry)-int64(*last))
		*last = entry
	}
	return data
}

// A decoder reads what Encode wrote.
type decoder struct {
	data       []byte
	lastLit    Lit
	lastFactor int32
	malformed  bool
	budget     *budget.Budget
}

func (d *decoder) step() Step {
	kind := Kind(d.data[0])
	d.data = d.data[1:]
	return Step{kind, readList(d, &d.lastLit), readList(d, &d.lastFactor)}
}

// readList pays for a list before it makes it, and for good: a step may keep it.
func readList[T ~int32](d *decoder, last *T) []T {
	n := d.number()
	d.malformed = d.malformed || n > uint64(len(d.data))
	if d.malformed || n == 0 || d.budget.Spend(entryWork*int64(n), litMemory*int64(n)) != nil {
		return nil
	}
	list := make([]T, 0, n)
	for ; n > 0 && !d.malformed; n-- {
		zigzag := d.number()
		entry := int64(*last) + (int64(zigzag>>1) ^ -int64(zigzag&1))
		d.malformed = d.malformed || entry < -math.MaxInt32 || entry > math.MaxInt32
		*last = T(entry)
		list = append(list, *last)
	}
	return list
}

// number reads a varint of at most five bytes, in its shortest spelling.
func (d *decoder) number() uint64 {
	n, size := binary.Uvarint(d.data)
	if size <= 0 || size > 5 || size > 1 && d.data[size-1] == 0 {
		d.malformed = true
		return 0
	}
	d.data = d.data[size:]
	return n
}
