package oracle

import (
	"context"

	"github.com/exactvlp/exactvlp/internal/homogeneous"
	"github.com/exactvlp/exactvlp/rat"
	"github.com/exactvlp/exactvlp/simplex"
)

// Preimages finds the witnesses of generators that are known to lie in the image,
// by a shot that has no centre to go along.
type Preimages struct {
	*Problem
	shots [2]*shot // for directions and for points
}

// Find returns a fact whose generator, with the ordering cone, gives the one asked
// for. It reports false if there is none.
func (o *Preimages) Find(ctx context.Context, generator rat.IntVec) (_ Fact, ok bool, err error) {
	y, _ := homogeneous.Affine(generator)
	t := generator.At(0).Sign()
	if o.shots[t] == nil {
		p := *o.Problem
		p.hitsVertices = len(p.ordering.Rays) == 0
		formulate := p.affine
		if t == 0 {
			formulate = p.homogenised
		}
		f := formulate()
		if o.shots[t], err = newShot(ctx, f, upTo(len(f.Objectives)), make(rat.Vec, len(f.Objectives)), 0); err != nil {
			return Fact{}, false, err
		}
	}
	answer, ok, err := o.shots[t].fire(ctx, int64(t), y, simplex.Basis{})
	return answer.Fact, ok, err
}
