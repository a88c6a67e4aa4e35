package reduce

import (
	"context"
	"errors"
	"slices"

	"github.com/exactvlp/exactvlp/dd"
	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
)

// A MOLP is a problem reduced to the ordering by the orthant. It has the same
// variables and constraints as the original, and minimises M(Px + offset) for an
// injective matrix M with C = {y : My ≥ 0}. So y lies in the original image
// exactly when My lies in the upper image of the MOLP.
//
// A solution of the MOLP is a solution of the original. For a projection it is
// irredundant if it was so for the MOLP; otherwise use [Irredundant].
type MOLP struct {
	Problem *model.Problem

	m        rat.Matrix
	ordering rat.Matrix // the generators of C
}

// ProjectionToMOLP returns the MOLP of Theorem 3 for the projection P[S]:
//
//	minimise (y, −eᵀy) with y = Px + offset, subject to x ∈ S.
//
// It ignores the ordering cone and the sense of p.
func ProjectionToMOLP(p *model.Problem) (*MOLP, error) {
	if err := p.Validate(); err != nil {
		return nil, err
	}
	q := len(p.Objectives)
	return newMOLP(p, append(rat.Matrix(nil).Kernel(q), slices.Repeat(rat.Ints(-1), q)), nil), nil
}

// Classical returns the MOLP "minimise ZᵀPx subject to x ∈ S", which has an
// objective for each inequality of C = {y : Zᵀy ≥ 0}. If C is not pointed, the
// error is a [*dd.NotPointedError].
func Classical(ctx context.Context, p *model.Problem) (*MOLP, error) {
	ordering, err := dd.OrderingCone(ctx, p)
	if err != nil {
		return nil, err
	}
	return newMOLP(p, coneRows(p, ordering), ordering.Rays), nil
}

// coneRows returns Zᵀ: as p gives it, or else derived from the ordering cone.
func coneRows(p *model.Problem, ordering *model.Polyhedron) rat.Matrix {
	var rows rat.Matrix
	switch p.Cone.Kind {
	case model.ConeOrthant:
		rows = rows.Kernel(ordering.Dim)
	case model.ConeInequalities:
		rows = slices.Clone(p.Cone.Vectors)
	default:
		for _, row := range ordering.Inequalities {
			rows = append(rows, row[1:])
		}
		for _, row := range ordering.Equations {
			rows = append(rows, row[1:], row[1:].Neg())
		}
		return rows
	}
	if p.Maximize {
		for i, row := range rows {
			rows[i] = row.Neg()
		}
	}
	return rows
}

func newMOLP(p *model.Problem, m, ordering rat.Matrix) *MOLP {
	molp := &model.Problem{
		Name: p.Name, Rows: p.Rows, RowBounds: p.RowBounds, ColumnBounds: p.ColumnBounds,
		RowNames: p.RowNames, ColumnNames: p.ColumnNames,
	}
	for _, weight := range m {
		molp.Objectives = append(molp.Objectives, weightedSum(p, weight))
	}
	if p.Offset != nil {
		molp.Offset = m.Apply(p.Offset)
	}
	return &MOLP{Problem: molp, m: m, ordering: ordering}
}

// weightedSum returns the row weight·P.
func weightedSum(p *model.Problem, weight rat.Vec) rat.Sparse {
	sum := make(rat.Vec, len(p.ColumnBounds))
	for _, w := range weight.Sparse() {
		for _, e := range p.Objectives[w.Index] {
			sum[e.Index] = sum[e.Index].Add(w.Value.Mul(e.Value))
		}
	}
	return sum.Sparse()
}

// Image returns the canonical image of the original problem, given the upper
// image of the MOLP.
//
// As in the paper's examples, it keeps the generators of the form My, and
// drops the others, which only the orthant brought in. It derives the facets
// anew, because a facet of the MOLP's image need not give one.
func (r *MOLP) Image(ctx context.Context, upper *model.Polyhedron) (*model.Polyhedron, error) {
	if err := upper.Validate(); err != nil {
		return nil, err
	}
	if upper.Dim != len(r.m) {
		return nil, errors.New("the polyhedron is not in the objective space of the MOLP")
	}
	pulled := &model.Polyhedron{Dim: len(r.m[0]), Lines: r.preimages(upper.Lines)}
	if len(pulled.Lines) < len(upper.Lines) {
		// The lines meet the orthant, and then a vertex need not be of the form My.
		pulled.Inequalities, pulled.Equations = r.pullRows(upper.Inequalities), r.pullRows(upper.Equations)
		return dd.Convert(ctx, pulled, model.ByInequalities)
	}
	pulled.Vertices = r.preimages(upper.Vertices)
	pulled.Rays = append(r.preimages(upper.Rays), r.ordering...)
	return dd.Convert(ctx, pulled, model.ByGenerators)
}

// Partial translates what a stopped run on the MOLP has proved to the original
// problem. Vectors of the wrong length are dropped.
func (r *MOLP) Partial(upper *model.Partial) *model.Partial {
	return &model.Partial{
		Points: r.preimages(upper.Points), Directions: r.preimages(upper.Directions), Inequalities: r.pullRows(upper.Inequalities),
	}
}

// preimages returns the y with My = v, for those v that have one.
func (r *MOLP) preimages(vectors rat.Matrix) rat.Matrix {
	var found rat.Matrix
	for _, v := range vectors {
		if len(v) != len(r.m) {
			continue
		}
		if y, ok := r.m.Solve(v); ok {
			found = append(found, y)
		}
	}
	return found
}

// pullRows turns each row [b, a…] into [b, aM…], and drops those that say nothing.
func (r *MOLP) pullRows(rows rat.Matrix) rat.Matrix {
	var pulled rat.Matrix
	for _, row := range rows {
		if len(row) != len(r.m)+1 {
			continue
		}
		normal := make(rat.Vec, len(r.m[0]))
		for _, e := range row[1:].Sparse() {
			normal = normal.AddScaled(e.Value, r.m[e.Index])
		}
		if !normal.IsZero() {
			pulled = append(pulled, append(rat.Vec{row[0]}, normal...))
		}
	}
	return pulled
}
