// Check verifies proofs that prove has written. It is trusted, and links no
// part of the solver. docs/commands.md describes its use.
package main

import (
	"cmp"
	"context"
	"os"

	"github.com/sumcert/sumcert/cmd/internal/cmdline"
	"github.com/sumcert/sumcert/cmd/internal/console"
	"github.com/sumcert/sumcert/cmd/internal/heap"
)

func main() {
	heap.Pace()
	c := console.New("check", os.Stdout, os.Stderr)
	status := run(context.Background(), c, os.Args[1:])
	if err := c.Flush(); err != nil {
		c.Notef("%v", err)
		if status == cmdline.ExitOK {
			status = cmdline.ExitRefused
		}
	}
	os.Exit(status)
}

func run(ctx context.Context, c *console.Console, args []string) int {
	o, err := parseOptions(args)
	switch {
	case err != nil:
		c.Notef("%v (see check --help)", err)
		v := newVerdict("")
		v.fail(err)
		if o.json {
			c.JSON(v)
		}
		return v.status
	case o.help:
		c.Text(help)
		return cmdline.ExitOK
	case o.version:
		c.Linef("%s", cmdline.Version("check"))
		return cmdline.ExitOK
	case o.directory:
		return checkDirectory(ctx, c, o)
	}
	if output := cmp.Or(o.extract, o.normalForm); output != "" && cmdline.IsStdout(output) {
		c.Divert()
	}
	v := examine(ctx, o, o.proof)
	v.printNotes(c, o)
	if o.json {
		c.JSON(v)
	} else {
		v.print(c, o)
	}
	return v.status
}
