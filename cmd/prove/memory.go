package main

import (
	"io/fs"
	"math"
	"path"
	"slices"
	"strconv"
	"strings"
)

// defaultMemory leaves a fifth of the memory to the system and to page tables.
// It is 0, for no limit, where the amount is unknown.
func defaultMemory() int64 { return int64(min(machineMemory(), math.MaxInt) / 5 * 4) }

// withinAddresses lowers a limit, which is 0 for none, to what fits in the room
// that is left for mappings. Go dies when one fails. It maps its heap in arenas
// and never unmaps any, so the holes between large buffers take room too.
func withinAddresses(memory int64, room uint64) int64 {
	const arena = 64 << 20
	if room > math.MaxInt64 {
		return memory
	}
	// One arena is mapped already, and aligning a new one takes another for a moment.
	fits := max(int64(room)/arena*arena, arena) / 2
	if memory == 0 {
		return fits
	}
	return min(memory, fits)
}

// mapped returns a size from the process's status, such as "VmSize:", in bytes.
func mapped(root fs.FS, field string) uint64 {
	status, _ := fs.ReadFile(root, "proc/self/status")
	for line := range strings.Lines(string(status)) {
		if words := strings.Fields(line); len(words) > 1 && words[0] == field {
			kibibytes, _ := strconv.ParseUint(words[1], 10, 64)
			return kibibytes << 10
		}
	}
	return 0
}

// cgroupMemory returns the tightest of total and the limits of this process's
// control groups and their ancestors, in either version of cgroups.
func cgroupMemory(root fs.FS, total uint64) uint64 {
	memberships, _ := fs.ReadFile(root, "proc/self/cgroup")
	for line := range strings.Lines(string(memberships)) {
		fields := strings.SplitN(strings.TrimSpace(line), ":", 3)
		if len(fields) < 3 {
			continue
		}
		// Past memory.high a process is not killed, but slowed to a crawl.
		mount, files := "sys/fs/cgroup", []string{"memory.max", "memory.high"}
		if slices.Contains(strings.Split(fields[1], ","), "memory") {
			mount, files = "sys/fs/cgroup/memory", []string{"memory.limit_in_bytes"}
		} else if fields[1] != "" {
			continue
		}
		// A container may see only its own group, as the root.
		for group := path.Join("/", fields[2]); ; group = path.Dir(group) {
			for _, file := range files {
				text, _ := fs.ReadFile(root, path.Join(mount, group, file))
				if limit, err := strconv.ParseUint(strings.TrimSpace(string(text)), 10, 64); err == nil {
					total = min(total, limit)
				}
			}
			if group == "/" {
				break
			}
		}
	}
	return total
}
