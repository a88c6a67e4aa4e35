package csv

// Which rows of a table are its headings, and which columns are coordinates.

import (
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/exactvlp/exactvlp/format"
	"github.com/exactvlp/exactvlp/format/internal/text"
)

// skipHeadings drops the rows before the numbers. A row that could be a faulty
// point is not dropped, so that it gets its error.
func (t *table) skipHeadings() {
	for ; len(t.rows) > 0; t.rows = t.rows[1:] {
		row, width := t.rows[0], len(t.rows[len(t.rows)-1].cells)
		switch {
		case namesKind(row):
			t.header, t.rows = row, t.rows[1:]
			return
		case len(row.cells) == len(t.header.cells) && isUnits(row):
		case isFrameHeader(row) && len(row.cells) != len(t.header.cells) && t.isIndexed():
			t.header = row
		case !slices.ContainsFunc(row.cells, looksNumeric):
			if slices.ContainsFunc(row.cells, isAmount) && len(row.cells) == width && !slices.ContainsFunc(row.cells, isWord) {
				t.src.WarnAt(row.line, "the line is taken for a header, and skipped")
			}
			t.header = row
		case len(row.cells) != width && row.cells[0] != "" && !looksNumeric(row.cells[0]) && !namesIndex(t.header):
			t.src.WarnAt(row.line, "the line is taken for a title, and skipped")
		default:
			return
		}
	}
}

// isUnits recognises a second header such as "[m],[kg]".
func isUnits(row record) bool {
	return !slices.ContainsFunc(row.cells, func(cell string) bool {
		return cell != "" && strings.IndexAny(cell, "[(") != 0 || isAmount(cell)
	})
}

// looksNumeric includes what programs write for a number that they failed to compute.
func looksNumeric(cell string) bool {
	isSheetError := strings.HasPrefix(cell, "#") && strings.ContainsAny(cell, "!?")
	if isSheetError || text.Infinity(cell) != 0 || slices.Contains([]string{"nan", "-nan", "na", "n/a", "#n/a"}, strings.ToLower(cell)) {
		return true
	}
	cell = strings.TrimLeftFunc(cell, func(r rune) bool { return r == '+' || r == '.' || r == ',' || text.IsMinus(r) })
	return strings.IndexAny(cell, "0123456789") == 0 &&
		!strings.ContainsFunc(cell, func(r rune) bool { return !strings.ContainsRune("0123456789+.,/eEdD' ", r) && !text.IsMinus(r) })
}

// isAmount reports whether a digit comes before any letter, as in "$5", "5%" and "5 kg".
func isAmount(cell string) bool {
	at := strings.IndexFunc(cell, func(r rune) bool { return unicode.IsLetter(r) || unicode.IsDigit(r) })
	return at >= 0 && strings.IndexFunc(cell[at:], unicode.IsDigit) == 0
}

func isWord(cell string) bool {
	return strings.ContainsFunc(cell, unicode.IsLetter) && !looksNumeric(cell)
}

// isFrameHeader recognises ",0,1,2", the header of a pandas table without names.
func isFrameHeader(row record) bool { return row.cells[0] == "" && counts(row.cells[1:], 0) }

// isIndexed reports whether each row after the first begins with a label, or with a whole
// number of its own.
func (t *table) isIndexed() bool {
	seen := map[string]bool{}
	return !slices.ContainsFunc(t.rows[1:], func(row record) bool {
		first := row.cells[0]
		_, whole := text.Natural(first)
		repeated := seen[first]
		seen[first] = true
		return repeated || !whole && looksNumeric(first)
	})
}

// counts reports whether the cells are start, start + 1, and so on.
func counts(cells []string, start int) bool {
	for i, cell := range cells {
		if cell != strconv.Itoa(start+i) {
			return false
		}
	}
	return true
}

func namesKind(header record) bool {
	return len(header.cells) > 1 && strings.EqualFold(header.cells[0], kindHeading)
}

func namesIndex(header record) bool {
	return len(header.cells) > 1 && slices.Contains(
		[]string{"", "#", "index", "id", "no", "no.", "nr", "nr.", "row", "point", "vertex", "name", "label", "unnamed: 0"},
		strings.ToLower(header.cells[0]))
}

// column returns cell k of each row, or "" where a row ends before it.
func (t *table) column(k int) []string {
	cells := make([]string, len(t.rows))
	for i, row := range t.rows {
		if k < len(row.cells) {
			cells[i] = row.cells[k]
		}
	}
	return cells
}

// countsRows reports whether the first column numbers the rows.
func (t *table) countsRows() bool {
	first := t.column(0)
	return counts(first, 0) || counts(first, 1)
}

// keepCoordinates leaves only the rows and cells that are coordinates of points.
func (t *table) keepCoordinates() error {
	if namesKind(t.header) {
		return t.keepVertices()
	}
	if len(t.rows) == 0 {
		return t.src.ErrorAt(0, "the file has no row of numbers")
	}
	width := len(t.rows[0].cells)
	switch headings := len(t.header.cells); {
	case headings == width-1 && t.header.quoted && t.rows[0].quoted && t.countsRows():
		t.header.cells = slices.Concat([]string{""}, t.header.cells) // R's write.table gives the index no heading
	case headings == width || headings > 1 && t.delimiter != spaces:
	default: // there is at most a title
		if headings == 1 && width == 2 && t.delimiter == ',' {
			t.src.WarnAt(t.header.line, "the line is taken for a title, above two columns: if it heads one column with decimal commas, write decimal points")
		}
		if t.title, t.header = t.header, t.commentHeader(); t.header.cells == nil {
			return nil
		}
	}
	return t.dropLabels()
}

// commentHeader returns the header that numpy.savetxt writes: a comment just above the
// numbers, with a word for each column. Failing that, labels get an empty header.
func (t *table) commentHeader() record {
	first, above := t.rows[0], t.src.Again(format.Options{})
	var words []string
	for above.Next() && above.Line < first.line {
		words = nil
		if comment, ok := strings.CutPrefix(text.Trim(above.Text()), "# "); ok {
			words = strings.FieldsFunc(comment, func(r rune) bool { return r == t.delimiter || t.delimiter == spaces && r == ',' })
		}
	}
	header := record{line: first.line}
	for _, word := range words {
		header.cells = append(header.cells, text.Trim(word))
	}
	switch {
	case len(words) == len(first.cells) && !slices.ContainsFunc(header.cells, looksNumeric) && (!namesIndex(header) || t.countsRows()):
		return header
	case len(first.cells) > 1 && !slices.ContainsFunc(t.column(0), func(cell string) bool { return !isWord(cell) || isAmount(cell) }):
		t.src.WarnAt(first.line, "the first column holds no number, and is skipped")
		return record{cells: make([]string, len(first.cells)), line: first.line}
	}
	return record{}
}

// dropLabels drops the index column, and the columns that hold only text.
func (t *table) dropLabels() error {
	numeric, filled := make([]bool, len(t.header.cells)), make([]bool, len(t.header.cells))
	for _, row := range t.rows {
		if len(row.cells) > len(numeric) {
			return t.raggedError(row, t.header)
		}
		for k, cell := range row.cells {
			numeric[k], filled[k] = numeric[k] || isAmount(cell) || looksNumeric(cell), filled[k] || cell != ""
		}
	}
	var kept []int
	for k, heading := range t.header.cells {
		switch {
		case k == 0 && namesIndex(t.header):
			t.checkIndex()
		case filled[k] && !numeric[k]:
			t.src.WarnAt(t.header.line, "the column %s holds no number, and is skipped", text.Quote(heading))
			t.checkLabels(k)
		case filled[k] || heading != "":
			kept = append(kept, k)
		}
	}
	for i, row := range t.rows {
		if len(kept) > 0 && kept[len(kept)-1] >= len(row.cells) {
			return t.raggedError(row, t.header)
		}
		t.rows[i] = row.pick(kept)
	}
	if !isFrameHeader(t.header) {
		t.headings = t.header.pick(kept).cells
	}
	return nil
}
