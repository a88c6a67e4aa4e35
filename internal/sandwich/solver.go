package sandwich

import (
	"context"
	"fmt"
	"slices"

	"github.com/exactvlp/exactvlp/benson"
	"github.com/exactvlp/exactvlp/dd"
	"github.com/exactvlp/exactvlp/internal/certify"
	"github.com/exactvlp/exactvlp/internal/enclose"
	"github.com/exactvlp/exactvlp/internal/parallel"
	"github.com/exactvlp/exactvlp/internal/presolve"
	"github.com/exactvlp/exactvlp/internal/work"
	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
	"github.com/exactvlp/exactvlp/simplex"
)

// Options configure a [Solver].
type Options struct {
	certify.Options
	Eps     rat.Rat // positive
	Threads int

	// Progress, if set, is called between steps, by one goroutine at a time. It may
	// call MarshalBinary.
	Progress func(model.Progress)
}

// A Solver is one approximation, which can be stopped, saved and continued.
type Solver struct {
	problem *model.Problem
	options Options
	zero    *model.Polyhedron // the cone {0}
	sums    *sums
	lps     int

	// The set-up.
	asked           map[string]support
	allowed         rat.Rat // the error of its points
	recessionSolver *benson.Solver
	recession       *model.Polyhedron
	restored        *saved // a refinement that waits for its frame

	// The refinement, which the lock guards.
	lock    parallel.Lock
	hull    hull
	indices map[string]int  // of the points of the hull
	bases   []simplex.Basis // by point: where it was found
	outer   *dd.Cone
	hints   [][]int          // by row of outer: points that lie close to it
	near    map[dd.Ray][]int // for each settled vertex, points whose hull it is near to
	open    []dd.Ray
	busy    int // how many vertices the threads have taken

	// The end.
	pruned    bool  // whether inequalities have been dropped
	chosen    []int // the points that are left after pruning
	converter *dd.Converter
}

// New prepares to approximate the image of p, whose ordering cone is {0}.
func New(ctx context.Context, p *model.Problem, o Options) (*Solver, error) {
	if o.Eps.Sign() <= 0 {
		return nil, fmt.Errorf("the error bound %v is negative", o.Eps)
	}
	zero, err := dd.OrderingCone(ctx, p)
	if err != nil {
		return nil, err
	}
	return &Solver{problem: p, options: o, zero: zero, asked: map[string]support{}, indices: map[string]int{}, near: map[dd.Ray][]int{}}, nil
}

// Run returns a result with the status Approximate or Infeasible. If the context ends
// first, Run returns its error, and may be called again to continue.
func (s *Solver) Run(ctx context.Context) (*model.Result, error) {
	if s.outer == nil {
		s.report("finding a feasible point")
		if err := s.makeSums(ctx); err != nil {
			return nil, err
		}
		feasible, err := s.findHull(ctx)
		if err != nil {
			return nil, err
		}
		if !feasible {
			return certify.Explain(ctx, s.problem, nil, certify.Witnesses{}, s.options.Options)
		}
		if err := s.setUp(ctx); err != nil {
			return nil, err
		}
	}
	if s.chosen == nil {
		if err := s.tighten(ctx); err != nil {
			return nil, err
		}
	}
	return s.result(ctx)
}

// tighten refines the two sets until they are within eps, and then prunes them.
func (s *Solver) tighten(ctx context.Context) error {
	const freeWork = 100_000_000 // for dropping inequalities, however short the run
	metered, meter := work.WithMeter(ctx)
	if err := s.refine(metered); err != nil {
		return err
	}
	if !s.pruned {
		if err := s.dropInequalities(ctx, freeWork+meter.Used()/8); err != nil {
			return err
		}
		s.pruned = true
		if err := s.refine(ctx); err != nil {
			return err
		}
	}
	return s.prunePoints(ctx)
}

func (s *Solver) makeSums(ctx context.Context) error {
	reduction, err := presolve.Reduce(ctx, s.problem)
	if err != nil {
		return err
	}
	p := reduction.Problem
	tieBreak, offset := make(rat.Vec, s.zero.Dim), make(rat.Vec, s.zero.Dim)
	for k := range tieBreak { // weights that favour no face, so that optimal points are vertices
		tieBreak[k] = rat.Int(int64(1<<16 + (k+1)*(k+1)*40503%(1<<16)))
	}
	copy(offset, p.Offset)
	program := simplex.Problem{Objectives: p.Objectives, Rows: p.Rows, RowBounds: p.RowBounds, ColumnBounds: p.ColumnBounds}
	s.sums = &sums{offset: offset}
	s.sums.lp, err = simplex.NewContext(ctx, program, simplex.Options{ExactOnly: s.options.ExactOnly, TieBreak: tieBreak})
	if err == nil && !s.options.ExactOnly && enclose.Pays(program) {
		s.sums.prover, err = enclose.New(ctx, program)
	}
	return err
}

// findHull finds the frame and the first points, or reports that the problem is infeasible.
// It tries points that are not exact first.
func (s *Solver) findHull(ctx context.Context) (feasible bool, err error) {
	for s.allowed = s.options.Eps.Mul(power(-6)); ; s.allowed = (rat.Rat{}) {
		first, err := s.askRoughly(ctx, enclosing(s.zero)[0])
		if err == nil && first.Status == simplex.Unbounded {
			first, err = s.askRoughly(ctx, make(rat.Vec, s.zero.Dim))
		}
		if err != nil || first.Status == simplex.Infeasible {
			return false, err
		}
		if s.recession == nil {
			if s.recession, err = s.findRecession(ctx); err != nil {
				return false, err
			}
		}
		if s.hull, err = s.findFrame(ctx, first); err != nil || len(s.hull.points) > 0 {
			return true, err
		}
	}
}

// setUp makes the first outer set, or takes over a saved one.
func (s *Solver) setUp(ctx context.Context) error {
	f := s.hull.frame
	s.bases, s.sums.solved = nil, 0
	clear(s.indices)
	if s.restored != nil {
		s.hull = newHull(f)
		return s.resume()
	}
	for i, point := range s.hull.points {
		s.indices[key(point)], s.bases = i, append(s.bases, simplex.Basis{})
	}
	rows, err := s.firstRows(ctx, f)
	if err != nil {
		return err
	}
	outer, err := s.coneOf(ctx, rows)
	if err == nil {
		s.outer, s.hints, s.sums.solved = outer, make([][]int, len(outer.Rows())), 0
	}
	return err
}

func (s *Solver) coneOf(ctx context.Context, rows []rat.IntVec) (*dd.Cone, error) {
	cone := dd.NewCone(1+s.zero.Dim, s.options.Threads)
	for _, row := range rows {
		if _, err := cone.Add(ctx, row); err != nil {
			return nil, err
		}
	}
	return cone, nil
}

// Partial returns what has been proved so far.
func (s *Solver) Partial() *model.Partial {
	partial := &model.Partial{Points: s.hull.points}
	if s.recession != nil {
		partial.Directions = slices.Concat(s.recession.Rays, bothWays(s.recession.Lines))
	}
	if s.outer != nil {
		partial.Inequalities = slices.DeleteFunc(vectors(s.outer.Rows()), func(row rat.Vec) bool { return row[1:].IsZero() })
	}
	return partial
}

func (s *Solver) report(phase string) { s.reportOpen(phase, len(s.open)+s.busy) }

// reportOpen reports the size of the outer set, and how many items the phase has left.
func (s *Solver) reportOpen(phase string, open int) {
	if s.options.Progress == nil {
		return
	}
	progress := model.Progress{Phase: phase, LPs: s.lps}
	if s.outer != nil {
		progress.Vertices, progress.Facets = s.outer.NumRays(), len(s.outer.Rows())
		progress.Open = min(open, s.outer.NumRays())
	}
	s.options.Progress(progress)
}
