package heap

import (
	"math/rand/v2"
	"testing"
)

func TestAgreesWithAMap(t *testing.T) {
	const bound = 20
	random := rand.New(rand.NewPCG(1, 1))
	h, keys := New(bound), map[int32]int64{}
	for range 5000 {
		switch number := random.Int32N(bound); random.IntN(4) {
		case 0:
			h.Remove(number)
			delete(keys, number)
		case 1:
			if len(keys) == 0 {
				continue
			}
			first := h.Pop()
			for other, key := range keys {
				if key < keys[first] || key == keys[first] && other < first {
					t.Fatalf("%d came before %d in %v", first, other, keys)
				}
			}
			delete(keys, first)
		default:
			keys[number] = random.Int64N(8)
			h.Set(number, keys[number])
		}
		for number := range int32(bound) {
			if _, has := keys[number]; has != h.Has(number) || h.Len() != len(keys) {
				t.Fatalf("the heap differs from %v at %d", keys, number)
			}
		}
	}
}
