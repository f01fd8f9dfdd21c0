// Bench measures prove and check beside other solvers, on formulas that it generates or is given.
// It is untrusted. Run it with -help for the flags and the families.
package main

import (
	"context"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"runtime"
	"slices"
	"syscall"

	"github.com/sumcert/sumcert/internal/bench/measure"
	"github.com/sumcert/sumcert/internal/bench/report"
)

const commandPackages = "github.com/sumcert/sumcert/cmd/"

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	status := run(ctx, os.Args[1:], os.Stdout, os.Stderr)
	stop()
	os.Exit(status)
}

func run(ctx context.Context, args []string, stdout, stderr io.Writer) int {
	o, err := parseOptions(args, stderr)
	switch {
	case errors.Is(err, flag.ErrHelp):
		return 0
	case err != nil:
		return 2
	case o.write != "":
		err = os.MkdirAll(o.write, 0o777)
		if err == nil {
			_, err = gather(o, o.write)
		}
	default:
		err = benchmark(ctx, o, stdout, stderr)
	}
	if err != nil {
		fmt.Fprintln(stderr, "bench:", err)
		return 1
	}
	return 0
}

func benchmark(ctx context.Context, o options, stdout, stderr io.Writer) error {
	scratch, err := os.MkdirTemp("", "bench-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(scratch)
	inputs, err := gather(o, scratch)
	if err != nil {
		return err
	}
	if o.bin == "" {
		o.bin = scratch
		build := exec.CommandContext(ctx, "go", "build", "-o", scratch, commandPackages+"prove", commandPackages+"check")
		build.Stderr = stderr
		if err := build.Run(); err != nil {
			return fmt.Errorf("building prove and check: %w (run in the source tree, or use -bin)", err)
		}
	}
	tools, err := findTools(o)
	if err != nil {
		return err
	}

	bench := measure.Bench{Tools: tools, Runs: o.runs, Limit: o.limit}
	results := report.Report{Tools: tools}
	var faults []error
	for i, input := range inputs {
		fmt.Fprintf(stderr, "[%d/%d] %s\n", i+1, len(inputs), input.Name)
		row, err := bench.Measure(ctx, input)
		if err != nil {
			// The finished rows may have taken hours, so they are still printed.
			faults = append(faults, fmt.Errorf("stopped at %s: %w", input.Name, err))
			break
		}
		for tool, result := range row.Results {
			if result.Status == measure.Failed {
				fmt.Fprintf(stderr, "  %s failed: %s\n", tools[tool].Name, result.Reason)
			}
		}
		for _, fault := range row.Faults(tools) {
			faults = append(faults, errors.New(fault))
		}
		results.Rows = append(results.Rows, row)
	}

	fmt.Fprintf(stdout, "Whole processes on %s/%s with %d cores. Runs per median: %d. Time limit: %s.\n"+
		"A peak of about 5 MiB is a floor that a process inherits from this command.\n\n%s",
		runtime.GOOS, runtime.GOARCH, runtime.NumCPU(), o.runs, o.limit, results.Markdown())
	if o.plot != "" {
		faults = append(faults, os.WriteFile(o.plot, []byte(results.SVG()), 0o666))
	}
	if o.json != "" {
		text, err := json.Marshal(results)
		faults = append(faults, err, os.WriteFile(o.json, text, 0o666))
	}
	return errors.Join(faults...)
}

// findTools finds every program before the first run, so that a typing error costs no time.
func findTools(o options) ([]measure.Tool, error) {
	var missing []error
	find := func(name string) string {
		path, err := exec.LookPath(name)
		if err == nil {
			path, err = filepath.Abs(path)
		}
		missing = append(missing, err)
		return path
	}
	findCommands := func(folder string) (prove, check string) {
		folder, err := filepath.Abs(folder)
		missing = append(missing, err)
		return find(filepath.Join(folder, "prove")), find(filepath.Join(folder, "check"))
	}
	prove, check := findCommands(o.bin)
	tools := []measure.Tool{measure.Sumcert(prove, check)}
	if o.oneThread {
		tools = append(tools, measure.OneThread(prove, check))
	}
	if o.baseline != "" {
		tools = append(tools, measure.Baseline(findCommands(o.baseline)))
	}
	if o.withoutAVX512 {
		for _, tool := range slices.Clone(tools) {
			tools = append(tools, measure.WithoutAVX512(tool))
		}
	}
	tools = append(tools, measure.NoProof(prove))
	if o.blic != "" {
		tools = append(tools, measure.Blic(find(o.blic)))
	}
	if o.depqbf != "" {
		tools = append(tools, measure.DepQBF(find(o.depqbf)))
	}
	libraries := []struct{ name, driver string }{{"BuDDy", o.buddy}, {"CUDD", o.cudd}, {"Sylvan", o.sylvan}}
	for _, library := range libraries {
		if library.driver != "" {
			tools = append(tools, measure.Library(library.name, find(library.driver)))
		}
	}
	if o.cpogGen != "" {
		// cpog-gen starts these two by name, and only for some formulas.
		find("cadical")
		find("drat-trim")
		tools = append(tools, measure.CPOG(find(o.d4), find(o.cpogGen), find(o.cpogCheck)))
	} else if o.d4 != "" {
		tools = append(tools, measure.D4(find(o.d4)))
	}
	return tools, errors.Join(missing...)
}
