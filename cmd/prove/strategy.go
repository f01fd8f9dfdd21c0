package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/sumcert/sumcert/cmd/internal/cmdline"
	"github.com/sumcert/sumcert/cmd/internal/console"
	"github.com/sumcert/sumcert/engine/problem"
	"github.com/sumcert/sumcert/engine/prover"
	"github.com/sumcert/sumcert/format"
)

// chooseValidator reads --strategy-for.
func (o *options) chooseValidator(c *cli.Context) error {
	o.validator = prover.Validator(c.String("strategy-for"))
	switch {
	case !c.IsSet("strategy-for"):
		return nil
	case !slices.Contains([]prover.Validator{prover.QBFcert, prover.Certcheck, prover.QAIGER}, o.validator):
		return fmt.Errorf("--strategy-for takes qbfcert, certcheck or qaiger, not %q", o.validator)
	case !c.IsSet("strategy"):
		return errors.New("--strategy-for needs --strategy FILE")
	}
	return nil
}

// checkStrategyFile tests what --strategy names against the other files.
func (o *options) checkStrategyFile() error {
	if o.strategy == "" || cmdline.IsStdout(o.strategy) {
		return errors.New("--strategy needs a file name")
	}
	strategy, _ := filepath.Abs(o.strategy) // without a working folder, neither file can be written
	proof, _ := filepath.Abs(o.output)
	switch {
	case cmdline.Overwrites(o.strategy, o.formula):
		return fmt.Errorf("writing the strategy to %s would overwrite the formula", o.strategy)
	case cmdline.Overwrites(o.strategy, o.order):
		return fmt.Errorf("writing the strategy to %s would overwrite the order", o.strategy)
	case o.output != "" && (strategy == proof || cmdline.Overwrites(o.strategy, o.output)):
		return fmt.Errorf("writing the strategy to %s would overwrite the proof", o.strategy)
	}
	return nil
}

// openStrategy starts the strategy's file, so that a fault shows before a long wait.
func (j *job) openStrategy(ctx context.Context, in *input) (cmdline.Output, error) {
	if in.formula.Problem.Question() != problem.Decide {
		return nil, errors.New("a count has no strategy: add --decide, or leave out --strategy")
	}
	kind := in.formula.Kind
	if j.validator == prover.QBFcert && kind != format.QDIMACS && kind != format.DIMACS {
		return nil, fmt.Errorf("QBFcert reads only QDIMACS, and %s is %v", cmdline.Display(j.formula), kind)
	}
	return create(ctx, j.strategy)
}

// writeStrategy comes after the proof, which stays whatever becomes of this.
func (j *job) writeStrategy(ctx context.Context, in *input, solved prover.Result, out cmdline.Output) error {
	gates, err := await(ctx, proverGrace, func() (int, error) {
		strategy, err := prover.FindStrategy(ctx, in.formula.Problem, solved, j.proverOptions(in))
		if err != nil {
			return 0, err
		}
		return strategy.Gates(), j.layOut(strategy, in.formula, out)
	})
	if err == nil {
		err = out.Commit()
	}
	if err == nil {
		j.report.Strategy, j.report.StrategyGates = j.strategy, &gates
	}
	return err
}

func (j *job) layOut(strategy *prover.Strategy, f *format.Formula, w io.Writer) error {
	ascii := strings.HasSuffix(j.strategy, ".aag")
	switch {
	case j.validator == "":
		return strategy.WriteAIGER(w, ascii, f.Name)
	case j.validator == prover.QAIGER && f.Kind == format.QAIGER: // its own levels may skip numbers
		return strategy.WriteAIGER(w, ascii, f.Symbol)
	}
	return strategy.WriteAIGERFor(j.validator, w, ascii, f.Name)
}

// failStrategy says why there is no strategy, and returns the exit status.
func (r *report) failStrategy(c *console.Console, o *options) int {
	var why string
	status := cmdline.ExitStopped
	r.Stopped, why = explainStop(r.strategyErr, o)
	switch {
	case errors.Is(r.strategyErr, prover.ErrInternal):
		status, why = cmdline.ExitFailed, r.strategyErr.Error()+"; please report it with the formula"
	case r.Stopped == "":
		status, why = cmdline.ExitRefused, r.strategyErr.Error()
	case r.Stopped == stopMemory || r.Stopped == stopLimit:
		why = "it is too large, and " + why
	}
	r.Error = "no strategy was written: " + why
	c.Notef("%s", r.Error)
	return status
}

func describeGates(n int) string {
	if n == 1 {
		return "1 gate"
	}
	return fmt.Sprintf("%d gates", n)
}
