package model

// FreeVariables returns, for each node, the variables that are free in it and
// that keep accepts. It gives up, returning false, once it has handled more
// than limit entries.
func (p *Problem) FreeVariables(keep func(Lit) bool, limit int64) ([][]Lit, bool) {
	free := make([][]Lit, len(p.Nodes))
	for i, node := range p.Nodes {
		sets := make([][]Lit, 0, len(node.Operands))
		for _, l := range node.Operands {
			if n := p.NodeIndex(l); n >= 0 {
				sets = append(sets, free[n])
				limit -= int64(len(free[n]))
			} else if keep(l.Var()) {
				sets = append(sets, []Lit{l.Var()})
			}
		}
		switch {
		case limit < 0:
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
