package checker_test

import (
	"encoding/binary"
	"errors"
	"math/big"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"

	"github.com/sumcert/sumcert/engine/budget"
	"github.com/sumcert/sumcert/engine/checker"
	"github.com/sumcert/sumcert/engine/internal/derive"
	"github.com/sumcert/sumcert/engine/internal/model"
	"github.com/sumcert/sumcert/engine/internal/plan"
	"github.com/sumcert/sumcert/engine/internal/protocol"
	"github.com/sumcert/sumcert/engine/problem"
	"github.com/sumcert/sumcert/engine/testdata/enginetest"
	"github.com/sumcert/sumcert/transcript"
)

// A splitProof is a proof in parts before it is put together.
type splitProof struct {
	problem *problem.Problem
	tree    []model.Lit
	answer  *big.Rat
	parts   [][]byte
}

func (s splitProof) content() []byte {
	h := enginetest.Header(s.problem, []plan.Step{{Kind: plan.Split, Lits: s.tree}}, s.answer)
	h.Version = 2
	content := h.Bytes()
	coins := transcript.New(protocol.Domain)
	coins.Absorb(content)
	for _, part := range s.parts {
		content = append(binary.AppendUvarint(content, uint64(len(part))), part...)
	}
	seal := coins.Squeeze()
	return append(content, seal[:]...)
}

func (s splitProof) withParts(parts ...[][]byte) splitProof {
	s.parts = slices.Concat(parts...)
	return s
}

// randomTree branches on some of vars, and appends its leaves to cubes.
func randomTree(r *rand.Rand, vars, cube []model.Lit, cubes *[][]model.Lit) []model.Lit {
	if len(vars) == 0 || r.IntN(4) < len(cube) {
		*cubes = append(*cubes, cube)
		return []model.Lit{0}
	}
	i := r.IntN(len(vars))
	l, rest := vars[i]*model.Lit(1-2*r.IntN(2)), slices.Delete(slices.Clone(vars), i, i+1)
	first := randomTree(r, rest, append(slices.Clip(cube), l), cubes)
	return slices.Concat([]model.Lit{l}, first, randomTree(r, rest, append(slices.Clip(cube), -l), cubes))
}

// provePart finds a random plan for p under a cube.
func provePart(r *rand.Rand, p *problem.Problem, cube []model.Lit) (answer *big.Rat, content []byte) {
	q := (*problem.Problem)(derive.Under(enginetest.Model(p), cube).Wrap())
	for {
		if random := enginetest.RandomPlan(r, q, enginetest.Field("parts")); random.Conclusive() {
			h := enginetest.Header(q, random.Steps, random.Answer)
			h.Version = 2
			return random.Answer, enginetest.Run(q, h, &enginetest.Honest{}).Content
		}
	}
}

// splitAtRandom takes the whole's answer from the parts, as the checker is to.
func splitAtRandom(t *testing.T, r *rand.Rand, p *problem.Problem) splitProof {
	t.Helper()
	m := enginetest.Model(p)
	rank, err := plan.SplitRank(nil, m)
	if err != nil {
		t.Fatal(err)
	}
	var vars []model.Lit
	for x := 1; x <= m.Variables; x++ {
		if m.Ranks[x] == rank {
			vars = append(vars, model.Lit(x))
		}
	}
	var cubes [][]model.Lit
	s := splitProof{problem: p, tree: randomTree(r, vars, nil, &cubes), answer: new(big.Rat)}
	for _, cube := range cubes {
		answer, content := provePart(r, p, cube)
		s.parts = append(s.parts, content)
		switch {
		case m.Counting:
			s.answer.Add(s.answer, answer)
		case rank.Existential() == (answer.Sign() != 0):
			return splitProof{p, append(slices.Clip(cube), make([]model.Lit, len(cube)+1)...), answer, [][]byte{content}}
		default:
			s.answer = answer
		}
	}
	return s
}

func TestRandomSplitsAgreeWithBruteForce(t *testing.T) {
	packer := enginetest.NewPacker()
	var several, witnesses int
	for seed := range enginetest.Trials(600) {
		r := enginetest.Rand(seed)
		f := enginetest.Random(r, 6)
		s := splitAtRandom(t, r, f.Problem())
		result, err := checker.Check(t.Context(), s.problem, packer.Pack(s.content()))
		if err == nil {
			err = f.Compare(result.Answer)
		}
		if err != nil {
			t.Fatalf("seed %d, tree %v: %v in %v", seed, s.tree, err, f)
		}
		if result.Answer.Witness != nil {
			witnesses++
		}

		other := *f
		other.Clauses = append(slices.Clip(f.Clauses), lits{1})
		last, wrong := len(s.parts)-1, s
		wrong.answer = new(big.Rat).Sub(big.NewRat(1, 1), s.answer)
		if f.Counting {
			wrong.answer.Add(s.answer, enginetest.Model(s.problem).Scale().Count(big.NewInt(1)))
		}
		_, foreign := provePart(r, other.Problem(), s.tree[:slices.Index(s.tree, 0)])
		bad := map[string]splitProof{
			"another answer": wrong,
			"a missing part": s.withParts(s.parts[:last]),
			"an extra part":  s.withParts(s.parts, s.parts[last:]),
			"a foreign part": s.withParts([][]byte{foreign}, s.parts[1:]),
		}
		if last > 0 {
			several++
			bad["a repeated part"] = s.withParts(s.parts[:last], s.parts[:1])
			bad["swapped parts"] = s.withParts(s.parts[last:], s.parts[1:last], s.parts[:1])
		}
		for name, s := range bad {
			if reason(checker.Check(t.Context(), s.problem, packer.Pack(s.content()))) == 0 {
				t.Fatalf("seed %d: a proof with %s is not refused", seed, name)
			}
		}
	}
	if least := enginetest.Trials(600) / 50; several < least || witnesses < least {
		t.Errorf("only %d proofs had several parts, and %d a witness", several, witnesses)
	}
}

// Each part here needs most of the memory, so those that run together fail.
func TestPartsThatFitOneByOneAreVerified(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(4))
	const variables, variableMemory = 100_000, 64
	p := (&formula{Counting: true, Variables: variables}).Problem()
	s := splitProof{problem: p, tree: []model.Lit{1, 2, 0, 0, 2, 0, 0}}
	quarter := new(big.Rat).SetInt(new(big.Int).Lsh(big.NewInt(1), variables-2))
	for _, cube := range [][]model.Lit{{1, 2}, {1, -2}, {-1, 2}, {-1, -2}} {
		q := (*problem.Problem)(derive.Under(enginetest.Model(p), cube).Wrap())
		steps := []plan.Step{
			{Kind: plan.Fix, Lits: cube[:1], Numbers: []int32{0}}, {Kind: plan.Fix, Lits: cube[1:], Numbers: []int32{1}}, {Kind: plan.Value},
		}
		s.parts = append(s.parts, enginetest.Run(q, enginetest.Header(q, steps, quarter), &enginetest.Honest{}).Content)
	}
	s.answer = new(big.Rat).Mul(quarter, big.NewRat(4, 1))
	packer := enginetest.NewPacker()
	check := func(memory int64) error {
		_, err := checker.CheckLimited(t.Context(), p, packer.Pack(s.content()), budget.Limits{Memory: memory})
		return err
	}
	for range 10 {
		if err := check(variables * variableMemory * 3 / 2); err != nil {
			t.Fatal(err)
		}
	}
	if err := check(variables * variableMemory / 2); !errors.Is(err, budget.ErrMemory) {
		t.Errorf("with too little memory for one part: %v", err)
	}
}
