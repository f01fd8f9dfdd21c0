package cnf

import (
	"math/rand/v2"
	"slices"
)

// Shuffle renames the variables at random and permutes every list whose order has no meaning.
// The answer stays, and so does the meaning of Order.
func (f *Formula) Shuffle(seed uint64) {
	random := rand.New(rand.NewPCG(seed, 0))
	names := random.Perm(f.Vars)
	rename := func(literal int) int {
		switch {
		case literal > 0:
			return names[literal-1] + 1
		case literal < 0:
			return -names[-literal-1] - 1
		}
		return 0
	}
	lists := slices.Concat(f.Clauses, f.Xors, f.Shows)
	for _, block := range f.Prefix {
		lists = append(lists, block.Vars)
	}
	for _, list := range lists {
		for i, literal := range list {
			list[i] = rename(literal)
		}
		permute(random, list)
	}
	for i, weight := range f.Weights {
		f.Weights[i].Literal = rename(weight.Literal)
	}
	for i, v := range f.Order {
		f.Order[i] = rename(v)
	}
	permute(random, f.Clauses)
	permute(random, f.Xors)
	permute(random, f.Weights)
}

func permute[S ~[]E, E int | []int | Weight](random *rand.Rand, list S) {
	random.Shuffle(len(list), func(i, j int) { list[i], list[j] = list[j], list[i] })
}
