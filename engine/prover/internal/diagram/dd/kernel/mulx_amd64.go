//go:build !purego

package kernel

import (
	"golang.org/x/sys/cpu"

	"github.com/sumcert/sumcert/engine/internal/field"
)

//go:generate go run -C _asm ./mulx -out ../mulx_amd64.s

// roundChunk is the most pairs that roundMULX has room for.
const roundChunk = 128

// mulxLoops runs the loops with MULX and ADX, a chunk at a time.
type mulxLoops struct{ *portableLoops }

// newMULXLoops returns nil if the processor lacks an instruction.
func newMULXLoops(portable *portableLoops) loops {
	if !cpu.X86.HasBMI2 || !cpu.X86.HasADX {
		return nil
	}
	return mulxLoops{portable}
}

func (k mulxLoops) eval(out []field.Elem, nodes []Node, values []field.Elem, r field.Elem) {
	for i := 0; i < len(nodes); i += chunk {
		end := min(i+chunk, len(nodes))
		mustBeInRange(evalMULX(k.prime, out[i:end:len(out)], nodes[i:end], values, r))
	}
}

func (k mulxLoops) spread(from []field.Elem, nodes []Node, weights []field.Elem, s field.Elem) {
	for i := 0; i < len(nodes); i += chunk {
		end := min(i+chunk, len(nodes))
		mustBeInRange(spreadMULX(k.prime, from[i:end:len(from)], nodes[i:end], weights, s))
	}
}

func (k mulxLoops) slope(weights []field.Elem, nodes []Node, values []field.Elem) field.Elem {
	var sum wideSum
	for i := 0; i < len(nodes); i += chunk {
		end := min(i+chunk, len(nodes))
		mustBeInRange(slopeMULX(k.prime, &sum, weights[i:end:len(weights)], nodes[i:end], values))
	}
	return k.finish(&sum)
}

func (k mulxLoops) round(weights []field.Elem, a, b []Node, aValues, bValues []field.Elem) (_, _ field.Elem) {
	var slope, curvature wideSum
	for i := 0; i < len(weights); i += roundChunk {
		end := min(i+roundChunk, len(weights))
		mustBeInRange(roundMULX(k.prime, &slope, &curvature, weights[i:end], a[i:end:len(a)], b[i:end:len(b)], aValues, bValues))
	}
	return k.finish(&slope), k.finish(&curvature)
}

func (k mulxLoops) products(out []field.Elem, pairs []Node, a, b []field.Elem) {
	for i := 0; i < len(pairs); i += chunk {
		end := min(i+chunk, len(pairs))
		mustBeInRange(productsMULX(k.prime, out[i:end:len(out)], pairs[i:end], a, b))
	}
}

func (k mulxLoops) sums(out []field.Elem, nodes []Node, values []field.Elem, w0, w1 field.Elem) {
	for i := 0; i < len(nodes); i += chunk {
		end := min(i+chunk, len(nodes))
		mustBeInRange(sumsMULX(k.prime, out[i:end:len(out)], nodes[i:end], values, w0, w1))
	}
}

// The assembly takes at least one node, and as many elements with them. It
// stops, and is not ok, before it touches a child that is out of range.

//go:noescape
func evalMULX(m prime, out []field.Elem, nodes []Node, values []field.Elem, r field.Elem) (ok bool)

//go:noescape
func spreadMULX(m prime, from []field.Elem, nodes []Node, weights []field.Elem, s field.Elem) (ok bool)

//go:noescape
func slopeMULX(m prime, sum *wideSum, weights []field.Elem, nodes []Node, values []field.Elem) (ok bool)

//go:noescape
func roundMULX(m prime, slope, curvature *wideSum, weights []field.Elem, a, b []Node, aValues, bValues []field.Elem) (ok bool)

//go:noescape
func productsMULX(m prime, out []field.Elem, pairs []Node, a, b []field.Elem) (ok bool)

//go:noescape
func sumsMULX(m prime, out []field.Elem, nodes []Node, values []field.Elem, w0, w1 field.Elem) (ok bool)
