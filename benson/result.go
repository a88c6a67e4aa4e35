package benson

import (
	"context"

	"github.com/exactvlp/exactvlp/internal/parallel"
	"github.com/exactvlp/exactvlp/model"
)

// result reads the result off a side that has no open ray.
func (s *side) result(ctx context.Context) (*model.Result, error) {
	held, err := s.cone.Polyhedron(ctx, s.rows())
	if err != nil {
		return nil, err
	}
	if !s.solver.options.Eps.IsZero() {
		return s.approximateResult(ctx, held)
	}
	return s.solver.exactResult(ctx, held, s.replay)
}

func (s *side) replay(ctx context.Context, held *model.Polyhedron) (model.Replay, error) {
	return s.cone.ReplayContext(ctx, held, s.rows())
}

// A replayer returns the description and the order from which a method built a
// polyhedron. The certificate suggests them, so that the verifier's cone stays as
// small as that method's.
type replayer func(context.Context, *model.Polyhedron) (model.Replay, error)

func (s *Solver) exactResult(ctx context.Context, image *model.Polyhedron, replayOf replayer) (result *model.Result, err error) {
	if !s.options.Certificate {
		return s.builder().Exact(ctx, image)
	}
	var replay model.Replay
	if err := parallel.Do(ctx,
		func(ctx context.Context) (err error) { result, err = s.builder().Exact(ctx, image); return err },
		func(ctx context.Context) (err error) { replay, err = replayOf(ctx, image); return err },
	); err != nil {
		return nil, err
	}
	result.Certificate.Replay = replay
	return result, nil
}
