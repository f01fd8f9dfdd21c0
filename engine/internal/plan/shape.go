package plan

import "math"

// A shape is what a kind of step looks like: a row of the table in docs/format.md.
type shape struct {
	name     string
	literals span
	signed   bool // the literals may be negative
	numbers  span
}

// A span is the least and the most entries that a list may have.
type span struct{ least, most int }

func exactly(n int) span { return span{n, n} }
func atLeast(n int) span { return span{n, math.MaxInt} }

func (s span) has(n int) bool { return s.least <= n && n <= s.most }

const signed, unsigned = true, false

// shapes is by kind. One that has no name is no step of a plan.
var shapes = [math.MaxUint8 + 1]shape{
	Order:      {"order", atLeast(1), unsigned, exactly(0)},
	Build:      {"build", exactly(1), unsigned, atLeast(0)},
	Gather:     {"gather", exactly(0), unsigned, atLeast(2)},
	Join:       {"join", exactly(0), unsigned, span{1, 2}},
	Exists:     {"exists", exactly(1), unsigned, exactly(1)},
	Forall:     {"forall", exactly(1), unsigned, exactly(1)},
	Sum:        {"sum", exactly(1), unsigned, exactly(1)},
	Drop:       {"drop", exactly(0), unsigned, exactly(1)},
	Forget:     {"forget", atLeast(1), unsigned, exactly(1)},
	Fix:        {"fix", exactly(1), signed, exactly(1)},
	Pure:       {"pure", exactly(1), signed, exactly(0)},
	Assume:     {"assume", atLeast(1), signed, exactly(0)},
	Define:     {"define", exactly(1), unsigned, exactly(1)},
	Substitute: {"substitute", exactly(0), unsigned, exactly(2)},
	Discard:    {"discard", exactly(0), unsigned, exactly(1)},
	Hoist:      {"hoist", exactly(0), unsigned, exactly(1)},
	Value:      {"value", exactly(0), unsigned, exactly(0)},
	Refute:     {"refute", exactly(0), unsigned, exactly(1)},
	Witness:    {"witness", exactly(0), unsigned, span{0, 1}},
	Lemma:      {"lemma", atLeast(0), signed, atLeast(1)},
	Adopt:      {"adopt", exactly(0), unsigned, exactly(1)},
	Erase:      {"erase", span{0, 1}, signed, atLeast(1)},
	Insert:     {"insert", atLeast(1), signed, atLeast(0)},
	Strike:     {"strike", atLeast(1), signed, atLeast(2)},
	Resolve:    {"resolve", exactly(1), unsigned, atLeast(0)},
	Compute:    {"compute", exactly(0), unsigned, atLeast(0)},
	Unfold:     {"unfold", exactly(0), unsigned, atLeast(0)},
	Oppose:     {"oppose", exactly(0), unsigned, atLeast(0)},
	Conjoin:    {"conjoin", atLeast(2), signed, exactly(0)},
	Instance:   {"instance", atLeast(2), signed, exactly(1)},
	Conclude:   {"conclude", exactly(0), unsigned, exactly(1)},
	Enumerate:  {"enumerate", atLeast(0), signed, atLeast(1)},
}

// isOrdinary reports whether a plan may have steps of the kind.
func (k Kind) isOrdinary() bool { return shapes[k].name != "" }
