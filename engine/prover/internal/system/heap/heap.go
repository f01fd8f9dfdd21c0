// Package heap has queues of small numbers: one by keys that can change, and
// one by arrival. It is untrusted.
package heap

// A Heap holds numbers below a bound, by a key and then by number.
type Heap struct {
	items []item
	place []int32 // by number: 1 + its place in items, or 0
}

type item struct {
	key    int64
	number int32
}

func (a item) before(b item) bool { return a.key < b.key || a.key == b.key && a.number < b.number }

// New returns an empty heap for the numbers below bound.
func New(bound int) *Heap { return &Heap{place: make([]int32, bound)} }

// Len returns how many numbers it holds.
func (h *Heap) Len() int { return len(h.items) }

// Has reports whether it holds a number.
func (h *Heap) Has(number int32) bool { return h.place[number] != 0 }

// Set adds a number or changes its key.
func (h *Heap) Set(number int32, key int64) {
	if !h.Has(number) {
		h.items = append(h.items, item{})
		h.place[number] = int32(len(h.items))
	}
	h.sift(int(h.place[number]-1), item{key, number})
}

// Pop removes and returns the first number. The heap must not be empty.
func (h *Heap) Pop() int32 {
	first := h.items[0].number
	h.Remove(first)
	return first
}

// Remove takes a number out, if it is there.
func (h *Heap) Remove(number int32) {
	if !h.Has(number) {
		return
	}
	i, last := int(h.place[number]-1), h.items[len(h.items)-1]
	h.items, h.place[number] = h.items[:len(h.items)-1], 0
	if i < len(h.items) {
		h.sift(i, last)
	}
}

// sift stores an item at place i, or as far above or below as it belongs.
func (h *Heap) sift(i int, it item) {
	moveHere := func(from int) {
		h.items[i], h.place[h.items[from].number] = h.items[from], int32(i+1)
		i = from
	}
	for i > 0 && it.before(h.items[(i-1)/2]) {
		moveHere((i - 1) / 2)
	}
	for child := 2*i + 1; child < len(h.items); child = 2*i + 1 {
		if child+1 < len(h.items) && h.items[child+1].before(h.items[child]) {
			child++
		}
		if !h.items[child].before(it) {
			break
		}
		moveHere(child)
	}
	h.items[i], h.place[it.number] = it, int32(i+1)
}
