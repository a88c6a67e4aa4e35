package floating

import (
	"context"
	"math"
	"slices"

	"github.com/exactvlp/exactvlp/simplex/internal/basis"
	"github.com/exactvlp/exactvlp/simplex/internal/exact"
	"github.com/exactvlp/exactvlp/simplex/internal/integer"
)

// Iterative refinement. A basis that is wrong by less than the tolerance looks
// optimal here. Its exact offsets, magnified until the worst error is about 1,
// are a problem with the same optimal bases in which the error is plain to see.

// farOffset is where magnified bounds and costs are cut off.
const farOffset = 1e7

// Refine pivots on from the basis that the offsets belong to. If again, a side
// without errors stays as magnified as it was, so that they do not creep back.
func (s *Simplex) Refine(ctx context.Context, state []basis.State, offsets []exact.Offset, again bool) {
	s.SetBasis(state)
	// The logarithms of the worst errors.
	excess, slope := math.MinInt, math.MinInt
	magnitude := func(x integer.Frac) int { return x.Num.BitLen() - x.Den.BitLen() }
	for v, o := range offsets {
		if !o.Excess.Num.IsZero() {
			excess = max(excess, magnitude(o.Excess)+s.shift(v))
		}
		if o.Improves {
			slope = max(slope, magnitude(o.Cost)-s.shift(v))
		}
	}
	if !again {
		s.excess, s.slope = 0, -s.costShift
	}
	if excess != math.MinInt {
		s.excess = excess
	}
	if slope != math.MinInt {
		s.slope = slope
	}
	magnify := func(x integer.Frac, shift int) float64 { return min(max(x.Float(shift), -farOffset), farOffset) }
	given, magnified := slices.Clone(s.given), slices.Clone(s.given)
	s.refinedCost = make([]float64, len(offsets))
	for v, o := range offsets {
		if b := &magnified[v]; !math.IsInf(b.lo, 0) {
			b.lo = magnify(o.Lo, s.shift(v)-s.excess)
		}
		if b := &magnified[v]; !math.IsInf(b.hi, 0) {
			b.hi = magnify(o.Hi, s.shift(v)-s.excess)
		}
		s.refinedCost[v] = magnify(o.Cost, -s.shift(v)-s.slope)
	}
	s.replaceBounds(0, magnified)
	s.Minimize(ctx, s.weights)
	s.refinedCost = nil
	s.replaceBounds(0, given)
}

// replaceBounds sets those of the variables from first on. They keep their infinite ends.
func (s *Simplex) replaceBounds(first int, bounds []interval) {
	for k, b := range bounds {
		v := int32(first + k)
		s.given[v], s.bounds[v] = b, b
		s.place(v, s.state[v])
	}
	s.valued = false
}
