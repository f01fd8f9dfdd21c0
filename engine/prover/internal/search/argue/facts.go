package argue

import "github.com/sumcert/sumcert/engine/prover/internal/system/memory"

// A fact is a clause that the search has used, noted by where it comes from.
// Its number is its name in the solvers.
type fact struct {
	kind          factKind
	premise       int32
	vertex, other Lit
}

type factKind uint8

const (
	wanted       factKind = iota // the loser wants the product, or its opposite
	regrouped                    // and so the goal, or its opposite
	whole                        // the operands imply vertex; with a premise that it is false, that one of them is
	part                         // vertex implies other; with a premise that it is true, other
	instantiated                 // the premise after the instance numbered other
	learnt                       // the clause that the solver of the turn numbered other calls premise
)

const noPremise = -1

func (g *Game) note(f fact) int32 {
	g.facts = append(memory.Double(g.facts, 1), f)
	return int32(len(g.facts) - 1)
}
