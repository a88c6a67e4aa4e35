// Package structure computes the incidences, the volume and the centroid of a
// polyhedron that has both descriptions, irredundant and canonical.
package structure

import (
	"context"
	"math/big"

	"github.com/exactvlp/exactvlp/dd"
	"github.com/exactvlp/exactvlp/internal/homogeneous"
	"github.com/exactvlp/exactvlp/internal/parallel/interrupt"
	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
)

// Measure returns the volume and the centroid of p; nil is the empty set.
func Measure(ctx context.Context, p *model.Polyhedron) (*model.Measure, error) {
	if p == nil {
		return &model.Measure{Dimension: -1}, nil
	}
	m := &model.Measure{Dimension: p.Dim - len(p.Equations)}
	switch {
	case len(p.Rays)+len(p.Lines) > 0:
		m.Infinite = m.Dimension == p.Dim
		return m, nil
	case m.Dimension == 0:
		m.Centroid, m.RelativeVolume = p.Vertices[0], rat.Int(1)
		return m, nil
	}
	facets, err := dd.Incidence(ctx, p)
	if err != nil {
		return nil, err
	}
	// Near the top the numbers can have millions of digits.
	return interrupt.Run(ctx, func() (*model.Measure, error) {
		hull := newAffineHull(p)
		volume, centroid, err := measureSolid(ctx, hull.flatten(p), facets)
		if err != nil {
			return nil, err
		}
		m.Centroid, m.RelativeVolume = hull.lift(centroid), volume
		if m.Dimension == p.Dim {
			m.Volume = volume
		} else {
			m.RelativeVolume = volume.Quo(hull.latticeIndex(ctx))
		}
		return m, nil
	})
}

// measureSolid measures a polytope with an interior, given the vertices of each facet.
func measureSolid(ctx context.Context, p *model.Polyhedron, facets [][]int) (volume rat.Rat, centroid rat.Vec, err error) {
	scale := commonDenominator(p.Vertices)
	s := &solid{dim: p.Dim, vertices: make([][]big.Int, len(p.Vertices))}
	for i, v := range p.Vertices {
		interrupt.Poll(ctx)
		s.vertices[i] = integers(homogeneous.Point(v.Scale(scale)).Vec())
	}
	total, err := s.mass(ctx, facets, func(i int) []big.Int {
		row := p.Inequalities[i].Primitive().Vec()
		row[0] = row[0].Mul(scale)
		return integers(row)
	})
	if err != nil {
		return volume, nil, err
	}
	t, dim := s.denominator(total.support), int64(p.Dim)
	unit := new(big.Int).Exp(scale.Num(), big.NewInt(dim), nil)
	unit.Mul(unit, new(big.Int).MulRange(1, dim))
	volume = rat.FromBigFrac(&total.volume, unit.Mul(unit, t))
	below := new(big.Int).Mul(scale.Num(), big.NewInt(dim+1))
	below.Mul(below, t).Mul(below, &total.volume)
	for k := range total.moment {
		interrupt.Poll(ctx)
		centroid = append(centroid, rat.FromBigFrac(&total.moment[k], below))
	}
	return volume, centroid, nil
}

// commonDenominator returns the factor that makes all points integers. It returns 1 if
// that would make a determinant longer than the product of the points' own denominators does.
func commonDenominator(points rat.Matrix) rat.Rat {
	longest, total := 0, 0
	for _, point := range points {
		own := 0
		for _, x := range point {
			if !x.IsInt() {
				own = max(own, x.Denom().BitLen())
			}
		}
		longest, total = max(longest, own), total+own
	}
	// Every vertex pays for the factor, so it must stay short however many there are.
	const slack, most = 32, 1024
	common, limit := rat.Int(1), longest+max(slack, min(most, total/(2*len(points[0]))))
	for _, point := range points {
		for _, x := range point {
			if x.IsInt() {
				continue
			}
			if scaled := x.Mul(common); !scaled.IsInt() {
				if common = common.Mul(rat.FromBigInt(scaled.Denom())); common.Num().BitLen() > limit {
					return rat.Int(1)
				}
			}
		}
	}
	return common
}
