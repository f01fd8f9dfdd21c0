package main

import (
	"bytes"
	"cmp"
	"context"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"strings"

	"github.com/sumcert/sumcert/cmd/internal/cmdline"
	"github.com/sumcert/sumcert/engine/budget"
	"github.com/sumcert/sumcert/engine/checker"
	"github.com/sumcert/sumcert/engine/problem"
	"github.com/sumcert/sumcert/format"
	"github.com/sumcert/sumcert/format/proof"
)

// An examination takes one proof file to a verdict.
type examination struct {
	*options
	name    string
	budget  *budget.Budget
	reader  *proof.Reader
	verdict *verdict
}

func examine(ctx context.Context, o *options, name string) *verdict {
	e := examination{options: o, name: name, budget: budget.New(ctx, o.limits), verdict: newVerdict(name)}
	if err := e.run(); err != nil {
		e.verdict.fail(err)
	}
	return e.verdict
}

func (e *examination) run() error {
	file, err := cmdline.Open(e.name)
	if err != nil {
		return err
	}
	defer file.Close()
	source := &countingFile{File: file}
	defer func() { e.verdict.ProofBytes = max(source.count, regularSize(file)) }()
	stored := sizeOfFiles(e.name, cmp.Or(e.formula, strings.TrimSuffix(e.name, cmdline.ProofEnding)))
	e.prepareHeap(stored)
	e.reader, err = proof.NewReaderWithin(e.budget, source)
	if err != nil {
		return containerError(err)
	}
	defer e.reader.Close()
	header := e.reader.Header()
	if size := int64(len(header.Plan) + len(header.Formula)); size > stored { // a small proof may hold a long plan
		e.prepareHeap(stored + 4*size)
	}
	limitHeap(e.budget.Memory())
	e.verdict.Question, e.verdict.Digest = header.Question.String(), hex.EncodeToString(header.Digest[:])
	e.verdict.EmbeddedBytes = len(header.Formula)

	if e.info {
		err = e.describe()
	} else {
		err = e.verify()
	}
	if err != nil || e.extract == "" {
		return err
	}
	return writeFile(e.extract, header.Formula)
}

func (e *examination) describe() error {
	if err := cmp.Or(containerError(e.reader.Drain()), e.budget.Err(), e.checkExtractable()); err != nil {
		return err
	}
	e.verdict.describe(e.reader.Header())
	e.measure()
	return nil
}

func (e *examination) verify() error {
	f, err := e.findFormula()
	if err != nil {
		if e.budget.Err() != nil {
			return err
		}
		// The header said what to read and how. If it is damaged, that is the cause.
		return cmp.Or(containerError(e.reader.Drain()), err)
	}
	for _, warning := range f.Warnings {
		e.verdict.warn(warning.String(), warning.Harmless)
	}
	for _, line := range f.Ignored {
		e.verdict.Ignored = append(e.verdict.Ignored, line.String())
	}
	result, err := checker.CheckWithin(e.budget, f.Problem, e.reader)
	if err != nil {
		return err
	}
	e.verdict.accept(f, result)
	if e.expect != "" && e.expect != e.verdict.Answer {
		return &unexpectedError{proved: e.verdict.Answer, expected: e.expect}
	}
	if e.normalForm != "" {
		return writeFile(e.normalForm, f.Problem.NormalForm())
	}
	return nil
}

func (e *examination) checkExtractable() error {
	if e.extract != "" && len(e.reader.Header().Formula) == 0 {
		return fmt.Errorf("%s has no embedded formula to extract", cmdline.Display(e.name))
	}
	return nil
}

// findFormula reads the formula that the user named, else the embedded one,
// else the one beside the proof.
func (e *examination) findFormula() (*format.Formula, error) {
	if err := e.checkExtractable(); err != nil {
		return nil, err
	}
	beside, hasEnding := strings.CutSuffix(e.name, cmdline.ProofEnding)
	liesBeside := hasEnding && cmdline.IsFile(beside)
	switch {
	case e.formula != "":
		return e.readFormula(e.formula)
	case len(e.reader.Header().Formula) > 0:
		f, err := e.readEmbedded()
		if err == nil && liesBeside && e.extract == "" {
			err = e.compareBeside(beside, f)
		}
		return f, err
	case liesBeside:
		return e.readFormula(beside)
	}
	return nil, fmt.Errorf("%s has no embedded formula, and none lies beside it: run check FORMULA PROOF", cmdline.Display(e.name))
}

func (e *examination) readFormula(name string) (*format.Formula, error) {
	e.verdict.Formula = name
	file, err := cmdline.Open(name)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return e.parse(e.allowFor(file), cmdline.Display(name), e.strict)
}

// allowFor raises the budget's defaults for a formula's file: for a pipe, as its bytes arrive.
func (e *examination) allowFor(file *os.File) io.Reader {
	if size := regularSize(file); size > 0 {
		e.budget.Allow(size, 0)
		limitHeap(e.budget.Memory())
		return file
	}
	limitHeap(cmp.Or(e.limits.Memory, math.MaxInt64))
	return &countingFile{File: file, budget: e.budget}
}

func (e *examination) readEmbedded() (*format.Formula, error) {
	text, name := e.reader.Header().Formula, cmdline.Display(e.name)+" (embedded formula)"
	f, err := e.parse(bytes.NewReader(text), name, false)
	if errors.Is(err, format.ErrOldReading) {
		return nil, err
	}
	if err != nil {
		// prove embeds only what it has read, so the fault is the proof's.
		return nil, &checker.Error{Reason: reasonFor(err), Err: err}
	}
	if e.strict && len(f.Warnings) > 0 {
		return e.parse(bytes.NewReader(text), name, true)
	}
	return f, nil
}

// compareBeside guards against a proof that lies beside one formula and embeds
// another: "VERIFIED" would seem to speak of the one that the user can see.
func (e *examination) compareBeside(name string, embedded *format.Formula) error {
	if e.hasSameProblem(name, embedded) {
		return nil
	}
	err := fmt.Errorf("the embedded formula is not the one in %s, about which the proof says nothing", name)
	if e.strict {
		return &checker.Error{Reason: checker.OtherFormula, Err: err}
	}
	e.verdict.warn(err.Error(), false)
	return nil
}

// hasSameProblem reports whether a file means what the embedded formula does. It
// does not if an earlier reading has to ignore more of its lines.
func (e *examination) hasSameProblem(name string, embedded *format.Formula) bool {
	text, err := e.readBeside(name)
	if err != nil {
		return false
	}
	if bytes.Equal(text, e.reader.Header().Formula) {
		return true
	}
	f, err := e.parse(bytes.NewReader(text), name, false)
	return err == nil && f.Problem.Digest() == embedded.Problem.Digest() && len(f.Ignored) <= len(embedded.Ignored)
}

func (e *examination) readBeside(name string) ([]byte, error) {
	info, err := os.Stat(name)
	if err != nil {
		return nil, err
	}
	e.budget.Allow(info.Size(), 0)
	if err := e.budget.Spend(info.Size(), info.Size()); err != nil {
		return nil, err
	}
	return os.ReadFile(name)
}

func (e *examination) parse(r io.Reader, name string, strict bool) (*format.Formula, error) {
	return format.ReadFor(r, e.reader.Header(), format.Options{Strict: strict, OldReading: e.oldReading, Name: name, Budget: e.budget})
}

func writeFile(name string, content []byte) error {
	out, err := cmdline.Create(name)
	if err != nil {
		return err
	}
	if _, err := out.Write(content); err != nil {
		out.Discard()
		return err
	}
	return out.Commit()
}

// containerError gives an error of package proof its reason, unless it is one of input.
func containerError(err error) error {
	if reason := reasonFor(err); reason != checker.Damaged || errors.Is(err, proof.ErrDamaged) {
		return &checker.Error{Reason: reason, Err: err}
	}
	return err
}

func reasonFor(err error) checker.Reason {
	if errors.As(err, new(*problem.LimitError)) {
		return checker.PastLimit
	} else if errors.Is(err, proof.ErrNewer) {
		return checker.NewerFormat
	}
	return checker.Damaged
}

// A countingFile counts the bytes that are read, also for a budget unless that is nil.
type countingFile struct {
	*os.File
	count  int64
	budget *budget.Budget
}

func (f *countingFile) Read(p []byte) (int, error) {
	n, err := f.File.Read(p)
	f.count += int64(n)
	f.budget.Allow(int64(n), 0)
	return n, err
}

// regularSize returns 0 unless the file is a regular one.
func regularSize(file *os.File) int64 {
	if info, err := file.Stat(); err == nil && info.Mode().IsRegular() {
		return info.Size()
	}
	return 0
}
