package csv

// A table as a solver's claims. In a table with kinds, every cell is judged,
// refused or noted.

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

// Read reads a solver's answer to p. A table of points, as for [ReadPoints],
// claims all vertices. A table of [WriteResult] claims its status, its solution,
// and the whole of each description that it has a row of. Its errors are of type
// [*format.Error].
func Read(r io.Reader, p *model.Problem, o format.Options) (*model.Reported, error) {
	t, err := openTable(r, o)
	if err != nil {
		return nil, err
	}
	t.warnOfHeadings(p)
	if namesKind(t.header) {
		rr := resultReader{table: t, objectives: len(p.Objectives), variables: len(p.ColumnBounds), file: o.Name}
		rr.hasConstant = strings.EqualFold(t.header.cells[1], constantHeading)
		rr.dropRounded()
		return rr.read()
	}
	points, lines, err := t.points()
	if err != nil {
		return nil, err
	}
	reported := &model.Reported{Complete: []model.ItemKind{model.KindVertex}}
	for i, y := range points {
		if len(y) != len(p.Objectives) {
			return nil, t.src.ErrorAt(lines[i], "the point has %d coordinates, and the image has %d", len(y), len(p.Objectives))
		}
		reported.Items = append(reported.Items, model.Item{Kind: model.KindVertex, Value: y, File: o.Name, Line: lines[i]})
	}
	return reported, nil
}

// warnOfHeadings says where the headings suggest another reading than that by position.
func (t *table) warnOfHeadings(p *model.Problem) {
	var named []int
	for _, heading := range t.header.cells {
		k := slices.Index(p.ObjectiveNames, heading)
		if k < 0 && slices.Contains(p.Negated, "-"+heading) {
			k = slices.Index(p.ObjectiveNames, "-"+heading)
			t.src.WarnAt(t.header.line, "%s has a negative weight, so its column must hold the negative, %s", text.Quote(heading), text.Quote("-"+heading))
		}
		if k >= 0 && !slices.Contains(named, k) {
			named = append(named, k)
		}
	}
	if !slices.IsSorted(named) {
		t.src.WarnAt(t.header.line, "the headings are in another order than the objectives, but columns are taken by position")
	}
}

// A rowKind is what the first cell of a row says.
type rowKind struct {
	name   string
	place  place
	item   model.ItemKind // empty unless the row belongs to the image
	status model.Status   // empty unless the row states one
}

func (t *table) kindOf(row record) (rowKind, error) {
	kind := rowKind{name: strings.ToLower(row.cells[0])}
	switch kind.name {
	case "vertex", "ray", "line":
		kind.item, kind.place = model.ItemKind(kind.name), inImage
	case "inequality":
		kind.item, kind.place = model.KindFacet, withConstant
	case "equation":
		kind.item, kind.place = model.KindEquation, withConstant
	case "point", "direction":
		kind.place = inVariables
	case string(model.Solved), string(model.Infeasible), string(model.NoSolution):
		kind.status = model.Status(kind.name)
	case string(model.Approximate), string(model.Stopped):
		return kind, t.src.ErrorAt(row.line, "the result is %s, so it does not list the image's vertices", kind.name)
	default:
		return kind, t.src.ErrorAt(row.line, "unknown kind of row %s", text.Quote(row.cells[0]))
	}
	return kind, nil
}

// dropMeasures drops the rows of the volume and the centroid, and reports whether there were any.
func (t *table) dropMeasures() bool {
	before := len(t.rows)
	t.rows = slices.DeleteFunc(t.rows, func(row record) bool { return isMeasure(strings.ToLower(row.cells[0])) })
	return len(t.rows) < before
}

type resultReader struct {
	*table
	model.Reported
	objectives, variables int
	file                  string
	hasConstant           bool // the table has the layout of WriteResult
}

func (r *resultReader) read() (*model.Reported, error) {
	r.Exact = r.hasConstant
	if r.dropMeasures() {
		r.Notes = append(r.Notes, "the volume and the centroid are not judged")
	}
	kinds := make([]rowKind, len(r.rows))
	for i := range r.rows {
		var err error
		if kinds[i], err = r.kindOf(r.rows[i]); err == nil {
			err = r.keepVector(&r.rows[i], kinds[i])
		}
		if err != nil {
			return nil, err
		}
	}
	if err := r.settleCommas(); err != nil {
		return nil, err
	}
	for i, row := range r.rows {
		if err := r.add(row, kinds[i]); err != nil {
			return nil, err
		}
	}
	if len(r.Items) == 0 && r.Solution == nil && r.Status != model.Infeasible {
		return nil, r.src.ErrorAt(r.header.line, "the table lists no image and no solution")
	}
	if r.hasConstant {
		r.Status = cmp.Or(r.Status, model.Solved)
	}
	return &r.Reported, nil
}

// dropRounded drops the second half of the columns, if it repeats the first.
func (r *resultReader) dropRounded() {
	first := (len(r.header.cells) + 1) / 2
	if !r.hasConstant || !strings.EqualFold(r.header.cells[first], constantHeading+roundedSuffix) {
		return
	}
	r.Notes = append(r.Notes, "the rounded columns are not judged")
	r.header.cells = r.header.cells[:first]
	for i, row := range r.rows {
		r.rows[i].cells = row.cells[:min(first, len(row.cells))]
	}
}

// keepVector leaves the cells that the kind of the row fills. All others must be empty.
func (r *resultReader) keepVector(row *record, kind rowKind) error {
	q, objectives := r.objectives, 1
	if r.hasConstant {
		objectives++
	}
	start, count := objectives, q
	switch {
	case kind.status != "":
		count = 0
	case kind.place == inVariables:
		start, count = objectives+q, r.variables
	case kind.place == withConstant && !r.hasConstant:
		return r.src.ErrorAt(row.line, "an %s needs a second column with the heading %q", kind.name, constantHeading)
	case kind.place == withConstant:
		start, count = 1, q+1
	}
	cells := slices.Concat(row.cells, make([]string, max(0, start+count-len(row.cells))))
	for k := 1; k < len(cells); k++ {
		if belongs := start <= k && k < start+count; belongs == (cells[k] == "") {
			state := "must be empty"
			if belongs {
				state = "is empty"
			}
			return r.src.ErrorAt(row.line, "cell %d %s: for this problem, a row of the kind %q has %d numbers", k+1, state, kind.name, count)
		}
	}
	row.cells = cells[start : start+count]
	return nil
}

func (r *resultReader) add(row record, kind rowKind) error {
	v, err := r.numbers(row)
	switch {
	case err != nil:
		return err
	case kind.status != "" && r.Status != "":
		return r.src.Errorf("a second status: the first is %s", r.Status)
	case kind.status != "":
		r.Status = kind.status
	case kind.item != "":
		r.Items = append(r.Items, model.Item{Kind: kind.item, Value: v, File: r.file, Line: row.line})
		r.Exact = r.Exact && !slices.ContainsFunc(row.cells, func(cell string) bool { return strings.ContainsAny(cell, ".eEdD") })
		r.claim(kind)
	default:
		r.addToSolution(v, kind)
	}
	return nil
}

// claim records that the description which has such a row is meant to be whole.
// Only a table of another layout lists vertices without their rays.
func (r *resultReader) claim(kind rowKind) {
	claimed := []model.ItemKind{model.KindVertex, model.KindRay, model.KindLine}
	switch {
	case kind.place == withConstant:
		claimed = []model.ItemKind{model.KindFacet, model.KindEquation}
	case kind.item == model.KindVertex && !r.hasConstant:
		claimed = claimed[:1]
	}
	for _, k := range claimed {
		if !slices.Contains(r.Complete, k) {
			r.Complete = append(r.Complete, k)
		}
	}
}

func (r *resultReader) addToSolution(x rat.Vec, kind rowKind) {
	if r.Solution == nil {
		r.Solution = &model.Solution{}
	}
	list := &r.Solution.Points
	if kind.name == "direction" {
		list = &r.Solution.Directions
	}
	*list = append(*list, x)
}
