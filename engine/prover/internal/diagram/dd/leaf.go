package dd

import (
	"cmp"
	"math"
	"slices"

	"github.com/sumcert/sumcert/engine/internal/plan"
)

type leafBuffers struct {
	splitter plan.Splitter
	chains   Diagram
	heads    []uint32
	sorted   []Lit
}

// bottomUp sorts literals by the depth of their variables, into a buffer.
func (e *Engine) bottomUp(lits []Lit) []Lit {
	e.leaves.sorted = append(e.leaves.sorted[:0], lits...)
	slices.SortFunc(e.leaves.sorted, func(a, b Lit) int { return cmp.Compare(e.Order[b.Var()], e.Order[a.Var()]) })
	e.Meter.Spend(2*len(lits)+leafWork, 0)
	return e.leaves.sorted
}

const leafWork = 16

// Clauses returns the conjunction of clauses over the set vars, of which there
// are at most 64 unless there is only one clause.
func (e *Engine) Clauses(vars []Lit, clauses [][]Lit) *Diagram {
	if len(clauses) == 1 {
		return e.clause(clauses[0])
	}
	// Each cube of the clauses' models becomes a chain of nodes, and the result is their union.
	b := &e.leaves
	b.splitter.Budget = math.MaxInt32
	cubes := b.splitter.Split(vars, clauses)
	e.Meter.Spend((math.MaxInt32-b.splitter.Budget)/4, 0)
	if len(cubes) == 0 {
		return Constant(false)
	}
	chains := &b.chains
	chains.Levels, chains.Nodes, b.heads = chains.Levels[:0], chains.Nodes[:0], resize(b.heads, len(cubes))
	for i := range b.heads {
		b.heads[i] = 1
	}
	for _, x := range e.bottomUp(vars) {
		place, _ := slices.BinarySearch(vars, x)
		start := uint32(chains.Size())
		e.block, e.results = resize(e.block, len(cubes)), resize(e.results, len(cubes))
		for i, cube := range cubes {
			e.block[i] = Node{Lo: b.heads[i] * uint32(cube.Neg>>place&1), Hi: b.heads[i] * uint32(cube.Pos>>place&1)}
		}
		e.table.reset(len(cubes))
		next := start + e.table.numberNodes(e.block, e.block, 0, e.results, start)
		for i, id := range e.results {
			b.heads[i] = max(b.heads[i], id) // 0 if the cube does not have x
		}
		chains.Nodes = append(chains.Nodes, e.block[:next-start]...)
		if next > start {
			chains.Levels = append(chains.Levels, Level{x, start, next})
		}
	}
	return e.union(chains, b.heads, nil)
}

func (e *Engine) clause(lits []Lit) *Diagram {
	d := &Diagram{Levels: make([]Level, len(lits)), Nodes: make([]Node, len(lits))}
	for i, l := range e.bottomUp(lits) {
		d.Nodes[i] = (Node{Lo: d.Root, Hi: 1})
		if l < 0 {
			d.Nodes[i] = Node{Lo: 1, Hi: d.Root}
		}
		d.Root = uint32(i + 2)
		d.Levels[i] = Level{l.Var(), d.Root, d.Root + 1}
	}
	return d
}

// Parity returns the exclusive or of a set of variables.
func (e *Engine) Parity(vars []Lit) *Diagram {
	d := &Diagram{}
	for i, x := range e.bottomUp(vars) {
		plain, negated := d.Root, d.Root+1
		d.Root, d.Nodes = uint32(d.Size()), append(d.Nodes, Node{Lo: plain, Hi: negated})
		if i < len(vars)-1 {
			d.Nodes = append(d.Nodes, Node{Lo: negated, Hi: plain})
		}
		d.Levels = append(d.Levels, Level{x, d.Root, uint32(d.Size())})
	}
	return d
}
