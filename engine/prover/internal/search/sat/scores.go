package sat

import "github.com/sumcert/sumcert/engine/prover/internal/system/memory"

// scores rank the variables by their conflicts, of which a later one counts for
// more (VSIDS). That changes more slowly than the queue, and so finds models sooner.
//
// Each product is rounded by itself, so all machines compute the same numbers.
type scores struct {
	score []float64 // by variable; 0 if it is never to be decided, or not yet
	place []int32   // by variable: in the heap, or absent
	heap  []int32   // all that have a score and are not assigned, and some that are
	step  float64
}

const (
	absent = -1

	// Scores are scaled down before they overflow, but stay above 0.
	lowestScore, highestScore = 0x1p-500, 0x1p500
)

// UseScores makes the search start in its stable mode, spend most of its time
// there, and decide by scores in it. That suits a long series of calls that have
// models. Call it before any variable is added.
func (s *Solver) UseScores() {
	s.scores = &scores{step: 1}
	s.pace.favourStable()
}

func (s *Solver) isScoring() bool { return s.scores != nil && s.pace.isStable }

func (h *scores) grow(isInput bool) {
	h.score, h.place = append(memory.Double(h.score, 1), 0), append(memory.Double(h.place, 1), absent)
	if isInput {
		x := int32(len(h.score) - 1)
		h.score[x] = lowestScore
		h.free(x)
	}
}

// bump raises the scores of assigned variables.
func (h *scores) bump(vars []int32) {
	for _, x := range vars {
		h.score[x] += h.step
		if h.place[x] != absent {
			h.up(x, h.place[x])
		}
	}
	h.step = float64(h.step * scoreGrowth)
	if h.step > highestScore {
		h.step = float64(h.step * lowestScore)
		for x, score := range h.score {
			if score > 0 {
				h.score[x] = max(float64(score*lowestScore), lowestScore)
			}
		}
	}
}

// free notes that x is no longer assigned.
func (h *scores) free(x int32) {
	if h.place[x] == absent && h.score[x] > 0 {
		h.heap = append(h.heap, x)
		h.up(x, int32(len(h.heap)-1))
	}
}

// next returns the best variable that is not assigned, or end, and how many it has passed over.
func (h *scores) next(isTrue []bool) (x int32, passed int) {
	for ; len(h.heap) > 0; passed++ {
		x = h.heap[0]
		if !isTrue[2*x] && !isTrue[2*x+1] {
			return x, passed
		}
		last := h.heap[len(h.heap)-1]
		h.heap, h.place[x] = h.heap[:len(h.heap)-1], absent
		if last != x {
			h.down(last)
		}
	}
	return end, passed
}

// up moves x from a place towards the top.
func (h *scores) up(x, at int32) {
	for at > 0 {
		parent := h.heap[(at-1)/2]
		if h.score[parent] >= h.score[x] {
			break
		}
		h.heap[at], h.place[parent] = parent, at
		at = (at - 1) / 2
	}
	h.heap[at], h.place[x] = x, at
}

// down moves x from the top to its place.
func (h *scores) down(x int32) {
	at := 0
	for child := 1; child < len(h.heap); child = 2*at + 1 {
		if child+1 < len(h.heap) && h.score[h.heap[child+1]] > h.score[h.heap[child]] {
			child++
		}
		y := h.heap[child]
		if h.score[y] <= h.score[x] {
			break
		}
		h.heap[at], h.place[y] = y, int32(at)
		at = child
	}
	h.heap[at], h.place[x] = x, int32(at)
}

// reopen tells the queue and the scores of all variables, since only one of them follows the search.
func (s *Solver) reopen() {
	s.spend(len(s.vars) / 4)
	s.queue.cursor = s.queue.front
	for x := range int32(len(s.vars)) {
		s.scores.free(x)
	}
}
