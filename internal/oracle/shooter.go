package oracle

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/exactvlp/exactvlp/internal/homogeneous"
	"github.com/exactvlp/exactvlp/internal/work"
	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
	"github.com/exactvlp/exactvlp/simplex"
)

// The oracle of outer approximation is asked whether a generator v lies in the
// cone K of all generators of the image. It shoots a ray from v along a centre c
// in the relative interior of K:
//
//	minimise s ≥ 0 subject to v + s·c ∈ K.
//
// If the minimum is 0, v is confirmed. Otherwise the multipliers give an
// inequality that v violates and that is tight where the ray enters K. For a
// generic c the ray enters through the interior of a facet, so the inequality is
// that facet. This matters in high dimension, where every cut that is no facet
// multiplies the vertices of the outer set. The same shot is Clarkson's test for
// redundant inequalities (More output-sensitive geometric algorithms, 1994).
//
// The centre is drawn at random and rounded to short numbers, so it can be
// unlucky. Each cut is therefore checked to be a facet, and if it is not, the shot
// is repeated from a new centre with longer numbers.
//
// An ordering cone C with an interior allows two shortcuts. A point is shot along
// a direction inside C, as in Benson's own algorithm, which needs no homogenised
// copy of the constraints. And each facet of C is parallel to a facet of the image,
// if the image is bounded that way, which one weighted sum finds.

// A Hull is the affine hull of the image.
type Hull struct {
	Generators []rat.IntVec // of the image; they span the hull
	Equations  []rat.IntVec // a basis of those that hold on it
}

// A Shooter is the oracle of outer approximation. It must be asked only about
// generators that satisfy the equations of its hull.
type Shooter struct {
	*Problem
	sums *WeightedSums
	hull Hull

	// The shots, each nil until it is needed.
	general, alongCone, alongError *shot

	unbounded []bool // by facet of C: whether its weighted sum is known to be unbounded
	random    rand.PCG
	bits      uint // of each coordinate of a centre
}

// firstBits is the length of the first centre's coordinates.
const firstBits = 24

// Shooter returns a new oracle of outer approximation, which starts from the basis of sums.
func (o *WeightedSums) Shooter(hull Hull) *Shooter {
	return &Shooter{
		Problem: o.Problem, sums: o.clone(), hull: hull,
		unbounded: make([]bool, len(o.ordering.Inequalities)), random: *rand.NewPCG(1, 1), bits: firstBits,
	}
}

// Clone implements [Oracle].
func (o *Shooter) Clone() Oracle {
	clone := *o
	clone.sums, clone.unbounded = o.sums.clone(), slices.Clone(o.unbounded)
	clone.general, clone.alongCone, clone.alongError = o.general.clone(), o.alongCone.clone(), o.alongError.clone()
	return &clone
}

// Separate implements [Oracle].
func (o *Shooter) Separate(ctx context.Context, q Question) (Answer, error) {
	work.Add(ctx, 2*questionWork(q.Vector))
	y, isPoint := homogeneous.Affine(q.Vector)
	switch {
	case !isPoint:
		return o.separateDirection(ctx, y, q.Start)
	case o.options.Eps.IsZero() || q.Exact:
	case o.inInterior(o.options.Direction):
		return o.separateRoughly(ctx, y, q.Start)
	default:
		y = y.AddScaled(o.options.Eps, o.options.Direction) // what cuts this off cuts y off too
	}
	if o.hasInterior() {
		return o.shootAtFacet(ctx, &o.alongCone, o.newAlongCone, 1, y, q.Start)
	}
	return o.shootAtFacet(ctx, &o.general, o.newGeneral, 1, y, q.Start)
}

func (o *Shooter) separateDirection(ctx context.Context, y rat.Vec, start simplex.Basis) (Answer, error) {
	if InCone(o.ordering, y) {
		return Answer{}, nil
	}
	for i, facet := range o.ordering.Inequalities {
		weight := facet[1:]
		if !o.hasInterior() || o.unbounded[i] || weight.Dot(y).Sign() >= 0 {
			continue
		}
		result, err := o.sums.minimize(ctx, weight)
		if err != nil {
			return Answer{}, err
		}
		if result.Status == simplex.Bracketed {
			return Answer{Fact: o.inequalityOf(ctx, weight, result.Bound, result), Cuts: true}, nil
		}
		o.unbounded[i] = true
	}
	return o.shootAtFacet(ctx, &o.general, o.newGeneral, 0, y, start)
}

// shootAtFacet shoots from the generator [t, y…] until it is confirmed or cut off
// by a facet. It keeps the shot for the next question in *kept.
func (o *Shooter) shootAtFacet(
	ctx context.Context, kept **shot, newShot func(context.Context) (*shot, error), t int64, y rat.Vec, start simplex.Basis,
) (_ Answer, err error) {
	for {
		if *kept == nil {
			if *kept, err = newShot(ctx); err != nil {
				return Answer{}, err
			}
		}
		if answer, ok, err := (*kept).fire(ctx, t, y, start); ok || err != nil {
			return answer, err
		}
		*kept, o.bits = nil, 2*o.bits // the centre was unlucky: draw one with twice the bits
	}
}

func (o *Shooter) newGeneral(ctx context.Context) (*shot, error) {
	free, err := freeCoordinates(ctx, o.hull.Equations, 1+o.ordering.Dim)
	if err != nil {
		return nil, err
	}
	random := rand.New(&o.random)
	return newShot(ctx, o.homogenised(), free, centre(o.hull.Generators, o.bits, random), drawPrime(random))
}

func (o *Shooter) newAlongCone(ctx context.Context) (*shot, error) {
	random := rand.New(&o.random)
	var rays []rat.IntVec
	for _, ray := range o.ordering.Rays {
		rays = append(rays, homogeneous.Direction(ray))
	}
	inside := centre(rays, o.bits, random)
	return newShot(ctx, o.affine(), upTo(o.ordering.Dim), inside[1:], drawPrime(random))
}

// separateRoughly shoots along the direction of the error bound, so that the
// length of the shot is the error itself. Its cuts have short numbers, and need not
// be facets.
func (o *Shooter) separateRoughly(ctx context.Context, y rat.Vec, start simplex.Basis) (_ Answer, err error) {
	if o.alongError == nil {
		if o.alongError, err = newShot(ctx, o.affine(), upTo(o.ordering.Dim), o.options.Direction, 0); err != nil {
			return Answer{}, err
		}
	}
	return o.alongError.fireWithin(ctx, y, start, o.options.Eps)
}

func (p *Problem) hasInterior() bool { return len(p.ordering.Equations) == 0 }

func (p *Problem) inInterior(y rat.Vec) bool {
	return p.hasInterior() && !slices.ContainsFunc(p.ordering.Inequalities, func(row rat.Vec) bool { return row[1:].Dot(y).Sign() <= 0 })
}

// InCone reports whether y satisfies the inequalities and equations of a cone.
func InCone(cone *model.Polyhedron, y rat.Vec) bool {
	return !slices.ContainsFunc(cone.Inequalities, func(row rat.Vec) bool { return row[1:].Dot(y).Sign() < 0 }) &&
		!slices.ContainsFunc(cone.Equations, func(row rat.Vec) bool { return !row[1:].Dot(y).IsZero() })
}
