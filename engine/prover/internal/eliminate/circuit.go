package eliminate

import (
	"github.com/sumcert/sumcert/engine/internal/model"
	"github.com/sumcert/sumcert/engine/internal/plan"
	"github.com/sumcert/sumcert/engine/prover/internal/system/heap"
)

// buildCircuit builds the nodes, and makes each root a factor as soon as it can.
func (r *run) buildCircuit() {
	p := r.problem
	uses := make([]int32, len(p.Nodes))
	eachNode := func(lits []Lit, visit func(n int, l Lit)) {
		for _, l := range lits {
			if n := p.NodeIndex(l); n >= 0 {
				visit(n, l)
			}
		}
	}
	for _, node := range p.Nodes {
		eachNode(node.Operands, func(n int, _ Lit) { uses[n]++ })
	}
	eachNode(p.Roots, func(n int, _ Lit) { uses[n]++ })
	used := func(n int, l Lit) {
		r.nodeUses[n]--
		if r.nodeUses[n] == 0 {
			r.Release(r.Node(l))
		}
	}
	for i, root := range p.Roots {
		for n := len(r.nodeUses); n <= p.NodeIndex(root); n++ {
			self := Lit(p.Variables + 1 + n)
			r.Apply(plan.Step{Kind: plan.Build, Lits: []Lit{self}, Numbers: r.bracketing(p.Nodes[n])})
			r.nodeUses = append(r.nodeUses, uses[n])
			eachNode(p.Nodes[n].Operands, used)
			if d := r.Peek(r.Node(self)); d != nil && d.Size() > r.siftAbove {
				r.sift()
			}
		}
		id := int32(p.Conjuncts() - len(p.Roots) + i)
		r.Do(plan.Join, nil, id)
		used(p.NodeIndex(root), root)
		r.settle(id)
		if r.Ended() {
			return
		}
	}
}

// bracketing pairs a node's terms, always the two smallest, taking the size of
// a result to be the sum of theirs.
func (r *run) bracketing(node model.Node) (pairs []int32) {
	var sizes []int64
	var literals int64
	for _, l := range node.Operands {
		switch isNode := r.problem.NodeIndex(l) >= 0; {
		case isNode && r.Peek(r.Node(l)) != nil:
			sizes = append(sizes, int64(r.Peek(r.Node(l)).Size()))
		case isNode:
			sizes = append(sizes, int64(len(r.Gate(r.Node(l)).Vars)))
		case node.Op == model.And:
			literals++
		default:
			sizes = append(sizes, 1)
		}
	}
	if literals > 0 {
		sizes = append(sizes, literals)
	}
	if len(sizes) == 2 {
		return []int32{0, 1}
	}
	queue := heap.New(2 * len(sizes))
	for i, size := range sizes {
		queue.Set(int32(i), size)
	}
	for queue.Len() > 1 {
		a, b := queue.Pop(), queue.Pop()
		queue.Set(int32(len(sizes)), sizes[a]+sizes[b])
		pairs, sizes = append(pairs, a, b), append(sizes, sizes[a]+sizes[b])
	}
	return pairs
}
