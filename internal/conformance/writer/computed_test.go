package writer

func computedRecipes() []recipe {
	wrong := func(name string, rule Rule, formula, answer, plan, covers string) recipe {
		return good(name, formula, answer, plan, covers).breaks(FalseClaim, rule)
	}
	const (
		all       = "compute;"
		aboveXor  = "compute:5;" + countXor   // the second product has rounds
		aboveShow = "compute:4;" + countShown // the quantifier has rounds
	)
	return []recipe{
		good("compute", "chain.cnf", "4 true", all+countChain, "compute; Product and Sum gates without any message"),
		good("compute-order", "xor.cnf", "2 true", "compute; order 2; join:0 1; order 3 1 3; join:0 2; order 2;"+sumAll,
			"computed gates in three orders; Parity operands"),
		good("compute-weights", "cancel.cnf", "-2/3 true", all+countChain, "computed WeightedSum gates; negative values; weights that cancel"),
		good("compute-nested", "nested.qcir", "1 true", all+buildNested+"sum 1:0; sum 2:0; value", "computed Xor, Forall and Restrict gates; negated operands"),
		good("compute-sides", "twins.cnf", "1 true", all+defineTwins+"join:1 2; substitute:0 1; discard:1; sum 1:0; value",
			"side claims on computed gates; a computed Sum over two variables"),
		good("compute-gathered", "unsat.cnf", "false", "gather:0 1; gather:2 3; join:0 2; compute; refute:0", "gathered operands; compute just before the ending"),
		good("compute-product", "xor.cnf", "2 true", aboveXor, "a computed operand of a gate with rounds has no message"),
		good("compute-cofactors", "show.cnf", "3 true", aboveShow, "the cofactors of a computed gate are read"),
		good("compute-shared", "shared.qcir", "4 true", "compute:6;"+countShared, "a computed gate with a computed parent and one with rounds"),
		good("compute-listed", "chain.cnf", "4 true", "compute:3 1 3 0;"+countChain, "listing a leaf, or a gate twice; nothing is computed"),

		illegal("compute-version", "plan.kind", "chain.cnf", "4 true", all+countChain, "compute in version 1").
			withHeader(func(f *fields) { f.version[0] = 1 }),
		illegal("compute-literal", "step.literals", "chain.cnf", "4 true", "compute 1;"+countChain, "compute with a literal"),
		illegal("compute-twice", "compute.once", "chain.cnf", "4 true", all+all+countChain, "two compute steps"),
		illegal("compute-above", "compute.exists", "chain.cnf", "4 true", "compute:7;"+countChain, "a listed gate that is never made"),
		illegal("compute-negative", "compute.exists", "chain.cnf", "4 true", "compute:-1;"+countChain, "a negative gate"),

		wrong("compute-total", "walk.total", "chain.cnf", "5 true", all+countChain, "a wrong count, with all gates computed"),
		wrong("compute-side", "claim.leaf", "chain.cnf", "false", all+"join:0 1; refute:0", "refute a computed product that has models"),
		wrong("compute-operand", "reduce.product", "xor.cnf", "3 true", aboveXor, "a false claim on a product of a computed gate and a leaf").
			lying(lie{kind: valueMessage}),
		wrong("compute-sum", "claim.leaf", "chain.cnf", "5 true", "compute:4;"+countChain, "a false claim passes through sums to a computed gate").
			lying(lie{kind: valueMessage}),
	}
}
