package split

import (
	"context"
	"math"
	"slices"

	"github.com/sumcert/sumcert/engine/internal/model"
	"github.com/sumcert/sumcert/engine/prover/internal/analyse/decompose"
	"github.com/sumcert/sumcert/engine/prover/internal/system/memory"
)

// An estimator weighs what is left of a formula, by the bags that one order of
// elimination gives it.
type estimator struct {
	formula *formula
	order   []Lit     // nil if the formula was too hard to decompose; then each scope is a bag
	turn    []int32   // by variable: its place in order
	weights []float64 // by the size of a bag

	bags [][]Lit // by variable; they hold repeats until its turn
	seen []int64 // by variable: the last bag that had it
	bag  int64
}

func newEstimator(ctx context.Context, f *formula, effort effort) *estimator {
	n := len(f.value)
	e := &estimator{formula: f, turn: make([]int32, n), bags: make([][]Lit, n), seen: make([]int64, n)}
	var scopes [][]Lit
	f.scopes(func(vars []Lit) { scopes = append(scopes, model.VarsOf(vars)) })
	e.order = f.eliminationOrder(ctx, scopes, effort)
	for turn, x := range e.order {
		e.turn[x] = int32(turn)
	}

	// A table doubles with each variable. A problem that is too wide for that can
	// only be solved if its diagrams grow more slowly.
	const denseWidth = 32
	width := 1
	e.eachBag(func(bag []Lit) { width = max(width, len(bag)) })
	growth := 1 + min(1, denseWidth/float64(width))
	e.weights = []float64{1}
	for size := range width {
		e.weights = append(e.weights, e.weights[size]*growth)
	}
	return e
}

// eliminationOrder returns nil if finding one takes more than the effort.
func (f *formula) eliminationOrder(ctx context.Context, scopes [][]Lit, effort effort) (order []Lit) {
	const betweenLooks = 1 << 16
	f.within(effort.decomposing, func(spend func(work int)) {
		var sinceLook int
		order = decompose.FindWithin(scopes, f.ranks, effort.annealing, func(work int) {
			sinceLook += work
			if sinceLook > betweenLooks {
				sinceLook = 0
				if ctx.Err() != nil {
					work = math.MaxInt32
				} else if err := memory.Check(); err != nil {
					panic(err) // to go on without an order would give another split than other machines have
				}
			}
			spend(work)
		}).Order
	})
	return order
}

// cost returns the weight of all bags, which is 0 after a conflict, and the size
// of the widest. Unless byVariable is nil, it adds each bag's weight to the
// entries of its variables.
func (e *estimator) cost(byVariable []float64) (total float64, width int) {
	if e.formula.conflict {
		return 0, 0
	}
	e.eachBag(func(bag []Lit) {
		width = max(width, len(bag))
		weight := e.weights[len(bag)]
		total += weight
		if byVariable != nil {
			for _, x := range bag {
				byVariable[x.Var()] += weight
			}
		}
	})
	return total, width
}

// eachBag eliminates the open variables in order, and visits each with the others that it meets.
func (e *estimator) eachBag(visit func(bag []Lit)) {
	if e.order == nil {
		e.formula.scopes(visit)
		return
	}
	e.formula.scopes(e.wait)
	for _, x := range e.order {
		if len(e.bags[x]) == 0 {
			continue
		}
		e.bag++
		bag := slices.DeleteFunc(e.bags[x], func(y Lit) bool {
			repeated := e.seen[y] == e.bag
			e.seen[y] = e.bag
			return repeated
		})
		e.formula.work += int64(len(e.bags[x]) / entriesPerWork)
		visit(bag)
		if rest := slices.DeleteFunc(bag, func(y Lit) bool { return y == x }); len(rest) > 0 {
			e.wait(rest)
		}
		e.bags[x] = bag[:0]
	}
}

// wait puts variables in the bag of the first of them to be eliminated.
// It takes off their signs.
func (e *estimator) wait(vars []Lit) {
	for i, l := range vars {
		vars[i] = l.Var()
	}
	first := vars[0]
	for _, x := range vars[1:] {
		if e.turn[x] < e.turn[first] {
			first = x
		}
	}
	e.bags[first] = append(e.bags[first], vars...)
}
