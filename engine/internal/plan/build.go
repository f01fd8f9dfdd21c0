package plan

import "github.com/sumcert/sumcert/engine/internal/model"

// build lowers one node of the problem's circuit to gates. It changes no
// factor, and nothing in it is the plan's to choose except the bracketing.
func (s *State) build(l Lit, bracketing []int32) error {
	n := s.problem.NodeIndex(l)
	if n < 0 || s.built[n] {
		return illegal("that is not a node still to be built")
	}
	node := s.problem.Nodes[n]
	terms, err := s.terms(node)
	if err != nil {
		return err
	}
	kind := ProductGate
	if node.Op == model.Xor {
		kind = XorGate
	}
	result, err := s.bracket(kind, terms, bracketing)
	if err != nil {
		return err
	}
	switch node.Op {
	case model.Restrict:
		result = s.restrictGate(node.Bound, result)
	case model.Forall:
		for _, x := range node.Bound {
			if model.Has(s.Gate(result).Vars, x) {
				result = s.forallGate(x, result)
			}
		}
	case model.And, model.Xor:
	}
	s.nodes[n], s.built[n] = result, true
	return nil
}

// terms returns a node's operands. In a conjunction, those that are literals
// make one term, the last.
func (s *State) terms(node model.Node) (terms []Ref, err error) {
	var cube []Lit
	for _, l := range node.Operands {
		if node.Op == model.And && s.problem.NodeIndex(l) < 0 {
			cube = append(cube, l)
			continue
		}
		term, err := s.operand(l)
		if err != nil {
			return nil, err
		}
		terms = append(terms, term)
	}
	if cube != nil || terms == nil {
		terms = append(terms, s.cubeGate(cube))
	}
	return terms, nil
}

// operand returns the function of a literal or of a node that has been built.
func (s *State) operand(l Lit) (Ref, error) {
	n := s.problem.NodeIndex(l)
	if n < 0 {
		return s.cubeGate([]Lit{l}), nil
	}
	if !s.built[n] {
		return 0, illegal("a node is used before it is built")
	}
	return s.Node(l), nil
}

// Node returns the function of a node that has been built, or of its negation.
func (s *State) Node(l Lit) Ref { return s.nodes[s.problem.NodeIndex(l)].notIf(l < 0) }

// bracket combines all terms, two at a time. Each two entries of pairs name
// terms that are used up, and their result becomes a further term.
func (s *State) bracket(kind GateKind, terms []Ref, pairs []int32) (Ref, error) {
	if len(pairs) != 2*(len(terms)-1) {
		return 0, illegal("the bracketing has the wrong length")
	}
	used := make([]bool, 2*len(terms))
	for ; len(pairs) > 0; pairs = pairs[2:] {
		for _, i := range pairs[:2] {
			if i < 0 || int(i) >= len(terms) || used[i] {
				return 0, illegal("the bracketing names a term that is not there")
			}
			used[i] = true
		}
		terms = append(terms, s.binaryGate(kind, terms[pairs[0]], terms[pairs[1]]))
	}
	return terms[len(terms)-1], nil
}
