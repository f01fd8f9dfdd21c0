package plan

import (
	"encoding/binary"
	"slices"

	"github.com/sumcert/sumcert/engine/internal/model"
)

// A Graph is what the lemmas of an argument speak of. Its vertices are numbered
// on from the problem's variables: first True, then conjunctions and copies.
type Graph struct {
	Vertices []Vertex // entry 0 is unused
	True     Lit

	pay    func(entries, bytes int) error // the error must stick
	known  map[string]Lit                 // conjunctions, and moves, by their literals
	copies map[[2]Lit]Lit                 // by variable and move
	images []Lit                          // by vertex; all 0 between instances
	key    []byte
}

// A Vertex is a variable, a copy of one, or a conjunction.
type Vertex struct {
	Operands []Lit      // of a conjunction, ascending by vertex
	Rank     model.Rank // of a conjunction: the highest among its operands
	Original Lit        // of a copy
}

const vertexMemory = 192

func newGraph(ranks []model.Rank, pay func(entries, bytes int) error) *Graph {
	g := &Graph{pay: pay, known: map[string]Lit{}, copies: map[[2]Lit]Lit{}}
	for _, rank := range ranks {
		g.add(Vertex{Rank: rank})
	}
	g.True = g.add(Vertex{Operands: []Lit{}})
	return g
}

func (g *Graph) add(v Vertex) Lit {
	_ = g.pay(stepEntries, vertexMemory+2*litMemory*cap(v.Operands))
	g.Vertices, g.images = append(g.Vertices, v), append(g.images, 0)
	return Lit(len(g.Vertices) - 1)
}

// number returns the number that belongs to a list, which is fresh's if it is new.
func (g *Graph) number(tag byte, lits []Lit, fresh func() Lit) Lit {
	g.key = append(g.key[:0], tag)
	for _, l := range lits {
		g.key = binary.LittleEndian.AppendUint32(g.key, uint32(l))
	}
	n, found := g.known[string(g.key)]
	if !found {
		n = fresh()
		g.known[string(g.key)] = n
	}
	return n
}

// And returns the conjunction of some literals. It makes a vertex only if they
// do not reduce to one literal, and the same vertex for the same set.
func (g *Graph) And(lits ...Lit) Lit {
	_ = g.pay(stepEntries+sorting(len(lits)), 0)
	operands, consistent := disjunction(lits)
	switch operands = slices.DeleteFunc(operands, func(l Lit) bool { return l == g.True }); {
	case !consistent || slices.Contains(operands, -g.True):
		return -g.True
	case len(operands) == 0:
		return g.True
	case len(operands) == 1:
		return operands[0]
	}
	return g.number('a', operands, func() Lit {
		v := Vertex{Operands: operands}
		for _, l := range operands {
			v.Rank = max(v.Rank, g.Vertices[l.Var()].Rank)
		}
		return g.add(v)
	})
}

// Instance returns some literals after a move. That is a list of pairs: a
// variable of one player, and the literal to put for it. Each variable of the
// other player that outranks one of those gives way to its copy for this move.
func (g *Graph) Instance(move, lits []Lit) []Lit {
	lowest, cone := g.Vertices[move[0]].Rank, []Lit(nil)
	for i := 0; i < len(move); i += 2 {
		lowest, g.images[move[i]] = min(lowest, g.Vertices[move[i]].Rank), move[i+1]
	}
	reach := func(lits []Lit) {
		for _, l := range lits {
			if x := l.Var(); g.images[x] == 0 && g.Vertices[x].Rank >= lowest {
				g.images[x], cone = x, append(cone, x)
			}
		}
	}
	reach(lits)
	for i := 0; i < len(cone); i++ { //nolint:intrange // it grows
		reach(g.Vertices[cone[i]].Operands)
	}
	slices.Sort(cone)
	_ = g.pay(sorting(len(cone)), vertexMemory+litMemory*len(move))
	name := g.number('m', move, func() Lit { return Lit(len(g.known)) })
	for i := 0; i < len(cone) && g.pay(0, 0) == nil; i++ {
		switch x, v := cone[i], g.Vertices[cone[i]]; {
		case v.Operands != nil:
			g.images[x] = g.And(translate(v.Operands, g.images)...)
		case v.Rank.Universal() != lowest.Universal():
			if g.copies[[2]Lit{x, name}] == 0 {
				g.copies[[2]Lit{x, name}] = g.add(Vertex{Rank: v.Rank, Original: x})
			}
			g.images[x] = g.copies[[2]Lit{x, name}]
		}
	}
	lits = translate(lits, g.images)
	for _, x := range slices.Concat(cone, move) {
		g.images[x.Var()] = 0
	}
	return lits
}

// translate replaces each literal whose vertex has an image.
func translate(lits, images []Lit) []Lit {
	lits = slices.Clone(lits)
	for i, l := range lits {
		if image := images[l.Var()]; image != 0 {
			lits[i] = image * (l / l.Var())
		}
	}
	return lits
}

func opposites(lits []Lit) []Lit {
	lits = slices.Clone(lits)
	for i := range lits {
		lits[i] = -lits[i]
	}
	return lits
}
