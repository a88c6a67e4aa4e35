// Feasibility. A walker follows the points from one to the next and looks only
// at what changed. Invariant: sums[i] is factor times row i of the matrix at x,
// and every bound that is not marked stale holds at x. The factor is a common
// denominator of x; when a step brings a new denominator, all sums start afresh.

package verify

import (
	"fmt"

	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
)

type walker struct {
	p      *model.Problem
	matrix *matrix
	t      rat.Rat // 1 for points, 0 for directions: the factor on bounds and offset

	x      rat.Vec
	factor rat.Rat
	sums   []rat.Sum
	stale  []bool
	terms  rat.Sparse
}

func (v *checker) newWalker(t int64) *walker {
	rows := len(v.matrix.rows)
	return &walker{p: v.p, matrix: v.matrix, t: rat.Int(t),
		x: make(rat.Vec, len(v.p.ColumnBounds)), sums: make([]rat.Sum, rows), stale: make([]bool, rows)}
}

func (w *walker) assign(changes rat.Sparse) {
	for _, e := range changes {
		w.x[e.Index] = e.Value
	}
}

// restart checks x from scratch, and returns its image.
func (w *walker) restart(name func() string) (rat.IntVec, error) {
	for j := range w.x {
		if err := w.checkVariable(name, j); err != nil {
			return rat.IntVec{}, err
		}
	}
	w.resetSums()
	return w.finish(name)
}

// step moves on from a feasible x, checks the result, and returns its image.
func (w *walker) step(name func() string, changes rat.Sparse) (rat.IntVec, error) {
	integral := true
	w.terms = w.terms[:0]
	for _, e := range changes {
		if integral {
			perUnit := w.factor.Quo(w.matrix.scales[e.Index])
			term := e.Value.Mul(perUnit).Sub(w.x[e.Index].Mul(perUnit))
			w.terms, integral = append(w.terms, rat.Entry{Index: e.Index, Value: term}), term.IsInt()
		}
		w.x[e.Index] = e.Value
		if err := w.checkVariable(name, e.Index); err != nil {
			return rat.IntVec{}, err
		}
	}
	if !integral {
		w.resetSums()
	}
	return w.finish(name)
}

func (w *walker) resetSums() {
	w.terms = w.terms[:0]
	for j, x := range w.x {
		if !x.IsZero() {
			if scale := w.matrix.scales[j]; !scale.Equal(rat.Int(1)) {
				x = x.Quo(scale)
			}
			w.terms = append(w.terms, rat.Entry{Index: j, Value: x})
		}
	}
	w.factor = clearDenominators(w.terms)
	for i := range w.sums {
		w.sums[i].Reset()
		w.stale[i] = true
	}
}

// finish adds the pending terms to the sums, checks the rows, and returns the image.
func (w *walker) finish(name func() string) (rat.IntVec, error) {
	for _, term := range w.terms {
		for _, e := range w.matrix.columns[term.Index] {
			w.sums[e.Index].AddProduct(term.Value, e.Value)
			w.stale[e.Index] = true
		}
	}
	q, weight := len(w.p.Objectives), w.factor.Mul(w.t)
	for i := range w.p.RowBounds {
		if !w.stale[q+i] {
			continue
		}
		sum, bounds := &w.sums[q+i], w.p.RowBounds[i]
		if bounds.HasLo && compare(sum, weight, bounds.Lo) < 0 || bounds.HasHi && compare(sum, weight, bounds.Hi) > 0 {
			return rat.IntVec{}, reject(name(), "gives %s the value %v, outside %v",
				label("row", i, w.p.RowNames), sum.Value().Quo(w.factor), w.inForce(bounds))
		}
		w.stale[q+i] = false
	}
	image := make(rat.Vec, q+1)
	image[0] = weight
	for k := range q {
		if image[k+1] = w.sums[k].Value(); w.p.Offset != nil {
			image[k+1] = image[k+1].Add(weight.Mul(w.p.Offset[k]))
		}
	}
	return image.Primitive(), nil
}

// compare returns the sign of sum − weight·bound, and leaves the sum's value as it was.
func compare(sum *rat.Sum, weight, bound rat.Rat) int {
	sum.AddProduct(weight, bound.Neg())
	sign := sum.Sign()
	sum.AddProduct(weight, bound)
	return sign
}

func (w *walker) checkVariable(name func() string, j int) error {
	if bounds := w.inForce(w.p.ColumnBounds[j]); !bounds.Contains(w.x[j]) {
		return reject(name(), "gives %s the value %v, outside %v", label("variable", j, w.p.ColumnNames), w.x[j], bounds)
	}
	return nil
}

func (w *walker) inForce(bounds rat.Interval) rat.Interval {
	if w.t.IsZero() {
		return bounds.Recession()
	}
	return bounds
}

// direction checks a direction, and returns its image.
func (w *walker) direction(name string, d rat.Sparse) (rat.IntVec, error) {
	clear(w.x)
	if w.assign(d); w.x.IsZero() {
		return rat.IntVec{}, reject(name, "is zero")
	}
	return w.restart(func() string { return name })
}

func label(kind string, i int, names []string) string {
	if names == nil {
		return nth(kind, i)
	}
	return fmt.Sprintf("%s %q", nth(kind, i), names[i])
}

// walk checks that the points and directions are feasible, and records their images.
func (v *checker) walk(steps []model.PointStep, directions []rat.Sparse) error {
	if len(steps) == 0 {
		return reject("the list of points", "is empty")
	}
	v.points, v.directions = make([]rat.IntVec, len(steps)), make([]rat.IntVec, len(directions))
	tick := v.counter(len(steps) + len(directions))
	walkers, taken := make([]*walker, v.threads), make([]int, v.threads)
	err := v.each(len(steps), 1+len(steps)/(16*v.threads), func(worker, i int) (err error) {
		defer tick()
		name := func() string { return nth("point", i) }
		w, from := walkers[worker], taken[worker]
		taken[worker] = i + 1
		if w != nil && from == i {
			v.points[i], err = w.step(name, steps[i].Changes)
			return err
		}
		if w == nil {
			w = v.newWalker(1)
			walkers[worker] = w
		}
		for _, step := range steps[from : i+1] {
			w.assign(step.Changes)
		}
		v.points[i], err = w.restart(name)
		return err
	})
	if err != nil {
		return err
	}
	for worker := range walkers {
		walkers[worker] = v.newWalker(0)
	}
	return v.each(len(directions), 1, func(worker, i int) (err error) {
		defer tick()
		v.directions[i], err = walkers[worker].direction(nth("direction", i), directions[i])
		if err == nil && v.c.Reading.Projection && v.directions[i].IsZero() {
			return reject(nth("direction", i), "projects to zero")
		}
		return err
	})
}

func (v *checker) checkFeasibility() (string, error) {
	if err := v.walk(v.c.Points, v.c.Directions); err != nil {
		return "", err
	}
	generators := v.image.generators
	for i, step := range v.c.Points {
		if generators.span.reduce(v.points[i]).Cmp(generators.reduced[step.Vertex]) != 0 {
			return "", reject(nth("point", i), "maps to %v, not to %s", coordinates(v.points[i]), generators.spell(step.Vertex))
		}
	}
	return "the points and directions are feasible, and each point maps to its vertex", nil
}

// checkForeign is Feasibility for a solution from elsewhere.
func (v *checker) checkForeign(s *model.Solution) (string, error) {
	if err := s.Validate(len(v.p.ColumnBounds)); err != nil {
		return "", reject("the solution", "is malformed: %v", err)
	}
	if len(s.Points) == 0 && v.c.Status == model.Infeasible {
		return "", reject("the problem", "is infeasible, so it has no solution")
	}
	steps := make([]model.PointStep, len(s.Points))
	previous := make(rat.Vec, len(v.p.ColumnBounds))
	for i, x := range s.Points {
		for j := range x {
			if !x[j].Equal(previous[j]) {
				steps[i].Changes = append(steps[i].Changes, rat.Entry{Index: j, Value: x[j]})
			}
		}
		previous = x
	}
	return "the points and directions are feasible", v.walk(steps, s.Directions.Sparse())
}

func (v *checker) checkNoSolution() (string, error) {
	const name = "the descent direction"
	image, err := v.newWalker(0).direction(name, v.c.Descent)
	if err != nil {
		return "", err
	}
	if image.IsZero() || !v.cone.contains(image.Neg()) {
		return "", reject(name, "improves nothing: -Pd = %v is zero or outside %s",
			v.p.Apply(v.c.Descent.Dense(len(v.p.ColumnBounds))).Neg(), v.cone.name)
	}
	return "the problem is feasible, but the descent direction improves on every point, so none is a minimizer", nil
}
