package tradeoff

import (
	"cmp"
	"context"
	"slices"

	"github.com/exactvlp/exactvlp/internal/modular"
	"github.com/exactvlp/exactvlp/internal/parallel"
	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
)

// A face is efficient exactly if it is optimal for a weight that is positive on each generator
// of the ordering cone: H. Isermann, "Proper efficiency and the linear vector maximum problem"
// (1974). Say that a facet avoids a generator on which its normal is positive. Then a face is
// efficient exactly if, for each generator, it lies on a facet that avoids it.
//
// So the generators of the cone are taken one at a time, starting from the whole image. A face
// that does not yet avoid the generator is replaced by its intersections with the facets that
// do, and only the maximal faces are kept. That needs nothing but incidences, and never lists
// the faces below the maximal ones, whose number is exponential in the dimension.

// A face is given by those of its generators that can belong to an efficient face.
type face struct {
	members []int32 // increasing, and starting with a vertex
	facets  []int32 // some of those that it lies on: the ones that were used to cut it out
	isNew   bool    // it may lie in another face of its list
}

// efficientFaces returns the maximal efficient faces, for the generators of an ordering cone.
func (im *image) efficientFaces(ctx context.Context, cone rat.Matrix) ([]model.EfficientFace, error) {
	markings, err := im.markings(ctx, cone)
	if err != nil {
		return nil, err
	}
	var whole face
	for g, facets := range im.facetsAt {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		isDominated := func(m marking) bool { return !slices.ContainsFunc(facets, func(f int) bool { return m.avoids[f] }) }
		if !slices.ContainsFunc(markings, isDominated) {
			whole.members = append(whole.members, int32(g))
		} else if g < len(im.Vertices) {
			return nil, errOtherProblem
		}
	}
	faces := []face{whole}
	for _, m := range markings {
		if faces, err = im.cutAll(ctx, whole, faces, m.avoids); err != nil {
			return nil, err
		}
	}
	efficient := make([]model.EfficientFace, len(faces))
	err = parallel.Chunks(ctx, len(faces), 16, func(ctx context.Context, lo, hi int) (err error) {
		for k := lo; k < hi && err == nil; k++ {
			efficient[k], err = im.describe(ctx, faces[k])
		}
		return err
	})
	if err == nil {
		err = parallel.Sort(ctx, efficient, func(a, b model.EfficientFace) int {
			return cmp.Or(slices.Compare(a.Vertices, b.Vertices), slices.Compare(a.Rays, b.Rays))
		})
	}
	if err != nil {
		return nil, err
	}
	return efficient, nil
}

// A marking says which facets avoid one generator of the cone, and how many.
type marking struct {
	avoids []bool
	count  int
}

// markings puts first the generators that few facets avoid, which keeps the lists of faces short.
func (im *image) markings(ctx context.Context, cone rat.Matrix) ([]marking, error) {
	markings := make([]marking, len(cone))
	for k, ray := range cone {
		m := &markings[k]
		m.avoids = make([]bool, len(im.Inequalities))
		for f, row := range im.Inequalities {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			sign := row[1:].Dot(ray).Sign()
			if sign < 0 {
				return nil, errOtherProblem
			}
			m.avoids[f], m.count = sign > 0, m.count+sign
		}
	}
	slices.SortStableFunc(markings, func(a, b marking) int { return a.count - b.count })
	return markings, nil
}

// describe fills in a maximal efficient face. The normals of the facets that cut it out add up
// to a weight for which an efficient face around it is optimal, and that can only be itself.
func (im *image) describe(ctx context.Context, f face) (e model.EfficientFace, err error) {
	for _, g := range f.members {
		if ray := int(g) - len(im.Vertices); ray >= 0 {
			e.Rays = append(e.Rays, ray)
		} else {
			e.Vertices = append(e.Vertices, int(g))
		}
	}
	u := make(rat.Vec, im.Dim)
	for _, facet := range f.facets {
		u = u.Add(im.Inequalities[facet][1:])
	}
	e.Weight = im.weight(u)
	if e.Dimension, err = im.faceDimension(ctx, f); e.Dimension == 1 && im.Dim == 2 && !u[1].IsZero() {
		e.Rate = new(u[0].Quo(u[1]).Neg())
	}
	return e, err
}

func (im *image) faceDimension(ctx context.Context, f face) (int, error) {
	if slices.ContainsFunc(f.facets, func(facet int32) bool { return len(im.onFacet[facet]) == len(f.members) }) {
		return im.dimension() - 1, nil
	}
	rows := make(rat.Matrix, len(f.members))
	for k, g := range f.members {
		rows[k] = im.generators[g].Vec()
	}
	pivots, err := modular.FirstPrime.Pivots(ctx, rows.Sparse(), im.Dim+1)
	if err != nil || len(pivots) == len(rows) {
		return len(rows) - 1 + len(im.Lines), err
	}
	basis, err := rows.RowBasisContext(ctx)
	return len(basis) - 1 + len(im.Lines), err
}
