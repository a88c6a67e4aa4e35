package text

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"strings"
	"unicode/utf8"

	"github.com/exactvlp/exactvlp/format"
)

// decoded is a reader whose text has been through load already.
type decoded struct {
	*strings.Reader
	text string
}

// load returns the whole decoded text of r.
func load(r io.Reader) (string, error) {
	if d, ok := r.(decoded); ok {
		return d.text, nil
	}
	raw, err := readAll(r, sizeOf(r), format.MaxSize)
	if err != nil || isPlain(raw) {
		return raw, err
	}
	size, err := decodedSize(raw)
	if err != nil {
		return "", err
	}
	if size <= format.SmallSize {
		if text, err := decode(raw, size); !isTooLarge(err) {
			return text, err
		}
	}
	// A text that is large, or larger than estimated, is measured before it is
	// kept, so that refusing it takes no memory.
	in, err := format.Decode(strings.NewReader(raw))
	if err != nil {
		return "", err
	}
	if size, err = copyAtMost(io.Discard, in, format.MaxSize); err != nil {
		return "", err
	}
	return decode(raw, size)
}

func isPlain(raw string) bool {
	return utf8.ValidString(raw) && !strings.HasPrefix(raw, "\ufeff") &&
		strings.IndexByte(raw, '\r') < 0 && strings.IndexByte(raw, 0) < 0
}

// decodedSize estimates the size of the text. A gzip file states it in its last
// four bytes, which are arbitrary if the file is cut short.
func decodedSize(raw string) (int64, error) {
	const bestDeflateRatio = 1032
	if len(raw) < 4 || !strings.HasPrefix(raw, "\x1f\x8b") {
		return int64(len(raw)), nil
	}
	size := int64(binary.LittleEndian.Uint32([]byte(raw[len(raw)-4:])))
	switch {
	case size > bestDeflateRatio*int64(len(raw)):
		return 0, nil
	case size > format.MaxSize:
		return 0, fmt.Errorf("the gzip data are cut short, or %w", tooLargeError(format.MaxSize))
	}
	return size, nil
}

// decode returns a text of at most the given size.
func decode(raw string, size int64) (string, error) {
	in, err := format.Decode(strings.NewReader(raw))
	if err != nil {
		return "", err
	}
	return readAll(in, size, size)
}

// sizeOf returns the size of a regular file, and 0 for any other reader.
func sizeOf(r io.Reader) int64 {
	switch r := r.(type) {
	case interface{ Len() int }:
		return int64(r.Len())
	case interface{ Stat() (fs.FileInfo, error) }:
		if info, err := r.Stat(); err == nil && info.Mode().IsRegular() {
			return info.Size()
		}
	}
	return 0
}

func readAll(r io.Reader, size, limit int64) (string, error) {
	if size > limit {
		return "", tooLargeError(limit)
	}
	var text strings.Builder
	text.Grow(int(size))
	_, err := copyAtMost(&text, r, limit)
	return text.String(), err
}

func copyAtMost(w io.Writer, r io.Reader, limit int64) (int64, error) {
	n, err := io.Copy(w, io.LimitReader(r, limit+1))
	if n > limit {
		return n, tooLargeError(limit)
	}
	return n, err
}

type tooLargeError int64

func (limit tooLargeError) Error() string {
	return fmt.Sprintf("the text is larger than the limit of %d MiB", int64(limit)>>20)
}

func isTooLarge(err error) bool {
	_, ok := errors.AsType[tooLargeError](err)
	return ok
}
