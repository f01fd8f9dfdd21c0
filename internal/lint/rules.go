//go:build ruleguard

// Package lint holds the project's own checks, which golangci-lint runs through gocritic.
package lint

import "github.com/quasilyte/go-ruleguard/dsl"

// hiddenAssignment refuses one before the condition of an if or a switch. The check
// initClause refuses calls and increments there, so only declarations are left.
func hiddenAssignment(m dsl.Matcher) {
	m.Match(
		`$*_ = $*_`,
		`$_ += $_`, `$_ -= $_`, `$_ *= $_`, `$_ /= $_`, `$_ %= $_`,
		`$_ &= $_`, `$_ |= $_`, `$_ ^= $_`, `$_ &^= $_`, `$_ <<= $_`, `$_ >>= $_`,
	).
		Where(m["$$"].Node.Parent().Is("IfStmt") ||
			m["$$"].Node.Parent().Is("SwitchStmt") ||
			m["$$"].Node.Parent().Is("TypeSwitchStmt")).
		Report(`this hides an assignment inside a test: give it a line of its own`)
}

// ignoredBudget keeps the work from going on once the budget is used up.
func ignoredBudget(m dsl.Matcher) {
	m.Import("github.com/sumcert/sumcert/engine/budget")
	m.Match(`_ = $b.Spend($_, $_)`, `defer $b.Spend($_, $_)`).
		Where(m["b"].Type.Is(`*budget.Budget`) && !m.File().Name.Matches(`_test\.go$`)).
		Report(`return the budget's error, or spend with meter.Pay`)
}
