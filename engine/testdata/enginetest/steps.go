package enginetest

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/sumcert/sumcert/engine/internal/plan"
)

// Steps reads a plan such as "join 0 1; fix -x2 0; value", in which x2 is a
// literal or a node and a bare number is a factor. It panics on anything else.
func Steps(text string) (steps []plan.Step) {
	for part := range strings.SplitSeq(text, ";") {
		words := strings.Fields(part)
		if len(words) == 0 {
			continue
		}
		step := plan.Step{Kind: plan.Order}
		for ; step.Kind.String() != words[0]; step.Kind++ {
			if step.Kind == math.MaxUint8 {
				panic("no such kind of step: " + part)
			}
		}
		for _, word := range words[1:] {
			n, err := strconv.ParseInt(strings.Replace(word, "x", "", 1), 10, 32)
			switch {
			case err != nil:
				panic(err)
			case strings.Contains(word, "x"):
				step.Lits = append(step.Lits, plan.Lit(n))
			default:
				step.Numbers = append(step.Numbers, int32(n))
			}
		}
		steps = append(steps, step)
	}
	return steps
}

// Text writes a plan as Steps reads it.
func Text(steps []plan.Step) string {
	parts := make([]string, len(steps))
	for i, step := range steps {
		parts[i] = step.Kind.String()
		for _, l := range step.Lits {
			parts[i] += strings.Replace(fmt.Sprintf(" x%d", l), "x-", "-x", 1)
		}
		for _, id := range step.Numbers {
			parts[i] += fmt.Sprintf(" %d", id)
		}
	}
	return strings.Join(parts, "; ")
}
