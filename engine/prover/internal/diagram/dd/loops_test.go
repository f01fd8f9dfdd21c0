package dd

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/sumcert/sumcert/engine/testdata/enginetest"
)

func randomNodes(r *rand.Rand, n int, bound uint32) []Node {
	nodes := make([]Node, n)
	for i := range nodes {
		nodes[i] = Node{Lo: r.Uint32N(bound), Hi: r.Uint32N(bound)}
	}
	return nodes
}

// numberByMap is what a table does.
func numberByMap(nodes []Node, start uint32, reducing bool) (list []Node, numbers []uint32) {
	known := map[Node]uint32{}
	for _, n := range nodes {
		if _, found := known[n]; !found && reducing && n.Lo == n.Hi {
			known[n] = n.Lo
		} else if !found {
			known[n], list = start+uint32(len(list)), append(list, n)
		}
		numbers = append(numbers, known[n])
	}
	return list, numbers
}

func TestTablesNumberAsMapsDo(t *testing.T) {
	const start = 1 << 20
	requests := func(number func(*table, []request, []Node, uint32, []uint32, uint32) uint32) func(*table, []Node, []Node, uint32, []uint32) uint32 {
		return func(t *table, nodes, list []Node, count uint32, out []uint32) uint32 {
			queue := make([]request, len(nodes))
			for i, n := range nodes {
				queue[i] = request{n, uint32(i)}
			}
			return number(t, queue, list, count, out, start)
		}
	}
	nodes := func(number func(*table, []Node, []Node, uint32, []uint32, uint32) uint32) func(*table, []Node, []Node, uint32, []uint32) uint32 {
		return func(t *table, nodes, list []Node, count uint32, out []uint32) uint32 {
			return number(t, nodes, list, count, out, start)
		}
	}
	for name, loop := range map[string]struct {
		number   func(t *table, nodes, list []Node, count uint32, out []uint32) uint32
		start    uint32
		reducing bool
	}{
		"requests":       {requests((*table).numberRequests), start, false},
		"requests in Go": {requests((*table).numberRequestsInGo), start, false},
		"nodes":          {nodes((*table).numberNodes), start, true},
		"nodes in Go":    {nodes((*table).numberNodesInGo), start, true},
		"keys":           {(*table).numberKeys, 0, false},
		"keys in Go":     {(*table).numberKeysInGo, 0, false},
	} {
		r, one := enginetest.Rand(1), &table{}
		for trial := range 200 {
			n := 2 + r.IntN(1<<r.IntN(12))
			switch trial {
			case 50:
				n = cachedSlots // so the table is dense, and has many collisions
			case 100:
				one.base = 1<<30 - 100 // so it has to start again soon
			}
			in := randomNodes(r, n, 1+r.Uint32N(uint32(n)))
			wantList, want := numberByMap(in, loop.start, loop.reducing)
			list, got, half := make([]Node, n), make([]uint32, n), n/2
			one.reset(n)
			count := loop.number(one, in[:half], list, 0, got)
			count = loop.number(one, in[half:], list, count, got[half:])
			if !slices.Equal(list[:count], wantList) || !slices.Equal(got, want) {
				t.Fatalf("%s, trial %d: other numbers for %d nodes", name, trial, n)
			}
		}
	}
}

func TestDescentsAskForTheChildren(t *testing.T) {
	const size, levels, first = 60, 5, 1000
	for seed := range enginetest.Trials(100) {
		r := enginetest.Rand(seed)
		var sides [2]side
		var rank [2][]uint32
		for i := range sides {
			sides[i] = side{randomNodes(r, size-3, size), 3, []uint32{3, 30, size - 1, none}[r.IntN(4)]}
			rank[i] = flat(randomNodes(r, size/2, levels))
		}
		pairs := randomNodes(r, 1+r.IntN(2000), size)
		var want [levels][]request
		var wantLeft, wantRight []Node
		for i, pair := range pairs {
			u, v := sides[0].children(pair.Lo), sides[1].children(pair.Hi)
			wantLeft, wantRight = append(wantLeft, u), append(wantRight, v)
			for j, child := range []Node{{Lo: u.Lo, Hi: v.Lo}, {Lo: u.Hi, Hi: v.Hi}} {
				q := &want[min(rank[0][child.Lo], rank[1][child.Hi])]
				*q = append(*q, request{child, uint32(first + 2*i + j)})
			}
		}
		for _, descend := range []func(*descent, []Node, []Node, []Node, uint32){(*descent).descend, (*descent).descendInGo} {
			d := descent{&queues{}, sides[0], sides[1], &rank}
			d.queues.reset(levels)
			left, right := make([]Node, len(pairs)), make([]Node, len(pairs))
			descend(&d, pairs, left, right, first)
			var got [levels][]request
			for i := range got {
				d.queues.drain(i, func(block []request) { got[i] = append(got[i], block...) })
			}
			if !slices.Equal(left, wantLeft) || !slices.Equal(right, wantRight) || !slices.EqualFunc(got[:], want[:], slices.Equal) {
				t.Fatalf("seed %d: other children or requests", seed)
			}
		}
	}
}
