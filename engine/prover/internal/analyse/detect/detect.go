// Package detect finds the gates that clauses encode. It is untrusted: a plan
// has to justify each definition that it uses.
package detect

import (
	"slices"

	"github.com/sumcert/sumcert/engine/internal/model"
	"github.com/sumcert/sumcert/engine/internal/plan"
)

// A Lit is a variable or its negation.
type Lit = model.Lit

// A Factor is a conjunct of the formula. Only clauses and parities take part in definitions.
type Factor struct {
	Vars     []Lit // ascending
	Clause   []Lit // if it is one
	IsParity bool
}

// A Definition is some factors that together define a variable.
type Definition struct {
	Output  Lit
	Inputs  []Lit
	Factors []int32
	isAnd   bool // of two or more inputs, so the same clauses define nothing else
}

type detector struct {
	factors  []Factor
	ranks    []model.Rank
	tops     []model.Rank // by factor: its highest rank
	spend    func(work int)
	with     [][]int32     // by variable: the factors that have it
	binary   map[Lit]int32 // for the literal l at hand: the clause (-l, key)
	place    []int8        // by variable: 1 + its place in the set at hand, or 0
	splitter plan.Splitter

	// Buffers.
	clauses, inside, sorted []int32
	sides                   [2][]plan.Cube
	stripped                [][]Lit
	lits                    []Lit
}

// Find returns definitions for some of the outputs. They share no factor, no
// input outranks its output, and each comes after those of its inputs.
func Find(factors []Factor, ranks []model.Rank, outputs []Lit, spend func(work int)) []Definition {
	d := detector{
		factors: factors, ranks: ranks, spend: spend, tops: make([]model.Rank, len(factors)),
		with: make([][]int32, len(ranks)), binary: map[Lit]int32{}, place: make([]int8, len(ranks)),
	}
	for id, f := range factors {
		for _, x := range f.Vars {
			d.with[x], d.tops[id] = append(d.with[x], int32(id)), max(d.tops[id], ranks[x])
		}
	}
	var candidates []Definition
	for _, x := range outputs {
		candidates = append(candidates, d.candidates(x)...)
	}
	return d.withoutCycles(candidates)
}

// SplitBudget is how much case analysis the checker is asked to do in place of
// the rounds that joining some clauses would cost it.
func SplitBudget(clauses [][]Lit) int {
	budget := 64
	for _, clause := range clauses {
		budget += 24 * len(clause)
	}
	return min(budget, 1<<19)
}

// candidates returns a few ways to define x from variables that do not outrank it.
func (d *detector) candidates(x Lit) (found []Definition) {
	clauses := d.clauses[:0]
	d.spend(4 * len(d.with[x]))
	for _, id := range d.with[x] {
		f := &d.factors[id]
		if d.tops[id] > d.ranks[x] {
			continue
		}
		if f.Clause != nil {
			clauses = append(clauses, id)
		} else if f.IsParity {
			found = append(found, Definition{x, model.Without(f.Vars, []Lit{x}), []int32{id}, false})
		}
	}
	d.clauses = clauses
	found = d.andGates(-x, clauses, d.andGates(x, clauses, found))
	if slices.ContainsFunc(found, func(c Definition) bool { return c.isAnd }) {
		return found
	}
	for _, vars := range d.likelySupports(clauses) {
		if factors := d.defining(x, vars, clauses); factors != nil {
			found = append(found, Definition{x, model.Without(vars, []Lit{x}), factors, false})
		}
	}
	return found
}

// andGates adds the ways in which l is the conjunction of other literals: a
// clause (l, -a, -b, ...) with all of (-l, a), (-l, b), ...
func (d *detector) andGates(l Lit, clauses []int32, found []Definition) []Definition {
	if len(d.binary) > 64 {
		d.binary = map[Lit]int32{} // clearing a map costs its capacity
	}
	clear(d.binary)
	for _, id := range clauses {
		if c := d.factors[id].Clause; len(c) == 2 && slices.Contains(c, -l) {
			d.binary[c[0]+c[1]+l] = id
		}
	}
	for _, id := range clauses {
		c := d.factors[id].Clause
		if len(c) > len(d.binary)+1 || !slices.Contains(c, l) {
			continue
		}
		factors := []int32{id}
		for _, m := range c {
			if binary, ok := d.binary[-m]; ok {
				factors = append(factors, binary)
			} else if m != l {
				break
			}
		}
		if len(factors) == len(c) {
			found = append(found, Definition{l.Var(), model.Without(d.factors[id].Vars, []Lit{l.Var()}), factors, len(c) > 2})
		}
	}
	return found
}

// likelySupports returns sets of variables that a gate might have: those of
// one clause (xor, and any gate with a clause over all its inputs), of two
// ternary clauses (if-then-else, majority), or of all the clauses.
func (d *detector) likelySupports(clauses []int32) (sets [][]Lit) {
	const mostSingle, mostSets = 6, 16
	add := func(vars []Lit, most int) {
		if len(vars) > 2 && len(vars) <= plan.MaxGathered && len(sets) < most &&
			!slices.ContainsFunc(sets, func(s []Lit) bool { return slices.Equal(s, vars) }) {
			sets = append(sets, vars)
		}
	}
	d.sorted = append(d.sorted[:0], clauses...)
	longestFirst := d.sorted
	slices.SortStableFunc(longestFirst, func(a, b int32) int { return len(d.factors[b].Vars) - len(d.factors[a].Vars) })
	for _, id := range longestFirst {
		add(d.factors[id].Vars, mostSingle)
	}
	for i, a := range sets {
		for _, b := range sets[:i] {
			if len(a) == 3 && len(b) == 3 && len(model.Common(a, b)) == 2 {
				add(model.Union(a, b), mostSets)
			}
		}
	}
	return sets
}

// defining returns the clauses within vars, if they define x.
func (d *detector) defining(x Lit, vars []Lit, clauses []int32) []int32 {
	for i, y := range vars {
		d.place[y] = int8(i + 1)
	}
	defer func() {
		for _, y := range vars {
			d.place[y] = 0
		}
	}()
	sides := &d.sides // the clauses with x and with -x, without it
	sides[0], sides[1], d.inside = sides[0][:0], sides[1][:0], d.inside[:0]
	for _, id := range clauses {
		clause := d.factors[id].Clause
		d.spend(1 + len(clause)/4)
		masks, side, inside := d.masksOf(clause, x)
		if !inside {
			continue
		}
		// Some value of x always fits if every resolvent on x is a tautology.
		d.spend(len(sides[1-side]) / 8)
		for _, other := range sides[1-side] {
			if masks.Pos&other.Neg|masks.Neg&other.Pos == 0 {
				return nil
			}
		}
		sides[side], d.inside = append(sides[side], masks), append(d.inside, id)
	}
	if len(sides[0]) == 0 || len(sides[1]) == 0 || !d.excludeEachOther(x, vars, d.inside) {
		return nil
	}
	return slices.Clone(d.inside)
}

func (d *detector) masksOf(clause []Lit, x Lit) (masks plan.Cube, side int, inside bool) {
	for _, l := range clause {
		switch place := d.place[l.Var()]; {
		case place == 0:
			return masks, 0, false
		case l == x:
		case l == -x:
			side = 1
		case l > 0:
			masks.Pos |= 1 << (place - 1)
		default:
			masks.Neg |= 1 << (place - 1)
		}
	}
	return masks, side, true
}

// excludeEachOther reports whether the two values of x never both fit.
func (d *detector) excludeEachOther(x Lit, vars []Lit, factors []int32) bool {
	stripped, lits := d.stripped[:0], d.lits[:0]
	for _, id := range factors {
		from := len(lits)
		for _, l := range d.factors[id].Clause {
			if l.Var() != x {
				lits = append(lits, l)
			}
		}
		stripped = append(stripped, lits[from:])
	}
	d.stripped, d.lits = stripped, lits
	budget := 2 * SplitBudget(stripped)
	d.splitter.Budget = budget
	cubes := d.splitter.Split(vars, stripped)
	d.spend((budget - d.splitter.Budget) / 4)
	return len(cubes) == 0 && d.splitter.Budget >= 0
}
