package format

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

const (
	bufferSize = 32 << 10
	sniffSize  = 64
)

var errBinary = errors.New("not a text file: it holds a zero byte")

// Decode returns the text in r as UTF-8, with "\n" for every line end and
// without a byte-order mark. It recognises gzip and UTF-16 by content, and takes
// bytes that are not UTF-8 for Windows-1252, which extends Latin-1.
//
// Decode streams, so [MaxSize] does not apply; [MaxExpansion] does.
func Decode(r io.Reader) (io.Reader, error) {
	in, head, err := peek(r)
	if err == nil && bytes.HasPrefix(head, []byte("\x1f\x8b")) {
		in, head, err = peek(&gunzipper{packed: countingReader{r: in}})
	}
	if err != nil {
		return nil, err
	}
	if kind := archiveKind(head); kind != "" {
		return nil, fmt.Errorf("the content is packed with %s: unpack it first", kind)
	}
	var text io.Reader = in
	if order, ok := utf16Order(head); ok {
		text = unicode.UTF16(order, unicode.UseBOM).NewDecoder().Reader(in)
	}
	return transform.NewReader(text, &cleaner{}), nil
}

func peek(r io.Reader) (*bufio.Reader, []byte, error) {
	in := bufio.NewReaderSize(r, bufferSize)
	head, err := in.Peek(sniffSize)
	if errors.Is(err, io.EOF) {
		err = nil
	}
	return in, head, err
}

func archiveKind(head []byte) string {
	for _, archive := range [...]struct{ kind, magic string }{
		{"gzip twice", "\x1f\x8b"}, {"zip", "PK\x03\x04"}, {"xz", "\xfd7zXZ"},
		{"bzip2", "BZh91AY&SY"}, {"zstd", "\x28\xb5\x2f\xfd"}, {"7-Zip", "7z\xbc\xaf"},
	} {
		if bytes.HasPrefix(head, []byte(archive.magic)) {
			return archive.kind
		}
	}
	return ""
}

// utf16Order recognises UTF-16 by its byte-order mark, or else by the zero
// halves of its ASCII characters.
func utf16Order(head []byte) (unicode.Endianness, bool) {
	switch {
	case bytes.HasPrefix(head, []byte("\xff\xfe")):
		return unicode.LittleEndian, true
	case bytes.HasPrefix(head, []byte("\xfe\xff")):
		return unicode.BigEndian, true
	}
	var zeros [2]int
	for i, c := range head {
		if c == 0 {
			zeros[i%2]++
		}
	}
	if zeros[0] > zeros[1] {
		return unicode.BigEndian, zeros[0]-zeros[1] > len(head)/8
	}
	return unicode.LittleEndian, zeros[1]-zeros[0] > len(head)/8
}

type countingReader struct {
	r     io.Reader
	count int64
}

func (c *countingReader) Read(p []byte) (int, error) {
	n, err := c.r.Read(p)
	c.count += int64(n)
	return n, err
}

// gunzipper unpacks gzip and enforces MaxExpansion.
type gunzipper struct {
	packed   countingReader
	gzip     *gzip.Reader
	unpacked int64
}

func (g *gunzipper) Read(p []byte) (n int, err error) {
	if g.gzip == nil {
		if g.gzip, err = gzip.NewReader(&g.packed); err != nil {
			return 0, gzipError(err)
		}
	}
	n, err = g.gzip.Read(p)
	if g.unpacked += int64(n); g.unpacked > max(SmallSize, MaxExpansion*g.packed.count) {
		return 0, fmt.Errorf("the gzip data unpack to more than the limit of %d times their size: if the file is genuine, unpack it first", MaxExpansion)
	}
	return n, gzipError(err)
}

func gzipError(err error) error {
	switch {
	case err == nil || errors.Is(err, io.EOF):
		return err
	case errors.Is(err, io.ErrUnexpectedEOF):
		return errors.New("the gzip data are cut short")
	}
	return fmt.Errorf("cannot unpack the gzip data: %w", err)
}

// cleaner turns nearly-UTF-8 text into what Decode promises.
type cleaner struct {
	started bool // a byte-order mark counts only at the start
	afterCR bool
}

func (c *cleaner) Reset() { *c = cleaner{} }

func (c *cleaner) Transform(dst, src []byte, atEOF bool) (written, read int, err error) {
	for read < len(src) {
		room := len(dst) - written
		if room < utf8.UTFMax {
			return written, read, transform.ErrShortDst
		}
		rest := src[read:]
		if n := plainPrefix(rest[:min(len(rest), room)]); n > 0 && !c.afterCR {
			copy(dst[written:], rest[:n])
			written, read, c.started = written+n, read+n, true
			continue
		}
		if len(rest) > 1 && rest[0] == '\r' && rest[1] == '\n' {
			dst[written] = '\n'
			written, read, c.started, c.afterCR = written+1, read+2, true, false
			continue
		}
		if !atEOF && !utf8.FullRune(rest) {
			return written, read, transform.ErrShortSrc
		}
		r, size := utf8.DecodeRune(rest)
		switch {
		case r == 0:
			return written, read, errBinary
		case r == '\n' && c.afterCR, r == '\ufeff' && !c.started:
		case r == '\r':
			written += utf8.EncodeRune(dst[written:], '\n')
		case r == utf8.RuneError && size == 1:
			written += utf8.EncodeRune(dst[written:], charmap.Windows1252.DecodeByte(rest[0]))
		default:
			written += copy(dst[written:], rest[:size])
		}
		read += size
		c.started, c.afterCR = true, r == '\r'
	}
	return written, read, nil
}

// plainPrefix counts the leading bytes that need no change.
func plainPrefix(b []byte) int {
	// Eight at a time: subtracting 1 from a zero byte sets its high bit.
	const ones, highBits = 0x0101010101010101, 0x8080808080808080
	i := 0
	for ; i+8 <= len(b); i += 8 {
		if w := binary.LittleEndian.Uint64(b[i:]); (w|(w-ones)|((w^('\r'*ones))-ones))&highBits != 0 {
			break
		}
	}
	for i < len(b) && b[i] != 0 && b[i] != '\r' && b[i] < utf8.RuneSelf {
		i++
	}
	return i
}
