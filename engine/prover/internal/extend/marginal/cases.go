package marginal

import (
	"cmp"
	"math/big"
	"slices"

	"github.com/sumcert/sumcert/engine/prover/internal/diagram/dd"
	"github.com/sumcert/sumcert/engine/prover/internal/diagram/store"
	"github.com/sumcert/sumcert/engine/prover/internal/system/memory"
)

// enumerated adds the blocks for the sum over the cases of an enumerate step.
// The cases decide their variables in different sequences, and the rounds need
// one. So each is a product along one chain of blocks, a block a variable, and
// cases share a term for as long as they agree.
func (b *builder) enumerated(models *store.Models) output {
	if models.Count == 0 {
		return output{[]uint32{0}, none}
	}
	at := memory.Make[uint32](models.Count, models.Count) // by case: its term in the last block
	last, start, width := output{block: none}, uint32(1), 1
	for _, column := range steadiestFirst(models) {
		k := block{variable: models.Vars[column], operands: [2]int{last.block, none}}
		places := memory.Make[uint32](3*width, 3*width) // by term and sign: 1 + the next term
		for i := range at {
			sign := models.Sign(i, column)
			place := &places[3*int(at[i])+1+int(sign)]
			if *place == 0 {
				k.terms = append(memory.Grow(k.terms, 1), termFor(int(sign), start+at[i]))
				*place = uint32(len(k.terms))
			}
			at[i] = *place - 1
		}
		last = b.add(k)
		start, width = last.slots[0], len(k.terms)
	}
	for ; width > 1; width = (width + 1) / 2 { // the cases are disjoint, so each has its own term by now
		k := block{terms: make([]dd.Node, (width+1)/2), weights: ones(), operands: [2]int{last.block, none}}
		for i := range uint32(width) {
			k.terms[i/2] = dd.Node{Lo: start + i, Hi: k.terms[i/2].Lo}
		}
		last = b.add(k)
		start = last.slots[0]
	}
	return output{[]uint32{start}, last.block}
}

// steadiestFirst sorts the columns by how often they change from one case to the
// next. The first are near the root of the tree of cases, and keep the blocks short.
func steadiestFirst(models *store.Models) []int {
	columns, changes := make([]int, len(models.Vars)), make([]int, len(models.Vars))
	for column := range columns {
		columns[column] = column
		for i := 1; i < models.Count; i++ {
			if models.Sign(i, column) != models.Sign(i-1, column) {
				changes[column]++
			}
		}
	}
	slices.SortStableFunc(columns, func(a, b int) int { return cmp.Compare(changes[a], changes[b]) })
	return columns
}

// termFor returns the term that weighs a slot by a variable that is false (sign
// below 0), true (above 0) or either.
func termFor(sign int, slot uint32) (term dd.Node) {
	if sign <= 0 {
		term.Lo = slot
	}
	if sign >= 0 {
		term.Hi = slot
	}
	return term
}

func ones() *[2]*big.Int { return &[2]*big.Int{big.NewInt(1), big.NewInt(1)} }
