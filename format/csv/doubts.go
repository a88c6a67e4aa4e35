package csv

// Warnings about tables that are well-formed, and may yet mean something else.

import (
	"slices"
	"strconv"
	"strings"

	"github.com/exactvlp/exactvlp/format/internal/text"
)

// checkIndex warns if the column that its heading calls an index may be a coordinate.
func (t *table) checkIndex() {
	t.checkLabels(0)
	// These words also head a coordinate, as in "row,column", or open a title, as in "Vertex list".
	isDoubtful := slices.Contains([]string{"row", "point", "vertex"}, strings.ToLower(t.header.cells[0])) &&
		(!t.countsRows() || len(t.header.cells) == 2)
	seen := map[string]bool{}
	for i, cell := range t.column(0) {
		if _, whole := text.Natural(cell); looksNumeric(cell) && (isDoubtful || !whole || seen[cell]) {
			t.src.WarnAt(t.rows[i].line, "the first column is skipped as an index, though it holds %s here: if it is a coordinate, give it another heading than %s",
				text.Quote(cell), text.Quote(t.header.cells[0]))
			return
		}
		seen[cell] = true
	}
}

// checkLabels warns of a row that sums up the others.
func (t *table) checkLabels(k int) {
	summaries := []string{"total", "totals", "grand total", "subtotal", "sum", "summe", "mean", "average", "median"}
	for i, cell := range t.column(k) {
		if slices.Contains(summaries, strings.TrimSuffix(strings.ToLower(cell), ":")) {
			t.src.WarnAt(t.rows[i].line, "the row %s is read as a point: delete it if it is none", text.Quote(cell))
			return
		}
	}
}

// warnOfDoubts looks at the coordinates, once they are read.
func (t *table) warnOfDoubts() {
	const manyRows = 4
	first := t.rows[0]
	switch headings := len(t.title.cells); {
	case namesIndex(t.header):
	case len(first.cells) > 1 && len(t.rows) >= manyRows && t.countsRows():
		t.src.WarnAt(first.line, `the first column counts the rows, and is read as a coordinate: to skip it, give it the heading "index"`)
	case headings > 1 && headings == len(first.cells)-1 && t.isIndexed(): // as pandas and R print a table
		t.src.WarnAt(t.title.line, `the line has a word too few for a header, and the first column is read as a coordinate: to skip it, give it the heading "index"`)
	}
	if t.header.cells != nil || len(t.rows) == 1 {
		return
	}
	hasPoint := func(cell string) bool { return strings.Contains(cell, ".") }
	switch {
	case len(first.cells) > 1 && counts(first.cells, 0) && (len(first.cells) > 2 || slices.ContainsFunc(t.rows[1].cells, hasPoint)):
		t.src.WarnAt(first.line, "the row counts the columns, and is read as a point: delete it if it is a header")
	case len(t.rows) > manyRows && slices.Equal(first.cells, []string{strconv.Itoa(len(t.rows) - 1), "2"}):
		t.src.WarnAt(first.line, "the row gives the size of the rest, and is read as a point: delete it if it is none")
	}
}

// warnOfOneColumn is for a single column with decimal commas, which may be two columns of integers.
func (t *table) warnOfOneColumn(line int) {
	const doubt = "the table is read as one column with decimal commas: if the commas separate cells, "
	switch {
	case t.delimiter == spaces:
		t.src.WarnAt(line, doubt+"line %d is cut short", t.rows[len(t.rows)-1].line)
	case t.delimiter != ',' && len(t.header.cells) < 2:
		t.src.WarnAt(line, doubt+"delete the %q at the end of the rows", t.delimiter)
	}
}

// warnOfThousands warns if semicolons suggest that the points in all numbers separate thousands.
func (t *table) warnOfThousands() {
	example, line := "", 0
	for _, row := range t.rows {
		for _, cell := range row.cells {
			whole, fraction, hasPoint := strings.Cut(cell, ".")
			switch {
			case hasPoint && !mayGroupThousands(whole, fraction):
				return
			case hasPoint && line == 0:
				example, line = cell, row.line
			}
		}
	}
	if line != 0 {
		t.src.WarnAt(line, "the point in %s is read as a decimal point: if it separates thousands, leave it out", text.Quote(example))
	}
}
