//go:build !purego

package kernel

import (
	"math/big"

	"golang.org/x/sys/cpu"

	"github.com/sumcert/sumcert/engine/internal/field"
)

//go:generate go run -C _asm ./ifma -out ../ifma_amd64.s

const (
	limbBits = 52
	limbMask = 1<<limbBits - 1

	// chunk is the most nodes that the assembly takes at once. A node adds up to
	// six terms below 2^52 to a 64-bit limb of a sum, and up to three such large
	// ones to a limb that is taken as signed, so about 680 would be the limit.
	// Short calls also matter because assembly cannot be preempted.
	chunk = 512
)

// A modulus has the constants of the assembly, laid out as in _asm/ifma/words.go.
type modulus struct {
	p                     field.Elem // as a plain integer
	limbs                 [3]uint64  // of p, in base 2^52
	negInv, limbMask, one uint64
}

// vectorLoops runs the loops with AVX-512 IFMA, a chunk at a time.
type vectorLoops struct {
	f *field.Field
	m modulus
	// The assembly divides by 2^156 where field.Mul divides by 2^128: once for a
	// slope, and twice for a round. These are 2^28 and 2^56, to make up for it.
	slopeScale, roundScale field.Elem
}

// newVectorLoops returns nil if the processor lacks an instruction.
func newVectorLoops(f *field.Field) levelLoops {
	if x := &cpu.X86; !x.HasAVX512F || !x.HasAVX512DQ || !x.HasAVX512IFMA || !x.HasAVX512VBMI2 || !x.HasBMI2 {
		return nil
	}
	lo, hi, negInv := f.Modulus()
	limbs := [3]uint64{lo & limbMask, (lo>>limbBits | hi<<(64-limbBits)) & limbMask, hi >> (2*limbBits - 64)}
	scale := f.FromInt(big.NewInt(1 << (3*limbBits - 128)))
	return &vectorLoops{f, modulus{field.Elem{Lo: lo, Hi: hi}, limbs, negInv, limbMask, 1}, scale, f.Mul(scale, scale)}
}

func (v *vectorLoops) eval(out []field.Elem, nodes []Node, values []field.Elem, r field.Elem) {
	for i := 0; i < len(nodes); i += chunk {
		end := min(i+chunk, len(nodes))
		mustBeInRange(evalIFMA(&v.m, out[i:end:len(out)], nodes[i:end], values, r))
	}
}

func (v *vectorLoops) spread(from []field.Elem, nodes []Node, weights []field.Elem, s field.Elem) {
	for i := 0; i < len(nodes); i += chunk {
		end := min(i+chunk, len(nodes))
		mustBeInRange(spreadIFMA(&v.m, from[i:end:len(from)], nodes[i:end], weights, s))
	}
}

func (v *vectorLoops) slope(weights []field.Elem, nodes []Node, values []field.Elem) (slope field.Elem) {
	for i := 0; i < len(nodes); i += chunk {
		end := min(i+chunk, len(nodes))
		s, ok := slopeIFMA(&v.m, weights[i:end:len(weights)], nodes[i:end], values)
		mustBeInRange(ok)
		slope = v.f.Add(slope, v.f.Mul(s, v.slopeScale))
	}
	return slope
}

func (v *vectorLoops) round(weights []field.Elem, a, b []Node, aValues, bValues []field.Elem) (slope, curvature field.Elem) {
	for i := 0; i < len(weights); i += chunk {
		end := min(i+chunk, len(weights))
		s, c, ok := roundIFMA(&v.m, weights[i:end], a[i:end:len(a)], b[i:end:len(b)], aValues, bValues)
		mustBeInRange(ok)
		slope, curvature = v.f.Add(slope, v.f.Mul(s, v.roundScale)), v.f.Add(curvature, v.f.Mul(c, v.roundScale))
	}
	return slope, curvature
}

func mustBeInRange(ok bool) {
	if !ok {
		panic("kernel: child out of range")
	}
}

// The assembly takes from 1 to chunk nodes, and as many elements with them. It
// stops, and is not ok, before it touches a child that is out of range. The sums
// that it returns are below 2p.

//go:noescape
func evalIFMA(m *modulus, out []field.Elem, nodes []Node, values []field.Elem, r field.Elem) (ok bool)

//go:noescape
func spreadIFMA(m *modulus, from []field.Elem, nodes []Node, weights []field.Elem, s field.Elem) (ok bool)

//go:noescape
func slopeIFMA(m *modulus, weights []field.Elem, nodes []Node, values []field.Elem) (slope field.Elem, ok bool)

//go:noescape
func roundIFMA(m *modulus, weights []field.Elem, a, b []Node, aValues, bValues []field.Elem) (slope, curvature field.Elem, ok bool)
