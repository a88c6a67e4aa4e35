package vlpjson

import (
	"errors"
	"io"
	"strconv"

	"github.com/exactvlp/exactvlp/model"
)

// WriteResult writes the status and each part that r has, except its certificate.
func WriteResult(w io.Writer, r *model.Result) error {
	if r == nil {
		return errors.New("the result is nil")
	}
	if err := checkCounts(r); err != nil {
		return err
	}
	out := newWriter(w)
	return out.document(func() {
		out.key("status")
		out.String(quote(string(r.Status)))
		out.names(r.Names)
		if r.Senses != nil {
			out.list("senses", len(r.Senses.List()), func(k int) { out.String(quote(string(r.Senses.List()[k]))) })
		}
		if r.Dim > 0 {
			out.key("dimension")
			out.Int(r.Dim)
		}
		out.counts(r.Counts)
		out.orbits(r.Orbits)
		out.polyhedron("image", r.Image)
		out.incidence(r.Incidence)
		out.measure(r.Measure)
		if a := r.Approximation; a != nil {
			out.object("approximation", func() {
				out.key("eps")
				out.String(quoteNumber(a.Eps))
				if a.Norm != "" {
					out.key("norm")
					out.String(quote(a.Norm))
				} else {
					out.key("direction")
					out.vector(a.Direction)
				}
				out.polyhedron("outer", a.Outer)
			})
		}
		if by := r.Infeasibility; by != nil {
			out.object("infeasibility", func() {
				out.key("violation")
				out.String(quoteNumber(by.Violation))
				out.list("rows", len(by.Rows), func(i int) { out.String(strconv.Itoa(by.Rows[i] + 1)) })
			})
		}
		out.explanations(r)
		if p := r.Partial; p != nil {
			out.object("partial", func() {
				out.matrix("points", p.Points)
				out.matrix("directions", p.Directions)
				out.matrix("inequalities", p.Inequalities)
			})
		}
		if s := r.Solution; s != nil {
			out.object("solution", func() {
				out.matrix("points", s.Points)
				out.matrix("directions", s.Directions)
			})
		}
	})
}

func (w *writer) polyhedron(key string, p *model.Polyhedron) {
	if p == nil {
		return
	}
	w.object(key, func() {
		w.matrix("vertices", p.Vertices)
		w.matrix("rays", p.Rays)
		w.matrix("lines", p.Lines)
		w.matrix("inequalities", p.Inequalities)
		w.matrix("equations", p.Equations)
	})
}
