//go:build !unix

package measure

import (
	"os"
	"os/exec"
)

// Without process groups and rusage, only the command itself is ended, and memory goes unreported.

func cancelWithChildren(*exec.Cmd) {}

func peakBytes(*os.ProcessState) float64 { return 0 }

func forgetOwnPeak() {}
