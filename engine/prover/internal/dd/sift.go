package dd

import (
	"cmp"
	"slices"
)

// A sifter improves the order of several diagrams together, by Rudell's
// method: each variable in turn tries the places up and down from its own.
type sifter struct {
	*Engine
	order  []Lit // top down
	tables map[Lit][]*layers
	size   int
	effort int // falls with the work done
}

// Sift returns a better order for the variables of some diagrams, top down,
// and the diagrams in it. It stops early after about the given work.
func (e *Engine) Sift(diagrams []*Diagram, effort int) ([]Lit, []*Diagram) {
	s := sifter{Engine: e, tables: map[Lit][]*layers{}, effort: effort}
	all, nodes := make([]*layers, len(diagrams)), map[Lit]int{}
	for i, d := range diagrams {
		all[i] = e.layersOf(d)
		s.size += len(d.Nodes)
		for j, x := range all[i].vars {
			if s.tables[x] == nil {
				s.order = append(s.order, x)
			}
			s.tables[x] = append(s.tables[x], all[i])
			nodes[x] += all[i].proper[j]
		}
	}
	slices.SortFunc(s.order, func(x, y Lit) int { return cmp.Compare(e.Order[x], e.Order[y]) })
	widestFirst := slices.Clone(s.order)
	slices.SortStableFunc(widestFirst, func(x, y Lit) int { return nodes[y] - nodes[x] })
	for _, x := range widestFirst {
		if s.effort > 0 {
			s.sift(x)
		}
	}
	sifted := slices.Clone(diagrams)
	for i, t := range all {
		if !slices.EqualFunc(t.vars, reversed(diagrams[i].Levels), func(x Lit, l Level) bool { return x == l.Var }) {
			sifted[i] = t.diagram()
		}
	}
	return s.order, sifted
}

func reversed(levels []Level) []Level {
	levels = slices.Clone(levels)
	slices.Reverse(levels)
	return levels
}

// sift moves x to its best place. It turns back where the diagrams have grown by a fifth.
func (s *sifter) sift(x Lit) {
	tables := s.tables[x]
	places := make([]int, len(tables))
	for i, t := range tables {
		places[i] = slices.Index(t.vars, x)
	}
	at := slices.Index(s.order, x)
	move := func(step int) {
		other := s.order[at+step]
		s.order[at], s.order[at+step] = other, x
		at += step
		s.effort -= 1 + len(tables)/4
		s.Meter.Spend(1+len(tables)/4, 0)
		for i, t := range tables {
			if next := places[i] + step; next >= 0 && next < len(t.vars) && t.vars[next] == other {
				upper := min(places[i], next)
				s.effort -= len(t.nodes[upper])/2 + 2
				s.size += s.swap(t, upper)
				places[i] = next
			}
		}
	}
	start, best, least, nearer := at, at, s.size, 1
	if at < len(s.order)/2 {
		nearer = -1
	}
	for _, step := range [2]int{nearer, -nearer} {
		returning := func() bool { return (start-at)*step > 0 }
		for at+step >= 0 && at+step < len(s.order) && (s.size <= least+least/5 || returning()) {
			if move(step); s.size < least {
				best, least = at, s.size
			}
		}
	}
	for at != best {
		move(cmp.Compare(best, at))
	}
}
