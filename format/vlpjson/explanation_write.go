package vlpjson

// The trade-offs of a result, and the reasons why it has no optimal point.

import (
	"slices"

	"github.com/exactvlp/exactvlp/format/internal/text"
	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
)

func (w *writer) explanations(r *model.Result) {
	if t := r.TradeOffs; t != nil {
		w.records("weights", len(t.Regions), func(w *writer, v int) { w.region(r, v) })
		if t.Faces != nil {
			w.records("efficient_faces", len(t.Faces), func(w *writer, k int) { w.face(t.Faces[k]) })
		}
	}
	if c := r.Conflict; c != nil {
		w.object("conflict", func() {
			w.number("gap", c.Gap)
			w.records("constraints", len(c.Constraints), func(w *writer, k int) { w.conflicting(c.Constraints[k], r.Names) })
		})
	}
	if better := r.Improvement; better != nil {
		w.object("improvement", func() {
			w.numbers("direction", better.Direction)
			w.numbers("change", better.Change)
		})
	}
}

// records writes a list of objects.
func (w *writer) records(key string, count int, members func(w *writer, i int)) {
	w.key(key)
	w.block("[", "]", func() {
		w.InParts(count, func(text *text.Writer, lo, hi int) {
			part := &writer{Writer: text, depth: w.depth, empty: lo == 0}
			for i := lo; i < hi; i++ {
				part.item()
				part.block("{", "}", func() { members(part, i) })
			}
		})
		w.empty = count == 0
	})
}

// rows is matrix within a record, which is written by one thread.
func (w *writer) rows(key string, m rat.Matrix) {
	w.list(key, len(m), func(i int) { w.vector(m[i]) })
}

func (w *writer) number(key string, x rat.Rat) {
	w.key(key)
	w.String(quoteNumber(x))
}

func (w *writer) numbers(key string, v rat.Vec) {
	w.key(key)
	w.vector(v)
}

func (w *writer) region(r *model.Result, v int) {
	region := r.TradeOffs.Regions[v]
	w.numbers("interior", region.Interior)
	w.rows("corners", region.Corners)
	if len(region.Lines) > 0 {
		w.rows("lines", region.Lines)
	}
	if v >= len(r.TradeOffs.Alternatives) {
		return
	}
	changes := r.TradeOffs.Alternatives[v]
	if w.key("unique"); len(changes) == 0 {
		w.String("true")
		return
	}
	w.String("false")
	var variables []int
	var from, to rat.Vec
	for _, c := range changes {
		variables, from, to = append(variables, c.Variable), append(from, c.From), append(to, c.To)
	}
	w.object("alternative", func() {
		w.key("variables")
		w.indices(variables)
		w.numbers("from", from)
		w.numbers("to", to)
		if s := r.Solution; s != nil && v < len(s.Points) && slices.Max(variables) < len(s.Points[v]) {
			second := slices.Clone(s.Points[v])
			for _, c := range changes {
				second[c.Variable] = c.To
			}
			w.numbers("point", second)
		}
	})
}

func (w *writer) face(f model.EfficientFace) {
	w.key("vertices")
	w.indices(f.Vertices)
	w.key("rays")
	w.indices(f.Rays)
	w.key("dimension")
	w.Int(f.Dimension)
	w.numbers("weight", f.Weight)
	if f.Rate != nil {
		w.number("rate", *f.Rate)
	}
}

func (w *writer) conflicting(c model.Constraint, n *model.Names) {
	if n == nil {
		n = new(model.Names)
	}
	kind, names := "row", n.Constraints
	if c.IsBound {
		kind, names = "variable", n.Variables
	}
	w.key(kind)
	w.Int(c.Index + 1)
	if c.Index < len(names) {
		w.key("name")
		w.String(quote(names[c.Index]))
	}
	variables, coefficients := make([]int, len(c.Terms)), make(rat.Vec, len(c.Terms))
	for k, e := range c.Terms {
		variables[k], coefficients[k] = e.Index, e.Value
	}
	w.key("variables")
	w.indices(variables)
	w.numbers("coefficients", coefficients)
	w.key("relation")
	w.String(quote(c.Relation()))
	w.number("limit", c.Limit)
	w.number("multiplier", c.Multiplier)
}
