package conformance

import (
	"bytes"
	"flag"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/klauspost/compress/zstd"

	"github.com/sumcert/sumcert/engine/checker"
	"github.com/sumcert/sumcert/engine/problem"
	"github.com/sumcert/sumcert/engine/prover"
	"github.com/sumcert/sumcert/format/proof"
)

var effort = flag.Uint64("effort", 1, "multiply the numbers of random formulas and mutations")

func TestCheckersAgreeOnTheProversProofs(t *testing.T) {
	for name, write := range map[string]func(*writer){
		"mc":      func(w *writer) { w.cnf(false, false, false) },
		"wmc":     func(w *writer) { w.cnf(true, false, false) },
		"pmc":     func(w *writer) { w.cnf(false, true, false) },
		"pwmc":    func(w *writer) { w.cnf(true, true, false) },
		"QDIMACS": func(w *writer) { w.cnf(w.oneIn(4), false, true) },
		"QCIR":    (*writer).qcir,
		"AIGER":   func(w *writer) { w.aiger(false) },
		"QAIGER":  func(w *writer) { w.aiger(true) },
	} {
		t.Run(name, func(t *testing.T) {
			for seed := range 40 * *effort {
				w := &writer{Rand: rand.New(rand.NewPCG(seed, 1))}
				write(w)
				agreeOnProof(t, []byte(w.String()), problem.Decide, false)
				agreeOnProof(t, []byte(w.String()), problem.Count, false)
				if seed%2 == 0 {
					agreeOnProof(t, []byte(w.String()), problem.Count, true)
				}
			}
		})
	}
}

func agreeOnProof(t *testing.T, formula []byte, question problem.Question, marginals bool) {
	t.Helper()
	var file bytes.Buffer
	result, err := prover.Prove(t.Context(), read(t, formula, question), &file, prover.Options{Threads: 1, Marginals: marginals})
	if err != nil {
		t.Fatalf("%v: %v in\n%s", question, err, formula)
	}
	a := result.Answer
	want := verified(a.True, a.False, a.Count, a.Witness, a.Marginals)
	first := realVerdict(t, formula, file.Bytes())
	second, rule := secondVerdict(t, formula, file.Bytes())
	if first != want || second != want {
		t.Fatalf("%v: the prover says %v, the real checker %v, the second %v %s, of\n%s",
			question, want, first, second, rule, formula)
	}
}

// The frame is made anew, so that its checksum does not hide the change. The
// reasons must agree too: a changed plan never verifies, and only the reason
// shows whether a checker found it legal.
func TestCheckersAgreeOnMutations(t *testing.T) {
	decoder, err := zstd.NewReader(nil, zstd.WithDecoderConcurrency(1))
	if err != nil {
		t.Fatal(err)
	}
	defer decoder.Close()
	encoder, err := zstd.NewWriter(nil, zstd.WithEncoderConcurrency(1), zstd.WithZeroFrames(true))
	if err != nil {
		t.Fatal(err)
	}
	defer encoder.Close()

	for i, v := range vectors(t) {
		if !v.want.verified || v.formula == nil {
			continue
		}
		content, err := decoder.DecodeAll(v.proof, nil)
		if err != nil {
			t.Fatal(err)
		}
		from, to := planSpan(t, v.proof)
		random := rand.New(rand.NewPCG(uint64(i), 2))
		for range 50 * *effort {
			changed := mutate(random, content, from, to)
			if bytes.Equal(changed, content) {
				continue
			}
			file := encoder.EncodeAll(changed, nil)
			first := realVerdict(t, v.formula, file)
			second, rule := secondVerdict(t, v.formula, file)
			// The second checker has no limit on a length in the header, and finds the damage itself.
			if first == refused(checker.PastLimit.String()) && second == refused(checker.Damaged.String()) {
				continue
			}
			if first != second || first.verified {
				t.Fatalf("%s as %x: the real checker says %v, the second %v %s", v.name, changed, first, second, rule)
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
		c[inPlan] = byte(random.IntN(32))
	default:
		c[inPlan] = byte(random.IntN(5))
	}
	return c
}
