package sandwich

import (
	"context"
	"slices"

	"github.com/exactvlp/exactvlp/dd"
	"github.com/exactvlp/exactvlp/internal/homogeneous"
	"github.com/exactvlp/exactvlp/internal/parallel"
	"github.com/exactvlp/exactvlp/rat"
	"github.com/exactvlp/exactvlp/simplex"
)

// Each thread settles one vertex at a time, with a snapshot of the hull. Points and cuts
// are handed in under a lock. A verdict is dropped if its vertex has been cut off meanwhile.

// maxHints is how many points are remembered for each inequality.
const maxHints = 32

type thread struct {
	solver *Solver
	sums   *sums
	hull   hull
	bases  []simplex.Basis
}

// refine settles all vertices of the outer set.
func (s *Solver) refine(ctx context.Context) error {
	s.open, s.busy = nil, 0
	for ray := range s.outer.Rays() {
		s.reopen(ray)
	}
	threads := []*thread{{solver: s, sums: s.sums}}
	for len(threads) < parallel.Threads(ctx) {
		threads = append(threads, &thread{solver: s, sums: s.sums.clone()})
	}
	return parallel.Workers(ctx, func(ctx context.Context, id int) error {
		for t := threads[id]; ; {
			ray, generator, hint, err := t.take(ctx)
			if ray == 0 || err != nil {
				return err
			}
			v, _ := homogeneous.Affine(generator)
			found, err := t.settle(ctx, v, hint)
			if err == nil {
				err = t.handIn(ctx, ray, found)
			}
			if err != nil {
				return err
			}
		}
	})
}

// reopen queues the rays that are vertices, and not known to be near.
func (s *Solver) reopen(rays ...dd.Ray) {
	for _, ray := range rays {
		if generator, _ := s.outer.Vector(ray); generator.At(0).Sign() > 0 && s.near[ray] == nil {
			s.open = append(s.open, ray)
		}
	}
}

// take returns an open vertex and the points that are likely to be close to it, or 0 if
// all are settled.
func (t *thread) take(ctx context.Context) (_ dd.Ray, generator rat.IntVec, hint []int, err error) {
	s := t.solver
	s.lock.Lock()
	defer s.lock.Unlock()
	for len(s.open) > 0 || s.busy > 0 {
		if len(s.open) == 0 {
			if err := s.lock.Await(ctx, func() bool { return len(s.open) > 0 || s.busy == 0 }); err != nil {
				return 0, generator, nil, err
			}
			continue
		}
		ray := s.open[0]
		s.open = s.open[1:]
		if generator, alive := s.outer.Vector(ray); alive {
			for row := range s.outer.Tight(ray) {
				hint = append(hint, s.hints[row]...)
			}
			s.busy++
			t.hull, t.bases = s.hull, s.bases
			return ray, generator, hint, nil
		}
	}
	return 0, generator, nil, nil
}

// publish adds a point of the projection to the hull, unless it is there.
// It returns its index, and renews the snapshot.
func (t *thread) publish(point rat.Vec, sharp []float64) int {
	s := t.solver
	basis := t.sums.lp.Basis()
	s.lock.Lock()
	defer s.lock.Unlock()
	index := s.addPoint(point, sharp, basis)
	s.lps, t.sums.solved = s.lps+t.sums.solved, 0
	t.hull, t.bases = s.hull, s.bases
	return index
}

func (s *Solver) addPoint(point rat.Vec, sharp []float64, basis simplex.Basis) int {
	index, known := s.indices[key(point)]
	if !known {
		index = len(s.hull.points)
		s.indices[key(point)], s.bases = index, append(s.bases, basis)
		s.hull.add(point, sharp)
	}
	return index
}

func (t *thread) handIn(ctx context.Context, ray dd.Ray, found *verdict) error {
	s := t.solver
	s.lock.Lock()
	defer s.lock.Unlock()
	s.busy--
	switch _, alive := s.outer.Vector(ray); {
	case !alive:
	case found.cut == nil:
		s.near[ray] = found.points
		for row := range s.outer.Tight(ray) {
			s.remember(row, found.points)
		}
	default:
		created, err := s.outer.Cut(ctx, found.cut.Primitive(), ray)
		if err != nil {
			return err
		}
		s.hints = append(s.hints, found.points)
		s.reopen(created...)
	}
	s.report("outer approximation")
	return ctx.Err()
}

// remember makes some points the newest hints of an inequality.
func (s *Solver) remember(row int, points []int) {
	hints := slices.DeleteFunc(s.hints[row], func(i int) bool { return slices.Contains(points, i) })
	hints = append(hints, points...)
	s.hints[row] = slices.Delete(hints, 0, max(0, len(hints)-maxHints))
}
