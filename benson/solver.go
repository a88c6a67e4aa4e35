package benson

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"

	"github.com/exactvlp/exactvlp/dd"
	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
	"github.com/exactvlp/exactvlp/simplex"
)

// Options configure a [Solver]. The zero value asks for the exact image by
// inner approximation.
type Options struct {
	Outer       bool // approximate from outside
	Solution    bool // fill in Result.Solution
	Certificate bool // fill in Result.Certificate
	ExactOnly   bool // take no proposals from floating point
	Threads     int  // 0 means one for each core

	// A positive Eps asks for a [model.Approximation] along Direction, a
	// non-zero vector of C, or of −C when maximising.
	Eps       rat.Rat
	Direction rat.Vec

	// Progress, if set, is called between steps, by one goroutine at a time. It
	// may call MarshalBinary.
	Progress func(model.Progress)
}

// A Solver is a computation of one image that can be stopped, saved and continued.
type Solver struct {
	problem  *model.Problem
	options  Options
	ordering *model.Polyhedron // C, or −C when maximising
	programs *programs

	// Invariant: every ray of cone is confirmed, open, with a worker or held;
	// every line is confirmed before any ray is asked about.
	cone           *dd.Cone // nil until the problem is known to be feasible
	confirmedLines []rat.IntVec
	confirmedRays  int
	removedRays    int
	open           queue
	held           []reply // cuts that wait for their turn
	workers        []*worker
	bases          []simplex.Basis // by row of cone: the basis that found it

	// All that the oracle has proved.
	generators   []fact
	inequalities []fact
	lps          int
}

// A fact is a generator [t, Px…] or a valid inequality [b, a…] of the image.
// Its fields are saved in checkpoints.
type fact struct {
	Vector rat.IntVec

	// Witness is the x of a generator or the multipliers of an inequality, as an
	// encoded rat.Sparse, which is a fraction of the size of the decoded one.
	Witness    []byte
	HasWitness bool
}

// New prepares to solve p, which must not change while the Solver is in use.
// If the ordering cone is not pointed, the error is a [*dd.NotPointedError].
func New(ctx context.Context, p *model.Problem, o Options) (*Solver, error) {
	ordering, err := dd.OrderingCone(ctx, p)
	if err != nil {
		return nil, err
	}
	if err := checkApproximation(o, ordering); err != nil {
		return nil, err
	}
	if o.Threads <= 0 {
		o.Threads = runtime.GOMAXPROCS(0)
	}
	o.Threads = min(o.Threads, 4*runtime.NumCPU()) // each holds its own factorisation
	s := &Solver{problem: p, options: o, ordering: ordering, programs: newPrograms(p, ordering, o)}
	s.workers = []*worker{{oracle: s.programs.newOracle()}}
	return s, nil
}

func checkApproximation(o Options, ordering *model.Polyhedron) error {
	switch {
	case o.Eps.IsZero():
		return nil
	case o.Eps.Sign() < 0:
		return fmt.Errorf("the error bound %v is negative", o.Eps)
	case len(o.Direction) != ordering.Dim:
		return fmt.Errorf("the direction of the error bound has %d entries, not %d", len(o.Direction), ordering.Dim)
	case o.Direction.IsZero():
		return errors.New("the direction of the error bound is zero")
	}
	signs := signsOn(ordering.Inequalities, o.Direction)
	if slices.Contains(signs, -1) || slices.ContainsFunc(signsOn(ordering.Equations, o.Direction), func(s int) bool { return s != 0 }) {
		return errors.New("the direction of the error bound does not lie in the ordering cone")
	}
	return nil
}

// signsOn returns the sign of each row [0, a…] of a cone on the direction y.
func signsOn(rows rat.Matrix, y rat.Vec) []int {
	signs := make([]int, len(rows))
	for i, row := range rows {
		signs[i] = row[1:].Dot(y).Sign()
	}
	return signs
}

// Run computes the image. The status is Solved, Infeasible, NoSolution or
// Approximate. If the context ends first, Run returns its error, and may be
// called again to continue.
func (s *Solver) Run(ctx context.Context) (*model.Result, error) {
	if s.cone == nil {
		infeasible, err := s.start(ctx)
		if err != nil || infeasible != nil {
			return infeasible, err
		}
	}
	if err := s.settleLines(ctx); err != nil {
		return nil, err
	}
	if err := s.settleRays(ctx); err != nil {
		return nil, err
	}
	held, err := s.cone.Polyhedron(ctx, s.heldBy())
	if err != nil {
		return nil, err
	}
	if !s.options.Eps.IsZero() {
		return s.approximation(ctx, held)
	}
	if !s.options.Certificate {
		return s.explain(ctx, held)
	}
	var result *model.Result
	var replay model.Replay
	if err := s.together(
		func() (err error) { result, err = s.explain(ctx, held); return err },
		func() error { replay = s.cone.Replay(held, s.heldBy()); return nil },
	); err != nil {
		return nil, err
	}
	result.Certificate.Replay = replay
	return result, nil
}

// heldBy tells which description of the image the rows of the cone are.
func (s *Solver) heldBy() model.Description {
	if s.options.Outer {
		return model.ByInequalities
	}
	return model.ByGenerators
}

// start finds a first point and sets up the cone, or else returns the result
// for an infeasible problem.
func (s *Solver) start(ctx context.Context) (*model.Result, error) {
	s.report("finding a feasible point")
	oracle := s.workers[0].oracle
	point, farkas, err := oracle.firstPoint(ctx)
	if err != nil {
		return nil, err
	}
	s.lps++
	if point == nil {
		return s.infeasible(farkas), nil
	}
	dim := s.ordering.Dim + 1
	rows := []rat.IntVec{rat.Unit(dim, 0).Primitive()}
	if !s.options.Outer {
		rows = []rat.IntVec{point.Vector}
		for _, ray := range s.ordering.Rays {
			rows = append(rows, homogeneous(0, ray))
		}
	}
	cone := dd.NewCone(dim, s.options.Threads)
	for _, row := range rows {
		if _, err := cone.Add(ctx, row); err != nil {
			return nil, err
		}
	}
	s.open = newQueue(cone, s.ordering.Dim)
	for ray := range cone.Rays() {
		s.open.push(0, ray)
	}
	s.cone, s.generators = cone, append(s.generators, point.fact)
	s.bases = append(make([]simplex.Basis, 0, len(rows)), point.basis)
	return nil, nil
}

func (s *Solver) infeasible(farkas rat.Sparse) *model.Result {
	result := &model.Result{Status: model.Infeasible}
	if s.options.Certificate {
		result.Certificate = &model.Certificate{Digest: s.problem.Digest(), Status: model.Infeasible, Farkas: farkas}
	}
	return result
}

// Partial returns what has been proved so far.
func (s *Solver) Partial() *model.Partial {
	partial := new(model.Partial)
	partial.Points, partial.Directions = dehomogenize(s.generators)
	for _, f := range s.inequalities {
		partial.Inequalities = append(partial.Inequalities, f.Vector.Vec())
	}
	return partial
}

func (s *Solver) report(phase string) {
	if s.options.Progress == nil {
		return
	}
	progress := model.Progress{Phase: phase, LPs: s.lps}
	if s.cone != nil {
		progress.Vertices, progress.Facets = len(s.cone.Rows()), s.cone.NumRays()
		progress.Open = max(0, s.cone.NumRays()-s.confirmedRays)
	}
	if s.options.Outer {
		progress.Vertices, progress.Facets = progress.Facets, progress.Vertices
	}
	s.options.Progress(progress)
}

// homogeneous returns the generator [t, y…].
func homogeneous(t int64, y rat.Vec) rat.IntVec {
	return append(append(make(rat.Vec, 0, len(y)+1), rat.Int(t)), y...).Primitive()
}

// affine returns the point y/t of the generator [t, y…], or the direction y if t is 0.
func affine(generator rat.IntVec) (y rat.Vec, isPoint bool) {
	v := generator.Vec()
	if v[0].IsZero() {
		return v[1:], false
	}
	return v[1:].Scale(v[0].Inv()), true
}

func dehomogenize(generators []fact) (points, directions rat.Matrix) {
	for _, f := range generators {
		if y, isPoint := affine(f.Vector); isPoint {
			points = append(points, y)
		} else {
			directions = append(directions, y)
		}
	}
	return points, directions
}
