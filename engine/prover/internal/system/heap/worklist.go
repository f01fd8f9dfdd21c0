package heap

// A Worklist is a queue of numbers without repeats. The zero value is empty.
type Worklist struct {
	queue   []int32
	waiting []bool
}

// NewWorklist returns a worklist of the numbers below n.
func NewWorklist(n int) *Worklist {
	w := &Worklist{make([]int32, 0, n), make([]bool, n)}
	for i := range n {
		w.Add(int32(i))
	}
	return w
}

// Empty reports whether no number waits.
func (w *Worklist) Empty() bool { return len(w.queue) == 0 }

// Add appends a number, unless it waits already.
func (w *Worklist) Add(i int32) {
	for len(w.waiting) <= int(i) {
		w.waiting = append(w.waiting, false)
	}
	if !w.waiting[i] {
		w.queue, w.waiting[i] = append(w.queue, i), true
	}
}

// Take removes and returns the number that has waited longest.
func (w *Worklist) Take() int32 {
	i := w.queue[0]
	w.queue, w.waiting[i] = w.queue[1:], false
	return i
}
