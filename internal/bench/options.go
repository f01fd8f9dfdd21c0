package main

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"strconv"
	"time"

	"github.com/sumcert/sumcert/internal/bench/family"
)

const usage = `Usage: go run ./internal/bench [flags] [FILE | FOLDER]...

Runs prove, prove --no-proof, check and the given peers on each formula, and prints Markdown
tables. NAME.order beside a formula goes to every tool that takes an order. The exit status is 1
if answers or our proofs differ or prove or check fails, and 2 for wrong usage.

Examples:
  bench -gen domino:10,15,20 -depqbf depqbf -plot domino.svg
  bench -gen chain:100000,1000000 -write large
  bench -shuffle 1 -write shuffled formulas

Flags:
`

type options struct {
	members []family.Member
	paths   []string
	shuffle bool
	seed    uint64
	write   string

	runs       int
	limit      time.Duration
	plot, json string

	bin, baseline            string
	oneThread, withoutAVX512 bool
	blic, depqbf             string
	buddy, cudd, sylvan      string
	d4, cpogGen, cpogCheck   string
}

// parseOptions reports its own errors on stderr, as package flag does.
func parseOptions(args []string, stderr io.Writer) (options, error) {
	var o options
	flags := o.flags(stderr)
	// Package flag stops at the first file name, so parsing resumes after each.
	for {
		if err := flags.Parse(args); err != nil {
			return o, err
		}
		if flags.NArg() == 0 {
			break
		}
		o.paths, args = append(o.paths, flags.Arg(0)), flags.Args()[1:]
	}
	err := o.validate()
	if err != nil {
		fmt.Fprintf(stderr, "bench: %v; see -help\n", err)
	}
	return o, err
}

func (o *options) flags(stderr io.Writer) *flag.FlagSet {
	flags := flag.NewFlagSet("bench", flag.ContinueOnError)
	flags.SetOutput(stderr)
	flags.Func("gen", "generate `FAMILY:N,N,...`; may be repeated", func(request string) error {
		members, err := family.Members(request)
		o.members = append(o.members, members...)
		return err
	})
	flags.Func("shuffle", "rename variables and shuffle clauses from this `SEED`; orders are renamed too",
		func(seed string) (err error) {
			o.shuffle = true
			o.seed, err = strconv.ParseUint(seed, 10, 64)
			return err
		})
	flags.StringVar(&o.write, "write", "", "write the generated and shuffled formulas to this `FOLDER` and stop")
	flags.IntVar(&o.runs, "runs", 3, "how many runs each median is taken over")
	flags.DurationVar(&o.limit, "limit", time.Minute, "time limit for solving, and again for checking")
	flags.StringVar(&o.plot, "plot", "", "draw the times in this SVG `FILE`")
	flags.StringVar(&o.json, "json", "", "write the medians to this `FILE`")
	flags.StringVar(&o.bin, "bin", "", "`FOLDER` with prove and check (default: build them)")
	flags.StringVar(&o.baseline, "baseline", "", "`FOLDER` with another prove and check to compare with")
	flags.BoolVar(&o.oneThread, "one-thread", false, "also run prove with --threads 1")
	flags.BoolVar(&o.withoutAVX512, "without-avx512", false, "also run each prove and check with AVX-512 turned off")
	flags.StringVar(&o.blic, "blic", "", "blic's `PROGRAM`")
	flags.StringVar(&o.depqbf, "depqbf", "", "DepQBF's `PROGRAM`")
	flags.StringVar(&o.buddy, "buddy", "", "a BuDDy driver: `PROGRAM` FORMULA [ORDER] exits 10 for true, 20 for false")
	flags.StringVar(&o.cudd, "cudd", "", "a CUDD driver: a `PROGRAM` like that for BuDDy")
	flags.StringVar(&o.sylvan, "sylvan", "", "a Sylvan driver: a `PROGRAM` like that for BuDDy")
	flags.StringVar(&o.d4, "d4", "", "d4's `PROGRAM`; without the CPOG flags it only counts")
	flags.StringVar(&o.cpogGen, "cpog-gen", "", "cpog-gen's `PROGRAM`; it needs cadical and drat-trim on PATH")
	flags.StringVar(&o.cpogCheck, "cpog-check", "", "cpog-check's `PROGRAM`")
	flags.Usage = func() {
		fmt.Fprint(stderr, usage)
		flags.PrintDefaults()
		fmt.Fprintln(stderr, "\nFamilies:")
		for _, f := range family.All() {
			fmt.Fprintf(stderr, "  %-11s %s\n", f.Name, f.About)
		}
	}
	return flags
}

func (o *options) validate() error {
	switch {
	case len(o.members)+len(o.paths) == 0:
		return errors.New("no formulas: name files or folders, or use -gen")
	case o.runs < 1 || o.limit <= 0:
		return errors.New("-runs and -limit must be positive")
	case o.cpogGen+o.cpogCheck != "" && (o.d4 == "" || o.cpogGen == "" || o.cpogCheck == ""):
		return errors.New("CPOG needs all of -d4, -cpog-gen and -cpog-check")
	case o.write != "" && len(o.paths) > 0 && !o.shuffle:
		return errors.New("-write takes files only with -shuffle")
	}
	return nil
}
