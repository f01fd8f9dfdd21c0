package main

import (
	"context"
	"encoding/hex"
	"fmt"
	"io"
	"os"
	"runtime"
	"time"

	"github.com/sumcert/sumcert/cmd/internal/cmdline"
	"github.com/sumcert/sumcert/cmd/internal/console"
	"github.com/sumcert/sumcert/cmd/internal/results"
	"github.com/sumcert/sumcert/engine/problem"
	"github.com/sumcert/sumcert/engine/prover"
)

// proverGrace is how long a stopped prover has to say where it stood.
const proverGrace = time.Second

// A job takes one formula to an answer and a proof.
type job struct {
	*options
	console *console.Console
	report  *report
}

func (j *job) run(ctx context.Context) error {
	start := time.Now()
	in, err := await(ctx, 0, func() (*input, error) { return readInput(j.options) })
	if err != nil {
		return err
	}
	reading := time.Since(start)
	j.announce(in)
	if j.marginals && in.formula.Problem.Question() != problem.Count {
		return fmt.Errorf("%s is decided, and only a count has marginals: add --count", cmdline.Display(j.formula))
	}

	var strategy cmdline.Output
	if j.strategy != "" {
		strategy, err = j.openStrategy(ctx, in)
		if err != nil {
			return err
		}
		defer strategy.Discard()
	}
	if j.dryRun {
		return j.tryOutput(ctx)
	}
	var result prover.Result
	if j.output == "" {
		result, err = j.solve(ctx, in, nil)
	} else {
		result, err = j.prove(ctx, in)
	}
	if err != nil {
		return err
	}
	if j.part == 0 {
		j.report.answer = result.Answer
	} else if result.Answer.Question != 0 {
		j.report.Part = j.part
	}
	if j.stats {
		j.report.Stats = newStats(result.Stats, reading, time.Since(start))
	}
	if strategy != nil {
		j.report.strategyErr = j.writeStrategy(ctx, in, result, strategy)
	}
	return nil
}

// announce records what was read, and prints at once what the user should know
// before a long wait.
func (j *job) announce(in *input) {
	r, p := j.report, in.formula.Problem
	digest := p.Digest()
	r.formula, r.Order, r.Warnings = in.formula, in.orderFile, in.warnings
	r.Question, r.Type, r.Digest = p.Question().String(), results.CountType(in.formula), hex.EncodeToString(digest[:])
	if j.quiet {
		for _, warning := range in.formula.Warnings {
			if !warning.Harmless {
				j.console.Notef("warning: %s", warning)
			}
		}
		return
	}
	for _, warning := range in.warnings {
		j.console.Notef("warning: %s", warning)
	}
	if in.orderFile != "" && !j.json {
		j.console.Linef("%s order from %s", r.commentMark(), cmdline.Display(in.orderFile))
		_ = j.console.Flush() // the last Flush reports the error
	}
}

// create starts an output file. A limit or a signal ends the wait for a pipe's reader.
func create(ctx context.Context, name string) (cmdline.Output, error) {
	return await(ctx, proverGrace, func() (cmdline.Output, error) { return cmdline.Create(name) })
}

// tryOutput tests that the proof could be written, and leaves its file as it is.
func (j *job) tryOutput(ctx context.Context) error {
	if j.output == "" {
		return nil
	}
	out, err := create(ctx, j.output)
	if err == nil {
		out.Discard()
	}
	return err
}

func (j *job) prove(ctx context.Context, in *input) (prover.Result, error) {
	out, err := create(ctx, j.output)
	if err != nil {
		return prover.Result{}, err
	}
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	counted := &countingWriter{Writer: out, stop: stop}
	result, err := j.solve(ctx, in, counted)
	if err != nil {
		out.Discard()
		return result, err
	}
	if err := out.Commit(); err != nil {
		j.report.Unproved = result.Answer.String()
		return result, err
	}
	j.report.Proof, j.report.ProofBytes = j.output, counted.count
	j.warnOfBudget(in, result.Stats)
	return result, nil
}

func (j *job) proverOptions(in *input) prover.Options {
	return prover.Options{Order: in.order, Format: j.format, Threads: j.threads, Memory: heapBudget(j.memory), Embed: in.embed}
}

// solve runs the prover, which writes a proof unless w is nil.
func (j *job) solve(ctx context.Context, in *input, w io.Writer) (prover.Result, error) {
	o := j.proverOptions(in)
	warnings := &warner{job: j}
	defer warnings.close()
	o.Marginals, o.Parts, o.Work, o.Warn = j.marginals, j.parts, j.work, warnings.warn
	if j.progress {
		log := &progressLog{console: j.console, start: time.Now()}
		o.Progress = func(p prover.Progress) { log.show(p, time.Now()) }
	} else if !j.quiet && console.IsTerminal(os.Stderr) {
		line := &progressLine{terminal: os.Stderr, columns: func() int { return columns(os.Stderr) }, start: time.Now()}
		warnings.line = line
		defer line.erase()
		o.Progress = func(p prover.Progress) { line.show(p, time.Now()) }
	}
	return await(ctx, proverGrace, func() (prover.Result, error) {
		if j.part > 0 {
			return prover.ProvePart(ctx, in.formula.Problem, j.part, o)
		} else if w == nil {
			return prover.Solve(ctx, in.formula.Problem, o)
		}
		return prover.Prove(ctx, in.formula.Problem, w, o)
	})
}

type countingWriter struct {
	io.Writer
	count int64
	stop  context.CancelCauseFunc // so that a full disk is a stop like any other
}

func (w *countingWriter) Write(p []byte) (int, error) {
	n, err := w.Writer.Write(p)
	w.count += int64(n)
	if isDiskFull(err, runtime.GOOS) {
		w.stop(err)
	}
	return n, err
}
