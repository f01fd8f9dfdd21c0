package family

import (
	"slices"
	"strconv"

	"github.com/sumcert/sumcert/internal/bench/cnf"
)

// domino is the game in which two players take turns to cover two adjacent free squares of a row
// of n, and whoever cannot loses. It is true if the first player can force a win.
func domino(n int) (*cnf.Formula, string) {
	g := game{covered: make([][]int, n)}
	var legal []int // one for each turn so far
	for turn := range n / 2 {
		player := cnf.Exists
		if turn%2 == 1 {
			player = cnf.Forall
		}
		move := g.move(player)
		ok := g.legal(move)
		if player == cnf.Exists {
			// The first illegal move loses, so a move has to be legal only if all before it were.
			g.clause(append(negated(legal), ok)...)
		}
		legal = append(legal, ok)
		if len(legal) < n/2 {
			g.cover(move)
		}
	}
	if len(legal)%2 == 0 {
		// After n/2 legal moves no room is left, and it would be the first player's turn.
		g.clause(negated(legal)...)
	}
	g.Order = g.squares.order()
	return &g.Formula, strconv.FormatBool(firstPlayerWins(n))
}

type game struct {
	builder
	squares columns
	covered [][]int // for each square, the literal that says so; none before the first move
}

// move has a variable for each i, which puts a domino on squares i and i+1.
func (g *game) move(player cnf.Quantifier) []int {
	move := make([]int, len(g.covered)-1)
	for i := range move {
		move[i] = g.variable(player)
		g.squares.place(&g.builder, i)
	}
	return move
}

// legal says that the move places exactly one domino, on free squares.
func (g *game) legal(move []int) int {
	var placed, clash []int // each is empty, or one literal about the squares to the left
	for i, here := range move {
		obstacles := slices.Concat(placed, g.covered[i], g.covered[i+1])
		if len(obstacles) > 0 {
			clash = []int{g.or(append(clash, g.and(here, g.or(obstacles...)))...)}
		}
		placed = []int{g.or(append(placed, here)...)}
		g.squares.place(&g.builder, i+1)
	}
	ok := g.and(append(placed, negated(clash)...)...)
	g.squares.place(&g.builder, len(move))
	return ok
}

func (g *game) cover(move []int) {
	for i, before := range g.covered {
		dominoes := move[max(i-1, 0):min(i+1, len(move))]
		g.covered[i] = []int{g.or(append(before, dominoes...)...)}
		g.squares.place(&g.builder, i)
	}
}

// firstPlayerWins applies the Sprague-Grundy theorem: a move splits a row into two shorter ones.
func firstPlayerWins(n int) bool {
	grundy := make([]int, n+1)
	for length := 2; length <= n; length++ {
		reached := map[int]bool{}
		for left := range length - 1 {
			reached[grundy[left]^grundy[length-2-left]] = true
		}
		for reached[grundy[length]] {
			grundy[length]++
		}
	}
	return grundy[n] != 0
}
