package sat

import (
	"slices"

	"github.com/sumcert/sumcert/engine/prover/internal/system/memory"
)

// A queue lists the variables by how recently they were in a conflict (Ryan's
// "variable move to front").
type queue struct {
	links  []link
	front  int32
	cursor int32 // all variables before it are assigned
	clock  uint32

	keys, spare []uint64 // buffers
}

type link struct {
	older, newer int32
	time         uint32 // 0 if the variable is not in the queue
}

const end = -1

func newQueue() queue { return queue{front: end, cursor: end} }

// grow makes room for another variable, which is not in the queue.
func (q *queue) grow() { q.links = append(memory.Double(q.links, 1), link{}) }

// insert puts a variable that is not assigned at the front.
func (q *queue) insert(x int32) {
	q.push(x)
	q.cursor = x
}

func (q *queue) push(x int32) {
	q.clock++
	q.links[x] = (link{q.front, end, q.clock})
	if q.front != end {
		q.links[q.front].newer = x
	}
	q.front = x
}

// bump moves assigned variables to the front, and keeps their sequence among themselves.
func (q *queue) bump(vars []int32) {
	if q.clock >= 1<<31 {
		q.clock = uint32(len(q.links))
		for x, time := q.front, q.clock; x != end; x, time = q.links[x].older, time-1 {
			q.links[x].time = time
		}
	}
	q.keys = q.keys[:0]
	for _, x := range vars {
		q.keys = append(q.keys, uint64(q.links[x].time)<<32|uint64(x))
	}
	q.sortKeys()
	for _, key := range q.keys {
		x := int32(key)
		l := q.links[x]
		if l.time == 0 {
			q.push(x)
		} else if l.newer != end {
			if q.cursor == x {
				q.cursor = l.newer
			}
			q.links[l.newer].older = l.older
			if l.older != end {
				q.links[l.older].newer = l.newer
			}
			q.push(x)
		}
	}
}

// sortKeys sorts the keys by their times: many of them byte by byte.
func (q *queue) sortKeys() {
	const fewestByBytes = 128
	if len(q.keys) < fewestByBytes {
		slices.Sort(q.keys)
		return
	}
	q.spare = slices.Grow(q.spare[:0], len(q.keys))[:len(q.keys)]
	for shift := 32; uint64(q.clock)<<32>>shift != 0; shift += 8 {
		var next [256]int32
		for _, key := range q.keys {
			next[uint8(key>>shift)]++
		}
		var before int32
		for i, n := range next {
			next[i], before = before, before+n
		}
		for _, key := range q.keys {
			at := &next[uint8(key>>shift)]
			q.spare[*at] = key
			*at++
		}
		q.keys, q.spare = q.spare, q.keys
	}
}

func (q *queue) isBefore(x, y int32) bool { return q.links[x].time > q.links[y].time }

// free notes that x is no longer assigned.
func (q *queue) free(x int32) {
	if q.links[x].time != 0 && (q.cursor == end || q.isBefore(x, q.cursor)) {
		q.cursor = x
	}
}

// next returns the first variable that is not assigned, or end.
func (q *queue) next(assigned func(int32) bool) int32 {
	for q.cursor != end && assigned(q.cursor) {
		q.cursor = q.links[q.cursor].older
	}
	return q.cursor
}
