package dd

import (
	"slices"

	"github.com/sumcert/sumcert/engine/prover/internal/system/memory"
)

// In a chain of operations each result is about as large as the diagram that
// has just gone. Taking over its memory spares the collector, and the cache.
const (
	leastRecycled = 256 // nodes
	mostRecycled  = 4   // arrays
)

// Recycle lets later results overwrite the nodes of a diagram that nothing reads any more.
func (e *Engine) Recycle(d *Diagram) {
	if len(d.Nodes) < leastRecycled {
		return
	}
	if len(e.recycled) == mostRecycled {
		e.recycled = slices.Delete(e.recycled, 0, 1)
	}
	e.recycled = append(e.recycled, d.Nodes)
}

// copyOf returns the nodes of a result in memory of their own.
func (e *Engine) copyOf(nodes []Node) []Node {
	n := len(nodes)
	if n < leastRecycled {
		return slices.Clone(nodes)
	}
	for i, array := range slices.Backward(e.recycled) {
		if n <= cap(array) && cap(array) <= 2*n {
			e.recycled = slices.Delete(e.recycled, i, i+1)
			return append(array[:0], nodes...)
		}
	}
	return memory.Clone(nodes[:min(n+n/8, cap(nodes))])[:n] // with room for a larger successor
}
