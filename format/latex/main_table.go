package latex

import (
	"fmt"
	"slices"

	"github.com/exactvlp/exactvlp/internal/readable"
	"github.com/exactvlp/exactvlp/model"
)

// maxVariables bounds the variables that could stand beside the objectives.
const maxVariables = 24

// mainTable writes the table of the kind [Main]. It reports whether that holds the solution.
func (d *document) mainTable(r *model.Result, set string) bool {
	rows := d.style.Rows(r.Image, r.Senses.List(), r.Solution)
	vectors, used := readable.Variables(rows)
	joinable := len(vectors) > 0 && len(used) <= maxVariables
	for digits := readable.Digits; joinable && digits >= readable.FewestDigits; digits-- {
		before := d.snapshot()
		t := d.objectiveTable(r, rows)
		if d.addVariables(&t, rows, used, digits); t.fit() {
			t.caption = mainCaption(r, set, rows, len(used) < len(vectors[0]), t)
			d.fitted(t, true)
			return true
		}
		d.notes = before
	}
	if rows = d.style.Rows(r.Image, r.Senses.List(), nil); len(rows) > 0 {
		t := d.objectiveTable(r, rows)
		t.fit()
		t.caption = mainCaption(r, set, rows, false, t)
		d.fitted(t, len(vectors) == 0)
	}
	return false
}

func (d *document) objectiveTable(r *model.Result, rows []readable.Row) table {
	labels := make([]piece, len(rows))
	for i, row := range rows {
		labels[i] = symbol([...]string{readable.Vertex: "v", readable.Ray: "r", readable.Line: `\ell`, readable.Direction: "d"}[row.Kind], row.Index)
	}
	styles, alike := d.style.Fit(readable.Vertices(rows), r.Image.Dim)
	t := fill(labels, d.names(d.options.ObjectiveNames, "y", r.Image.Dim), func(i, j, room int) cell {
		if rows[i].Y == nil {
			return cell{}
		}
		return d.cell(styles[j], rows[i].Y[j], room)
	})
	for j, sense := range r.Senses.List() {
		t.columns[j].above = piece{string(sense), 20}
	}
	t.label, t.alike = d.options.Label, alike
	return t
}

func (d *document) addVariables(t *table, rows []readable.Row, used []int, digits int) {
	vectors, _ := readable.Variables(rows)
	style := d.style.For(readable.Vertices(rows)...).For(vectors...)
	if !style.Asked {
		style.Digits = digits
	}
	headings := make([]piece, len(used))
	for k, j := range used {
		headings[k] = d.name(d.options.ColumnNames, "x", j)
	}
	t.objectives = len(t.columns)
	t.columns = append(t.columns, fill(t.labels, headings, func(i, k, room int) cell {
		if rows[i].X == nil {
			return cell{}
		}
		return d.cell(style, rows[i].X[used[k]], room)
	}).columns...)
}

func mainCaption(r *model.Result, set string, rows []readable.Row, omitsVariables bool, t table) string {
	has := func(kind readable.Kind) bool {
		return slices.ContainsFunc(rows, func(row readable.Row) bool { return row.Kind == kind })
	}
	caption := "Vertices $v_i$"
	switch {
	case has(readable.Ray) && has(readable.Line):
		caption += `, extreme rays $r_i$ and lines $\ell_i$`
	case has(readable.Ray):
		caption += " and extreme rays $r_i$"
	case has(readable.Line):
		caption += ` and lines $\ell_i$`
	}
	if caption += " of " + set; has(readable.Line) {
		caption += ", modulo its lines"
	}
	if rows[0].X != nil {
		caption += ", each vertex with a point $x$ that attains it"
	}
	if has(readable.Direction) {
		caption += ", and directions $d_i$ of $x$"
	}
	if omitsVariables {
		caption += ". The other variables are 0"
	}
	if readable.AlongAxes(r.Image, r.Senses.List()) && r.Senses == nil {
		caption += ". Its extreme rays are the unit vectors"
	} else if readable.AlongAxes(r.Image, r.Senses.List()) {
		caption += ". Along each extreme ray, one objective gets worse"
	}
	if len(t.alike) > 0 {
		caption += fmt.Sprintf(". Some vertices, such as $v_{%d}$ and $v_{%d}$, differ only beyond the digits shown", t.alike[0][0]+1, t.alike[0][1]+1)
	}
	return caption
}
