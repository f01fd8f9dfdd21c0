package preprocess

import (
	"slices"

	"github.com/sumcert/sumcert/engine/internal/model"
	"github.com/sumcert/sumcert/engine/internal/plan"
	"github.com/sumcert/sumcert/engine/prover/internal/analyse/detect"
)

// A literal is a guard of x if, once it is true, so are all clauses with x. Encodings
// of games put one such as "the game is over" into every clause of a step. That
// hides the gates, and leaves their outputs free where they do not matter. The
// clauses of such a gate have QRAT without the guards, so they can lose them.
// That holds only while the gates that use x keep theirs, so it goes from the inputs up.

const (
	// A guard is in so many clauses at least. Fewer finds more guards, most of which hide nothing.
	leastGuarded = 16

	// mostImplying limits the literals that are followed back through binary
	// clauses. More finds the guards of steps that are further apart.
	mostImplying = 8
)

// An unguarding is one pass.
type unguarding struct {
	*simplifier
	implying map[Lit][]implicant
	guards   [][]Lit // by variable

	// A clause that is weakened gets another number.
	now       []int32         // by its number at the start
	originals map[int32]int32 // the reverse, for those that differ
}

// An implicant is a literal that implies another through binary clauses.
type implicant struct {
	lit  Lit
	path []int32 // from the other literal back to this one
}

// unguard takes the guards out of the definitions that they hide.
func (s *simplifier) unguard() {
	u := unguarding{simplifier: s, implying: map[Lit][]implicant{}, originals: map[int32]int32{}, guards: make([][]Lit, len(s.ranks))}
	var guarded []Lit
	for x := Lit(1); int(x) < len(s.ranks) && s.active(); x++ {
		if s.ranks[x].Existential() && !s.frozen[x] && s.count(x) > 0 && s.count(-x) > 0 {
			u.guards[x] = u.guardsOf(x)
		}
		if len(u.guards[x]) > 0 {
			guarded = append(guarded, x)
		}
	}
	if guarded == nil {
		return
	}
	bare := make([]detect.Factor, len(s.clauses))
	for id, clause := range s.clauses {
		bare[id], u.now = u.withoutGuards(clause), append(u.now, int32(id))
	}
	for _, d := range detect.Find(bare, s.ranks, guarded, s.spend) {
		u.unguardGate(d, bare)
	}
}

// implicants returns a literal itself, and some frequent ones that imply it.
func (u *unguarding) implicants(l Lit) []implicant {
	found, isKnown := u.implying[l]
	if isKnown || u.count(l) < leastGuarded {
		return found
	}
	found = []implicant{{lit: l}}
	for i := 0; i < len(found); i++ {
		u.spend(u.count(found[i].lit) / 4)
		for _, id := range u.with(found[i].lit) {
			clause := u.clauses[id]
			if len(clause) != 2 || len(found) > mostImplying {
				continue
			}
			m := found[i].lit - clause[0] - clause[1]
			if u.count(m) >= leastGuarded && !slices.ContainsFunc(found, func(k implicant) bool { return k.lit.Var() == m.Var() }) {
				found = append(found, implicant{m, append(slices.Clip(found[i].path), id)})
			}
		}
	}
	u.implying[l] = found
	return found
}

// pathTo returns the binary clauses by which a guard implies a literal of a clause.
func (u *unguarding) pathTo(guard Lit, clause []Lit) (path []int32, exists bool) {
	u.spend(1 + len(clause)/2)
	if slices.Contains(clause, guard) {
		return nil, true
	}
	for _, l := range clause {
		for _, k := range u.implicants(l) {
			if k.lit == guard && (!exists || len(k.path) < len(path)) {
				path, exists = k.path, true
			}
		}
	}
	return path, exists
}

// guardsOf returns those guards of x that do not outrank it, and that are in one of its clauses with each sign.
func (u *unguarding) guardsOf(x Lit) (guards []Lit) {
	var common []Lit
	for _, id := range u.with(x) {
		u.spend(len(u.clauses[id]))
		u.mark(u.clauses[id], 1)
	}
	for _, id := range u.with(-x) {
		for _, l := range u.clauses[id] {
			if u.marks[slot(l)] == 1 && u.count(l) >= leastGuarded && u.rank(l) <= u.rank(x) {
				u.marks[slot(l)], common = 2, append(common, l)
			}
		}
	}
	for _, id := range u.with(x) {
		u.mark(u.clauses[id], 0)
	}
	for _, l := range common {
		lacks := func(id int32) bool {
			_, exists := u.pathTo(l, u.clauses[id])
			return !exists
		}
		if !slices.ContainsFunc(u.with(x), lacks) && !slices.ContainsFunc(u.with(-x), lacks) {
			guards = append(guards, l)
		}
	}
	return guards
}

// withoutGuards returns a clause without the guards of its variables.
func (u *unguarding) withoutGuards(clause []Lit) detect.Factor {
	for _, l := range clause {
		u.spend(1 + len(u.guards[l.Var()])/2)
		u.mark(u.guards[l.Var()], 1)
	}
	bare := slices.DeleteFunc(slices.Clone(clause), u.isMarked)
	for _, l := range clause {
		u.mark(u.guards[l.Var()], 0)
	}
	return detect.Factor{Vars: model.VarsOf(bare), Clause: bare}
}

// A weakening is a guard that a clause has gained for the time being, with the hints that take it out.
type weakening struct {
	original int32
	guard    Lit
	path     []int32
}

// unguardGate replaces the clauses of a definition by the bare ones, if they have lost only guards of its output.
func (u *unguarding) unguardGate(d detect.Definition, bare []detect.Factor) {
	x := d.Output
	var own []int32
	var guards []Lit
	for _, id := range d.Factors {
		own = append(own, u.now[id])
		for _, l := range u.clauses[u.now[id]] {
			if !slices.Contains(bare[id].Clause, l) && !slices.Contains(guards, l) {
				guards = append(guards, l)
			}
		}
	}
	isForeign := func(l Lit) bool { return !slices.Contains(u.guards[x], l) }
	if guards == nil || slices.ContainsFunc(guards, isForeign) {
		return
	}
	users := slices.DeleteFunc(slices.Concat(u.with(x), u.with(-x)), func(id int32) bool { return slices.Contains(own, id) })
	weakenings, isPossible := u.weakeningsOf(x, users, guards)
	if !isPossible {
		return
	}
	for _, w := range weakenings {
		u.weaken(w)
	}
	for _, id := range d.Factors {
		u.replaceByBare(x, u.now[id], bare[id].Clause)
	}
	for _, w := range slices.Backward(weakenings) {
		id := u.now[w.original]
		u.do(plan.Strike, []Lit{w.guard}, slices.Concat([]int32{id}, w.path, []int32{id})...)
		u.shorten(id, w.guard)
	}
}

// weakeningsOf returns what it takes for some clauses to have all the guards. QRAT
// looks only at the outer part of a clause, so a later literal that a guard implies will not do.
func (u *unguarding) weakeningsOf(x Lit, users []int32, guards []Lit) (weakenings []weakening, isPossible bool) {
	hasOutput := func(id int32) bool { return slices.Contains(u.clauses[id], x) || slices.Contains(u.clauses[id], -x) }
	for _, id := range users {
		clause := slices.Clone(u.clauses[id])
		for _, guard := range guards {
			path, exists := u.pathTo(guard, clause)
			if !exists || !u.isChain(clause, path, guard) || slices.ContainsFunc(path, hasOutput) {
				return nil, false
			}
			if path != nil {
				weakenings, clause = append(weakenings, weakening{u.originalOf(id), guard, path}), append(clause, guard)
			}
		}
	}
	return weakenings, true
}

// isChain reports whether each clause of a path still stands, and forces a new
// literal once a clause is false, so that the guard is false in the end.
func (u *unguarding) isChain(clause []Lit, path []int32, guard Lit) bool {
	isFalse := slices.Clone(clause)
	for _, id := range path {
		open := slices.DeleteFunc(slices.Clone(u.clauses[id]), func(l Lit) bool { return slices.Contains(isFalse, l) })
		if len(open) != 1 || slices.Contains(isFalse, -open[0]) {
			return false
		}
		isFalse = append(isFalse, -open[0])
	}
	return slices.Contains(isFalse, guard)
}

func (u *unguarding) originalOf(id int32) int32 {
	if original, differs := u.originals[id]; differs {
		return original
	}
	return id
}

func (u *unguarding) weaken(w weakening) {
	id := u.now[w.original]
	weaker := u.adopt(sorted(append(slices.Clone(u.clauses[id]), w.guard)), []int32{id})
	u.do(plan.Erase, nil, slices.Concat([]int32{id}, w.path, []int32{weaker})...)
	u.remove(id)
	u.now[w.original], u.originals[weaker] = weaker, w.original
}

// replaceByBare inserts a clause of x's definition. Its resolvents with the
// others are tautologies, and those with a user make the guarded clause false.
func (u *unguarding) replaceByBare(x Lit, guarded int32, bare []Lit) {
	if len(bare) == len(u.clauses[guarded]) {
		return
	}
	at := slices.IndexFunc(bare, func(l Lit) bool { return l.Var() == x })
	pivot := bare[at]
	var hints []int32
	u.mark(bare, 1)
	for _, partner := range u.with(-pivot) {
		if !u.clashes(partner, pivot) {
			hints = append(hints, guarded)
		}
	}
	u.mark(bare, 0)
	u.do(plan.Insert, slices.Concat([]Lit{pivot}, bare[:at], bare[at+1:]), hints...)
	id := u.add(bare)
	u.do(plan.Erase, nil, guarded, id)
	u.remove(guarded)
}
