package exactvlp

import (
	"context"

	"github.com/exactvlp/exactvlp/internal/tradeoff"
	"github.com/exactvlp/exactvlp/internal/violation"
	"github.com/exactvlp/exactvlp/model"
)

// withReasons adds to a result without an optimal point why there is none. The result is
// an answer without that, so the end of ctx is no error here.
func withReasons(ctx context.Context, p *model.Problem, result *model.Result, o Options) (_ *model.Result, err error) {
	switch result.Status {
	case model.Infeasible:
		result.Conflict, result.Infeasibility, err = violation.Explain(ctx, p, o.ExactOnly)
	case model.NoSolution:
		result.Improvement, err = tradeoff.Improvement(ctx, p, o.ExactOnly)
	}
	if err != nil && ctx.Err() == nil {
		return nil, err
	}
	return result, nil
}
