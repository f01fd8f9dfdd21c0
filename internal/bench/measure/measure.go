// Package measure runs solvers and checkers as whole processes and records what they cost.
// It is untrusted.
package measure

import (
	"context"
	"fmt"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"time"
)

// A Status says how a run ended.
type Status int

// The zero Status is that of a tool that was not run, as it does not take such input.
const (
	Skipped Status = iota
	Solved
	Stopped // by the time limit, or by a limit of the tool's own
	Failed
)

// A Result is what one tool did on one input. A cost that the tool does not have is 0.
type Result struct {
	Status       Status
	Answer       string  // "true", "false", an integer or a reduced fraction
	Reason       string  // why it failed
	Seconds      float64 // to solve, and to write the proof if there is one
	PeakBytes    float64 // over the same processes
	ProofBytes   float64
	ProofHash    string
	CheckSeconds float64
	CheckPeak    float64
}

// A Tool is a solver, with its checker if it has one.
type Tool struct {
	Name      string
	Ours      bool
	IsVariant bool   // of another tool, so a plot leaves it out
	Note      string // what its figures mean
	takes     func(Input) bool
	run       func(context.Context, trial) (Result, error)
}

// A Row has one input's results, in the order of the tools.
type Row struct {
	Input   Input
	Results []Result
}

// A Bench compares tools.
type Bench struct {
	Tools []Tool
	Runs  int
	Limit time.Duration // for solving, and again for checking
}

// Measure returns each tool's medians. The tools take turns, so that a change in the machine's
// load meets them all. The sequence varies, since a process runs faster in memory that another has
// just used. A tool that does not solve the input is not run on it again.
func (b Bench) Measure(ctx context.Context, input Input) (Row, error) {
	runs := make([][]Result, len(b.Tools))
	sequence := rand.New(rand.NewPCG(1, 1))
	for range b.Runs {
		for _, i := range sequence.Perm(len(b.Tools)) {
			tool := b.Tools[i]
			gaveUp := slices.ContainsFunc(runs[i], func(r Result) bool { return r.Status != Solved })
			if !tool.takes(input) || gaveUp {
				continue
			}
			result, err := b.once(ctx, tool, input)
			if err != nil {
				return Row{}, err
			}
			runs[i] = append(runs[i], result)
		}
	}
	row := Row{Input: input}
	for _, results := range runs {
		row.Results = append(row.Results, summarize(results))
	}
	return row, nil
}

func (b Bench) once(ctx context.Context, tool Tool, input Input) (Result, error) {
	dir, err := os.MkdirTemp("", "bench-run-")
	if err != nil {
		return Result{}, err
	}
	defer os.RemoveAll(dir)
	result, err := tool.run(ctx, trial{Input: input, dir: dir, limit: b.Limit})
	switch {
	case ctx.Err() != nil:
		return Result{}, ctx.Err()
	case isLimit(err):
		return Result{Status: Stopped}, nil
	case err != nil:
		return Result{Status: Failed, Reason: err.Error()}, nil
	}
	result.Status = Solved
	return result, nil
}

func summarize(runs []Result) Result {
	if len(runs) == 0 {
		return Result{}
	}
	last := runs[len(runs)-1]
	for _, run := range runs {
		if run.Status == Solved && run.Answer != runs[0].Answer {
			return Result{Status: Failed, Reason: "the answer changes from run to run"}
		}
	}
	if last.Status != Solved {
		return last
	}
	median := func(cost func(Result) float64) float64 {
		values := make([]float64, len(runs))
		for i, run := range runs {
			values[i] = cost(run)
		}
		slices.Sort(values)
		return (values[(len(values)-1)/2] + values[len(values)/2]) / 2
	}
	last.Seconds = median(func(r Result) float64 { return r.Seconds })
	last.PeakBytes = median(func(r Result) float64 { return r.PeakBytes })
	last.ProofBytes = median(func(r Result) float64 { return r.ProofBytes })
	last.CheckSeconds = median(func(r Result) float64 { return r.CheckSeconds })
	last.CheckPeak = median(func(r Result) float64 { return r.CheckPeak })
	return last
}

// Faults lists what makes the benchmark fail: answers or proofs of ours that differ, and failures of our commands.
// A peer that crashes has only not solved the input.
func (r Row) Faults(tools []Tool) []string {
	var faults, claimants, answers []string
	claim := func(who, answer string) {
		claimants, answers = append(claimants, who), append(answers, answer)
	}
	if r.Input.Answer != "" {
		claim("the construction", r.Input.Answer)
	}
	for i, result := range r.Results {
		if result.Status == Solved {
			claim(tools[i].Name, result.Answer)
		}
		bothProved := r.Results[0].ProofHash != "" && result.ProofHash != ""
		if tools[i].Ours && bothProved && result.ProofHash != r.Results[0].ProofHash {
			faults = append(faults, fmt.Sprintf("%s: %s writes another proof", r.Input.Name, tools[i].Name))
		}
		if result.Status == Failed && tools[i].Ours {
			faults = append(faults, fmt.Sprintf("%s: %s: %s", r.Input.Name, tools[i].Name, result.Reason))
		}
	}
	if slices.ContainsFunc(answers, func(answer string) bool { return answer != answers[0] }) {
		faults = append(faults, r.Input.Name+": answers differ: "+disagreement(claimants, answers))
	}
	return faults
}

// disagreement says who gave which answer. Long answers are cut to where they begin to differ.
func disagreement(claimants, answers []string) string {
	const shown, lead = 60, 20
	first, last := slices.Min(answers), slices.Max(answers)
	common := 0
	for common < len(first) && first[common] == last[common] {
		common++
	}
	skipped, ellipsis := 0, ""
	if common > lead {
		skipped, ellipsis = common-lead, "..."
	}
	claims := make([]string, len(answers))
	for i, answer := range answers {
		claims[i] = fmt.Sprintf("%s says %s%.*s", claimants[i], ellipsis, shown, answer[skipped:])
	}
	return strings.Join(claims, ", ")
}
