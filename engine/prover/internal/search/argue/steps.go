package argue

import (
	"slices"

	"github.com/sumcert/sumcert/engine/internal/plan"
	"github.com/sumcert/sumcert/engine/prover/internal/search/sat"
)

// A writer turns the facts that the verdict rests on into steps. They make
// fewer vertices than the search did, so it follows them on the unfolded graph.
type writer struct {
	*Game
	unfolded *plan.Graph
	steps    []plan.Step
	twins    []Lit   // by vertex of the search: the unfolded graph's, once that has it
	firsts   []int32 // by unfolded vertex: the first of its clauses among the lemmas
	lemmas   [][]Lit // nil for the clauses of a conjunction
	names    []int32 // by fact: its hint once it is written, or 0
	uses     []use   // by fact
}

// A use says how the verdict rests on a fact.
type use uint8

const (
	unused    use = iota
	asPremise     // of other facts
	asWhole       // in a solver, or in another way that needs all of it
)

// Steps returns, after Solve, the argument from its first step, which has yet
// to name the definitions. It takes over the graph that this step unfolds.
func (g *Game) Steps(unfolded *plan.Graph, product Lit) []plan.Step {
	g.hasVerdict = true
	w := writer{Game: g, unfolded: unfolded, steps: []plan.Step{{Kind: plan.Unfold}}, lemmas: [][]Lit{{product}}, uses: make([]use, len(g.facts))}
	if g.isTrue {
		w.steps[0].Kind, w.lemmas[0][0] = plan.Oppose, -product
	}
	// A turn's facts come from later turns, and those of the closing one from all.
	turns := g.turns
	if g.closing != nil {
		turns = slices.Concat([]*turn{g.closing}, turns)
	}
	cores := make([][]int32, len(turns))
	w.need(g.verdict, cores)
	derivations := make([]derivation, len(turns))
	for i, t := range turns {
		derivations[i] = w.derive(t, cores)
	}
	w.trim()
	w.twins, w.names = make([]Lit, len(g.vertices)), make([]int32, len(g.facts))
	for x := range g.top + 1 {
		w.twins[x] = x
	}
	w.names[0] = -1
	w.followVertices()
	for _, d := range slices.Backward(derivations) {
		w.writeDerivation(d)
	}
	return append(w.steps, plan.Step{Kind: plan.Conclude, Numbers: []int32{w.hint(g.verdict)}})
}

// need follows a fact back to the goal, or to a core, which it lists by turn.
func (w *writer) need(name int32, cores [][]int32) {
	for how := asWhole; name > 0; name, how = w.facts[name].premise, asPremise {
		isNew := w.uses[name] == unused
		w.uses[name] = max(w.uses[name], how)
		if !isNew {
			return
		}
		if f := w.facts[name]; f.kind == learnt {
			cores[f.other] = append(cores[f.other], name)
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
		hints := make([]int32, len(lemma.Hints))
		for i, name := range lemma.Hints {
			hints[i] = hint(name)
		}
		var clause []Lit
		for _, l := range lemma.Lits {
			clause = d.turn.appendMeaning(clause, l)
		}
		written = append(written, w.lemma(w.twinsOf(clause), hints...))
	}
	for i, name := range d.cores {
		w.names[name] = hint(d.results[i])
	}
}

func (w *writer) lemma(clause []Lit, hints ...int32) int32 {
	w.spend(8 + len(clause) + len(hints))
	clause = slices.Compact(ascending(clause))
	w.steps = append(w.steps, plan.Step{Kind: plan.Lemma, Lits: clause, Numbers: hints})
	w.lemmas = append(w.lemmas, clause)
	return -int32(len(w.lemmas))
}

// followVertices numbers the lemmas that new vertices bring.
func (w *writer) followVertices() {
	for _, v := range w.unfolded.Vertices[len(w.firsts):] {
		w.firsts = append(w.firsts, int32(len(w.lemmas)))
		if v.Operands != nil {
			w.lemmas = append(w.lemmas, make([][]Lit, 1+len(v.Operands))...)
		}
	}
}

// wholeHint names the clause that makes a conjunction true if its operands are.
func (w *writer) wholeHint(x Lit) int32 { return ^w.firsts[x] }

// partHint names the clause that makes one operand true if the conjunction is.
func (w *writer) partHint(x Lit, operand int) int32 { return ^(w.firsts[x] + 1 + int32(operand)) }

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
	case regrouped:
		w.names[name] = w.regrouped(hints[0])
	case whole:
		w.names[name] = w.whole(w.twin(f.vertex), hints)
	case part:
		w.names[name] = w.part(w.twin(f.vertex), w.twin(f.other), hints)
	default:
		move := w.twinsOf(w.instances[f.other].move)
		w.steps = append(w.steps, plan.Step{Kind: plan.Instance, Lits: move, Numbers: hints})
		w.lemmas = append(w.lemmas, normal(w.unfolded.Instance(move, w.lemmas[^hints[0]]), w.top))
		w.names[name] = -int32(len(w.lemmas))
		w.followVertices()
	}
	return w.names[name]
}

func (w *writer) whole(x Lit, premise []int32) int32 {
	if premise == nil {
		return w.wholeHint(x)
	}
	return w.lemma(opposites(w.unfolded.Vertices[x].Operands), premise[0], w.wholeHint(x))
}

// part derives l from x. It is an operand, or the conjunction of some.
func (w *writer) part(x, l Lit, hints []int32) int32 {
	if x == l { // all that trimming has left
		return hints[0]
	}
	hintFor := func(l Lit) (hint int32, isOperand bool) {
		place, isOperand := placeAmong(w.unfolded.Vertices[x].Operands, l)
		return w.partHint(x, place), isOperand
	}
	clause := []Lit{l}
	if hints == nil {
		clause = append(clause, -x)
	}
	switch hint, isOperand := hintFor(l); {
	case isOperand && hints == nil:
		return hint
	case isOperand:
		return w.lemma(clause, hints[0], hint)
	}
	for _, operand := range w.unfolded.Vertices[l].Operands {
		hint, _ := hintFor(operand)
		hints = append(hints, hint)
	}
	return w.lemma(clause, append(hints, w.wholeHint(l))...)
}

// twin returns a literal of the search in the unfolded graph, and makes its vertex if it has to.
func (w *writer) twin(l Lit) Lit {
	x := l.Var()
	switch v := w.vertices[x]; {
	case w.twins[x] != 0:
	case v.size == isCopy:
		made := w.instances[w.copies[v.first].instance]
		w.hint(made.name)
		w.twins[x] = w.unfolded.Instance(w.twinsOf(made.move), []Lit{w.twin(w.copies[v.first].original)})[0]
	default:
		operands := w.twinsOf(w.operands(x))
		w.twins[x] = w.unfolded.And(operands...)
		if len(w.unfolded.Vertices) > len(w.firsts) {
			w.steps = append(w.steps, plan.Step{Kind: plan.Conjoin, Lits: ascending(operands)})
			w.followVertices()
		}
	}
	return w.twins[x].WithSignOf(l)
}

func (w *writer) twinsOf(lits []Lit) []Lit {
	twins := make([]Lit, len(lits))
	for i, l := range lits {
		twins[i] = w.twin(l)
	}
	return twins
}
