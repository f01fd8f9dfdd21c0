package plan

import "github.com/sumcert/sumcert/engine/budget"

// BytesByKind says where the bytes of an encoded plan are. From the first thing
// that is no step of a plan on, they count as "other".
func BytesByKind(b *budget.Budget, encoded []byte) map[string]int {
	sizes := map[string]int{}
	for d := (decoder{data: encoded, budget: b}); len(d.data) > 0; {
		before := len(d.data)
		kind := d.step().Kind
		if d.malformed || ruleFor(kind).apply == nil || b.Spend(entryWork*stepEntries, 0) != nil {
			sizes["other"] = before
			break
		}
		sizes[kind.String()] += before - len(d.data)
	}
	return sizes
}
