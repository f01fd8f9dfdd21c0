package main

import (
	"cmp"
	"errors"
	"flag"
	"fmt"
	"io"
	"math"
	"math/big"
	"os"
	"slices"
	"strings"

	"github.com/sumcert/sumcert/cmd/internal/cmdline"
	"github.com/sumcert/sumcert/engine/budget"
)

const help = `check verifies a proof that prove has written.

Usage:
  check [flags] FORMULA PROOF   replay the proof against that formula
  check [flags] PROOF           the formula is embedded, or lies beside it without ".proof"
  check [flags] DIRECTORY       every *.proof below it, a line each and a total

Flags may stand before or after the names. "-" is standard input.

Flags:
  --expect ANSWER   fail unless this is the answer proved: true, false, N or A/B
  --info            describe a proof without checking it
  --extract FILE    write out the embedded formula ("-" for standard output)
  --normal-form FILE
                    write out the problem as verified-check reads it, once verified
  --strict          turn warnings about the formula into errors
  --old-reading     also accept a proof about an earlier release's reading of the
                    formula, whose answer need not be the file's
  --memory SIZE     what a proof may make it hold, such as 4GiB
                    (default: 640MiB, and more for large files)
  --timeout TIME    how long a proof may make it run, such as 90s or 10m
                    (default: a few seconds' work, and more for large files)
  --json            print one JSON object
  --quiet, -q       print only the last line, errors, and warnings that bear on the answer
  --version         print the version
  --help, -h        print this text

Examples:
  check game.qdimacs game.qdimacs.proof
  check --expect 0 miter.aag.proof
  check --extract model.cnf archived.proof
  check --json proofs/

Exit status: 0 verified, 1 not verified, 2 wrong usage or an unreadable file.
`

type options struct {
	formula, proof string // formula is empty if it has to be found
	directory      bool   // proof names one
	expect         string // spelt as an answer is; empty for any answer
	extract        string
	normalForm     string
	limits         budget.Limits // for each proof

	info, strict, oldReading, json, quiet, help, version bool
}

// parseOptions returns options even with an error, so that it can be printed as JSON.
func parseOptions(args []string) (*options, error) {
	o := new(options)
	set := flag.NewFlagSet("check", flag.ContinueOnError)
	set.SetOutput(io.Discard)
	for name, value := range map[string]*bool{
		"info": &o.info, "strict": &o.strict, "json": &o.json, "quiet": &o.quiet, "q": &o.quiet,
		"help": &o.help, "h": &o.help, "version": &o.version, "old-reading": &o.oldReading,
	} {
		set.BoolVar(value, name, false, "")
	}
	set.Func("expect", "", func(text string) (err error) {
		o.expect, err = parseAnswer(text)
		return err
	})
	set.Func("extract", "", fileName(&o.extract))
	set.Func("normal-form", "", fileName(&o.normalForm))
	// As for prove, 0 is no limit.
	set.Func("memory", "", func(text string) error {
		size, err := cmdline.ParseSize(text)
		o.limits.Memory = cmp.Or(size, math.MaxInt64)
		return err
	})
	set.Func("timeout", "", func(text string) error {
		limit, err := cmdline.ParseTime(text)
		o.limits.Time = cmp.Or(limit, math.MaxInt64)
		return err
	})
	flags, names := cmdline.Split(args, func(name string) bool {
		return slices.Contains([]string{"expect", "extract", "normal-form", "memory", "timeout"}, name)
	})
	if err := set.Parse(flags); err != nil {
		o.json = slices.Contains(flags, "--json")
		return o, err
	}
	if o.help || o.version {
		return o, nil
	}
	return o, o.setNames(names)
}

// fileName returns the parser of a flag that names a file.
func fileName(value *string) func(string) error {
	return func(name string) error {
		if name == "" {
			return errors.New("want a file name")
		}
		*value = name
		return nil
	}
}

func (o *options) setNames(names []string) error {
	switch {
	case slices.Contains(names, ""):
		return errors.New("a file name is empty")
	case len(names) == 1:
		o.proof = names[0]
		info, err := os.Stat(o.proof)
		o.directory = o.proof != cmdline.Stream && err == nil && info.IsDir()
	case len(names) == 2:
		o.formula, o.proof = names[0], names[1]
	default:
		return errors.New("name a formula and its proof, one proof, or a directory")
	}
	switch {
	case o.formula == cmdline.Stream && o.proof == cmdline.Stream:
		return errors.New("the formula and the proof cannot both come from standard input")
	case o.info && o.expect != "":
		return errors.New("--expect needs the proof checked, which --info does not do")
	case o.extract != "" && (o.directory || o.formula != ""):
		// Otherwise the formula that is written out need not be the one that is verified.
		return errors.New("--extract takes one proof and no formula")
	case o.extract != "" && cmdline.Overwrites(o.extract, o.proof):
		return fmt.Errorf("--extract %s would overwrite the proof", o.extract)
	case o.normalForm != "":
		return o.checkNormalForm()
	}
	return nil
}

func (o *options) checkNormalForm() error {
	formula := cmp.Or(o.formula, strings.TrimSuffix(o.proof, cmdline.ProofEnding))
	switch {
	case o.info:
		return errors.New("--normal-form needs the proof checked, which --info does not do")
	case o.directory:
		return errors.New("--normal-form takes one proof, and no directory")
	case o.extract != "":
		return errors.New("give --normal-form or --extract, but not both")
	case cmdline.Overwrites(o.normalForm, o.proof):
		return fmt.Errorf("--normal-form %s would overwrite the proof", o.normalForm)
	case cmdline.Overwrites(o.normalForm, formula):
		return fmt.Errorf("--normal-form %s would overwrite the formula", o.normalForm)
	}
	return nil
}

// parseAnswer returns the spelling that problem.Answer gives to the same value.
// It avoids big.Rat's own syntax, in which 010/3 is octal.
func parseAnswer(text string) (string, error) {
	if text == "true" || text == "false" {
		return text, nil
	}
	above, below, isFraction := strings.Cut(text, "/")
	if !isFraction {
		below = "1"
	}
	numerator, okAbove := new(big.Int).SetString(above, 10)
	denominator, okBelow := new(big.Int).SetString(below, 10)
	if !okAbove || !okBelow || denominator.Sign() <= 0 {
		return "", errors.New("want true, false, an integer or a fraction A/B")
	}
	return new(big.Rat).SetFrac(numerator, denominator).RatString(), nil
}
