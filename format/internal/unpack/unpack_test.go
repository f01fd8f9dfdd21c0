package unpack

import (
	"bytes"
	"compress/gzip"
	"encoding/binary"
	"errors"
	"hash/crc32"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"testing"

	"github.com/klauspost/compress/zstd"
	"github.com/ulikunitz/xz"

	"github.com/sumcert/sumcert/engine/problem"
)

func pack[W io.WriteCloser](t *testing.T, content []byte, open func(io.Writer) (W, error)) []byte {
	t.Helper()
	var out bytes.Buffer
	w, err := open(&out)
	if err != nil {
		t.Fatal(err)
	}
	_, err = w.Write(content)
	if err := errors.Join(err, w.Close()); err != nil {
		t.Fatal(err)
	}
	return out.Bytes()
}

func TestSizeLimitIsExact(t *testing.T) {
	content := bytes.Repeat([]byte("1 0\n"), 5000)
	for way, data := range map[string][]byte{
		"plain": content,
		"gzip":  pack(t, content, func(w io.Writer) (*gzip.Writer, error) { return gzip.NewWriter(w), nil }),
		"zstd":  pack(t, content, func(w io.Writer) (*zstd.Encoder, error) { return zstd.NewWriter(w) }),
		"xz":    pack(t, content, xz.WriterConfig{DictCap: 1 << 12, BlockSize: 3000}.NewWriter),
	} {
		limit := int64(len(content))
		if got, err := read(bytes.NewReader(data), bound{bytes: limit}); err != nil || !bytes.Equal(got, content) {
			t.Errorf("%s at the limit: %v", way, err)
		}
		_, err := read(bytes.NewReader(data), bound{bytes: limit - 1})
		if past, ok := errors.AsType[*problem.LimitError](err); !ok || past.Max != limit-1 {
			t.Errorf("%s past the limit: %v", way, err)
		}
	}
}

// Noise gives stored chunks, and the repeats give compressed ones above 64 KiB.
func TestXZChunksAndChecksums(t *testing.T) {
	content := bytes.Repeat([]byte("-12 7 0\n"), 60_000)
	_, _ = rand.NewChaCha8([32]byte{}).Read(content[:140_000])
	for _, config := range []xz.WriterConfig{{NoCheckSum: true}, {CheckSum: xz.CRC32}, {CheckSum: xz.CRC64}, {CheckSum: xz.SHA256}} {
		config.DictCap = 1 << 17
		if got, err := Read(nil, bytes.NewReader(pack(t, content, config.NewWriter))); err != nil || !bytes.Equal(got, content) {
			t.Errorf("%+v: %v", config, err)
		}
	}
}

func TestXZDictionaryLimit(t *testing.T) {
	data := pack(t, []byte("p cnf 0 0\n"), xz.WriterConfig{DictCap: 1 << 12}.NewWriter)
	header := data[12:24] // size, flags, filter, length, dictionary, padding, CRC
	for code, allowed := range map[byte]bool{30: true, 31: false, 40: false, 255: false} {
		header[4] = code
		binary.LittleEndian.PutUint32(header[8:], crc32.ChecksumIEEE(header[:8]))
		_, err := Read(nil, bytes.NewReader(data))
		if _, past := errors.AsType[*problem.LimitError](err); allowed && err != nil || !allowed && !past {
			t.Errorf("dictionary code %d: %v", code, err)
		}
	}
}

func TestXZIndexMustDescribeTheBlocks(t *testing.T) {
	data := pack(t, []byte("p cnf 0 0\n"), xz.WriterConfig{DictCap: 1 << 12}.NewWriter)
	index := data[len(data)-20:][:8] // mark, blocks, two sizes, CRC
	for _, size := range []int{2, 3} {
		index[size]++
		binary.LittleEndian.PutUint32(index[4:], crc32.ChecksumIEEE(index[:4]))
		if _, err := Read(nil, bytes.NewReader(data)); !errors.Is(err, ErrIndex) {
			t.Errorf("a wrong size at %d gives %v", size, err)
		}
		index[size]--
	}
}

func TestLargeResultIsMeasuredFirst(t *testing.T) {
	for _, size := range []int{keptAtOnce, keptAtOnce + 4} {
		content := bytes.Repeat([]byte("1 0\n"), size/4)
		data := pack(t, content, func(w io.Writer) (*zstd.Encoder, error) { return zstd.NewWriter(w) })
		if got, err := read(bytes.NewReader(data), bound{bytes: int64(size)}); err != nil || !bytes.Equal(got, content) {
			t.Errorf("%d bytes at the limit: %v", size, err)
		}
		if _, err := read(bytes.NewReader(data), bound{bytes: int64(size - 1)}); err == nil {
			t.Errorf("%d bytes past the limit were accepted", size)
		}
		data[len(data)-1]++
		if _, err := Read(nil, bytes.NewReader(data)); err == nil {
			t.Errorf("%d bytes with a wrong checksum were accepted", size)
		}
	}
}

func TestLargeFileIsNotRead(t *testing.T) {
	file, err := os.Create(filepath.Join(t.TempDir(), "large"))
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	if _, err := file.WriteAt([]byte{0}, 100); err != nil {
		t.Fatal(err)
	}
	_, err = read(file, bound{bytes: 100})
	if offset, _ := file.Seek(0, io.SeekCurrent); err == nil || offset != 0 {
		t.Errorf("read %d bytes, with the error %v", offset, err)
	}
}
