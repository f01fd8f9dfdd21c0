package conformance

import (
	"bytes"
	"context"
	"errors"
	"math/big"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/sumcert/sumcert/engine/checker"
	"github.com/sumcert/sumcert/engine/problem"
	"github.com/sumcert/sumcert/engine/testdata/enginetest"
)

// The tests of this file hold check against the checker that is proved sound.
// They need VERIFIED_CHECK to name that program, and zstd.

func TestVerifiedCheckerAgreesOnVectors(t *testing.T) {
	v := newVerifiedChecker(t)
	for _, row := range vectors(t) {
		tr := trial{problem: problemFor(t, row.formula, row.proof), formula: row.formula, file: row.proof, about: row.name}
		// It leaves the frame to zstd, and takes no embedded formula.
		if tr.problem == nil || strings.HasPrefix(row.rule, "frame.") {
			continue
		}
		v.compare(tr)
		if row.want.verified {
			v.compareOn(tr, tr.problem.NormalForm(), row.proof)
		}
	}
}

func TestVerifiedCheckerAgreesOnRandomPlans(t *testing.T) {
	v := newVerifiedChecker(t)
	randomPlans(t, 3000, v.compare)
	v.seen.require(t, strings.Fields(stepKinds)...)
}

func TestVerifiedCheckerAgreesOnParts(t *testing.T) {
	v := newVerifiedChecker(t)
	randomSplits(t, 400, v.compare)
	v.seen.require(t)
}

func TestVerifiedCheckerAgreesOnTheProversProofs(t *testing.T) {
	v := newVerifiedChecker(t)
	proversProofs(t, 160, v.compare)
	if v.seen["read by itself"] == 0 {
		t.Error("it has read no DIMACS file")
	}
}

func TestVerifiedCheckerAgreesOnChangedVectors(t *testing.T) {
	changedVectors(t, 10, newVerifiedChecker(t).compare)
}

// A verifiedChecker runs the program for one test.
type verifiedChecker struct {
	t               *testing.T
	program, folder string
	packer          *enginetest.Packer
	seen            census
	disagreements   int
}

func newVerifiedChecker(t *testing.T) *verifiedChecker {
	t.Helper()
	program := os.Getenv("VERIFIED_CHECK")
	if program == "" {
		t.Skip("VERIFIED_CHECK does not name the verified checker")
	}
	t.Parallel()
	return &verifiedChecker{t: t, program: program, folder: t.TempDir(), packer: enginetest.NewPacker(), seen: census{}}
}

// compare gives it the proof's content with the normal form, and with the
// formula's own file, which it may refuse to read.
func (v *verifiedChecker) compare(tr trial) {
	content, err := v.packer.Unpack(tr.file)
	if err != nil {
		v.t.Fatal(err)
	}
	if !v.compareOn(tr, tr.problem.NormalForm(), content) {
		v.t.Fatalf("it cannot read the normal form %x: %s", tr.problem.NormalForm(), tr.about)
	}
	if tr.formula != nil && v.compareOn(tr, tr.formula, content) {
		v.seen["read by itself"]++
	}
}

// compareOn reports whether it could read the formula. The reasons for a refusal
// must agree too: only they show whether a plan with wrong messages was found legal.
func (v *verifiedChecker) compareOn(tr trial, formula, proof []byte) (readable bool) {
	answer, reason := check(v.t, tr.problem, tr.file)
	if reason == checker.PastLimit {
		return true // it has no budget
	}
	got, output, readable := v.run(tr.problem, formula, proof)
	if !readable {
		return false
	}
	// An empty list has no line of output.
	if len(answer.Witness) == 0 {
		answer.Witness = nil
	}
	if len(answer.Marginals) == 0 {
		answer.Marginals = nil
	}
	want := verdictOf(answer, reason)
	v.seen.add(tr, want)
	if got != want {
		v.t.Errorf("check says %v, and the verified checker %v: %s\n%s\nformula: %x\nproof: %x", want, got, tr.about, output, formula, proof)
		const enough = 5
		v.disagreements++
		if v.disagreements == enough {
			v.t.FailNow()
		}
	}
	return true
}

func (v *verifiedChecker) run(p *problem.Problem, formula, proof []byte) (_ verdict, output string, readable bool) {
	ctx, cancel := context.WithTimeout(v.t.Context(), 2*time.Minute)
	defer cancel()
	out, err := exec.CommandContext(ctx, v.program, v.write("formula", formula), v.write("proof", proof)).CombinedOutput()
	exit, exited := errors.AsType[*exec.ExitError](err)
	switch {
	case err == nil && bytes.HasSuffix(out, []byte("\ns VERIFIED\n")):
		return verdictOf(v.answerIn(string(out), p), 0), string(out), true
	case exited && exit.ExitCode() == 1:
		return refused(reasonIn(string(out))), string(out), true
	case !exited || exit.ExitCode() != 2:
		v.t.Fatalf("%s gives no verdict: %v\n%s\nformula: %x\nproof: %x", v.program, err, out, formula, proof)
	}
	return verdict{}, string(out), false
}

func (v *verifiedChecker) write(name string, content []byte) (path string) {
	path = filepath.Join(v.folder, name)
	if err := os.WriteFile(path, content, 0o666); err != nil {
		v.t.Fatal(err)
	}
	return path
}

func reasonIn(output string) string {
	for reason := checker.OtherFormula; reason <= checker.PastLimit; reason++ {
		if strings.Contains(output, reason.String()) {
			return reason.String()
		}
	}
	return "no reason"
}

// answerIn reads what a verified proof states. A normal form does not tell which
// variables are nobody's move, so those are taken out of the witness here.
func (v *verifiedChecker) answerIn(output string, p *problem.Problem) (a problem.Answer) {
	for line := range strings.Lines(output) {
		words := strings.Fields(line)
		switch last := words[len(words)-1]; {
		case strings.HasPrefix(line, "c answer ") && p.Question() == problem.Count:
			a.Count = v.rational(last)
		case strings.HasPrefix(line, "c answer "), strings.HasPrefix(line, "c satisfiable "):
			a.True, a.False = last == "true", last == "false"
		case strings.HasPrefix(line, "c marginal "):
			if a.Marginals == nil {
				a.Marginals = map[problem.Lit]*big.Rat{}
			}
			a.Marginals[v.literal(words[2])] = v.rational(last)
		case words[0] == "V":
			a.Witness = append(a.Witness, v.literal(words[1]))
		}
	}
	for _, x := range enginetest.Model(p).Local {
		a.Witness = slices.DeleteFunc(a.Witness, func(l problem.Lit) bool { return max(l, -l) == problem.Lit(x) })
	}
	if len(a.Witness) == 0 {
		a.Witness = nil
	}
	return a
}

func (v *verifiedChecker) literal(word string) problem.Lit {
	l, err := strconv.ParseInt(word, 10, 32)
	if err != nil {
		v.t.Fatal(err)
	}
	return problem.Lit(l)
}

func (v *verifiedChecker) rational(word string) *big.Rat {
	r, ok := new(big.Rat).SetString(word)
	if !ok || r.RatString() != word {
		v.t.Fatalf("%q is not a number as check spells it", word)
	}
	return r
}
