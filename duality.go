package exactvlp

import (
	"context"
	"errors"
	"slices"

	"github.com/exactvlp/exactvlp/dd"
	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
)

// DualityParameter returns the vector c of the ordering cone that measures the
// error of an approximation and defines the geometric dual. It is
// p.DualityParameter, or else the sum of the generators of C, each scaled to a
// largest entry of ±1: (1, …, 1) for the orthant. As in Bensolve, c is then
// scaled so that its last entry is ±1, unless that is 0.
func DualityParameter(ctx context.Context, p *model.Problem) (rat.Vec, error) {
	ordering, err := dd.OrderingCone(ctx, p)
	if err != nil {
		return nil, err
	}
	c := p.DualityParameter
	if c == nil {
		if len(ordering.Rays) == 0 {
			return nil, errors.New("the ordering cone is {0}, so it has no direction")
		}
		c = make(rat.Vec, ordering.Dim)
		for _, ray := range ordering.Rays {
			largest := slices.MaxFunc(ray, func(a, b rat.Rat) int { return a.Abs().Cmp(b.Abs()) })
			c = c.AddScaled(largest.Abs().Inv(), ray)
		}
		if p.Maximize {
			c = c.Neg()
		}
	}
	if last := c[len(c)-1]; !last.IsZero() {
		c = c.Scale(last.Abs().Inv())
	}
	return c, nil
}

// errorDirection returns the direction in which the image grows: the given
// vector of C or the default one, negated if p maximises.
func errorDirection(ctx context.Context, p *model.Problem, c rat.Vec) (rat.Vec, error) {
	if c == nil {
		var err error
		if c, err = DualityParameter(ctx, p); err != nil {
			return nil, err
		}
	}
	if p.Maximize {
		return c.Neg(), nil
	}
	return c, nil
}
