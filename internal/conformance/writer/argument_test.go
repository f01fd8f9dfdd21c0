package writer

const (
	opposeCopy   = "oppose; instance 2 1:-1; conclude:-12; value"
	refuteGuess  = "unfold; instance 2 -1:-1; conclude:-12; refute:2"
	emptyProduct = "lemma:-1 -2; conclude:-3"
)

func goodArguments() []recipe {
	return []recipe{
		good("oppose", "copy.qdimacs", "true", opposeCopy, "oppose; an instance that puts in a variable"),
		good("unfold", "guess.qdimacs", "false", refuteGuess, "unfold; an instance that is the empty clause"),
		good("conjoin", "either.qdimacs", "true", "oppose; conjoin 1 2; conjoin 2 1 3; lemma 1 -5:-7; lemma -1:-1 -4; conclude:-10; witness",
			"conjoin, and again with the same set; a conclusion that gives the witness").withWitness("1 0"),
		good("instance-copy", "expand.qdimacs", "false",
			"unfold; instance 2 -4:-1; instance 2 -4:-1; lemma:-31 -28 -29 -30 -21 -24; conclude:-32; refute:4",
			"a copy, which the same move shares; the numbers of vertices and of their lemmas"),
		good("unfold-definition", "copy.qdimacs", "true", "gather:0 1; define 2:0; oppose:0;"+emptyProduct+"; value", "a definition gives way to its function"),
		good("unfold-product", "copy.qdimacs", "true", "join:0 1; define 2:0; oppose:0;"+emptyProduct+"; value", "a definition that is a product"),
		good("unfold-fixed", "either.qdimacs", "true", "pure 1; oppose;"+emptyProduct+"; witness", "a fixed literal is put in").withWitness("1 0"),
		good("unfold-circuit", "same.qcir", "0 false", "unfold; lemma:-1 -2; conclude:-6; refute:1", "and and xor nodes; equal conjunctions are one vertex; a count"),
	}
}

func badArguments() []recipe {
	return []recipe{
		illegal("argument-none", "argument.open", "chain.cnf", "true", "conjoin 1 2", "conjoin outside an argument").before(decideChain),
		illegal("argument-over", "argument.open", "chain.cnf", "true", "unfold; order 1; conjoin 1 2", "another step has ended the argument").before(decideChain),
		illegal("argument-factor", "clause.no-factor", "unsat.cnf", "true", "oppose; lemma 1:0 1; lemma:-20 2 3; conclude:-21; value",
			"a factor as a hint for the universal player"),
		illegal("argument-adopt", "clause.lemma-exists", "either.qdimacs", "true", "oppose; lemma -1:-1 -4; adopt:-6", "adopt after an argument's lemma").
			before("pure 1; drop:0; value"),
		illegal("oppose-count", "oppose.decide", "chain.cnf", "4 true", "oppose", "when counting").before(countChain),
		illegal("unfold-clause", "unfold.defines", "chain.cnf", "true", "unfold:0", "a factor that defines nothing").before(decideChain),
		illegal("unfold-parity", "unfold.factor", "parity.cnf", "true", "oppose;"+emptyProduct+"; value", "a factor that is a parity"),
		illegal("unfold-defined-parity", "unfold.clauses", "parity.cnf", "true", "define 2:0; oppose:0;"+emptyProduct+"; value", "a definition that is a parity"),
		illegal("unfold-twice", "unfold.unused", "copy.qdimacs", "true", "gather:0 1; define 2:0; oppose:0 0;"+emptyProduct+"; value", "a variable is defined twice"),
		illegal("unfold-universal", "unfold.not-universal", "guess.qdimacs", "true", "gather:0 1; define 2:0; oppose:0;"+emptyProduct+"; value",
			"a definition of a universal variable"),
		illegal("unfold-outranked", "unfold.top-rank", "guess.qdimacs", "true", "gather:0 1; define 1:0; oppose:0;"+emptyProduct+"; value",
			"a definition whose input comes later"),
		illegal("unfold-binding", "unfold.node", "bound.qcir", "true", "oppose;"+emptyProduct+"; value", "a node that binds a variable"),
		illegal("unfold-witness", "witness.not-eliminated", "twins.qdimacs", "true", "gather:0 1; define 2:0; oppose:0;"+emptyProduct+"; witness",
			"a witness after a definition of an outermost variable"),
		illegal("instance-odd", "instance.pairs", "copy.qdimacs", "true", "oppose; instance 2 1 2:-1; conclude:-12; value", "a variable without a literal"),
		illegal("instance-loser", "instance.winner", "copy.qdimacs", "false", "unfold; instance 2 -1:-1; conclude:-12; refute:2", "a move of the loser's variable"),
		illegal("instance-later", "instance.rank", "guess.qdimacs", "false", "oppose; instance 1 2:-1", "a literal that is not known yet").before(refuteGuess),
		illegal("instance-tautology", "instance.no-tautology", "copy.qdimacs", "true", "oppose; instance 2 1:-3; instance 2 1:-1; conclude:-13; value",
			"an instance with both signs"),
		illegal("instance-witness", "witness.not-eliminated", "either.qdimacs", "true", "oppose; instance 1 3:-1; conclude:-6; witness",
			"a witness after a move of an outermost variable"),
		illegal("conclude-loser", "conclude.winner", "guess.qdimacs", "true", "oppose; conclude:-1; value", "a lemma that the loser can make true"),
	}
}
