package csv

import (
	"encoding/csv"
	"errors"
	"io"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/exactvlp/exactvlp/format/internal/text"
)

// spaces stands for the delimiter of a table that is aligned with white space.
const spaces = ' '

// A record is a row with something in it. Its cells are trimmed, and the last is
// not empty.
type record struct {
	cells []string
	line  int
}

// delimiterOf goes by Excel's line "sep=;", or else by the last line with a
// digit, since a title may hold anything. A comma comes last, because it may be
// a decimal comma.
func delimiterOf(all string) rune {
	if rest, ok := strings.CutPrefix(all, "sep="); ok && strings.IndexAny(rest, ",;|\t") == 0 {
		delimiter, _ := utf8.DecodeRuneInString(rest)
		return delimiter
	}
	last := ""
	for line := range strings.Lines(all) {
		if !isComment(line) && strings.ContainsAny(line, "0123456789") {
			last = line
		}
	}
	last = strings.ReplaceAll(text.Trim(last), ",\t", ",")
	for _, delimiter := range ";|\t," {
		if strings.ContainsRune(last, delimiter) {
			return delimiter
		}
	}
	return spaces
}

// isComment spares a header whose first column is named "#".
func isComment(line string) bool {
	line = text.Trim(line)
	return strings.HasPrefix(line, "#") && strings.IndexAny(line[1:], ",;|\t") != 0
}

func readRecords(src *text.Source, delimiter rune) ([]record, error) {
	var records []record
	add := func(cells []string, line int) {
		for i, cell := range cells {
			cells[i] = text.Trim(strings.Trim(text.Trim(cell), `"`))
		}
		for len(cells) > 0 && cells[len(cells)-1] == "" {
			cells = cells[:len(cells)-1]
		}
		if len(cells) > 0 && (cells[0] == "#" && delimiter != spaces || !isComment(cells[0])) {
			records = append(records, record{cells, line})
		}
	}
	if delimiter == spaces {
		for src.Next() {
			add(slices.Clone(src.Fields()), src.Line)
		}
		return records, nil
	}
	in := csv.NewReader(strings.NewReader(src.All()))
	in.Comma, in.FieldsPerRecord, in.LazyQuotes, in.TrimLeadingSpace = delimiter, -1, true, delimiter != '\t'
	for {
		cells, err := in.Read()
		if errors.Is(err, io.EOF) {
			return records, nil
		}
		if err != nil {
			return nil, src.ErrorAt(0, "%w", err)
		}
		line, _ := in.FieldPos(0)
		add(cells, line)
	}
}
