package writer

import (
	"cmp"
	"slices"
)

const splitKind = 128

func sortedByVariable(literals []int) []int {
	sorted := append([]int{}, literals...)
	slices.SortStableFunc(sorted, func(a, b int) int { return cmp.Compare(abs(a), abs(b)) })
	return slices.Compact(sorted)
}

// under follows the section "The problem of a leaf".
func (p *problem) under(cube []int) *problem {
	cube = sortedByVariable(cube)
	q := *p
	q.rank, q.clauses = slices.Clone(p.rank), slices.Clone(p.clauses)
	for _, l := range cube {
		q.clauses = append(q.clauses, set{l})
		if universal(p.rank[abs(l)]) {
			q.rank[abs(l)]++
		}
	}
	e := encoder(slices.Concat([]byte("sumcert part 1\n"), p.digest(), []byte{splitKind}))
	differences := slices.Clone(cube)
	for i := 1; i < len(cube); i++ {
		differences[i] -= cube[i-1]
	}
	e.list(differences)
	e.list(nil)
	q.derivedDigest = hash(e)
	if len(p.nodes) == 0 {
		return &q
	}

	rename := func(operands []int) (renamed []int) {
		for _, o := range operands {
			bound := slices.ContainsFunc(p.nodes, func(nd node) bool { return nd.bound.has(o) || nd.bound.has(-o) })
			switch {
			case o > p.n:
				o++
			case o < -p.n:
				o--
			case !bound && slices.Contains(cube, o):
				o = p.n + 1
			case !bound && slices.Contains(cube, -o):
				o = -(p.n + 1)
			}
			renamed = append(renamed, o)
		}
		return renamed
	}
	q.nodes, q.roots = []node{{kind: andNode}}, rename(p.roots)
	for _, nd := range p.nodes {
		q.nodes = append(q.nodes, node{nd.kind, nd.bound, rename(nd.operands)})
	}
	return &q
}
