// This program generates the loops of package dd that find and number pairs,
// for any amd64 processor. They do what their namesakes in table.go and
// request.go do, in half the instructions: Go's compiler runs out of registers there.
package main

import (
	. "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/gotypes"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

const (
	nodeType     = "struct{ Lo, Hi uint32 }"
	nodesType    = "[]" + nodeType
	requestsType = "[]struct{ pair " + nodeType + "; answer uint32 }"

	nodeSize    = 8
	requestSize = 12

	hashFactor = 0x9e3779b97f4a7c15 // as in table.go
)

func main() {
	ConstraintExpr("!purego")
	numberRequests()
	numberNodes("numberNodesAsm", true)
	numberNodes("numberKeysAsm", false)
	descend()
	Generate()
}

func address(c gotypes.Component) Mem {
	basic, err := c.Resolve()
	if err != nil {
		panic(err)
	}
	return basic.Addr
}

func base(name string) reg.Register { return Load(Param(name).Base(), GP64()) }

// word loads an argument of type uint32, with its upper half 0.
func word(name string) reg.GPVirtual {
	r := GP64()
	Load(Param(name), r.As32())
	return r
}

// A table is the state of a loop that numbers keys.
type table struct {
	slots, list reg.Register
	base, count reg.GPVirtual
}

// numbering generates a function that takes the slice "in", whose items have the
// given size and start with a key. For each it calls found with the key's slot and
// number, and with count already raised if the key is new.
func numbering(name, in, out string, size uint8, prepare func() func(t table, item, slot Mem, key, number reg.GPVirtual)) {
	TEXT(name, NOSPLIT, "func(slots []uint32, base uint32, in "+in+", list "+nodesType+", count uint32, "+out+") uint32")
	t := table{base("slots"), base("list"), word("base"), word("count")}
	item, factor, mask, end := Mem{Base: base("in")}, GP64(), AllocLocal(8), AllocLocal(8)
	n := Load(Param("slots").Len(), GP64())
	DECQ(n)
	MOVQ(n, mask)
	IMUL3Q(U32(size), Load(Param("in").Len(), n), n)
	ADDQ(item.Base, n)
	MOVQ(n, end)
	MOVQ(U64(hashFactor), factor)
	found := prepare()

	key, at, number := GP64(), GP64(), GP64()
	slot := Mem{Base: t.slots, Index: at, Scale: 4}
	Label("item")
	MOVQ(item, key)
	MOVQ(key, Mem{Base: t.list, Index: t.count, Scale: nodeSize})
	MOVQ(key, at)
	IMULQ(factor, at)
	SHRQ(U8(32), at)
	Label("probe")
	ANDQ(mask, at)
	MOVL(slot, number.As32())
	SUBL(t.base.As32(), number.As32())
	CMOVLCS(t.count.As32(), number.As32())
	ADCL(I8(0), t.count.As32())
	CMPQ(key, Mem{Base: t.list, Index: number, Scale: nodeSize})
	JNE(LabelRef("collision"))
	found(t, item, slot, key, number)
	ADDQ(U8(size), item.Base)
	CMPQ(item.Base, end)
	JNE(LabelRef("item"))
	Store(t.count.As32(), ReturnIndex(0))
	RET()

	Label("collision")
	INCQ(at)
	JMP(LabelRef("probe"))
}

func sum(x, y reg.Register) reg.Register {
	r := GP32()
	LEAL(Mem{Base: x, Index: y, Scale: 1}, r)
	return r
}

func numberRequests() {
	numbering("numberRequestsAsm", requestsType, "answers []uint32, start uint32", requestSize, func() func(table, Mem, Mem, reg.GPVirtual, reg.GPVirtual) {
		answers, start := base("answers"), word("start")
		return func(t table, item, slot Mem, _, number reg.GPVirtual) {
			MOVL(sum(t.base, number), slot)
			answer := GP64()
			MOVL(item.Offset(nodeSize), answer.As32())
			MOVL(sum(start, number), Mem{Base: answers, Index: answer, Scale: 4})
		}
	})
}

func numberNodes(name string, reducing bool) {
	numbering(name, nodesType, "out []uint32, start uint32", nodeSize, func() func(table, Mem, Mem, reg.GPVirtual, reg.GPVirtual) {
		out, start := Mem{Base: base("out")}, word("start")
		return func(t table, _, slot Mem, key, number reg.GPVirtual) {
			entry, result := sum(t.base, number), sum(start, number)
			if reducing {
				// A node with equal children is always new. It is taken back.
				difference := GP64()
				MOVQ(key, difference)
				SHRQ(U8(32), difference)
				XORL(key.As32(), difference.As32())
				CMOVLEQ(difference.As32(), entry)
				CMOVLEQ(key.As32(), result)
				CMOVLEQ(number.As32(), t.count.As32())
			}
			MOVL(entry, slot)
			MOVL(result, out)
			ADDQ(U8(4), out.Base)
		}
	})
}

// descend stops at a queue that is full, and returns how many requests it has made.
func descend() {
	TEXT("descendAsm", NOSPLIT, "func(queues []"+requestsType+", pairs, left, right "+nodesType+
		", levelA, levelB *"+nodeType+", firstA, firstB uint32, rankA, rankB []uint32, first uint32) (done uint32)")
	queues, rankA, rankB, pairs, answer, i := base("queues"), base("rankA"), base("rankB"), base("pairs"), word("first"), GP64()
	XORL(i.As32(), i.As32())

	// children returns those of one node of the pair, and stores them.
	children := func(offset int, level, first, out string) (lo, hi reg.GPVirtual) {
		lo, hi = GP64(), GP64()
		place, at := GP64(), GP64()
		MOVL(Mem{Base: pairs, Index: i, Scale: nodeSize, Disp: offset}, lo.As32())
		MOVL(lo.As32(), hi.As32())
		MOVL(lo.As32(), place.As32())
		XORL(at.As32(), at.As32())
		SUBL(address(Param(first)), place.As32())
		CMOVLCS(at.As32(), place.As32())
		Load(Param(level), at)
		CMOVLCC(Mem{Base: at, Index: place, Scale: nodeSize}, lo.As32())
		CMOVLCC(Mem{Base: at, Index: place, Scale: nodeSize, Disp: 4}, hi.As32())
		to := Mem{Base: base(out), Index: i, Scale: nodeSize}
		MOVL(lo.As32(), to)
		MOVL(hi.As32(), to.Offset(4))
		return lo, hi
	}
	ask := func(u, v reg.GPVirtual) {
		rank, other := GP64(), GP64()
		MOVL(Mem{Base: rankA, Index: u, Scale: 4}, rank.As32())
		MOVL(Mem{Base: rankB, Index: v, Scale: 4}, other.As32())
		CMPL(other.As32(), rank.As32())
		CMOVLCS(other.As32(), rank.As32())
		LEAQ(Mem{Base: rank, Index: rank, Scale: 2}, rank)
		header, length := Mem{Base: queues, Index: rank, Scale: 8}, other
		MOVQ(header.Offset(8), length)
		CMPQ(length, header.Offset(16))
		JEQ(LabelRef("done"))
		INCQ(length)
		MOVQ(length, header.Offset(8))
		MOVQ(header, rank)
		LEAQ(Mem{Base: length, Index: length, Scale: 2}, length)
		request := Mem{Base: rank, Index: length, Scale: 4, Disp: -requestSize}
		MOVL(u.As32(), request)
		MOVL(v.As32(), request.Offset(4))
		MOVL(answer.As32(), request.Offset(nodeSize))
		INCL(answer.As32())
	}

	Label("pair")
	u0, u1 := children(0, "levelA", "firstA", "left")
	v0, v1 := children(4, "levelB", "firstB", "right")
	ask(u0, v0)
	ask(u1, v1)
	INCQ(i)
	CMPQ(i, address(Param("pairs").Len()))
	JNE(LabelRef("pair"))
	Label("done")
	SUBL(address(Param("first")), answer.As32())
	Store(answer.As32(), Return("done"))
	RET()
}
