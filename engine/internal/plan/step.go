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
	"errors"
	"fmt"

	"github.com/sumcert/sumcert/engine/internal/model"
)

// ErrIllegal is wrapped by the errors about a plan that breaks a rule.
var ErrIllegal = errors.New("illegal plan")

func illegal(why string) error { return fmt.Errorf("%w: %s", ErrIllegal, why) }

func illegalFor(x Lit, why string) error { return illegal(fmt.Sprintf("variable %d %s", x, why)) }

// A Lit is a variable or its negation.
type Lit = model.Lit

// A Kind says what a step does. The numbers are part of the proof format.
type Kind uint8

// The kinds of step. State.follow leads to the rule of each.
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
	if !k.isOrdinary() {
		return fmt.Sprintf("kind %d", uint8(k))
	}
	return shapes[k].name
}

// A Step is one move of a plan. Its kind says what its numbers stand for: mostly
// factors, but also hints, terms, gates or lengths. Factors are numbered from 0
// as the conjuncts are, and a step's result takes the number of its first factor.
type Step struct {
	Kind    Kind
	Lits    []Lit
	Numbers []int32
}
