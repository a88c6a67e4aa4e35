// Package violation says why a problem is infeasible, and by how much.
package violation

import (
	"context"

	"github.com/exactvlp/exactvlp/model"
)

// Explain returns an irreducible conflict of an infeasible problem, and its least total
// violation. If ctx ends, it returns with the error what it has by then.
func Explain(ctx context.Context, p *model.Problem, exactOnly bool) (*model.Conflict, *model.Infeasibility, error) {
	conflict, err := Conflict(ctx, p, exactOnly)
	if err != nil {
		return nil, nil, err
	}
	least, err := Least(ctx, p, exactOnly)
	return conflict, least, err
}
