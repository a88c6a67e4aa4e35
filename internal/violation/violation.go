// Package violation says why a problem is infeasible, and by how much.
package violation

import (
	"context"
	"errors"

	"github.com/exactvlp/exactvlp/internal/work"
	"github.com/exactvlp/exactvlp/model"
)

// A conflict often lies in a corner of a large problem, and is found at once. The least total
// violation always takes a linear program on the whole of it. That may do about a second's
// work, and some multiple of what the conflict took.
const spareWork, workMultiple = 1_000_000_000, 4

// Explain returns an irreducible conflict of an infeasible problem, and its least total
// violation unless that is too dear. If ctx ends, it returns with the error what it has by then.
func Explain(ctx context.Context, p *model.Problem, exactOnly bool) (*model.Conflict, *model.Infeasibility, error) {
	metered, meter := work.WithMeter(ctx)
	conflict, err := Conflict(metered, p, exactOnly)
	if err != nil {
		return nil, nil, err
	}
	limited, _, cancel := work.WithLimit(ctx, spareWork+workMultiple*meter.Used())
	defer cancel()
	least, err := Least(limited, p, exactOnly)
	if ctx.Err() == nil && errors.Is(context.Cause(limited), work.ErrLimit) {
		return conflict, least, nil
	}
	return conflict, least, err
}
