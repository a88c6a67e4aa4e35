package readable

import (
	"slices"
	"strings"

	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
)

// Annotate returns a copy of r that can be understood without its problem p: it has
// the names, the senses, and the dimension if there is no image to show it. Nothing
// is said of senses if p has no names and minimises, which is what a reader assumes.
func Annotate(p *model.Problem, r *model.Result) *model.Result {
	annotated := *r
	annotated.Names, annotated.Senses = nil, nil
	if p.ObjectiveNames != nil || p.ColumnNames != nil || p.RowNames != nil {
		annotated.Names = &model.Names{Objectives: p.ObjectiveNames, Variables: p.ColumnNames, Constraints: p.RowNames}
		for _, k := range negated(p.ObjectiveNames, p.Negated) {
			annotated.Names.Negated = append(annotated.Names.Negated, p.ObjectiveNames[k])
		}
	}
	if senses := p.Senses(); annotated.Names != nil && len(senses) > 0 || slices.Contains(senses, model.Max) {
		annotated.Senses = new(model.Senses(senses))
	}
	if r.Status == model.Infeasible {
		annotated.Dim = len(p.Objectives)
	}
	return &annotated
}

// Outline is the reverse of [Annotate]: it returns a problem without coefficients,
// which has the names and the senses that r records.
func Outline(r *model.Result) *model.Problem {
	q := r.Dim
	if r.Image != nil {
		q = r.Image.Dim
	} else if r.Orbits != nil {
		q = Representatives(r.Orbits).Dim
	}
	p := &model.Problem{Objectives: make([]rat.Sparse, max(q, len(r.Senses.List()))), Cone: model.Cone{Kind: model.ConeGenerators}}
	if n := r.Names; n != nil {
		p.ObjectiveNames, p.ColumnNames, p.RowNames, p.Negated = n.Objectives, n.Variables, n.Constraints, n.Negated
		p.ColumnBounds = make([]rat.Interval, len(n.Variables))
		p.Rows, p.RowBounds = make([]rat.Sparse, len(n.Constraints)), make([]rat.Interval, len(n.Constraints))
	}
	if r.Senses != nil {
		_ = p.SetSenses(r.Senses.List()...) // senses that do not fit leave the cone unknown
	}
	return p
}

// A flip lists the coordinates that change their sign.
type flip []int

// negated returns the places of the names that are among the negated ones.
func negated(names, among []string) (places flip) {
	for k, name := range names {
		if strings.HasPrefix(name, "-") && slices.Contains(among, name) {
			places = append(places, k)
		}
	}
	return places
}

// AsWritten undoes the negation of objectives that had a negative weight in their file:
// "-risk" is "risk" again, with its own values and the opposite sense. The lists of the
// result keep their order, so that a vertex has one number in every output.
func AsWritten(p *model.Problem, r *model.Result) (*model.Problem, *model.Result) {
	f := negated(p.ObjectiveNames, p.Negated)
	if len(f) == 0 {
		return p, r
	}
	problem, result := f.problem(*p), *r
	result.Image, result.Orbits = f.polyhedron(r.Image), f.orbits(r.Orbits)
	if a := r.Approximation; a != nil {
		result.Approximation = &model.Approximation{Eps: a.Eps, Direction: f.vector(a.Direction, 0), Outer: f.polyhedron(a.Outer), Norm: a.Norm}
	}
	if r.Measure != nil {
		measure := *r.Measure
		measure.Centroid, result.Measure = f.vector(measure.Centroid, 0), &measure
	}
	if i := r.Improvement; i != nil {
		result.Improvement = &model.Improvement{Direction: i.Direction, Change: f.vector(i.Change, 0)}
	}
	if r.TradeOffs != nil && len(f) == 1 {
		result.TradeOffs = withRatesNegated(*r.TradeOffs)
	}
	return problem, Annotate(problem, &result)
}

// withRatesNegated leaves the weights, which do not depend on the senses.
func withRatesNegated(t model.TradeOffs) *model.TradeOffs {
	t.Faces = slices.Clone(t.Faces)
	for k, face := range t.Faces {
		if face.Rate != nil {
			t.Faces[k].Rate = new(face.Rate.Neg())
		}
	}
	return &t
}

func (f flip) problem(p model.Problem) *model.Problem {
	senses := p.Senses()
	p.Objectives, p.ObjectiveNames, p.Negated = slices.Clone(p.Objectives), slices.Clone(p.ObjectiveNames), nil
	p.Offset, p.DualityParameter, p.Cone.Vectors = f.vector(p.Offset, 0), nil, f.matrix(p.Cone.Vectors, 0)
	for _, k := range f {
		p.Objectives[k], p.ObjectiveNames[k] = p.Objectives[k].Scale(rat.Int(-1)), p.ObjectiveNames[k][1:]
		if senses != nil {
			senses[k] = map[model.Sense]model.Sense{model.Min: model.Max, model.Max: model.Min}[senses[k]]
		}
	}
	if senses != nil {
		_ = p.SetSenses(senses...) // they are those of p
	}
	return &p
}

func (f flip) polyhedron(p *model.Polyhedron) *model.Polyhedron {
	if p == nil {
		return nil
	}
	return &model.Polyhedron{
		Dim: p.Dim, Vertices: f.matrix(p.Vertices, 0), Rays: f.matrix(p.Rays, 0), Lines: f.matrix(p.Lines, 0),
		Inequalities: f.matrix(p.Inequalities, 1), Equations: f.matrix(p.Equations, 1),
	}
}

func (f flip) matrix(m rat.Matrix, start int) rat.Matrix {
	m = slices.Clone(m)
	for i, v := range m {
		m[i] = f.vector(v, start)
	}
	return m
}

// vector flips a copy of v, whose coordinates begin at start. No vector stays none.
func (f flip) vector(v rat.Vec, start int) rat.Vec {
	if v == nil {
		return nil
	}
	v = slices.Clone(v)
	for _, k := range f {
		v[start+k] = v[start+k].Neg()
	}
	return v
}
