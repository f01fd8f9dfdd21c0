package writer

// chainCases goes through chain.cnf: 2 and 3 hold; 2 fails without 3; -2 and 1 hold; -2 fails without 1.
const chainCases = "enumerate 2 3 1:2 -1 1 1 -1 0"

func enumerationRecipes() []recipe {
	return []recipe{
		good("enumerate", "chain.cnf", "4 true", chainCases, "enumerate; a case that leaves a variable open"),
		good("enumerate-weights", "example.cnf", "5/2 true", chainCases, "the weights of a case"),
		good("enumerate-show", "show-weights.cnf", "71/28 true", "lemma 1 3:0 1; enumerate 3 2 1 -2:2 2 -1 -1",
			"an existential variable changes its value; a lemma as a hint"),
		good("enumerate-fixed", "units.cnf", "2 true", "fix 1:0; enumerate -2:-2 0 1 0", "a fixed literal satisfies a clause"),

		illegal("enumerate-decide", "enumerate.count", "chain.cnf", "true", "enumerate 2 3:2", "when deciding"),
		illegal("enumerate-parity", "enumerate.clauses", "parity.cnf", "4 true", "enumerate:0", "a factor that is a parity"),
		illegal("enumerate-short", "enumerate.whole", "chain.cnf", "2 true", "enumerate 2 3:2 -1 1", "a case is missing"),
		illegal("enumerate-few-literals", "enumerate.literals", "none.cnf", "8 true", "enumerate:1", "a case has more literals than are left"),
		illegal("enumerate-long", "enumerate.nothing-left", "chain.cnf", "4 true", chainCases+" 0", "a case after the last"),
		illegal("enumerate-unsatisfied", "enumerate.satisfied", "chain.cnf", "8 true", "enumerate:0", "a case that leaves a clause open"),
		illegal("enumerate-unrefuted", "chain.conflict", "chain.cnf", "0 false", "enumerate:-1", "a case without a model has no chain"),
		illegal("enumerate-twice", "enumerate.undecided", "idle.cnf", "4 true", "enumerate 1 1:2 0 -1 0 1", "a variable is decided twice"),
		illegal("enumerate-absent", "enumerate.occurs", "units-weights.cnf", "672 true", "enumerate 1 -2 3:3 0 -1 1 -1 0", "a decision on a variable that is in no clause"),
		illegal("enumerate-fixed-again", "enumerate.not-fixed", "units.cnf", "2 true", "fix 1:0; enumerate -1 -2:-2 0 -2 1 0", "a decision on a fixed variable"),
		illegal("enumerate-universal", "enumerate.not-universal", "unit.qdimacs", "1 true", "enumerate 1:1", "a universal variable is given a value"),
	}
}
