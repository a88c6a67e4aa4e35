// Package latex writes results as LaTeX tables.
//
// The tables need the packages booktabs and longtable. Long ones break across pages,
// and one that is too wide for a page is split by columns. The output can be
// read into a document with \input, and also compiles by itself.
package latex

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/exactvlp/exactvlp/internal/readable"
	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
)

// LaTeX makes \@nodocument equal to \relax at \begin{document}.
const (
	opening = `% Tables written by exactvlp. Every number is exact, unless it follows \approx.
% To \input this file, put \usepackage{booktabs,longtable} in the preamble.
% The next four lines and the last one let it compile by itself as well.
\expandafter\ifx\csname @nodocument\endcsname\relax\else
  \documentclass{article}\usepackage{booktabs,longtable}
  \def\exactvlpendtables{\end{document}}\begin{document}
\fi
\begingroup
\renewcommand{\arraystretch}{1.3}
\setlength{\LTcapwidth}{\linewidth}
`
	closing = `
\endgroup
\csname exactvlpendtables\endcsname
`
)

// WriteResult writes the tables that o asks for, unless they would be empty: by default
// those of the vertices, rays, lines, inequalities, equations and the solution. An
// approximation gets them for both of its sets, and the main table for the inner one.
// A sentence states any status but Solved, and the result of a stopped run is an error.
func WriteResult(w io.Writer, r *model.Result, o WriteOptions) error {
	if err := cmp.Or(o.Validate(), validate(r, o)); err != nil {
		return err
	}
	o.Digits = max(o.Digits, 0)
	d := &document{
		out: bufio.NewWriter(w), options: o, style: readable.NewStyle(!o.Round, o.Digits), sensed: r.Senses != nil,
		notes: notes{numbers: map[string]int{}},
	}
	d.print(opening)
	switch r.Status {
	case model.Infeasible:
		d.paragraph("The problem is infeasible: no point satisfies the constraints, and the image is empty.")
	case model.Approximate:
		d.approximation(r)
	case model.NoSolution:
		d.paragraph("The problem has no solution: a line of the image meets the ordering cone, so no point is optimal.")
		fallthrough
	default:
		needsSolution := o.wants(Main) && !d.mainTable(r, "the image")
		d.polyhedron(r.Image, "the image", "")
		if needsSolution || o.wants(Solution) {
			d.solution(r, "Solution")
		}
	}
	d.measure(r.Measure)
	d.print(closing)
	return d.out.Flush()
}

func validate(r *model.Result, o WriteOptions) error {
	sets := []*model.Polyhedron{r.Image}
	switch r.Status {
	case model.Infeasible:
		return nil
	case model.Solved, model.NoSolution:
	case model.Approximate:
		if r.Approximation == nil {
			return errors.New("the approximate result has no outer set")
		}
		sets = append(sets, r.Approximation.Outer)
	default:
		return fmt.Errorf("a result with the status %q has no tables", r.Status)
	}
	for _, p := range sets {
		if p == nil {
			return errors.New("the result has no image")
		}
		if err := p.Validate(); err != nil {
			return err
		}
		if o.ObjectiveNames != nil && len(o.ObjectiveNames) != p.Dim {
			return fmt.Errorf("there are %d names for %d objectives", len(o.ObjectiveNames), p.Dim)
		}
		if r.Senses != nil && (len(r.Senses.List()) != p.Dim || slices.ContainsFunc(r.Senses.List(), func(s model.Sense) bool { return s != model.Min && s != model.Max })) {
			return fmt.Errorf("the senses %q are not one of min and max for each of %d objectives", r.Senses.List(), p.Dim)
		}
	}
	switch s := r.Solution; {
	case s == nil || len(s.Points)+len(s.Directions) == 0:
		return nil
	case o.ColumnNames != nil:
		return s.Validate(len(o.ColumnNames))
	default:
		return s.Validate(len(slices.Concat(s.Points, s.Directions)[0]))
	}
}

type document struct {
	out     *bufio.Writer
	options WriteOptions
	style   readable.Style
	sensed  bool // the result has senses
	notes
}

func (d *document) print(parts ...string) {
	for _, part := range parts {
		_, _ = d.out.WriteString(part) // Flush reports the first error
	}
}

func (d *document) measure(m *model.Measure) {
	switch {
	case m == nil:
		return
	case m.Infinite:
		d.paragraph("The volume of the image is infinite.")
		return
	}
	spell := func(x rat.Rat) string {
		if d.options.Round {
			return d.readable(d.style.For(rat.Vec{x}), x, pageWidth/2).exact.tex
		}
		return d.number(x, 0, pageWidth/2).exact.tex
	}
	text := "The volume of the image is " + spell(m.Volume) + "."
	if m.Dimension < len(m.Centroid) {
		text += " Its volume relative to the integer lattice of its affine hull is " + spell(m.RelativeVolume) + "."
	}
	if m.Centroid != nil {
		var centroid []string
		for _, x := range m.Centroid {
			centroid = append(centroid, spell(x))
		}
		text += " Its centroid is (" + strings.Join(centroid, ",\n") + ")."
	}
	d.paragraph(text)
	d.flushNotes()
}

func (d *document) approximation(r *model.Result) {
	a := r.Approximation
	var direction []string
	for _, x := range a.Direction {
		direction = append(direction, d.number(x, 0, pageWidth/2).exact.tex)
	}
	eps := d.number(a.Eps, 0, pageWidth/2).exact.tex
	bound := `$O+\varepsilon c\subseteq I$ for $\varepsilon=$ ` + eps + ` and $c=$ (` + strings.Join(direction, ",\n") + ")."
	if a.Norm == model.MaxNorm {
		bound = fmt.Sprintf(`$O\subseteq I+\varepsilon[-1,1]^{%d}$ for $\varepsilon=$ %s.`, r.Image.Dim, eps)
	}
	d.paragraph(`This is an approximation. The image contains the inner set $I$ and lies in the outer set $O$, and ` + bound)
	d.flushNotes()
	needsSolution := d.options.wants(Main) && !d.mainTable(r, "the inner set of an approximation")
	d.polyhedron(r.Image, "the inner set", "")
	d.polyhedron(a.Outer, "the outer set", "outer-")
	if needsSolution || d.options.wants(Solution) {
		d.solution(r, "Feasible")
	}
}
