package report

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/exactvlp/exactvlp/rat"
)

const (
	// maxWidth is the length from which a single value or a witness is shown rounded, after a "~".
	maxWidth = 240
	// defaultDigits is the precision of such a value.
	defaultDigits = 10
	// maxEntries is the length up to which a list within a line is shown whole.
	maxEntries = 20
)

func (s *summary) rounded(x rat.Rat) string { return x.Decimal(cmp.Or(s.style.Digits, defaultDigits)) }

// keepsExact reports whether an exact spelling may stand, and else records that it is rounded.
func (s *summary) keepsExact(text string) bool {
	keeps := s.style.Exact || len(text) <= maxWidth
	s.marked = s.marked || !keeps
	return keeps
}

// optimum spells the value of a linear program in full, however long it is.
func (s *summary) optimum(x rat.Rat) string {
	if x.IsInt() && !s.style.Asked {
		return x.String()
	}
	return x.String() + " ~ " + s.rounded(x)
}

// vector spells v as a tuple, with the numbers of a table.
func (s *summary) vector(v rat.Vec) string {
	style := s.style.For(v)
	return tuple(v, func(x rat.Rat) string { return s.spell(style, x) })
}

func tuple(v rat.Vec, number func(rat.Rat) string) string {
	entries := make([]string, len(v))
	for i, x := range v {
		entries[i] = number(x)
	}
	return "(" + strings.Join(entries, ", ") + ")"
}

// name returns name i, or failing that the letter with its number.
func name(names []string, letter string, i int) string {
	if i >= len(names) || strings.TrimSpace(names[i]) == "" {
		return letter + strconv.Itoa(i+1)
	}
	return printable(names[i : i+1])[0]
}

// printable quotes the names that hold anything a terminal might act on.
func printable(names []string) []string {
	names = slices.Clone(names)
	for i, name := range names {
		if strings.ContainsFunc(name, func(r rune) bool { return !unicode.IsPrint(r) }) {
			names[i] = strconv.Quote(name)
		}
	}
	return names
}
