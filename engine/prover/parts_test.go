package prover_test

import (
	"bytes"
	"context"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/sumcert/sumcert/engine/checker"
	"github.com/sumcert/sumcert/engine/problem"
	"github.com/sumcert/sumcert/engine/prover"
	"github.com/sumcert/sumcert/engine/testdata/enginetest"
	"github.com/sumcert/sumcert/format/proof"
)

// certified proves p, and requires that the checker agrees.
func certified(t *testing.T, p *problem.Problem, options prover.Options) (prover.Result, []byte) {
	t.Helper()
	var file bytes.Buffer
	result, err := prover.Prove(t.Context(), p, &file, options)
	if err != nil {
		t.Fatal(err)
	}
	checked, err := checker.Check(t.Context(), p, bytes.NewReader(file.Bytes()))
	if a, b := checked.Answer, result.Answer; err != nil || a.String() != b.String() || a.True != b.True || a.False != b.False || !slices.Equal(a.Witness, b.Witness) {
		t.Fatalf("the prover says %+v, and the checker %+v, %v", b, a, err)
	}
	return result, file.Bytes()
}

// torus is a count with two clauses on each square of a torus. Its width is twice the side.
func torus(side, length int) *problem.Problem {
	f := enginetest.Formula{Counting: true, Variables: side * length}
	at := func(row, column int) problem.Lit { return problem.Lit(1 + row%length*side + column%side) }
	for row := range length {
		for column := range side {
			f.Clauses = append(f.Clauses, []problem.Lit{at(row, column), at(row+1, column), -at(row, column+1)},
				[]problem.Lit{-at(row, column), -at(row+1, column+1), at(row+1, column)})
		}
	}
	return f.Problem()
}

func partFiles(t *testing.T, folder string) []string {
	t.Helper()
	names, err := filepath.Glob(filepath.Join(folder, "*"))
	if err != nil {
		t.Fatal(err)
	}
	return names
}

func TestPartsAgreeWithBruteForce(t *testing.T) {
	for _, family := range enginetest.Families() {
		t.Run(family.Name, func(t *testing.T) {
			var split int
			for seed := range enginetest.Trials(30) {
				r := enginetest.Rand(seed)
				f := family.Random(r, 10)
				options := prover.Options{Parts: 2 + r.IntN(7), Threads: 1 + r.IntN(3)}
				result, _ := certified(t, f.Problem(), options)
				solved, err := prover.Solve(t.Context(), f.Problem(), options)
				if err := errors.Join(err, f.Compare(result.Answer), f.Compare(solved.Answer)); err != nil || result.Stats.Parts > options.Parts {
					t.Fatalf("seed %d, %d parts of %d: %v in %v", seed, result.Stats.Parts, options.Parts, err, f)
				}
				split += min(result.Stats.Parts, 1)
			}
			if split == 0 {
				t.Error("no problem was split")
			}
		})
	}
}

func TestBytesDoNotDependOnHowPartsAreSpread(t *testing.T) {
	for seed := range enginetest.Trials(30) {
		r := enginetest.Rand(seed)
		p := enginetest.Random(r, 14).Problem()
		options := prover.Options{Parts: 1 + r.IntN(9), Threads: 1, Embed: []byte("c\n")[:2*r.IntN(2)]}
		_, want := certified(t, p, options)

		options.Work, options.Threads = filepath.Join(t.TempDir(), "new", "folder"), 4
		options.Warn = func(err error) { t.Errorf("seed %d: %v", seed, err) }
		for range r.IntN(2 * options.Parts) { // in any order, some twice and some not at all
			if _, err := prover.ProvePart(t.Context(), p, 1+r.IntN(options.Parts), options); err != nil {
				t.Fatal(err)
			}
		}
		if _, got := certified(t, p, options); !bytes.Equal(got, want) {
			t.Fatalf("seed %d: the joined proof has other bytes", seed)
		}
		if again, got := certified(t, p, options); !bytes.Equal(got, want) || again.Stats.Reused != max(again.Stats.Parts, 1) {
			t.Fatalf("seed %d: the second join has other bytes, or made a part: %+v", seed, again.Stats)
		}
	}
}

func TestBadPartsAreNamedAndMadeAgain(t *testing.T) {
	p := torus(4, 4)
	var warnings []string
	options := prover.Options{Parts: 6, Work: t.TempDir(), Warn: func(err error) { warnings = append(warnings, err.Error()) }}
	_, want := certified(t, p, options)
	names := partFiles(t, options.Work)
	if len(names) != 6 {
		t.Fatalf("the folder holds %v", names)
	}
	elsewhere := prover.Options{Parts: 6, Work: t.TempDir()}
	certified(t, torus(4, 5), elsewhere)
	content := func(name string) []byte {
		data, err := os.ReadFile(name)
		if err != nil {
			t.Fatal(err)
		}
		return data
	}
	foreign, flipped := partFiles(t, elsewhere.Work)[0], content(names[1])
	flipped[len(flipped)/2] ^= 1
	stranger := filepath.Join(options.Work, filepath.Base(foreign))
	bad := map[string][]byte{
		names[0]: content(foreign), names[1]: flipped, names[2]: content(names[2])[:50], names[3]: nil, names[4]: content(names[5]),
		stranger: content(foreign),
	}
	for name, data := range bad {
		if err := os.WriteFile(name, data, 0o666); err != nil {
			t.Fatal(err)
		}
	}

	result, got := certified(t, p, options)
	if !bytes.Equal(got, want) || result.Stats.Reused != 1 || len(warnings) != len(bad) {
		t.Errorf("%d parts were reused, with the warnings %q", result.Stats.Reused, warnings)
	}
	for name := range bad {
		if !strings.Contains(strings.Join(warnings, "\n"), name) {
			t.Errorf("no warning names %s", name)
		}
	}
	if result, _ := certified(t, p, options); result.Stats.Reused != 6 || !bytes.Equal(content(stranger), content(foreign)) {
		t.Errorf("the parts were not replaced, or the stranger was: %+v", result.Stats)
	}
}

func TestAStoppedCallKeepsItsFinishedParts(t *testing.T) {
	p := torus(4, 4)
	options := prover.Options{Parts: 4, Work: t.TempDir(), Threads: 1}
	_, want := certified(t, p, options)
	names := partFiles(t, options.Work)
	if err := errors.Join(os.Remove(names[0]), os.WriteFile(names[2], nil, 0o666), os.Remove(names[3])); err != nil {
		t.Fatal(err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	options.Warn = func(error) { cancel() } // as the third part begins
	var file bytes.Buffer
	_, err := prover.Prove(ctx, p, &file, options)
	if stopped, ok := errors.AsType[*prover.StoppedError](err); !ok || stopped.Progress.Part != 3 || file.Len() > 0 {
		t.Fatalf("%v, with %d bytes written", err, file.Len())
	}
	if result, got := certified(t, p, options); !bytes.Equal(got, want) || result.Stats.Reused != 2 {
		t.Errorf("the next call has other bytes, or did not reuse two parts: %+v", result.Stats)
	}
}

func TestACountThatDoesNotFitIsSplit(t *testing.T) {
	if testing.Short() {
		t.Skip("counts again and again, in less memory each time")
	}
	p := torus(8, 8)
	whole, _ := certified(t, p, prover.Options{Threads: 1})
	options, result := prover.Options{Threads: 1, Memory: 64 << 20}, whole
	var want []byte
	for result.Stats.Parts == 0 && options.Memory > 1<<10 {
		options.Work, options.Memory = t.TempDir(), options.Memory*2/3
		result, want = certified(t, p, options)
	}
	if result.Stats.Parts < 2 || result.Answer.String() != whole.Answer.String() {
		t.Fatalf("%v in %d parts, want %v", result.Answer, result.Stats.Parts, whole.Answer)
	}
	if again, got := certified(t, p, options); !bytes.Equal(got, want) || again.Stats.Reused != result.Stats.Parts {
		t.Errorf("a second call did not go on from the first: %+v", again.Stats)
	}
	// A prediction may have split what would just have fitted.
	for _, forbidding := range []prover.Options{{Parts: 1}, {Format: 1}} {
		forbidding.Threads, forbidding.Memory = 1, options.Memory/2
		if result, err := prover.Solve(t.Context(), p, forbidding); result.Stats.Parts > 0 || err != nil && !errors.Is(err, prover.ErrMemory) {
			t.Errorf("with %+v: %d parts, %v", forbidding, result.Stats.Parts, err)
		}
	}
}

func TestOnePartIsAnOrdinaryProof(t *testing.T) {
	p := torus(3, 3)
	_, want := certified(t, p, prover.Options{Format: 1})
	_, got := certified(t, p, prover.Options{Format: 1, Parts: 1, Work: t.TempDir()})
	file, err := proof.NewReader(bytes.NewReader(got))
	if err != nil || file.Header().Version != 1 || !bytes.Equal(got, want) {
		t.Errorf("the proof is another (%v)", err)
	}
}

func TestWrongOptionsForParts(t *testing.T) {
	p, work := torus(3, 3), t.TempDir()
	for _, c := range []struct {
		k       int
		options prover.Options
	}{
		{1, prover.Options{Parts: 2}},
		{0, prover.Options{Parts: 2, Work: work}},
		{3, prover.Options{Parts: 2, Work: work}},
		{1, prover.Options{Parts: 2, Work: work, Format: 1}},
		{1, prover.Options{Parts: 1 << 30, Work: work}},
	} {
		if _, err := prover.ProvePart(t.Context(), p, c.k, c.options); !errors.Is(err, problem.ErrInvalid) {
			t.Errorf("part %d with %+v: %v", c.k, c.options, err)
		}
	}
}

func TestASamplePredictsWhetherACountFits(t *testing.T) {
	for _, c := range []struct {
		side   int
		memory int64
		want   bool
	}{{6, 1 << 30, false}, {9, 1 << 40, false}, {9, 8 << 20, true}} {
		if got := prover.LooksTooLarge(t.Context(), enginetest.Model(torus(c.side, c.side)), prover.Options{Memory: c.memory}); got != c.want {
			t.Errorf("side %d in %d bytes: got %v", c.side, c.memory, got)
		}
	}
}
