package plan_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/sumcert/sumcert/engine/budget"
	"github.com/sumcert/sumcert/engine/internal/plan"
	"github.com/sumcert/sumcert/engine/testdata/enginetest"
)

func lower(ctx context.Context, f formula, encoded []byte) (*plan.Circuit, error) {
	m := enginetest.Model(f.Problem())
	return plan.Lower(budget.New(ctx, budget.Limits{}), m, m.Scale(), encoded)
}

func TestEncodingToTheByte(t *testing.T) {
	got := plan.Encode(enginetest.Steps("order x70 x2; fix -x1 3; join 3 0; value"))
	if want := "\x01\x02\x8c\x01\x87\x01\x00" + "\x0a\x01\x05\x01\x06" + "\x04\x00\x02\x00\x05" + "\x11\x00\x00"; string(got) != want {
		t.Errorf("got %x, want %x", got, want)
	}
}

func TestLongNumbersAreReadBack(t *testing.T) {
	c, err := lower(t.Context(), formula{Variables: 20_000}, plan.Encode(enginetest.Steps("assume x20000 x2 x200; witness")))
	if err != nil {
		t.Fatal(err)
	}
	if got := slices.DeleteFunc(c.Witness, func(l plan.Lit) bool { return l < 0 }); !slices.Equal(got, []plan.Lit{2, 200, 20_000}) {
		t.Errorf("got %v", got)
	}
}

func TestMalformedPlansAreRefused(t *testing.T) {
	const value = "\x11\x00\x00"
	least := plan.Encode([]plan.Step{{Kind: plan.Pure, Lits: []plan.Lit{math.MinInt32}}})
	for _, c := range []struct{ encoded, why string }{
		{"", "no ending"},
		{"\x01\x01\x02\x00", "no ending"},
		{value + value, "has ended"},
		{"\x00\x00\x00", "no such kind"},
		{"\x11", "malformed"},
		{"\x11\x00", "malformed"},
		{"\x11\x00\x80", "malformed"},
		{"\x11\x80\x00\x00", "malformed"},                             // a length that is spelled too long
		{"\x01\x01\x82\x00\x00" + value, "malformed"},                 // and an entry
		{"\x01\xff\xff\xff\xff\x7f\x02", "malformed"},                 // a length far past the end
		{"\x01\x01\x82\x80\x80\x80\x20\x00" + value, "malformed"},     // 2^32 + 1 is not 1
		{"\x01\x01\xfd\xff\xff\xff\x1f\x00" + value, "malformed"},     // nor is 1 - 2^32
		{"\x01\x01\x82\x80\x80\x80\x80\x01\x00" + value, "malformed"}, // six bytes
		{string(least) + value, "malformed"},                          // has no negation
	} {
		_, err := lower(t.Context(), formula{Variables: 1}, []byte(c.encoded))
		if !errors.Is(err, plan.ErrIllegal) || !strings.Contains(err.Error(), c.why) {
			t.Errorf("%x: got %v, want %q", c.encoded, err, c.why)
		}
	}
}

func TestLowerStopsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := lower(ctx, formula{}, plan.Encode(enginetest.Steps("value"))); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

// A plan with a false side claim is legal. It must leave that claim for the protocol.
func TestRulesLeaveTheirSideClaims(t *testing.T) {
	f := formula{Variables: 2, Clauses: clauses{{1, 2}, {1}}}
	for text, holds := range map[string]bool{
		"fix x1 1; drop 0; value":                    true,
		"fix x1 0; drop 0; value":                    false,
		"fix -x1 1; pure x2; value":                  false,
		"drop 0; pure x1; value":                     false,
		"drop 0; pure x1; witness":                   false,
		"drop 0; assume -x1; refute 1":               true,
		"refute 0":                                   false,
		"define x1 1; pure x1; value":                true,
		"define x1 0; pure x1; value":                false,
		"define x1 0; assume -x1; refute 1":          false,
		"gather 0 1; forget x2 0; pure x1; value":    true,
		"gather 0 1; forget x2 x1 0; value":          false,
		"forget x2 0; drop 0; assume -x1; refute 1":  false,
		"gather 0 1; forget x2 x2 0; pure x1; value": true,
	} {
		c, err := lower(t.Context(), f, plan.Encode(enginetest.Steps(text)))
		if err != nil {
			t.Errorf("%s: %v", text, err)
		} else if tables := (enginetest.Tables{Field: enginetest.Field(""), Circuit: c}); tables.Hold(c.Sides...) != holds {
			t.Errorf("%s: the side claims hold: %v", text, !holds)
		}
	}
}

func TestEndingsSayWhatTheyShow(t *testing.T) {
	e, a := enginetest.Exists, enginetest.Forall
	// Variable 1 occurs nowhere, so the outermost block is that of 2 and 3.
	ea := formula{Variables: 4, Prefix: prefix{a(1), e(2, 3), a(4)}, Clauses: clauses{{2, 4}}}
	ae := formula{Variables: 4, Prefix: prefix{e(1), a(2, 3), e(4)}, Clauses: clauses{{-2, 4}, {-2, -4}}}
	for _, c := range []struct {
		formula    formula
		plan, want string
	}{
		{ea, "pure x2; value", "none"},
		{ea, "pure x2; witness", "[2 -3] only true"},
		{ea, "assume x2; value", "none only true"},
		{ea, "assume -x4 -x2; refute 0", "none only true only false refuted"},
		{ae, "assume x2; fix x4 0; refute 1", "none only false refuted"},
		{ae, "pure x2; join 0 1; exists x4 0; witness 0", "[2 -3] refuted"},
		{formula{Variables: 2}, "witness", "[-1 -2] only true"},
		{formula{Variables: 2, Prefix: prefix{e(2), a(1)}, Clauses: clauses{{1, 2}}}, "pure x2; witness", "[2] only true"},
		{formula{}, "witness", "[] only true"},
	} {
		s := after(t, c.formula, enginetest.Steps(c.plan))
		got := "none"
		if s.Witness != nil {
			got = fmt.Sprint(s.Witness)
		}
		for i, set := range []bool{s.OnlyTrue, s.OnlyFalse, s.Refuted} {
			if set {
				got += []string{" only true", " only false", " refuted"}[i]
			}
		}
		if got != c.want {
			t.Errorf("%s: got %s, want %s", c.plan, got, c.want)
		}
	}
}

func TestVariablesThatNoStepSummedMultiplyTheTotal(t *testing.T) {
	f := formula{Counting: true, Variables: 7, Shown: upTo(6), Clauses: clauses{{-1}, {2}, {3}, {6}}, Weights: weights{
		1: enginetest.Weight(3, 5), 2: enginetest.Weight(7, 11), 4: enginetest.Weight(4, 9), 6: enginetest.Weight(17, 19),
	}}
	s := after(t, f, enginetest.Steps("fix -x1 0; fix x2 1; fix x3 2; sum x6 3; value"))
	if want := int64(3 * 11 * 1 * (4 + 9) * 2); s.Multiplier.Int64() != want {
		t.Errorf("got %v, want %d", s.Multiplier, want)
	}
}

func TestHoistMovesToTheFirstRankThatKnowsTheInputs(t *testing.T) {
	e, a := enginetest.Exists, enginetest.Forall
	for _, c := range []struct {
		counting bool
		parity   lits
		want     int
	}{
		{true, lits{5}, 0}, {true, lits{1, 5}, 0}, {true, lits{1, 2, 5}, 1}, {true, lits{3, 5}, 3},
		{false, lits{5}, 1}, {false, lits{1, 5}, 1}, {false, lits{3, 5}, 3}, {false, lits{4, 5}, 3},
	} {
		f := formula{Counting: c.counting, Variables: 6, Prefix: prefix{e(2), a(3), e(4), a(6), e(5)}, Parities: clauses{c.parity}}
		if s := after(t, f, enginetest.Steps("define x5 0; hoist 0")); int(s.Ranks[5]) != c.want {
			t.Errorf("%+v: the rank is %d", c, s.Ranks[5])
		}
	}
}

func TestRoundsFollowTheOrderOfTheirTime(t *testing.T) {
	all := lits{1, 2, 3, 4}
	s := after(t, formula{Variables: 5, Parities: clauses{all, all, all, {1, 2, 3, 5}}},
		enginetest.Steps("join 0 1; order x2 x1; join 0 2; order x2; join 0 3; order x3"))
	for i, want := range [][]plan.Lit{{4, 3, 2, 1}, {1, 2, 4, 3}, {2, 1, 3}} {
		if got := s.Rounds(&s.Gates[5+i]); !slices.Equal(got, want) {
			t.Errorf("join %d: got %v, want %v", i, got, want)
		}
	}
}

func TestCubesCoverEachModelOnce(t *testing.T) {
	var splitter plan.Splitter
	for seed := range enginetest.Trials(1000) {
		f := enginetest.Family{Counting: true}.Random(enginetest.Rand(seed), 7)
		cnf, vars := enginetest.Model(f.Problem()).Clauses, []plan.Lit{1, 2, 3, 4, 5, 6, 7}
		splitter.Budget = 1 << 20
		cubes := splitter.Split(vars, cnf)
		for a := range uint64(1 << len(vars)) {
			left := 1
			for _, clause := range cnf {
				if !slices.ContainsFunc(clause, func(l plan.Lit) bool { return (a>>(l.Var()-1)&1 == 1) == (l > 0) }) {
					left = 0
				}
			}
			for _, c := range cubes {
				if c.Pos&^a == 0 && c.Neg&a == 0 {
					left--
				}
			}
			if left != 0 {
				t.Fatalf("%v: the cubes %v are wrong at %b", cnf, cubes, a)
			}
		}
	}
}
