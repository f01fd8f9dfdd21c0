//go:build unix

package main

import (
	"os"
	"syscall"
)

// moreSignals are those of a closed terminal and of "ulimit -t".
func moreSignals() []os.Signal { return []os.Signal{syscall.SIGHUP, syscall.SIGXCPU} }
