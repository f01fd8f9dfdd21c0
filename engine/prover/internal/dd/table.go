package dd

import "math/bits"

// A table numbers the distinct pairs of one level. It is emptied by changing
// its generation, not by clearing it.
type table struct {
	slots      []slot // the part in use
	shift      uint
	generation uint32
}

type slot struct {
	key        uint64
	id         uint32
	generation uint32
}

// reset empties the table and makes room for n keys. While that fits in the
// cache the table is sparse, since a collision costs a mispredicted branch.
func (t *table) reset(n int) {
	logSize := bits.Len(uint(n + n/2))
	if logSize < 15 {
		logSize += 2
	}
	if t.generation++; t.generation == 0 || 1<<logSize > cap(t.slots) {
		t.slots, t.generation = make([]slot, 1<<logSize), 1
	}
	t.slots, t.shift = t.slots[:1<<logSize], uint(64-logSize)
}

// A view is a table's fields by value, for a loop to keep in registers.
type view table

// number returns the number of key, which becomes next if the key is new, and
// whether it is, as 0 or 1. Only a collision branches.
func (t *view) number(key uint64, next uint32) (id, isNew uint32) {
	i := key * 0x9e3779b97f4a7c15 >> (t.shift & 63)
	s := &t.slots[i]
	for bit(s.generation == t.generation)&bit(s.key != key) != 0 {
		i = (i + 1) & uint64(len(t.slots)-1)
		s = &t.slots[i]
	}
	isNew = bit(s.generation != t.generation)
	id = s.id ^ (s.id^next)&-isNew
	*s = slot{key, id, t.generation}
	return id, isNew
}

func keyOf(n Node) uint64 { return uint64(n.Lo) | uint64(n.Hi)<<32 }
