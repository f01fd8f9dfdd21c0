package main

import (
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/sumcert/sumcert/cmd/internal/cmdline"
	"github.com/sumcert/sumcert/engine/problem"
	"github.com/sumcert/sumcert/engine/prover"
)

const helpStart = `prove decides or counts a formula, and writes a proof of the answer for check.

Usage:
  prove [flags] FORMULA   solve, print the answer, write FORMULA.proof

FORMULA is DIMACS, QDIMACS, QCIR, AIGER or QAIGER, plain or compressed.
Flags may stand before or after it. "-" is standard input.

Flags:
`

const helpEnd = `
Examples:
  prove game.qdimacs                    decide a QBF
  prove model.cnf.xz                    count its models, with weights and projection
  prove --marginals features.cnf        also count the models with each variable true
  prove --decide model.cnf              find one model
  prove --embed -o a.proof miter.aag    write a proof that check needs nothing else for
  prove --parts 64 --work w hard.cnf    prove it in parts, and go on after a kill
  prove --timeout 10m --memory 8GiB --json hard.qcir

Exit status: 0 proof written, 2 wrong usage or a file that cannot be read or
written, 3 stopped by a limit or a signal.
`

type options struct {
	formula     string
	output      string // empty for no proof
	question    problem.Question
	order       string
	strategy    string           // the file, or empty
	validator   prover.Validator // whose layout the strategy has, or empty
	hasOrder    bool             // --order was given, so no file is looked for
	timeout     time.Duration
	memory      int64
	threads     int
	format      int // 0 for any
	parts, part int // 0 if not given
	work        string

	fewAddresses bool // a limit on mappings has lowered memory

	marginals, embed, dryRun, strict, solverExitCodes, json, quiet, progress, stats, version bool

	help string // the text to print in place of any work
}

// flags returns the command's flags, bound to o where they need no parsing.
func (o *options) flags() []cli.Flag {
	toggle := func(name string, value *bool, usage string, aliases ...string) cli.Flag {
		return &cli.BoolFlag{Name: name, Aliases: aliases, Destination: value, Usage: usage, DisableDefaultText: true}
	}
	return []cli.Flag{
		&cli.StringFlag{Name: "output", Aliases: []string{"o"}, Destination: &o.output, Usage: "write the proof to `FILE` (\"-\" for standard output)"},
		toggle("decide", nil, "ask whether the formula is true"),
		toggle("count", nil, "ask for the number, or the weight, of its models"),
		&cli.StringFlag{Name: "order", Destination: &o.order, Usage: "take the variable order from `FILE` (default: NAME.order, if it exists)"},
		toggle("embed", &o.embed, "put the formula in the proof"),
		&cli.IntFlag{Name: "format", Base: 10, Destination: &o.format, DefaultText: "any", Usage: "write no proof format newer than `N`, for an older check"},
		&cli.IntFlag{Name: "parts", Base: 10, Destination: &o.parts, DefaultText: "as a count's memory needs", Usage: "split the problem into at most `N` parts"},
		&cli.StringFlag{Name: "work", Destination: &o.work, Usage: "keep finished parts in `FOLDER`, and use those that are there"},
		&cli.IntFlag{Name: "part", Base: 10, Destination: &o.part, DefaultText: "all", Usage: "with --parts and --work: make only part `K`, and no proof"},
		toggle("marginals", &o.marginals, "when counting, also prove in how many models each variable is true"),
		&cli.StringFlag{Name: "strategy", Destination: &o.strategy, Usage: "when deciding, write the winner's functions to `FILE` as AIGER (ASCII for .aag)"},
		&cli.StringFlag{Name: "strategy-for", Usage: "lay the strategy out for `TOOL`: qbfcert, certcheck or qaiger"},
		toggle("no-proof", nil, "only solve"),
		toggle("dry-run", &o.dryRun, "only test the flags, the formula, and that the files can be written"),
		&cli.StringFlag{Name: "timeout", Usage: "stop after `TIME`, such as 90s or 10m"},
		&cli.StringFlag{Name: "memory", Usage: "stay within `SIZE`, such as 8GiB (default: most of the machine's or cgroup's)"},
		&cli.IntFlag{Name: "threads", Base: 10, Destination: &o.threads, DefaultText: "all", Usage: "use `N` cores"},
		toggle("strict", &o.strict, "turn warnings about the formula into errors"),
		toggle("solver-exit-codes", &o.solverExitCodes, "exit 10 for true and 20 for false"),
		toggle("json", &o.json, "print one JSON object"),
		toggle("quiet", &o.quiet, "print only the answer, errors, and warnings that bear on it", "q"),
		toggle("progress", &o.progress, "print a line of progress each second to standard error, as for a log"),
		toggle("stats", &o.stats, "also print sizes and times"),
		toggle("version", &o.version, "print the version"),
		toggle("help", nil, "print this text", "h"),
	}
}

func parseOptions(args []string) (*options, error) {
	o := new(options)
	defined := o.flags()
	flags, names := cmdline.Split(args, func(name string) bool {
		_, takesValue := lookUp(defined, name)
		return takesValue
	})
	var help strings.Builder
	app := &cli.App{
		Name:                  "prove",
		Flags:                 defined,
		HideHelp:              true, // or a formula could not be called "help"
		HideVersion:           true,
		Writer:                &help,
		CustomAppHelpTemplate: helpStart + "{{range .VisibleFlags}}  {{.}}\n{{end}}" + helpEnd,
		OnUsageError:          func(_ *cli.Context, err error, _ bool) error { return err },
		Action:                func(c *cli.Context) error { return o.complete(c, names) },
	}
	err := app.Run(append([]string{app.Name}, spellOut(flags, defined)...))
	o.help = help.String()
	return o, err
}

// lookUp returns the first of a flag's names, or "" if it is not defined.
func lookUp(defined []cli.Flag, name string) (first string, takesValue bool) {
	for _, f := range defined {
		if documented, ok := f.(cli.DocGenerationFlag); ok && slices.Contains(f.Names(), name) {
			return f.Names()[0], documented.TakesValue()
		}
	}
	return "", false
}

// spellOut gives each flag its first name, since the parser refuses to see two of them.
func spellOut(flags []string, defined []cli.Flag) []string {
	for i := 0; i < len(flags); i++ {
		name, _, hasValue := strings.Cut(strings.TrimLeft(flags[i], "-"), "=")
		first, takesValue := lookUp(defined, name)
		flags[i] = strings.Replace(flags[i], name, cmp.Or(first, name), 1)
		if takesValue && !hasValue {
			i++
		}
	}
	return flags
}

// complete fills in what the flags' own parsing has left, and checks the whole.
func (o *options) complete(c *cli.Context, names []string) (err error) {
	switch {
	case o.version:
		return nil
	case len(names) != 1 || names[0] == "":
		return errors.New("name one formula")
	case o.threads < 0:
		return errors.New("--threads cannot be negative")
	case c.IsSet("format") && o.format < 1:
		return errors.New("--format must be 1 or more")
	case o.marginals && o.format == 1:
		return errors.New("--marginals needs proof format 2, which --format 1 excludes")
	case o.marginals && c.Bool("decide"):
		return errors.New("--marginals and --decide exclude each other")
	case c.Bool("decide") && c.Bool("count"):
		return errors.New("--decide and --count exclude each other")
	case c.Bool("decide"):
		o.question = problem.Decide
	case c.Bool("count"):
		o.question = problem.Count
	}
	o.formula, o.hasOrder = names[0], c.IsSet("order")
	if o.formula == cmdline.Stream && o.order == cmdline.Stream {
		return errors.New("the formula and the order cannot both come from standard input")
	}
	if !o.hasOrder {
		o.order = orderBeside(o.formula)
	}
	if c.IsSet("timeout") {
		o.timeout, err = cmdline.ParseTime(c.String("timeout"))
		if err != nil {
			return fmt.Errorf("--timeout: %w", err)
		}
	}
	if c.IsSet("memory") {
		o.memory, err = cmdline.ParseSize(c.String("memory"))
		if err != nil {
			return fmt.Errorf("--memory: %w", err)
		}
	} else {
		o.memory = defaultMemory()
	}
	if fits := withinAddresses(o.memory, addressRoom()); fits != o.memory {
		o.memory, o.fewAddresses = fits, true
	}
	if err := o.chooseValidator(c); err != nil {
		return err
	}
	if err := o.checkParts(c); err != nil {
		return err
	}
	if o.part > 0 { // the flags for the proof are allowed, so that all jobs can have the same
		o.output, o.strategy = "", ""
		return nil
	}
	if err := o.chooseOutput(c.Bool("no-proof"), c.IsSet("output")); err != nil {
		return err
	}
	if !c.IsSet("strategy") {
		return nil
	}
	return o.checkStrategyFile()
}

// isDescriptor reports whether a name is in one of the system's folders for
// devices and open files, as /dev/stdin is, and what a shell makes of <(...).
func isDescriptor(name string) bool {
	name, _ = filepath.Abs(name)
	folder := filepath.Dir(name)
	return folder == "/dev" || folder == "/dev/fd" || strings.HasPrefix(folder, "/proc/") && filepath.Base(folder) == "fd"
}

func (o *options) chooseOutput(noProof, named bool) error {
	switch {
	case noProof && (named || o.embed):
		return errors.New("--no-proof excludes -o and --embed")
	case noProof:
		return nil
	case named && o.output == "":
		return errors.New("-o needs a file name")
	case !named && o.formula == cmdline.Stream:
		return errors.New("a formula on standard input needs -o FILE or --no-proof")
	case !named && isDescriptor(o.formula):
		return fmt.Errorf("no proof can lie beside %s: give -o FILE or --no-proof", o.formula)
	case !named:
		o.output = o.formula + cmdline.ProofEnding
	}
	switch {
	case cmdline.Overwrites(o.output, o.formula):
		return fmt.Errorf("writing the proof to %s would overwrite the formula", o.output)
	case cmdline.Overwrites(o.output, o.order):
		return fmt.Errorf("writing the proof to %s would overwrite the order", o.output)
	}
	return nil
}
