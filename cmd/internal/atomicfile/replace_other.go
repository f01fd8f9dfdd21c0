//go:build !unix

package atomicfile

import "io/fs"

func checkReplaceable(string, fs.FileInfo, string, string) error { return nil }
