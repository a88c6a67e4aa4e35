// Package csv writes results as tables, and reads lists of points as people and
// spreadsheets save them.
package csv

import (
	"cmp"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/exactvlp/exactvlp/format/internal/text"
	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
)

const (
	kindHeading     = "kind"
	constantHeading = "constant"
	roundedSuffix   = " (rounded)"
)

// WriteOptions control [WriteResult].
type WriteOptions struct {
	// The names for the header, as in [model.Problem]. The defaults are y1, y2, …
	// and x1, x2, ….
	ObjectiveNames, ColumnNames []string

	// Digits, if positive, adds a second set of columns with every value
	// correctly rounded to this many significant digits.
	Digits int
}

// WriteResult writes a row for each vector of r. The columns are the kind of the
// row, the constant of an inequality or equation, the objectives and, if there
// is a solution, the variables. Unless the status is Solved, the first row has
// the status as its kind.
//
// A fraction has a space before it, which keeps a spreadsheet from taking it for
// a date. A name that could be taken for a formula has an apostrophe before it.
func WriteResult(w io.Writer, r *model.Result, o WriteOptions) error {
	if r == nil {
		return errors.New("the result is nil")
	}
	if err := text.Unlisted(r); err != nil {
		return err
	}
	blocks := blocksOf(r)
	q, errQ := widthOf(blocks, o.ObjectiveNames, inImage, withConstant)
	n, errN := widthOf(blocks, o.ColumnNames, inVariables)
	if err := cmp.Or(errQ, errN); err != nil {
		return err
	}
	if m := r.Measure; m != nil && m.Centroid != nil && len(m.Centroid) != q {
		return fmt.Errorf("the centroid has %d coordinates, and the image has %d", len(m.Centroid), q)
	}
	if r.Solution == nil {
		n = 0
	}
	header := headings(slices.Concat([]string{constantHeading}, named(o.ObjectiveNames, "y", q), named(o.ColumnNames, "x", n)), o.Digits)
	out := csv.NewWriter(w)
	_ = out.Write(header) // Error reports a failure
	record := make([]string, len(header))
	for _, b := range blocks {
		start := 1 + [...]int{withConstant: 0, inImage: 1, inVariables: 1 + q}[b.place]
		for _, row := range b.rows {
			clear(record)
			record[0] = b.kind
			for i, x := range row {
				record[start+i] = exact(x)
				if o.Digits > 0 {
					record[start+i+1+q+n] = x.Decimal(o.Digits)
				}
			}
			if err := out.Write(record); err != nil {
				return err
			}
		}
	}
	out.Flush()
	return out.Error()
}

// A place says which columns a vector fills.
type place int

const (
	withConstant place = iota // the constant and the objectives
	inImage
	inVariables
)

type block struct {
	kind  string
	place place
	rows  rat.Matrix
}

func blocksOf(r *model.Result) []block {
	var blocks []block
	imagePrefix, solutionPrefix := "", ""
	if r.Status != model.Solved {
		blocks = append(blocks, block{string(r.Status), withConstant, rat.Matrix{nil}})
	}
	if r.Status == model.Approximate {
		imagePrefix, solutionPrefix = "approximate inner ", "approximate "
	}
	blocks = append(blocks, polyhedronBlocks(imagePrefix, r.Image)...)
	if a := r.Approximation; a != nil {
		blocks = append(blocks, polyhedronBlocks("approximate outer ", a.Outer)...)
		if a.Norm == model.MaxNorm {
			blocks = append(blocks, block{"approximate error in the maximum norm", withConstant, rat.Matrix{slices.Repeat(rat.Vec{a.Eps}, 1+a.Outer.Dim)}})
		} else {
			blocks = append(blocks, block{"approximate error", withConstant, rat.Matrix{append(rat.Vec{a.Eps}, a.Direction...)}})
		}
	}
	if p := r.Partial; p != nil {
		blocks = append(blocks, block{"partial point", inImage, p.Points},
			block{"partial direction", inImage, p.Directions}, block{"partial inequality", withConstant, p.Inequalities})
	}
	if s := r.Solution; s != nil {
		blocks = append(blocks, block{solutionPrefix + "point", inVariables, s.Points}, block{solutionPrefix + "direction", inVariables, s.Directions})
	}
	return append(blocks, measureBlocks(r.Measure)...)
}

// measureBlocks has a volume as the constant of its row. An infinite one is a kind of its own.
func measureBlocks(m *model.Measure) []block {
	switch {
	case m == nil:
		return nil
	case m.Infinite:
		return []block{{"infinite volume", withConstant, rat.Matrix{nil}}}
	}
	blocks := []block{{"volume", withConstant, rat.Matrix{{m.Volume}}}}
	if m.Centroid == nil {
		return blocks
	}
	if m.Dimension < len(m.Centroid) {
		blocks = append(blocks, block{"relative volume", withConstant, rat.Matrix{{m.RelativeVolume}}})
	}
	return append(blocks, block{"centroid", inImage, rat.Matrix{m.Centroid}})
}

func isMeasure(kind string) bool {
	return slices.Contains([]string{"volume", "infinite volume", "relative volume", "centroid"}, kind)
}

func polyhedronBlocks(prefix string, p *model.Polyhedron) []block {
	if p == nil {
		return nil
	}
	return []block{
		{prefix + "vertex", inImage, p.Vertices}, {prefix + "ray", inImage, p.Rays}, {prefix + "line", inImage, p.Lines},
		{prefix + "inequality", withConstant, p.Inequalities}, {prefix + "equation", withConstant, p.Equations},
	}
}

// widthOf returns the number of coordinates that the names and the vectors in
// the given places have in common.
func widthOf(blocks []block, names []string, places ...place) (int, error) {
	width := len(names)
	for _, b := range blocks {
		for _, row := range b.rows {
			if len(row) == 0 || isMeasure(b.kind) || !slices.Contains(places, b.place) {
				continue
			}
			if b.place == withConstant {
				row = row[1:]
			}
			if width = cmp.Or(width, len(row)); len(row) != width {
				return 0, fmt.Errorf("a row of the kind %q has %d coordinates, but the names or the other rows have %d", b.kind, len(row), width)
			}
		}
	}
	return width, nil
}

func named(names []string, prefix string, count int) []string {
	if len(names) == count {
		return names
	}
	numbered := make([]string, count)
	for i := range numbered {
		numbered[i] = prefix + strconv.Itoa(i+1)
	}
	return numbered
}

func headings(names []string, digits int) []string {
	header := []string{kindHeading}
	for _, name := range names {
		if mayBeFormula(name) {
			name = "'" + name
		}
		header = append(header, name)
	}
	if digits > 0 {
		for _, name := range header[1:] {
			header = append(header, name+roundedSuffix)
		}
	}
	// Without a byte-order mark, Excel takes UTF-8 for a legacy code page.
	if all := strings.Join(names, ""); utf8.RuneCountInString(all) != len(all) {
		header[0] = "\ufeff" + header[0]
	}
	return header
}

func mayBeFormula(name string) bool {
	return strings.IndexAny(text.Trim(name), "=+-@＝＋－＠") == 0 || strings.IndexAny(name, "\t\r\n") == 0
}

func exact(x rat.Rat) string {
	if x.IsInt() {
		return x.String()
	}
	return " " + x.String()
}
