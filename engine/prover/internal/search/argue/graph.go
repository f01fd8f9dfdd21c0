package argue

import (
	"slices"

	"github.com/sumcert/sumcert/engine/prover/internal/system/memory"
)

// A graph is the search's own plan.Graph. It simplifies conjunctions by the same
// rules, but holds no pointer for a vertex, and knows turns in place of ranks.
type graph struct {
	vertices []vertex // entry 0 is unused
	top      Lit      // the conjunction of nothing; the variables are below it
	pool     []Lit    // the operands of all conjunctions
	table    []entry  // the conjunctions, by open addressing
	copies   []copied
	work     int // that the meter has not been told of

	buffer []Lit
}

type vertex struct {
	first int32 // of its operands in the pool, or a copy's place among the copies
	size  int32 // the number of its operands, or isVariable, or isCopy
	turn  int32 // after which its value is known
}

const isVariable, isCopy = -1, -2

type entry struct {
	hash   uint32
	vertex Lit
}

// A copied is a variable, as the loser chooses it after another move than that of the play.
type copied struct {
	original Lit
	instance int32 // that made the copy
}

func (g *graph) bytes() int64 {
	const perVertex, perOperand = 80, 8 // with what the play and the table keep, and room to grow
	return perVertex*int64(len(g.vertices)) + perOperand*int64(len(g.pool))
}

func (g *graph) isConjunction(l Lit) bool { return g.vertices[l.Var()].size >= 0 }

// operands returns those of a literal's vertex, ascending. A variable has none.
func (g *graph) operands(l Lit) []Lit {
	v := g.vertices[l.Var()]
	if v.size < 0 {
		return nil
	}
	return g.pool[v.first : v.first+v.size : v.first+v.size]
}

// turnOf returns the turn after which a literal's value is known.
func (g *graph) turnOf(l Lit) int { return int(g.vertices[l.Var()].turn) }

func (g *graph) add(v vertex) Lit {
	g.vertices = append(memory.Double(g.vertices, 1), v)
	return Lit(len(g.vertices) - 1)
}

// and returns the conjunction of some literals. It makes a vertex only if they
// do not reduce to one literal, and the same vertex for the same set.
func (g *graph) and(lits ...Lit) Lit {
	g.work += 2 + len(lits)/2
	g.buffer = ascending(append(g.buffer[:0], lits...))
	operands, last := g.buffer[:0], Lit(0)
	for _, l := range g.buffer {
		switch l {
		case -g.top, -last:
			return -g.top
		case g.top, last:
		default:
			operands, last = append(operands, l), l
		}
	}
	switch len(operands) {
	case 0:
		return g.top
	case 1:
		return operands[0]
	}
	return g.conjunction(operands)
}

// or returns the disjunction of some literals.
func (g *graph) or(lits []Lit) Lit { return -g.and(opposites(lits)...) }

// conjunction finds or makes the vertex with these operands, which are ascending.
func (g *graph) conjunction(operands []Lit) Lit {
	if 2*len(g.vertices) >= len(g.table) {
		g.growTable()
	}
	var mixed uint64
	for _, l := range operands {
		mixed = (mixed ^ mixed>>29 ^ uint64(l)) * goldenRatio
	}
	hash, mask := uint32(mixed>>32), uint32(len(g.table)-1)
	at := hash & mask
	for ; g.table[at].vertex != 0; at = (at + 1) & mask {
		if e := g.table[at]; e.hash == hash && slices.Equal(g.operands(e.vertex), operands) {
			return e.vertex
		}
	}
	v := vertex{first: int32(len(g.pool)), size: int32(len(operands))}
	for _, l := range operands {
		v.turn = max(v.turn, g.vertices[l.Var()].turn)
	}
	g.work += 2
	g.pool = append(memory.Double(g.pool, len(operands)), operands...)
	g.table[at] = entry{hash, g.add(v)}
	return g.table[at].vertex
}

// goldenRatio is 2^64 divided by it. A product with it mixes bits well.
const goldenRatio = 0x9e3779b97f4a7c15

func (g *graph) growTable() {
	old, size := g.table, 1
	for size <= 2*len(g.vertices) {
		size *= 2
	}
	g.table = memory.Make[entry](size, size)
	for _, e := range old {
		if e.vertex == 0 {
			continue
		}
		at := int(e.hash) & (size - 1)
		for g.table[at].vertex != 0 {
			at = (at + 1) & (size - 1)
		}
		g.table[at] = e
	}
}

// ascending sorts literals by their vertices.
func ascending(lits []Lit) []Lit {
	const short = 12 // up to which insertion is quicker than the library
	if len(lits) > short {
		slices.SortFunc(lits, func(a, b Lit) int { return int(a.Var() - b.Var()) })
		return lits
	}
	for i := 1; i < len(lits); i++ {
		for j := i; j > 0 && lits[j].Var() < lits[j-1].Var(); j-- {
			lits[j], lits[j-1] = lits[j-1], lits[j]
		}
	}
	return lits
}

// normal returns a clause as an instance step leaves it.
func normal(clause []Lit, top Lit) []Lit {
	return slices.DeleteFunc(slices.Compact(ascending(clause)), func(l Lit) bool { return l == -top })
}

func opposites(lits []Lit) []Lit {
	negated := make([]Lit, len(lits), len(lits)+1)
	for i, l := range lits {
		negated[i] = -l
	}
	return negated
}

// A byVertex has a value for each vertex, and takes room only near those that are used.
type byVertex[T any] struct {
	pages []*[pageSize]T
	used  int // pages
}

const pageSize = 128

func (b *byVertex[T]) at(l Lit) *T {
	page := int(l.Var() / pageSize)
	for len(b.pages) <= page {
		b.pages = append(b.pages, nil)
	}
	if b.pages[page] == nil {
		b.pages[page] = new([pageSize]T)
		b.used++
	}
	return &b.pages[page][l.Var()%pageSize]
}
