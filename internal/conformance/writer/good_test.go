package writer

// Plans that several recipes share.
const (
	sumAll       = "sum 3:0; sum 2:0; sum 1:0; value"
	countChain   = "join:0 1;" + sumAll
	decideChain  = "join:0 1; exists 3:0; exists 2:0; exists 1:0; value"
	countShown   = "join:0 1; exists 2:0; sum 1:0; sum 3:0; value"
	countIdle    = "join:0 1; forget 2:0; sum 1:0; value"
	countXor     = "join:0 1; join:0 2;" + sumAll
	refuteUnsat  = "gather:0 1 2 3; refute:0"
	defineGate   = "gather:0 1 2; define 3:0;"
	countGate    = defineGate + "substitute:3 0; discard:0; sum 1:3; sum 2:3; value"
	defineTwins  = "define 2:1; define 3:2;"
	buildShared  = "build 4:0 1; build 5:0 1; build 6:0 1;"
	countShared  = buildShared + "build 7:0 1;" + sumAll
	buildNested  = "build 4; build 5; build 6; build 7:0 1; build 8:0 1; build 9; build 10; build 11:0 1;"
	buildWide    = "build 4; build 5; build 6; build 7;"
	quantifyWide = "exists 3:0; exists 2:0; forall 1:0; value"
	buildEqual   = "build 3; build 4; build 5:0 1;"
)

func good(name, formula, answer, plan, covers string) recipe {
	return recipe{name: name, formula: formula, answer: answer, plan: plan, covers: covers}
}

func (r recipe) withWitness(witness string) recipe {
	r.witness = witness
	return r
}

func goodPlans() []recipe {
	const large = "1205203533194242706656471569255871951891652245337094626476032" // 3 * 2^198
	return []recipe{
		good("mc", "chain.cnf", "4 true", countChain, "DIMACS; join, sum, value; Product and Sum gates; a round"),
		good("decide", "chain.cnf", "true", decideChain, "a CNF decided; exists; Forall gates; cofactors"),
		good("wmc", "example.cnf", "5/2 true", countChain, "the example of the specification; a WeightedSum gate"),
		good("pmc", "show.cnf", "3 true", countShown, "a projected count"),
		good("pwmc", "show-weights.cnf", "71/28 true", countShown, "a projected weighted count"),
		good("weights-cancel", "cancel.cnf", "-2/3 true", countChain, "w0 + w1 = 0; a negative answer"),
		good("weights-cancel-all", "cancel-all.cnf", "0 open", countChain, "the count is 0 although there are models"),
		good("weights-zero", "zeros.cnf", "0 open", countChain, "both weights of a variable are 0"),
		good("weights-halves", "halves.cnf", "3 true", countChain, "the weights 1/2 and 1/2, 1 and 1, 0 and 2"),
		good("weights-fixed", "units-weights.cnf", "336 true", "fix 1:0; fix -2:1; value", "w1, w0 and w0 + w1 in M"),
		good("weights-ignored", "example.cnf", "true", decideChain, "weights play no part when deciding"),
		good("count-large", "large.cnf", large+" true", "sum 1:0; sum 2:0; value", "a count above the prime"),
		good("count-bound", "none.cnf", "8 true", "value", "T = 2^B; no conjunct and no message"),
		good("count-zero", "unsat.cnf", "0 false", "gather:0 1 2 3; sum 1:0; sum 2:0; value", "gather; value shows no model"),
		good("count-qbf", "win.qdimacs", "2 true",
			"forall 3:0; forall 3:1; join:2 3; exists 4:2; forall 3:2; sum 1:0; sum 2:1; value",
			"a count over the outer block and an unquantified variable; several finals"),
		good("normal-form", "untidy.cnf", "3 true", "join:0 1; join:0 2;"+sumAll,
			"a repeated literal, a tautology, equal clauses, literals that cancel in a parity"),
		good("parity", "xor.cnf", "2 true", countXor, "XOR lines; odd and even Parity gates; operand values"),

		good("order", "pair.cnf", "6 true", "order 3 1 2 1; join:0 1; order 2;"+sumAll,
			"order, with a repeat; a gate keeps the order in which it was made"),
		good("gather-64", "wide-64.cnf", "true", "gather:0 1; assume 1; value", "the widest gather"),
		good("forall", "copy.qdimacs", "true", "join:0 1; exists 2:0; forall 1:0; value", "a true QDIMACS file; forall"),
		good("forall-clausal", "guess.qdimacs", "false", "forall 2:0; forall 2:1; join:0 1; exists 1:0; value",
			"a false QDIMACS file; forall on clauses"),
		good("drop", "copy.qdimacs", "true", "join:0 1; exists 2:0; drop:0; value", "drop and its claim"),
		good("forget", "idle.cnf", "2 true", countIdle, "forget; Restrict gates; three claims merged"),
		good("forget-absent", "chain.cnf", "4 true", "forget 3:0;"+countChain, "forget a variable that the factor lacks"),
		good("fix", "units.cnf", "2 true", "fix 1:0; fix 2:1; join:2; value", "fix; join with one factor"),
		good("fix-product", "idle.cnf", "2 true", "join:0 1; fix 1:0; sum 2:0; value", "fix on a factor that is no leaf"),
		good("pure", "chain.cnf", "true", "pure 1; join:0; pure -2; value", "pure existential literals"),
		good("pure-universal", "lose.qdimacs", "false", "pure -1; pure 2; join:0 1; exists 3:0; value", "pure universal literals"),
		good("assume", "chain.cnf", "true", "assume 1 -2; value", "assume"),
		good("define", "gate.cnf", "2 true", countGate, "define, substitute, discard"),
		good("define-joined", "twins.cnf", "1 true", defineTwins+"join:1 2; substitute:0 1; discard:1; sum 1:0; value",
			"two definitions joined; a Sum over two variables"),
		good("hoist", "hoist.qdimacs", "true",
			"gather:0 1; define 3:0; hoist:0; forall 2:2; join:0 2; exists 3:0; exists 1:0; value",
			"hoist past a universal variable"),
		good("hoist-universal", "copy.qdimacs", "true", "gather:0 1; define 2:0; hoist:0; exists 2:0; forall 1:0; value",
			"hoist stays inside a universal input"),
		good("hoist-counted", "gate-show.cnf", "2 true", defineGate+"hoist:0; join:0 3;"+sumAll, "hoist to rank 0; c ind"),
		good("lemma", "unsat.cnf", "false", "lemma 1:0 1; lemma:-1 2 3; adopt:-2; refute:4",
			"lemma from factors and from a lemma; adopt the empty clause"),
		good("adopt", "idle.cnf", "2 true", "lemma 1:0 1; adopt:-1; adopt:2; fix 1:3; value", "adopt a lemma and a factor; count on"),

		good("refute", "unsat.cnf", "false", "join:0 1; join:2 3; join:0 2; refute:0", "refute a factor with variables"),
		good("refute-count", "unsat-weights.cnf", "0 false", "refute:0", "refute shows no model despite a negative weight"),
		good("refute-drop", "guess.qdimacs", "false", "forall 2:0; forall 2:1; adopt:0; drop:2; gather:0 1; refute:0",
			"refute leaves out a false drop claim"),
		good("witness-true", "win.qdimacs", "true", "assume 1 -2; join:2 3; exists 4:2; forall 3:2; witness",
			"a witness for a true formula, with a variable that is not fixed").withWitness("1 -2 -5 0"),
		good("witness-false", "lose.qdimacs", "false", "assume -1 2; join:0 1; witness:0",
			"a witness for a false formula, without the unused variable further out").withWitness("-1 2 0"),

		good("qcir-shared", "shared.qcir", "4 true", countShared, "QCIR; build; an Xor gate with two parents, whose claims merge"),
		good("qcir-nested", "nested.qcir", "1 true", buildNested+"sum 1:0; sum 2:0; value",
			"ite, exists, forall and restrict gates; a variable bound three times"),
		good("qcir-wide", "wide.qcir", "true", buildWide+"build 8:0 2 1 3 5 4;"+quantifyWide,
			"prenex QCIR; bracketing; an empty gate; a cube with both signs"),
		good("qcir-split", "split.qcir", "1 true", "fix -3:1; fix 1:2; join:0; build 4:0 1; sum 2:3; value",
			"each case of split; an undeclared variable"),
		good("aiger-ascii", "equal.aag", "2 true", buildEqual+"sum 1:0; sum 2:0; value", "ASCII AIGER"),
		good("aiger-binary", "equal.aig", "2 true", buildEqual+"sum 1:0; sum 2:0; value", "binary AIGER"),
		good("aiger-constraint", "constraint.aag", "1 true", "build 3; build 4:0 1; build 5:0 1; join:0 1; sum 1:0; sum 2:0; value",
			"a bad signal, a constraint and a constant").asRelease1(),
		good("qaiger-ascii", "equal-levels.aag", "true", buildEqual+"exists 2:0; forall 1:0; value", "ASCII QAIGER"),
		good("qaiger-binary", "equal-levels.aig", "false", buildEqual+"forall 1:0; exists 2:0; value", "binary QAIGER"),
	}
}
