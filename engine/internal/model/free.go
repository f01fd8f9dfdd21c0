package model

import "math/bits"

// FreeVariables returns, for each node, the variables that are free in it and
// that keep accepts. Before each node it tells afford how many entries it will
// handle and the work that they take, and gives up unless that returns true.
func (p *Problem) FreeVariables(keep func(Lit) bool, afford func(entries, work int64) bool) ([][]Lit, bool) {
	free := make([][]Lit, len(p.Nodes))
	for i, node := range p.Nodes {
		var entries int64
		sets := make([][]Lit, 0, len(node.Operands))
		for _, l := range node.Operands {
			if n := p.NodeIndex(l); n >= 0 {
				sets = append(sets, free[n])
				entries += int64(len(free[n]))
			} else if keep(l.Var()) {
				sets = append(sets, []Lit{l.Var()})
			}
		}
		work := 8 * entries
		if len(node.Bound) > 0 || len(sets) != 2 { // it sorts
			work *= 1 + int64(bits.Len64(uint64(entries)))/2
		}
		switch {
		case !afford(entries, work):
			return nil, false
		case len(node.Bound) > 0:
			free[i] = Without(VarsOf(sets...), VarsOf(node.Bound))
		case len(sets) == 2:
			free[i] = Union(sets[0], sets[1])
		default:
			free[i] = VarsOf(sets...)
		}
	}
	return free, true
}
