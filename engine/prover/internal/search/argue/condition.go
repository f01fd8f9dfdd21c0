package argue

import (
	"slices"

	"github.com/sumcert/sumcert/engine/prover/internal/search/sat"
)

// A condition is the part of a clause that earlier turns decide. The solver has
// one variable for it, which is assumed to be false if all of its literals are.
type condition struct {
	lits  []Lit // ascending by turn
	inner sat.Lit
	// When it was last looked at, the literals before this place were false, and the one there true.
	firstTrue int32
}

// A batch is the conditions that are known after the same turn.
type batch struct {
	turn    int
	members []int32
	since   int32     // when they were last looked at
	looked  int       // how many there were then
	failed  []sat.Lit // the assumptions that they gave
}

// isGiven reports whether the earlier turns decide a literal.
func (t *turn) isGiven(l Lit) bool {
	if t.isClosing {
		return l.Var() < t.top && t.turnOf(l) == 0 && t.turns[0].player != t.player
	}
	return t.turnOf(l) < t.number && l.Var() != t.top
}

// conditionOf returns the solver's literal for the disjunction of some given literals.
func (t *turn) conditionOf(givens []Lit) sat.Lit {
	if len(givens) > 1 {
		return t.newCondition(slices.Clone(givens))
	}
	e, sign := t.encoded.at(givens[0]), signOf(givens[0])
	if !e.isUsed[sign] {
		e.isUsed[sign], e.inner[sign] = true, t.newCondition(slices.Clone(givens))
	}
	return e.inner[sign]
}

func (t *turn) newCondition(lits []Lit) sat.Lit {
	slices.SortStableFunc(lits, func(a, b Lit) int { return t.turnOf(a) - t.turnOf(b) })
	number, turn := int32(len(t.conditions)), t.turnOf(lits[len(lits)-1])
	t.conditions = append(t.conditions, condition{lits: lits, inner: t.solver.NewCondition()})
	t.meanings = append(t.meanings, ^Lit(number))
	t.held += 4 * int64(len(lits))
	i, exists := slices.BinarySearchFunc(t.batches, turn, func(b batch, turn int) int { return b.turn - turn })
	if !exists {
		t.batches = slices.Insert(t.batches, i, batch{turn: turn})
	}
	t.batches[i].members = append(t.batches[i].members, number)
	return t.conditions[number].inner
}

// assumptions returns the opposites of the conditions that are false in the
// play. The earliest turns come first: they change least, and are the best to blame.
func (t *turn) assumptions() []sat.Lit {
	t.assumed = t.assumed[:0]
	for i := range t.batches {
		t.update(&t.batches[i])
		t.assumed = append(t.assumed, t.batches[i].failed...)
	}
	t.spend(4 + len(t.batches) + len(t.assumed)/8)
	return t.assumed
}

func (t *turn) update(b *batch) {
	if b.since < t.play.changed[b.turn] {
		b.looked, b.failed = 0, b.failed[:0]
	}
	for _, number := range b.members[b.looked:] {
		if c := &t.conditions[number]; !t.isMet(c, b.since) {
			b.failed = append(b.failed, c.inner.Not())
		}
	}
	t.work += len(b.members) - b.looked
	b.since, b.looked = t.play.now, len(b.members)
}

// isMet evaluates a condition. It skips the literals that were false at a time, and whose turns have not changed.
func (t *turn) isMet(c *condition, since int32) bool {
	i := c.firstTrue
	for i > 0 && since < t.play.changed[t.turnOf(c.lits[i-1])] {
		i--
	}
	from := i
	for int(i) < len(c.lits) && !t.holds(c.lits[i]) {
		i++
	}
	t.work += int(i-from) / 2
	c.firstTrue = i
	return int(i) < len(c.lits)
}
