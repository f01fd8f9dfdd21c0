// Package scratch has temporary files that are gone after any exit. It is untrusted.
package scratch

import (
	"errors"
	"io"
	"os"

	"github.com/sumcert/sumcert/engine/prover/internal/system/memory"
)

// inMemory is how much a spool holds before it turns to a file.
const inMemory = 4 << 20

// A Spool keeps bytes to be read later. The zero Spool uses the system's
// temporary folder. If no file can be written there, the bytes stay in memory.
type Spool struct {
	Folder string

	file    *os.File
	filed   int64  // bytes in the file
	rest    []byte // those after them
	failure error  // why the file takes no more
}

// Size returns the number of bytes written.
func (s *Spool) Size() int64 { return s.filed + int64(len(s.rest)) }

// Failure returns why bytes have to stay in memory, or nil.
func (s *Spool) Failure() error { return s.failure }

// Write appends p. Its only error is [memory.ErrExhausted].
func (s *Spool) Write(p []byte) (_ int, err error) {
	defer memory.Catch(&err)
	s.rest = append(memory.Grow(s.rest, len(p)), p...)
	if len(s.rest) > inMemory && s.failure == nil {
		s.failure = s.flush()
	}
	return len(p), nil
}

func (s *Spool) flush() (err error) {
	if s.file == nil {
		s.file, err = Create(s.Folder)
		if err != nil {
			return err
		}
	}
	if _, err := s.file.WriteAt(s.rest, s.filed); err != nil {
		return err
	}
	s.filed, s.rest = s.Size(), s.rest[:0]
	return nil
}

// ReadAt implements [io.ReaderAt].
func (s *Spool) ReadAt(p []byte, offset int64) (n int, err error) {
	if offset < s.filed {
		n, err = s.file.ReadAt(p[:min(int64(len(p)), s.filed-offset)], offset)
		if err != nil {
			return n, errors.Join(io.ErrUnexpectedEOF, err)
		}
	}
	n += copy(p[n:], s.rest[min(max(offset-s.filed, 0), int64(len(s.rest))):])
	if n < len(p) {
		return n, io.EOF
	}
	return n, nil
}

// Reader returns a reader of all that has been written so far.
func (s *Spool) Reader() *io.SectionReader { return io.NewSectionReader(s, 0, s.Size()) }

// Close drops the bytes.
func (s *Spool) Close() {
	if s.file != nil {
		s.file.Close()
	}
	*s = Spool{Folder: s.Folder}
}
