package diagram

import (
	"testing"

	"github.com/sumcert/sumcert/engine/budget"
	"github.com/sumcert/sumcert/engine/internal/field"
)

// paidForProbes enters keys at level 0, each of which is paid for as a pair is.
func paidForProbes(t *testing.T, seed field.Elem, keys int32) int64 {
	t.Helper()
	b := budget.New(t.Context(), budget.Limits{})
	table := newTable(b, seed)
	table.reset(0)
	for i := range keys {
		table.probes += probesPerPair
		if id, known := table.number(node{0, i, i / 2}); id != i || known {
			t.Fatalf("key %d has the number %d", i, id)
		}
	}
	work, _ := b.Spent()
	return work
}

func TestProbesAreChargedOnlyIfTheSeedIsBad(t *testing.T) {
	const keys = 2000
	if work := paidForProbes(t, field.Elem{Lo: 0x9e3779b97f4a7c15, Hi: 0x243f6a8885a308d3}, keys); work != 0 {
		t.Errorf("with a good seed, %d units were charged", work)
	}
	// This seed multiplies each key by 0, so it meets all those before it.
	if work := paidForProbes(t, field.Elem{}, keys); work < keys*keys/2 {
		t.Errorf("with the worst seed, only %d units were charged", work)
	}
}
