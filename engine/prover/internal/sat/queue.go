package sat

import (
	"cmp"
	"slices"
)

// A queue lists the variables by how recently they were in a conflict (Ryan's
// "variable move to front").
type queue struct {
	links  []link
	front  int32
	cursor int32 // all variables before it are assigned
	clock  int64
}

type link struct {
	older, newer int32
	time         int64
}

const end = -1

func newQueue() queue { return queue{front: end, cursor: end} }

func (q *queue) add() {
	q.links = append(q.links, link{})
	q.push(int32(len(q.links) - 1))
}

func (q *queue) push(x int32) {
	q.clock++
	if q.links[x] = (link{q.front, end, q.clock}); q.front != end {
		q.links[q.front].newer = x
	}
	q.front, q.cursor = x, x
}

// bump moves variables to the front, and keeps their sequence among themselves.
func (q *queue) bump(vars []int32) {
	slices.SortFunc(vars, func(x, y int32) int { return cmp.Compare(q.links[x].time, q.links[y].time) })
	for _, x := range vars {
		if l := q.links[x]; l.newer != end {
			if q.links[l.newer].older = l.older; l.older != end {
				q.links[l.older].newer = l.newer
			}
			q.push(x)
		}
	}
}

// free notes that x is no longer assigned.
func (q *queue) free(x int32) {
	if q.cursor == end || q.links[x].time > q.links[q.cursor].time {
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
