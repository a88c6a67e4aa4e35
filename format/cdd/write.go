package cdd

import (
	"fmt"
	"io"

	"github.com/exactvlp/exactvlp/format/internal/text"
	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
)

// Write writes one description of p, exactly: the inequalities and then the
// equations, or the vertices, the rays and then the lines.
func Write(w io.Writer, p *model.Polyhedron, d model.Description) error {
	if err := p.Validate(); err != nil {
		return err
	}
	switch {
	case d == model.ByInequalities && len(p.Inequalities)+len(p.Equations) == 0:
		// lrs needs a row, and 1 ≥ 0 leaves the whole space.
		return writeFile(w, "H", p.Dim, group{rows: rat.Matrix{rat.Unit(p.Dim+1, 0)}}, group{})
	case d == model.ByInequalities:
		return writeFile(w, "H", p.Dim, group{rows: p.Inequalities}, group{rows: p.Equations})
	case d == model.ByGenerators && len(p.Vertices) == 0:
		// Rays alone would be read as a cone, but this set is empty.
		return writeFile(w, "V", p.Dim, group{})
	case d == model.ByGenerators:
		return writeFile(w, "V", p.Dim, group{" 1", p.Vertices}, group{" 0", p.Rays}, group{" 0", p.Lines})
	}
	return fmt.Errorf("unknown description %d", d)
}

// WriteEmpty writes the empty subset of R^dim: as the inequality −1 ≥ 0, or as
// no generator.
func WriteEmpty(w io.Writer, dim int, d model.Description) error {
	empty := &model.Polyhedron{Dim: dim}
	if dim > 0 {
		empty.Inequalities = rat.Matrix{rat.Unit(dim+1, 0).Neg()}
	}
	return Write(w, empty, d)
}

// A group is a list of rows that are written after the same lead.
type group struct {
	lead string
	rows rat.Matrix
}

// writeFile writes the groups; the last one is the linearity.
func writeFile(w io.Writer, representation string, dim int, groups ...group) error {
	total := 0
	for _, g := range groups {
		total += len(g.rows)
	}
	out := text.NewWriter(w)
	out.Line(representation + "-representation")
	if linear := len(groups[len(groups)-1].rows); linear > 0 {
		out.String("linearity ")
		out.Int(linear)
		for i := total - linear; i < total; i++ {
			out.String(" ")
			out.Int(i + 1)
		}
		out.Line()
	}
	out.Line("begin")
	out.Line(fmt.Sprintf("%d %d rational", total, dim+1))
	for _, g := range groups {
		out.InParts(len(g.rows), func(part *text.Writer, lo, hi int) {
			for _, row := range g.rows[lo:hi] {
				part.String(g.lead)
				for _, x := range row {
					part.String(" ")
					part.Rat(x)
				}
				part.Line()
			}
		})
	}
	out.Line("end")
	return out.Flush()
}
