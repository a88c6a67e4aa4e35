package csv

import (
	"cmp"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/exactvlp/exactvlp/format"
	"github.com/exactvlp/exactvlp/format/internal/text"
	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
)

// ReadPoints reads one point a row, and returns the points and the line that each
// stands on. It skips titles and a header, and a first column that the header
// names as an index. From a table of [WriteResult] it reads the vertices, and
// [Read] all rows. Numbers are read literally, whatever o.Fractions says. Its
// errors are of type [*format.Error].
func ReadPoints(r io.Reader, o format.Options) (points rat.Matrix, lines []int, err error) {
	t, err := openTable(r, o)
	if err != nil {
		return nil, nil, err
	}
	return t.points()
}

// openTable reads the rows that follow the titles and the header.
func openTable(r io.Reader, o format.Options) (*table, error) {
	src, err := text.Open(r, o)
	if err != nil {
		return nil, err
	}
	t := &table{src: src, delimiter: delimiterOf(src.All())}
	if t.rows, err = readRecords(src, t.delimiter); err != nil {
		return nil, err
	}
	t.skipHeadings()
	return t, nil
}

func (t *table) points() (points rat.Matrix, lines []int, err error) {
	if err := t.keepCoordinates(); err != nil {
		return nil, nil, err
	}
	if err := t.settleCommas(); err != nil {
		return nil, nil, err
	}
	for _, row := range t.rows {
		point, err := t.point(row)
		if err != nil {
			return nil, nil, err
		}
		points, lines = append(points, point), append(lines, row.line)
	}
	return points, lines, nil
}

type table struct {
	src       *text.Source
	delimiter rune
	header    record // no cells if there is none
	rows      []record
}

// keepCoordinates leaves only the rows and cells that are coordinates of points.
func (t *table) keepCoordinates() error {
	if namesKind(t.header) {
		return t.keepVertices()
	}
	if len(t.rows) == 0 {
		return t.src.ErrorAt(0, "the file has no row of numbers")
	}
	if headings := len(t.header.cells); headings != len(t.rows[0].cells) && (headings <= 1 || t.delimiter == spaces) {
		return nil // there is at most a title
	}
	return t.dropLabels()
}

// dropLabels drops the index column, and the columns that hold only text.
func (t *table) dropLabels() error {
	numeric, filled := make([]bool, len(t.header.cells)), make([]bool, len(t.header.cells))
	for _, row := range t.rows {
		if len(row.cells) > len(numeric) {
			return t.raggedError(row, t.header)
		}
		for k, cell := range row.cells {
			numeric[k], filled[k] = numeric[k] || looksNumeric(cell), filled[k] || cell != ""
		}
	}
	var kept []int
	for k, heading := range t.header.cells {
		switch {
		case k == 0 && namesIndex(t.header):
		case filled[k] && !numeric[k]:
			t.src.WarnAt(t.header.line, "the column %s holds no number, and is skipped", text.Quote(heading))
		default:
			kept = append(kept, k)
		}
	}
	for i, row := range t.rows {
		if len(kept) > 0 && kept[len(kept)-1] >= len(row.cells) {
			return t.raggedError(row, t.header)
		}
		t.rows[i] = row.pick(kept)
	}
	return nil
}

// skipHeadings drops the rows before the numbers. A row that could be a faulty
// point is not dropped, so that it gets its error.
func (t *table) skipHeadings() {
	for ; len(t.rows) > 0; t.rows = t.rows[1:] {
		row, width := t.rows[0], len(t.rows[len(t.rows)-1].cells)
		switch {
		case namesKind(row):
			t.header, t.rows = row, t.rows[1:]
			return
		case !slices.ContainsFunc(row.cells, looksNumeric) || isFrameHeader(row):
			t.header = row
		case len(row.cells) != width && row.cells[0] != "" && !looksNumeric(row.cells[0]) && !namesIndex(t.header):
			t.src.WarnAt(row.line, "the line is taken for a title, and skipped")
		default:
			return
		}
	}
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

// isFrameHeader recognises ",0,1,2", the header of a pandas table without names.
func isFrameHeader(row record) bool {
	for i, cell := range row.cells[1:] {
		if cell != strconv.Itoa(i) {
			return false
		}
	}
	return row.cells[0] == ""
}

func namesKind(header record) bool {
	return len(header.cells) > 1 && strings.EqualFold(header.cells[0], kindHeading)
}

func namesIndex(header record) bool {
	return len(header.cells) > 1 && slices.Contains(
		[]string{"", "#", "index", "id", "no", "no.", "nr", "nr.", "row", "point", "vertex", "name", "label", "unnamed: 0"},
		strings.ToLower(header.cells[0]))
}

// keepVertices keeps the vertices of a table whose first column is the kind.
func (t *table) keepVertices() error {
	start := 1
	if strings.EqualFold(t.header.cells[1], constantHeading) {
		start++
	}
	var vertices []record
	for _, row := range t.rows {
		kind, err := t.kindOf(row)
		if err != nil {
			return err
		}
		if kind.item == model.KindVertex {
			// The cell after the objectives is the first empty one.
			row.cells = row.cells[min(start, len(row.cells)):]
			if end := slices.Index(row.cells, ""); end >= 0 && start > 1 {
				row.cells = row.cells[:end]
			}
			vertices = append(vertices, row)
		}
	}
	t.rows = vertices
	return nil
}

func (t *table) raggedError(row, reference record) error {
	hint := ""
	if t.delimiter == ',' && len(row.cells) > len(reference.cells) {
		hint = ": if the numbers have decimal commas, separate them with semicolons"
	}
	return t.src.ErrorAt(row.line, "the row has %d cells, but line %d has %d%s", len(row.cells), reference.line, len(reference.cells), hint)
}

func (t *table) point(row record) (rat.Vec, error) {
	t.src.Line = row.line
	switch {
	case len(row.cells) != len(t.rows[0].cells):
		return nil, t.raggedError(row, t.rows[0])
	case len(row.cells) == 0:
		return nil, t.src.Errorf("the row has no coordinates")
	}
	return t.numbers(row)
}

func (t *table) numbers(row record) (rat.Vec, error) {
	t.src.Line = row.line
	point := make(rat.Vec, len(row.cells))
	for k, cell := range row.cells {
		if cell == "" {
			return nil, t.src.Errorf("coordinate %d is empty", k+1)
		}
		var err error
		if point[k], err = t.src.Number(cell); err != nil {
			return nil, err
		}
	}
	return point, nil
}

// settleCommas turns decimal commas into points, if the table leaves no doubt
// that they are such: it has semicolons, or a comma that cannot separate
// thousands, and it has no decimal point.
func (t *table) settleCommas() error {
	var commas []*string
	var commaLine, pointLine int
	certain := t.delimiter == ';'
	for _, row := range t.rows {
		for k, cell := range row.cells {
			whole, fraction, hasComma := strings.Cut(cell, ",")
			switch hasPoint := strings.Contains(cell, "."); {
			case hasPoint && !hasComma:
				pointLine = cmp.Or(pointLine, row.line)
			case hasComma && !hasPoint && !strings.Contains(fraction, ",") && looksNumeric(cell):
				commas, commaLine = append(commas, &row.cells[k]), cmp.Or(commaLine, row.line)
				certain = certain || !mayGroupThousands(whole, fraction)
			}
		}
	}
	if len(commas) > 0 && pointLine != 0 {
		return t.src.ErrorAt(commaLine, "%s is ambiguous, because line %d has a decimal point: use one decimal mark, and no thousands separators", text.Quote(*commas[0]), pointLine)
	}
	if certain {
		for _, cell := range commas {
			*cell = strings.Replace(*cell, ",", ".", 1)
		}
	}
	return nil
}

func mayGroupThousands(before, after string) bool {
	before = strings.TrimLeftFunc(before, func(r rune) bool { return r == '+' || text.IsMinus(r) })
	digitsAfter := len(after) - len(strings.TrimLeft(after, "0123456789"))
	return before != "" && len(before) <= 3 && before[0] != '0' && digitsAfter == 3 && !strings.ContainsAny(after, "eEdD")
}
