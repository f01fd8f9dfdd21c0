package main

import (
	"math"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

const (
	lanes      = 8
	vectorSize = 64
	elemSize   = 16
	nodeSize   = 8

	outOfRange = "outOfRange" // the label of the exit that is not ok
)

// blocks walks through the slices of a level, which is not empty, eight nodes
// at a time. A short last block is padded with zero elements and zero nodes.
type blocks struct {
	length    Mem
	left      reg.Register         // nodes; after the walk, minus the padding
	present   [2]reg.OpmaskVirtual // the words of the block's first and last four elements
	elemLists []Mem
	nodeLists []nodeList
}

// A nodeList is a position in a slice of nodes.
type nodeList struct {
	at, values reg.Register
	limit      reg.VecVirtual // len(values), in each 32-bit lane
}

// newBlocks prepares a walk as long as the named slice.
func newBlocks(name string) *blocks {
	length := Param(name).Len()
	b := &blocks{length: address(length), left: Load(length, GP64()), present: [2]reg.OpmaskVirtual{K(), K()}}
	ones := GP32()
	MOVL(U32(1<<lanes-1), ones)
	for _, k := range b.present {
		KMOVW(ones, k)
	}
	return b
}

// elems adds a slice of elements to the walk.
func (b *blocks) elems(name string) Mem {
	at := Mem{Base: Load(Param(name).Base(), GP64())}
	b.elemLists = append(b.elemLists, at)
	return at
}

// nodes adds a slice of nodes, whose children are in values, to the walk.
func (b *blocks) nodes(name, values string) nodeList {
	n := nodeList{Load(Param(name).Base(), GP64()), Load(Param(values).Base(), GP64()), ZMM()}
	length, limit := Load(Param(values).Len(), GP64()), GP64()
	MOVL(U32(math.MaxUint32), limit.As32())
	CMPQ(length, limit)
	CMOVQLT(length, limit)
	VPBROADCASTD(limit.As32(), n.limit)
	b.nodeLists = append(b.nodeLists, n)
	return n
}

// each runs body on every block, once its children are known to be in range.
func (b *blocks) each(body func()) {
	Label("block")
	CMPQ(b.left, U8(lanes))
	JGE(LabelRef("full"))
	b.pad()
	Label("full")
	for _, n := range b.nodeLists {
		beyond := K()
		VPCMPUD(U8(lessOrEqual), Mem{Base: n.at}, n.limit, beyond)
		KORTESTW(beyond, beyond)
		JNZ(LabelRef(outOfRange))
	}
	body()
	for _, at := range b.elemLists {
		ADDQ(U32(lanes*elemSize), at.Base)
	}
	for _, n := range b.nodeLists {
		ADDQ(U8(lanes*nodeSize), n.at)
	}
	SUBQ(U8(lanes), b.left)
	JG(LabelRef("block"))
}

// unlessFirst runs body if there was a block before this one. That one was full.
func (b *blocks) unlessFirst(body func()) {
	CMPQ(b.left, b.length)
	JEQ(LabelRef("first"))
	body()
	Label("first")
}

// pad narrows the masks to the nodes that are left, and moves on to padded
// copies of those. Nodes and elements both have two words, so one mask serves.
func (b *blocks) pad() {
	words, mask := GP64(), GP32()
	LEAQ(Mem{Base: b.left, Index: b.left, Scale: 1}, words)
	MOVL(U32(math.MaxUint16), mask)
	BZHIL(words.As32(), mask, mask)
	KMOVW(mask, b.present[0])
	KSHIFTRW(U8(lanes), b.present[0], b.present[1])
	for _, n := range b.nodeLists {
		nodes, padded := ZMM(), scratch(1)
		VMOVDQU32_Z(Mem{Base: n.at}, b.present[0], nodes)
		VMOVDQU32(nodes, padded)
		MOVQ(padded.Base, n.at)
	}
}

// scratch returns room on the stack. It is aligned, because a store across two
// cache lines is slow to reach the loads that follow it.
func scratch(vectors int) Mem {
	base := GP64()
	LEAQ(AllocLocal((vectors+1)*vectorSize).Offset(vectorSize-1), base)
	ANDQ(I8(-vectorSize), base)
	return Mem{Base: base}
}

// load reads the block's elements.
func (b *blocks) load(at Mem) words {
	first, last := ZMM(), ZMM()
	VMOVDQU64_Z(at, b.present[0], first)
	VMOVDQU64_Z(at.Offset(vectorSize), b.present[1], last)
	return deinterleave(first, last)
}

// store writes the block's elements.
func (b *blocks) store(at Mem, x words) {
	first, last := x.interleave()
	VMOVDQU64(first, b.present[0], at)
	VMOVDQU64(last, b.present[1], at.Offset(vectorSize))
}

// storeAll writes eight elements, padding included.
func storeAll(at Mem, x words) {
	first, last := x.interleave()
	VMOVDQU64(first, at)
	VMOVDQU64(last, at.Offset(vectorSize))
}

// child returns the address of the element whose index is at place.
func (n nodeList) child(place Mem) Mem {
	index := GP64()
	MOVL(place, index.As32())
	ADDQ(index, index)
	return Mem{Base: n.values, Index: index, Scale: elemSize / 2}
}

// children reads the values of the block's children, with 16-byte loads
// because a gather instruction takes longer and fetches only 8 bytes a lane.
func (n nodeList) children() (lo, hi words) {
	four := func(offset int) reg.VecVirtual {
		x := ZMM()
		VBROADCASTI64X2(n.child(Mem{Base: n.at, Disp: offset}), x)
		for i := 1; i < 4; i++ {
			VINSERTI64X2(U8(i), n.child(Mem{Base: n.at, Disp: offset + i*nodeSize}), x, x)
		}
		return x
	}
	eight := func(offset int) words { return deinterleave(four(offset), four(offset+4*nodeSize)) }
	return eight(0), eight(nodeSize / 2)
}
