// Package parsed holds what every formula reader returns, and the one rule for
// handing a quantifier prefix to the builder. It is trusted.
package parsed

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/sumcert/sumcert/engine/budget"
	"github.com/sumcert/sumcert/engine/problem"
)

const (
	// MaxVariables is the builder's limit. Readers test it themselves, because
	// the builder would take a much larger number for one of its gates.
	MaxVariables = 1 << 26
	// MaxName is the most bytes in the name of a variable or a gate.
	MaxName = 1 << 12
)

// A Formula is what a reader fills in, given its Reading and Budget. See format.Formula for
// the fields they share.
type Formula struct {
	Problem             *problem.Problem
	Quantified          bool // the file has a prefix
	Variables, Clauses  int
	Weighted, Projected bool
	Names               map[problem.Lit]string // one printable word each, all different
	Labels              map[problem.Lit]string // from comments
	Symbols             map[problem.Lit]string // of QAIGER inputs
	Warnings, Ignored   []Warning
	Reading             Reading
	Earlier             Reading // the latest reading before Reading that ignores a line met so far, or 0
	Budget              *budget.Budget
}

// A Warning is format.Warning without the file's name.
type Warning struct {
	Line     int
	Cause    string
	Harmless bool
}

// Warn records a warning and keeps them sorted by line. Readers call it once
// for each sort of warning, so a file cannot flood the terminal.
func (f *Formula) Warn(line int, format string, args ...any) {
	f.warn(Warning{Line: line, Cause: fmt.Sprintf(format, args...)})
}

// Remark is Warn for something that does not put the answer in doubt.
func (f *Formula) Remark(line int, format string, args ...any) {
	f.warn(Warning{Line: line, Cause: fmt.Sprintf(format, args...), Harmless: true})
}

func (f *Formula) warn(w Warning) {
	f.Warnings = append(f.Warnings, w)
	slices.SortStableFunc(f.Warnings, func(a, b Warning) int { return cmp.Compare(a.Line, b.Line) })
}

// Others returns the end of a warning that names one of n cases.
func Others(n int) string {
	if n < 2 {
		return ""
	}
	return fmt.Sprintf(" (and %d more like it)", n-1)
}

// Build sets f.Problem.
func (f *Formula) Build(b *problem.Builder, q problem.Question) (err error) {
	f.Problem, err = b.Build(q)
	return err
}

// A Block is a run of variables under one quantifier.
type Block struct {
	Universal bool
	Vars      []problem.Lit
}

// A Prefix lists blocks from the outside in. None is empty, and neighbours
// differ in their quantifier.
type Prefix []Block

// Add quantifies x inside all variables so far.
func (p *Prefix) Add(universal bool, x problem.Lit) {
	if p.Next(universal) > len(*p) {
		*p = append(*p, Block{Universal: universal})
	}
	last := &(*p)[len(*p)-1]
	last.Vars = append(last.Vars, x)
}

// Next returns the number, from 1, of the block to which Add would add.
func (p Prefix) Next(universal bool) int {
	if n := len(p); n > 0 && p[n-1].Universal == universal {
		return n
	}
	return len(p) + 1
}

// SplitOuter returns the variables that a count ranges over, which are the
// first block if it is existential, and the prefix that is left.
func (p Prefix) SplitOuter() (outer []problem.Lit, inner Prefix) {
	if len(p) == 0 || p[0].Universal {
		return nil, p
	}
	return p[0].Vars, p[1:]
}

// Declare gives the blocks to b.
func (p Prefix) Declare(b *problem.Builder) {
	for _, block := range p {
		if block.Universal {
			b.Forall(block.Vars...)
		} else {
			b.Exists(block.Vars...)
		}
	}
}
