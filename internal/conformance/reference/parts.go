package reference

import (
	"cmp"
	"math/big"
	"slices"
)

const splitKind = 128

func (h header) isSplit() bool { return h.version >= 2 && len(h.plan) > 0 && h.plan[0] == splitKind }

// splitRank returns the rank that a split may branch on.
func (p *problem) splitRank() int {
	if p.counting {
		return 0
	}
	return newState(p, "").outermost
}

// cubes follows the section "The tree", and returns the cube of each leaf.
func (p *problem) cubes(tree []int) (cubes [][]int) {
	j := judge{reason: IllegalStep}
	rank := p.splitRank()
	var descend func(cube []int)
	descend = func(cube []int) {
		j.require(len(tree) > 0, "split.whole")
		l := tree[0]
		tree = tree[1:]
		if l == 0 {
			cubes = append(cubes, cube)
			return
		}
		j.require(abs(l) <= p.n, "split.variable")
		j.require(p.rank[abs(l)] == rank, "split.rank")
		j.require(!slices.Contains(cube, l) && !slices.Contains(cube, -l), "split.once")
		descend(slices.Concat(cube, []int{l}))
		descend(slices.Concat(cube, []int{-l}))
	}
	descend(nil)
	j.require(len(tree) == 0, "split.one-tree")
	return cubes
}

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

// checkSplit follows the section "The parts".
func checkSplit(p *problem, h header, T *big.Int, content *cursor) (whole *Statement, uses []string) {
	steps := decodeSteps(h.plan, func(stepKind) bool { return true })
	judge{reason: IllegalStep}.require(len(steps) == 1 && len(steps[0].factors) == 0, "split.alone")
	cubes := p.cubes(steps[0].literals)
	won := !p.counting && existential(p.splitRank()) == (T.Sign() != 0)
	if won {
		cubes = cubes[:1]
	}

	j := judge{reason: FalseClaim}
	whole, uses = &Statement{False: true}, []string{"step split"}
	sum := new(big.Int)
	for i, cube := range cubes {
		q, part := p.under(cube), &cursor{rest: content.string(), judge: content.judge}
		partHeader := readHeader(part)
		s, used := checkContent(q, partHeader, part, false)
		j.require(p.counting || q.total(partHeader).Cmp(T) == 0, "split.agree")
		sum.Add(sum, q.total(partHeader))
		whole.True, whole.False = whole.True || s.True, whole.False && s.False
		if won && s.Witness != nil {
			whole.Witness = sortedByVariable(slices.Concat(s.Witness, set(cube).where(func(l int) bool { return !p.local.has(abs(l)) })))
		}
		if i == 0 {
			whole.Marginals = s.Marginals
		} else {
			whole.Marginals = addMarginals(whole.Marginals, s.Marginals)
		}
		uses = append(uses, used...)
	}
	if p.counting {
		j.require(sum.Cmp(T) == 0, "split.sum")
		whole.Count = h.answer()
	}
	return whole, uses
}
