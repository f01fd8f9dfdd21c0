package main

import (
	"syscall"
	"unsafe"
)

func machineMemory() uint64 {
	// The layout of MEMORYSTATUSEX.
	status := struct {
		length, load  uint32
		totalPhysical uint64
		rest          [6]uint64
	}{}
	status.length = uint32(unsafe.Sizeof(status))
	query := syscall.NewLazyDLL("kernel32.dll").NewProc("GlobalMemoryStatusEx")
	if ok, _, _ := query.Call(uintptr(unsafe.Pointer(&status))); ok == 0 {
		return 0
	}
	return status.totalPhysical
}
