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
	cells  []string
	line   int
	quoted bool // in a table with spaces, it starts with a quotation mark
}

func (r record) pick(columns []int) record {
	cells := make([]string, len(columns))
	for i, k := range columns {
		cells[i] = r.cells[k]
	}
	return record{cells: cells, line: r.line}
}

// delimiterOf goes by Excel's line "sep=;" or by our own header, or else by the
// last line with a digit, since a title may hold anything. A comma comes last,
// because it may be a decimal comma.
func delimiterOf(all string) rune {
	if rest, ok := strings.CutPrefix(all, "sep="); ok && strings.IndexAny(rest, ",;|\t") == 0 {
		delimiter, _ := utf8.DecodeRuneInString(rest)
		return delimiter
	}
	if strings.HasPrefix(all, kindHeading+","+constantHeading) {
		return ','
	}
	last := ""
	for line := range strings.Lines(all) {
		if !isComment(line) && strings.ContainsAny(line, "0123456789") {
			last = line
		}
	}
	last = strings.ReplaceAll(text.Trim(last), ",\t", ",")
	for _, delimiter := range ";|\t," {
		if strings.ContainsRune(last, delimiter) && (delimiter != ',' || !hasSpacedDecimals(last)) {
			return delimiter
		}
	}
	return spaces
}

// hasSpacedDecimals recognises a line such as "1,5 2,25", whose commas stand within numbers.
func hasSpacedDecimals(line string) bool {
	fields := strings.Fields(line)
	return len(fields) > 1 && !slices.ContainsFunc(fields, func(field string) bool {
		return !looksNumeric(field) || strings.Count(field, ",") > 1 || strings.Trim(field, ",") != field
	})
}

// isComment asks for a space after the mark, because "#" may head an index column
// and "#DIV/0!" is a faulty number.
func isComment(line string) bool { return strings.HasPrefix(text.Trim(line), "# ") }

func readRecords(src *text.Source, delimiter rune) ([]record, error) {
	var records []record
	add := func(cells []string, line int) {
		quoted := strings.HasPrefix(cells[0], `"`)
		for i, cell := range cells {
			cells[i] = text.Trim(strings.Trim(text.Trim(cell), `"`))
		}
		for len(cells) > 0 && cells[len(cells)-1] == "" {
			cells = cells[:len(cells)-1]
		}
		if len(cells) > 0 && !isComment(cells[0]) {
			records = append(records, record{cells, line, quoted})
		}
	}
	if delimiter == spaces {
		for src.Next() {
			if !isComment(src.Text()) {
				add(slices.Clone(src.Fields()), src.Line)
			}
		}
		return records, nil
	}
	all := withoutComments(src.All(), delimiter)
	in := newCellReader(all, delimiter)
	for in.LazyQuotes = true; ; {
		start := in.InputOffset()
		cells, err := in.Read()
		if errors.Is(err, io.EOF) {
			return records, nil
		}
		if err != nil {
			return nil, src.ErrorAt(0, "%w", err)
		}
		line, _ := in.FieldPos(0)
		if err := checkJoinedLines(src, all[start:in.InputOffset()], line, delimiter); err != nil {
			return nil, err
		}
		add(cells, line)
	}
}

func newCellReader(rows string, delimiter rune) *csv.Reader {
	in := csv.NewReader(strings.NewReader(rows))
	in.Comma, in.FieldsPerRecord, in.TrimLeadingSpace = delimiter, -1, delimiter != '\t'
	return in
}

// withoutComments empties the lines that are comments, so that a quotation mark in one opens no cell.
func withoutComments(all string, delimiter rune) string {
	if !strings.Contains(all, "# ") {
		return all
	}
	var kept strings.Builder
	for line := range strings.Lines(all) {
		if first, _, _ := strings.Cut(line, string(delimiter)); isComment(first) {
			line = "\n"
		}
		kept.WriteString(line)
	}
	return kept.String()
}

// checkJoinedLines looks at the text of one row. A quoted cell may hold line breaks, but
// a stray quotation mark takes in the rows below it in just the same way.
func checkJoinedLines(src *text.Source, row string, line int, delimiter rune) error {
	row = strings.Trim(row, "\r\n")
	_, below, _ := strings.Cut(row, "\n")
	if text.Trim(below) == "" {
		return nil
	}
	if _, err := newCellReader(row, delimiter).Read(); err != nil {
		return src.ErrorAt(line, "a quotation mark opens a cell, and is not closed at its end: quote the whole cell, and double the marks within it")
	}
	for cell := range strings.FieldsFuncSeq(below, func(r rune) bool { return r == delimiter || r == '\n' }) {
		if looksNumeric(text.Trim(cell)) {
			src.WarnAt(line, "a quoted cell goes on to line %d, so these lines are read as one row", line+strings.Count(row, "\n"))
			break
		}
	}
	return nil
}
