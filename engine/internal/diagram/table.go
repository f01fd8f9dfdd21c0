package diagram

import (
	"math/bits"
	"slices"

	"github.com/sumcert/sumcert/engine/budget"
	"github.com/sumcert/sumcert/engine/internal/field"
	"github.com/sumcert/sumcert/engine/internal/meter"
)

// A probe is a look at a slot that has another key. The price of a pair covers
// several times as many as it needs on average. Further ones are paid for, so a
// forger gains nothing by drawing primes until one makes a bad seed.
const (
	probesPerPair = 8 // in each table
	probeWork     = 8
)

// A table numbers its keys from 0, in the sequence in which they come.
type table struct {
	keys  []node
	slots []int32 // a key's number plus 1, or 0; less than half are taken
	seed  field.Elem

	budget *budget.Budget
	probes int64 // paid for, and not yet made
}

func newTable(b *budget.Budget, seed field.Elem) table {
	return table{seed: seed, budget: b, probes: probesPerPair * batch} // pairs are paid for after their batch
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
		id := t.slots[i] - 1
		if k := &t.keys[id]; k.lo == key.lo && k.hi == key.hi && k.level == key.level {
			return id, true
		}
		t.probes--
		if t.probes < 0 {
			meter.Pay(t.budget, probeWork*batch, 0)
			t.probes += batch
		}
	}
	t.keys = append(t.keys, key)
	t.slots[i] = int32(len(t.keys))
	if 2*len(t.keys) >= len(t.slots) {
		t.grow()
	}
	return int32(len(t.keys) - 1), false
}

// grow enters the keys again, in more slots.
func (t *table) grow() {
	keys := t.keys
	t.reset(len(keys))
	for _, key := range keys {
		t.number(key)
	}
}
