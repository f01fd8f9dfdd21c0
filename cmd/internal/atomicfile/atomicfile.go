// Package atomicfile writes a file whole or not at all. It affects no verdict.
package atomicfile

import (
	"errors"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
)

// maxLinks bounds a chain of symbolic links, as the system does.
const maxLinks = 40

// A File takes the place of its destination on Commit, and until then leaves
// it alone. Where the system allows, it has no name before that, so not even a
// killed process leaves anything behind.
//
// A device or a pipe cannot be replaced, and is written directly.
type File struct {
	file     *os.File
	name     string // as the user gave it
	target   string // name, with its links followed; empty when writing directly
	scratch  string // the name that file has for now, if any
	replaces bool
}

// Create starts a file for the given destination, and fails now if that cannot
// be written. A symbolic link is followed and stays a link.
func Create(name string) (*File, error) { return create(name, openUnnamed) }

func create(name string, openUnnamed func(folder string) *os.File) (*File, error) {
	f := &File{name: name}
	if err := f.open(openUnnamed); err != nil {
		f.Discard()
		return nil, f.explain(err)
	}
	return f, nil
}

func (f *File) open(openUnnamed func(folder string) *os.File) error {
	// Renaming would replace a write-protected file too, so ask for access first.
	var earlier fs.FileInfo
	if file, err := os.OpenFile(f.name, os.O_WRONLY, 0); err == nil {
		f.file = file
		earlier, err = file.Stat()
		if err != nil || !earlier.Mode().IsRegular() {
			return err
		}
		f.file, f.replaces = nil, true
		file.Close()
	} else if !errors.Is(err, fs.ErrNotExist) || f.name == "" {
		return err
	}

	f.target = followLinks(f.name)
	folder, _ := filepath.Split(f.target)
	if f.replaces {
		if err := checkReplaceable(f.target, earlier, folder+".", f.scratchName()); err != nil {
			return err
		}
	}
	f.file = openUnnamed(folder + ".")
	if f.file == nil {
		scratch := f.scratchName()
		file, err := os.OpenFile(scratch, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
		if err != nil {
			return err
		}
		f.file, f.scratch = file, scratch
	}
	if f.replaces {
		_ = f.file.Chmod(earlier.Mode().Perm()) // not every file system has permissions
	}
	return nil
}

// followLinks returns the name at the end of a chain of links, which need not
// exist. It never cleans a path: ".." after a linked folder is not lexical.
func followLinks(name string) string {
	for range maxLinks {
		next, err := os.Readlink(name)
		if err != nil {
			break
		}
		if folder, _ := filepath.Split(name); !filepath.IsAbs(next) {
			next = folder + next
		}
		name = next
	}
	return name
}

func (f *File) scratchName() string {
	folder, _ := filepath.Split(f.target)
	return fmt.Sprintf("%s.sumcert-%016x.tmp", folder, rand.Uint64())
}

// Write appends to the file. It is not buffered.
func (f *File) Write(p []byte) (int, error) {
	n, err := f.file.Write(p)
	return n, f.explain(err)
}

// Commit puts the file in its place.
func (f *File) Commit() error {
	defer f.Discard()
	return f.explain(f.commit())
}

func (f *File) commit() error {
	if f.target == "" {
		return f.file.Close()
	}
	// Waiting for the disk takes longer than most proofs. It is only worth it
	// where a power cut could otherwise cost an earlier file as well as this one.
	if f.replaces {
		if err := f.file.Sync(); err != nil {
			return err
		}
	}
	if f.scratch == "" {
		if link(f.file, f.target) == nil {
			return f.file.Close()
		}
		// A link cannot replace a file; only a rename can.
		scratch := f.scratchName()
		if err := link(f.file, scratch); err != nil {
			return err
		}
		f.scratch = scratch
	}
	if err := f.file.Close(); err != nil {
		return err
	}
	if err := os.Rename(f.scratch, f.target); err != nil {
		return err
	}
	f.scratch = ""
	return nil
}

// Discard drops what was written, unless it has been committed. It may be
// called while another goroutine writes.
func (f *File) Discard() {
	if f.file != nil {
		f.file.Close()
	}
	if f.scratch != "" {
		os.Remove(f.scratch)
	}
}

// explain names the destination in place of the scratch file.
func (f *File) explain(err error) error {
	if err == nil {
		return nil
	}
	if cause := errors.Unwrap(err); cause != nil {
		err = cause
	}
	return &fs.PathError{Op: "cannot write", Path: f.name, Err: err}
}
