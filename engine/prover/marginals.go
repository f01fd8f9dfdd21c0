package prover

import (
	"io"
	"math/big"

	"github.com/sumcert/sumcert/engine/budget"
	"github.com/sumcert/sumcert/engine/internal/model"
	"github.com/sumcert/sumcert/engine/internal/protocol"
	"github.com/sumcert/sumcert/engine/problem"
	"github.com/sumcert/sumcert/engine/prover/internal/extend/marginal"
	"github.com/sumcert/sumcert/engine/prover/internal/system/memory"
	"github.com/sumcert/sumcert/format/proof"
)

// marginals is what a call keeps for Options.Marginals.
type marginals struct {
	generic *model.Scaled // the weights under which the plan is made
	program *marginal.Program
	totals  model.Totals
}

func (c *call) findMarginals(weights *model.Scaled) (total *big.Int, counts map[problem.Lit]*big.Rat, err error) {
	defer memory.Catch(&err)
	m := c.marginals
	m.program, err = marginal.New(c.solution.Store, m.generic, weights)
	if err != nil {
		return nil, nil, err
	}
	total, m.totals, err = m.program.Totals(c.ctx, c.Threads)
	if err != nil {
		return nil, nil, err
	}
	counts, err = model.Counts[problem.Lit](budget.New(c.ctx, unlimited), weights, m.totals)
	return total, counts, err
}

func (c *call) convinceOfMarginals(b *budget.Budget, header *proof.Header, coins protocol.Coins, record io.Writer) error {
	p := c.marginals.program.NewProver(c.newProver)
	defer p.Close()
	_, err := protocol.Verify(b, c.problem, header, recorder{c, p, record}, coins)
	return err
}

// addMarginals adds up those of the parts, as integers, so that only the sums need reducing.
func (d *division) addMarginals(parts []*part) (map[problem.Lit]*big.Rat, error) {
	weights, totals := d.whole.Scale(), model.Totals{}
	unit := weights.Count(big.NewInt(1))
	for x := range parts[0].Answer.Marginals {
		sum, term := new(big.Int), new(big.Int)
		for _, p := range parts {
			count := p.Answer.Marginals[x]
			sum.Add(sum, term.Quo(unit.Denom(), count.Denom()).Mul(term, count.Num()))
		}
		totals[model.Lit(x)] = sum.Quo(sum, unit.Num())
	}
	return model.Counts[problem.Lit](budget.New(d.ctx, unlimited), weights, totals)
}
