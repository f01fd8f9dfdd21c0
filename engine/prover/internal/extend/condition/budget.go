package condition

// The parts may have so many times the work of the race on the whole:
// boldness·w/p, if that has had the work w and the parts are predicted to need p.
const (
	// Parts that win then do so once the whole has had p/√boldness. More wastes less
	// on the whole where they win, and more on them where the whole wins just after.
	boldness = 8

	// The least lets a wrong prediction be put right, and the most bounds what one can cost.
	leastRatio, mostRatio = 1.0 / 6, 8
)

// A budget decides whether the parts go on. No sum here takes an unrounded
// product, so every machine decides alike.
type budget struct {
	start int64 // the work of the whole before which they get none
	spent int64
	done  float64
	marks [2]mark // the older is from a third to a half of the work ago
}

// A mark notes how much was done after some work.
type mark struct {
	spent int64
	done  float64
}

func (b *budget) spend(work int64, done float64) {
	if b.spent > b.marks[1].spent/2*3 {
		b.marks = [2]mark{b.marks[1], {b.spent, b.done}}
	}
	b.spent, b.done = b.spent+work, b.done+done
}

// allows reports whether the parts go on, now that the whole has had so much work.
func (b *budget) allows(whole int64) bool {
	ratio := leastRatio
	if since := b.marks[0]; b.done > since.done {
		predicted := float64(b.spent) + float64((1-b.done)*float64(b.spent-since.spent))/(b.done-since.done)
		ratio = min(max(boldness*float64(whole)/predicted, leastRatio), mostRatio)
	}
	return whole >= b.start && float64(b.spent) < ratio*float64(whole)
}
