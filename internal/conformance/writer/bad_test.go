package writer

import "slices"

// illegal has the answer that its plan would show if the rule did not exist,
// which is often a wrong one.
func illegal(name string, rule Rule, formula, answer, plan, covers string) recipe {
	return good(name, formula, answer, plan, covers).breaks(IllegalStep, rule)
}

func (r recipe) walking(plan string) recipe {
	r.walked = plan
	return r
}

// before puts steps that make no sense before a legal plan, whose messages stay.
func (r recipe) before(plan string) recipe {
	r.plan, r.walked = r.plan+";"+plan, plan
	return r
}

// badShapes breaks each entry of the table of steps, in the first good plan
// that has such a step.
func badShapes() (all []recipe) {
	done := map[stepKind]bool{}
	for _, base := range slices.Concat(goodPlans(), goodRewritings(), goodArguments()) {
		steps := parsePlan(base.plan)
		for i, s := range steps {
			if done[s.kind] {
				continue
			}
			done[s.kind] = true
			shape := shapes[s.kind]
			variant := func(name string, rule Rule, literals, factors []int, covers string) {
				plan := slices.Clone(steps)
				plan[i] = step{s.kind, literals, factors}
				all = append(all, illegal("shape-"+shape.name+"-"+name, rule, base.formula, base.answer,
					formatPlan(plan), shape.name+" with "+covers).walking(base.plan))
			}
			if n := shape.literals.least; n > 0 {
				variant("few-literals", "step.literals", resized(s.literals, n-1), s.factors, "too few literals")
			}
			if n := shape.literals.most; n < many {
				variant("many-literals", "step.literals", resized(s.literals, n+1), s.factors, "too many literals")
			}
			if n := shape.factors.least; n > 0 {
				variant("few-factors", "step.factors", s.literals, resized(s.factors, n-1), "too few factors")
			}
			if n := shape.factors.most; n < many {
				variant("many-factors", "step.factors", s.literals, resized(s.factors, n+1), "too many factors")
			}
			if len(s.literals) > 0 && !shape.signed && s.kind != stepBuild {
				variant("negative", "step.positive", negated(s.literals), s.factors, "a negative literal")
			}
		}
	}
	return all
}

// resized cuts a list to n entries, or fills it up with ones.
func resized(list []int, n int) []int { return slices.Concat(list, slices.Repeat([]int{1}, n))[:n] }

func badSteps() []recipe {
	return slices.Concat(badOperands(), badEliminations(), badSimplifications(), badDefinitions(), badLemmas(), badEndings())
}

func badOperands() []recipe {
	chain := func(name string, rule Rule, steps, covers string) recipe {
		return illegal(name, rule, "chain.cnf", "4 true", steps, covers).before(countChain)
	}
	shared := func(name string, rule Rule, builds, covers string) recipe {
		return illegal(name, rule, "shared.qcir", "4 true", builds+sumAll, covers).walking(countShared)
	}
	return []recipe{
		chain("variable-0", "step.variable", "order 0", "variable 0"),
		chain("variable-above", "step.variable", "order 4", "variable n + 1"),
		chain("variable-below", "step.variable", "lemma 1 2 -4:0", "literal -n - 1"),
		chain("take-above", "take.exists", "join:2", "the factor after the last"),
		chain("take-negative", "take.exists", "join:-1", "factor -1"),
		illegal("take-twice", "take.live", "chain.cnf", "4 true", "join:0 0;"+countChain, "one factor twice in a step"),
		illegal("take-dead", "take.live", "chain.cnf", "4 true", "join:0 1;"+countChain, "a factor that an earlier step took"),

		shared("build-variable", "step.node", "build 3;"+buildShared+"build 7:0 1;", "build a variable"),
		shared("build-above", "step.node", buildShared+"build 7:0 1; build 8;", "build the node after the last"),
		shared("build-negative", "step.node", buildShared+"build -7:0 1;", "build a negated node"),
		shared("build-root", "operand.built", buildShared, "take a root that is not built"),
		shared("build-operand", "operand.built", "build 5:0 1; build 4:0 1; build 6:0 1; build 7:0 1;", "build a node before its operand"),
		shared("build-few", "build.pairs", buildShared+"build 7;", "no pair for two terms"),
		shared("build-odd", "build.pairs", buildShared+"build 7:0 1 2;", "a pair and a half"),
		shared("build-term-above", "build.term-exists", buildShared+"build 7:0 2;", "a term that is not made yet"),
		shared("build-term-negative", "build.term-exists", buildShared+"build 7:-1 1;", "term -1"),
		illegal("build-twice", "build.once", "shared.qcir", "4 true", "build 4:0 1;"+countShared, "build a node twice"),
		illegal("build-same", "build.terms-differ", "shared.qcir", "2 true", buildShared+"build 7:0 0;"+sumAll, "one term twice in a pair"),
		illegal("build-reused", "build.term-unused", "wide.qcir", "true", buildWide+"build 8:0 2 1 3 5 0;"+quantifyWide, "one term in two pairs"),

		illegal("gather-parity", "gather.clausal", "xor.cnf", "3 true", "gather:0 1; join:0 2;"+sumAll, "gather a parity"),
		illegal("gather-negated", "gather.clausal", "cube.qcir", "2 true", "build 4; build 5; gather:0 1; sum 1:0; sum 2:0; value",
			"gather a negated clause"),
		illegal("gather-65", "gather.width", "wide-65.cnf", "true", "gather:0 1; assume 1; value", "65 variables"),
	}
}

func badEliminations() []recipe {
	return []recipe{
		illegal("integer-join", "put.integer", "apart.cnf", "1 true", "sum 1:0; join:0 1; exists 2:0; exists 3:0; value",
			"join a sum with existential variables"),
		illegal("integer-substitute", "put.integer", "apart.cnf", "1 true",
			"sum 1:0; define 2:1; substitute:0 1; discard:1; exists 3:0; value", "substitute an existential variable into a sum"),

		illegal("exists-absent", "innermost.in-vars", "chain.cnf", "true",
			"join:0 1; exists 3:0; exists 3:0; exists 2:0; exists 1:0; value", "exists twice"),
		illegal("exists-outer", "innermost.top-rank", "guess.qdimacs", "true", "join:0 1; exists 1:0; forall 2:0; value",
			"exists before an inner forall"),
		illegal("exists-universal", "exists.existential", "guess.qdimacs", "true", "join:0 1; exists 2:0; exists 1:0; value",
			"exists on a universal variable"),
		illegal("exists-counted", "exists.existential", "chain.cnf", "6 true", "join:0 1; exists 3:0; sum 2:0; sum 1:0; value",
			"exists on a counted variable"),
		illegal("exists-occurs", "exists.alone", "chain.cnf", "true", "exists 2:0; exists 2:1; exists 1:0; exists 3:1; value",
			"exists on a variable of another factor"),

		illegal("forall-absent", "innermost.in-vars", "lose.qdimacs", "false",
			"join:0 1; exists 3:0; forall 1:0; forall 1:0; forall 2:0; value", "forall twice"),
		illegal("forall-outer", "innermost.top-rank", "copy.qdimacs", "false", "join:0 1; forall 1:0; exists 2:0; value",
			"forall before an inner exists"),
		illegal("forall-existential", "forall.universal", "copy.qdimacs", "false", "join:0 1; forall 2:0; forall 1:0; value",
			"forall on an existential variable"),
		illegal("forall-counted", "forall.universal", "chain.cnf", "2 true", "join:0 1; forall 2:0; sum 1:0; sum 3:0; value",
			"forall on a counted variable"),

		illegal("sum-absent", "innermost.in-vars", "chain.cnf", "8 true", "join:0 1; sum 3:0;"+sumAll, "sum twice"),
		illegal("sum-outer", "innermost.top-rank", "show.cnf", "3 true", "join:0 1; sum 1:0; exists 2:0; sum 3:0; value",
			"sum before an exists, which put would refuse too").walking(countShown),
		illegal("sum-existential", "sum.counted", "apart.cnf", "2 true", "sum 1:0; exists 2:1; sum 3:1; value",
			"sum on an existential variable"),
		illegal("sum-occurs", "sum.alone", "units.cnf", "5 true", "sum 1:0; sum 1:1; join:1 2; sum 2:1; sum 3:1; value",
			"sum on a variable of another factor"),
	}
}

// integerUnits leaves factor 0 of units.cnf integer, and equal to variable 1.
const integerUnits = "join:0 1; join:0 2; sum 2:0;"

func badSimplifications() []recipe {
	decide := func(name string, rule Rule, plan, covers string) recipe {
		return illegal(name, rule, "chain.cnf", "true", plan, covers)
	}
	return []recipe{
		illegal("drop-integer", "boolean.not-integer", "apart.cnf", "1 true", "sum 1:0; drop:0; exists 2:1; exists 3:1; value", "drop a sum"),
		illegal("drop-joined", "boolean.not-integer", "apart.cnf", "1 true", "sum 1:0; exists 2:1; exists 3:1; join:1 0; drop:1; value",
			"drop a product with a sum"),
		illegal("forget-integer", "boolean.not-integer", "units.cnf", "2 true", integerUnits+"forget 3:0; sum 1:0; value", "forget in a sum"),
		illegal("fix-integer", "boolean.not-integer", "units.cnf", "2 true", integerUnits+"fix 1:0; sum 3:0; value", "fix in a sum"),
		illegal("fix-absent", "fix.in-vars", "unsat.cnf", "false", "gather:0 1 2 3; fix 3:0; refute:0", "fix a variable that the factor lacks"),
		illegal("fix-universal", "fix.not-universal", "unit.qdimacs", "true", "fix 1:0; value", "fix a universal variable"),

		illegal("pure-counted", "pure.not-counted", "chain.cnf", "3 true", "pure 1; join:0; sum 2:1; sum 3:1; value", "a counted variable"),
		decide("pure-again", "pure.not-fixed", "pure 1; pure 1; pure 3; value", "a fixed literal"),
		decide("pure-opposite", "pure.not-fixed", "pure 1; join:0; pure -1; pure 3; value", "the negation of a fixed literal"),
		decide("pure-both-signs", "pure.existential", "pure 2; pure 3; value", "a clause has the negation"),
		decide("pure-satisfied", "pure.existential", "pure 3; pure 2; value", "a satisfied clause has the negation, and was not taken since"),
		decide("pure-product", "pure.existential", "join:0 1; pure 1; exists 2:0; exists 3:0; value", "a product has both signs"),
		illegal("pure-universal", "pure.universal", "unit.qdimacs", "true", "pure 1; value", "a clause has the universal literal"),

		illegal("assume-count", "assume.decide", "chain.cnf", "2 true", "assume 1 3; value", "assume when counting"),
		decide("assume-again", "assume.not-fixed", "assume 1 3 1; value", "a literal twice"),
		decide("assume-opposite", "assume.not-fixed", "assume 1 3; assume -1; value", "the negation of a fixed literal"),
	}
}

func badDefinitions() []recipe {
	guess := func(name string, rule Rule, plan, covers string) recipe {
		return illegal(name, rule, "guess.qdimacs", "true", "gather:0 1;"+plan, covers)
	}
	return []recipe{
		illegal("define-integer", "boolean.not-integer", "units.cnf", "2 true", integerUnits+"define 1:0; sum 1:0; sum 3:0; value", "define by a sum"),
		illegal("define-absent", "define.in-vars", "chain.cnf", "4 true", "define 3:0", "a variable that the factor lacks").before(countChain),
		illegal("substitute-undefined", "substitute.defines", "chain.cnf", "4 true", "substitute:0 1;"+countChain, "a factor that defines nothing"),
		illegal("substitute-joined", "substitute.defines", "twins.cnf", "1 true", defineTwins+"join:2 1; substitute:0 2; join:0 2;"+sumAll,
			"a join ends definitions if the first factor has a variable that the second defines"),
		illegal("discard-undefined", "definition.defines", "chain.cnf", "6 true", "discard:1; sum 1:0; sum 2:0; value", "a factor that defines nothing"),
		illegal("discard-fixed", "definition.defines", "twins.cnf", "true", "define 2:1; assume 2; discard:1; join:0 2; exists 3:0; exists 1:0; value",
			"a definition ends when its variable is fixed"),
		illegal("discard-substituted", "definition.defines", "twins.cnf", "3 true", defineTwins+"substitute:1 2; discard:1; join:0 2;"+sumAll,
			"a definition ends when one that has its variable is substituted into it"),
		illegal("hoist-undefined", "definition.defines", "chain.cnf", "4 true", "hoist:0;"+countChain, "a factor that defines nothing"),
		guess("discard-universal", "definition.not-universal", "define 2:0; discard:0; value", "a universal variable"),
		guess("hoist-universal", "definition.not-universal", "define 2:0; hoist:0; exists 2:0; exists 1:0; value", "a universal variable"),
		guess("discard-outer", "definition.rank", "define 1:0; discard:0; value", "a variable outside its inputs"),
		guess("hoist-outer", "definition.rank", "define 1:0; hoist:0; exists 1:0; forall 2:0; value", "a variable outside its inputs"),
		illegal("discard-occurs", "discard.alone", "gate.cnf", "6 true", defineGate+"discard:0; sum 3:3; sum 1:3; value", "a variable of another factor"),
		illegal("discard-weighted", "discard.not-weighted", "gate-weights.cnf", "2 true", countGate, "a weighted variable"),
	}
}

func badLemmas() []recipe {
	chain := func(name string, rule Rule, steps, covers string) recipe {
		return illegal(name, rule, "chain.cnf", "4 true", steps, covers).before(countChain)
	}
	return []recipe{
		chain("clause-no-lemma", "clause.lemma-exists", "lemma 1 2:0; lemma 1 2:-2", "the lemma after the last"),
		chain("clause-emptied", "clause.lemma-exists", "lemma 1 2:0; order 1 2 3; lemma 1 2:-1", "a lemma from before another step"),
		chain("clause-no-factor", "clause.exists", "lemma 1 2:2", "the factor after the last"),
		illegal("clause-dead", "clause.live", "unsat.cnf", "false", "drop:0; adopt:0; gather:1 2 3 4; refute:1", "a factor that is not live"),
		illegal("clause-parity", "clause.clausal", "xor.cnf", "2 true", "lemma 1 2 3:1", "a parity").before(countXor),
		illegal("clause-negated", "clause.clausal", "cube.qcir", "0 false", "build 4; build 5; join:1; adopt:1; join:1 2; refute:1", "a negated clause"),
		illegal("clause-two", "clause.single", "chain.cnf", "4 true", "gather:0 1; lemma 1 2:0;"+sumAll, "a factor with two clauses"),
		illegal("clause-none", "clause.single", "units.cnf", "2 true", "fix 1:0; join:0; lemma:0; fix 2:1; value",
			"a factor without a clause").walking("fix 1:0; join:0; fix 2:1; value"),
		chain("lemma-descending", "lemma.ascending", "lemma 2 1:0", "descending variables"),
		chain("lemma-repeat", "lemma.ascending", "lemma 1 1 2:0", "a literal twice"),
		chain("lemma-tautology", "lemma.ascending", "lemma -1 1 2:0", "a variable with both signs"),
		illegal("lemma-two-open", "lemma.unit", "unsat.cnf", "false", "lemma:0 3; adopt:-1; refute:4", "a clause with two open literals"),
		chain("lemma-none-open", "lemma.unit", "lemma 1 2:0 0", "a conflict before the last clause"),
		illegal("lemma-no-conflict", "lemma.conflict", "chain.cnf", "false", "lemma:0; adopt:-1; refute:2", "the last clause is not false"),
		illegal("adopt-absent", "adopt.occurs", "unsat.cnf", "false", "lemma 1 2 3:0; adopt:-1;"+refuteUnsat, "a variable that no factor has"),
	}
}

func badEndings() []recipe {
	return []recipe{
		illegal("ending-twice", "plan.one-ending", "chain.cnf", "4 true", countChain+"; value", "two endings"),
		illegal("ending-early", "plan.one-ending", "chain.cnf", "4 true", countChain+"; order 1", "a step after the ending"),
		illegal("value-variables", "value.no-vars", "chain.cnf", "4 true", "join:0 1; sum 3:0; sum 2:0; value", "a variable is left").walking(countChain),
		illegal("refute-integer", "boolean.not-integer", "unsat.cnf", "0 false", "gather:0 1 2 3; sum 1:0; refute:0", "refute a sum"),
		illegal("witness-count", "witness.decide", "units.cnf", "2 true", "fix 1:0; fix 2:1; witness", "witness when counting"),
		illegal("witness-exists", "witness.not-eliminated", "chain.cnf", "true", "join:0 1; exists 3:0; assume 1 2; witness",
			"after exists on an outermost variable"),
		illegal("witness-forall", "witness.not-eliminated", "lose.qdimacs", "false", "join:0 1; exists 3:0; forall 1:0; assume 2; witness:0",
			"after forall on an outermost variable"),
		illegal("witness-discard", "witness.not-eliminated", "gate.cnf", "true", defineGate+"substitute:3 0; discard:0; assume 1 2; witness",
			"after discard of an outermost variable"),
		illegal("witness-no-factor", "witness.one-factor", "lose.qdimacs", "false", "assume -1 2; join:0 1; witness",
			"no factor under a universal block").walking("assume -1 2; join:0 1; witness:0"),
		illegal("witness-factor", "witness.no-factor", "chain.cnf", "true", "assume 1 3; witness:0", "a factor under an existential block"),
		illegal("only-true-assume", "plan.only-true", "chain.cnf", "false", "assume -1 -2 3; value", "false under existential assumptions"),
		illegal("only-true-witness", "plan.only-true", "guess.qdimacs", "false", "forall 2:0; forall 2:1; fix 1:0; witness",
			"an existential witness for false"),
		illegal("only-false", "plan.only-false", "unit.qdimacs", "true", "assume 1; value", "true under a universal assumption"),
	}
}

func badWalks() []recipe {
	wrong := func(name string, rule Rule, formula, answer, plan, covers string) recipe {
		return good(name, formula, answer, plan, covers).breaks(FalseClaim, rule)
	}
	return []recipe{
		wrong("walk-count", "walk.total", "chain.cnf", "5 true", countChain, "a count that is one too high"),
		wrong("walk-sign", "walk.total", "cancel.cnf", "2/3 true", countChain, "a count with the wrong sign"),
		wrong("walk-truth", "walk.total", "chain.cnf", "false", decideChain, "the wrong truth value"),
		wrong("walk-refute", "walk.total", "unsat.cnf", "true", refuteUnsat, "refute with T = 1"),

		wrong("leaf-drop", "claim.leaf", "chain.cnf", "6 true", "drop:1; sum 1:0; sum 2:0; value", "drop a clause that matters"),
		wrong("leaf-forget", "claim.leaf", "chain.cnf", "6 true", "forget 3:1; sum 1:0; sum 2:0; value", "forget a variable that matters"),
		wrong("leaf-fix", "claim.leaf", "chain.cnf", "3 true", "fix 1:0; join:0; sum 2:1; sum 3:1; value", "fix a literal that is not implied"),
		wrong("leaf-define", "claim.leaf", "chain.cnf", "3 true", "define 3:1; discard:1; sum 1:0; sum 2:0; value", "define by a clause"),
		wrong("leaf-refute", "claim.leaf", "xor.cnf", "false", "refute:1", "refute a parity that has models"),
		wrong("leaf-witness", "claim.leaf", "lose.qdimacs", "false", "assume 1 2; gather:0 1; witness:0", "a wrong universal witness"),

		wrong("product-refute", "reduce.product", "chain.cnf", "false", "join:0 1; refute:0", "refute a product that has models"),
		wrong("product-value", "reduce.product", "chain.cnf", "5 true", countChain, "a final that fits the wrong count").lying(lie{kind: valueMessage}),
		wrong("product-slope", "reduce.product", "chain.cnf", "4 true", countChain, "a wrong slope").lying(lie{kind: slopeMessage}),
		wrong("product-curvature", "reduce.product", "chain.cnf", "4 true", countChain, "a wrong curvature").lying(lie{kind: curvatureMessage}),
		wrong("xor-refute", "reduce.xor", "nested.qcir", "false", buildNested+"refute:0", "refute an Xor that has models"),
		wrong("forall-refute", "reduce.forall", "chain.cnf", "false", "join:0 1; exists 2:0; refute:0", "refute a negated Forall that has models"),
		wrong("weighted-value", "reduce.weighted-sum", "cancel.cnf", "-1/3 true", countChain,
			"a final that fits the wrong count, where weights cancel").lying(lie{kind: valueMessage}),
		wrong("merge-slope", "merge.equal", "idle.cnf", "2 true", countIdle, "a wrong slope for the second of three claims").
			lying(lie{kind: mergeMessage, nth: 1}),
		wrong("merge-values", "merge.equal", "copy.qdimacs", "true", "join:0 1; exists 2:0; forall 1:0; forget 1:0; value",
			"two values at one point").lying(lie{kind: valueMessage, nth: 1}),

		wrong("element-above", "read.below-prime", "chain.cnf", "4 true", countChain, "4 + p for 4").lying(lie{kind: valueMessage, overflow: true}),
		wrong("element-prime", "read.below-prime", "cancel-all.cnf", "0 open", countChain, "p for 0").lying(lie{kind: valueMessage, overflow: true}),
	}
}

func (r recipe) lying(l lie) recipe {
	r.lie = l
	return r
}
