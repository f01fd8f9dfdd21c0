package planner

import (
	"cmp"
	"slices"

	"github.com/sumcert/sumcert/engine/internal/model"
	"github.com/sumcert/sumcert/engine/internal/plan"
)

// A definition is some factors that together define a variable.
type definition struct {
	output  Lit
	inputs  []Lit
	factors []int32
	isAnd   bool // of two or more inputs, so the same clauses define nothing else
}

// A detector finds gate definitions among the clauses.
type detector struct {
	*run
	binary map[Lit]int32 // for the literal l at hand: the clause (-l, key)
	place  []int8        // by variable: 1 + its place in the set at hand, or 0
}

// findDefinitions returns definitions that share no factor, each after those of its inputs.
func (r *run) findDefinitions() []definition {
	d := detector{run: r, binary: map[Lit]int32{}, place: make([]int8, len(r.vars))}
	var candidates []definition
	for x := Lit(1); int(x) < len(r.vars); x++ {
		if _, weighted := r.weights.Weights[x]; !weighted && !r.Ranks[x].Universal() && r.HasLiteral(x) && r.HasLiteral(-x) {
			candidates = append(candidates, d.candidates(x)...)
		}
	}
	return r.withoutCycles(candidates)
}

// candidates returns a few ways to define x from variables that do not outrank it.
func (d *detector) candidates(x Lit) (found []definition) {
	var clauses []int32
	for _, id := range d.factorsWith(x) {
		g := d.gate(id)
		if d.spend(len(g.Vars)); d.TopRank(g.Vars) > d.Ranks[x] {
			continue
		}
		if _, ok := d.clause(id); ok {
			clauses = append(clauses, id)
		} else if g.Kind == plan.ParityGate {
			found = append(found, definition{x, model.Without(g.Vars, []Lit{x}), []int32{id}, false})
		}
	}
	found = d.andGates(-x, clauses, d.andGates(x, clauses, found))
	if slices.ContainsFunc(found, func(c definition) bool { return c.isAnd }) {
		return found
	}
	for _, vars := range d.likelySupports(clauses) {
		if factors := d.defining(x, vars, clauses); factors != nil {
			found = append(found, definition{x, model.Without(vars, []Lit{x}), factors, false})
		}
	}
	return found
}

// andGates adds the ways in which l is the conjunction of other literals: a
// clause (l, -a, -b, ...) with all of (-l, a), (-l, b), ...
func (d *detector) andGates(l Lit, clauses []int32, found []definition) []definition {
	if len(d.binary) > 64 {
		d.binary = map[Lit]int32{} // clearing a map costs its capacity
	}
	clear(d.binary)
	for _, id := range clauses {
		if c, _ := d.clause(id); len(c) == 2 && slices.Contains(c, -l) {
			d.binary[c[0]+c[1]+l] = id
		}
	}
	for _, id := range clauses {
		c, _ := d.clause(id)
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
			found = append(found, definition{l.Var(), model.Without(d.gate(id).Vars, []Lit{l.Var()}), factors, len(c) > 2})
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
	longestFirst := slices.Clone(clauses)
	slices.SortStableFunc(longestFirst, func(a, b int32) int { return len(d.gate(b).Vars) - len(d.gate(a).Vars) })
	for _, id := range longestFirst {
		add(d.gate(id).Vars, mostSingle)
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
func (d *detector) defining(x Lit, vars []Lit, clauses []int32) (factors []int32) {
	for i, y := range vars {
		d.place[y] = int8(i + 1)
	}
	defer func() {
		for _, y := range vars {
			d.place[y] = 0
		}
	}()
	var sides [2][]plan.Cube // the clauses with x and with -x, without it
	for _, id := range clauses {
		clause, _ := d.clause(id)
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
		sides[side], factors = append(sides[side], masks), append(factors, id)
	}
	if sides[0] == nil || sides[1] == nil || !d.excludeEachOther(x, vars, factors) {
		return nil
	}
	return factors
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
	stripped := make([][]Lit, len(factors))
	for i, id := range factors {
		clause, _ := d.clause(id)
		stripped[i] = slices.DeleteFunc(slices.Clone(clause), func(l Lit) bool { return l.Var() == x })
	}
	budget := min(2*splitBudget(stripped), 1<<20)
	d.splitter.Budget = budget
	cubes := d.splitter.Split(vars, stripped)
	d.spend((budget - d.splitter.Budget) / 4)
	return len(cubes) == 0 && d.splitter.Budget >= 0
}

// withoutCycles chooses among candidates from the inputs up. Where none has all
// its inputs settled, the variable most like an input is taken to be one.
func (r *run) withoutCycles(candidates []definition) (chosen []definition) {
	waitingFor, missing := make([][]int32, len(r.vars)), make([]int, len(candidates))
	unsettled, hasAnd := make([]bool, len(r.vars)), make([]int, len(r.vars))
	var outputs []Lit
	for _, c := range candidates {
		if !unsettled[c.output] {
			unsettled[c.output], outputs = true, append(outputs, c.output)
		}
		if c.isAnd {
			hasAnd[c.output] = 1
		}
	}
	var ready []int32
	for i, c := range candidates {
		for _, y := range c.inputs {
			if unsettled[y] {
				waitingFor[y] = append(waitingFor[y], int32(i))
				missing[i]++
			}
		}
		if missing[i] == 0 {
			ready = append(ready, int32(i))
		}
	}
	settle := func(x Lit) {
		unsettled[x] = false
		for _, i := range waitingFor[x] {
			if missing[i]--; missing[i] == 0 {
				ready = append(ready, i)
			}
		}
	}
	slices.SortStableFunc(outputs, func(x, y Lit) int { return cmp.Or(int(r.Ranks[x]-r.Ranks[y]), hasAnd[x]-hasAnd[y]) })
	taken := make([]bool, len(r.Factors))
	for _, input := range outputs {
		for ; len(ready) > 0; ready = ready[1:] {
			c := candidates[ready[0]]
			if unsettled[c.output] && !slices.ContainsFunc(c.factors, func(id int32) bool { return taken[id] }) {
				for _, id := range c.factors {
					taken[id] = true
				}
				chosen = append(chosen, c)
				settle(c.output)
			}
		}
		if unsettled[input] {
			settle(input)
		}
	}
	return chosen
}
