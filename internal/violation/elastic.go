package violation

import (
	"context"
	"fmt"
	"slices"

	"github.com/exactvlp/exactvlp/internal/oracle"
	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
	"github.com/exactvlp/exactvlp/simplex"
)

// The elastic program measures how infeasible a problem is: every row may leave its bounds,
// at a cost of 1 for each unit, and the cost is minimised. See J. W. Chinneck, "Feasibility
// and infeasibility in optimization" (2008).
//
// The multipliers of that program prove that no point does better, and they need only
// some of the rows. Those rows conflict by the same amount without the others.

// Least returns the least total violation of the rows of p, which is 0 if p is feasible.
func Least(ctx context.Context, p *model.Problem, exactOnly bool) (*model.Infeasibility, error) {
	least := new(model.Infeasibility)
	// Between crossed bounds the violation is their difference, and it grows by 1 outside.
	uncross := func(bounds rat.Interval) rat.Interval {
		if bounds.IsEmpty() {
			least.Violation = least.Violation.Add(bounds.Lo.Sub(bounds.Hi))
			return rat.Between(bounds.Hi, bounds.Lo)
		}
		return bounds
	}
	var elastic simplex.Problem
	var cost rat.Sparse
	for _, bounds := range p.ColumnBounds {
		elastic.ColumnBounds = append(elastic.ColumnBounds, uncross(bounds))
	}
	for i, row := range p.Rows {
		bounds := uncross(p.RowBounds[i])
		row = slices.Clip(row)
		for side, isBounded := range [...]bool{bounds.HasLo, bounds.HasHi} {
			if j := len(elastic.ColumnBounds); isBounded {
				row, cost = append(row, rat.Entry{Index: j, Value: rat.Int(int64(1 - 2*side))}), append(cost, rat.Entry{Index: j, Value: rat.Int(1)})
				elastic.ColumnBounds = append(elastic.ColumnBounds, rat.AtLeast(rat.Rat{}))
			}
		}
		elastic.Rows, elastic.RowBounds = append(elastic.Rows, row), append(elastic.RowBounds, bounds)
	}
	elastic.Objectives = []rat.Sparse{cost}
	lp, err := simplex.NewContext(ctx, elastic, simplex.Options{ExactOnly: exactOnly})
	if err != nil {
		return nil, err
	}
	result, err := lp.Minimize(ctx, rat.Ints(1))
	if err != nil {
		return nil, err
	}
	if result.Status != simplex.Optimal {
		return nil, fmt.Errorf("%w: the elastic program ended with the status %v", oracle.ErrInternal, result.Status)
	}
	least.Violation = least.Violation.Add(result.Value)
	for i, bounds := range p.RowBounds {
		if bounds.IsEmpty() || !result.Multiplier(i).IsZero() {
			least.Rows = append(least.Rows, i)
		}
	}
	return least, nil
}
