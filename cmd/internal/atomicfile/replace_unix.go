//go:build unix

package atomicfile

import (
	"errors"
	"io/fs"
	"os"
	"syscall"
)

var (
	errSticky  = errors.New("it is another user's file in a sticky folder, so it cannot be replaced; name another file")
	errMounted = errors.New("it is a mount point, so it cannot be replaced; mount its folder, or redirect standard output to it")
)

// checkReplaceable finds the cases in which a file can be written, but no other
// can be renamed to it. The scratch name is in its folder, and free.
func checkReplaceable(name string, file fs.FileInfo, folder, scratch string) error {
	info, err := os.Stat(folder)
	if err != nil {
		return err
	}
	owns := func(info fs.FileInfo) bool {
		stat, known := info.Sys().(*syscall.Stat_t)
		return !known || os.Geteuid() == 0 || int(stat.Uid) == os.Geteuid()
	}
	if info.Mode()&fs.ModeSticky != 0 && !owns(file) && !owns(info) {
		return errSticky
	}
	// A link cannot cross mounts, even two of one device.
	err = os.Link(name, scratch)
	if errors.Is(err, syscall.EXDEV) {
		return errMounted
	}
	if err == nil {
		return os.Remove(scratch)
	}
	return nil // not every file system has links
}
