package exact

import (
	"context"

	"github.com/exactvlp/exactvlp/simplex/internal/basis"
	"github.com/exactvlp/exactvlp/simplex/internal/integer"
)

// An Offset is a variable as seen from the solution of a basis: its bounds less
// its value, and its reduced cost. Together they state the same problem again,
// with whatever is wrong with the basis laid bare.
type Offset struct {
	Lo, Hi, Cost integer.Frac

	Excess   integer.Frac // whichever of Lo and Hi is violated, or 0
	Improves bool         // Cost has the wrong sign
}

// Offsets returns those of all variables for the cost W·C, or nil if the basis is
// optimal. It may replace a singular basis.
func (e *Engine) Offsets(ctx context.Context, weights []integer.Int) ([]Offset, error) {
	if err := e.factor(ctx, false); err != nil {
		return nil, err
	}
	d, den, err := e.reduce(ctx, e.costs(weights))
	if err != nil {
		return nil, err
	}
	p, x, err := e.spread(ctx, e.rest())
	if err != nil {
		return nil, err
	}
	offsets, optimal := make([]Offset, len(d)), true
	for v, s := range e.state {
		b, value := &e.bounds[v], integer.Frac{Num: x[v], Den: p.Den}
		if s != basis.Basic {
			value = b.at(s)
		}
		o := Offset{Lo: b.Lo.Sub(value), Hi: b.Hi.Sub(value), Cost: integer.Frac{Num: d[v], Den: den}, Improves: e.improves(v, d[v].Sign())}
		if b.HasLo && o.Lo.Num.Sign() > 0 {
			o.Excess = o.Lo
		} else if b.HasHi && o.Hi.Num.Sign() < 0 {
			o.Excess = o.Hi
		}
		offsets[v], optimal = o, optimal && !o.Improves && o.Excess.Num.IsZero()
	}
	if optimal {
		return nil, nil
	}
	return offsets, nil
}
