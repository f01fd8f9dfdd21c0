package memory

import (
	"errors"
	"runtime"
	"runtime/debug"
	"slices"
	"testing"
)

const room = 64 << 20

func limitTo(t *testing.T, room uint64) {
	debug.FreeOSMemory()
	held, _ := measure()
	before := debug.SetMemoryLimit(int64(held + room))
	t.Cleanup(func() { debug.SetMemoryLimit(before) })
}

func try(f func()) (err error) {
	defer Catch(&err)
	f()
	return nil
}

func TestWhatDoesNotFitIsRefusedBeforeItIsAllocated(t *testing.T) {
	limitTo(t, room)
	kept := Make[uint64](room*5/8/8, room*5/8/8)
	for name, allocate := range map[string]func(){
		"Make":  func() { Make[uint32](0, room/8) },
		"Grow":  func() { Grow(kept, 1) },
		"Clone": func() { Clone(kept) },
	} {
		err := try(allocate)
		if held, limit := measure(); !errors.Is(err, ErrExhausted) || held > limit {
			t.Errorf("%s: got %v, with %d of %d bytes", name, err, held, limit)
		}
	}
	runtime.KeepAlive(kept)
}

func TestGarbageMakesRoom(t *testing.T) {
	limitTo(t, room)
	for i := range 5 {
		if err := try(func() { Make[byte](0, room*5/8+i<<20) }); err != nil {
			t.Fatal(err)
		}
	}
}

func TestCheckSeesSmallAllocations(t *testing.T) {
	limitTo(t, room/8)
	var kept [][]byte
	for Check() == nil {
		kept = append(kept, make([]byte, 1<<16))
		if len(kept) > room/4>>16 {
			t.Fatal("twice the room is in use")
		}
	}
	runtime.KeepAlive(kept)
	if err := Check(); err != nil {
		t.Errorf("once it is garbage: %v", err)
	}
}

func TestContentIsKept(t *testing.T) {
	s := []int{1, 2, 3}
	grown, cloned := Grow(s, 10), Clone(s)
	s[0] = 0
	if want := []int{1, 2, 3}; !slices.Equal(grown, want) || cap(grown) < 13 || !slices.Equal(cloned, want) {
		t.Errorf("got %v and %v", grown, cloned)
	}
}

func TestCatchLetsOtherPanicsPass(t *testing.T) {
	defer func() {
		if cause := recover(); cause != "other" {
			t.Errorf("got %v", cause)
		}
	}()
	_ = try(func() { panic("other") })
}
