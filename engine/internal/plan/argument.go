package plan

import (
	"slices"

	"github.com/sumcert/sumcert/engine/internal/model"
	"github.com/sumcert/sumcert/engine/problem"
)

// This file has the rules of an argument: lemmas that would hold in every play
// if one player, the loser, had a winning strategy, down to one that the other
// player can make false. An argument changes no factor until it is concluded.

type argument struct {
	*Graph
	opposed bool // the loser is the universal player
	defined int  // the vertices whose clauses are among the lemmas
}

// Argument returns the graph and the lemmas of the argument that is going on.
func (s *State) Argument() (*Graph, [][]Lit) { return s.argument.Graph, s.lemmas }

// Unfolded returns a graph, and in it the product of the factors. Each of the
// definitions, inputs first, gives way to the function that it defines.
func (s *State) Unfolded(definitions []int32, pay func(entries, bytes int) error) (*Graph, Lit, error) {
	g := newGraph(s.Ranks, pay)
	images := make([]Lit, len(s.Ranks), len(s.Ranks)+len(s.problem.Nodes)) // by variable, then by node
	for x, l := range s.Fixed {
		if l != 0 {
			images[x] = g.True * (l / Lit(x))
		}
	}
	conjunction := func(clauses [][]Lit) Lit {
		var operands []Lit
		for _, clause := range clauses {
			for _, l := range clause {
				if images[l.Var()] == 0 {
					images[l.Var()] = l.Var() // so that it cannot be defined later
				}
			}
			operands = append(operands, -g.And(opposites(translate(clause, images))...))
		}
		return g.And(operands...)
	}
	factors := slices.Clone(s.Factors)
	for _, id := range definitions {
		if id < 0 || int(id) >= len(factors) || len(factors[id].Defines) != 1 {
			return nil, 0, illegal("a factor does not define one variable")
		}
		clauses, err := s.clausesIn(factors[id].Ref)
		if err != nil {
			return nil, 0, err
		}
		x := factors[id].Defines[0]
		if images[x] != 0 || s.Ranks[x].Universal() || s.TopRank(s.Gate(factors[id].Ref).Vars) > s.Ranks[x] {
			return nil, 0, illegalFor(x, "is fixed, used already, universal or outranked by an input")
		}
		images[x] = g.True
		images[x], factors[id] = conjunction(clauses), Factor{}
	}
	for _, node := range s.problem.Nodes {
		operands := translate(node.Operands, images)
		switch node.Op {
		case model.And:
			images = append(images, g.And(operands...))
		case model.Xor:
			a := operands[0]
			for _, b := range operands[1:] {
				a = g.And(-g.And(a, b), -g.And(-a, -b))
			}
			images = append(images, a)
		default:
			return nil, 0, illegal("a node binds variables")
		}
	}
	var conjuncts []Lit
	for _, a := range factors {
		switch gate := s.Gate(a.Ref); {
		case !a.Live:
		case s.IsClauses(a.Ref):
			conjuncts = append(conjuncts, conjunction(gate.Clauses))
		case gate.Kind == UnbuiltGate:
			conjuncts = append(conjuncts, translate(gate.Lits, images)...)
		default:
			return nil, 0, illegal("a factor is neither clauses nor an unbuilt root")
		}
	}
	return g, g.And(conjuncts...), pay(len(factors), 0)
}

// clausesIn returns the clauses of a product of conjunctions of clauses.
func (s *State) clausesIn(r Ref) (clauses [][]Lit, err error) {
	for refs := []Ref{r}; len(refs) > 0 && s.exhausted() == nil; refs = refs[1:] {
		g := s.Gate(refs[0])
		if s.charge(stepEntries, listMemory*(1+len(g.Clauses))); g.Kind == ProductGate && !refs[0].Negated() {
			refs = append(refs, g.A, g.B)
		} else if clauses = append(clauses, g.Clauses...); !s.IsClauses(refs[0]) {
			return nil, illegal("a definition is not made of clauses")
		}
	}
	return clauses, s.exhausted()
}

// unfold begins an argument, whose first lemma is what the loser wants: that
// the product is true or, for an oppose step, that it is false.
func (s *State) unfold(step Step) error {
	g, product, err := s.Unfolded(step.Factors, s.pay)
	if err != nil {
		return err
	}
	for _, id := range step.Factors {
		s.eliminating(s.Factors[id].Defines[0])
	}
	s.argument = &argument{Graph: g, opposed: step.Kind == Oppose}
	if s.argument.opposed {
		if product = -product; s.problem.Counting {
			return illegal("a count cannot be opposed")
		}
	}
	s.lemmas = [][]Lit{{product}}
	return s.defineVertices()
}

// defineVertices adds, for each new conjunction, the clauses that say what it is.
func (s *State) defineVertices() error {
	const most = 1 << 28 // a step cannot take so many past the largest literal
	a := s.argument
	if len(a.Vertices) > most {
		return &problem.LimitError{What: "vertices in an argument", Max: most}
	}
	for ; a.defined < len(a.Vertices) && s.exhausted() == nil; a.defined++ {
		if x, operands := Lit(a.defined), a.Vertices[a.defined].Operands; operands != nil {
			s.charge(stepEntries*len(operands), 4*listMemory*(1+len(operands)))
			s.lemmas = append(s.lemmas, append(opposites(operands), x))
			for _, l := range operands {
				s.lemmas = append(s.lemmas, []Lit{l, -x})
			}
		}
	}
	s.falseIn = append(s.falseIn, make([]int, max(0, 2*a.defined-len(s.falseIn)))...)
	return s.exhausted()
}

// conjoin makes the conjunction of some literals a vertex.
func (s *State) conjoin(step Step) error {
	s.argument.And(step.Lits...)
	return s.defineVertices()
}

// isWinners reports whether l's vertex is one of the variables that the winner chooses.
func (a *argument) isWinners(l Lit) bool {
	return l.Var() < a.True && a.Vertices[l.Var()].Rank.Universal() != a.opposed
}

// instance adds what a lemma says once the winner has made a move. Each
// variable of the move gets the value of a literal that is known by its turn.
func (s *State) instance(step Step) error {
	a, move := s.argument, step.Lits
	clause, err := s.knownClause(step.Factors[0])
	if err != nil {
		return err
	}
	for i := 0; i < len(move); i += 2 {
		x := move[i]
		if i+1 == len(move) || x < 0 || !a.isWinners(x) || a.Vertices[move[i+1].Var()].Rank > s.Ranks[x] {
			return illegalFor(x, "is not the winner's, or has no value that is known by its turn")
		}
		s.eliminating(x)
	}
	clause, ok := disjunction(a.Instance(move, clause))
	if !ok {
		return illegal("the clause is a tautology")
	}
	s.charge(sorting(len(clause)), 3*listMemory+litMemory*cap(clause))
	s.lemmas = append(s.lemmas, slices.DeleteFunc(clause, func(l Lit) bool { return l == -a.True }))
	return s.defineVertices()
}

// conclude ends an argument at a lemma of the winner's variables alone, who
// makes it false. The product is then replaced by its value.
func (s *State) conclude(step Step) error {
	a := s.argument
	clause, err := s.knownClause(step.Factors[0])
	if err != nil {
		return err
	}
	for _, l := range clause {
		if !a.isWinners(l) {
			return illegalFor(l.Var(), "is not the winner's")
		}
	}
	if s.argument, s.lemmas = nil, nil; len(clause) > 0 {
		if err := s.assume(Step{Lits: opposites(clause)}); err != nil {
			return err
		}
	}
	if !a.opposed {
		return s.addClause(nil)
	}
	for id, factor := range s.Factors {
		if factor.Live {
			s.removeClause(int32(id))
		}
	}
	return nil
}

func (s *State) pay(entries, bytes int) error {
	s.charge(entries, bytes)
	return s.exhausted()
}
