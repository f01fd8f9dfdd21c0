package conformance

import (
	"bytes"
	"flag"
	"fmt"
	"io"
	"iter"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/sumcert/sumcert/engine/problem"
	"github.com/sumcert/sumcert/engine/prover"
	"github.com/sumcert/sumcert/engine/testdata/enginetest"
	"github.com/sumcert/sumcert/format/proof"
)

// This file makes the proofs, good and bad, on which checkers are tried.

var (
	effort    = flag.Int("effort", 1, "multiply the numbers of random proofs")
	firstSeed = flag.Int("seed", 0, "the seed of the first random proof")
)

// A trial is a proof with its problem.
type trial struct {
	problem *problem.Problem
	formula []byte // the file that the problem was read from, if there is one
	file    []byte
	about   string // enough to make it again

	source *enginetest.Formula // if not nil, it has the true answer by brute force
	proved *problem.Answer     // if not nil, what the prover said
	kinds  []string            // of the steps of a random plan
}

// seeds yields n of them, or more or fewer as the flags say.
func seeds(n int) iter.Seq[int] {
	return func(yield func(int) bool) {
		for i := range enginetest.Trials(n) * *effort {
			if !yield(*firstSeed + i) {
				return
			}
		}
	}
}

func pack(t *testing.T, packer *enginetest.Packer, content []byte) []byte {
	t.Helper()
	file, err := io.ReadAll(packer.Pack(content))
	if err != nil {
		t.Fatal(err)
	}
	return file
}

func randomRecipe(r *rand.Rand) enginetest.Recipe {
	return enginetest.Recipe{Computed: r.IntN(3) == 0, Marginals: r.IntN(4) == 0, Spoilt: r.IntN(2) == 0, Lying: r.IntN(8) == 0}
}

// randomPlans visits attempts at a proof: with legal plans and changed ones, honest provers and liars.
func randomPlans(t *testing.T, n int, visit func(trial)) {
	t.Helper()
	packer := enginetest.NewPacker()
	for seed := range seeds(n) {
		r := enginetest.Rand(seed)
		f, recipe := enginetest.Random(r, 6), randomRecipe(r)
		if seed%2 == 0 {
			f.Parities = nil // they stand in the way of most steps of version 2
		}
		p := f.Problem()
		attempt := recipe.Attempt(r, p)
		about := fmt.Sprintf("seed %d, %+v\nformula: %v\nplan: %s", seed, recipe, f, enginetest.Text(attempt.Steps))
		var kinds []string
		for _, step := range attempt.Steps {
			kinds = append(kinds, step.Kind.String())
		}
		visit(trial{problem: p, file: pack(t, packer, attempt.Content), about: about, source: f, kinds: kinds})
	}
}

// randomSplits visits attempts at a proof in parts. About half have a fault, in a part or in the whole.
func randomSplits(t *testing.T, n int, visit func(trial)) {
	t.Helper()
	packer := enginetest.NewPacker()
	for seed := range seeds(n) {
		r := enginetest.Rand(seed)
		f, marginals := enginetest.Random(r, 6), r.IntN(3) == 0
		split := enginetest.RandomSplit(r, f.Problem(), func() enginetest.Recipe {
			if r.IntN(8) == 0 {
				return randomRecipe(r)
			}
			return enginetest.Recipe{Marginals: marginals}
		})
		if r.IntN(3) == 0 {
			split = split.Spoil(r)
		}
		about := fmt.Sprintf("seed %d\nformula: %v\ntree: %v", seed, f, split.Tree)
		visit(trial{problem: split.Problem, file: pack(t, packer, split.Content()), about: about, source: f})
	}
}

// proversProofs visits what the prover writes for random files of each input format.
func proversProofs(t *testing.T, n int, visit func(trial)) {
	t.Helper()
	formats := []func(*writer){
		func(w *writer) { w.cnf(false, false, false) },
		func(w *writer) { w.cnf(true, false, false) },
		func(w *writer) { w.cnf(false, true, false) },
		func(w *writer) { w.cnf(true, true, false) },
		func(w *writer) { w.cnf(w.oneIn(4), false, true) },
		(*writer).qcir,
		func(w *writer) { w.aiger(false) },
		func(w *writer) { w.aiger(true) },
	}
	for seed := range seeds(n) {
		w := &writer{Rand: enginetest.Rand(seed)}
		formats[seed%len(formats)](w)
		formula := []byte(w.String())
		visit(proved(t, formula, problem.Decide, false))
		visit(proved(t, formula, problem.Count, w.oneIn(2)))
	}
	for _, marginals := range []bool{false, true} {
		visit(proved(t, risingParity(), problem.Count, marginals))
	}
}

func proved(t *testing.T, formula []byte, question problem.Question, marginals bool) trial {
	t.Helper()
	p, about := read(t, formula, question), fmt.Sprintf("to %v\n%s", question, formula)
	var file bytes.Buffer
	result, err := prover.Prove(t.Context(), p, &file, prover.Options{Threads: 1, Marginals: marginals})
	if err != nil {
		t.Fatalf("%v: %s", err, about)
	}
	return trial{problem: p, formula: formula, file: file.Bytes(), about: about, proved: &result.Answer}
}

// risingParity says that the parity of a prefix of its inputs rises an odd number
// of times. Unlike the random formulas, it is large enough for computed gates to pay.
func risingParity() []byte {
	const n = 40
	inputs, gates := "x1", "p1 = and(x1)\nr1 = and(x1)\n"
	for i := 2; i <= n; i++ {
		inputs += fmt.Sprint(", x", i)
		gates += fmt.Sprintf("p%d = xor(p%d, x%[1]d)\nu%[1]d = and(-p%[2]d, p%[1]d)\nr%[1]d = xor(r%[2]d, u%[1]d)\n", i, i-1)
	}
	return fmt.Appendf(nil, "#QCIR-G14\nfree(%s)\noutput(r%d)\n%s", inputs, n, gates)
}

// changedVectors visits n changes to the content of each good vector. The frame
// is made anew, so that its checksum does not hide the change.
func changedVectors(t *testing.T, n int, visit func(trial)) {
	t.Helper()
	packer := enginetest.NewPacker()
	for i, v := range vectors(t) {
		if !v.want.verified || v.formula == nil {
			continue
		}
		content, err := packer.Unpack(v.proof)
		if err != nil {
			t.Fatal(err)
		}
		from, to := planSpan(t, v.proof)
		for seed := range seeds(n) {
			changed := mutate(rand.New(rand.NewPCG(uint64(i), uint64(seed))), content, from, to)
			if !bytes.Equal(changed, content) {
				file := pack(t, packer, changed)
				visit(trial{problem: problemFor(t, v.formula, file), file: file, about: "a change to " + v.name})
			}
		}
	}
}

// planSpan returns where the plan starts and ends in the content.
func planSpan(t *testing.T, file []byte) (from, to int) {
	t.Helper()
	r, err := proof.NewReader(bytes.NewReader(file))
	if err != nil {
		t.Fatal(err)
	}
	defer r.Close()
	to = len(r.Header().Bytes())
	return to - len(r.Header().Plan), to
}

// mutate favours small changes to the plan, which has most of the rules.
func mutate(random *rand.Rand, content []byte, planFrom, planTo int) []byte {
	c := slices.Clone(content)
	anywhere, inPlan := random.IntN(len(c)), planFrom+random.IntN(planTo-planFrom)
	switch random.IntN(10) {
	case 0:
		return c[:anywhere]
	case 1:
		return slices.Delete(c, anywhere, anywhere+1)
	case 2:
		return slices.Insert(c, random.IntN(len(c)+1), byte(random.IntN(256)))
	case 3, 4:
		c[anywhere] ^= 1 << random.IntN(8)
	case 5, 6:
		c[inPlan] = byte(random.IntN(33))
	default:
		c[inPlan] = byte(random.IntN(5))
	}
	return c
}
