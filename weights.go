package exactvlp

import (
	"context"
	"errors"
	"fmt"

	"github.com/exactvlp/exactvlp/internal/parallel"
	"github.com/exactvlp/exactvlp/internal/tradeoff"
	"github.com/exactvlp/exactvlp/model"
)

// TradeOffs returns the weights for which each vertex is optimal, the maximal efficient
// faces, and whether several x give one vertex. The result must be what [Solve] returned
// for p, with the status Solved, and the ordering cone must not be {0}. Of the options,
// only Threads and ExactOnly count.
//
// If ctx ends first, TradeOffs returns the context's error together with the parts that
// are complete, or with nil if none is.
func TradeOffs(ctx context.Context, p *model.Problem, result *model.Result, o Options) (*model.TradeOffs, error) {
	if result == nil {
		return nil, errors.New("the result is nil")
	}
	if result.Status != model.Solved || result.Image == nil {
		return nil, fmt.Errorf("weights need an exact image with optimal points, and the status is %s", result.Status)
	}
	if err := errors.Join(o.validate(), p.Validate(), checkComputed(result.Image)); err != nil {
		return nil, err
	}
	return tradeoff.Find(parallel.WithThreads(ctx, o.Threads), p, result, o.ExactOnly)
}
