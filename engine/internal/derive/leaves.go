package derive

import (
	"cmp"
	"slices"

	"github.com/zeebo/blake3"

	"github.com/sumcert/sumcert/engine/internal/model"
	"github.com/sumcert/sumcert/engine/internal/plan"
)

// leaves visits the cube of each leaf, which lasts only for that call, and
// reports whether it has been through exactly one tree with no variable twice
// on a path. A tree is 0 for a leaf, or l, the tree for l and the tree for -l.
func leaves(tree []model.Lit, variables int, visit func(cube []model.Lit) bool) bool {
	var cube []model.Lit
	var toFlip []int // the places in cube of the literals whose opposites are still to come
	inCube := make([]bool, variables+1)
	for i, l := range tree {
		if l != 0 {
			if inCube[l.Var()] {
				return false
			}
			inCube[l.Var()] = true
			toFlip = append(toFlip, len(cube))
			cube = append(cube, l)
			continue
		}
		if !visit(cube) {
			return false
		}
		if len(toFlip) == 0 {
			return i == len(tree)-1
		}
		last := toFlip[len(toFlip)-1]
		toFlip = toFlip[:len(toFlip)-1]
		for _, l := range cube[last+1:] {
			inCube[l.Var()] = false
		}
		cube = cube[:last+1]
		cube[last] = -cube[last]
	}
	return false
}

// Under returns p with the literals of a cube fixed, each by a unit clause. A
// universal variable becomes existential, so that its clause can be obeyed.
func Under(p *model.Problem, cube []model.Lit) *model.Problem {
	cube = slices.SortedFunc(slices.Values(cube), byVariable)
	q := *p
	encodedCube := plan.Encode([]plan.Step{{Kind: plan.Split, Lits: cube}})
	q.Digest = blake3.Sum256(slices.Concat([]byte("sumcert part 1\n"), p.Digest[:], encodedCube))
	q.Ranks, q.Clauses = slices.Clone(p.Ranks), slices.Clip(p.Clauses)
	for _, l := range cube {
		q.Clauses = append(q.Clauses, []model.Lit{l})
		if p.Ranks[l.Var()].Universal() {
			q.Ranks[l.Var()]++
		}
	}
	if len(p.Nodes) > 0 {
		q.Nodes, q.Roots = circuitUnder(p, cube)
	}
	return &q
}

// circuitUnder puts the literals into the circuit, which a plan would build in
// full before it used their clauses. A new first node is true.
func circuitUnder(p *model.Problem, cube []model.Lit) (nodes []model.Node, roots []model.Lit) {
	truth := model.Lit(p.Variables + 1)
	constants := map[model.Lit]model.Lit{}
	for _, l := range cube {
		constants[l], constants[-l] = truth, -truth
	}
	for _, node := range p.Nodes {
		for _, l := range node.Bound { // below this node, its variable is another one
			constants[l], constants[-l] = l, -l
		}
	}
	renamed := func(operands []model.Lit) []model.Lit {
		out := make([]model.Lit, len(operands))
		for i, l := range operands {
			if p.NodeIndex(l) >= 0 {
				out[i] = (l.Var() + 1).WithSignOf(l)
			} else {
				out[i] = cmp.Or(constants[l], l)
			}
		}
		return out
	}
	nodes = append(make([]model.Node, 0, 1+len(p.Nodes)), model.Node{Op: model.And})
	for _, node := range p.Nodes {
		nodes = append(nodes, model.Node{Op: node.Op, Bound: node.Bound, Operands: renamed(node.Operands)})
	}
	return nodes, renamed(p.Roots)
}

func byVariable[L ~int32](a, b L) int { return cmp.Compare(max(a, -a), max(b, -b)) }
