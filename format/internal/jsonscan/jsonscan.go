// Package jsonscan walks JSON text for a reader that knows what to expect.
// Unlike encoding/json it names the line of every fault, refuses repeated keys,
// and hands out numbers as they are spelled, without allocating.
package jsonscan

import (
	"encoding/json"
	"strings"
	"unicode/utf8"

	"github.com/exactvlp/exactvlp/format/internal/text"
)

const maxDepth = 100

// A Scanner is a position in JSON text. A copy remembers the position.
type Scanner struct {
	src   *text.Source
	rest  string
	line  int
	depth int
}

// New returns a Scanner at the start of src. It keeps src.Line up to date.
func New(src *text.Source) *Scanner { return &Scanner{src: src, rest: src.All(), line: 1} }

// Peek returns the first byte of the next token, or 0 at the end of the text.
func (s *Scanner) Peek() byte {
	for s.rest != "" {
		r, size := rune(s.rest[0]), 1
		if r >= utf8.RuneSelf {
			r, size = utf8.DecodeRuneInString(s.rest)
		}
		if !text.IsSpace(r) {
			s.src.Line = s.line
			return s.rest[0]
		}
		if r == '\n' {
			s.line++
		}
		s.rest = s.rest[size:]
	}
	return 0
}

func (s *Scanner) accept(c byte) bool {
	if s.Peek() != c {
		return false
	}
	s.rest = s.rest[1:]
	return true
}

// Expected returns the error that the next token is not the thing described.
func (s *Scanner) Expected(thing string) error {
	if s.Peek() == 0 {
		return s.src.Errorf("the file is cut short: expected %s", thing)
	}
	found, _, _ := strings.Cut(s.rest, "\n")
	return s.src.Errorf("expected %s, found %s", thing, text.Quote(found))
}

// End checks that the text is used up.
func (s *Scanner) End() error {
	if s.Peek() != 0 {
		return s.Expected("the end of the file")
	}
	return nil
}

// Array reads an array. It calls item to read each element.
func (s *Scanner) Array(item func() error) error {
	if !s.accept('[') {
		return s.Expected("a list […]")
	}
	return s.items(']', item)
}

// Object reads an object. It calls member to read the value of each key.
func (s *Scanner) Object(member func(key string) error) error {
	return s.members(s.distinct(member))
}

// Record is like Object, for keys that are keywords: it gives them in lower case.
func (s *Scanner) Record(member func(key string) error) error {
	member = s.distinct(member)
	return s.members(func(key string) error { return member(strings.ToLower(key)) })
}

// distinct wraps member so that it refuses a repeated key.
func (s *Scanner) distinct(member func(key string) error) func(key string) error {
	lines := map[string]int{}
	return func(key string) error {
		if first, ok := lines[key]; ok {
			return s.src.Errorf("the key %s is repeated: line %d gives it first", text.Quote(key), first)
		}
		lines[key] = s.line
		return member(key)
	}
}

func (s *Scanner) members(member func(key string) error) error {
	if !s.accept('{') {
		return s.Expected("an object {…}")
	}
	return s.items('}', func() error {
		key, err := s.String()
		if err != nil {
			return err
		}
		if !s.accept(':') {
			return s.Expected("a colon")
		}
		return member(key)
	})
}

func (s *Scanner) items(closer byte, item func() error) error {
	if s.depth++; s.depth > maxDepth {
		return s.src.Errorf("nested deeper than the limit of %d", maxDepth)
	}
	for first := true; !s.accept(closer); first = false {
		if !first && !s.accept(',') {
			return s.Expected("a comma or " + string(closer))
		}
		if s.Peek() == closer {
			return s.Expected("a value after the comma")
		}
		if err := item(); err != nil {
			return err
		}
	}
	s.depth--
	return nil
}

// String reads a string. The result may be a slice of the text.
func (s *Scanner) String() (string, error) {
	if s.Peek() != '"' {
		return "", s.Expected("a string in double quotes")
	}
	escaped := false
	for i := 1; i < len(s.rest) && s.rest[i] != '\n'; i++ {
		switch s.rest[i] {
		case '\\':
			escaped = true
			i++
		case '"':
			quoted := s.rest[:i+1]
			s.rest = s.rest[i+1:]
			if escaped {
				return s.unescape(quoted)
			}
			return quoted[1:i], nil
		}
	}
	return "", s.src.Errorf("the string is cut short: it has no closing quote")
}

func (s *Scanner) unescape(quoted string) (string, error) {
	var value string
	if err := json.Unmarshal([]byte(quoted), &value); err != nil {
		return "", s.src.Errorf("%w", err)
	}
	return value, nil
}

// Scalar reads a string, or a bare word such as a number or null, and returns
// its text. The caller judges the spelling.
func (s *Scanner) Scalar() (string, error) {
	if s.Peek() == '"' {
		return s.String()
	}
	end := strings.IndexFunc(s.rest, endsWord)
	if end < 0 {
		end = len(s.rest)
	}
	if end == 0 {
		return "", s.Expected("a number")
	}
	word := s.rest[:end]
	s.rest = s.rest[end:]
	return word, nil
}

func endsWord(r rune) bool {
	switch r {
	case ',', ':', '[', ']', '{', '}', '"':
		return true
	}
	return text.IsSpace(r)
}

// Null reads null if that is the next token.
func (s *Scanner) Null() (found bool) {
	s.Peek()
	s.rest, found = strings.CutPrefix(s.rest, "null")
	return found
}

// Skip reads any value, and checks only its structure.
func (s *Scanner) Skip() error {
	switch s.Peek() {
	case '[':
		return s.Array(s.Skip)
	case '{':
		return s.members(func(string) error { return s.Skip() })
	}
	_, err := s.Scalar()
	return err
}
