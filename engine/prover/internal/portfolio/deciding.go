package portfolio

import (
	"slices"

	"github.com/sumcert/sumcert/engine/internal/model"
	"github.com/sumcert/sumcert/engine/prover/internal/analyse/preprocess"
	"github.com/sumcert/sumcert/engine/prover/internal/eliminate"
	"github.com/sumcert/sumcert/engine/prover/internal/method"
	"github.com/sumcert/sumcert/engine/prover/internal/search/argue"
	"github.com/sumcert/sumcert/engine/prover/internal/search/backbone"
	"github.com/sumcert/sumcert/engine/prover/internal/search/game"
)

const (
	// The first row has firstHeadStart of work to itself, or more while its end is in sight.
	// Where it is that quick, its proof is usually much shorter than a search's. More
	// keeps the formulas waiting that only search finds easy.
	firstHeadStart = 6 << 20

	// On a QBF, the rows that rewrite the clauses for their diagrams join once the others
	// have had easyDecision of work together. More spares more easy formulas their
	// set-up, and keeps waiting the formulas that need them.
	easyDecision = 12 << 20

	// The rows that they improve on leave so many rounds later.
	olderOverlap = 3

	// Unrolling copies the formula for each assignment to the universal variables. It has
	// a row for up to mostUnrolledVariables of them, and mostUnrolled conjuncts in all copies.
	// Higher limits take time from expansion, which copies only where it has to.
	mostUnrolledVariables, mostUnrolled = 5, 1 << 22

	// With so many universal blocks, a formula is taken for a game of many turns.
	manyBlocks = 2

	// If they have up to shortMove variables on average, its positions may be few enough
	// for diagrams. A higher number takes time from search, which wider games need.
	shortMove = 8

	// Those diagrams keep their whole share up to 2^gameLeeway times the usual size.
	// More wins larger boards, and spends more memory and time on those that are too large.
	gameLeeway = 6

	// rewriteEffort limits the work of rewriting. More shortens large formulas
	// further, and keeps the rows that need them waiting.
	rewriteEffort = 40 << 20

	// vivifiedGrowth is how many clauses an elimination may add in the most thorough rewriting.
	vivifiedGrowth = 16

	// mostSearched limits the variables and nodes for search, which recurses as deep as the gates go.
	mostSearched = 1 << 20
)

// The ways to eliminate that several rows share.

func siftedClauses() eliminate.Method {
	return eliminate.Method{Order: eliminate.GreedyOrder, Schedule: eliminate.CheapestFirst, SiftAbove: firstSift}
}

func siftedGates() eliminate.Method {
	return eliminate.Method{Definitions: eliminate.Backward, Order: eliminate.InterleavedOrder, Force: true, Schedule: eliminate.CheapestFirst, SiftAbove: firstSift}
}

func depthFirstGates() eliminate.Method {
	return eliminate.Method{Definitions: eliminate.Backward, Separate: true, Order: eliminate.DepthFirstOrder, SiftAbove: firstSift}
}

func forwardGates() eliminate.Method {
	return eliminate.Method{Definitions: eliminate.Forward, Order: eliminate.InterleavedOrder, SiftAbove: firstSift}
}

func siftedMinFill() eliminate.Method {
	return eliminate.Method{Definitions: eliminate.Joined, Order: eliminate.EliminationOrder, Schedule: eliminate.MinFill, Absorb: true, SiftAbove: firstSift}
}

// A shape is what the prefix says of a formula.
type shape struct {
	universals int // variables
	blocks     int // of those
}

func shapeOf(p *model.Problem) (s shape) {
	blocks := map[model.Rank]bool{}
	for _, rank := range p.Ranks {
		if rank.Universal() {
			s.universals++
			blocks[rank] = true
		}
	}
	s.blocks = len(blocks)
	return s
}

func (s shape) hasShortMoves() bool { return s.universals <= shortMove*s.blocks }

// forDeciding returns the rows for deciding clauses.
func (r Request) forDeciding() []Row {
	s := shapeOf(r.Problem)
	moveShare, backboneShare := 1, 1
	if s.universals == 0 { // then either scout can settle the problem alone
		moveShare, backboneShare = 4, 6
	}
	rows := []Row{
		{Name: "FORCE order", Share: 2, HeadStart: firstHeadStart, Method: eliminate.Method{Definitions: eliminate.Backward, Order: eliminate.GreedyOrder, Force: true}},
		{Name: "prefix order", Share: 2, Method: eliminate.Method{Order: eliminate.PrefixOrder}},
		{Name: "sifted clauses", Share: 3, Method: siftedClauses()},
		{Name: "sifted gates", Share: 2, Method: siftedGates()},
		{Name: "depth-first gates", Share: 1, Method: depthFirstGates()},
		{Name: "forward gates", Share: 1, Method: forwardGates()},
		{Name: "min-fill", Share: 1, Method: siftedMinFill()},
		{Name: "sweep", Share: 1, Method: eliminate.Method{Order: eliminate.GreedyOrder, Schedule: eliminate.Sweeping}},
		{Name: "first move", Share: moveShare, Method: game.Method{}},
		{Name: "backbone", Share: backboneShare, Method: backbone.Method{}},
	}
	// A large formula gets few rounds, so the search that suits most comes early, and the others last.
	searches := r.searches()
	early := min(1, len(searches))
	rows = slices.Concat(rows[:1], searches[:early], s.gameOrders(), rows[1:], searches[early:])
	if r.Format < 2 || s.universals == 0 {
		return rows
	}
	return r.withRewrittenClauses(rows)
}

// forCircuits returns the rows for deciding or counting a circuit.
func (r Request) forCircuits() []Row {
	rows := []Row{
		{Name: "interleaved order", Share: 2, Method: eliminate.Method{Definitions: eliminate.Backward, Order: eliminate.InterleavedOrder}},
		{Name: "sifted depth-first order", Share: 2, Method: eliminate.Method{Definitions: eliminate.Backward, Order: eliminate.DepthFirstOrder, SiftAbove: firstSift}},
		{Name: "sifted FORCE order", Share: 1, Method: eliminate.Method{
			Definitions: eliminate.Backward, Order: eliminate.GreedyOrder, Force: true, Schedule: eliminate.CheapestFirst, SiftAbove: firstSift,
		}},
	}
	return slices.Concat(rows, shapeOf(r.Problem).gameOrders(), r.searches())
}

// gameOrders returns the rows for a game, if the formula looks like one.
func (s shape) gameOrders() []Row {
	if s.blocks < manyBlocks {
		return nil
	}
	share, leeway := 2, 0
	if s.hasShortMoves() {
		share, leeway = 10, gameLeeway
	}
	return []Row{
		{Name: "timeline order", Share: share, Method: eliminate.Method{Definitions: eliminate.Forward, Order: eliminate.TimelineOrder, Leeway: leeway}},
		{Name: "players' order", Share: share, Method: eliminate.Method{
			Definitions: eliminate.Backward, Order: eliminate.PlayersOrder, Schedule: eliminate.CheapestFirst, Leeway: leeway,
		}},
	}
}

// withRewrittenClauses adds the rows that rewrite a QBF for their diagrams. Those that they improve on leave soon after.
func (r Request) withRewrittenClauses(rows []Row) []Row {
	var round int64
	for _, row := range rows {
		round += int64(row.Share) * r.turn()
	}
	from := int(easyDecision / round)
	for i, row := range rows {
		if isImprovedOn(row.Method) {
			rows[i].Until = from + olderOverlap
		}
	}
	return append(rows,
		Row{Name: "completed, sifted gates", Share: 3, From: from, Method: completed(siftedGates())},
		Row{Name: "completed, forward gates", Share: 3, From: from, Method: completed(forwardGates())},
		Row{Name: "completed, depth-first gates", Share: 2, From: from, Method: completed(depthFirstGates())},
		Row{Name: "resolved, sifted clauses", Share: 2, From: from, Method: resolved(siftedClauses())},
		Row{Name: "vivified, sifted clauses", Share: 3, From: from, Method: vivified(siftedClauses())},
		Row{Name: "resolved, min-fill", Share: 1, From: from, Method: resolved(siftedMinFill())},
	)
}

// isImprovedOn holds for the scouts, and for the methods that both use definitions and sift.
func isImprovedOn(m method.Method) bool {
	switch m := m.(type) {
	case game.Method, backbone.Method:
		return true
	case eliminate.Method:
		return m.Definitions != eliminate.Ignored && m.SiftAbove > 0
	}
	return false
}

// completed keeps the gates whole, and finds more.
func completed(then method.Method) method.Rewritten {
	return method.Rewritten{Then: then, Techniques: preprocess.Options{Equivalences: true, Unguard: true, Complete: true, Effort: rewriteEffort}}
}

// resolved gives the gates up for fewer variables.
func resolved(then method.Method) method.Rewritten {
	return method.Rewritten{Then: then, Techniques: preprocess.Options{Equivalences: true, Subsume: true, Block: true, Eliminate: true, Effort: rewriteEffort}}
}

// vivified goes further than resolved.
func vivified(then method.Method) method.Rewritten {
	m := resolved(then)
	m.Techniques.Probe, m.Techniques.Vivify, m.Techniques.Growth = true, true, vivifiedGrowth
	return m
}

// searches returns the rows that play the formula. Of a count they can show only
// that it is 0, and they give no marginals.
func (r Request) searches() []Row {
	p, s := r.Problem, shapeOf(r.Problem)
	isCircuit := len(p.Nodes) > 0
	switch {
	case r.Format < 2 || r.Marginals || p.Variables+len(p.Nodes) > mostSearched:
		return nil
	case s.universals == 0 && isCircuit:
		return []Row{{Name: "search with sweeping", Share: 5, Method: argue.Method{Options: argue.Options{Sweep: true}}}}
	case s.universals == 0:
		return []Row{{Name: "search on resolvents", Share: 8, Method: resolved(argue.Method{})}}
	}
	onGates := func(options argue.Options) method.Method {
		return completed(argue.Method{Gates: true, Options: options})
	}
	expand := argue.Both
	if r.Playable { // copies give the winner no strategy
		expand = 0
	}
	rows := []Row{{Name: "search with expansion", Share: 8, Method: onGates(argue.Options{Expand: expand})}}
	switch size := p.Conjuncts() + len(p.Nodes); {
	case !r.Playable && s.universals <= mostUnrolledVariables && size<<s.universals <= mostUnrolled:
		rows[0] = Row{Name: "unrolled search", Share: 32, Method: onGates(argue.Options{Unroll: true, Narrow: argue.Universal})}
	case s.blocks < manyBlocks:
		rows = append(rows, Row{Name: "steady search with expansion", Share: 8, Method: onGates(argue.Options{Expand: expand & argue.Existential, Scores: true})})
	default:
		rows[0].Share = 4
		rows = append(rows, Row{Name: "narrow search", Share: 4, Method: onGates(argue.Options{Narrow: argue.Both})})
	}
	if p.Counting {
		return rows
	}
	synthesisShare, functionsShare := 4, 3
	if s.blocks >= manyBlocks && s.hasShortMoves() { // a response to a short move is seldom more than its values
		synthesisShare, functionsShare = 7, 1
	}
	if !r.Playable {
		rows = append(rows, Row{Name: "search with synthesis", Share: synthesisShare, Method: onGates(argue.Options{Synthesise: argue.Existential, Expand: expand})})
	}
	rows = append(rows, Row{Name: "search with functions", Share: functionsShare, Method: onGates(argue.Options{Respond: true})})
	if isCircuit {
		return rows
	}
	return append(rows, Row{Name: "search on resolvents", Share: functionsShare, Method: resolved(argue.Method{Options: argue.Options{Respond: true, Expand: expand}})})
}
