package planner

// A heap holds numbers below a bound, by a key and then by number.
type heap struct {
	items []item
	place []int32 // by number: 1 + its place in items, or 0
}

type item struct {
	key    int64
	number int32
}

func (a item) before(b item) bool { return a.key < b.key || a.key == b.key && a.number < b.number }

func newHeap(bound int) *heap { return &heap{place: make([]int32, bound)} }

func (h *heap) len() int { return len(h.items) }

func (h *heap) has(number int32) bool { return h.place[number] != 0 }

// set adds a number or changes its key.
func (h *heap) set(number int32, key int64) {
	if !h.has(number) {
		h.items = append(h.items, item{})
		h.place[number] = int32(len(h.items))
	}
	h.sift(int(h.place[number]-1), item{key, number})
}

func (h *heap) pop() int32 {
	first := h.items[0].number
	h.remove(first)
	return first
}

func (h *heap) remove(number int32) {
	if !h.has(number) {
		return
	}
	i, last := int(h.place[number]-1), h.items[len(h.items)-1]
	h.items, h.place[number] = h.items[:len(h.items)-1], 0
	if i < len(h.items) {
		h.sift(i, last)
	}
}

// sift stores an item at place i, or as far above or below as it belongs.
func (h *heap) sift(i int, it item) {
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
