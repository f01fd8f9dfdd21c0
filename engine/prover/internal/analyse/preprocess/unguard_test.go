package preprocess

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/sumcert/sumcert/engine/internal/model"
	"github.com/sumcert/sumcert/engine/internal/plan"
	"github.com/sumcert/sumcert/engine/prover/internal/analyse/detect"
	"github.com/sumcert/sumcert/engine/testdata/enginetest"
)

// guardedSteps returns a game whose steps each compute gates from a universal
// move and the step before, unless a flag is set. Each flag implies the next.
// With noise, some clauses lack their flag.
func guardedSteps(r *rand.Rand, noise int) (f *enginetest.Formula, gates []Lit) {
	type lit = enginetest.Lit
	const steps, gatesPerStep = 3, 8
	f = &enginetest.Formula{Variables: 2, Prefix: []enginetest.Block{enginetest.Exists(1, 2)}}
	signed := func(x lit) lit { return x * lit(1-2*r.IntN(2)) }
	f.Clauses = append(f.Clauses, []lit{-1, -2}) // a pure 1 or 2 would set all flags, and leave no gate
	wires, lastFlag := []lit{1, 2}, lit(0)
	for range steps {
		move, flag := lit(f.Variables+1), lit(f.Variables+2)
		f.Variables += 2
		block := enginetest.Exists(flag)
		wires = append(wires, move)
		if lastFlag != 0 {
			f.Clauses = append(f.Clauses, []lit{-lastFlag, flag})
		}
		f.Clauses = append(f.Clauses, []lit{-flag, 1, 2})
		for range gatesPerStep {
			f.Variables++
			x, a, b := lit(f.Variables), signed(wires[len(wires)-1]), signed(wires[r.IntN(len(wires)-1)])
			f.Clauses = append(f.Clauses, []lit{flag, -x, a}, []lit{flag, -x, b}, []lit{flag, x, -a, -b})
			block.Vars, wires, gates = append(block.Vars, x), append(wires, x), append(gates, Lit(x))
		}
		f.Prefix, lastFlag = append(f.Prefix, enginetest.Forall(move), block), flag
	}
	for range noise {
		picked := r.Perm(f.Variables)
		f.Clauses = append(f.Clauses, []lit{signed(lit(1 + picked[0])), signed(lit(1 + picked[1]))})
	}
	return f, gates
}

func TestGuardedGatesBecomeDefinitions(t *testing.T) {
	for seed := range enginetest.Trials(50) {
		f, gates := guardedSteps(enginetest.Rand(seed), 0)
		state, result := simplified(t, f, Options{Unguard: true})
		var factors []detect.Factor
		for _, clause := range result.Clauses {
			factors = append(factors, detect.Factor{Vars: model.VarsOf(clause), Clause: clause})
		}
		if found := detect.Find(factors, state.Ranks, gates, func(int) {}); len(found) != len(gates) {
			t.Fatalf("seed %d: %d of %d gates\n%v", seed, len(found), len(gates), f)
		}
	}
}

func TestUnguardingIsLegalAmongOtherClauses(t *testing.T) {
	isWeakened := false
	for seed := range enginetest.Trials(1000) {
		f, _ := guardedSteps(enginetest.Rand(seed), 1+seed%6)
		_, result := simplified(t, f, Options{Equivalences: seed%2 == 0, Unguard: true, Complete: true})
		isWeakened = isWeakened || slices.ContainsFunc(result.Steps, func(s plan.Step) bool { return s.Kind == plan.Strike })
	}
	if !isWeakened {
		t.Error("no clause gained a guard for the time being")
	}
}
