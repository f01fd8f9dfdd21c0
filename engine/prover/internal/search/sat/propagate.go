package sat

// A watch stands for a clause in the list of one of its first two literals.
type watch struct {
	clause  ref // with binaryBit, if the blocker is its only other literal
	blocker Lit // while it is true, the clause needs no visit
}

const binaryBit ref = 1 << 31

func (s *Solver) attach(c ref) {
	lits := s.arena.lits(c)
	if len(lits) == 2 {
		c |= binaryBit
	}
	s.watch(lits[0], watch{c, lits[1]})
	s.watch(lits[1], watch{c, lits[0]})
}

func (s *Solver) watch(l Lit, w watch) {
	list := &s.watches[l]
	if len(*list) == cap(*list) {
		s.widen(list)
	}
	*list = append(*list, w)
}

// widen doubles a list. Most are short, and those share their allocations, which
// spares the collector millions of objects.
func (s *Solver) widen(list *[]watch) {
	const mostShared, longestRoom = 32, 1 << 14
	size := max(2, 2*len(*list))
	if size > mostShared {
		return
	}
	if len(s.room) < size {
		s.room = make([]watch, min(mostShared+len(s.watches), longestRoom))
	}
	*list, s.room = append(s.room[:0:size], *list...), s.room[size:]
}

// propagate assigns what the clauses imply, and returns a clause that is false, if it meets one.
func (s *Solver) propagate() (conflict ref) {
	work := s.unreported
	s.unreported = 0
	for ; s.head < len(s.trail) && conflict == none; s.head++ {
		falsified := s.trail[s.head].Not()
		work += 12 + len(s.watches[falsified])
		conflict = s.visit(falsified, &work)
	}
	s.spend(1 + work/8)
	return conflict
}

// visit goes through the clauses that watch a literal which has become false.
func (s *Solver) visit(falsified Lit, work *int) (conflict ref) {
	watches, isTrue, kept := s.watches[falsified], s.isTrue, 0
	for i, w := range watches {
		if !isTrue[w.blocker] && w.clause&binaryBit == 0 {
			*work += 8
			w.blocker = s.moveWatch(w.clause, falsified)
			if w.blocker == falsified {
				continue
			}
		}
		watches[kept] = w
		kept++
		if isTrue[w.blocker] {
			continue
		}
		if isTrue[w.blocker.Not()] {
			conflict, kept = w.clause&^binaryBit, kept+copy(watches[kept:], watches[i+1:])
			break
		}
		s.imply(w.blocker, w.clause&^binaryBit)
	}
	s.watches[falsified] = watches[:kept]
	return conflict
}

// moveWatch looks for a literal to watch in place of the falsified one, and
// returns that one if it has moved the watch. Otherwise it returns a literal
// that is true, or else the only one that may not be false.
func (s *Solver) moveWatch(c ref, falsified Lit) Lit {
	lits, isTrue := s.arena.lits(c), s.isTrue
	other := lits[0] ^ lits[1] ^ falsified
	if isTrue[other] {
		return other
	}
	// Starting over each time would be quadratic in a long clause (Gent, 2013).
	for i, left := int(s.arena[c+atNext]), len(lits)-2; left > 0; i, left = i+1, left-1 {
		if i >= len(lits) {
			i = 2
		}
		l := lits[i]
		if isTrue[l.Not()] {
			continue
		}
		s.arena[c+atNext] = Lit(i)
		if isTrue[l] {
			return l
		}
		lits[0], lits[1], lits[i] = other, l, falsified
		s.watch(l, watch{c, other})
		return falsified
	}
	return other
}

// imply assigns the last open literal of a clause.
func (s *Solver) imply(l Lit, reason ref) {
	if len(s.levels) == 0 { // so that later hints need not go further back
		s.record.noteUnit(l, s.deriveFrom([]Lit{l}, reason))
		reason = none
	}
	s.assign(l, reason)
}
