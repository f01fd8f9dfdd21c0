package writer

const (
	countUntidy   = "sum 1:1; sum 2:1; sum 3:2; value"
	countLastTwo  = "sum 2:1; sum 3:1; value"
	countResolved = "resolve 3:0 1 2; erase:5 4; sum 1:4; value"
)

func goodRewritings() []recipe {
	return []recipe{
		plain("version-2", "version 2 without any of its steps").withHeader(func(f *fields) { f.version[0] = 2 }),
		good("erase", "untidy.cnf", "3 true", "erase:0 1;"+countUntidy, "erase an implied clause when counting"),
		good("erase-blocked", "chain.cnf", "true", "erase 1:0; erase 3:1; witness",
			"erase blocked clauses; repairs without clauses").withWitness("1 -2 3 0"),
		good("erase-tautology", "pair.cnf", "true", "erase 1:0; assume 2; erase -1:1; witness",
			"an outer resolvent that is a tautology; a repair that is not made").withWitness("-1 2 -3 0"),
		good("erase-chain", "triangle.cnf", "true", "erase 1:0 2; assume -1 2 3; witness",
			"an outer resolvent with a chain; a repair of a fixed variable").withWitness("1 2 3 0"),
		good("erase-universal", "guess.qdimacs", "false", "erase -2:0; erase 2:1; gather:0 1; refute:0", "erase blocked universal literals"),
		good("erase-universal-witness", "lose.qdimacs", "false", "erase 1:0; erase -2:1; gather:0 1; witness:0",
			"repairs of a universal witness").withWitness("-1 2 0"),
		good("insert", "chain.cnf", "true", "insert -1 -2; join:0 2;"+decideChain, "insert a blocked clause"),
		good("insert-chain", "triangle.cnf", "true", "insert 1 3 2 3:0; assume 2 3; value",
			"insert with a chain; literals out of order and repeated"),
		good("strike", "idle.cnf", "2 true", "strike 2:0 0 1; erase:1 0; sum 1:0; value", "strike, with the clause as its own hint"),
		good("resolve", "chain.cnf", "true", "resolve 2; assume 3; witness", "resolve, and its repairs").withWitness("-1 2 3 0"),
		good("resolve-shown", "show.cnf", "3 true", "resolve 2; sum 1:2; sum 3:2; value", "resolve in a projected count"),
		good("resolve-counted", "gate.cnf", "2 true", countResolved, "resolve a counted variable by its gate; the resolvents' numbers"),
		good("resolve-inner", "inner.qdimacs", "true", "resolve 2:0 1; assume 1; witness",
			"only the named clauses have to be outer").withWitness("1 2 0"),
		good("resolve-64", "wide-66.cnf", "false", "resolve 1:0 1 2; refute:4", "the widest resolve; a named clause without the variable"),
	}
}

func badRewritings() []recipe {
	return []recipe{
		illegal("version-erase", "plan.kind", "untidy.cnf", "3 true", "erase:0 1;"+countUntidy, "erase in version 1").
			withHeader(func(f *fields) { f.version[0] = 1 }),
		illegal("version-kind", "plan.kind", "none.cnf", "8 true", "value", "kind 127 in version 2").
			withHeader(func(f *fields) { f.version[0], f.plan = 2, []byte("\x7f\x00\x00\x11\x00\x00") }),

		illegal("hints-left", "hints.used", "untidy.cnf", "3 true", "erase:0 1 1;"+countUntidy, "a hint after the conflict"),
		illegal("hints-tautology", "hints.used", "pair.cnf", "true", "erase 1:0 1; assume 3; value", "a hint for a tautology"),
		illegal("chain-two-open", "chain.unit", "unsat.cnf", "false", "strike 1 2:0 0 3; refute:0", "a hint with two open literals"),
		illegal("chain-none", "chain.conflict", "chain.cnf", "6 true", "erase:0;"+countLastTwo, "erase without a hint"),
		illegal("erase-itself", "clause.live", "chain.cnf", "6 true", "erase:0 0;"+countLastTwo, "a clause as the reason to erase it"),
		illegal("erase-lemma", "clause.lemma-exists", "untidy.cnf", "3 true", "lemma 1 2:0; erase:0 -1;"+countUntidy,
			"a lemma as the reason to erase the clause that it rests on").walking("erase:0 1;" + countUntidy),
		illegal("erase-absent", "erase.in-clause", "unsat.cnf", "true", "erase 3:0; assume -1 -2; value", "a literal that the clause lacks"),
		illegal("erase-counted", "qrat.not-counted", "chain.cnf", "6 true", "erase 1:0;"+countLastTwo, "a clause blocked on a counted literal"),
		illegal("erase-fixed", "pivot.not-fixed", "chain.cnf", "true", "assume -1 -2; erase 1:0; value", "a clause blocked on a fixed literal"),
		illegal("erase-gathered", "pivot.only-clauses", "unsat.cnf", "true", "gather:2 3; erase 1:0; erase 1:1; assume -1; value",
			"the opposite literal is in a factor of two clauses"),
		illegal("erase-inner", "chain.conflict", "guess.qdimacs", "true", "erase 1:0; assume -1; value", "a tautology on an inner variable"),
		illegal("erase-universal-inner", "chain.conflict", "copy.qdimacs", "false", "erase 1:0; join:0 1; exists 2:0; forall 1:0; value",
			"the same for a universal literal"),

		illegal("insert-tautology", "insert.no-tautology", "chain.cnf", "true", "insert 1 2 -2", "a variable with both signs").before(decideChain),
		illegal("insert-universal", "insert.existential", "lose.qdimacs", "false", "insert 1; forall 1:2; refute:2", "on a universal literal"),
		illegal("insert-absent", "insert.occurs", "unsat.cnf", "false", "insert 3;"+refuteUnsat, "a variable that no factor has"),

		illegal("resolve-universal", "resolve.not-universal", "guess.qdimacs", "true", "resolve 2; value", "a universal variable"),
		illegal("resolve-outer", "resolve.outer", "guess.qdimacs", "true", "resolve 1; value", "a variable that another outranks"),
		illegal("resolve-free", "resolve.dictated", "chain.cnf", "3 true", "resolve 2; sum 1:2; sum 3:2; value", "a counted variable without named clauses"),
		illegal("resolve-weighted", "resolve.not-weighted", "gate-weights.cnf", "2 true", countResolved, "a weighted variable"),
		illegal("resolve-65", "resolve.width", "wide-66.cnf", "false", "resolve 1:0 1 2 3; refute:4", "65 variables"),
		good("leaf-resolve", "chain.cnf", "3 true", "resolve 2:0 1; sum 1:2; sum 3:2; value", "resolve by clauses that allow both values").
			breaks(FalseClaim, "claim.leaf"),
	}
}
