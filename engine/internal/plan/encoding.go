package plan

import (
	"encoding/binary"
	"math"

	"github.com/sumcert/sumcert/engine/budget"
	"github.com/sumcert/sumcert/engine/internal/meter"
)

// Encode returns the bytes of a plan. A step is its kind and its two lists. A
// list is its length, then each entry's difference from the entry before it
// in the plan's lists of that sort, so that runs compress well.
func Encode(steps []Step) []byte {
	var data []byte
	var lastLit Lit
	var lastNumber int32
	for _, step := range steps {
		data = append(data, byte(step.Kind))
		data = appendList(data, step.Lits, &lastLit)
		data = appendList(data, step.Numbers, &lastNumber)
	}
	return data
}

func appendList[T ~int32](data []byte, list []T, last *T) []byte {
	data = binary.AppendUvarint(data, uint64(len(list)))
	for _, entry := range list {
		data = binary.AppendVarint(data, int64(entry)-int64(*last))
		*last = entry
	}
	return data
}

// A decoder reads what Encode wrote. It pays through package meter.
type decoder struct {
	data       []byte
	lastLit    Lit
	lastNumber int32
	malformed  bool // then the last step means nothing
	budget     *budget.Budget
}

func (d *decoder) step() Step {
	kind := Kind(d.data[0])
	d.data = d.data[1:]
	lits := readList(d, &d.lastLit)
	numbers := readList(d, &d.lastNumber)
	return Step{kind, lits, numbers}
}

// readList pays for a list before it makes it, and for good: a step may keep it.
func readList[T ~int32](d *decoder, last *T) []T {
	n := d.uvarint()
	if n > size(d.data) { // each entry takes a byte
		d.malformed = true
	}
	if d.malformed || n == 0 {
		return nil
	}
	meter.Pay(d.budget, entryWork*n, litMemory*n)
	list := make([]T, n)
	for i := range list {
		entry := int64(*last) + d.varint()
		if d.malformed || entry < -math.MaxInt32 || entry > math.MaxInt32 {
			d.malformed = true
			return nil
		}
		*last = T(entry)
		list[i] = *last
	}
	return list
}

// uvarint reads a number of at most five bytes, in its shortest spelling.
func (d *decoder) uvarint() int64 {
	n, length := binary.Uvarint(d.data)
	if length <= 0 || length > 5 || length > 1 && d.data[length-1] == 0 {
		d.malformed = true
		return 0
	}
	d.data = d.data[length:]
	return int64(n)
}

// varint reads v from 2v if it is not negative, and else from -2v - 1.
func (d *decoder) varint() int64 {
	n := d.uvarint()
	return n>>1 ^ -(n & 1)
}
