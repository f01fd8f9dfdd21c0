package plan

import (
	"github.com/sumcert/sumcert/engine/budget"
	"github.com/sumcert/sumcert/engine/internal/meter"
)

// BytesByKind says where the bytes of an encoded plan are. From the first thing
// that is no step of a plan on, or that is past the budget, they count as "other".
func BytesByKind(b *budget.Budget, encoded []byte) map[string]int {
	sizes := map[string]int{}
	d := decoder{data: encoded, budget: b}
	for len(d.data) > 0 {
		before := len(d.data)
		kind, err := d.skipStep()
		if err != nil || d.malformed || !kind.isOrdinary() {
			sizes["other"] = before
			break
		}
		sizes[kind.String()] += before - len(d.data)
	}
	return sizes
}

func (d *decoder) skipStep() (_ Kind, err error) {
	defer meter.Catch(&err)
	meter.Pay(d.budget, entryWork*stepEntries, 0)
	return d.step().Kind, nil
}
