// Package writer makes the files of testdata/vectors, from the recipes in its
// tests. It shares no code with the engine, and no command links it.
//
// A bad vector must break one rule and keep every other. So the writer follows
// plans and the walk as docs/format.md has them, with one rule waived, which
// the engine could not do. It is plain and slow, and reads only well-formed formulas.
package writer

// A Rule names one condition of the specification, as in the index of
// testdata/vectors.
type Rule string

// A Reason is the class of a failure, in the words of the specification.
type Reason string

// The reasons.
const (
	Damaged      Reason = "damaged file"
	NewerFormat  Reason = "newer format version"
	OtherFormula Reason = "another formula"
	FalseClaim   Reason = "false claim"
	IllegalStep  Reason = "illegal step"
	PastLimit    Reason = "past a limit"
)

// A judge holds a recipe to all rules but the one that it is to break.
type judge struct{ waived Rule }

// require panics with a rule that is broken.
func (j judge) require(holds bool, rule Rule) {
	if !holds && rule != j.waived {
		panic(rule)
	}
}
