package portfolio

import (
	"cmp"
	"errors"
	"flag"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/sumcert/sumcert/engine/internal/model"
	"github.com/sumcert/sumcert/engine/internal/plan"
	"github.com/sumcert/sumcert/engine/internal/protocol"
	"github.com/sumcert/sumcert/engine/prover/internal/eliminate"
	"github.com/sumcert/sumcert/engine/prover/internal/extend/strategy"
	"github.com/sumcert/sumcert/engine/prover/internal/method"
	"github.com/sumcert/sumcert/engine/prover/internal/search/argue"
	"github.com/sumcert/sumcert/engine/prover/internal/search/backbone"
	"github.com/sumcert/sumcert/engine/prover/internal/search/cases"
	"github.com/sumcert/sumcert/engine/prover/internal/search/game"
	"github.com/sumcert/sumcert/engine/testdata/enginetest"
)

var formulas = flag.Int("formulas", 1000, "how many random formulas each method gets")

// certify plans with some rows, proves the plan, and holds the answer
// and the winner's functions against brute force.
func certify(t *testing.T, f *enginetest.Formula, rows ...Row) []plan.Step {
	t.Helper()
	p := f.Problem()
	m := enginetest.Model(p)
	search := New(m, m.Scale(), Options{Order: []model.Lit{model.Lit(m.Variables)}[:min(1, m.Variables)], Threads: 1, Archive: true, Rows: rows})
	s, err := search.Run(t.Context())
	err = cmp.Or(err, search.result.Failure)
	if err != nil {
		t.Fatalf("%s: %v\n%v", rows[0].Name, err, f)
	}
	defer s.Archive.Close()
	total := s.Multiplier
	if f.Counting {
		total, err = s.Total(t.Context(), 1)
		if err != nil {
			t.Fatal(err)
		}
	}
	answer := protocol.NewStatement(m, m.Scale(), &s.Circuit, total).Answer().Count
	if answer == nil {
		answer = new(big.Rat).SetInt(total)
	}
	diagrams := s.NewProver(0, 1<<30)
	defer diagrams.Close()
	outcome := enginetest.Run(p, enginetest.Header(p, s.Steps, answer), diagrams)
	err = outcome.Err
	if err == nil {
		err = f.Compare(outcome.Answer)
	}
	if err == nil && !f.Counting {
		err = compareStrategy(t, f, s.Steps, outcome.Answer.True)
		if expands(rows[0].Method) && errors.Is(err, strategy.ErrUnplayable) {
			err = nil
		}
	}
	if err != nil {
		t.Fatalf("%s: %v\n%v\n%s", rows[0].Name, err, f, enginetest.Text(s.Steps))
	}
	return s.Steps
}

// expands reports whether a method's plans may give no strategy.
func expands(m method.Method) bool {
	switch m := m.(type) {
	case method.Rewritten:
		return expands(m.Then)
	case argue.Method:
		return m.Expand != 0 || m.Unroll || m.Synthesise != 0
	}
	return false
}

// alone returns a portfolio in which a row does all it can on a small formula.
// The fallback follows it, unless it is sure to finish a plan.
func alone(row, fallback Row) []Row {
	m, finishes := eager(row.Method)
	row.Method, row.From = m, 0
	if finishes {
		return []Row{row}
	}
	return []Row{row, fallback}
}

func eager(m method.Method) (_ method.Method, finishes bool) {
	switch m := m.(type) {
	case method.Rewritten:
		m.OnlyIfShorter = false
		m.Then, finishes = eager(m.Then)
		return m, finishes
	case eliminate.Method:
		m.NeedsGates, m.SiftAbove = false, min(m.SiftAbove, 4)
		return m, true
	}
	return m, false
}

func compareStrategy(t *testing.T, f *enginetest.Formula, steps []plan.Step, isTrue bool) error {
	circuit, err := strategy.Find(t.Context(), enginetest.Model(f.Problem()), steps, isTrue, 0)
	if err != nil {
		return err
	}
	var file strings.Builder
	err = circuit.File(func(x model.Lit) string { return fmt.Sprint(x) }).WriteAIGER(&file, true)
	return cmp.Or(err, f.CompareStrategy(file.String()))
}

// tseitin returns a prefix over the clauses of a random circuit, and a few more.
func tseitin(r *rand.Rand) *enginetest.Formula {
	type lit = enginetest.Lit
	const inputs, gates = 5, 6
	f := &enginetest.Formula{Counting: r.IntN(3) == 0, Variables: inputs + gates}
	pick := func(below lit) (lits []lit) {
		for _, i := range r.Perm(int(below) - 1)[:3] {
			lits = append(lits, lit((i+1)*(1-2*r.IntN(2))))
		}
		return lits
	}
	for x := lit(1); x <= inputs+gates; x++ {
		switch {
		case f.Counting && (x <= 3 || r.IntN(2) == 0): // counted
		case x <= inputs && r.IntN(2) == 0:
			f.Prefix = append(f.Prefix, enginetest.Forall(x))
		default:
			f.Prefix = append(f.Prefix, enginetest.Exists(x))
		}
		if x <= inputs {
			continue
		}
		in := pick(x)
		a, b, c := in[0], in[1], in[2]
		f.Clauses = append(f.Clauses, [][][]lit{
			{{-x, a}, {-x, b}, {x, -a, -b}},
			{{-x, a, b}, {-x, -a, -b}, {x, -a, b}, {x, a, -b}},
			{{-x, -a, b}, {x, -a, -b}, {-x, a, c}, {x, a, -c}},
		}[r.IntN(3)]...)
	}
	for range 1 + r.IntN(6) {
		f.Clauses = append(f.Clauses, pick(inputs + gates + 1)[r.IntN(2):])
	}
	return f
}

// Small problems never get past the first row of a portfolio, so each is tried alone.
func TestEveryMethodAgreesWithBruteForce(t *testing.T) {
	used := map[plan.Kind]bool{}
	for seed := range enginetest.Trials(*formulas) {
		r := enginetest.Rand(seed)
		f := tseitin(r)
		if seed%2 == 0 {
			f = enginetest.Random(r, 4+seed%7)
		}
		all := Request{Problem: enginetest.Model(f.Problem()), Format: 2, HasOrder: true, Playable: seed%3 == 0}.Rows()
		for _, row := range all {
			for _, step := range certify(t, f, alone(row, all[r.IntN(2)])...) {
				used[step.Kind] = true
			}
		}
	}
	for kind := plan.Order; kind <= plan.Adopt && !testing.Short(); kind++ {
		if !used[kind] {
			t.Errorf("no plan has a step of kind %v", kind)
		}
	}
}

// dense is a random CNF near the threshold, which has few models or none.
func dense(r *rand.Rand, counting bool) *enginetest.Formula {
	const n = 12
	f := &enginetest.Formula{Counting: counting, Variables: n}
	for range 55 {
		var clause []enginetest.Lit
		for _, i := range r.Perm(n)[:3] {
			clause = append(clause, enginetest.Lit((i+1)*(1-2*r.IntN(2))))
		}
		f.Clauses = append(f.Clauses, clause)
	}
	return f
}

// Without rewriting, which would leave little of so small a formula.
func TestCaseAnalysisAgreesWithBruteForce(t *testing.T) {
	for seed := range enginetest.Trials(200) {
		r := enginetest.Rand(seed)
		f := dense(r, true)
		f.Clauses, f.Weights = f.Clauses[:20+r.IntN(30)], map[enginetest.Lit][2]*big.Rat{}
		var inner []enginetest.Lit
		for x := range enginetest.Lit(f.Variables) {
			if x > 0 && r.IntN(3) < seed%3 {
				inner = append(inner, x+1)
				continue
			}
			f.Shown = append(f.Shown, x+1)
			if r.IntN(2) == 0 {
				f.Weights[x+1] = enginetest.Weight(r.Int64N(5)-1, r.Int64N(5)-1)
			}
		}
		if inner != nil {
			f.Prefix = []enginetest.Block{enginetest.Exists(inner...)}
		}
		steps := certify(t, f, Row{Name: "cases", Share: 1, Method: cases.Method{}})
		if last := steps[len(steps)-1].Kind; last != plan.Enumerate && last != plan.Refute {
			t.Errorf("seed %d: %s", seed, enginetest.Text(steps))
		}
	}
}

func TestScoutsSettleACNFWithoutDiagrams(t *testing.T) {
	for seed := range enginetest.Trials(40) {
		steps := certify(t, dense(enginetest.Rand(seed), false),
			Row{Name: "move", Share: 1, Method: game.Method{}},
			Row{Name: "backbone", Share: 1, Method: backbone.Method{}},
			Row{Name: "diagrams", Share: 1, Method: eliminate.Method{}})
		if slices.ContainsFunc(steps, func(s plan.Step) bool { return s.Kind == plan.Exists }) {
			t.Errorf("seed %d: %s", seed, enginetest.Text(steps))
		}
	}
}

// The method that wins is the first to finish in the sequence of turns, not in time.
func TestThreadsDoNotChangeTheWinner(t *testing.T) {
	const n = 46
	r := enginetest.Rand(1)
	f := &enginetest.Formula{Counting: true, Variables: n}
	for range 3 * n {
		var clause []enginetest.Lit
		for _, i := range r.Perm(n)[:3] {
			clause = append(clause, enginetest.Lit((i+1)*(1-2*r.IntN(2))))
		}
		f.Clauses = append(f.Clauses, clause)
	}
	m := enginetest.Model(f.Problem())
	var want string
	for _, threads := range []int{1, 2, 3, 8} {
		search := New(m, m.Scale(), Options{Threads: threads, Format: 2})
		s, err := search.Run(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		got := fmt.Sprint(s.Method, s.Work, enginetest.Text(s.Steps))
		if want == "" {
			want = got
		}
		if got != want || search.result.Turn == 0 {
			t.Errorf("with %d threads, %s wins in turn %d", threads, s.Method, search.result.Turn)
		}
	}
}

type methodFunc func(*method.Draft) method.Result

func (f methodFunc) Solve(d *method.Draft) method.Result { return f(d) }

func TestAFaultEndsTheSearchThoughAnotherMethodWouldWin(t *testing.T) {
	m := enginetest.Model(dense(enginetest.Rand(1), true).Problem())
	for name, faulty := range map[string]methodFunc{
		"illegal step": func(d *method.Draft) method.Result {
			d.Do(plan.Join, nil, 0, 0)
			return method.Withdraw("nothing found")
		},
		"no ending": func(*method.Draft) method.Result { return method.Finish() },
	} {
		rows := []Row{{Name: name, Share: 1, Method: faulty}, {Name: "sound", Share: 1, Method: eliminate.Method{}}}
		_, err := New(m, m.Scale(), Options{Threads: 2, Rows: rows}).Run(t.Context())
		if !errors.Is(err, plan.ErrIllegal) || !strings.Contains(err.Error(), name) {
			t.Errorf("%s: %v", name, err)
		}
	}
}
