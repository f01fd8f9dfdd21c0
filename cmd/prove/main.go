// Prove decides or counts a formula, and writes a proof of the answer for check
// to verify. It is not trusted. docs/commands.md describes its use.
package main

import (
	"context"
	"os"
	"slices"

	"github.com/sumcert/sumcert/cmd/internal/cmdline"
	"github.com/sumcert/sumcert/cmd/internal/console"
	"github.com/sumcert/sumcert/cmd/internal/heap"
)

func main() {
	heap.Pace()
	c := console.New("prove", os.Stdout, os.Stderr)
	status := run(context.Background(), c, os.Args[1:])
	if err := c.Flush(); err != nil {
		c.Notef("%v", err)
		status = cmdline.ExitRefused
	}
	os.Exit(status)
}

func run(ctx context.Context, c *console.Console, args []string) int {
	o, err := parseOptions(args)
	switch {
	case err != nil:
		c.Notef("%v (see prove --help)", err)
		if slices.Contains(args, "--json") {
			r := newReport("")
			r.Error = err.Error()
			c.JSON(r)
		}
		return cmdline.ExitRefused
	case o.help != "":
		c.Text(o.help)
		return cmdline.ExitOK
	case o.version:
		c.Linef("%s", cmdline.Version("prove"))
		return cmdline.ExitOK
	}
	if o.output != "" && cmdline.IsStdout(o.output) {
		c.Divert()
	}
	ctx, release := applyLimits(ctx, o)
	defer release()
	j := &job{options: o, console: c, report: newReport(o.formula)}
	return j.report.finish(c, o, j.run(ctx))
}
