package argue

import (
	"slices"
	"sort"

	"github.com/sumcert/sumcert/engine/internal/plan"
	"github.com/sumcert/sumcert/engine/prover/internal/search/sat"
	"github.com/sumcert/sumcert/engine/prover/internal/system/memory"
)

// A fact is a clause that the search has used, noted by where it comes from.
// Its number is its name in the solvers.
type fact struct {
	kind          factKind
	premise       int32
	vertex, other Lit
}

type factKind uint8

const (
	goal         factKind = iota // what the loser wants
	whole                        // the operands imply vertex; with a premise that it is false, that one of them is
	part                         // vertex implies other; with a premise that it is true, other
	instantiated                 // the premise after the move numbered other
	learnt                       // the clause that the solver of the turn numbered other calls premise
)

const noPremise = -1

// An instance is a move that has been put into a lemma.
type instance struct {
	move       []Lit
	first, end Lit // the vertices that it made
	name       int32
}

func (g *Game) note(f fact) int32 {
	g.facts = append(memory.Double(g.facts, 1), f)
	return int32(len(g.facts) - 1)
}

// A writer turns the facts that the verdict rests on into steps. They make
// fewer vertices than the search did, so it follows them on a graph of its own.
type writer struct {
	*Game
	steps  []plan.Step
	mirror *plan.Graph
	images []Lit   // by vertex of the search, once it is in the mirror
	firsts []int32 // by vertex of the mirror: the first of its clauses among the lemmas
	lemmas [][]Lit // nil for the clauses of a conjunction
	names  []int32 // by fact: its hint once it is written, or 0
	needed []bool  // by fact
}

// Steps returns, after Solve, the argument from its first step, which has yet
// to name the definitions. The graph must be another like the one that New was given.
func (g *Game) Steps(graph *plan.Graph) []plan.Step {
	w := writer{
		Game: g, mirror: graph, steps: []plan.Step{{Kind: plan.Unfold}}, lemmas: [][]Lit{{g.product}},
		images: make([]Lit, len(g.graph.Vertices)), names: make([]int32, len(g.facts)), needed: make([]bool, len(g.facts)),
	}
	if g.isTrue {
		w.steps[0].Kind, w.lemmas[0][0] = plan.Oppose, -g.product
	}
	for x := range graph.Vertices {
		w.images[x] = Lit(x)
	}
	w.names[0] = -1
	w.followVertices()
	// A turn's facts come from later turns, and those of the first move from all.
	turns := slices.Clone(g.turns)
	if last := len(turns) - 1; turns[last].blamesVariables {
		turns = append([]*turn{turns[last]}, turns[:last]...)
	}
	cores := make([][]int32, len(turns))
	w.need(g.verdict, cores)
	derivations := make([]derivation, len(turns))
	for i, t := range turns {
		derivations[i] = w.derive(t, cores)
	}
	for _, d := range slices.Backward(derivations) {
		w.writeDerivation(d)
	}
	return append(w.steps, plan.Step{Kind: plan.Conclude, Numbers: []int32{w.hint(g.verdict)}})
}

// need follows a fact back to the goal, or to a core, which it lists by turn.
func (w *writer) need(name int32, cores [][]int32) {
	for ; name > 0 && !w.needed[name]; name = w.facts[name].premise {
		if w.needed[name] = true; w.facts[name].kind == learnt {
			cores[w.facts[name].other] = append(cores[w.facts[name].other], name)
			return
		}
	}
}

// A derivation is what a solver did to find some cores.
type derivation struct {
	turn           *turn
	cores, results []int32 // as facts, and as the solver's hints
	lemmas         []sat.Lemma
}

func (w *writer) derive(t *turn, cores [][]int32) derivation {
	d := derivation{turn: t, cores: cores[t.number]}
	if d.cores == nil {
		return d
	}
	for _, name := range d.cores {
		d.results = append(d.results, w.facts[name].premise)
	}
	d.lemmas, d.results = t.solver.DerivationOf(d.results...)
	for _, lemma := range append(d.lemmas, sat.Lemma{Hints: d.results}) {
		for _, name := range lemma.Hints {
			w.need(name, cores)
		}
	}
	return d
}

func (w *writer) writeDerivation(d derivation) {
	var written []int32
	hint := func(name int32) int32 {
		if name < 0 {
			return written[^name]
		}
		return w.hint(name)
	}
	for _, lemma := range d.lemmas {
		hints, clause := make([]int32, len(lemma.Hints)), make([]Lit, len(lemma.Lits))
		for i, name := range lemma.Hints {
			hints[i] = hint(name)
		}
		for i, l := range lemma.Lits {
			clause[i] = w.image(d.turn.outer(l))
		}
		written = append(written, w.lemma(clause, hints...))
	}
	for i, name := range d.cores {
		w.names[name] = hint(d.results[i])
	}
}

func (w *writer) lemma(clause []Lit, hints ...int32) int32 {
	w.spend(8 + len(hints))
	w.steps = append(w.steps, plan.Step{Kind: plan.Lemma, Lits: ascending(clause), Numbers: hints})
	w.lemmas = append(w.lemmas, clause)
	return -int32(len(w.lemmas))
}

// followVertices numbers the lemmas that the mirror's new vertices bring.
func (w *writer) followVertices() {
	for _, v := range w.mirror.Vertices[len(w.firsts):] {
		if w.firsts = append(w.firsts, int32(len(w.lemmas))); v.Operands != nil {
			w.lemmas = append(w.lemmas, make([][]Lit, 1+len(v.Operands))...)
		}
	}
}

// hint returns the hint for a fact, and writes the steps that it still lacks.
func (w *writer) hint(name int32) int32 {
	if w.names[name] != 0 {
		return w.names[name]
	}
	f, hints := w.facts[name], []int32(nil)
	if f.premise != noPremise {
		hints = []int32{w.hint(f.premise)}
	}
	switch f.kind {
	case whole:
		w.names[name] = w.whole(w.image(f.vertex), hints)
	case part:
		w.names[name] = w.part(w.image(f.vertex), w.image(f.other), hints)
	default:
		move := w.imagesOf(w.moves[f.other].move)
		w.steps = append(w.steps, plan.Step{Kind: plan.Instance, Lits: move, Numbers: hints})
		w.lemmas = append(w.lemmas, normal(w.mirror, w.mirror.Instance(move, w.lemmas[^hints[0]])))
		w.names[name] = -int32(len(w.lemmas))
		w.followVertices()
	}
	return w.names[name]
}

func (w *writer) whole(x Lit, premise []int32) int32 {
	if premise == nil {
		return ^w.firsts[x]
	}
	clause := slices.Clone(w.mirror.Vertices[x].Operands)
	for i := range clause {
		clause[i] = -clause[i]
	}
	return w.lemma(clause, premise[0], ^w.firsts[x])
}

// part derives l from x. It is an operand, or the conjunction of some.
func (w *writer) part(x, l Lit, hints []int32) int32 {
	clauseOf := func(l Lit) (int32, bool) {
		operands := w.mirror.Vertices[x].Operands
		i := sort.Search(len(operands), func(i int) bool { return operands[i].Var() >= l.Var() })
		return ^(w.firsts[x] + 1 + int32(i)), i < len(operands) && operands[i] == l
	}
	clause := []Lit{l}
	if hints == nil {
		clause = append(clause, -x)
	}
	switch hint, isOperand := clauseOf(l); {
	case isOperand && hints == nil:
		return hint
	case isOperand:
		return w.lemma(clause, hints[0], hint)
	}
	for _, operand := range w.mirror.Vertices[l].Operands {
		hint, _ := clauseOf(operand)
		hints = append(hints, hint)
	}
	return w.lemma(clause, append(hints, ^w.firsts[l])...)
}

// image returns a literal of the search in the mirror, and makes its vertex if it has to.
func (w *writer) image(l Lit) Lit {
	x := l.Var()
	switch v := w.graph.Vertices[x]; {
	case w.images[x] != 0:
	case v.Operands == nil:
		made := w.moves[sort.Search(len(w.moves), func(i int) bool { return w.moves[i].end > x })]
		w.hint(made.name)
		w.images[x] = w.mirror.Instance(w.imagesOf(made.move), []Lit{w.image(v.Original)})[0]
	default:
		operands := w.imagesOf(v.Operands)
		if w.images[x] = w.mirror.And(operands...); len(w.mirror.Vertices) > len(w.firsts) {
			w.steps = append(w.steps, plan.Step{Kind: plan.Conjoin, Lits: ascending(operands)})
			w.followVertices()
		}
	}
	return w.images[x] * (l / x)
}

func (w *writer) imagesOf(lits []Lit) []Lit {
	images := make([]Lit, len(lits))
	for i, l := range lits {
		images[i] = w.image(l)
	}
	return images
}
