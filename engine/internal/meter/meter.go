// Package meter ends the checker's work at the moment when its budget is used
// up. It is trusted.
//
// A budget only reports an error, which a loop could fail to look at. So the
// engine spends through [Pay], which does not return once the budget is gone.
// It unwinds the stack to the function that began the work:
//
//	func Work(b *budget.Budget) (err error) {
//		defer meter.Catch(&err)
//		for ... {
//			meter.Pay(b, work, memory)
//		}
//	}
//
// If that Catch were missing, the program would crash. It could not go on, and
// so it could not accept a proof.
package meter

import "github.com/sumcert/sumcert/engine/budget"

// Pay charges b for work and memory, and gives memory back if that is negative.
// It stops the work if b is used up.
func Pay(b *budget.Budget, work, memory int64) { StopOn(b.Spend(work, memory)) }

// A stop is the panic of this package.
type stop struct{ err error }

// StopOn ends the work with err, unless that is nil.
func StopOn(err error) {
	if err != nil {
		panic(stop{err})
	}
}

// Catch stores the error that has stopped the work, if one has. It must be
// deferred. Any other panic goes on.
func Catch(err *error) {
	switch cause := recover().(type) {
	case nil:
	case stop:
		*err = cause.err
	default:
		panic(cause)
	}
}
