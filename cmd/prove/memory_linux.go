package main

import (
	"math"
	"os"
	"syscall"
)

func machineMemory() uint64 {
	var info syscall.Sysinfo_t
	if syscall.Sysinfo(&info) != nil {
		return 0
	}
	total := uint64(info.Totalram) * uint64(info.Unit) //nolint:unconvert // Totalram has 32 bits on some machines
	return cgroupMemory(os.DirFS("/"), total)
}

// addressRoom returns how much more the process may map under "ulimit -v" and "ulimit -d".
func addressRoom() uint64 {
	room := uint64(math.MaxUint64)
	for resource, field := range map[int]string{syscall.RLIMIT_AS: "VmSize:", syscall.RLIMIT_DATA: "VmData:"} {
		var limit syscall.Rlimit
		if syscall.Getrlimit(resource, &limit) == nil && limit.Cur < math.MaxInt64 {
			room = min(room, limit.Cur-min(limit.Cur, mapped(os.DirFS("/"), field)))
		}
	}
	return room
}
