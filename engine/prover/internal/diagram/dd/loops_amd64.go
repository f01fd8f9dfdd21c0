//go:build !purego

package dd

//go:generate go run -C kernel/_asm ./pairs -out ../../loops_amd64.s

// These loops are those of table.go and request.go in assembly. They test the
// lengths of what they write in sequence, but no node's number.

func (t *table) numberRequests(queue []request, pairs []Node, count uint32, answers []uint32, start uint32) uint32 {
	_, _ = queue[0], pairs[int(count)+len(queue)-1]
	return numberRequestsAsm(t.slots, t.base, queue, pairs, count, answers, start)
}

func (t *table) numberNodes(nodes, list []Node, count uint32, out []uint32, start uint32) uint32 {
	_, _ = out[len(nodes)-1], list[int(count)+len(nodes)-1]
	return numberNodesAsm(t.slots, t.base, nodes, list, count, out, start)
}

func (t *table) numberKeys(keys, list []Node, count uint32, out []uint32) uint32 {
	_, _ = out[len(keys)-1], list[int(count)+len(keys)-1]
	return numberKeysAsm(t.slots, t.base, keys, list, count, out, 0)
}

func (d *descent) descend(pairs, left, right []Node, first uint32) {
	var absent Node
	levelA, levelB := &absent, &absent
	if d.a.first != none {
		levelA = &d.a.nodes[d.a.first-d.a.terminals]
	}
	if d.b.first != none {
		levelB = &d.b.nodes[d.b.first-d.b.terminals]
	}
	left, right = left[:len(pairs)], right[:len(pairs)]
	for len(pairs) > 0 {
		done := descendAsm(d.queues.open, pairs, left, right, levelA, levelB, d.a.first, d.b.first, d.rank[0], d.rank[1], first)
		if int(done) == 2*len(pairs) {
			return
		}
		// A queue needs another block.
		next := done/2 + 1
		d.enqueue(flat(left)[done:2*next], flat(right)[done:], first+done)
		pairs, left, right, first = pairs[next:], left[next:], right[next:], first+2*next
	}
}

//go:noescape
func numberRequestsAsm(slots []uint32, base uint32, in []request, list []Node, count uint32, answers []uint32, start uint32) uint32

//go:noescape
func numberNodesAsm(slots []uint32, base uint32, in, list []Node, count uint32, out []uint32, start uint32) uint32

//go:noescape
func numberKeysAsm(slots []uint32, base uint32, in, list []Node, count uint32, out []uint32, start uint32) uint32

//go:noescape
func descendAsm(queues [][]request, pairs, left, right []Node, levelA, levelB *Node, firstA, firstB uint32, rankA, rankB []uint32, first uint32) (done uint32)
