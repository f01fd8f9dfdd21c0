package dd

import "github.com/sumcert/sumcert/engine/internal/field"

// Weights can leave a diagram nothing to share. It is then a dense table in the
// shape of a tree, and looking for equal pairs, nodes and terminals would be most
// of the work on it. This file has the tests that let an operation leave that out.

// leastDense is the size below which the tables are in the cache, and the search is cheap.
const leastDense = 1 << 13

// areTrees reports whether a product is large, and its operands are trees apart
// from the terminal 0. Only one path then leads to each of its pairs.
func (e *Engine) areTrees(p *pairing) bool {
	return p.absorbing && p.split == 0 && p.given == nil && p.a.Size()+p.b.Size() >= leastDense && e.isTree(p.a) && e.isTree(p.b)
}

func (e *Engine) isTree(o Operand) bool {
	if o.Values == nil {
		return false
	}
	marks := resize(e.marks, o.Size())
	clear(marks)
	e.marks = marks
	for _, child := range flat(o.Nodes) {
		if marks[child] != 0 {
			return false
		}
		marks[child] = byte(bit(child != 0))
	}
	return true
}

// mostlyDiffer reports whether many fingerprints are worth no search: none is 1,
// and few are equal. It judges that by those that end in some zero bits, a
// sample that has all of the equal ones or none. Terminals that are equal and
// not merged make a diagram a little larger, but no less right.
func (e *Engine) mostlyDiffer(prints []field.Elem) bool {
	const sampled, tolerated = 32, 64 // one in so many
	if len(prints) < leastDense {
		return false
	}
	one, sample := e.printLoops.One(), e.sample[:0]
	for _, x := range prints {
		if x.Hi%sampled == 0 {
			sample = extend(sample, len(sample)+1)
			sample[len(sample)-1] = x
		}
		if x == one || len(sample) > 2*len(prints)/sampled {
			return false
		}
	}
	e.sample, e.numbers = sample, resize(e.numbers, len(sample))
	e.table.reset(len(sample))
	repeats := len(sample) - int(e.table.numberPrints(sample, sample, 0, e.numbers))
	// The sample is too small if there are few values, and none happens to be in it.
	return 2*sampled*len(sample) >= len(prints) && repeats*tolerated <= len(sample)
}
