// Package problem says what is asked and what the answer is. It is trusted.
//
// A problem is a quantifier prefix over clauses, parity constraints and
// circuits, with a question: decide it, or count its models. Make one with a
// [Builder], or read one with package format.
package problem

import (
	"fmt"

	"github.com/sumcert/sumcert/engine/internal/model"
)

// A Lit is a variable (1, 2, 3, ...) or a gate that a [Builder] returned.
// Its negation is -l, and 0 is not a Lit. A gate means something only to its
// own builder, and its number may change with any release.
type Lit int32

// A Question is what a problem asks. Later releases may add more.
type Question uint8

// The questions. The zero Question is neither.
const (
	Decide Question = 1 // is the formula true?
	Count  Question = 2 // what is the total weight of its models?
)

// String returns "decide" or "count".
func (q Question) String() string {
	switch q {
	case Decide:
		return "decide"
	case Count:
		return "count"
	}
	return fmt.Sprintf("question %d", uint8(q))
}

// A Problem is a formula with a question, as [Builder.Build] returns it. It
// is opaque, and the zero Problem is not usable. It never changes, so
// goroutines may share it.
type Problem model.Sealed

func (p *Problem) model() *model.Problem { return (*model.Sealed)(p).Open() }

// Question returns what the problem asks.
func (p *Problem) Question() Question {
	if p.model().Counting {
		return Count
	}
	return Decide
}

// Variables returns the number of variables.
func (p *Problem) Variables() int { return p.model().Variables }

// NormalForm returns the problem's canonical encoding, which docs/format.md
// specifies. It lets another checker do without a reader for each input format.
func (p *Problem) NormalForm() []byte { return p.model().Encode() }

// Digest returns the BLAKE3 hash of the problem's canonical encoding. A proof
// belongs to the problems with its digest and to no other.
func (p *Problem) Digest() [32]byte { return p.model().Digest }
