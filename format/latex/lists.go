package latex

// The tables that hold one list each.

import (
	"slices"

	"github.com/exactvlp/exactvlp/internal/readable"
	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
)

// polyhedron writes the lists of p that are asked for. The prefix sets their labels apart.
func (d *document) polyhedron(p *model.Polyhedron, set, prefix string) {
	vertices, rays := "Vertices of "+set, "Extreme rays of "+set
	if len(p.Lines) > 0 {
		vertices, rays = vertices+", modulo its lines", rays+", modulo its lines"
	}
	write := func(kind Table, m rat.Matrix, build func(rat.Matrix) table) {
		if len(m) > 0 && d.options.wants(kind) {
			t := build(m)
			t.label = d.options.label(prefix + string(kind))
			d.table(t)
		}
	}
	write(Vertices, p.Vertices, func(m rat.Matrix) table { return d.generators(vertices, "v", m) })
	write(Rays, p.Rays, func(m rat.Matrix) table { return d.generators(rays, "r", d.style.Directions(m)) })
	write(Lines, p.Lines, func(m rat.Matrix) table { return d.generators("Lines of "+set, `\ell`, d.style.Directions(m)) })
	write(Inequalities, p.Inequalities, func(m rat.Matrix) table { return d.inequalities(set, m) })
	write(Equations, p.Equations, func(m rat.Matrix) table {
		restated, _ := d.restate(m)
		return d.relations(`Equations $a^\top y=b$ of `+set, "e", restated, slices.Repeat([]string{"$=$"}, len(m)))
	})
}

func symbols(letter string, n int) []piece {
	labels := make([]piece, n)
	for i := range labels {
		labels[i] = symbol(letter, i)
	}
	return labels
}

// names returns the headings for vectors of length n.
func (d *document) names(names []string, letter string, n int) []piece {
	headings := make([]piece, n)
	for j := range headings {
		headings[j] = d.name(names, letter, j)
	}
	return headings
}

func (d *document) matrix(caption, letter string, headings []piece, m rat.Matrix, styles []readable.Style) table {
	t := fill(symbols(letter, len(m)), headings, func(i, j, room int) cell { return d.cell(styles[j], m[i][j], room) })
	t.caption = caption
	return t
}

func (d *document) generators(caption, letter string, m rat.Matrix) table {
	styles, _ := d.style.Fit(m, len(m[0]))
	return d.matrix(caption, letter, d.names(d.options.ObjectiveNames, "y", len(m[0])), m, styles)
}

// restate turns rows [b, a…] into rows [a…, bound]. They keep their scale and their
// direction unless they are rounded, or the senses are known.
func (d *document) restate(m rat.Matrix) (restated rat.Matrix, atMost []bool) {
	if d.options.Round || d.sensed {
		return d.style.Relations(m, len(m))
	}
	for _, row := range m {
		restated = append(restated, slices.Concat(row[1:], rat.Vec{row[0].Neg()}))
	}
	return restated, make([]bool, len(m))
}

func (d *document) inequalities(set string, m rat.Matrix) table {
	restated, atMost := d.restate(m)
	signs := slices.Repeat([]string{`$\ge$`}, len(m))
	for i := range signs {
		if atMost[i] {
			signs[i] = `$\le$`
		}
	}
	form := `$a^\top y\ge b$`
	if !slices.Contains(atMost, false) {
		form = `$a^\top y\le b$`
	} else if slices.Contains(atMost, true) {
		form += ` or $a^\top y\le b$`
	}
	return d.relations("Inequalities "+form+" of "+set, "h", restated, signs)
}

// relations returns the table of rows [a…, bound], with a sign before each bound.
func (d *document) relations(caption, letter string, m rat.Matrix, signs []string) table {
	q := len(m[0]) - 1
	styles, _ := d.style.Even(m, q+1)
	t := d.matrix(caption, letter, append(d.names(d.options.ObjectiveNames, "y", q), piece{"$b$", digitWidth}), m, styles)
	t.columns[q].signs = signs
	return t
}

// solution writes a row for each vector if that fits the page. Otherwise it
// writes a row for each variable, and leaves out the zeros, which are then most.
func (d *document) solution(r *model.Result, adjective string) {
	s := r.Solution
	if s == nil || len(s.Points)+len(s.Directions) == 0 {
		return
	}
	vectors := slices.Concat(s.Points, s.Directions)
	if len(vectors[0]) == 0 {
		return
	}
	labels := slices.Concat(symbols("p", len(s.Points)), symbols("d", len(s.Directions)))
	caption := adjective + " points $p_i$, one for each vertex $v_i$"
	if len(s.Directions) > 0 {
		caption += ", and directions $d_j$"
	}
	variables, style := d.names(d.options.ColumnNames, "x", len(vectors[0])), d.style.For(r.Image.Vertices...).For(vectors...)
	var t table
	if len(variables)*(columnGap+digitWidth) <= pageWidth {
		t = fill(labels, variables, func(i, j, room int) cell { return d.cell(style, vectors[i][j], room) })
	}
	if t.columns == nil || len(t.blocks()) > 1 {
		turned := fill(variables, labels, func(i, j, room int) cell { return d.cell(style, vectors[j][i], room) })
		if t.columns == nil || !d.options.Round || len(turned.blocks()) < len(t.blocks()) {
			t, caption = turned, caption+". Variables that are not listed are 0"
			t.omitZero = true
		}
	}
	t.caption, t.label = caption, d.options.label(string(Solution))
	d.table(t)
}

// cell spells x as the options ask, no wider than room.
func (d *document) cell(style readable.Style, x rat.Rat, room int) cell {
	if d.options.Round {
		return d.readable(style, x, room)
	}
	return d.number(x, d.options.Digits, room)
}
