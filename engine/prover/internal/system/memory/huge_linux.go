package memory

import (
	"syscall"
	"unsafe"
)

// adviseHugePages asks for huge pages under a buffer that is not touched yet. In
// a virtual machine, a fault for each small page costs more than most work on it.
func adviseHugePages[T any](s []T) {
	bytes := unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(s))), sizeOf[T](cap(s)))
	_ = syscall.Madvise(bytes, syscall.MADV_HUGEPAGE) // small pages will do
}
