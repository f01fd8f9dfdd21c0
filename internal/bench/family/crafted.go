package family

import "github.com/sumcert/sumcert/internal/bench/cnf"

// parity says: there are x such that for all z, x1 xor ... xor xn differs from z.
func parity(n int) (*cnf.Formula, string) {
	var b builder
	x := b.variables(cnf.Exists, n)
	z := b.variable(cnf.Forall)
	sum := x[0]
	for _, v := range x[1:] {
		sum = b.xor(sum, v)
	}
	b.clause(z, sum)
	b.clause(-z, -sum)
	return &b.Formula, "false"
}

// kbkf has the prefix (exists d_i e_i, forall x_i) for each i, then exists f. One of d_1 and e_1
// is false, and x_i passes that on to the next pair, and from the last pair to f, which is all true.
func kbkf(n int) (*cnf.Formula, string) {
	var b builder
	pairs, x := make([][]int, n+1), make([]int, n)
	for i := range n {
		pairs[i] = b.variables(cnf.Exists, 2)
		x[i] = b.variable(cnf.Forall)
	}
	f := b.variables(cnf.Exists, n)
	pairs[n] = f
	b.clause(negated(pairs[0])...)
	for i := range n {
		next := negated(pairs[i+1])
		b.clause(append([]int{pairs[i][0], x[i]}, next...)...)
		b.clause(append([]int{pairs[i][1], -x[i]}, next...)...)
	}
	for i := range n {
		b.clause(x[i], f[i])
		b.clause(-x[i], f[i])
	}
	return &b.Formula, "false"
}

// equality says: there are x such that for all u, some x_i differs from u_i.
func equality(n int) (*cnf.Formula, string) {
	var b builder
	x := b.variables(cnf.Exists, n)
	u := b.variables(cnf.Forall, n)
	t := b.variables(cnf.Exists, n)
	for i := range n {
		b.clause(x[i], u[i], -t[i])
		b.clause(-x[i], -u[i], -t[i])
	}
	b.clause(t...)
	return &b.Formula, "false"
}

func pigeonhole(n int) (*cnf.Formula, string) { return pigeons(n+1, n), "false" }

// pigeons says that every pigeon has a hole and that no two share one.
func pigeons(count, holes int) *cnf.Formula {
	var b builder
	in := make([][]int, count)
	for p := range in {
		in[p] = b.variables(cnf.Exists, holes)
		b.clause(in[p]...)
	}
	for hole := range holes {
		for p := range in {
			for q := range p {
				b.clause(-in[q][hole], -in[p][hole])
			}
		}
	}
	return &b.Formula
}
