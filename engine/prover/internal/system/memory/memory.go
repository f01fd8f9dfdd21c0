// Package memory keeps the prover within the memory limit of the Go runtime,
// which GOMEMLIMIT or debug.SetMemoryLimit sets. It is untrusted.
//
// To the runtime that limit is only an aim: it makes any allocation, however
// large, and collects afterwards. So large buffers come from this package,
// which looks at the process's real memory first, and whatever grows in small
// steps calls [Check] now and then. Without a limit neither has any effect.
package memory

import (
	"errors"
	"runtime/debug"
	"runtime/metrics"
	"sync"
	"unsafe"
)

// ErrExhausted says that the work needs more memory than it may have.
var ErrExhausted = errors.New("out of memory")

// large is the size from which an allocation is tested by itself.
const large = 1 << 20

// huge is the size from which an allocation holds a whole huge page, wherever it starts.
const huge = 4 << 20

// allocating is held from a test to its allocation, so that two goroutines
// cannot both count on the same room.
var allocating sync.Mutex

// Make is make([]T, length, capacity). If that does not fit, it panics with
// [ErrExhausted], for [Catch].
func Make[T any](length, capacity int) []T {
	if bytes := sizeOf[T](capacity); bytes >= large {
		allocating.Lock()
		defer allocating.Unlock()
		if !fits(bytes) {
			panic(ErrExhausted)
		}
	}
	s := make([]T, length, capacity)
	if sizeOf[T](capacity) >= huge {
		adviseHugePages(s)
	}
	return s
}

// Grow is slices.Grow, and panics as [Make] does.
func Grow[T any](s []T, n int) []T {
	if n <= cap(s)-len(s) {
		return s
	}
	return grow(s, n)
}

func grow[T any](s []T, n int) []T {
	const doubledUpTo = 1 << 18
	spare := max(cap(s)/4, min(cap(s), doubledUpTo))
	return append(Make[T](0, max(len(s)+n, cap(s)+spare)), s...)
}

// Clone is slices.Clone, and panics as [Make] does.
func Clone[T any](s []T) []T {
	if sizeOf[T](len(s)) >= huge {
		return append(Make[T](0, len(s)), s...)
	}
	if bytes := sizeOf[T](len(s)); bytes >= large {
		allocating.Lock()
		defer allocating.Unlock()
		if !fits(bytes) {
			panic(ErrExhausted)
		}
	}
	return append(s[:0:0], s...) // which, unlike make, does not clear first
}

func sizeOf[T any](n int) uint64 {
	var element T
	return uint64(n) * uint64(unsafe.Sizeof(element))
}

// Catch turns a panic of this package into an error. It has to be deferred.
func Catch(err *error) {
	switch cause := recover(); cause {
	case nil:
	case ErrExhausted:
		*err = ErrExhausted
	default:
		panic(cause)
	}
}

// Check returns [ErrExhausted] if the process holds more than the limit, garbage
// aside. It takes about a microsecond, unless it has to collect.
func Check() error { return Need(0) }

// Need is [Check] before other code allocates about so many bytes.
func Need(bytes int64) error {
	allocating.Lock()
	defer allocating.Unlock()
	if !fits(uint64(bytes)) {
		return ErrExhausted
	}
	return nil
}

// fits reports whether further bytes can be had. After a collection it asks for
// some room to spare, or the next would follow at once.
func fits(bytes uint64) bool {
	if held, limit := measure(); held+bytes <= limit {
		return true
	}
	debug.FreeOSMemory()
	held, limit := measure()
	return held+bytes <= limit-limit/32
}

// measure returns what the runtime has taken from the system, and its limit.
func measure() (held, limit uint64) {
	samples := []metrics.Sample{
		{Name: "/memory/classes/total:bytes"}, {Name: "/memory/classes/heap/released:bytes"}, {Name: "/gc/gomemlimit:bytes"},
	}
	metrics.Read(samples)
	return samples[0].Value.Uint64() - samples[1].Value.Uint64(), samples[2].Value.Uint64()
}

// Double is [Grow] for a list that gains small entries all the time. Fresh
// memory is slow, and growing by quarters goes through five times what it keeps.
func Double[T any](s []T, n int) []T {
	if n <= cap(s)-len(s) {
		return s
	}
	return append(Make[T](0, 2*len(s)+n), s...)
}
