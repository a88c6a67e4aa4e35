package tradeoff

import (
	"context"
	"fmt"
	"slices"

	"github.com/exactvlp/exactvlp/dd"
	"github.com/exactvlp/exactvlp/internal/oracle"
	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
)

// A cone is a set of directions, given by bounds that are all 0.
type cone struct {
	rows                    []rat.Sparse
	rowBounds, columnBounds []rat.Interval
}

func zero() rat.Interval { return rat.Exactly(rat.Rat{}) }

func (c *cone) add(row rat.Sparse, bounds rat.Interval) {
	c.rows, c.rowBounds = append(c.rows, row), append(c.rowBounds, bounds)
}

// sign returns 1 or −1 for bounds that allow only that sign, and otherwise 0.
func sign(bounds rat.Interval) rat.Rat {
	switch {
	case bounds.HasLo == bounds.HasHi:
		return rat.Rat{}
	case bounds.HasLo:
		return rat.Int(1)
	}
	return rat.Int(-1)
}

// direction returns one of the cone on which form is positive, as coprime integers, or nil.
// It moves the variables that have a sign as little as possible, so that few of them move.
func (c *cone) direction(ctx context.Context, form rat.Sparse, exactOnly bool) (rat.Vec, error) {
	size := make(rat.Vec, len(c.columnBounds))
	for j, bounds := range c.columnBounds {
		size[j] = sign(bounds)
	}
	d, err := oracle.Optimum(ctx, &model.Problem{
		Objectives: []rat.Sparse{size.Sparse()}, ColumnBounds: c.columnBounds,
		Rows: append(slices.Clip(c.rows), form), RowBounds: append(slices.Clip(c.rowBounds), rat.Exactly(rat.Int(1))),
	}, exactOnly)
	if d == nil {
		return nil, err
	}
	return d.Primitive().Vec(), nil
}

// Improvement returns a direction d along which every feasible point of p stays feasible, and
// for which −Pd lies in the ordering cone and is not 0. There is one exactly if a feasible
// problem has no solution (Corollary 6).
func Improvement(ctx context.Context, p *model.Problem, exactOnly bool) (*model.Improvement, error) {
	ordering, err := dd.OrderingCone(ctx, p)
	if err != nil {
		return nil, err
	}
	var c cone
	for _, bounds := range p.ColumnBounds {
		c.columnBounds = append(c.columnBounds, bounds.Recession())
	}
	for i, row := range p.Rows {
		c.add(row, p.RowBounds[i].Recession())
	}
	// Further variables weigh the generators of the ordering cone, and cancel Pd.
	n := len(p.ColumnBounds)
	var total rat.Sparse
	for g := range ordering.Rays {
		c.columnBounds, total = append(c.columnBounds, rat.AtLeast(rat.Rat{})), append(total, rat.Entry{Index: n + g, Value: rat.Int(1)})
	}
	for k, objective := range p.Objectives {
		row := slices.Clone(objective)
		for g, ray := range ordering.Rays {
			if !ray[k].IsZero() {
				row = append(row, rat.Entry{Index: n + g, Value: ray[k]})
			}
		}
		c.add(row, zero())
	}
	d, err := c.direction(ctx, total, exactOnly)
	if err != nil {
		return nil, err
	}
	if d == nil || !satisfies(c.rows, c.rowBounds, c.columnBounds, point{d, rat.Int(1)}) {
		return nil, fmt.Errorf("%w: there is no solution, and yet no direction improves", oracle.ErrInternal)
	}
	d = d[:n].Primitive().Vec()
	return &model.Improvement{Direction: d, Change: p.Apply(d)}, nil
}

// A point is x/t, for a positive t. One denominator spares the gcds of long numbers.
type point struct {
	x rat.Vec
	t rat.Rat
}

// scaled returns bounds for t times a value.
func (p point) scaled(bounds rat.Interval) rat.Interval {
	if !p.t.Equal(rat.Int(1)) {
		bounds.Lo, bounds.Hi = bounds.Lo.Mul(p.t), bounds.Hi.Mul(p.t)
	}
	return bounds
}

// satisfies substitutes a point into constraints.
func satisfies(rows []rat.Sparse, rowBounds, columnBounds []rat.Interval, p point) bool {
	for j, bounds := range columnBounds {
		if !p.scaled(bounds).Contains(p.x[j]) {
			return false
		}
	}
	for i, row := range rows {
		if !p.scaled(rowBounds[i]).Contains(row.Dot(p.x)) {
			return false
		}
	}
	return true
}
