package checker_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/sumcert/sumcert/engine/budget"
)

// Wide gates earn a large bound on the work of computed gates. The budget has to
// hold whether that goes into those gates themselves or into one that is exponential.
func TestComputedGatesStopAtTheBudget(t *testing.T) {
	const n = 40
	formula, joins := fmt.Sprintf("p cnf 1000 %d\nx%s0\nx%[2]s0\n", n+2, numbers(1, 1000)), ""
	for i := range n {
		formula += fmt.Sprintln(i+1, n+i+1, 0)
		if i > 0 {
			joins += fmt.Sprint("join 0 ", i, "; ")
		}
	}
	earn := fmt.Sprintf("compute; define x1 %d", n)
	for kind, start := range map[error]string{budget.ErrTime: earn, budget.ErrMemory: joins + "define x1 0; " + earn} {
		file := costly{formula: formula, plan: repeated(start, fmt.Sprintf("define x1 %d; substitute %d %[1]d", n, n+1), 500, fmt.Sprint("refute ", n+1))}.file(t)
		var err error
		allocated := allocatedBy(func() { err = checkEmbedded(smallBudget(t, file), file) })
		if !errors.Is(err, kind) || strings.Contains(err.Error(), "step") || allocated > mostGarbage*testedMemory {
			t.Errorf("got %v after allocating %d bytes, want from the walk: %v", err, allocated, kind)
		}
	}
}
