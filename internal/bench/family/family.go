// Package family generates benchmark formulas from their definitions. It is untrusted.
package family

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/sumcert/sumcert/internal/bench/cnf"
)

// A Family has one formula for each size in a range.
type Family struct {
	Name     string
	About    string
	Min, Max int
	generate func(n int) (formula *cnf.Formula, answer string)
}

// All lists the families.
func All() []Family {
	return []Family{
		{"parity", "QBF: the parity of N variables differs from a universal one", 2, 1e6, parity},
		{"kbkf", "QBF of Kleine Buening, Karpinski and Floegel with N universals", 1, 1e6, kbkf},
		{"equality", "QBF: N existentials differ from N later universals", 1, 1e6, equality},
		{"pigeonhole", "existential QBF: N+1 pigeons in N holes", 1, 200, pigeonhole},
		{"domino", "QBF with an order: the first player wins at dominoes on N squares", 2, 500, domino},
		{"adder", "existential QBF with an order: a miter of two N-bit adders", 1, 1e4, adder},
		{"grid", "count: independent sets of the N by N grid", 1, 1000, grid},
		{"chain", "count: N clauses of bounded width with 64 models", 6, 1e7, chain},
		{"band", "count: N random clauses of bounded width, with exponentially many models", 1, 1e7, band},
	}
}

// A Member is one formula of a family.
type Member struct {
	family Family
	size   int
}

// Members reads a request such as "parity:10,100".
func Members(request string) ([]Member, error) {
	name, sizes, _ := strings.Cut(request, ":")
	for _, family := range All() {
		if family.Name != name {
			continue
		}
		var members []Member
		for word := range strings.SplitSeq(sizes, ",") {
			size, err := strconv.Atoi(word)
			if err != nil || size < family.Min || size > family.Max {
				return nil, fmt.Errorf("want %s:N,N,... with N from %d to %d", name, family.Min, family.Max)
			}
			members = append(members, Member{family, size})
		}
		return members, nil
	}
	return nil, fmt.Errorf("no family is called %q", name)
}

// Name is the member's file name without an ending.
func (m Member) Name() string { return fmt.Sprintf("%s-%d", m.family.Name, m.size) }

// Generate returns the formula and the answer that its construction implies, or "" if none.
func (m Member) Generate() (formula *cnf.Formula, answer string) { return m.family.generate(m.size) }
