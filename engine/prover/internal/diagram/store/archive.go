package store

import (
	"fmt"
	"os"

	"github.com/sumcert/sumcert/engine/prover/internal/diagram/dd"
	"github.com/sumcert/sumcert/engine/prover/internal/system/memory"
	"github.com/sumcert/sumcert/engine/prover/internal/system/scratch"
)

// An Archive holds finished diagrams, packed, in chunks that can be moved to a
// temporary file. Once nothing is added any more, it is safe for concurrent use.
type Archive struct {
	// Ahead lets a goroutine fetch the next chunk from the system, which can
	// take longer than filling it.
	Ahead bool

	dir      string
	next     chan []byte // has or will have a chunk of the largest size, unless nil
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

// A place says where in an archive some nodes are packed.
type place struct {
	chunk, from  int
	nodes, bound int
}

// A kept is a diagram in an archive.
type kept struct {
	*dd.Diagram // without its nodes, if the place has any
	place
}

// NewArchive returns an archive that spills into dir, or the system's temporary folder.
func NewArchive(dir string) *Archive { return &Archive{dir: dir} }

// Bytes returns the memory in use, and how much of it Spill would free.
func (a *Archive) Bytes() (all, spillable int64) { return a.resident + a.fixed, a.resident }

// Spilled returns the size of the file.
func (a *Archive) Spilled() int64 { return a.fileSize }

func (a *Archive) keep(d *dd.Diagram) kept {
	const leastPacked = 64
	k := kept{Diagram: d}
	if len(d.Nodes) >= leastPacked {
		k = kept{d.Outline(), a.pack(d.Nodes, d.Size())}
	}
	a.fixed += k.Bytes()
	return k
}

func (a *Archive) pack(nodes []dd.Node, bound int) place {
	length := dd.PackedBytes(len(nodes), bound)
	if last := len(a.chunks) - 1; last < a.written || cap(a.chunks[last].data)-len(a.chunks[last].data) < length+dd.PackSlack {
		data := a.allocate(length + dd.PackSlack)
		a.chunks, a.resident = append(a.chunks, chunk{data: data[:0]}), a.resident+int64(len(data))
	}
	c := &a.chunks[len(a.chunks)-1]
	from := len(c.data)
	dd.Pack(c.data[from:cap(c.data)], nodes, bound)
	c.data = c.data[:from+length]
	return place{len(a.chunks) - 1, from, len(nodes), bound}
}

// allocate returns a chunk of at least the given size. Chunks grow with the archive.
func (a *Archive) allocate(least int) (data []byte) {
	const leastChunk, mostChunk, page = 1 << 14, 1 << 21, 1 << 12
	size := max(least, int(min(max(a.resident, leastChunk), mostChunk)))
	if size == mostChunk && a.next != nil {
		data, a.next = <-a.next, nil
	} else {
		data = memory.Make[byte](size, size)
	}
	if a.Ahead && a.next == nil && 2*size >= mostChunk {
		next := make(chan []byte, 1)
		a.next = next
		go func() {
			data := make([]byte, mostChunk)
			for i := 0; i < len(data); i += page {
				data[i] = 1
			}
			next <- data
		}()
	}
	return data
}

// Spill moves all chunks to the file. The file has no name where the system
// allows that, so that it is gone however the process ends.
func (a *Archive) Spill() error {
	if a.file == nil {
		file, err := scratch.Create(a.dir)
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
	if k.nodes == 0 {
		return k.Diagram, nil
	}
	err := a.unpack(k.place, into)
	return &dd.Diagram{Levels: k.Levels, Nodes: into.nodes, Root: k.Root, Values: k.Values}, err
}

func (a *Archive) unpack(p place, into *buffer) error {
	into.nodes = memory.Grow(into.nodes[:0], p.nodes)[:p.nodes]
	c := a.chunks[p.chunk]
	if c.data != nil {
		dd.Unpack(into.nodes, c.data[p.from:cap(c.data)], p.bound)
		return nil
	}
	length := dd.PackedBytes(p.nodes, p.bound)
	into.packed = memory.Grow(into.packed[:0], length+dd.PackSlack)[:length+dd.PackSlack]
	if _, err := a.file.ReadAt(into.packed[:length], c.offset+int64(p.from)); err != nil {
		return fmt.Errorf("reading spilled diagrams: %w", err)
	}
	dd.Unpack(into.nodes, into.packed, p.bound)
	return nil
}

// Close frees the archive's memory and its file.
func (a *Archive) Close() {
	if a.file != nil {
		_ = a.file.Close() // nothing in it is wanted any more
	}
	*a = Archive{}
}
