package main

import (
	"cmp"
	"fmt"
	"io"
	"sync"
	"time"

	"github.com/sumcert/sumcert/cmd/internal/cmdline"
	"github.com/sumcert/sumcert/cmd/internal/console"
	"github.com/sumcert/sumcert/engine/prover"
)

const (
	progressDelay = 500 * time.Millisecond // a shorter run shows nothing
	usualColumns  = 80
)

// A progressLine redraws one line of a terminal. It uses no escape sequence,
// so any terminal will do.
type progressLine struct {
	terminal io.Writer
	columns  func() int // 0 if unknown
	start    time.Time

	mutex sync.Mutex
	width int // the most that has been drawn
	done  bool
}

func (l *progressLine) show(p prover.Progress, now time.Time) {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	elapsed := now.Sub(l.start)
	if l.done || elapsed < progressDelay {
		return
	}
	text := fmt.Sprintf("%v %s", elapsed.Truncate(time.Second), describeProgress(p))
	l.width = min(max(l.width, len(text)), l.room())
	fmt.Fprintf(l.terminal, "\r%-*.*s", l.width, l.width, text)
}

// room returns the longest line that does not wrap, and so can be redrawn.
func (l *progressLine) room() int { return cmp.Or(l.columns(), usualColumns) - 1 }

// erase clears the line for good: a prover that was left behind may still report.
func (l *progressLine) erase() {
	l.mutex.Lock()
	l.done = true
	l.mutex.Unlock()
	l.clear()
}

// clear makes room for a message.
func (l *progressLine) clear() {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	l.width = min(l.width, l.room())
	if l.width > 0 {
		fmt.Fprintf(l.terminal, "\r%*s\r", l.width, "")
	}
}

// A progressLog prints a line in each second of a run but the first.
type progressLog struct {
	console *console.Console
	start   time.Time
	shown   time.Duration // the second of the last line
}

func (l *progressLog) show(p prover.Progress, now time.Time) {
	second := now.Sub(l.start).Truncate(time.Second)
	if second > l.shown {
		l.shown = second
		l.console.Notef("progress: %v %s", second, describeProgress(p))
	}
}

func describeProgress(p prover.Progress) string {
	steps := ""
	if p.Total > 0 {
		steps = fmt.Sprintf("%d of %d, ", p.Done, p.Total)
	}
	return fmt.Sprintf("%s: %s%d nodes, %s", describePhase(p), steps, p.Nodes, cmdline.FormatSize(p.Memory))
}

func describePhase(p prover.Progress) string {
	phase := console.Escape(string(p.Phase))
	if p.Parts > 1 {
		phase += fmt.Sprintf(" part %d of %d", p.Part, p.Parts)
	}
	return phase
}
