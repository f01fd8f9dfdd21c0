package preprocess

import "slices"

// substituteEquivalent finds the cycles of implications among the binary
// clauses, and replaces the literals on each by the outermost.
func (s *simplifier) substituteEquivalent() {
	type equivalence struct {
		x    Lit
		gate []int32
	}
	var found []equivalence
	component, cycles := s.components()
	for _, cycle := range cycles {
		leader := slices.MinFunc(cycle, s.leadsBefore)
		if leader < 0 && component[slot(leader)] != component[slot(-leader)] {
			continue // the cycle of the opposite literals is the same
		}
		replaceable := func(l Lit) bool {
			return l.Var() != leader.Var() && !s.frozen[l.Var()] && !s.ranks[l.Var()].Universal()
		}
		if !slices.ContainsFunc(cycle, replaceable) {
			continue // or its implications would be added and erased again in every round
		}
		forward, backward := s.implications(leader, component), s.implications(-leader, component)
		if forward == nil {
			s.propagate() // the leader and its opposite both fail
			return
		}
		for _, l := range cycle {
			if replaceable(l) {
				found = append(found, equivalence{l.Var(), []int32{forward[l], backward[-l]}})
			}
		}
	}
	for _, e := range found {
		s.resolve(e.x, e.gate)
	}
	s.propagate()
}

// leadsBefore prefers the outer variable, and then one that cannot be eliminated.
func (s *simplifier) leadsBefore(a, b Lit) int {
	switch x, y := a.Var(), b.Var(); {
	case s.ranks[x] != s.ranks[y]:
		return int(s.ranks[x] - s.ranks[y])
	case s.frozen[x] == s.frozen[y]:
		return int(x - y)
	case s.frozen[x]:
		return -1
	}
	return 1
}

// implied returns the literal that a clause with -l makes true if it is binary, or else 0.
func (s *simplifier) implied(l Lit, id int32) Lit {
	if c := s.clauses[id]; len(c) == 2 {
		return c[0] + c[1] + l
	}
	return 0
}

// implications makes sure that there is a clause (-leader, l) for each other
// literal l of the leader's component, and returns their numbers. If the
// leader's opposite is among them, it adds that as a unit and returns nil.
func (s *simplifier) implications(leader Lit, component []int32) map[Lit]int32 {
	clauses := map[Lit]int32{leader: noClause}
	for queue := []Lit{leader}; len(queue) > 0; queue = queue[1:] {
		from := queue[0]
		s.spend(8 + s.count(-from))
		for _, id := range s.with(-from) {
			l := s.implied(from, id)
			if _, known := clauses[l]; known || l == 0 || component[slot(l)] != component[slot(leader)] {
				continue
			}
			switch {
			case l == -leader: // the leader fails
				s.adopt([]Lit{l}, []int32{clauses[from], id})
				clauses[l] = noClause
				continue
			case from != leader:
				id = s.adopt(sorted([]Lit{-leader, l}), []int32{clauses[from], id})
			}
			clauses[l], queue = id, append(queue, l)
		}
	}
	if _, fails := clauses[-leader]; fails {
		return nil
	}
	return clauses
}

// components numbers the strongly connected components of the implications, by
// literal, and lists those of several literals. It is Tarjan's algorithm.
func (s *simplifier) components() (component []int32, cycles [][]Lit) {
	type visit struct {
		l       Lit
		pending []int32
		height  int // of the stack below l
	}
	component = make([]int32, len(s.counts))
	low := make([]int32, len(s.counts)) // 1 + the lowest place on the stack that a literal reaches
	var stack []Lit
	var path []visit
	enter := func(l Lit) {
		s.spend(2 + s.count(-l))
		path, stack = append(path, visit{l, s.with(-l), len(stack)}), append(stack, l)
		low[slot(l)] = int32(len(stack))
	}
	for start := Lit(1 - len(s.ranks)); int(start) < len(s.ranks); start++ {
		if s.count(-start) > 0 && low[slot(start)] == 0 {
			enter(start)
		}
		for len(path) > 0 {
			top := &path[len(path)-1]
			if len(top.pending) > 0 {
				l := s.implied(top.l, top.pending[0])
				if l != 0 && low[slot(l)] == 0 {
					enter(l)
					continue
				}
				top.pending = top.pending[1:]
				if l != 0 && component[slot(l)] == 0 {
					low[slot(top.l)] = min(low[slot(top.l)], low[slot(l)])
				}
				continue
			}
			if members := stack[top.height:]; int(low[slot(top.l)]) > top.height {
				for _, l := range members {
					component[slot(l)] = int32(slot(top.l))
				}
				stack = stack[:top.height]
				if len(members) > 1 {
					cycles = append(cycles, slices.Clone(members))
				}
			}
			path = path[:len(path)-1]
		}
	}
	return component, cycles
}
