package report

// The table of a result: a numbered row for each vertex, with its x.

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/exactvlp/exactvlp/internal/readable"
	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
)

const (
	maxHeading   = 20 // a wider name gives way to a symbol, if the table does not fit
	maxVariables = 24 // that get a column each; of more, the non-zero entries are listed
)

const modLines = "With lines, a vertex or a ray stands for all that differ from it along them."

// kindWords says how a kind of row is labelled, and what its rows are called.
func kindWords(k readable.Kind) (letter, plural string) {
	return [...]string{"", "r", "l", "d"}[k], [...]string{"vertices", "rays", "lines", "directions"}[k]
}

func label(row readable.Row) string {
	letter, _ := kindWords(row.Kind)
	return letter + strconv.Itoa(row.Index+1)
}

func labels(rows []readable.Row) []string {
	all := make([]string, len(rows))
	for i, row := range rows {
		all[i] = label(row)
	}
	return all
}

// generators writes the table of the image of a result.
func (s *summary) generators(prefix string, result *model.Result) {
	p := result.Image
	rows, left := s.firstRows(s.style.Rows(p, result.Senses.List(), result.Solution))
	objectives, alike := s.objectiveColumns(rows, p.Dim, result.Senses.List())
	t := table{corner: "#", labels: labels(rows), columns: objectives}
	vectors, used := readable.Variables(rows)
	joined := len(vectors) == 0 || s.joinVariables(&t, rows, used)
	if !joined { // the directions have nothing to show here
		t = t.head(len(slices.DeleteFunc(slices.Clone(rows), func(row readable.Row) bool { return row.Y == nil })))
	}
	s.line(prefix + title(rows, joined, len(vectors) > 0) + ":")
	s.tableWithSymbols(t, func(j int) string {
		if j < p.Dim {
			return name(nil, "y", j)
		}
		return name(nil, "x", used[j-p.Dim])
	})
	for kind, n := range left {
		_, plural := kindWords(readable.Kind(kind))
		s.more(n, plural)
	}
	s.alike("Vertices", alike)
	if len(p.Lines) > 0 {
		s.sentence(modLines)
	}
	if !joined {
		s.variablesApart(rows, used)
	}
	if joined && len(vectors) > 0 && len(used) < len(vectors[0]) {
		s.sentence("Variables without a column are 0 in these rows.")
	}
	if readable.AlongAxes(p, result.Senses.List()) && result.Senses == nil {
		s.line(fmt.Sprintf("%srays: the %d unit vectors", prefix, p.Dim))
	} else if readable.AlongAxes(p, result.Senses.List()) {
		s.line(fmt.Sprintf("%srays: the %d directions in which one objective gets worse", prefix, p.Dim))
	}
}

// firstRows returns the rows that are shown, and how many of each kind are not.
func (s *summary) firstRows(rows []readable.Row) (first []readable.Row, left [readable.Direction + 1]int) {
	for _, row := range rows {
		left[row.Kind]++
	}
	total := left
	for _, row := range rows {
		limit := 2 * maxItems
		if row.Kind == readable.Vertex {
			limit = maxVertices
		}
		if row.Index < s.shown(total[row.Kind], limit) {
			first = append(first, row)
			left[row.Kind]--
		}
	}
	return first, left
}

func title(rows []readable.Row, joined, hasSolution bool) string {
	parts := []string{"vertices"}
	if joined && hasSolution {
		parts[0] += " with their x"
	}
	for _, row := range rows {
		switch letter, plural := kindWords(row.Kind); {
		case row.Index > 0 || row.Kind == readable.Vertex:
		case row.Kind != readable.Direction:
			parts = append(parts, plural+" ("+letter+")")
		case joined:
			parts = append(parts, "directions of x (d)")
		}
	}
	return strings.Join(parts, ", ")
}

func (s *summary) objectiveColumns(rows []readable.Row, dim int, senses []model.Sense) ([]column, [][2]int) {
	styles, alike := s.style.Fit(readable.Vertices(rows), dim)
	columns := make([]column, dim)
	for j := range columns {
		columns[j] = column{heading: name(s.problem.ObjectiveNames, "y", j), cells: make([]string, len(rows))}
		if senses != nil {
			columns[j].above = string(senses[j])
		}
		for i, row := range rows {
			if row.Y != nil {
				columns[j].cells[i] = s.spell(styles[j], row.Y[j])
			}
		}
	}
	return columns, alike
}

func (s *summary) variableColumns(rows []readable.Row, used []int, digits int) []column {
	style := s.variableStyle(rows)
	if !style.Asked {
		style.Digits = digits
	}
	columns := make([]column, len(used))
	for k, j := range used {
		columns[k] = column{heading: name(s.problem.ColumnNames, "x", j), cells: make([]string, len(rows)), ruled: k == 0}
		for i, row := range rows {
			if row.X != nil {
				columns[k].cells[i] = s.spell(style, row.X[j])
			}
		}
	}
	return columns
}

func (s *summary) variableStyle(rows []readable.Row) readable.Style {
	vectors, _ := readable.Variables(rows)
	return s.style.For(readable.Vertices(rows)...).For(vectors...)
}

// joinVariables adds the variables to t if they fit beside it, with fewer digits if need be.
func (s *summary) joinVariables(t *table, rows []readable.Row, used []int) bool {
	for digits, marked := readable.Digits, s.marked; digits >= readable.FewestDigits && len(used) <= maxVariables; digits-- {
		wide := *t
		if wide.columns = slices.Concat(t.columns, s.variableColumns(rows, used, digits)); s.fits(wide) {
			*t = wide
			return true
		}
		s.marked = marked
	}
	return false
}

// variablesApart writes the solution below the table, under the same labels.
func (s *summary) variablesApart(rows []readable.Row, used []int) {
	rows = slices.DeleteFunc(slices.Clone(rows), func(row readable.Row) bool { return row.X == nil })
	title := "x of each vertex"
	if rows[len(rows)-1].Kind == readable.Direction {
		title += ", and directions of x (d)"
	}
	if len(used) < len(rows[0].X) || len(used) > maxVariables {
		title += "; what is not listed is 0"
	}
	s.wrapped("", strings.Split(title+":", " ")...)
	t := table{corner: "#", labels: labels(rows)}
	if len(used) <= maxVariables {
		t.columns = s.variableColumns(rows, used, readable.Digits)
		s.tableWithSymbols(t, func(k int) string { return name(nil, "x", used[k]) })
		return
	}
	style, size := s.variableStyle(rows), t.labelWidth()
	for i, row := range rows {
		s.wrapped(spaces(size-len(t.labels[i]))+t.labels[i]+gap, s.entries(style, row.X, maxItems)...)
	}
}

// entries spells the non-zero entries of x as the parts of a list.
func (s *summary) entries(style readable.Style, x rat.Vec, limit int) (parts []string) {
	entries := x.Sparse()
	shown := s.shown(len(entries), limit)
	for _, e := range entries[:shown] {
		parts = append(parts, name(s.problem.ColumnNames, "x", e.Index)+" = "+s.spell(style, e.Value)+",")
	}
	switch {
	case shown < len(entries):
		s.elided = true
		return append(parts, fmt.Sprintf("... and %d more", len(entries)-shown))
	case shown == 0:
		return []string{"all 0"}
	}
	parts[shown-1] = strings.TrimSuffix(parts[shown-1], ",")
	return parts
}

// optimalPoint writes the solution of a linear program.
func (s *summary) optimalPoint(solution *model.Solution) {
	if solution == nil || len(solution.Points) == 0 {
		return
	}
	x := solution.Points[0]
	if slices.ContainsFunc(x, rat.Rat.IsZero) && !x.IsZero() {
		s.line("x; what is not listed is 0:")
	} else {
		s.line("x:")
	}
	s.wrapped(gap, s.entries(s.style.For(x), x, 2*maxVertices)...)
}

// tableWithSymbols writes t. If it does not fit, long headings give way to symbols,
// which are explained below it.
func (s *summary) tableWithSymbols(t table, symbol func(column int) string) {
	var notes []string
	if !s.fits(t) {
		t.columns = slices.Clone(t.columns)
		for j, c := range t.columns {
			if width(c.heading) > maxHeading {
				t.columns[j].heading = "[" + symbol(j) + "]"
				notes = append(notes, t.columns[j].heading+" is "+c.heading)
			}
		}
	}
	s.table(t)
	s.numbered(len(notes), func(k int) string { return notes[k] })
}

// alike says which rows, counted from 0, cannot be told apart.
func (s *summary) alike(things string, pairs [][2]int) {
	if len(pairs) == 0 {
		return
	}
	text := fmt.Sprintf("%s %d and %d differ only beyond the digits shown", things, pairs[0][0]+1, pairs[0][1]+1)
	if len(pairs) > 1 {
		text += ", as do " + count(len(pairs)-1, "more pair", "more pairs")
	}
	s.sentence(text + ".")
}
