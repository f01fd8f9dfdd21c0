package checker_test

import (
	"bytes"
	"compress/gzip"
	"encoding/binary"
	"errors"
	"flag"
	"fmt"
	"io"
	"math/big"
	"math/bits"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/sumcert/sumcert/engine/budget"
	"github.com/sumcert/sumcert/engine/checker"
	"github.com/sumcert/sumcert/engine/internal/plan"
	"github.com/sumcert/sumcert/engine/problem"
	"github.com/sumcert/sumcert/engine/testdata/enginetest"
	"github.com/sumcert/sumcert/format"
	"github.com/sumcert/sumcert/format/proof"
)

var costlyFolder = flag.String("costly", "", "write the costly proofs there, at sizes that pass the default budget")

// A costly is a small proof that asks for much. Its formula is embedded.
type costly struct {
	formula string
	plan    []byte
	start   []byte // of the body
	body    int    // zeros
}

func numbers(from, to int) string {
	var s strings.Builder
	for x := from; x <= to; x++ {
		fmt.Fprint(&s, x, " ")
	}
	return s.String()
}

// repeated encodes a plan that has its middle n times. From the second time on
// the middle has the same bytes.
func repeated(start, middle string, n int, end string) []byte {
	encode := func(parts ...string) []byte {
		return plan.Encode(enginetest.Steps(strings.Join(slices.DeleteFunc(parts, func(s string) bool { return s == "" }), "; ")))
	}
	once, twice := encode(start, middle), encode(start, middle, middle)
	return slices.Concat(once, bytes.Repeat(twice[len(once):], n-1), encode(start, middle, end)[len(once):])
}

// list returns a step whose list of factors has n zeros.
func list(kind plan.Kind, n int) []byte {
	return plan.Encode([]plan.Step{{Kind: kind, Numbers: make([]int32, n)}})
}

func gzipped(text string) string {
	var packed bytes.Buffer
	w, _ := gzip.NewWriterLevel(&packed, gzip.BestSpeed)
	_, _ = io.WriteString(w, text)
	_ = w.Close()
	return packed.String()
}

// costlyProofs returns makers of proofs that ask for about k times 32 MiB, or k times a tenth of a second.
func costlyProofs(k int) map[string]func() costly {
	const empty = "p cnf 1 1\n0\n"
	parity, clause := "p cnf 1001 1\nx"+numbers(1, 1000)+"0\n", "p cnf 1001 2\n"+numbers(1, 1000)+"0\n0\n"
	pairs := "p cnf 29 14\n"
	for x := range 14 {
		pairs += numbers(2*x+1, 2*x+2) + "0\n"
	}
	chain := func(gate string, n int) string {
		var s strings.Builder
		fmt.Fprintf(&s, "#QCIR-G14\noutput(h)\ng0 = and(%s)\n", strings.ReplaceAll(numbers(1, 4000)+"x", " ", ","))
		for i := range n {
			fmt.Fprintf(&s, "g%d = "+gate+"\n", i+1, i)
		}
		return s.String() + fmt.Sprintf("h = xor(g%d, x)\n", n)
	}
	hidden := func(n int, clauses string) string { return "p cnf 2 1\nc p show 0\n" + strings.Repeat(clauses, n) }
	refute := plan.Encode(enginetest.Steps("refute 0"))
	embed := func(formula func() string) func() costly {
		return func() costly { return costly{formula: formula(), plan: refute} }
	}
	steps := func(formula, start, middle string, n int, end string) func() costly {
		return func() costly { return costly{formula: formula, plan: repeated(start, middle, n, end)} }
	}
	return map[string]func() costly{
		"long plan":  func() costly { return costly{formula: empty, plan: make([]byte, min(k<<25, 1<<30))} },
		"long list":  func() costly { return costly{formula: empty, plan: list(plan.Join, min(k<<23, 1<<28))} },
		"long chain": func() costly { return costly{formula: empty, plan: list(plan.Lemma, min(k<<23, 1<<28))} },
		"long body":  func() costly { return costly{formula: empty, plan: []byte{0}, body: k << 25} },
		"long tree": func() costly {
			return costly{formula: empty, plan: plan.Encode([]plan.Step{{Kind: plan.Split, Lits: make([]plan.Lit, min(k<<23, 1<<28))}})}
		},
		"long part": func() costly {
			size := min(k<<25, 1<<30)
			return costly{formula: empty, plan: []byte{byte(plan.Split), 1, 0, 0}, start: binary.AppendUvarint(nil, uint64(size)), body: size}
		},
		"idle steps":     steps(empty, "", "join 0", k<<20, "refute 0"),
		"orders":         steps(empty, "", "order"+strings.Repeat(" x1", 1000), k<<12, "refute 0"),
		"lemmas":         steps(empty, "", "lemma 0", k<<20, "refute 0"),
		"long lemmas":    steps("p cnf 1000 2\n"+numbers(1, 1000)+"0\n0\n", "", "lemma"+strings.ReplaceAll(" "+numbers(1, 999), " ", " x")+"1000 0", k<<13, "refute 1"),
		"adopted":        steps(empty, "", "adopt 0", k<<18, "refute 0"),
		"adopted, long":  steps(clause, "", "adopt 0", k<<13, "refute 1"),
		"wide joins":     steps(clause, "", "join 0", k<<14, "refute 1"),
		"claims":         steps(parity, "forget x1 0", "forget x1001 0", k<<12, "refute 0"),
		"side claims":    steps(parity, "", "define x1 0", k<<13, "refute 0"),
		"one leaf often": steps(pairs, "gather "+strings.TrimSpace(numbers(0, 13)), "forget x29 0", k<<8, "refute 0"),
		"cases": func() costly { // a full tree, whose cases are each held against many clauses
			const depth = 40
			step := plan.Step{Kind: plan.Enumerate, Lits: []plan.Lit{depth + 1}}
			for i := range uint64(k) << 16 {
				chosen := min(bits.TrailingZeros64(i), depth)
				for x := depth - chosen; x < depth; x++ {
					step.Lits = append(step.Lits, plan.Lit(x+1))
				}
				step.Numbers = append(step.Numbers, int32(chosen))
			}
			step.Numbers[0]++
			formula := "p cnf 41 500\nc p show " + numbers(1, depth) + "0\n" + strings.Repeat(strings.ReplaceAll(" "+numbers(1, depth-1), " ", " -")+"40 41 0\n", 500)
			return costly{formula: formula, plan: plan.Encode([]plan.Step{step})}
		},
		"unfoldings": steps(clause, "", "unfold", k<<9, "refute 1"),
		"expansions": func() costly { // each move is new, and copies all other variables
			steps := enginetest.Steps("unfold")
			for i := range plan.Lit(k << 9) {
				move := []plan.Lit{1, -1002}
				for ; i > 0; i /= 2 {
					move = append(move, 1, 1-2*(i%2), 1, -1002)
				}
				steps = append(steps, plan.Step{Kind: plan.Instance, Lits: move, Numbers: []int32{-1}})
			}
			return costly{formula: "p cnf 1001 1\na 1 0\ne " + numbers(2, 1001) + "0\n" + numbers(1, 1001) + "0\n", plan: plan.Encode(steps)}
		},
		"struck":      steps(clause, "", "strike x1001 0 1", k<<13, "refute 1"),
		"resolvents":  steps(hidden(2000*k, "1 2 0\n-1 2 0\n"), "", "resolve x1", 1, "value"),
		"tautologies": steps(hidden(2000*k, "1 2 0\n-1 -2 0\n"), "", "resolve x1", 1, "value"),
		"partners":    steps(hidden(2000, "-1 -2 0\n"), "", "insert x1 x2", k<<10, "value"),
		"clause headers": func() costly { // each gather copies all headers so far
			n := 3000 * k
			gathers := make([]plan.Step, n-1)
			for i := range gathers {
				gathers[i] = plan.Step{Kind: plan.Gather, Numbers: []int32{int32(i + 1), int32(i)}}
			}
			return costly{formula: fmt.Sprintf("p cnf 1 %d\n", n) + strings.Repeat("0\n", n), plan: plan.Encode(gathers)}
		},
		"marginals": func() costly {
			n := k << 16
			claims := plan.Step{Kind: plan.Marginals, Numbers: make([]int32, 1+n)}
			for x := range plan.Lit(n) {
				claims.Lits = append(claims.Lits, x+1)
			}
			return costly{formula: fmt.Sprintf("p cnf %d 1\n0\n", n), plan: append(plan.Encode([]plan.Step{claims}), refute...), body: 32 * n}
		},
		"common factor": func() costly { // each marginal is a copy of it
			const n = 1 << 10
			claims := plan.Step{Kind: plan.Marginals, Numbers: []int32{int32(k << 15)}}
			for x := range plan.Lit(n) {
				claims.Lits, claims.Numbers = append(claims.Lits, x+1), append(claims.Numbers, 1)
			}
			formula := "p cnf 1024 1\n0\n"
			for x := range min(8*k, n) { // which leave room for it
				formula += fmt.Sprintf("c p weight %d 1e9999 0\nc p weight -%[1]d 1 0\n", x+1)
			}
			return costly{formula: formula, plan: append(plan.Encode([]plan.Step{claims}), bytes.Repeat([]byte{1}, k<<15+n)...)}
		},
		"empty clauses":  embed(func() string { return "p cnf 1 1\n" + strings.Repeat("0\n", k<<19) }),
		"one long list":  embed(func() string { return "p cnf 1 1\n" + strings.Repeat("1 ", k<<20) + "0\n" }),
		"comments":       embed(func() string { return strings.Repeat("c 1\n", k<<18) + empty }),
		"nested packing": embed(func() string { return gzipped(gzipped(empty + strings.Repeat(" ", k<<23))) }),
		"variables":      embed(func() string { return fmt.Sprintf("p cnf %d 1\n0\n", k<<20) }),
		"one quantifier": embed(func() string { return fmt.Sprintf("p cnf 1 1\ne %d 0\n0\n", min(k<<21, 1<<26)) }),
		"inputs":         embed(func() string { return fmt.Sprintf("aig %d %[1]d 0 1 0\n0\n", k<<20) }),
		"gates": embed(func() string {
			return fmt.Sprintf("aig %d 1 0 1 %d\n%d\n", k<<17+1, k<<17, k<<18+2) + strings.Repeat("\x02\x00", k<<17)
		}),
		"default weights": embed(func() string { return fmt.Sprintf("p cnf %d 1\nw 1 0.3\n0\n", k<<17) }),
		"large weights": embed(func() string {
			var s strings.Builder
			for x := range min(200*k, 1000) {
				fmt.Fprintf(&s, "c p weight %d %[1]de-9999 0\nc p weight -%[1]d 7e9999 0\n", x+1)
			}
			return "p cnf 1000 1\n0\n" + s.String()
		}),
		"free variables": embed(func() string { return chain("xor(g%d, x)", k<<11) }),
		"bound variables": embed(func() string {
			return strings.Replace(chain("xor(g%d, x)", k<<11), "output(h)", "output(b)", 1) + "b = forall(" + strings.ReplaceAll(numbers(1, 4000)+"x", " ", ",") + "; h)\n"
		}),
	}
}

// file claims that the count is 0, for the problem that the formula has if that is quick to find.
func (c costly) file(t *testing.T) []byte {
	t.Helper()
	h := &proof.Header{Version: proof.Version, Question: problem.Count, Numerator: new(big.Int), Denominator: big.NewInt(1), Formula: []byte(c.formula), Plan: c.plan}
	limits := budget.Limits{Memory: testedMemory}
	if *costlyFolder != "" {
		limits.Memory = 0
	}
	if f, err := format.Read(strings.NewReader(c.formula), format.Options{Question: h.Question, Budget: budget.New(t.Context(), limits)}); err == nil {
		h.Digest = f.Problem.Digest()
	}
	var file bytes.Buffer
	w, err := proof.NewWriter(&file, h)
	if err == nil {
		_, err = w.Write(c.start)
	}
	for zeros := make([]byte, 1<<20); err == nil && c.body > 0; c.body -= len(zeros) {
		_, err = w.Write(zeros)
	}
	if err != nil || w.Close() != nil {
		t.Fatal(err)
	}
	return file.Bytes()
}

// checkEmbedded does what the command does.
func checkEmbedded(b *budget.Budget, file []byte) error {
	r, err := proof.NewReaderWithin(b, bytes.NewReader(file))
	if err != nil {
		return err
	}
	defer r.Close()
	f, err := format.ReadFor(bytes.NewReader(r.Header().Formula), r.Header(), format.Options{Budget: b})
	if err == nil {
		_, err = checker.CheckWithin(b, f.Problem, r)
	}
	return err
}

const testedMemory, testedWork = 16 << 20, 50e6

// smallBudget has testedMemory and testedWork, whatever the file earns.
func smallBudget(t *testing.T, file []byte) *budget.Budget {
	t.Helper()
	b := budget.New(t.Context(), budget.Limits{Memory: testedMemory})
	_ = b.Spend(1<<31-testedWork, 0)
	b.Allow(0, -int64(len(file)))
	return b
}

func allocatedBy(f func()) int64 {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	f()
	runtime.ReadMemStats(&after)
	return int64(after.TotalAlloc - before.TotalAlloc)
}

// A list that grows by quarters allocates five times what it ends with.
const mostGarbage = 5

func TestCostlyProofsStopAtTheBudget(t *testing.T) {
	for name, build := range costlyProofs(1) {
		t.Run(name, func(t *testing.T) {
			file := build().file(t)
			b := smallBudget(t, file)
			var err error
			allocated := allocatedBy(func() { err = errors.Join(checkEmbedded(b, file), b.Err()) })
			if !errors.Is(err, budget.ErrMemory) && !errors.Is(err, budget.ErrTime) || allocated > mostGarbage*testedMemory {
				t.Errorf("got %v, after allocating %d bytes", err, allocated)
			}
		})
	}
}

// Multiplying two such numbers would take minutes, which no limit on time could cut short.
func TestMarginalsAreBoundedBeforeTheyAreMultiplied(t *testing.T) {
	const size = 1 << 24
	claims := plan.Step{Kind: plan.Marginals, Lits: []plan.Lit{1}, Numbers: []int32{size, size}}
	file := costly{formula: "p cnf 1 1\n0\n", plan: append(plan.Encode([]plan.Step{claims}), bytes.Repeat([]byte{1}, 2*size)...)}.file(t)
	b := budget.New(t.Context(), budget.Limits{})
	if got := reason(checker.Result{}, checkEmbedded(b, file)); got != checker.FalseClaim {
		t.Errorf("got %v", got)
	}
}

// TestWriteCostlyProofs makes files on which to measure the command itself.
func TestWriteCostlyProofs(t *testing.T) {
	if *costlyFolder == "" {
		t.Skip("needs -costly FOLDER")
	}
	for name, build := range costlyProofs(64) {
		name = strings.NewReplacer(" ", "-", ",", "").Replace(name) + ".proof"
		t.Run(name, func(t *testing.T) {
			if err := os.WriteFile(filepath.Join(*costlyFolder, name), build().file(t), 0o666); err != nil {
				t.Error(err)
			}
		})
	}
}

// The charges must be linear in an honest formula, and not far above what it takes.
func TestLargeHonestProofFitsASmallBudget(t *testing.T) {
	const n = 30_000
	f := formula{Variables: n, Clauses: clauses{{}}}
	for x := range enginetest.Lit(n - 2) {
		f.Clauses = append(f.Clauses, lits{x + 1, x + 2, -x - 3})
	}
	s := prove(f, "refute 0", new(big.Rat))
	if _, err := checker.CheckLimited(t.Context(), s.problem, enginetest.NewPacker().Pack(s.content), budget.Limits{Memory: 1000 * n}); err != nil {
		t.Error(err)
	}
}
