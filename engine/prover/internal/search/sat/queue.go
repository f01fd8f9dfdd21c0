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
	keys   []uint64 // a buffer
}

type link struct {
	older, newer int32
	time         uint32
}

const end = -1

func newQueue() queue { return queue{front: end, cursor: end} }

func (q *queue) add() {
	q.links = append(memory.Double(q.links, 1), link{})
	q.push(int32(len(q.links) - 1))
	q.cursor = q.front
}

func (q *queue) push(x int32) {
	q.clock++
	if q.links[x] = (link{q.front, end, q.clock}); q.front != end {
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
	slices.Sort(q.keys)
	for _, key := range q.keys {
		x := int32(key)
		if l := q.links[x]; l.newer != end {
			if q.cursor == x {
				q.cursor = l.newer
			}
			if q.links[l.newer].older = l.older; l.older != end {
				q.links[l.older].newer = l.newer
			}
			q.push(x)
		}
	}
}

func (q *queue) isBefore(x, y int32) bool { return q.links[x].time > q.links[y].time }

// free notes that x is no longer assigned.
func (q *queue) free(x int32) {
	if q.cursor == end || q.isBefore(x, q.cursor) {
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
