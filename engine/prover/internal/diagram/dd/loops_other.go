//go:build !amd64 || purego

package dd

func (t *table) numberRequests(queue []request, pairs []Node, count uint32, answers []uint32, start uint32) uint32 {
	return t.numberRequestsInGo(queue, pairs, count, answers, start)
}

func (t *table) numberNodes(nodes, list []Node, count uint32, out []uint32, start uint32) uint32 {
	return t.numberNodesInGo(nodes, list, count, out, start)
}

func (t *table) numberKeys(keys, list []Node, count uint32, out []uint32) uint32 {
	return t.numberKeysInGo(keys, list, count, out)
}

func (d *descent) descend(pairs, left, right []Node, first uint32) {
	d.descendInGo(pairs, left, right, first)
}
