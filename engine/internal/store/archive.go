package store

import (
	"fmt"
	"os"

	"github.com/sumcert/sumcert/engine/internal/dd"
)

// An Archive holds finished diagrams, packed, in chunks that can be moved to a
// temporary file. Once nothing is added any more, it is safe for concurrent use.
type Archive struct {
	dir      string
	chunks   []chunk
	written  int   // chunks in the file
	resident int64 // bytes in memory that Spill can free
	fixed    int64 // and that it cannot
	file     *os.File
	fileSize int64
}

type chunk struct {
	data   []byte // nil once it is in the file
	offset int64
}

// A kept is a diagram in an archive.
type kept struct {
	*dd.Diagram         // without its nodes if length is not 0
	chunk, from, length int
}

// NewArchive returns an archive that spills into dir, or the system's temporary folder.
func NewArchive(dir string) *Archive { return &Archive{dir: dir} }

// Bytes returns the memory in use, and how much of it Spill would free.
func (a *Archive) Bytes() (all, spillable int64) { return a.resident + a.fixed, a.resident }

// Spilled returns the size of the file.
func (a *Archive) Spilled() int64 { return a.fileSize }

func (a *Archive) keep(d *dd.Diagram) kept {
	const leastPacked, leastChunk, mostChunk = 64, 1 << 14, 1 << 22
	if len(d.Nodes) < leastPacked {
		a.fixed += d.Bytes()
		return kept{Diagram: d}
	}
	length := d.PackedBytes()
	if last := len(a.chunks) - 1; last < a.written || cap(a.chunks[last].data)-len(a.chunks[last].data) < length+dd.PackSlack {
		size := max(length+dd.PackSlack, int(min(max(a.resident/2, leastChunk), mostChunk)))
		a.chunks = append(a.chunks, chunk{data: make([]byte, 0, size)})
		a.resident += int64(size)
	}
	c := &a.chunks[len(a.chunks)-1]
	from := len(c.data)
	c.data = c.data[:from+length]
	skeleton := d.Pack(c.data[from:cap(c.data)])
	a.fixed += skeleton.Bytes()
	return kept{skeleton, len(a.chunks) - 1, from, length}
}

// Spill moves all chunks to the file. The file has no name where the system
// allows that, so that it is gone however the process ends.
func (a *Archive) Spill() error {
	if a.file == nil {
		file, err := createUnnamed(a.dir)
		if err != nil {
			return fmt.Errorf("spilling diagrams: %w", err)
		}
		a.file = file
	}
	for ; a.written < len(a.chunks); a.written++ {
		c := &a.chunks[a.written]
		if _, err := a.file.WriteAt(c.data, a.fileSize); err != nil {
			return fmt.Errorf("spilling diagrams: %w", err)
		}
		a.resident -= int64(cap(c.data))
		c.offset, a.fileSize, c.data = a.fileSize, a.fileSize+int64(len(c.data)), nil
	}
	return nil
}

// A buffer receives one diagram at a time from an archive.
type buffer struct {
	packed []byte
	nodes  []dd.Node
}

func (a *Archive) load(k kept, into *buffer) (*dd.Diagram, error) {
	if k.length == 0 {
		return k.Diagram, nil
	}
	c := a.chunks[k.chunk]
	var packed []byte
	if c.data != nil {
		packed = c.data[k.from:cap(c.data)]
	} else {
		if len(into.packed) < k.length+dd.PackSlack {
			into.packed = make([]byte, k.length+k.length/4+dd.PackSlack)
		}
		packed = into.packed
		if _, err := a.file.ReadAt(packed[:k.length], c.offset+int64(k.from)); err != nil {
			return nil, fmt.Errorf("reading spilled diagrams: %w", err)
		}
	}
	d := k.Unpack(packed, into.nodes)
	into.nodes = d.Nodes
	return d, nil
}

// Close frees the archive's memory and its file.
func (a *Archive) Close() {
	if a.file != nil {
		_ = a.file.Close() // nothing in it is wanted any more
	}
	*a = Archive{}
}
