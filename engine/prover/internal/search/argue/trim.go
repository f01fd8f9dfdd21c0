package argue

import "slices"

// An expansion copies a whole goal, and the checker would build all of it again,
// though a refutation often rests on a small part. So the writer first takes out
// of a large conjunction the operands that are needed after the move.

// The step that takes them out costs bytes, which buy the checker time and
// memory. It pays for leastTrimmed operands, if at most one in trimRatio stays.
const leastTrimmed, trimRatio = 1 << 10, 4

// trim gives the needed facts smaller instances to rest on.
func (w *writer) trim() {
	users := map[int32][]int32{} // by fact: the parts that are taken from it
	for name := int32(len(w.uses) - 1); name > 0; name-- {
		f := w.facts[name]
		if w.uses[name] == unused || f.kind == learnt || f.premise == noPremise {
			continue
		}
		taker := name
		if f.kind == instantiated && w.uses[name] != asWhole {
			taker = w.trimOne(name, users[name])
		}
		if w.facts[taker].kind == part {
			users[f.premise] = append(users[f.premise], taker)
		} else {
			w.uses[f.premise] = asWhole
		}
	}
}

// trimOne returns the fact that takes the place of an instance as the user of its premise.
func (w *writer) trimOne(name int32, users []int32) (taker int32) {
	f := w.facts[name]
	old := w.instances[f.other]
	if old.from <= 0 || len(w.operands(old.to)) < leastTrimmed {
		return name
	}
	isWanted := map[Lit]bool{}
	for _, user := range users {
		for _, l := range w.operandsFor(old.to, w.facts[user].other) {
			isWanted[l] = true
		}
	}
	if trimRatio*len(isWanted) > len(w.operands(old.to)) {
		return name
	}
	t := w.turns[w.turnOf(old.move[0])]
	s := t.substitution(old.move)
	s.copies = t.copiesFor(old.move)
	var sources []Lit
	for _, l := range w.operands(old.from) {
		w.spend(1)
		if image := s.of(l); isWanted[image] {
			delete(isWanted, image)
			sources = append(sources, l)
		}
	}
	if len(isWanted) > 0 {
		return name
	}
	from := w.and(sources...)
	taker = w.note(fact{kind: part, vertex: old.from, other: from, premise: f.premise})
	w.isTrimming = true
	to, trimmed := t.instance(old.move, []Lit{from}, taker)
	w.isTrimming = false
	for _, user := range users {
		w.facts[user].vertex, w.facts[user].premise = to[0], trimmed
	}
	return taker
}

// operandsFor returns the operands of x that a part of it stands for.
func (g *graph) operandsFor(x, part Lit) []Lit {
	if _, isOperand := placeAmong(g.operands(x), part); isOperand {
		return []Lit{part}
	}
	return g.operands(part)
}

// placeAmong looks for a literal among ascending ones.
func placeAmong(lits []Lit, l Lit) (place int, found bool) {
	place, found = slices.BinarySearchFunc(lits, l, func(a, b Lit) int { return int(a.Var() - b.Var()) })
	return place, found && lits[place] == l
}
