package sat

// The numbers that steer the search. All but the glues count conflicts.
const (
	// The first mode lasts for firstSwitch, and each later one for at least that and
	// for one in switchGrowth of all so far. Longer modes suit long calls, and leave a
	// short one with a single mode.
	firstSwitch, switchGrowth = 2000, 4

	// With scores, a stable mode lasts stableFavour times as long. More finds models
	// sooner, and refutations later.
	stableFavour = 4

	// Each conflict counts scoreGrowth times as much as the last. More follows the search sooner, and forgets more.
	scoreGrowth = 1.05

	// The stable mode restarts after stableUnit times a term of the Luby sequence.
	// More keeps it near a model, and slower to leave a bad corner.
	stableUnit = 512

	// The other mode restarts once the glue of the last recentSpan clauses is
	// restartPercent of that of the last usualSpan. Less restarts more often, which
	// shortens refutations and repeats more propagation.
	recentSpan, usualSpan, restartPercent = 32, 1 << 14, 110

	// Reductions are firstReduction apart, and reductionGrowth more each time. A large
	// arena adds one for each wordsPerConflict. Rarer ones keep more knowledge, and slow propagation down.
	firstReduction, reductionGrowth, wordsPerConflict = 1000, 100, 1024

	// A reduction forgets forgottenPercent of the idle clauses. Those of bestGlue
	// or less are never idle, and those of goodGlue outlast one more reduction after each use.
	forgottenPercent, bestGlue, goodGlue = 75, 2, 6

	// Shortening a learnt clause follows reasons to this depth. More removes a few more literals, on a deeper stack.
	deepestReason = 200

	// With fewInputs, deciding them alone settles a call in few conflicts, where
	// gates can take thousands. With many more, it loses the short refutations that need gates.
	fewInputs = 16
)
