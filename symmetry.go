package exactvlp

import (
	"context"
	"crypto/sha256"
	"fmt"

	"github.com/exactvlp/exactvlp/internal/decompose"
	"github.com/exactvlp/exactvlp/model"
)

// A sorter sorts the items of an image into orbits.
type sorter interface {
	Orbits(context.Context, *model.Polyhedron) (*model.Orbits, error)
}

// withOrbits gives a result its orbits, unless it has them, and keeps its image only on request.
func withOrbits(ctx context.Context, result *model.Result, s sorter, o Options) (_ *model.Result, err error) {
	if result.Orbits == nil && result.Image != nil {
		if result.Orbits, err = s.Orbits(ctx, result.Image); err != nil {
			image := result.Image
			return stoppedOr(ctx, err, &model.Partial{Points: image.Vertices, Directions: image.Rays, Inequalities: image.Inequalities})
		}
		if result.Certificate != nil {
			result.Certificate.Orbits = result.Orbits
		}
	}
	if result.Orbits != nil {
		result.Counts = result.Orbits.Counts()
	}
	if !o.expands() {
		result.Image = nil
	}
	return result, nil
}

func (o Options) expands() bool { return o.Expand || o.Solution }

// whole returns the options for a caller that needs the image itself.
func (o Options) whole() Options {
	o.Symmetry, o.Permutations = false, nil
	return o
}

// symmetryTask tells the checkpoint of a run on orbits from that of another group, or of none.
func (o Options) symmetryTask() string {
	switch {
	case o.Permutations != nil:
		return fmt.Sprintf(", up to the symmetries %.8x", sha256.Sum256(fmt.Append(nil, o.Permutations)))
	case o.Symmetry:
		return ", up to symmetry"
	}
	return ""
}

func (o Options) policy() decompose.Policy {
	switch {
	case o.Algorithm == AlgorithmAdjacency:
		return decompose.OnlyWalk
	case o.Algorithm == AlgorithmInner, o.Algorithm == AlgorithmOuter, !o.Eps.IsZero():
		return decompose.OnlyCone
	}
	return decompose.ByTurns
}
