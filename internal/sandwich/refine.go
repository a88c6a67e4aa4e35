package sandwich

import (
	"context"
	"fmt"
	"slices"

	"github.com/exactvlp/exactvlp/internal/oracle"
	"github.com/exactvlp/exactvlp/rat"
)

// Settling one vertex v of the outer set: it is found to be near the hull, or is cut off.
//
// While v is not near, the hull suggests a normal, and its weighted sum either finds a
// point that brings the hull closer to v, or an inequality that v violates. There are two
// suggestions. The normal of the distance always makes progress. That of the shot is
// tried first, because once no point lies beyond its face, that face is as good as a
// facet of the projection, and facets make the shortest description.

// The thresholds, in shares of eps.
const (
	worthCutting = 24 // a vertex that is so far from the projection is cut off
	deepEnough   = 10 // then a facet is the better cut if the vertex is so far beyond it
	shallowest   = 4  // the least depth of any cut
	sameFace     = 4  // a face of the hull with no point so far beyond it counts as a facet
	widestGap    = 14 // an enclosure so wide still spares an exact solve, which costs far more than a loose cut
)

// A precision says how the normals for a vertex are found. It is raised when a round makes no progress.
type precision int

const (
	floating precision = iota
	rounded            // exactly, and then rounded
	unrounded
)

// A verdict settles a vertex.
type verdict struct {
	cut    rat.Vec // nil if the vertex is near
	points []int   // of the hull: those that it is near to, or that lie on the cut
	gap    rat.Rat // how far the cut may be from touching the projection
}

// An inquiry is the work of one thread on one vertex.
type inquiry struct {
	*thread
	v         rat.Vec
	hint      []int
	precision precision
	proof     *verdict // a cut that shows v to be worth cutting
}

func (t *thread) settle(ctx context.Context, v rat.Vec, hint []int) (*verdict, error) {
	const patience = 1000 // rounds after which only the sure way is tried
	q := &inquiry{thread: t, v: v, hint: hint}
	for round := 0; q.precision <= unrounded; round++ {
		found, progress, err := q.round(ctx, round < patience)
		if found != nil || err != nil {
			return found, err
		}
		if !progress || round == patience && q.precision < unrounded {
			q.precision++
		}
	}
	return nil, fmt.Errorf("%w: the vertex %v is neither near nor cut off", oracle.ErrInternal, v)
}

func (q *inquiry) round(ctx context.Context, mayShoot bool) (_ *verdict, progress bool, err error) {
	closest, err := q.hull.distance(ctx, q.v, q.hint, q.precision > floating)
	if closest == nil || err != nil {
		return nil, false, err
	}
	if closest.near {
		return &verdict{points: closest.points}, true, nil
	}
	q.hint = slices.Concat(closest.points, q.hint)
	if mayShoot && q.precision < unrounded && !q.v.Equal(q.hull.centre) {
		if found, progress, err := q.shoot(ctx); progress || err != nil {
			return found, progress, err
		}
	}
	if q.proof != nil {
		return q.proof, true, nil
	}
	w, err := q.normalOf(ctx, closest)
	if w == nil || err != nil {
		return nil, false, err
	}
	found, isNew, err := q.probe(ctx, w, closest)
	if err != nil {
		return nil, false, err
	}
	if depth(found.cut, q.v).Cmp(q.hull.share(worthCutting)) >= 0 {
		q.proof = found
	}
	return nil, isNew || q.proof != nil, nil
}

// shoot tries the normal of the shot, if that promises a good cut.
func (q *inquiry) shoot(ctx context.Context) (_ *verdict, progress bool, err error) {
	entry, err := q.hull.shot(ctx, q.v, q.hint, q.precision > floating)
	if entry == nil || err != nil {
		return nil, false, err
	}
	w, err := q.normalOf(ctx, entry)
	if w == nil || err != nil {
		return nil, false, err
	}
	wanted := q.hull.share(worthCutting + sameFace)
	if q.proof != nil {
		wanted = q.hull.share(deepEnough)
	}
	promised := depth(q.hull.rowThrough(w, entry), q.v)
	if promised.Cmp(wanted) < 0 {
		return nil, false, nil
	}
	found, isNew, err := q.probe(ctx, w, entry)
	if err != nil {
		return nil, false, err
	}
	reached := depth(found.cut, q.v)
	if promised.Sub(reached).Cmp(q.hull.share(sameFace).Add(found.gap)) <= 0 && reached.Cmp(q.hull.share(shallowest)) >= 0 {
		return found, true, nil
	}
	if !isNew && q.precision == floating {
		q.precision, isNew = rounded, true // the normal was too coarse for this eps
	}
	return nil, isNew, nil
}

// rowThrough returns the inequality with the normal w that touches the points of f.
func (h *hull) rowThrough(w rat.Vec, f *face) rat.Vec {
	level := w.Dot(h.points[f.points[0]])
	for _, i := range f.points[1:] {
		level = smaller(level, w.Dot(h.points[i]))
	}
	return append(rat.Vec{level.Neg()}, w...)
}

// normalOf returns the weights for a face, or nil.
func (q *inquiry) normalOf(ctx context.Context, f *face) (rat.Vec, error) {
	if q.precision == unrounded {
		return f.normal.Primitive().Vec(), nil
	}
	var slope rat.Rat
	if q.precision == floating {
		slope = rat.Frac(1, 100_000_000_000)
	}
	distance := q.hull.extent
	for _, i := range f.points {
		distance = larger(distance, maxNorm(q.hull.points[i].Sub(q.hull.centre)))
	}
	return q.hull.normal(ctx, f.normal, distance.Add(distance), slope)
}

// probe solves a weighted sum near a face. It returns the inequality, and reports
// whether the hull has gained a point.
func (q *inquiry) probe(ctx context.Context, w rat.Vec, near *face) (_ *verdict, isNew bool, err error) {
	q.sums.lp.SetBasis(q.bases[near.points[0]])
	norm := sumNorm(w)
	wanted := accuracy{gap: q.hull.share(1).Mul(norm), pointError: q.hull.eps}
	if wanted.enclosedGap = wanted.gap; q.precision == floating {
		wanted.enclosedGap = q.hull.share(widestGap).Mul(norm)
	}
	var answer support
	var point rat.Vec
	for ; point == nil; wanted.pointError = (rat.Rat{}) { // an exact point can always be rounded
		if answer, err = bounded(q.sums.minimize(ctx, w, wanted)); err != nil {
			return nil, false, err
		}
		point = q.hull.point(answer)
	}
	known := len(q.hull.points)
	index := q.publish(point, q.hull.float(answer.Point))
	q.hint = slices.Concat([]int{index}, near.points, q.hint)
	found := &verdict{cut: q.hull.inequality(w, answer.Bound), points: append([]int{index}, near.points...)}
	if answer.Gap.Cmp(wanted.gap) > 0 {
		found.gap = answer.Gap.Quo(norm)
	}
	return found, index >= known, nil
}
