package plan

import (
	"slices"

	"github.com/sumcert/sumcert/engine/internal/model"
)

// An unfolding turns the factors into a graph, with which an argument begins.
type unfolding struct {
	*Graph
	state  *State
	images []Lit // by variable, then by node; 0 for a variable that has not been met
}

// Unfolded returns a graph, and in it the product of the factors. Each of the
// definitions, inputs first, gives way to the function that it defines. The graph
// calls pay for its work. Like the graph's methods, it stops at the limit on vertices.
func (s *State) Unfolded(definitions []int32, pay func(entries, bytes int64)) (*Graph, Lit, error) {
	u := unfolding{newGraph(s.Ranks, s.maxVertices, pay), s, make([]Lit, len(s.Ranks), len(s.Ranks)+len(s.problem.Nodes))}
	for x, l := range s.Fixed {
		if l != 0 {
			u.images[x] = u.True.WithSignOf(l)
		}
	}
	factors := slices.Clone(s.Factors)
	for _, id := range definitions {
		if id < 0 || int(id) >= len(factors) || len(factors[id].Defines) != 1 {
			return nil, 0, illegal("a factor does not define one variable")
		}
		if err := u.addDefinition(factors[id]); err != nil {
			return nil, 0, err
		}
		factors[id] = Factor{}
	}
	for _, node := range s.problem.Nodes {
		if err := u.addNode(node); err != nil {
			return nil, 0, err
		}
	}
	product, err := u.product(factors)
	pay(size(factors), 0)
	return u.Graph, product, err
}

// addDefinition gives the variable that d defines its image: d where the variable is true.
func (u *unfolding) addDefinition(d Factor) error {
	s, x := u.state, d.Defines[0]
	clauses, err := s.clausesIn(d.Ref)
	if err != nil {
		return err
	}
	if u.images[x] != 0 || s.Ranks[x].Universal() || s.TopRank(s.Gate(d.Ref).Vars) > s.Ranks[x] {
		return illegalFor(x, "is fixed, used already, universal or outranked by an input")
	}
	u.images[x] = u.True
	function := u.allOf(clauses)
	u.images[x] = function
	return nil
}

// clausesIn returns the clauses of a product of conjunctions of clauses.
func (s *State) clausesIn(product Ref) (clauses [][]Lit, err error) {
	for queue := []Ref{product}; len(queue) > 0; queue = queue[1:] {
		r := queue[0]
		g := s.Gate(r)
		s.pay(stepEntries, listMemory*(1+size(g.Clauses)))
		switch {
		case g.Kind == ProductGate && !r.Negated():
			queue = append(queue, g.A, g.B)
		case s.IsClauses(r):
			clauses = append(clauses, g.Clauses...)
		default:
			return nil, illegal("a definition is not made of clauses")
		}
	}
	return clauses, nil
}

// allOf returns the conjunction of the images of some clauses.
func (u *unfolding) allOf(clauses [][]Lit) Lit {
	var operands []Lit
	for _, clause := range clauses {
		for _, l := range clause {
			if x := l.Var(); u.images[x] == 0 {
				u.images[x] = x // so that it cannot be defined later
			}
		}
		operands = append(operands, -u.And(opposites(translate(clause, u.images))...))
	}
	return u.And(operands...)
}

// addNode gives the problem's next node its image.
func (u *unfolding) addNode(node model.Node) error {
	operands := translate(node.Operands, u.images)
	switch node.Op {
	case model.And:
		u.images = append(u.images, u.And(operands...))
	case model.Xor:
		a := operands[0]
		for _, b := range operands[1:] {
			a = u.And(-u.And(a, b), -u.And(-a, -b))
		}
		u.images = append(u.images, a)
	default:
		return illegal("a node binds variables")
	}
	return nil
}

// product returns the conjunction of the live factors' images.
func (u *unfolding) product(factors []Factor) (Lit, error) {
	var conjuncts []Lit
	for _, a := range factors {
		switch g := u.state.Gate(a.Ref); {
		case !a.Live:
		case u.state.IsClauses(a.Ref):
			conjuncts = append(conjuncts, u.allOf(g.Clauses))
		case g.Kind == UnbuiltGate:
			conjuncts = append(conjuncts, translate(g.Lits, u.images)...)
		default:
			return 0, illegal("a factor is neither clauses nor an unbuilt root")
		}
	}
	return u.And(conjuncts...), nil
}
