package family

import "github.com/sumcert/sumcert/internal/bench/cnf"

// adder says that a ripple-carry adder and a Sklansky prefix adder differ on some n-bit inputs.
func adder(n int) (*cnf.Formula, string) {
	a := newAdders(n)
	ripple, prefix := a.ripple(), a.prefix()
	differs := make([]int, n+1)
	for i := range differs {
		differs[i] = a.xor(ripple[i], prefix[i])
		a.bits.place(&a.builder, i)
	}
	a.clause(differs...)
	a.Order = a.bits.order()
	return &a.Formula, "false"
}

// adders builds circuits for x + y. Each returns n+1 bits, the lowest first.
type adders struct {
	builder
	bits columns
	x, y []int
}

func newAdders(n int) *adders {
	a := &adders{}
	for i := range n {
		a.x = append(a.x, a.variable(cnf.Exists))
		a.y = append(a.y, a.variable(cnf.Exists))
		a.bits.place(&a.builder, i)
	}
	return a
}

func (a *adders) ripple() []int {
	sum := []int{a.xor(a.x[0], a.y[0])}
	carry := a.and(a.x[0], a.y[0])
	a.bits.place(&a.builder, 0)
	for i := 1; i < len(a.x); i++ {
		x, y := a.x[i], a.y[i]
		sum = append(sum, a.xor(a.xor(x, carry), y))
		carry = a.or(a.and(x, y), a.and(x, carry), a.and(y, carry))
		a.bits.place(&a.builder, i)
	}
	return append(sum, carry)
}

func (a *adders) prefix() []int {
	n := len(a.x)
	sum, generates, propagates := make([]int, n), make([]int, n), make([]int, n)
	for i := range n {
		sum[i] = a.xor(a.x[i], a.y[i])
		generates[i], propagates[i] = a.and(a.x[i], a.y[i]), sum[i]
		a.bits.place(&a.builder, i)
	}
	// Entry i describes the bits from the start of its aligned block of span bits up to i.
	for span := 1; span < n; span *= 2 {
		for i := range n {
			if i&span == 0 {
				continue
			}
			below := i&^(span-1) - 1
			generates[i] = a.or(generates[i], a.and(propagates[i], generates[below]))
			if i >= 2*span {
				propagates[i] = a.and(propagates[i], propagates[below])
			}
			a.bits.place(&a.builder, i)
		}
	}
	for i := 1; i < n; i++ {
		sum[i] = a.xor(sum[i], generates[i-1])
		a.bits.place(&a.builder, i)
	}
	return append(sum, generates[n-1])
}
