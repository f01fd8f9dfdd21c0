package store_test

import (
	"bytes"
	"testing"

	"github.com/sumcert/sumcert/engine/internal/field"
	"github.com/sumcert/sumcert/engine/internal/plan"
	"github.com/sumcert/sumcert/engine/problem"
	"github.com/sumcert/sumcert/engine/prover/internal/diagram/dd"
	"github.com/sumcert/sumcert/engine/prover/internal/diagram/store"
	"github.com/sumcert/sumcert/engine/testdata/enginetest"
)

type unmetered struct{}

func (unmetered) Spend(int, int) {}

// carryOut runs a plan on diagrams, and spills them if it is given a folder.
func carryOut(t *testing.T, p *problem.Problem, steps []plan.Step, prints *field.Field, dir string) *store.Store {
	t.Helper()
	m := enginetest.Model(p)
	state, err := plan.New(m, m.Scale())
	if err != nil {
		t.Fatal(err)
	}
	archive := store.NewArchive(dir)
	t.Cleanup(archive.Close)
	s := store.New(state, &dd.Engine{Meter: unmetered{}, Prints: func() *field.Field { return prints }}, archive)
	for _, step := range steps {
		if err := s.Apply(step); err != nil {
			t.Fatal(err)
		}
	}
	if dir != "" {
		if err := archive.Spill(); err != nil {
			t.Fatal(err)
		}
	}
	return s
}

// Every message has one true value, so diagrams and truth tables must write
// the same proof, with the vector kernels and without.
func TestDiagramsReplyAsTruthTablesDo(t *testing.T) {
	prints := enginetest.Field("plans")
	var about string
	defer func() {
		if about != "" {
			t.Log(about)
		}
	}()
	for seed := range enginetest.Trials(1200) {
		r := enginetest.Rand(seed)
		f := enginetest.Random(r, 4+seed%5)
		p := f.Problem()
		random := enginetest.RandomPlan(r, p, prints)
		if !random.Conclusive() {
			continue
		}
		about = f.String() + "\n" + enginetest.Text(random.Steps)
		s := carryOut(t, p, random.Steps, prints, "")
		if total, err := s.Total(t.Context(), 1); err != nil || total.Cmp(random.Total) != 0 {
			t.Fatalf("seed %d: the total is %v, not %v; %v", seed, total, random.Total, err)
		}
		header := enginetest.Header(p, random.Steps, random.Answer)
		want := enginetest.Run(p, header, &enginetest.Honest{})
		diagrams := s.NewProver(0, 1<<30)
		diagrams.Portable = seed%2 == 0
		got := enginetest.Run(p, header, diagrams)
		diagrams.Close()
		if got.Err != nil || !bytes.Equal(got.Content, want.Content) {
			t.Fatalf("seed %d: other messages, and %v", seed, got.Err)
		}
	}
	about = ""
}

// Only wide levels fill the vector kernels, the archive's chunks and the pipeline.
func TestLargeDiagramsGiveOneProofEveryWay(t *testing.T) {
	const n = 16
	r, prints := enginetest.Rand(1), enginetest.Field("plans")
	f := enginetest.Formula{Counting: true, Variables: n, Prefix: []enginetest.Block{enginetest.Exists(n)}}
	var steps []plan.Step
	for id := range int32(60) {
		var clause []enginetest.Lit
		for _, i := range r.Perm(n)[:6] {
			clause = append(clause, enginetest.Lit((i+1)*(1-2*r.IntN(2))))
		}
		f.Clauses = append(f.Clauses, clause)
		if id >= 2 {
			steps = append(steps, plan.Step{Kind: plan.Join, Numbers: []int32{id % 2, id}})
		}
	}
	steps = append(steps, enginetest.Steps("order x3 x1; join 0 1; exists x16 0")...)
	for x := range plan.Lit(n - 1) {
		steps = append(steps, plan.Step{Kind: plan.Sum, Lits: []plan.Lit{x + 1}, Numbers: []int32{0}})
	}
	steps = append(steps, plan.Step{Kind: plan.Value})
	p := f.Problem()
	header := enginetest.Header(p, steps, f.BruteForce())
	var want []byte
	for _, way := range []struct {
		portable bool
		helpers  int
		dir      string
	}{{true, 0, ""}, {false, 0, ""}, {false, 3, ""}, {true, 1, t.TempDir()}} {
		s := carryOut(t, p, steps, prints, way.dir)
		diagrams := s.NewProver(way.helpers, 1<<30)
		diagrams.Portable = way.portable
		got := enginetest.Run(p, header, diagrams)
		diagrams.Close()
		if want == nil {
			want = got.Content
		}
		if got.Err != nil || !bytes.Equal(got.Content, want) || s.Largest < 1000 {
			t.Errorf("%+v: other messages, or %v, with %d nodes", way, got.Err, s.Largest)
		}
	}
}
