// Package tradeoff says what the objectives of a problem cost each other: for which weights
// each vertex of the image is optimal, which faces are efficient, and whether several x give
// one vertex. Where no point is optimal, it finds a direction that improves without a price.
//
// Inside, a normal u stands for minimising u·y. It is a weight, with the signs of the
// maximised objectives turned.
package tradeoff

import (
	"context"
	"errors"
	"slices"

	"github.com/exactvlp/exactvlp/dd"
	"github.com/exactvlp/exactvlp/internal/structure"
	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
)

// ErrNoOrder is the error for a problem whose ordering cone is {0}.
var ErrNoOrder = errors.New("weights need objectives to optimise, and the ordering cone is {0}, as for a projection")

var errOtherProblem = errors.New("the result is not that of this problem")

// Find returns the trade-offs of p, given its solved result. If ctx ends, it returns with
// the error the parts that are complete.
func Find(ctx context.Context, p *model.Problem, result *model.Result, exactOnly bool) (*model.TradeOffs, error) {
	cone, err := dd.OrderingCone(ctx, p)
	switch {
	case err != nil:
		return nil, err
	case len(cone.Rays) == 0:
		return nil, ErrNoOrder
	case cone.Dim != result.Image.Dim:
		return nil, errOtherProblem
	}
	im, err := newImage(ctx, result.Image, Maximised(p))
	if err != nil {
		return nil, err
	}
	t := new(model.TradeOffs)
	if t.Regions, err = im.regions(ctx); err != nil {
		return nil, err
	}
	if t.Faces, err = im.efficientFaces(ctx, cone.Rays); err == nil {
		t.Alternatives, err = im.alternatives(ctx, p, result.Solution, t.Regions, exactOnly)
	}
	if err != nil && ctx.Err() == nil {
		return nil, err
	}
	return t, err
}

// Regions returns the weights for which each vertex of a canonical image is optimal.
func Regions(ctx context.Context, p *model.Polyhedron, maximised []bool) ([]model.WeightRegion, error) {
	im, err := newImage(ctx, p, maximised)
	if err != nil {
		return nil, err
	}
	return im.regions(ctx)
}

// Maximised says for each objective of p whether it is maximised.
func Maximised(p *model.Problem) []bool {
	maximised := slices.Repeat([]bool{p.Maximize}, len(p.Objectives))
	for k, sense := range p.Senses() {
		maximised[k] = sense == model.Max
	}
	return maximised
}

// An image is a canonical polyhedron with its incidences. Its generators are numbered
// through the vertices and then the rays.
type image struct {
	*model.Polyhedron
	maximised  []bool
	generators []rat.IntVec // [1, vertex…] and [0, ray…], up to a positive factor
	onFacet    [][]int      // the generators on each facet
	facetsAt   [][]int      // the facets at each generator
}

func newImage(ctx context.Context, p *model.Polyhedron, maximised []bool) (*image, error) {
	onFacet, err := dd.Incidence(ctx, p)
	if err != nil {
		return nil, err
	}
	im := &image{Polyhedron: p, maximised: maximised, onFacet: onFacet}
	for _, g := range structure.Generators(p) {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		im.generators = append(im.generators, g.Primitive())
	}
	im.facetsAt = structure.Transpose(onFacet, len(im.generators))
	return im, nil
}

// dimension returns that of the image.
func (im *image) dimension() int { return im.Dim - len(im.Equations) }

// turned makes a weight of a normal, and a normal of a weight.
func (im *image) turned(u rat.Vec) rat.Vec {
	u = slices.Clone(u)
	for k, isMaximised := range im.maximised {
		if isMaximised {
			u[k] = u[k].Neg()
		}
	}
	return u
}

// weight returns the weight for a normal other than 0, scaled to length 1.
func (im *image) weight(u rat.Vec) rat.Vec { return im.turned(u).Scale(length(u).Inv()) }

// length returns the sum of the absolute values of the entries of u.
func length(u rat.Vec) (sum rat.Rat) {
	for _, x := range u {
		sum = sum.Add(x.Abs())
	}
	return sum
}
