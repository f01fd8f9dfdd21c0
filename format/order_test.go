package format_test

import (
	"fmt"
	"strings"
	"testing"
)

func TestReadOrder(t *testing.T) {
	const cnf, qcir, aiger = "p cnf 4 0", "free(x, 1) output(g) g = and(x)", "aag 2 2 0 1 0|2|4|2|i1 b"
	for _, test := range []struct{ formula, order, want string }{
		{cnf, "3 1|4||2", "[3 1 4 2]"},
		{cnf, "\ufeff# top\r|4\t2 # 1\r3", "[4 2 3]"},
		{cnf, "", "[]"},
		{cnf, "1|2 1", "o:2: variable 1 is listed twice"},
		{cnf, "5", `o:1: "5" is not a variable of the formula`},
		{cnf, "1 0", `o:1: "0" is not a variable of the formula`},
		{cnf, "-1", `o:1: "-1" is not a variable of the formula`},
		{qcir, "1 x", "[2 1]"},
		{qcir, "2", `o:1: "2" is not a variable of the formula`},
		{qcir, "g", `o:1: "g" is not a variable of the formula`},
		{aiger, "b 1", "[2 1]"},
	} {
		order, err := mustRead(t, lines(test.formula), byDefault).ReadOrder(strings.NewReader(lines(test.order)), "o")
		got := fmt.Sprint(order)
		if err != nil {
			got = err.Error()
		}
		if got != test.want {
			t.Errorf("%q: got %s, want %s", test.order, got, test.want)
		}
	}
}
