// Package format reads formulas: DIMACS CNF with its counting extensions,
// QDIMACS, QCIR, AIGER and QAIGER, plain or compressed. It is trusted: a proof
// is about the problem that this package makes of a file.
//
// The content decides the format, never the file's name, and a file that could
// mean two things is refused. docs/input.md has the rules.
package format

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/sumcert/sumcert/engine/budget"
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
	// OldReading lets [ReadFor] return an earlier release's reading of the file.
	// Whoever wrote the proof chooses the reading, so set it only for proofs
	// that are known to be old.
	OldReading bool
	// Name is the file's name. It stands for the input in messages.
	Name string
	// Budget, unless nil, is charged for reading and for the problem. It is for
	// the caller to raise its defaults for the file.
	Budget *budget.Budget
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
	// and gates here. A count with a multiplier has one variable more in
	// Problem, which is not the file's.
	Variables, Clauses int
	// Weighted and Projected give the type of a count. Both are false when deciding.
	Weighted, Projected bool
	// Warnings holds at most one warning of each sort, by line.
	Warnings []Warning
	// Ignored is empty unless [ReadFor] has returned an earlier reading. Then it
	// names the lines that make a difference, and Warnings begins with it.
	Ignored []Warning

	names, labels, symbols map[problem.Lit]string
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

// Label returns what a DIMACS comment "c X NAME" calls the variable x, or "".
// It may hold any bytes but a line end, and no proof says anything about it.
func (f *Formula) Label(x problem.Lit) string { return f.labels[x] }

// Symbol returns the whole symbol of a QAIGER file's input x, with its level, and
// "" in any other format. It is one line, and no proof says anything about it.
func (f *Formula) Symbol(x problem.Lit) string { return f.symbols[x] }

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
	in, err := load(r, o)
	if err != nil {
		return nil, err
	}
	f, _, err := in.read(parsed.Current)
	return in.judge(f, err)
}

// An input is a file that has been unpacked and decoded.
type input struct {
	Options
	data   []byte
	damage error // to the compressed file, where the data still came out whole
}

func load(r io.Reader, o Options) (*input, error) {
	in := &input{Options: o}
	in.Name = cmp.Or(o.Name, "input")
	var err error
	in.data, err = unpack.Read(o.Budget, r)
	if errors.Is(err, unpack.ErrIndex) {
		in.damage, err = err, nil
	}
	if err == nil && !aiger.IsBinary(in.data) {
		// Decoding changes bytes that mean something in the binary form.
		in.data, err = text.Decode(in.data)
		if aiger.IsBinary(in.data) {
			err = text.Errorf(1, "this binary AIGER file was damaged by saving it as text")
		}
	}
	if err != nil {
		return nil, locate(in.Name, err)
	}
	return in, nil
}

// read hands the data to the reader for its format. Even with an error, it
// returns the latest earlier reading that may come to another result, or 0.
func (in *input) read(reading parsed.Reading) (*Formula, parsed.Reading, error) {
	p := &parsed.Formula{Reading: reading, Budget: in.Budget}
	isAIGER, isQCIR := aiger.IsBinary(in.data) || aiger.IsASCII(in.data), qcir.Is(in.data)
	// What a reader may hold for each byte is paid in advance. The builder pays for the problem.
	work, memory := 16*int64(len(in.data)), 6*int64(len(in.data))
	if isAIGER || isQCIR {
		work, memory = 8*work, 8*memory
	}
	var kind Kind
	err := cmp.Or(p.Refuses(parsed.Release1, in.damage), in.Budget.Spend(work, memory))
	switch {
	case err != nil:
	case isAIGER:
		err = aiger.Read(p, in.data, in.Question)
		kind = kindOf(p, AIGER, QAIGER)
	case isQCIR:
		err, kind = qcir.Read(p, in.data, in.Question), QCIR
	default:
		err = dimacs.Read(p, in.data, in.Question, namesQBF(in.Name))
		kind = kindOf(p, DIMACS, QDIMACS)
	}
	err = cmp.Or(err, in.Budget.Spend(0, -memory))
	if err != nil {
		return nil, p.Earlier, err
	}
	return &Formula{
		Problem: p.Problem, Kind: kind, Variables: p.Variables, Clauses: p.Clauses, Weighted: p.Weighted, Projected: p.Projected,
		Warnings: in.named(p.Warnings), Ignored: in.named(p.Ignored), names: p.Names, labels: p.Labels, symbols: p.Symbols,
	}, p.Earlier, nil
}

func (in *input) named(warnings []parsed.Warning) (named []Warning) {
	for _, w := range warnings {
		named = append(named, Warning{Name: in.Name, Line: w.Line, Cause: w.Cause, Harmless: w.Harmless})
	}
	return named
}

// judge applies Options.Strict to what read has returned, and names the input in errors.
func (in *input) judge(f *Formula, err error) (*Formula, error) {
	if err == nil && in.Strict && len(f.Warnings) > 0 {
		err = text.At(f.Warnings[0].Line, errors.New(f.Warnings[0].Cause))
	}
	if err != nil {
		return nil, locate(in.Name, err)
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

func kindOf(f *parsed.Formula, plain, quantified Kind) Kind {
	if f.Quantified {
		return quantified
	}
	return plain
}
