package dd

import (
	"encoding/binary"
	"math/bits"
)

// Packed nodes take as many bits for each child as a bound on the children
// needs, rounded up to whole bytes for the two.

// PackSlack is how far Pack and Unpack reach past the last packed byte.
const PackSlack = 8

func childBits(bound int) uint { return uint(bits.Len(uint(bound))+3) &^ 3 }

// PackedBytes returns the length of some packed nodes.
func PackedBytes(nodes, bound int) int { return nodes * int(childBits(bound)/4) }

// Pack writes nodes to out.
func Pack(out []byte, nodes []Node, bound int) {
	width, at := childBits(bound)&63, 0
	for _, n := range nodes {
		binary.LittleEndian.PutUint64(out[at:at+8], uint64(n.Lo)|uint64(n.Hi)<<width)
		at += int(width / 4)
	}
}

// Unpack undoes Pack, for as many nodes as out holds.
func Unpack(out []Node, packed []byte, bound int) {
	width := childBits(bound) & 63
	mask, at := uint64(1)<<width-1, 0
	for i := range out {
		both := binary.LittleEndian.Uint64(packed[at : at+8])
		out[i] = Node{Lo: uint32(both & mask), Hi: uint32(both >> width & mask)}
		at += int(width / 4)
	}
}
