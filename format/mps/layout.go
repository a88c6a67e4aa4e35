package mps

import (
	"slices"
	"strings"

	"github.com/exactvlp/exactvlp/format/internal/text"
)

// dataFields returns the fields of a data line without its comment. In the fixed
// layout, an omitted column name or set name is an empty field.
func (p *parser) dataFields(f []string) ([]string, error) {
	if !p.fixed {
		if at := slices.Index(f, "$"); at > 1 {
			f = f[:at]
		}
		return f, nil
	}
	f, ok := fixedFields([]rune(p.src.Text()))
	hasType := p.section != "COLUMNS" && p.section != "RHS" && p.section != "RANGES"
	switch {
	case !ok || len(f) < 2 || hasType == (f[0] == ""):
		return nil, p.src.Errorf("the line fits neither the fixed columns of MPS, which earlier lines need, nor the free layout")
	case hasType:
		return f, nil
	}
	return f[1:], nil
}

// fixedFields cuts a card into its fields. It fails if a field runs over, since
// cutting it would change a number. Columns from 73 on number the cards.
func fixedFields(card []rune) ([]string, bool) {
	cut := func(from, to int) string {
		return text.Trim(string(card[min(from, len(card)):min(to, len(card))]))
	}
	var f []string
	end := 0
	for i, span := range [...][2]int{{1, 3}, {4, 12}, {14, 22}, {24, 36}, {39, 47}, {49, 71}, {72, 72}} {
		field := cut(span[0], span[1])
		if cut(end, span[0]) != "" {
			return nil, false
		}
		if (i == 2 || i == 4) && strings.HasPrefix(field, "$") {
			break
		}
		f, end = append(f, field), span[1]
	}
	for len(f) > 0 && f[len(f)-1] == "" {
		f = f[:len(f)-1]
	}
	return f, true
}
