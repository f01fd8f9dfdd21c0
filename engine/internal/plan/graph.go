package plan

import (
	"encoding/binary"
	"slices"

	"github.com/sumcert/sumcert/engine/internal/model"
)

// A Graph is what the lemmas of an argument speak of. Its vertices are numbered
// on from the problem's variables: first True, then conjunctions and copies.
// Its methods stop, through package meter, at the limit on vertices.
type Graph struct {
	Vertices []Vertex // entry 0 is unused
	True     Lit

	pay         func(entries, bytes int64) // it may stop the work
	maxVertices int64

	conjunctions map[string]Lit   // by the key of their operands
	moves        map[string]int32 // by their key: a number for each
	copies       map[copyName]Lit
	images       []Lit  // by vertex; all 0 between instances
	key          []byte // room for keyOf
}

// A Vertex is a variable, a copy of one, or a conjunction.
type Vertex struct {
	Operands []Lit      // of a conjunction, ascending by vertex
	Rank     model.Rank // of a conjunction: the highest among its operands
	Original Lit        // of a copy
}

// A copyName says of which vertex a copy is, and for which move.
type copyName struct {
	original Lit
	move     int32
}

func newGraph(ranks []model.Rank, maxVertices int64, pay func(entries, bytes int64)) *Graph {
	g := &Graph{
		pay: pay, maxVertices: maxVertices,
		conjunctions: map[string]Lit{}, moves: map[string]int32{}, copies: map[copyName]Lit{},
	}
	for _, rank := range ranks {
		g.add(Vertex{Rank: rank})
	}
	g.True = g.add(Vertex{Operands: []Lit{}})
	return g
}

func (g *Graph) add(v Vertex) Lit {
	g.pay(stepEntries, vertexMemory+2*memoryOf(v.Operands))
	requireWithin(size(g.Vertices)+1, g.maxVertices, "vertices in an argument")
	g.Vertices = append(g.Vertices, v)
	g.images = append(g.images, 0)
	return Lit(len(g.Vertices) - 1)
}

// keyOf spells a list as a key for a map. The result lasts until the next call.
func (g *Graph) keyOf(lits []Lit) []byte {
	g.key = g.key[:0]
	for _, l := range lits {
		g.key = binary.LittleEndian.AppendUint32(g.key, uint32(l))
	}
	return g.key
}

// And returns the conjunction of some literals. It makes a vertex only if they
// do not reduce to one literal, and the same vertex for the same set.
func (g *Graph) And(lits ...Lit) Lit {
	g.pay(stepEntries+sorting(size(lits)), 0)
	operands, consistent := literalSet(lits)
	operands = slices.DeleteFunc(operands, func(l Lit) bool { return l == g.True })
	switch {
	case !consistent || slices.Contains(operands, -g.True):
		return -g.True
	case len(operands) == 0:
		return g.True
	case len(operands) == 1:
		return operands[0]
	}
	key := g.keyOf(operands)
	if x, known := g.conjunctions[string(key)]; known {
		return x
	}
	v := Vertex{Operands: operands}
	for _, l := range operands {
		v.Rank = max(v.Rank, g.Vertices[l.Var()].Rank)
	}
	x := g.add(v)
	g.conjunctions[string(key)] = x
	return x
}

// Instance returns some literals after a move. That is a list of pairs: a
// variable of one player, and the literal to put for it. Each variable of the
// other player that outranks one of those gives way to its copy for this move.
func (g *Graph) Instance(move, lits []Lit) []Lit {
	lowest := g.Vertices[move[0]].Rank
	for i := 0; i < len(move); i += 2 {
		x, value := move[i], move[i+1]
		lowest = min(lowest, g.Vertices[x].Rank)
		g.images[x] = value
	}
	affected := g.affected(lits, lowest)
	g.pay(sorting(size(affected)), vertexMemory+litMemory*size(move))
	moveNumber := g.numberOf(move)
	for _, x := range affected {
		switch v := g.Vertices[x]; {
		case v.Operands != nil:
			g.images[x] = g.And(translate(v.Operands, g.images)...)
		case v.Rank.Universal() != lowest.Universal():
			g.images[x] = g.copyOf(copyName{x, moveNumber})
		}
	}
	lits = translate(lits, g.images)
	for _, x := range slices.Concat(affected, move) {
		g.images[x.Var()] = 0
	}
	return lits
}

// affected returns, ascending, the vertices at and below some literals that have
// no image yet and no rank below the lowest. It makes each its own image.
func (g *Graph) affected(lits []Lit, lowest model.Rank) (vertices []Lit) {
	reach := func(lits []Lit) {
		for _, l := range lits {
			if x := l.Var(); g.images[x] == 0 && g.Vertices[x].Rank >= lowest {
				g.images[x] = x
				vertices = append(vertices, x)
			}
		}
	}
	reach(lits)
	for i := 0; i < len(vertices); i++ { //nolint:intrange // it grows
		reach(g.Vertices[vertices[i]].Operands)
	}
	slices.Sort(vertices)
	return vertices
}

// numberOf numbers the moves, of which a plan has room for fewer than 2^28.
func (g *Graph) numberOf(move []Lit) int32 {
	key := g.keyOf(move)
	number, known := g.moves[string(key)]
	if !known {
		number = int32(len(g.moves))
		g.moves[string(key)] = number
	}
	return number
}

func (g *Graph) copyOf(name copyName) Lit {
	x, known := g.copies[name]
	if !known {
		x = g.add(Vertex{Rank: g.Vertices[name.original].Rank, Original: name.original})
		g.copies[name] = x
	}
	return x
}

// translate replaces each literal whose vertex has an image.
func translate(lits, images []Lit) []Lit {
	lits = slices.Clone(lits)
	for i, l := range lits {
		if image := images[l.Var()]; image != 0 {
			lits[i] = image.WithSignOf(l)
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
