package measure

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"
)

var errLimit = errors.New("stopped by a limit")

func isLimit(err error) bool { return errors.Is(err, errLimit) }

// tailBytes is how much output is read back. Every tool says what matters last, and an exact
// count can have a great many digits.
const tailBytes = 4 << 20

// A trial is one run of one tool on one input, with an empty folder to work in.
type trial struct {
	Input
	dir   string
	limit time.Duration
	env   []string // beyond our own
}

// A process is a command that has ended by itself.
type process struct {
	name           string
	exit           int
	state          string
	stdout, stderr string
	elapsed        time.Duration
	peakBytes      float64
}

// execute times a command from its start to its exit, and ends it and its children at the limit.
// Output goes to files, so that no reader competes with the command for a core.
func (t trial) execute(ctx context.Context, limit time.Duration, program string, args ...string) (process, error) {
	stdout, err := os.Create(filepath.Join(t.dir, "stdout"))
	if err != nil {
		return process{}, err
	}
	defer stdout.Close()
	stderr, err := os.Create(filepath.Join(t.dir, "stderr"))
	if err != nil {
		return process{}, err
	}
	defer stderr.Close()

	forgetOwnPeak()
	ctx, cancel := context.WithTimeout(ctx, limit)
	defer cancel()
	cmd := exec.CommandContext(ctx, program, args...)
	cmd.Dir, cmd.Stdout, cmd.Stderr = t.dir, stdout, stderr
	cmd.Env = append(cmd.Environ(), t.env...)
	cancelWithChildren(cmd)
	start := time.Now()
	err = cmd.Run()
	elapsed := time.Since(start)
	if ctx.Err() != nil {
		return process{}, errLimit
	}
	if cmd.ProcessState == nil {
		return process{}, err
	}
	p := process{
		name: filepath.Base(program), exit: cmd.ProcessState.ExitCode(), state: cmd.ProcessState.String(),
		elapsed: elapsed, peakBytes: peakBytes(cmd.ProcessState),
	}
	p.stdout, err = tail(stdout)
	if err != nil {
		return process{}, err
	}
	p.stderr, err = tail(stderr)
	return p, err
}

// succeed is execute for a command that has to exit with 0.
func (t trial) succeed(ctx context.Context, limit time.Duration, program string, args ...string) (process, error) {
	p, err := t.execute(ctx, limit, program, args...)
	if err == nil && p.exit != 0 {
		err = p.failure()
	}
	return p, err
}

func tail(file *os.File) (string, error) {
	info, err := file.Stat()
	if err != nil {
		return "", err
	}
	text, err := io.ReadAll(io.NewSectionReader(file, max(info.Size()-tailBytes, 0), tailBytes))
	return string(text), err
}

// failure describes an unexpected exit status or output.
func (p process) failure() error {
	said := strings.TrimSpace(p.stderr)
	if said == "" {
		said = strings.TrimSpace(p.stdout)
		said = said[strings.LastIndexByte(said, '\n')+1:]
	}
	return fmt.Errorf("%s: %s: %.200q", p.name, p.state, said)
}

// field returns the last word of the last line of output that starts with the label.
func (p process) field(label string) string {
	for _, line := range slices.Backward(strings.Split(p.stdout, "\n")) {
		line = strings.TrimSpace(line)
		if strings.HasPrefix(line, label) {
			return line[strings.LastIndexByte(line, ' ')+1:]
		}
	}
	return ""
}

func (p process) result(answer string) Result {
	return Result{Answer: answer, Seconds: p.elapsed.Seconds(), PeakBytes: p.peakBytes}
}
