package dd

import (
	"math/bits"

	"github.com/sumcert/sumcert/engine/internal/field"
	"github.com/sumcert/sumcert/engine/prover/internal/system/memory"
)

// A table numbers the distinct keys of one level. A slot holds a key's number
// plus base, and the keys are in a list of the caller's. So slots are small,
// and raising base empties them all.
type table struct {
	slots []uint32 // the part in use
	base  uint32
	used  uint32 // numbers from base on
	sum   uint32 // keeps the compiler from leaving out the loads of warm
}

// cachedSlots is about as many as stay in the cache beside a level's other data.
const cachedSlots = 1 << 17

// reset empties the table and makes room for n keys. While that fits in the
// cache the table is sparse, since a collision costs a mispredicted branch.
func (t *table) reset(n int) {
	size := 1 << bits.Len(uint(max(2*n, min(8*n, cachedSlots/2))))
	t.base += t.used
	if size > cap(t.slots) || t.base >= 1<<30 {
		t.slots, t.base = memory.Make[uint32](size, size), 1
	}
	t.slots, t.used = t.slots[:size], uint32(n)+1
}

// blockSize is how many keys are looked at in one pass before the next, where
// a level takes several passes.
const blockSize = 512

func hashOf(key uint64) uint64 { return key * 0x9e3779b97f4a7c15 >> 32 }

func keyOf(n Node) uint64 { return uint64(n.Lo) | uint64(n.Hi)<<32 }

func nodeOf(key uint64) Node { return Node{Lo: uint32(key), Hi: uint32(key >> 32)} }

// numberIn returns the number that a slot holds, or count if it is empty.
func numberIn(slot, base, count uint32) uint32 {
	number := slot - base
	return number ^ (number^count)&negative(number)
}

// negative returns all ones if x is negative as a signed number, and else 0.
// The loops choose with such masks, as Go would branch where a load depends on a choice.
func negative(x uint32) uint32 { return uint32(int32(x) >> 31) }

// The loops whose names end in InGo have twins in assembly: see loops_amd64.go.

// numberRequestsInGo lists the distinct pairs of a queue after the count that are
// in pairs, and returns the new count. Each request gets start plus its pair's
// place. Only a collision branches.
func (t *table) numberRequestsInGo(queue []request, pairs []Node, count uint32, answers []uint32, start uint32) uint32 {
	slots, base := t.slots, t.base
	if len(slots) == 0 {
		return count
	}
	for i := range queue {
		key := keyOf(queue[i].pair)
		pairs[count] = nodeOf(key)
		for at := hashOf(key); ; at++ {
			slot := &slots[at&uint64(len(slots)-1)]
			empty := negative(*slot - base)
			if n := numberIn(*slot, base, count); keyOf(pairs[n]) == key {
				*slot, answers[queue[i].answer] = base+n, start+n
				count -= empty
				break
			}
		}
	}
	return count
}

// numberNodesInGo is numberRequestsInGo for nodes, whose numbers go to out. A node with
// equal children is left out of the list, and gets its child's number. The list
// may overwrite the nodes as they are read.
func (t *table) numberNodesInGo(nodes, list []Node, count uint32, out []uint32, start uint32) uint32 {
	slots, base := t.slots, t.base
	if len(slots) == 0 {
		return count
	}
	out = out[:len(nodes)]
	for i := range nodes {
		key := keyOf(nodes[i])
		list[count] = nodeOf(key)
		for at := hashOf(key); ; at++ {
			slot := &slots[at&uint64(len(slots)-1)]
			empty := negative(*slot - base)
			if n := numberIn(*slot, base, count); keyOf(list[n]) == key {
				child := uint32(key)
				proper := negative(-(child ^ uint32(key>>32)))
				*slot, out[i] = (base+n)&proper, child^(child^(start+n))&proper
				count -= empty & proper
				break
			}
		}
	}
	return count
}

// numberKeysInGo is numberNodesInGo, but lists a node whatever its children are.
func (t *table) numberKeysInGo(keys, list []Node, count uint32, out []uint32) uint32 {
	slots, base := t.slots, t.base
	if len(slots) == 0 {
		return count
	}
	out = out[:len(keys)]
	for i := range keys {
		key := keyOf(keys[i])
		list[count] = nodeOf(key)
		for at := hashOf(key); ; at++ {
			slot := &slots[at&uint64(len(slots)-1)]
			empty := negative(*slot - base)
			if n := numberIn(*slot, base, count); keyOf(list[n]) == key {
				*slot, out[i] = base+n, n
				count -= empty
				break
			}
		}
	}
	return count
}

// slot returns the slot at which the search for a key starts, plus an offset.
func (t *table) slot(key, offset uint64) *uint32 {
	return &t.slots[(hashOf(key)+offset)&uint64(len(t.slots)-1)]
}

// warm fetches the slots of some keys into the cache, if the table is large.
// This pass has no branch to mispredict, so it waits for many of them at once.
func warm[T Node | request | field.Elem](t *table, items []T, key func(*T) uint64) {
	if slots := t.slots; len(slots) > cachedSlots {
		var sum uint32
		for i := range items {
			sum += slots[hashOf(key(&items[i]))&uint64(len(slots)-1)]
		}
		t.sum = sum
	}
}
