package exactvlp

import (
	"context"
	"errors"

	"github.com/exactvlp/exactvlp/benson"
	"github.com/exactvlp/exactvlp/dd"
	"github.com/exactvlp/exactvlp/internal/decompose"
	"github.com/exactvlp/exactvlp/internal/oracle"
	"github.com/exactvlp/exactvlp/internal/ordering"
	"github.com/exactvlp/exactvlp/internal/parallel"
	"github.com/exactvlp/exactvlp/internal/symmetry"
	"github.com/exactvlp/exactvlp/model"
)

// ErrInternal is wrapped by the errors that report a fault in this module, and not in its input.
var ErrInternal = oracle.ErrInternal

// Solve computes the image of the vector linear program
//
//	minimise Px + offset subject to a ≤ Bx ≤ b, l ≤ x ≤ s,
//
// which is P[S] + offset + C, or P[S] + offset − C if p maximises. The ordering
// cone C must be pointed; if it is not, the error is a *dd.NotPointedError.
//
// An infeasible problem, and one without a solution, are results and not errors.
// If ctx ends first, Solve returns the context's error together with a result
// whose status is Stopped and which holds what was proved until then.
func Solve(ctx context.Context, p *model.Problem, o Options) (*model.Result, error) {
	if len(o.Keep) > 0 || !o.Select.IsZero() {
		return nil, errors.New("only a projection can keep some of the objectives")
	}
	if err := errors.Join(o.validate(), p.Validate()); err != nil {
		return nil, err
	}
	return solve(ctx, p, o)
}

func solve(ctx context.Context, p *model.Problem, o Options) (*model.Result, error) {
	ctx = parallel.WithThreads(ctx, o.Threads)
	cone, err := dd.OrderingCone(ctx, p)
	if ctx = ordering.With(ctx, p, cone); err == nil && !o.Eps.IsZero() {
		o.Direction, err = errorDirection(ctx, p, o.Direction)
	}
	var symmetries *symmetry.Problem
	if err == nil && o.Symmetry {
		symmetries, err = symmetry.OfProblem(ctx, p, cone, o.Permutations)
	}
	if err != nil {
		return stoppedOr(ctx, err, new(model.Partial))
	}
	var result *model.Result
	switch o.route() {
	case RouteProjection:
		result, err = solveByProjection(ctx, p, o)
	case RouteClassical:
		result, err = solveClassically(ctx, p, o)
	default:
		result, err = solveDirectly(ctx, p, symmetries, o, newMonitor(p, string(RouteDirect), o))
	}
	if err == nil && o.Symmetry {
		result, err = withOrbits(ctx, result, symmetries, o)
	}
	if err != nil {
		return result, err
	}
	return withReasons(ctx, p, result, o)
}

// solveDirectly computes the image of p, as [Solve] does, under a monitor. The symmetries may be nil.
func solveDirectly(ctx context.Context, p *model.Problem, symmetries *symmetry.Problem, o Options, m *monitor) (*model.Result, error) {
	cone, err := dd.OrderingCone(ctx, p)
	race, options := &decompose.Race{Policy: o.policy(), Dim: len(p.Objectives)}, o.forBenson()
	if options.Progress = race.Watch(m.hook()); err == nil {
		race.Cone, err = benson.New(ordering.With(ctx, p, cone), p, options)
	}
	if err != nil {
		return stoppedOr(ctx, err, new(model.Partial))
	}
	if race.Walk = decompose.ForProblem(p, cone, symmetries, o.forWalk(m)); symmetries != nil {
		race.Order = symmetries.Axes.Order().Float64()
	}
	return run(ctx, race, m)
}

// run runs a computation that can be saved, and that knows what it has proved so far.
func run(ctx context.Context, solver decompose.Method, m *monitor) (result *model.Result, err error) {
	err = m.watch(ctx, solver, func(ctx context.Context) (err error) {
		result, err = solver.Run(ctx)
		return err
	})
	if err != nil {
		return stoppedOr(ctx, err, solver.Partial())
	}
	return result, nil
}

// stoppedOr returns err, with a stopped result if err comes from the end of ctx.
func stoppedOr(ctx context.Context, err error, partial *model.Partial) (*model.Result, error) {
	if ctx.Err() != nil && errors.Is(err, ctx.Err()) {
		return &model.Result{Status: model.Stopped, Partial: partial}, err
	}
	return nil, err
}
