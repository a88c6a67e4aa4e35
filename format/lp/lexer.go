package lp

import (
	"strings"
	"unicode/utf8"

	"github.com/exactvlp/exactvlp/format/internal/text"
)

type kind int

const (
	endOfText kind = iota
	name
	number
	plus
	minus
	atMost
	atLeast
	equal
	colon
	arrow     // of an indicator constraint
	nonlinear // [ ] ^ *
)

type token struct {
	kind  kind
	text  string
	line  int
	first bool // on its line
}

func (t token) isSign() bool     { return t.kind == plus || t.kind == minus }
func (t token) isRelation() bool { return t.kind == atMost || t.kind == atLeast || t.kind == equal }

// A lexer is a position in the text. A copy looks ahead.
type lexer struct {
	rest     string
	line     int
	lastLine int // of the last token
}

func (l *lexer) next() token {
	l.skipSpace()
	if l.rest == "" {
		return token{line: l.lastLine, first: true}
	}
	k, size := scan(l.rest)
	t := token{kind: k, text: l.rest[:size], line: l.line, first: l.line != l.lastLine}
	l.rest, l.lastLine = l.rest[size:], l.line
	return t
}

// skipSpace also skips comments, which run from \ to the end of the line.
func (l *lexer) skipSpace() {
	for l.rest != "" {
		r, size := utf8.DecodeRuneInString(l.rest)
		switch {
		case r == '\n':
			l.line++
		case r == '\\':
			if size = strings.IndexByte(l.rest, '\n'); size < 0 {
				size = len(l.rest)
			}
		case !text.IsSpace(r):
			return
		}
		l.rest = l.rest[size:]
	}
}

// scan returns the kind and the length of the token that s starts with.
func scan(s string) (kind, int) {
	r, size := utf8.DecodeRuneInString(s)
	switch two := s[:min(2, len(s))]; {
	case two == "<=" || two == "=<":
		return atMost, 2
	case two == ">=" || two == "=>":
		return atLeast, 2
	case two == "==":
		return equal, 2
	case two == "->":
		return arrow, 2
	case text.IsMinus(r):
		return minus, size
	}
	switch r {
	case '+':
		return plus, size
	case '<', '≤':
		return atMost, size
	case '>', '≥':
		return atLeast, size
	case '=':
		return equal, size
	case ':':
		return colon, size
	case '[', ']', '^', '*':
		return nonlinear, size
	}
	if isDigit(s, 0) || r == '.' && isDigit(s, 1) {
		return scanNumber(s)
	}
	return name, nameLength(s)
}

func isDigit(s string, i int) bool { return i < len(s) && s[i]-'0' <= 9 }

// scanNumber takes in commas and further points, so that "1,5" is refused and
// not read as 1 times a variable ",5". A label may start with a digit.
func scanNumber(s string) (kind, int) {
	i := 0
	for i < len(s) {
		switch c := s[i] | ('a' - 'A'); {
		case isDigit(s, i) || s[i] == '.' || s[i] == ',' || s[i] == '/':
			i++
		case (c == 'e' || c == 'd') && exponentSign(s[i+1:]) >= 0:
			i += 1 + exponentSign(s[i+1:])
		default:
			if end := i + nameLength(s[i:]); end < len(s) && s[end] == ':' {
				return name, end
			}
			return number, i
		}
	}
	return number, i
}

// exponentSign returns the length of the sign of the exponent that s starts
// with, or -1 if it starts with none.
func exponentSign(s string) int {
	r, size := utf8.DecodeRuneInString(s)
	if r != '+' && !text.IsMinus(r) {
		size = 0
	}
	if !isDigit(s, size) {
		return -1
	}
	return size
}

// nameLength returns the length of a name. Gurobi writes names such as x[-1,a+b],
// so within brackets only a space ends it.
func nameLength(s string) int {
	depth := 0
	for i, r := range s {
		switch {
		case text.IsSpace(r) || r == '\\':
			return i
		case r == '[' || r == '(':
			depth++
		case depth > 0 && (r == ']' || r == ')'):
			depth--
		case depth == 0 && (text.IsMinus(r) || r < 'A' && strings.ContainsRune("+<>=:*", r) || r == ']' || r == '^' || r == '≤' || r == '≥'):
			return i
		}
	}
	return len(s)
}
