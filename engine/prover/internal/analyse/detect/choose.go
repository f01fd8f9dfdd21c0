package detect

import (
	"cmp"
	"slices"
)

// withoutCycles chooses among candidates from the inputs up. Where none has all
// its inputs settled, the variable most like an input is taken to be one.
func (d *detector) withoutCycles(candidates []Definition) (chosen []Definition) {
	waitingFor, missing := make([][]int32, len(d.ranks)), make([]int, len(candidates))
	unsettled, hasAnd := make([]bool, len(d.ranks)), make([]int, len(d.ranks))
	var outputs []Lit
	for _, c := range candidates {
		if !unsettled[c.Output] {
			unsettled[c.Output], outputs = true, append(outputs, c.Output)
		}
		if c.isAnd {
			hasAnd[c.Output] = 1
		}
	}
	var ready []int32
	for i, c := range candidates {
		for _, y := range c.Inputs {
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
			missing[i]--
			if missing[i] == 0 {
				ready = append(ready, i)
			}
		}
	}
	slices.SortStableFunc(outputs, func(x, y Lit) int { return cmp.Or(int(d.ranks[x]-d.ranks[y]), hasAnd[x]-hasAnd[y]) })
	taken := make([]bool, len(d.factors))
	for _, input := range outputs {
		for ; len(ready) > 0; ready = ready[1:] {
			c := candidates[ready[0]]
			if unsettled[c.Output] && !slices.ContainsFunc(c.Factors, func(id int32) bool { return taken[id] }) {
				for _, id := range c.Factors {
					taken[id] = true
				}
				chosen = append(chosen, c)
				settle(c.Output)
			}
		}
		if unsettled[input] {
			settle(input)
		}
	}
	return chosen
}
