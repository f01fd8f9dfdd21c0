package text

import (
	"bytes"
	"encoding/binary"
	"errors"
	"unicode/utf16"
	"unicode/utf8"
)

// Decode returns a text with ASCII as single bytes, no byte-order mark, and a
// line feed for every line end. It may overwrite data.
func Decode(data []byte) ([]byte, error) {
	var err error
	switch {
	case hasPrefix(data, "\xff\xfe\x00\x00"), hasPrefix(data, "\x00\x00\xfe\xff"):
		err = errors.New("the text is UTF-32; save it as UTF-8")
	case hasPrefix(data, "\xff\xfe"), zerosAt(data, 1):
		data, err = fromUTF16(data, binary.LittleEndian)
	case hasPrefix(data, "\xfe\xff"), zerosAt(data, 0):
		data, err = fromUTF16(data, binary.BigEndian)
	}
	if err != nil {
		return nil, err
	}
	for hasPrefix(data, byteOrderMark) {
		data = data[len(byteOrderMark):]
	}
	return unifyLineEnds(data), nil
}

const byteOrderMark = "\xef\xbb\xbf"

func hasPrefix(data []byte, prefix string) bool { return bytes.HasPrefix(data, []byte(prefix)) }

// zerosAt reports whether data begins like two ASCII characters in UTF-16, with
// the high byte of each at this offset.
func zerosAt(data []byte, high int) bool {
	return len(data) >= 4 && data[high] == 0 && data[high+2] == 0 && data[1-high] != 0 && data[3-high] != 0
}

// fromUTF16 converts to UTF-8. A stray surrogate becomes U+FFFD, which is fine
// in a comment and an error anywhere else.
func fromUTF16(data []byte, order binary.ByteOrder) ([]byte, error) {
	if len(data)%2 != 0 {
		return nil, errors.New("the UTF-16 text ends inside a character")
	}
	out := make([]byte, 0, len(data)/2)
	for ; len(data) > 0; data = data[2:] {
		r := rune(order.Uint16(data))
		if utf16.IsSurrogate(r) && len(data) >= 4 {
			if pair := utf16.DecodeRune(r, rune(order.Uint16(data[2:]))); pair != utf8.RuneError {
				r, data = pair, data[2:]
			}
		}
		out = utf8.AppendRune(out, r)
	}
	return out, nil
}

// unifyLineEnds turns CRLF and CR into LF, in place.
func unifyLineEnds(data []byte) []byte {
	if bytes.IndexByte(data, '\r') < 0 {
		return data
	}
	out := data[:0]
	for {
		line, rest, found := bytes.Cut(data, []byte{'\r'})
		out = append(out, line...)
		if !found {
			return out
		}
		if !hasPrefix(rest, "\n") {
			out = append(out, '\n')
		}
		data = rest
	}
}
