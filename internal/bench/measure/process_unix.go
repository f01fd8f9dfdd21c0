//go:build unix

package measure

import (
	"os"
	"os/exec"
	"runtime"
	"runtime/debug"
	"syscall"
)

// cancelWithChildren gives the command a process group of its own, since cpog-gen starts solvers
// that would otherwise outlive it and slow the next run.
func cancelWithChildren(cmd *exec.Cmd) {
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	cmd.Cancel = func() error { return syscall.Kill(-cmd.Process.Pid, syscall.SIGKILL) }
}

func peakBytes(state *os.ProcessState) float64 {
	usage, ok := state.SysUsage().(*syscall.Rusage)
	if !ok {
		return 0
	}
	if runtime.GOOS == "darwin" {
		return float64(usage.Maxrss)
	}
	return float64(usage.Maxrss) * 1024
}

// forgetOwnPeak lowers this process's peak memory to the few MiB that it needs now. On Linux a
// child's peak starts at its parent's, which generating a large formula has raised.
func forgetOwnPeak() {
	if runtime.GOOS == "linux" {
		debug.FreeOSMemory()
		_ = os.WriteFile("/proc/self/clear_refs", []byte("5"), 0) // without it, small peaks read too high
	}
}
