package exactvlp

import (
	"context"
	"errors"
	"math/big"

	"github.com/exactvlp/exactvlp/internal/parallel"
	"github.com/exactvlp/exactvlp/internal/reverse"
	"github.com/exactvlp/exactvlp/model"
)

// Count is [Convert] with Result.Counts in the place of the image. It uses reverse search,
// so its memory does not grow with the answer. The counts of an empty polyhedron are 0.
//
// With Symmetry it adds up the sizes of the orbits, and holds one row of each. Count
// refuses the options that need the image: Solution, Certificate, Expand and Eps. Without
// Symmetry, it refuses an Algorithm too.
func Count(ctx context.Context, p *model.Polyhedron, from model.Description, o Options) (*model.Result, error) {
	if o.needsImage() {
		return nil, errNoImage
	}
	if !o.Symmetry {
		return enumerate(ctx, &reverse.Race{Given: p, From: from}, o)
	}
	result, err := Convert(ctx, p, from, o)
	if err != nil {
		return result, err
	}
	if result.Orbits = nil; result.Counts == nil {
		result.Counts = &model.Counts{Vertices: new(big.Int), Rays: new(big.Int), Inequalities: new(big.Int)}
	}
	return result, nil
}

// Stream is [Count], and also passes the description that is not given to yield, part by
// part as it is found. Each row is in one part, and is spelled as in the image of [Convert].
// The first part has all lines or equations. No part is empty, and there is none for the
// empty set, or for the inequalities of the whole space.
// The order of the rows repeats only on one thread.
//
// One goroutine at a time calls yield, which may keep the part. If it returns an error,
// Stream ends with that. Stream refuses Symmetry and Checkpoint, beside what Count refuses.
func Stream(
	ctx context.Context, p *model.Polyhedron, from model.Description, o Options, yield func(part *model.Polyhedron) error,
) (*model.Result, error) {
	if o.needsImage() {
		return nil, errNoImage
	}
	if o.Symmetry || o.Checkpoint != "" {
		return nil, errors.New("a stream takes no symmetry and no checkpoint: use Count or Convert")
	}
	return enumerate(ctx, &reverse.Race{Given: p, From: from, Yield: yield}, o)
}

var errNoImage = errors.New("a count or a stream keeps no image, so it has no solution, certificate, expansion or approximation: use Convert")

func (o Options) needsImage() bool { return o.Solution || o.Certificate || o.Expand || !o.Eps.IsZero() }

// An enumeration is a race of reverse search as a [decompose.Method].
type enumeration struct{ *reverse.Race }

func (e enumeration) Partial() *model.Partial { return givenFacts(e.Given, e.From) }

func enumerate(ctx context.Context, race *reverse.Race, o Options) (*model.Result, error) {
	problem, err := conversionProblem(race.Given, race.From, o)
	if err != nil {
		return nil, err
	}
	if o.Algorithm != "" && o.Algorithm != AlgorithmAuto {
		return nil, errors.New("a count or a stream chooses its own algorithm")
	}
	ctx = parallel.WithThreads(ctx, o.Threads)
	m := newMonitor(problem, "count", o)
	race.ExactOnly, race.Progress = o.ExactOnly, m.hook()
	result, err := run(ctx, enumeration{race}, m)
	if err != nil || race.From == model.ByGenerators {
		return result, err
	}
	return withReasons(ctx, problem, result, o)
}
