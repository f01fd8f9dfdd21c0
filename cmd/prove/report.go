package main

import (
	"errors"
	"time"

	"github.com/sumcert/sumcert/cmd/internal/cmdline"
	"github.com/sumcert/sumcert/cmd/internal/console"
	"github.com/sumcert/sumcert/cmd/internal/results"
	"github.com/sumcert/sumcert/engine/problem"
	"github.com/sumcert/sumcert/engine/prover"
	"github.com/sumcert/sumcert/format"
)

// A report is the outcome of a run. Its JSON fields are kept for ever.
type report struct {
	results.Outcome
	results.Files
	Order         string `json:"order,omitempty"`
	Part          int    `json:"part,omitempty"`
	Strategy      string `json:"strategy,omitempty"`
	StrategyGates *int   `json:"strategy_gates,omitempty"`
	Stopped       string `json:"stopped,omitempty"`
	Unproved      string `json:"unproved_answer,omitempty"`
	KeptParts     *int   `json:"kept_parts,omitempty"`
	results.Remarks
	Detail string   `json:"detail,omitempty"`
	Advice []string `json:"advice,omitempty"`
	Stats  *stats   `json:"stats,omitempty"`

	formula     *format.Formula // nil until it has been read
	answer      problem.Answer
	strategyErr error // the answer and the proof stand
}

type stats struct {
	Method         string  `json:"strategy"`
	Steps          int     `json:"steps"`
	Gates          int     `json:"gates"`
	ComputedGates  int     `json:"computed_gates"`
	PlanBytes      int64   `json:"plan_bytes"`
	LargestDiagram int64   `json:"largest_diagram"`
	Work           int64   `json:"work"`
	Elements       int64   `json:"elements"`
	MergeElements  int64   `json:"merge_elements"`
	SpilledBytes   int64   `json:"spilled_bytes"`
	ReadingSeconds float64 `json:"reading_seconds"`
	SolvingSeconds float64 `json:"solving_seconds"`
	ProvingSeconds float64 `json:"proving_seconds"`
	TotalSeconds   float64 `json:"total_seconds"`
	Parts          int     `json:"parts,omitempty"`
	ReusedParts    int     `json:"reused_parts,omitempty"`
}

func newReport(formula string) *report {
	return &report{Outcome: results.Unknown(), Files: results.Files{Formula: formula}}
}

func newStats(s prover.Stats, reading, total time.Duration) *stats {
	return &stats{
		Method: s.Strategy, Steps: s.Steps, Gates: s.Gates,
		ComputedGates: s.Computed, PlanBytes: s.PlanBytes, MergeElements: s.MergeElements,
		LargestDiagram: s.LargestDiagram, Work: s.Work, Elements: s.Elements, SpilledBytes: s.Spilled,
		ReadingSeconds: reading.Seconds(), SolvingSeconds: s.Solving.Seconds(),
		ProvingSeconds: s.Proving.Seconds(), TotalSeconds: total.Seconds(), Parts: s.Parts, ReusedParts: s.Reused,
	}
}

// finish prints the report of a run that ended with err, and returns the exit status.
func (r *report) finish(c *console.Console, o *options, err error) int {
	status := cmdline.ExitOK
	switch {
	case err != nil:
		status = r.fail(c, o, err)
	case r.strategyErr != nil:
		status = r.failStrategy(c, o)
	case o.solverExitCodes && r.answer.True:
		status = cmdline.ExitTrue
	case o.solverExitCodes && r.answer.False:
		status = cmdline.ExitFalse
	}
	switch {
	case o.json && err == nil:
		r.SetAnswer(r.formula, r.answer)
		fallthrough
	case o.json:
		c.JSON(r)
	case err == nil && (o.part > 0 || o.dryRun):
		r.printComments(c, o)
	case err == nil:
		r.printComments(c, o)
		results.Print(c, r.formula, r.answer)
	case r.Stopped != "":
		if r.Unproved != "" {
			c.Linef("%s unproved answer: %s", r.commentMark(), r.Unproved)
		}
		results.Print(c, r.formula, r.answer)
	}
	return status
}

func (r *report) fail(c *console.Console, o *options, err error) int {
	r.Stopped, r.Error = explainStop(err, o)
	if r.Stopped == "" {
		r.Error = err.Error()
		c.Notef("%s", r.Error)
		if errors.Is(err, prover.ErrInternal) {
			c.Notef("this is a fault in prove, and no proof was written; please report it with the formula")
			return cmdline.ExitFailed
		}
		return cmdline.ExitRefused
	}
	if r.formula == nil {
		r.Error += " while reading the formula"
	}
	c.Notef("%s", r.Error)
	stopped, byProver := errors.AsType[*prover.StoppedError](err)
	r.tellWhatIsKept(c, o, byProver && stopped.Progress.Parts > 1)
	if byProver {
		r.Detail, r.Advice = stopped.Detail, append(r.Advice, stopped.Advice...)
		if stopped.Answer.Question != 0 {
			r.Unproved = stopped.Answer.String()
		}
		if !o.quiet {
			printStop(c, stopped, r.Stopped != stopSignal)
		}
	}
	return cmdline.ExitStopped
}

func printStop(c *console.Console, stopped *prover.StoppedError, advise bool) {
	switch p := stopped.Progress; {
	case p.Nodes > 0:
		c.Notef("it was %s", describeProgress(p))
	case p.Phase != "":
		c.Notef("it was %s", describePhase(p))
	}
	if stopped.Detail != "" {
		c.Notef("%s", stopped.Detail)
	}
	if advise {
		for _, advice := range stopped.Advice {
			c.Notef("hint: %s", advice)
		}
	}
}

// commentMark starts a line that is not part of the answer. The counting
// competition keeps a plain "c" for the answer's own lines.
func (r *report) commentMark() string {
	if r.formula.Problem.Question() == problem.Count {
		return "c o"
	}
	return "c"
}

func (r *report) printComments(c *console.Console, o *options) {
	mark := r.commentMark()
	if s := r.Stats; s != nil {
		c.Linef("%s method           %s", mark, s.Method)
		c.Linef("%s plan             %d steps, %d gates", mark, s.Steps, s.Gates)
		c.Linef("%s largest diagram  %d nodes", mark, s.LargestDiagram)
		c.Linef("%s work             %d", mark, s.Work)
		c.Linef("%s field elements   %d", mark, s.Elements)
		c.Linef("%s computed gates   %d", mark, s.ComputedGates)
		const elementSize = 16
		c.Linef("%s bytes            %d in the plan, %d in messages (%d in merges), before compression",
			mark, s.PlanBytes, elementSize*s.Elements, elementSize*s.MergeElements)
		c.Linef("%s spilled          %s", mark, cmdline.FormatSize(s.SpilledBytes))
		if s.Parts+s.ReusedParts > 0 {
			c.Linef("%s parts            %d, of which %d were there already", mark, max(s.Parts, 1), s.ReusedParts)
		}
		c.Linef("%s seconds          %.3f reading, %.3f solving, %.3f proving, %.3f in all",
			mark, s.ReadingSeconds, s.SolvingSeconds, s.ProvingSeconds, s.TotalSeconds)
	}
	switch {
	case o.quiet:
	case o.dryRun:
		c.Linef("%s dry run: the flags and the files are in order, and nothing was solved", mark)
	case o.part > 0:
		r.printPart(c, o)
	case r.Proof == "":
		c.Linef("%s no proof: the answer is not certified", mark)
	default:
		c.Linef("%s proof in %s, %d bytes", mark, r.Proof, r.ProofBytes)
	}
	if r.Strategy != "" && !o.quiet {
		c.Linef("%s strategy in %s, with %s; check does not cover it", mark, r.Strategy, describeGates(*r.StrategyGates))
	}
}
