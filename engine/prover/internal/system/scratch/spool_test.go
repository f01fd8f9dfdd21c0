package scratch

import (
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"testing"
)

func TestASpoolReturnsWhatWasWritten(t *testing.T) {
	folder := t.TempDir()
	for _, s := range []*Spool{{Folder: folder}, {Folder: filepath.Join(folder, "missing")}} {
		source := rand.NewChaCha8([32]byte{})
		r := rand.New(source)
		var want []byte
		for len(want) < 3*inMemory {
			more := make([]byte, r.IntN(inMemory/4))
			_, _ = source.Read(more)
			if _, err := s.Write(more); err != nil {
				t.Fatal(err)
			}
			want = append(want, more...)
			from := r.IntN(len(want))
			got, err := io.ReadAll(io.NewSectionReader(s, int64(from), s.Size()))
			if err != nil || !slices.Equal(got, want[from:]) {
				t.Fatalf("in %s, from %d of %d: %d other bytes, %v", s.Folder, from, len(want), len(got), err)
			}
		}
		if filed := s.filed > 0; filed != (s.Folder == folder) {
			t.Errorf("in %s, %d bytes went to a file", s.Folder, s.filed)
		}
		s.Close()
	}
	if left, err := os.ReadDir(folder); err != nil || len(left) > 0 {
		t.Errorf("the folder holds %v, %v", left, err)
	}
}
