package eliminate

// The numbers that were tuned on the corpus, and what each trades.
const (
	// Clauses with at most one gate for so many variables count as having none.
	// With a higher number, more runs repeat one that ignores the gates.
	variablesPerGate = 32

	// A batch of definitions is substituted in one pass. At most so many of them
	// reach across a level. More saves passes, and doubles the width of their product.
	mostOverlap = 4

	// A sweep joins neighbouring factors while they have fewer nodes together. More
	// saves passes over the large diagram, and prunes it later.
	clusterNodes = 500

	// Sifting may take so much work for each node. More finds better orders, and
	// takes the time from eliminating.
	siftWorkPerNode = 200

	// Sifting looks at so many diagrams at most, and at none that is so many times
	// smaller than the largest. The others may grow in the new order.
	mostSifted, siftedSizeRatio = 256, 64

	// An annealed tree whose tables have about 2^neutralTreeBits entries gets its
	// plain share. The share doubles for each bitsPerPriority fewer, since a narrow
	// tree's run is sure to end: its diagrams take about a hundredth of what the
	// tables would. A wide one may still suit a formula with few models, so its
	// share is only halved.
	neutralTreeBits, bitsPerPriority = 46, 3
	lowestPriority, highestPriority  = -1, 4
)
