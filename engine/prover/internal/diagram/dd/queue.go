package dd

import (
	"slices"

	"github.com/sumcert/sumcert/engine/prover/internal/system/memory"
)

// A request asks for a pair's number to be stored in a child of its parent.
type request struct {
	pair   Node
	answer uint32 // twice the parent's place, plus 1 for its high child
}

// The queues for the pairs that are cut off, for the tails of each side, and
// for the first level. That of the terminals follows the levels'.
const (
	cutQueue = iota
	tailQueue
	levelQueue = tailQueue + 2
)

// queues holds the requests that wait for their levels. A queue that outgrows
// its own small array goes on in blocks, which all share. So no queue is ever
// copied, and together they take no more than the requests that wait at once.
type queues struct {
	open   [][]request // by queue: where the next request goes, if there is room
	closed []closedPart
	spare  [][]request // blocks; the last is the most likely to be in the cache
	blocks int
}

type closedPart struct {
	small []request // the queue's own array, while a block is open in its place
	full  [][]request
}

const smallQueue = 16

// reset makes n empty queues.
func (q *queues) reset(n int) {
	for i := range q.open {
		q.empty(i) // for an operation that has stopped early
	}
	if n > cap(q.open) {
		room := roomFor(n)
		small := memory.Make[request](room*smallQueue, room*smallQueue)
		q.open, q.closed = memory.Make[[]request](room, room), memory.Make[closedPart](room, room)
		for i := range q.open {
			q.open[i] = small[i*smallQueue:][:0:smallQueue]
		}
	}
	q.open, q.closed = q.open[:n], q.closed[:n]
}

func (q *queues) push(queue uint32, r request) {
	if len(q.open[queue]) == cap(q.open[queue]) {
		q.openBlock(queue)
	}
	q.open[queue] = append(q.open[queue], r)
}

func (q *queues) openBlock(queue uint32) {
	if len(q.spare) == 0 {
		n := min(1+q.blocks/4, 1<<10)
		for block := range slices.Chunk(memory.Make[request](n*blockSize, n*blockSize), blockSize) {
			q.spare = append(q.spare, block[:0])
		}
		q.blocks += n
	}
	block := q.spare[len(q.spare)-1]
	q.spare = q.spare[:len(q.spare)-1]
	if open, c := q.open[queue], &q.closed[queue]; c.small == nil {
		block, c.small = append(block, open...), open[:0]
	} else {
		c.full = append(c.full, open)
	}
	q.open[queue] = block
}

// length returns the number of requests in a queue.
func (q *queues) length(queue int) int {
	return blockSize*len(q.closed[queue].full) + len(q.open[queue])
}

// drain calls take on each block of a queue, and empties it. No block is empty.
func (q *queues) drain(queue int, take func([]request)) {
	if len(q.open[queue]) > 0 {
		for _, block := range q.closed[queue].full {
			take(block)
		}
		take(q.open[queue])
		q.empty(queue)
	}
}

func (q *queues) empty(queue int) {
	c := &q.closed[queue]
	q.open[queue] = q.open[queue][:0]
	if c.small == nil {
		return
	}
	for _, block := range c.full {
		q.spare = append(q.spare, block[:0])
	}
	q.spare = append(q.spare, q.open[queue])
	q.open[queue], c.small, c.full = c.small, nil, c.full[:0]
}

// bytes estimates the memory of the queues.
func (q *queues) bytes() int { return 12*blockSize*q.blocks + (72+12*smallQueue)*cap(q.open) }
