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
	probes []probe // of the variable at hand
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
	e.pay(0)
	return s.order, sifted
}

func reversed(levels []Level) []Level {
	levels = slices.Clone(levels)
	slices.Reverse(levels)
	return levels
}

// sift moves x to its best place. It looks no further where the diagrams have grown by a fifth.
func (s *sifter) sift(x Lit) {
	start := slices.Index(s.order, x)
	best, least, nearer := start, s.size, 1
	if start < len(s.order)/2 {
		nearer = -1
	}
	for _, step := range [2]int{nearer, -nearer} {
		size := s.size
		s.startProbes(x)
		for at := start + step; at >= 0 && at < len(s.order) && size <= least+least/5; at += step {
			s.meet(s.order[at], step, func(p *probe) { size += s.pass(p, step) })
			if size < least {
				best, least = at, size
			}
		}
	}
	s.startProbes(x)
	for at, step := start, cmp.Compare(best, start); at != best; at += step {
		s.meet(s.order[at+step], step, func(p *probe) {
			s.swap(p.layers, min(p.place, p.place+step))
			p.place += step
		})
		s.order[at], s.order[at+step] = s.order[at+step], x
	}
	s.size = least
}

func (s *sifter) startProbes(x Lit) {
	s.probes = s.probes[:0]
	for _, t := range s.tables[x] {
		s.probes = append(s.probes, t.probe(x))
	}
}

// meet calls pass for the probes whose next layer, in the direction of step, is that of other.
func (s *sifter) meet(other Lit, step int, pass func(*probe)) {
	s.effort -= 1 + len(s.probes)/4
	s.owe(1+len(s.probes)/4, 0)
	for i := range s.probes {
		p := &s.probes[i]
		if next := p.place + step; next >= 0 && next < len(p.vars) && p.vars[next] == other {
			s.effort -= len(p.nodes[next])/2 + 2
			pass(p)
		}
	}
}
