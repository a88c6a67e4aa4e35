package mps

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/exactvlp/exactvlp/format/internal/decimal"
	"github.com/exactvlp/exactvlp/format/internal/text"
	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
)

// WriteMOP writes a problem with the same image as p, as MPS with an N row
// for each objective, in exact decimals, which other solvers can read. Where p
// has an offset or a number such as 1/3, rows are scaled, and rows and columns
// are added after those of p. Comments list these changes, and the names that
// had to change. The ordering cone must be the orthant.
//
// Fields stand in the columns of the fixed layout as far as they fit, because
// some readers guess the layout line by line. The file is always valid free MPS.
func WriteMOP(w io.Writer, p *model.Problem) error {
	if err := p.Validate(); err != nil {
		return err
	}
	if senses := p.Senses(); slices.Contains(senses, model.Min) && slices.Contains(senses, model.Max) {
		return errors.New("a .mop file has one sense for all objectives, and these differ: write .vlp or JSON, which hold them as an ordering cone, or negate some objectives")
	}
	if p.Cone.Kind != model.ConeOrthant {
		return errors.New("a .mop file cannot hold an ordering cone: write .vlp or JSON, or reduce the problem to a multiple objective one first")
	}
	p, notes := decimal.Restate(p, longestField-decimal.Overhead)
	if p.DualityParameter != nil {
		notes = append(notes, fmt.Sprintf("the duality parameter %v has no place in this format", p.DualityParameter))
	}
	mop := writer{out: text.NewWriter(w), problem: p}
	for _, note := range notes {
		mop.comment(note)
	}
	mop.listRows()
	mop.columns = mop.nameList("x", p.ColumnNames, len(p.ColumnBounds), map[string]bool{})
	mop.writeRows()
	mop.writeColumns()
	mop.writeSides("RHS", "RHS", func(r card) rat.Rat { return r.rhs })
	mop.writeSides("RANGES", "RNG", func(r card) rat.Rat { return r.span })
	mop.writeBounds()
	mop.out.Line("ENDATA")
	return mop.out.Flush()
}

// longestField is the most characters in a name or a number that GLPK, SCIP and
// Gurobi take.
const longestField = 255

type writer struct {
	out     *text.Writer
	problem *model.Problem
	rows    []card
	columns []string
}

// A card is a row as MPS states it.
type card struct {
	kind, name string
	entries    rat.Sparse
	rhs, span  rat.Rat
}

func (w *writer) listRows() {
	p, taken := w.problem, map[string]bool{}
	for k, name := range w.nameList("obj", p.ObjectiveNames, len(p.Objectives), taken) {
		w.rows = append(w.rows, card{kind: "N", name: name, entries: p.Objectives[k]})
	}
	for i, name := range w.nameList("r", p.RowNames, len(p.Rows), taken) {
		add := func(kind, name string, rhs, span rat.Rat) {
			w.rows = append(w.rows, card{kind, name, p.Rows[i], rhs, span})
		}
		switch bounds := p.RowBounds[i]; {
		case bounds.IsEmpty():
			// A range has no sign that could make it empty.
			add("G", name, bounds.Lo, rat.Rat{})
			add("L", unique(name, taken), bounds.Hi, rat.Rat{})
		case bounds.HasLo && bounds.HasHi && bounds.Lo.Equal(bounds.Hi):
			add("E", name, bounds.Lo, rat.Rat{})
		case bounds.HasLo && bounds.HasHi:
			add("G", name, bounds.Lo, bounds.Hi.Sub(bounds.Lo))
		case bounds.HasLo:
			add("G", name, bounds.Lo, rat.Rat{})
		case bounds.HasHi:
			add("L", name, bounds.Hi, rat.Rat{})
		default:
			w.comment("row " + name + " is left out: it has no bounds, and an N row would be an objective")
		}
	}
}

// isReserved reports whether HiGHS would take a name for a section, or for a set.
func isReserved(name string) bool {
	switch strings.ToUpper(name) {
	case "NAME", "OBJSENSE", "QSECTION", "QCMATRIX", "CSECTION":
		return true
	}
	return name == "RHS" || name == "RNG" || name == "BND"
}

// nameList returns count names that free MPS can hold, none of them taken before.
func (w *writer) nameList(prefix string, given []string, count int, taken map[string]bool) []string {
	names := make([]string, count)
	for i := range names {
		if i >= len(given) || given[i] == "" {
			names[i] = unique(prefix+strconv.Itoa(i+1), taken)
			continue
		}
		if names[i] = unique(oneWord(given[i]), taken); names[i] != given[i] {
			w.comment(fmt.Sprintf("%s stands for %q", names[i], given[i]))
		}
	}
	return names
}

// oneWord replaces what would split a name, or make it a comment or a marker.
func oneWord(name string) string {
	name = strings.Map(func(r rune) rune {
		if text.IsSpace(r) || unicode.IsControl(r) {
			return '_'
		}
		return r
	}, name)
	if strings.IndexAny(name, "*$'") == 0 {
		name = "_" + name
	}
	const suffix = len("_10000000_10000000") // of a repeated name
	return shortened(name, longestField-suffix)
}

func shortened(s string, size int) string {
	if len(s) <= size {
		return s
	}
	return strings.ToValidUTF8(s[:size], "")
}

// comment keeps within the 1023 characters that SCIP reads as one line.
func (w *writer) comment(s string) {
	const room = 1000
	if len(s) > room {
		s = shortened(s, room) + "…"
	}
	w.out.Comment("*", s)
}

// line writes a type, which may be empty, and further fields, each in its fixed
// column or else one space after the field before it.
func (w *writer) line(fields ...string) {
	const spaces = "                        "
	at := 0
	for i, field := range fields {
		gap := max(1, [...]int{1, 4, 14, 24}[i]-at)
		w.out.String(spaces[:gap])
		w.out.String(field)
		at += gap + len(field)
	}
	w.out.Line()
}

// bound spells a variable's bound. With an exponent, 1e30 and 1e100 would be read
// back as infinite.
func bound(x rat.Rat) string {
	s := decimal.String(x)
	if size := strings.TrimPrefix(s, "-"); size == "1e30" || size == "1e100" {
		return decimal.Plain(x)
	}
	return s
}

func unique(name string, taken map[string]bool) string {
	for taken[name] || isReserved(name) {
		name += "_" + strconv.Itoa(len(taken))
	}
	taken[name] = true
	return name
}

func (w *writer) writeRows() {
	w.out.Line("NAME         ", oneWord(cmp.Or(w.problem.Name, "problem")))
	if w.problem.Maximize {
		w.out.Line("OBJSENSE\n    MAX")
	}
	w.out.Line("ROWS")
	for _, r := range w.rows {
		w.line(r.kind, r.name)
	}
}

func (w *writer) writeColumns() {
	columns := make([]rat.Sparse, len(w.columns))
	for i, r := range w.rows {
		for _, e := range r.entries {
			columns[e.Index] = append(columns[e.Index], rat.Entry{Index: i, Value: e.Value})
		}
	}
	w.out.Line("COLUMNS")
	for j, column := range columns {
		if len(column) == 0 {
			column = rat.Sparse{{}} // only an entry declares a column
		}
		for _, e := range column {
			w.line("", w.columns[j], w.rows[e.Index].name, decimal.String(e.Value))
		}
	}
}

func (w *writer) writeSides(section, set string, value func(card) rat.Rat) {
	if section == "RHS" || slices.ContainsFunc(w.rows, func(r card) bool { return !value(r).IsZero() }) {
		w.out.Line(section)
	}
	for _, r := range w.rows {
		if !value(r).IsZero() {
			w.line("", set, r.name, decimal.String(value(r)))
		}
	}
}

// writeBounds states a lower bound of 0 wherever readers disagree on the default.
func (w *writer) writeBounds() {
	w.out.Line("BOUNDS")
	for j, bounds := range w.problem.ColumnBounds {
		name := w.columns[j]
		switch {
		case !bounds.HasLo && !bounds.HasHi:
			w.line("FR", "BND", name)
		case !bounds.HasLo:
			w.line("MI", "BND", name)
		case bounds.HasHi && bounds.Lo.Equal(bounds.Hi):
			w.line("FX", "BND", name, bound(bounds.Lo))
			continue
		case !bounds.Lo.IsZero() || bounds.IsEmpty():
			w.line("LO", "BND", name, bound(bounds.Lo))
		}
		if bounds.HasHi {
			w.line("UP", "BND", name, bound(bounds.Hi))
		}
	}
}
