package diagram

import (
	"math/bits"
	"slices"

	"github.com/sumcert/sumcert/engine/internal/field"
)

// A table numbers its keys from 0, in the sequence in which they come.
type table struct {
	keys  []node
	slots []int32 // a key's number plus 1, or 0; less than half are taken
	seed  field.Elem
}

func (t *table) reset(expected int) {
	size := 4 << bits.Len(uint(expected))
	t.keys, t.slots = t.keys[:0], slices.Grow(t.slots[:0], size)[:size]
	clear(t.slots)
}

// number returns a key's number, and whether it had one before.
func (t *table) number(key node) (id int32, known bool) {
	hi, lo := bits.Mul64(uint64(key.lo)<<32^uint64(key.hi)^t.seed.Lo, uint64(key.level)<<16^t.seed.Hi)
	mask := uint64(len(t.slots) - 1)
	i := (hi ^ lo) & mask
	for ; t.slots[i] != 0; i = (i + 1) & mask {
		if k := &t.keys[t.slots[i]-1]; k.lo == key.lo && k.hi == key.hi && k.level == key.level {
			return t.slots[i] - 1, true
		}
	}
	t.keys = append(t.keys, key)
	t.slots[i] = int32(len(t.keys))
	if keys := t.keys; 2*len(keys) >= len(t.slots) {
		t.reset(len(keys))
		for _, key := range keys {
			t.number(key)
		}
	}
	return int32(len(t.keys) - 1), false
}
