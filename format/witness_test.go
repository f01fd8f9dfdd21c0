package format_test

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/sumcert/sumcert/engine/checker"
	"github.com/sumcert/sumcert/engine/prover"
)

// verifiedWitness returns the names of the literals that the checker reports, or nil without a witness.
func verifiedWitness(t *testing.T, file string) []string {
	t.Helper()
	f := mustRead(t, file, decide)
	var proof bytes.Buffer
	if _, err := prover.Prove(t.Context(), f.Problem, &proof, prover.Options{}); err != nil {
		t.Fatal(err)
	}
	result, err := checker.Check(t.Context(), f.Problem, &proof)
	if err != nil {
		t.Fatal(err)
	}
	var names []string
	for _, l := range result.Answer.Witness {
		names = append(names, f.Name(l))
	}
	return names
}

func TestWitnessesNameOnlyTheMovesOfTheFile(t *testing.T) {
	for file, want := range map[string]string{
		"exists(x) output(g) g = exists(y; b) b = and(x, y)":                "x",
		"exists(x) output(g) g = restrict(-y; b) b = and(x, -y)":            "x",
		"exists(x, y) output(g) g = exists(y; b) b = and(x, y)":             "x -y",
		"exists(x) output(h) h = and(y, g) g = forall(y; b) b = or(x, y)":   "x y",
		"forall(x) output(g) g = exists(y; b) b = and(x, y)":                "-x",
		"free(y) output(g) g = exists(y; y)":                                "-y",
		"output(g) g = exists(y; y)":                                        "",
		"exists(unused) forall(x) exists(y) output(g) g = and(x, y)":        "-x",
		"forall(unused) exists(x) output(g) g = exists(y; b) b = and(x, y)": "x",
		"p cnf 2 1|a 1 0|e 2 0|2 0":                                         "2",
	} {
		if got := strings.Join(verifiedWitness(t, lines(file)), " "); got != want {
			t.Errorf("%s: got %q, want %q", file, got, want)
		}
	}
}

// The variables 1 and 2 are declared, and each of 3 to 5 is free, bound, both or absent.
func TestRandomWitnessesOfQCIR(t *testing.T) {
	witnesses := 0
	for seed := range uint64(200) {
		s := newSketch(seed)
		file, nodes := "exists(1, 2)\n", leaves()
		free := []uint{0, 1 << 1, 1 << 2, 1 << 3, 1 << 4, 1 << 5} // by node, a bit for each variable
		for range 4 {
			a, f := s.literal(nodes)
			b, g := s.literal(nodes[len(nodes)-2:])
			if x, last := 1+s.IntN(5), len(nodes)-1; s.IntN(2) == 0 {
				file += fmt.Sprintf("%d = exists(%d; %d)\n", len(nodes), x, last)
				nodes, free = append(nodes, nodes[last].quantify(false, x)), append(free, free[last]&^(1<<x))
			} else {
				file += fmt.Sprintf("%d = xor(%d, %d)\n", len(nodes), a, b*last)
				nodes, free = append(nodes, f.xor(g)), append(free, free[max(a, -a)]|free[last])
			}
		}
		output := len(nodes) - 1
		file += fmt.Sprintf("output(%d)", output)
		witness := verifiedWitness(t, file)
		if witness == nil {
			continue
		}
		witnesses++
		var named, values uint
		for x := 1; x <= 5; x++ {
			if slices.Contains(witness, fmt.Sprint(x)) {
				named, values = named|1<<x, values|1<<x
			} else if slices.Contains(witness, fmt.Sprint(-x)) {
				named |= 1 << x
			}
		}
		if named != free[output]|free[1]|free[2] || !nodes[output](values) {
			t.Fatalf("the witness %v does not fit\n%s", witness, file)
		}
	}
	if witnesses < 100 {
		t.Errorf("only %d witnesses", witnesses)
	}
}
