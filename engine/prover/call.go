package prover

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"math"
	"math/big"
	"runtime"
	"sync/atomic"
	"time"

	"github.com/sumcert/sumcert/engine/budget"
	"github.com/sumcert/sumcert/engine/internal/field"
	"github.com/sumcert/sumcert/engine/internal/model"
	"github.com/sumcert/sumcert/engine/internal/plan"
	"github.com/sumcert/sumcert/engine/internal/protocol"
	"github.com/sumcert/sumcert/engine/problem"
	"github.com/sumcert/sumcert/engine/prover/internal/diagram/store"
	"github.com/sumcert/sumcert/engine/prover/internal/extend/marginal"
	"github.com/sumcert/sumcert/engine/prover/internal/portfolio"
	"github.com/sumcert/sumcert/engine/prover/internal/system/memory"
	"github.com/sumcert/sumcert/format/proof"
)

// A call is one use of Solve, Prove or Interact.
type call struct {
	Options
	Result
	ctx       context.Context
	problem   *model.Problem
	planned   *model.Scaled // the weights under which the plan is made
	search    *portfolio.Search
	solution  *portfolio.Solution
	statement *protocol.Statement
	playable  bool       // the plan must give a strategy
	marginals *marginals // nil unless asked for

	gates, gatesDone atomic.Int64 // 0 until the proof begins
}

// attempt solves p, and then certifies the answer unless certify is nil.
func attempt(ctx context.Context, p *problem.Problem, options Options, certify func(*call, *proof.Header) error) (Result, error) {
	c := &call{Options: options, ctx: ctx, problem: (*model.Sealed)(p).Open()}
	return giveBack(c.run(certify))
}

func (c *call) run(certify func(*call, *proof.Header) error) (Result, error) {
	if c.Threads <= 0 {
		c.Threads = runtime.GOMAXPROCS(0)
	}
	if c.Format <= 0 || c.Format > proof.Version {
		c.Format = proof.Version
	}
	order, err := c.order()
	if err != nil {
		return Result{}, err
	}
	weights := c.problem.Scale()
	c.planned = weights
	if c.Marginals {
		c.planned = marginal.Generic(c.problem, weights)
		c.marginals = &marginals{generic: c.planned}
	}
	c.search = portfolio.New(c.problem, c.planned, portfolio.Options{
		Order: order, Format: c.Format, Playable: c.playable, Marginals: c.Marginals,
		Threads: c.Threads, Memory: c.Memory, Archive: certify != nil, TempDir: c.TempDir,
		Trial: c.trial, Rival: c.rival,
	})
	defer c.reportProgress()()

	start := time.Now()
	c.solution, err = c.findPlan()
	if err != nil {
		return Result{}, c.explain(err)
	}
	if !c.problem.Counting {
		c.decision = decision{c.problem, c.solution.Steps}
	}
	if certify != nil {
		defer c.solution.Archive.Close()
		c.Stats.Spilled = c.solution.Archive.Spilled()
	}
	if err := c.findAnswer(weights); err != nil {
		return Result{}, c.explain(err)
	}
	c.Stats.Solving = time.Since(start)
	if certify != nil {
		header, err := c.finalHeader()
		if err != nil {
			return Result{}, c.explain(err)
		}
		if header.Version > c.Format {
			return Result{}, fmt.Errorf("%w: the plan needs format version %d", ErrInternal, header.Version)
		}
		if err := certify(c, header); err != nil {
			return Result{}, c.explain(err)
		}
		c.Stats.Proving = time.Since(start) - c.Stats.Solving
	}
	return c.Result, nil
}

func (c *call) order() (order []model.Lit, err error) {
	listed := make(map[problem.Lit]bool, len(c.Order))
	for _, x := range c.Order {
		if x <= 0 || int(x) > c.problem.Variables || listed[x] {
			return nil, fmt.Errorf("%w: %d in the order is not a variable, or is there twice", problem.ErrInvalid, x)
		}
		listed[x], order = true, append(order, model.Lit(x))
	}
	return order, nil
}

func (c *call) findAnswer(weights *model.Scaled) (err error) {
	s := c.solution
	total := s.Multiplier // when deciding, a plan that is not a refutation has only true factors left
	var counts map[problem.Lit]*big.Rat
	if c.Marginals {
		total, counts, err = c.findMarginals(weights)
	} else if c.problem.Counting {
		total, err = c.total()
	}
	if err != nil {
		return err
	}
	c.statement = protocol.NewStatement(c.problem, weights, &s.Circuit, total)
	c.Answer = c.statement.Answer()
	c.Answer.Marginals = counts
	c.Stats.Strategy, c.Stats.Work, c.Stats.LargestDiagram = s.Method, s.Work, int64(s.Largest)
	c.Stats.Steps, c.Stats.Gates, c.Stats.Cramped = len(s.Steps), len(s.Gates), c.search.Cramped()
	return nil
}

func (c *call) header(steps []plan.Step) *proof.Header {
	answer := c.statement.Value
	version := max(1, c.leastVersion)
	for _, step := range steps {
		version = max(version, step.Kind.Version())
	}
	encoded := plan.Encode(steps)
	if m := c.marginals; m != nil {
		version, encoded = max(version, plan.Marginals.Version()), append(m.program.Encode(m.totals), encoded...)
	}
	return &proof.Header{
		Version: version, Digest: c.problem.Digest, Question: c.Answer.Question, Numerator: answer.Num(), Denominator: answer.Denom(),
		Formula: c.Embed, Plan: encoded,
	}
}

// convince runs the verifier against the diagrams, and copies the messages to record.
func (c *call) convince(header *proof.Header, coins protocol.Coins, record io.Writer) (err error) {
	defer memory.Catch(&err)
	c.gates.Store(int64(len(c.solution.Gates)))
	b := budget.New(c.ctx, unlimited)
	defer func() { c.Stats.CheckWork, c.Stats.CheckMemory = b.Spent() }()
	// What the header and the plan's lists take.
	const workPerByte, memoryPerByte = 8, 5
	planBytes, formulaBytes := int64(len(header.Plan)), int64(len(header.Formula))
	if err := b.Spend(workPerByte*(planBytes+formulaBytes), memoryPerByte*planBytes+formulaBytes); err != nil {
		return err
	}
	if c.Marginals {
		return c.convinceOfMarginals(b, header, coins, record)
	}
	work, held := c.solution.Spent() // on the steps, which are not lowered again
	if err := b.Spend(work+c.problem.Arithmetic(), held); err != nil {
		return err
	}
	diagrams := c.newProver()
	defer diagrams.Close()
	return c.statement.Verify(b, header, recorder{c, diagrams, record}, coins)
}

func (c *call) newProver() *store.Prover {
	return c.solution.NewProver(c.Threads-1, cmp.Or(c.Memory/4, math.MaxInt64))
}

type recorder struct {
	*call
	protocol.Prover
	record io.Writer
}

func (r recorder) Reply(q *protocol.Query, message []byte) error {
	if q.Topic != protocol.Value && q.Topic != protocol.Scale && q.Done == 0 {
		r.gatesDone.Store(int64(len(q.Circuit.Gates) - q.Gate))
	}
	if err := r.Prover.Reply(q, message); err != nil {
		return err
	}
	if q.Topic == protocol.Slopes {
		r.Stats.MergeElements += int64(len(q.Claims))
	}
	const checkedEvery = 1 << 12
	before := r.Stats.Elements
	r.Stats.Elements += int64(len(message) / field.Size)
	if before == 0 || before/checkedEvery != r.Stats.Elements/checkedEvery {
		if err := memory.Check(); err != nil {
			return err
		}
	}
	_, err := r.record.Write(message)
	return err
}
