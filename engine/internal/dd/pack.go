package dd

import (
	"encoding/binary"
	"math/bits"
	"slices"
)

// Packed nodes take as many bits for each child as the diagram's size needs,
// rounded up to whole bytes for the two.

// PackSlack is how far Pack and Unpack reach past the last packed byte.
const PackSlack = 8

func childBits(size int) uint { return uint(bits.Len(uint(size))+3) &^ 3 }

// PackedBytes returns the length of the packed nodes.
func (d *Diagram) PackedBytes() int { return len(d.Nodes) * int(childBits(d.Size())/4) }

// Pack writes the nodes to out, and returns the diagram without them.
func (d *Diagram) Pack(out []byte) *Diagram {
	width := childBits(d.Size()) & 63
	at := 0
	for _, n := range d.Nodes {
		binary.LittleEndian.PutUint64(out[at:], uint64(n.Lo)|uint64(n.Hi)<<width)
		at += int(width / 4)
	}
	return &Diagram{Levels: d.Levels, Root: d.Root, Values: d.Values}
}

// Unpack undoes Pack, into a buffer if that is large enough.
func (d *Diagram) Unpack(packed []byte, buffer []Node) *Diagram {
	size := int(d.Levels[len(d.Levels)-1].End)
	count := size - int(d.Terminals())
	nodes := slices.Grow(buffer[:0], count)[:count]
	width := childBits(size) & 63
	mask, at := uint64(1)<<width-1, 0
	for i := range nodes {
		both := binary.LittleEndian.Uint64(packed[at:])
		nodes[i] = Node{Lo: uint32(both & mask), Hi: uint32(both >> width & mask)}
		at += int(width / 4)
	}
	return &Diagram{Levels: d.Levels, Nodes: nodes, Root: d.Root, Values: d.Values}
}
