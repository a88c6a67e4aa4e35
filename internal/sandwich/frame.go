package sandwich

import (
	"context"
	"math/big"
	"slices"

	"github.com/exactvlp/exactvlp/benson"
	"github.com/exactvlp/exactvlp/dd"
	"github.com/exactvlp/exactvlp/internal/homogeneous"
	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
	"github.com/exactvlp/exactvlp/simplex"
)

// A frame is what is found out about the projection before it is refined: its
// recession cone and its affine hull, exactly, and a simplex inside it, the core.
// It does not change afterwards.
type frame struct {
	eps       rat.Rat
	recession *model.Polyhedron
	affine    subspace // of the points [1, y…]

	// thin spans the normals along which the projection is flat, or as good as flat.
	thin rat.Matrix

	// The core holds every point of the affine hull whose free coordinates are within
	// radius of those of centre. Those points are within extent of the centre.
	centre         rat.Vec
	radius, extent rat.Rat

	// In floating point, y stands as (y − origin)/unit.
	origin rat.Vec
	unit   rat.Rat
}

// share returns eps·n/32. Each rounding, and each weighted sum, may use up one share.
func (f *frame) share(n int64) rat.Rat { return f.eps.Mul(rat.Frac(n, 32)) }

// float takes no gcd, since y may have long numbers.
func (f *frame) float(y rat.Vec) []float64 {
	coords := make([]float64, len(y))
	for k, x := range y {
		num, den := quotient(x, f.unit)
		if origin := f.origin[k]; !origin.IsZero() { // a multiple of the unit
			num.Sub(num, new(big.Int).Mul(den, origin.Quo(f.unit).Num()))
		}
		coords[k] = floatQuotient(num, den)
	}
	return coords
}

// ask solves a weighted sum of the set-up. The answers are kept, so that a resumed
// run arrives at the same frame without solving them again.
func (s *Solver) ask(ctx context.Context, w rat.Vec, gap, allowed rat.Rat) (support, error) {
	question := key(append(rat.Vec{gap, allowed}, w...))
	answer, ok := s.asked[question]
	if ok {
		return answer, ctx.Err()
	}
	answer, err := s.sums.minimize(ctx, w, accuracy{gap, gap, allowed})
	if err == nil {
		s.asked[question], s.lps = answer, s.lps+1
		s.report("finding the lines and equations")
	}
	return answer, err
}

func (s *Solver) askRoughly(ctx context.Context, w rat.Vec) (support, error) {
	return s.ask(ctx, w, s.options.Eps.Mul(rat.Frac(1, 32)).Mul(sumNorm(w)), s.allowed)
}

// enclosing returns normals whose inequalities, whatever their constants, describe a
// set with the given recession cone. For a bounded set it is a simplex.
func enclosing(recession *model.Polyhedron) (normals rat.Matrix) {
	last := make(rat.Vec, recession.Dim)
	for _, row := range recession.Equations {
		normals, last = append(normals, row[1:]), last.Sub(row[1:])
	}
	if len(normals) > 0 {
		normals = append(normals, last)
	}
	for _, row := range recession.Inequalities {
		normals = append(normals, row[1:])
	}
	return normals
}

// findRecession returns the recession cone of the projection, which is not empty.
func (s *Solver) findRecession(ctx context.Context) (*model.Polyhedron, error) {
	for _, w := range enclosing(s.zero) {
		answer, err := s.askRoughly(ctx, w)
		if err != nil {
			return nil, err
		}
		if answer.Status == simplex.Unbounded {
			return s.projectRecession(ctx)
		}
	}
	return s.zero, nil
}

// projectRecession projects the recession cone of the feasible set.
func (s *Solver) projectRecession(ctx context.Context) (*model.Polyhedron, error) {
	if err := s.makeRecessionSolver(ctx); err != nil {
		return nil, err
	}
	result, err := s.recessionSolver.Run(ctx)
	if err != nil {
		return nil, err
	}
	s.recessionSolver = nil
	return result.Image, nil
}

func (s *Solver) makeRecessionSolver(ctx context.Context) (err error) {
	if s.recessionSolver != nil {
		return nil
	}
	p := s.problem
	cone := &model.Problem{Objectives: p.Objectives, Rows: p.Rows, Cone: p.Cone}
	for _, bounds := range p.RowBounds {
		cone.RowBounds = append(cone.RowBounds, bounds.Recession())
	}
	for _, bounds := range p.ColumnBounds {
		cone.ColumnBounds = append(cone.ColumnBounds, bounds.Recession())
	}
	o := benson.Options{Auto: true, ExactOnly: s.options.ExactOnly, Threads: s.options.Threads}
	if s.options.Progress != nil {
		o.Progress = func(progress model.Progress) {
			progress.Phase = "finding the recession cone"
			s.options.Progress(progress)
		}
	}
	s.recessionSolver, err = benson.New(ctx, cone, o)
	return err
}

// A core is a simplex in the projection that is being built. The rows of its cone are
// its generators, and the lines are the equations of its affine hull.
type core struct {
	*dd.Cone
	points     []support
	directions rat.Matrix
}

// extend adds a generator if that raises the dimension, and reports whether it did.
func (c *core) extend(ctx context.Context, generator rat.IntVec) (bool, error) {
	if !slices.ContainsFunc(c.Lines(), func(line rat.IntVec) bool { return line.DotSign(generator) != 0 }) {
		return false, ctx.Err()
	}
	_, err := c.Add(ctx, generator)
	return true, err
}

func (c *core) addPoint(ctx context.Context, answer support) error {
	c.points = append(c.points, answer)
	_, err := c.extend(ctx, homogeneous.Point(answer.Point))
	return err
}

// findFrame finds the frame and the first hull, given one point of the projection. Points
// that are not exact serve only if their core is thick enough to outweigh their errors;
// if it is not, the hull has no points.
func (s *Solver) findFrame(ctx context.Context, first support) (h hull, err error) {
	f := &frame{eps: s.options.Eps, recession: s.recession}
	c := &core{Cone: dd.NewCone(1+s.zero.Dim, 1)}
	err = c.addPoint(ctx, first)
	for _, y := range slices.Concat(s.recession.Lines, s.recession.Rays) {
		var added bool
		if err == nil {
			added, err = c.extend(ctx, homogeneous.Direction(y))
		}
		if added {
			c.directions = append(c.directions, unitLength(y))
		}
	}
	if err == nil {
		err = s.growCore(ctx, c, f.share(4), s.askRoughly)
	}
	if err != nil {
		return h, err
	}
	if len(c.Lines()) > 0 && slices.ContainsFunc(c.points, func(answer support) bool { return !answer.Error.IsZero() }) {
		return h, nil
	}
	thin, err := newSubspace(ctx, vectors(c.Lines()), 1)
	if err != nil {
		return h, err
	}
	for _, row := range thin.rows {
		f.thin = append(f.thin, row[1:])
	}
	exactly := func(ctx context.Context, w rat.Vec) (support, error) { return s.ask(ctx, w, rat.Rat{}, rat.Rat{}) }
	if err = s.growCore(ctx, c, rat.Rat{}, exactly); err == nil {
		f.affine, err = newSubspace(ctx, vectors(c.Lines()), 1)
	}
	if err != nil {
		return h, err
	}
	// An error that f.point accepts is at most a tenth of the radius, which has that much to spare.
	f.measure(c)
	h = newHull(f)
	for _, answer := range c.points {
		point := f.point(answer)
		if point == nil {
			return hull{}, nil
		}
		if !slices.ContainsFunc(h.points, point.Equal) {
			h.add(point, f.float(answer.Point))
		}
	}
	return h, nil
}

// growCore adds the point that is farthest from an equation of the core, until none is
// farther than the given distance.
func (s *Solver) growCore(ctx context.Context, c *core, distance rat.Rat, ask func(context.Context, rat.Vec) (support, error)) error {
	for grown := true; grown; {
		grown = false
		equations, err := newSubspace(ctx, vectors(c.Lines()), 1)
		if err != nil {
			return err
		}
		for _, row := range equations.rows {
			var farthest support
			most := distance.Mul(sumNorm(row[1:]))
			for _, w := range bothWays(rat.Matrix{row[1:]}) {
				answer, err := bounded(ask(ctx, w))
				if err != nil {
					return err
				}
				if off := row[0].Add(row[1:].Dot(answer.Point)).Abs(); off.Cmp(most) > 0 {
					farthest, most = answer, off
				}
			}
			if grown = farthest.Point != nil; grown {
				if err := c.addPoint(ctx, farthest); err != nil {
					return err
				}
				break
			}
		}
	}
	return nil
}

// measure places the centre in a finished core, and chooses the scales.
func (f *frame) measure(c *core) {
	first := c.points[0].Point
	spread, mean := f.eps, make(rat.Vec, len(first))
	lo, hi := slices.Clone(first), slices.Clone(first)
	for _, answer := range c.points {
		y := answer.Point
		spread, mean = larger(spread, maxNorm(y.Sub(first))), mean.AddScaled(rat.Frac(1, int64(len(c.points))), y)
		for k, x := range y {
			lo[k], hi[k] = smaller(lo[k], x), larger(hi[k], x)
		}
	}
	if len(c.directions) > 0 {
		spread = larger(spread, maxNorm(mean))
	}
	for _, y := range c.directions {
		mean = mean.AddScaled(spread.Quo(rat.Int(int64(len(c.directions)))), y)
	}
	grid := gridBelow(spread).Mul(rat.Frac(1, 10))
	f.extent = round(spread, grid)

	radius := f.extent
	for _, row := range f.affine.rows {
		radius = smaller(radius, f.extent.Quo(sumNorm(row[1:])))
	}
	for _, facet := range c.Rays() {
		if row := f.affine.reduce(facet.Vec()); !row[1:].IsZero() {
			radius = smaller(radius, row[0].Add(row[1:].Dot(mean)).Quo(sumNorm(row[1:])))
		}
	}
	f.radius = gridBelow(radius.Mul(rat.Frac(1, 2)))
	f.centre = f.onHull(roundAll(mean, f.radius))

	f.unit = gridBelow(smaller(f.extent, f.eps.Mul(power(12))))
	for k := range first {
		f.origin = append(f.origin, round(larger(lo[k], smaller(hi[k], rat.Rat{})), f.unit))
	}
}

// onHull returns the point of the affine hull that has the free coordinates of y.
func (f *frame) onHull(y rat.Vec) rat.Vec { return f.affine.complete(homogeneous.Lift(1, y))[1:] }

func vectors(list []rat.IntVec) (m rat.Matrix) {
	for _, v := range list {
		m = append(m, v.Vec())
	}
	return m
}
