//go:build !linux && !darwin && !windows

package main

func machineMemory() uint64 { return 0 }
