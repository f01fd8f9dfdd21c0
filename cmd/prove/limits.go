package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"os/signal"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"slices"
	"syscall"
	"time"

	"github.com/sumcert/sumcert/cmd/internal/cmdline"
	"github.com/sumcert/sumcert/cmd/internal/heap"
	"github.com/sumcert/sumcert/engine/prover"
)

// What can stop a run, as JSON spells it.
const (
	stopTimeout = "timeout"
	stopSignal  = "signal"
	stopMemory  = "memory"
	stopDisk    = "disk"
	stopLimit   = "limit"
)

const (
	// outsideHeap is about what the program's code and stacks take.
	outsideHeap = 8 << 20
	// leastHeap is what the runtime and the smallest proof need, so no limit goes below it.
	leastHeap = 12 << 20

	watchInterval = 5 * time.Millisecond

	// A run that lasts hugeAfter gets huge pages for up to hugeBytes of its heap.
	// A formula of hugeFile bytes gets them at once, while that costs least.
	hugeAfter = 25 * time.Millisecond
	hugeFile  = 64 << 10
	hugeBytes = 512 << 20
)

type signalError struct{ signal os.Signal }

func (e *signalError) Error() string { return "signal: " + e.signal.String() }

// heapBudget is the part of a memory limit that the collector and the prover may
// count on. Both overshoot a little. It is 0 for 0, which is no limit.
func heapBudget(memory int64) int64 { return max(memory-memory/16-outsideHeap, (memory+1)/2) }

// runtimeLimit is what Go's runtime may hold under a limit that is not 0.
func runtimeLimit(memory int64) int64 { return max(heapBudget(memory), leastHeap) }

// applyLimits returns a context that ends at a signal or at one of o's limits.
func applyLimits(parent context.Context, o *options) (ctx context.Context, release func()) {
	if 0 < o.threads && o.threads < runtime.GOMAXPROCS(0) {
		runtime.GOMAXPROCS(o.threads)
	}
	if o.memory > 0 {
		debug.SetMemoryLimit(min(runtimeLimit(o.memory), debug.SetMemoryLimit(-1))) // GOMEMLIMIT may be lower
	}
	huge := int64(hugeBytes)
	if o.memory > 0 {
		huge = min(huge, o.memory/8) // for a moment they count as memory in use
	}
	if info, err := os.Stat(o.formula); err == nil && info.Size() >= hugeFile {
		heap.UseHugePages(int(huge))
	} else {
		time.AfterFunc(hugeAfter, func() { heap.UseHugePages(int(huge)) })
	}

	signals := make(chan os.Signal, 1)
	for _, s := range append(moreSignals(), os.Interrupt, syscall.SIGTERM) {
		if !signal.Ignored(s) { // as under nohup, or in the background of a script
			signal.Notify(signals, s)
		}
	}
	var timeout <-chan time.Time
	if o.timeout > 0 {
		timeout = time.After(o.timeout)
	}
	ctx, cancel := context.WithCancelCause(parent)
	go func() { cancel(watch(ctx, signals, timeout, o.memory)) }()
	return ctx, func() { cancel(nil) }
}

// watch waits for a reason to stop. The prover keeps within the heap's budget
// by itself; this catches the rest, such as a huge formula.
func watch(ctx context.Context, signals <-chan os.Signal, timeout <-chan time.Time, memory int64) error {
	for tick := time.Tick(watchInterval); ; {
		select {
		case <-ctx.Done():
			return ctx.Err()
		case s := <-signals:
			return &signalError{s}
		case <-timeout:
			return context.DeadlineExceeded
		case <-tick:
			if memory > 0 && holdsMoreThan(max(memory-memory/32-outsideHeap, runtimeLimit(memory))) {
				return prover.ErrMemory
			}
		}
	}
}

// holdsMoreThan reports whether the runtime needs more than so many bytes of the system.
func holdsMoreThan(limit int64) bool {
	held := func() int64 {
		samples := []metrics.Sample{{Name: "/memory/classes/total:bytes"}, {Name: "/memory/classes/heap/released:bytes"}}
		metrics.Read(samples)
		return int64(samples[0].Value.Uint64() - samples[1].Value.Uint64())
	}
	if held() <= limit {
		return false
	}
	debug.FreeOSMemory()
	return held() > limit
}

// await returns what work returns. If ctx ends and work does not follow within
// grace, as when it is blocked on a pipe, await leaves it to the process's exit.
func await[T any](ctx context.Context, grace time.Duration, work func() (T, error)) (T, error) {
	var result, none T
	done := make(chan error, 1)
	go func() {
		var err error
		result, err = work()
		done <- err
	}()
	select {
	case err := <-done:
		return result, err
	case <-ctx.Done():
	}
	select {
	case err := <-done:
		return result, err
	case <-time.After(grace):
		return none, context.Cause(ctx)
	}
}

// explainStop returns the kind of stop that err reports, and words for it. The
// kind is empty for any other error.
func explainStop(err error, o *options) (kind, message string) {
	if s, ok := errors.AsType[*signalError](err); ok {
		return stopSignal, fmt.Sprintf("stopped by a signal (%v)", s.signal)
	}
	stopped, byProver := errors.AsType[*prover.StoppedError](err)
	if byProver {
		err = stopped.Cause
	}
	switch {
	case errors.Is(err, context.DeadlineExceeded):
		return stopTimeout, fmt.Sprintf("stopped by the time limit (--timeout %v)", o.timeout)
	case errors.Is(err, prover.ErrMemory):
		return stopMemory, fmt.Sprintf("stopped by the memory limit (%s)", describeMemory(o))
	case errors.Is(err, syscall.EFBIG):
		return stopDisk, fmt.Sprintf("stopped by the limit on a file's size (ulimit -f, or the file system's): %v", err)
	case isDiskFull(err, runtime.GOOS):
		return stopDisk, fmt.Sprintf("stopped for lack of disk space: %v", err)
	case byProver:
		return stopLimit, fmt.Sprintf("stopped: %v", err)
	}
	return "", ""
}

// describeMemory names the limit on memory, and what has set it.
func describeMemory(o *options) string {
	switch set := debug.SetMemoryLimit(-1); {
	case set < cmp.Or(heapBudget(o.memory), math.MaxInt64):
		return "GOMEMLIMIT " + cmdline.FormatSize(set)
	case o.fewAddresses:
		return cmdline.FormatSize(o.memory) + ", which is what ulimit -v or -d leaves"
	}
	return "--memory " + cmdline.FormatSize(o.memory)
}

// isDiskFull reports whether err says that a file cannot grow on the given system.
func isDiskFull(err error, system string) bool {
	codes := []syscall.Errno{syscall.ENOSPC, syscall.EDQUOT, syscall.EFBIG}
	if system == "windows" {
		const handleDiskFull, diskFull, fileTooLarge, quotaExceeded = 39, 112, 223, 1295
		codes = []syscall.Errno{handleDiskFull, diskFull, fileTooLarge, quotaExceeded}
	}
	code, ok := errors.AsType[syscall.Errno](err)
	return ok && slices.Contains(codes, code)
}
