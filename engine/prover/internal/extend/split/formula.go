package split

import (
	"slices"

	"github.com/sumcert/sumcert/engine/internal/model"
)

// A formula is a problem under unit propagation. A circuit's nodes count as
// innermost variables. Its roots imply nothing, since each node is built in full.
type formula struct {
	clauses [][]Lit
	others  [][]Lit // the variables of each constraint that is no clause
	ranks   []model.Rank
	with    [][]int32 // by slot: the clauses that have the literal

	value    []Lit // by variable: its literal that is true, or 0
	trail    []Lit
	conflict bool
	work     int64
}

// So many literals of a clause or bag take about as long as one unit of work.
const entriesPerWork = 4

func slot(l Lit) int { return int(uint32(l<<1 ^ l>>31)) }

func newFormula(p *model.Problem) *formula {
	n := 1 + p.Variables + len(p.Nodes)
	f := &formula{clauses: slices.Clip(p.Clauses), with: make([][]int32, 2*n), value: make([]Lit, n)}
	f.ranks = slices.Concat(p.Ranks, slices.Repeat([]model.Rank{(slices.Max(p.Ranks) + 1) | 1}, len(p.Nodes)))
	for _, parity := range p.Parities {
		f.others = append(f.others, parity.Vars)
	}
	for i, node := range p.Nodes {
		f.addNode(Lit(1+p.Variables+i), node)
	}
	for id, clause := range f.clauses {
		for _, l := range clause {
			f.with[slot(l)] = append(f.with[slot(l)], int32(id))
		}
	}
	for _, clause := range f.clauses {
		if len(clause) <= 1 {
			f.assume(f.implied(clause)...)
		}
	}
	return f
}

func (f *formula) addNode(self Lit, node model.Node) {
	if node.Op != model.And {
		f.others = append(f.others, model.VarsOf(node.Operands, []Lit{self}))
		return
	}
	long := []Lit{self}
	for _, l := range node.Operands {
		f.clauses, long = append(f.clauses, []Lit{l, -self}), append(long, -l)
	}
	f.clauses = append(f.clauses, long)
}

// A mark is a state to return to.
type mark struct {
	trail    int
	conflict bool
}

func (f *formula) mark() mark { return mark{len(f.trail), f.conflict} }

func (f *formula) undo(m mark) {
	for _, l := range f.trail[m.trail:] {
		f.value[l.Var()] = 0
	}
	f.trail, f.conflict = f.trail[:m.trail], m.conflict
}

// assume makes literals true, and all that they imply.
func (f *formula) assume(lits ...Lit) {
	next := len(f.trail)
	f.set(lits)
	for ; next < len(f.trail) && !f.conflict; next++ {
		for _, id := range f.with[slot(-f.trail[next])] {
			f.set(f.implied(f.clauses[id]))
		}
	}
}

func (f *formula) set(lits []Lit) {
	for _, l := range lits {
		switch f.value[l.Var()] {
		case 0:
			f.value[l.Var()], f.trail = l, append(f.trail, l)
		case -l:
			f.conflict = true
		}
	}
}

// implied returns the one literal that a clause has left, if so, and notes a conflict.
func (f *formula) implied(clause []Lit) (unit []Lit) {
	for i, l := range clause {
		switch value := f.value[l.Var()]; {
		case value == l, value == 0 && unit != nil:
			return nil
		case value == 0:
			unit = clause[i : i+1]
		}
	}
	if unit == nil || f.ranks[unit[0].Var()].Universal() {
		f.conflict = true
		return nil
	}
	return unit
}

// scopes visits the open literals of each constraint that is not yet satisfied.
// The slice lasts only for that call.
func (f *formula) scopes(visit func(open []Lit)) {
	f.work += int64(len(f.clauses) + len(f.others))
	eachOpen(f.clauses, f.value, true, visit)
	eachOpen(f.others, f.value, false, visit)
}

func eachOpen(lists [][]Lit, values []Lit, areClauses bool, visit func(open []Lit)) {
	var open []Lit
	for _, lits := range lists {
		open = open[:0]
		for _, l := range lits {
			if value := values[l.Var()]; value == 0 {
				open = append(open, l)
			} else if value == l && areClauses {
				open = open[:0]
				break
			}
		}
		if len(open) > 0 {
			visit(open)
		}
	}
}
