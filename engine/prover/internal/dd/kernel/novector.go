//go:build !amd64 || purego

package kernel

import "github.com/sumcert/sumcert/engine/internal/field"

// vectorLoops has no instances in this build. It lets Loops compile as it is.
type vectorLoops struct{}

func newVectorLoops(*field.Field) *vectorLoops { return nil }

func (*vectorLoops) eval([]field.Elem, []Node, []field.Elem, field.Elem) { panic("unreachable") }

func (*vectorLoops) spread([]field.Elem, []Node, []field.Elem, field.Elem) { panic("unreachable") }

func (*vectorLoops) slope([]field.Elem, []Node, []field.Elem) field.Elem { panic("unreachable") }

func (*vectorLoops) round([]field.Elem, []Node, []Node, []field.Elem, []field.Elem) (_, _ field.Elem) {
	panic("unreachable")
}
