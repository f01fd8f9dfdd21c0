package dd

import "unsafe"

// flat views nodes as their children in sequence, so that a loop can store to
// either child without a branch.
func flat(nodes []Node) []uint32 {
	return unsafe.Slice((*uint32)(unsafe.Pointer(unsafe.SliceData(nodes))), 2*len(nodes))
}
