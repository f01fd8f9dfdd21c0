package main

import (
	"errors"
	"fmt"
	"os"
	"strings"
	"sync"

	"github.com/urfave/cli/v2"

	"github.com/sumcert/sumcert/cmd/internal/console"
)

// maxParts is the prover's own limit.
const maxParts = 1 << 20

// checkParts checks the flags for a proof in parts.
func (o *options) checkParts(c *cli.Context) error {
	switch {
	case c.IsSet("parts") && (o.parts < 1 || o.parts > maxParts):
		return fmt.Errorf("--parts must be from 1 to %d", maxParts)
	case o.parts > 1 && o.format == 1:
		return errors.New("format 1 has no parts: leave out --format 1 or --parts")
	case c.IsSet("work") && o.work == "":
		return errors.New("--work needs the name of a folder")
	case o.work != "" && c.Bool("no-proof"):
		return errors.New("--no-proof excludes --work, which keeps proofs")
	case c.IsSet("part") && (o.parts == 0 || o.work == ""):
		return errors.New("--part needs --parts and --work")
	case c.IsSet("part") && (o.part < 1 || o.part > o.parts):
		return fmt.Errorf("--part must be from 1 to %d", o.parts)
	}
	return nil
}

// tellWhatIsKept follows any stop of a run in parts. It looks into the folder
// itself, since a stop may come before the prover starts or after it has ended.
func (r *report) tellWhatIsKept(c *console.Console, o *options, wasSplit bool) {
	var kept string
	switch {
	case o.work != "":
		r.KeptParts = new(countParts(o.work))
		kept = describeKept(*r.KeptParts, o.work)
	case o.output != "" && (o.parts > 1 || wasSplit):
		kept = "no part is kept: with --work FOLDER, another run would go on from the finished ones"
	default:
		return
	}
	c.Notef("%s", kept)
	r.Advice = append(r.Advice, kept)
}

func countParts(folder string) (n int) {
	entries, _ := os.ReadDir(folder) // a run that stops early has not made it
	for _, entry := range entries {
		if strings.HasSuffix(entry.Name(), ".part") {
			n++
		}
	}
	return n
}

func describeKept(n int, folder string) string {
	switch n {
	case 0:
		return fmt.Sprintf("no finished part is kept in %s", folder)
	case 1:
		return fmt.Sprintf("1 finished part is kept in %s, and another run uses it if it fits", folder)
	}
	return fmt.Sprintf("%d finished parts are kept in %s, and another run uses those that fit", n, folder)
}

// A warner passes on the prover's warnings as they come.
type warner struct {
	*job
	line *progressLine // or nil

	mutex  sync.Mutex
	closed bool
}

func (w *warner) warn(err error) {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	if w.closed {
		return
	}
	w.report.Warnings = append(w.report.Warnings, err.Error())
	if w.line != nil {
		w.line.clear()
	}
	if !w.quiet {
		w.console.Notef("warning: %v", err)
	}
}

// close is for good: a prover that was left behind may still warn.
func (w *warner) close() {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	w.closed = true
}

// printPart tells what --part has done. A part's answer is not the formula's, so it has no result line.
func (r *report) printPart(c *console.Console, o *options) {
	what := "is in " + o.work
	if r.Part == 0 {
		what = "is not needed: the split has fewer"
	}
	c.Linef("%s part %d of %d %s", r.commentMark(), o.part, o.parts, what)
}
