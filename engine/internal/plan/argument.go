package plan

import "slices"

// This file has the rules of an argument: lemmas that would hold in every play
// if one player, the loser, had a winning strategy, down to one that the other
// player can make false. An argument changes no factor until it is concluded.

type argument struct {
	*Graph
	opposed bool // the loser is the universal player
	stated  int  // the number of vertices whose clauses are among the lemmas
}

// Argument returns the graph and the lemmas of the argument that is going on.
func (s *State) Argument() (*Graph, [][]Lit) { return s.argument.Graph, s.lemmas }

// unfold begins an argument that the existential player loses.
func (s *State) unfold(definitions []int32) error { return s.argue(definitions, false) }

// oppose begins an argument that the universal player loses.
func (s *State) oppose(definitions []int32) error {
	if s.problem.Counting {
		return illegal("a count cannot be opposed")
	}
	return s.argue(definitions, true)
}

// argue begins an argument. Its first lemma is what the loser wants: that the
// product is true or, if it is opposed, that it is false.
func (s *State) argue(definitions []int32, opposed bool) error {
	g, wanted, err := s.Unfolded(definitions, s.pay)
	if err != nil {
		return err
	}
	if opposed {
		wanted = -wanted
	}
	for _, id := range definitions {
		s.noteEliminated(s.Factors[id].Defines[0])
	}
	s.argument = &argument{Graph: g, opposed: opposed}
	s.lemmas = [][]Lit{{wanted}}
	s.stateVertices()
	return nil
}

// stateVertices adds, for each new conjunction, the clauses that say what it is.
func (s *State) stateVertices() {
	a := s.argument
	for ; a.stated < len(a.Vertices); a.stated++ {
		x, operands := Lit(a.stated), a.Vertices[a.stated].Operands
		if operands == nil {
			continue
		}
		s.pay(stepEntries*size(operands), 4*listMemory*(1+size(operands)))
		s.lemmas = append(s.lemmas, append(opposites(operands), x))
		for _, l := range operands {
			s.lemmas = append(s.lemmas, []Lit{l, -x})
		}
	}
	s.propagation.makeRoom(len(a.Vertices))
}

// conjoin makes the conjunction of some literals a vertex.
func (s *State) conjoin(operands []Lit) error {
	s.argument.And(operands...)
	s.stateVertices()
	return nil
}

// isWinners reports whether l's vertex is one of the variables that the winner chooses.
func (a *argument) isWinners(l Lit) bool {
	return l.Var() < a.True && a.Vertices[l.Var()].Rank.Universal() != a.opposed
}

// instance adds what a lemma says once the winner has made a move. Each
// variable of the move gets the value of a literal that is known by its turn.
func (s *State) instance(move []Lit, lemma int32) error {
	a := s.argument
	clause, err := s.knownClause(lemma)
	if err != nil {
		return err
	}
	for pair := range slices.Chunk(move, 2) {
		x := pair[0]
		if len(pair) < 2 || x < 0 || !a.isWinners(x) || a.Vertices[pair[1].Var()].Rank > s.Ranks[x] {
			return illegalFor(x, "is not the winner's, or has no value that is known by its turn")
		}
		s.noteEliminated(x)
	}
	clause, consistent := literalSet(a.Instance(move, clause))
	if !consistent {
		return illegal("the clause is a tautology")
	}
	s.pay(sorting(size(clause)), 3*listMemory+memoryOf(clause))
	s.lemmas = append(s.lemmas, slices.DeleteFunc(clause, func(l Lit) bool { return l == -a.True }))
	s.stateVertices()
	return nil
}

// conclude ends an argument at a lemma of the winner's variables alone, who
// makes it false. The product is then replaced by its value.
func (s *State) conclude(lemma int32) error {
	a := s.argument
	clause, err := s.knownClause(lemma)
	if err != nil {
		return err
	}
	for _, l := range clause {
		if !a.isWinners(l) {
			return illegalFor(l.Var(), "is not the winner's")
		}
	}
	s.forgetLemmas()
	if len(clause) > 0 {
		if err := s.assume(opposites(clause)); err != nil {
			return err
		}
	}
	if !a.opposed {
		return s.addClause(nil)
	}
	for id, factor := range s.Factors {
		if factor.Live {
			s.remove(int32(id))
		}
	}
	return nil
}
