// Package format reads formulas: DIMACS CNF with its counting extensions,
// QDIMACS, QCIR, AIGER and QAIGER, plain or compressed. It is trusted: a proof
// is about the problem that this package makes of a file.
//
// The content decides the format, never the file's name, and a file that could
// mean two things is refused. docs/input.md has the rules.
package format

import (
	"cmp"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/sumcert/sumcert/engine/problem"
	"github.com/sumcert/sumcert/format/internal/aiger"
	"github.com/sumcert/sumcert/format/internal/dimacs"
	"github.com/sumcert/sumcert/format/internal/parsed"
	"github.com/sumcert/sumcert/format/internal/qcir"
	"github.com/sumcert/sumcert/format/internal/text"
	"github.com/sumcert/sumcert/format/internal/unpack"
)

// Options say how to read a formula. The zero value is ready to use.
type Options struct {
	// Question is what to ask of the formula. If zero, it is the input's
	// default: count for DIMACS, AIGER and QCIR with free(...), else decide.
	// DIMACS without counting lines is decided too if Name ends in ".qdimacs"
	// or ".qcnf", before any ending of a compressed file.
	Question problem.Question
	// Strict turns warnings into errors.
	Strict bool
	// Name is the file's name. It stands for the input in messages.
	Name string
}

// A Kind is an input format. Later releases may add more.
type Kind uint8

// The input formats. The zero Kind is none of them.
const (
	DIMACS  Kind = iota + 1 // clauses and XOR lines
	QDIMACS                 // the same, with at least one quantifier line
	QCIR                    // a circuit with quantifiers, prenex or not
	AIGER                   // a combinational and-inverter graph, ASCII or binary
	QAIGER                  // the same, with a quantifier level in each input's name
)

// String returns the format's name, such as "QDIMACS".
func (k Kind) String() string {
	switch k {
	case DIMACS:
		return "DIMACS"
	case QDIMACS:
		return "QDIMACS"
	case QCIR:
		return "QCIR"
	case AIGER:
		return "AIGER"
	case QAIGER:
		return "QAIGER"
	}
	return fmt.Sprintf("kind %d", uint8(k))
}

// A Formula is a problem, with what its file says beyond that.
type Formula struct {
	Problem *problem.Problem
	Kind    Kind
	// Variables and Clauses are the numbers for an "s cnf" line: those of the
	// header, even if it is out of date. A circuit has its numbers of variables
	// and gates here.
	Variables, Clauses int
	// Weighted and Projected give the type of a count. Both are false when deciding.
	Weighted, Projected bool
	// Warnings holds at most one warning of each sort, by line.
	Warnings []Warning

	names map[problem.Lit]string
}

// Name returns the name of a circuit's variable, or else its number, after a
// minus sign if x is negative. It is one word without control characters, and
// no two variables share it.
func (f *Formula) Name(x problem.Lit) string {
	if name, ok := f.names[x]; ok {
		return name
	}
	if name, ok := f.names[-x]; ok {
		return "-" + name
	}
	return strconv.Itoa(int(x))
}

// ReadFile reads the formula in a file. Options.Name defaults to the path.
func ReadFile(path string, o Options) (*Formula, error) {
	o.Name = cmp.Or(o.Name, path)
	file, err := os.Open(path)
	if err != nil {
		return nil, locate(o.Name, err)
	}
	defer file.Close()
	return Read(file, o)
}

// Read reads r to its end and returns the formula in it. Every error is an [*Error].
func Read(r io.Reader, o Options) (*Formula, error) {
	name := cmp.Or(o.Name, "input")
	data, err := unpack.Read(r)
	if err != nil {
		return nil, locate(name, err)
	}
	in, kind, err := parse(data, o.Question, namesQBF(name))
	if err != nil {
		return nil, locate(name, err)
	}
	f := &Formula{
		Problem: in.Problem, Kind: kind, Variables: in.Variables, Clauses: in.Clauses,
		Weighted: in.Weighted, Projected: in.Projected, names: in.Names,
	}
	for _, w := range in.Warnings {
		if o.Strict {
			return nil, locate(name, w)
		}
		f.Warnings = append(f.Warnings, Warning{Name: name, Line: w.Line, Cause: w.Err.Error()})
	}
	return f, nil
}

// namesQBF reports whether a file is named as QDIMACS files are.
func namesQBF(name string) bool {
	switch ending := filepath.Ext(name); strings.ToLower(ending) {
	case ".qdimacs", ".qcnf":
		return true
	case ".gz", ".zst", ".xz", ".bz2":
		return namesQBF(strings.TrimSuffix(name, ending))
	}
	return false
}

// parse hands data to the reader for its format.
func parse(data []byte, q problem.Question, namedQBF bool) (*parsed.Formula, Kind, error) {
	if !aiger.IsBinary(data) {
		var err error
		if data, err = text.Decode(data); err != nil {
			return nil, 0, err
		}
		// Decoding changes bytes that mean something in the binary form.
		if aiger.IsBinary(data) {
			return nil, 0, text.Errorf(1, "this binary AIGER file was damaged by saving it as text")
		}
	}
	switch {
	case aiger.IsBinary(data), aiger.IsASCII(data):
		f, err := aiger.Read(data, q)
		return f, kindOf(f, AIGER, QAIGER), err
	case qcir.Is(data):
		f, err := qcir.Read(data, q)
		return f, QCIR, err
	}
	f, err := dimacs.Read(data, q, namedQBF)
	return f, kindOf(f, DIMACS, QDIMACS), err
}

func kindOf(f *parsed.Formula, plain, quantified Kind) Kind {
	if f != nil && f.Quantified {
		return quantified
	}
	return plain
}
