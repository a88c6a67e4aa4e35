package exactvlp

import (
	"context"
	"errors"

	"github.com/exactvlp/exactvlp/internal/parallel"
	"github.com/exactvlp/exactvlp/internal/sandwich"
	"github.com/exactvlp/exactvlp/model"
)

var errNoDirection = errors.New("without an ordering cone the error has no direction: it is measured in every coordinate")

// approximate is solve for a projection with a positive Eps.
func approximate(ctx context.Context, p *model.Problem, o Options) (*model.Result, error) {
	ctx = parallel.WithThreads(ctx, o.Threads)
	m := newMonitor(p, "sandwich", o)
	solver, err := sandwich.New(ctx, p, sandwich.Options{Options: o.forCertify(), Eps: o.Eps, Threads: o.Threads, Progress: m.hook()})
	if err != nil {
		return stoppedOr(ctx, err, new(model.Partial))
	}
	result, err := run(ctx, solver, m)
	if err != nil {
		return result, err
	}
	return withReasons(ctx, p, result, o)
}
