package cmdline

import (
	"errors"
	"io/fs"
	"os"
)

// Open opens an input file, or standard input for [Stream].
func Open(name string) (*os.File, error) {
	if name == Stream {
		return os.Stdin, nil
	}
	file, err := os.Open(name)
	if e, ok := errors.AsType[*fs.PathError](err); ok {
		e.Op = "cannot read"
	}
	return file, err
}

// IsFile reports whether a name leads to a regular file.
func IsFile(name string) bool {
	info, err := os.Stat(name)
	return err == nil && info.Mode().IsRegular()
}

// Overwrites reports whether writing to output would destroy input, under
// whatever names, links or redirections.
func Overwrites(output, input string) bool {
	out, in := stat(output, os.Stdout), stat(input, os.Stdin)
	return out != nil && in != nil && in.Mode().IsRegular() && os.SameFile(out, in)
}

// IsStdout reports whether output is standard output, as "/dev/stdout" is.
// Sharing the null device or a terminal with it does not count.
func IsStdout(output string) bool {
	out, stdout := stat(output, os.Stdout), stat(Stream, os.Stdout)
	return output == Stream || (out != nil && stdout != nil && out.Mode()&fs.ModeCharDevice == 0 && os.SameFile(out, stdout))
}

func stat(name string, stream *os.File) (info fs.FileInfo) {
	if name == Stream {
		info, _ = stream.Stat()
	} else {
		info, _ = os.Stat(name)
	}
	return info
}
