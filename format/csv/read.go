package csv

import (
	"cmp"
	"io"
	"slices"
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
	t := &table{src: src, delimiter: delimiterOf(src.All()), parse: src.Number}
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
	title     record // the row above the numbers, if it does not fit them as a header
	rows      []record
	headings  []string // of the coordinates, once those are known
	parse     func(string) (rat.Rat, error)
}

// keepVertices keeps the vertices of a table whose first column is the kind.
func (t *table) keepVertices() error {
	start := 1
	if strings.EqualFold(t.header.cells[1], constantHeading) {
		start++
	}
	var vertices []record
	t.dropMeasures()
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
		if point[k], err = t.parse(cell); err != nil {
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
	if t.delimiter == ';' && pointLine != 0 {
		t.warnOfThousands()
	}
	if certain {
		for _, cell := range commas {
			*cell = strings.Replace(*cell, ",", ".", 1)
		}
		if len(commas) > 0 && len(t.rows[0].cells) == 1 {
			t.warnOfOneColumn(commaLine)
		}
	}
	return nil
}

func mayGroupThousands(before, after string) bool {
	before = strings.TrimLeftFunc(before, func(r rune) bool { return r == '+' || text.IsMinus(r) })
	digitsAfter := len(after) - len(strings.TrimLeft(after, "0123456789"))
	return before != "" && len(before) <= 3 && before[0] != '0' && digitsAfter == 3 && !strings.ContainsAny(after, "eEdD")
}
