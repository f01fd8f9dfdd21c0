package writer

import "slices"

// A piece is one part in a recipe: the proof of an answer under a cube.
type piece struct {
	cube []int
	recipe
}

func part(answer, plan string, cube ...int) piece {
	return piece{cube, recipe{answer: answer, plan: plan}}
}

// inParts takes the place of the recipe's plan.
func (r recipe) inParts(tree []int, parts ...piece) recipe {
	r.split, r.parts = []step{{kind: splitKind, literals: tree}}, parts
	return r
}

// body returns the parts of a recipe, each as a string.
func (r recipe) body(p *problem) []byte {
	var e encoder
	for _, part := range r.parts {
		e.string(part.sealed(p.under(part.cube), nil))
	}
	return e
}

func partsRecipes() []recipe {
	const (
		countHalf   = "join:0 1; join:0 2;" + sumAll
		countFourth = "join:0 1; join:0 2; join:0 3;" + sumAll
		decideHalf  = "join:0 1; join:0 2; exists 3:0; exists 2:0; exists 1:0; value"
		refuteHalf  = "gather:0 1 2 3 4; refute:0"
		copyHalf    = "join:0 1; join:0 2; exists 2:0; exists 1:0; value"
		guessHalf   = "join:0 1; forall 2:0; refute:0"
		// In these, node 3 is the constant.
		equalHalf   = "build 3; build 4:0 1; build 5:0 1; build 6:0 1; join:0 1; sum 1:0; sum 2:0; value"
		reboundHalf = "build 4; build 5; build 6:0 1; join:0 1; sum 1:0; sum 2:0; value"
	)
	on1, on2 := []int{1, 0, 0}, []int{2, 0, 0}
	high, low := part("3 true", countHalf, 1), part("1 true", countHalf, -1)
	whole := func(name, formula, answer, covers string) recipe {
		return good("parts-"+name, formula, answer, "", covers)
	}
	count := func(name, covers string) recipe { return whole(name, "chain.cnf", "4 true", covers) }
	halves := func(name, covers string) recipe { return count(name, covers).inParts(on1, high, low) }
	changed := func(p piece, change func(*recipe)) piece {
		change(&p.recipe)
		return p
	}
	beside := halves("step", "a step after the split")
	beside.split = append(beside.split, step{kind: stepValue})
	withFactor := halves("factor", "a split with a factor")
	withFactor.split[0].factors = []int{0}
	nested := piece{[]int{-1}, recipe{answer: "1 true"}.inParts([]int{0}, part("1 true", countHalf))}

	return []recipe{
		halves("mc", "a count in two parts, which have version 1"),
		count("one", "a tree of one leaf").inParts([]int{0}, part("4 true", countChain)),
		count("uneven", "a tree that starts with a negative literal, and a cube that is not sorted").inParts([]int{-2, 0, 1, 0, 0},
			part("2 true", countHalf, -2), part("1 true", countFourth, 2, 1), part("1 true", countFourth, 2, -1)),
		whole("wmc", "example.cnf", "5/2 true", "a split on a weighted variable").inParts(on1,
			part("9/4 true", countHalf, 1), part("1/4 true", countHalf, -1)),
		whole("cancel", "cancel-all.cnf", "0 true", "parts that cancel, and so show a model").inParts(on2,
			part("2 true", countHalf, 2), part("-2 true", countHalf, -2)),
		whole("open", "cancel-all.cnf", "0 open", "a part that leaves open whether there is a model").inParts([]int{0}, part("0 open", countChain)),
		whole("zero", "unsat.cnf", "0 false", "no part has a model").inParts(on1, part("0 false", refuteHalf, 1), part("0 false", refuteHalf, -1)),
		whole("true", "chain.cnf", "true", "the existential player wins by the first leaf").inParts(on1, part("true", decideHalf, 1)),
		whole("false", "guess.qdimacs", "false", "the existential player loses by all").inParts(on1, part("false", guessHalf, 1), part("false", guessHalf, -1)),
		whole("forall", "copy.qdimacs", "true", "the universal player loses by all").inParts(on1, part("true", copyHalf, 1), part("true", copyHalf, -1)),
		whole("witness-true", "chain.cnf", "true", "the witness of the winning part").inParts(on1,
			part("true", "assume 1 -2; witness", 1)).withWitness("1 -2 -3 0"),
		whole("witness-false", "lose.qdimacs", "false", "a universal witness, completed by the cube").inParts([]int{-1, 0, 0},
			part("false", "assume 2; gather:0 1 2; witness:0", -1)).withWitness("-1 2 0"),
		whole("circuit", "equal.aag", "2 true", "a cube's literals go into the circuit").inParts(on1,
			part("1 true", equalHalf, 1), part("1 true", equalHalf, -1)),
		whole("bound", "rebound.qcir", "2 true", "a variable that a node binds stays in the circuit").inParts(on1,
			part("1 true", reboundHalf, 1), part("1 true", reboundHalf, -1)),

		halves("version-1", "a split in version 1").withHeader(func(f *fields) { f.version = []byte{1} }).breaks(IllegalStep, "plan.kind"),
		beside.breaks(IllegalStep, "split.alone"),
		withFactor.breaks(IllegalStep, "split.alone"),
		count("nested", "a part in parts").inParts(on1, high, nested).breaks(IllegalStep, "plan.kind"),
		whole("half-tree", "chain.cnf", "3 true", "a tree that lacks a leaf").inParts([]int{1, 0}, high).breaks(IllegalStep, "split.whole"),
		whole("no-tree", "chain.cnf", "0 false", "an empty tree").inParts(nil).breaks(IllegalStep, "split.whole"),
		count("two-trees", "a leaf after the tree").inParts([]int{1, 0, 0, 0}, high, low).breaks(IllegalStep, "split.one-tree"),
		count("variable", "a split on a variable that is not there").inParts([]int{4, 0, 0}, high, low).breaks(IllegalStep, "split.variable"),
		whole("hidden", "show.cnf", "4 true", "a split on a variable that is not counted").inParts(on2,
			part("2 true", "join:0 1; join:0 2; exists 2:0; sum 1:0; sum 3:0; value", 2),
			part("2 true", "join:0 1; join:0 2; exists 2:0; sum 1:0; sum 3:0; value", -2)).breaks(IllegalStep, "split.rank"),
		whole("inner", "copy.qdimacs", "false", "a split on an inner variable").inParts(on2,
			part("false", "join:0 1; join:0 2; exists 2:0; forall 1:0; value", 2)).breaks(IllegalStep, "split.rank"),
		whole("twice", "copy.qdimacs", "false", "a cube with both literals of a universal variable").inParts([]int{1, -1, 0, 0, 0},
			part("false", "gather:2 3; refute:2", 1, -1)).breaks(IllegalStep, "split.once"),
		whole("missing", "chain.cnf", "3 true", "the last part is missing").inParts(on1, high).withContent(unsealed).breaks(Damaged, "content.whole"),
		whole("repeated", "chain.cnf", "6 true", "a part in the place of another").inParts(on1, high, high).breaks(OtherFormula, "problem.digest"),
		count("swapped", "parts in the wrong sequence").inParts(on1, low, high).breaks(OtherFormula, "problem.digest"),
		count("extra", "a part too many").inParts(on1, high, low, low).breaks(Damaged, "seal.equal"),
		whole("sum", "chain.cnf", "5 true", "parts that do not add up").inParts(on1, high, low).breaks(FalseClaim, "split.sum"),
		whole("loser", "guess.qdimacs", "true", "a first part that does not win").inParts(on1, part("false", guessHalf, 1)).breaks(FalseClaim, "split.agree"),
		whole("winner", "chain.cnf", "false", "a part that does not lose").inParts(on1,
			part("true", decideHalf, 1), part("true", decideHalf, -1)).breaks(FalseClaim, "split.agree"),
		count("unsealed", "a part with a wrong seal").inParts(on1, high,
			changed(low, func(r *recipe) { r.content = flipLastByte })).breaks(Damaged, "seal.equal"),
		count("overlong", "a part that goes on after its seal").inParts(on1, high,
			changed(low, func(r *recipe) { r.content = func(c []byte) []byte { return append(c, 0) } })).breaks(Damaged, "seal.last"),
		halves("seal", "a wrong seal after the parts").withContent(flipLastByte).breaks(Damaged, "seal.equal"),
	}
}

// unsealed takes the seal off, which would be read as the start of a part.
func unsealed(content []byte) []byte { return slices.Clip(content[:len(content)-32]) }
