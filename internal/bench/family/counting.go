package family

import (
	"math/rand/v2"
	"strconv"

	"github.com/sumcert/sumcert/internal/bench/cnf"
)

// width bounds the distance between two variables of a clause in chain and band, and so their
// pathwidth.
const width = 6

// grid forbids two adjacent squares to be both true. Its treewidth is n.
func grid(n int) (*cnf.Formula, string) {
	f := &cnf.Formula{Vars: n * n, Track: "mc"}
	for v := 1; v <= n*n; v++ {
		if v%n != 0 {
			f.Clauses = append(f.Clauses, []int{-v, -(v + 1)})
		}
		if v+n <= n*n {
			f.Clauses = append(f.Clauses, []int{-v, -(v + n)})
		}
	}
	return f, ""
}

// chain runs a shift register: v = (v - width) xor (a and b), for random literals a and b between
// the two. Each step is a bijection, so no variable becomes constant, and the count stays at
// 2^width: the length of the numbers plays no part in how the cost grows with n.
func chain(n int) (*cnf.Formula, string) {
	const perStep = 6
	random := rand.New(rand.NewPCG(1, 0))
	f := &cnf.Formula{Vars: width + n/perStep, Track: "mc"}
	for v := width + 1; v <= f.Vars; v++ {
		old, taps := v-width, random.Perm(width-1)
		a, b := signed(random, old+1+taps[0]), signed(random, old+1+taps[1])
		f.Clauses = append(f.Clauses,
			[]int{a, old, -v}, []int{a, -old, v}, []int{b, old, -v}, []int{b, -old, v},
			[]int{-a, -b, old, v}, []int{-a, -b, -old, -v})
	}
	// Repeated clauses make up the number without changing the count.
	for i := range n % perStep {
		f.Clauses = append(f.Clauses, append([]int(nil), f.Clauses[i]...))
	}
	return f, strconv.Itoa(1 << width)
}

// band draws clauses of three literals from a sliding window, and keeps them true under a hidden
// assignment. The count's length grows in step with n.
func band(n int) (*cnf.Formula, string) {
	const perVariable = 3
	random := rand.New(rand.NewPCG(2, 0))
	f := &cnf.Formula{Vars: (n-1)/perVariable + 1 + width, Track: "mc"}
	hidden := make([]int, f.Vars+1)
	for v := range hidden {
		hidden[v] = signed(random, v)
	}
	for i := range n {
		first, offsets := i/perVariable+1, random.Perm(width+1)
		f.Clauses = append(f.Clauses, []int{
			hidden[first+offsets[0]], signed(random, first+offsets[1]), signed(random, first+offsets[2]),
		})
	}
	return f, ""
}

func signed(random *rand.Rand, v int) int { return v * (1 - 2*random.IntN(2)) }
