package benson

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/exactvlp/exactvlp/dd"
	"github.com/exactvlp/exactvlp/internal/certify"
	"github.com/exactvlp/exactvlp/internal/homogeneous"
	"github.com/exactvlp/exactvlp/internal/oracle"
	"github.com/exactvlp/exactvlp/internal/parallel"
	"github.com/exactvlp/exactvlp/internal/work"
	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
)

// Options configure a [Solver]. The zero value asks for the exact image by
// inner approximation.
type Options struct {
	Outer       bool // approximate from outside
	Auto        bool // run several methods by turns, whatever Outer is, until one has the image
	Solution    bool // fill in Result.Solution
	Certificate bool // fill in Result.Certificate
	ExactOnly   bool // take no proposals from floating point
	Threads     int  // 0 means one for each core

	ShortCertificate bool // the certificate names its long witnesses: see [model.Certificate]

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

	sums         *oracle.WeightedSums // nil before the first call of Run
	inner, outer *side                // nil until the problem is known to be feasible
	conversions  []*conversion        // their rivals in a race
	leader       method               // the one that has done most, whose counts Progress shows

	facts oracle.Facts
	lps   int
}

// New prepares to solve p, which must not change while the Solver is in use.
// If the ordering cone is not pointed, the error is a [*dd.NotPointedError].
func New(ctx context.Context, p *model.Problem, o Options) (*Solver, error) {
	ordering, err := dd.OrderingCone(parallel.WithThreads(ctx, o.Threads), p)
	if err != nil {
		return nil, err
	}
	switch {
	case o.Eps.IsZero():
	case o.Eps.Sign() < 0:
		return nil, fmt.Errorf("the error bound %v is negative", o.Eps)
	case len(o.Direction) != ordering.Dim:
		return nil, fmt.Errorf("the direction of the error bound has %d entries, not %d", len(o.Direction), ordering.Dim)
	case o.Direction.IsZero():
		return nil, errors.New("the direction of the error bound is zero")
	case !oracle.InCone(ordering, o.Direction):
		return nil, errors.New("the direction of the error bound does not lie in the ordering cone")
	}
	return &Solver{problem: p, options: o, ordering: ordering}, nil
}

// Run computes the image. The status is Solved, Infeasible, NoSolution or
// Approximate. If the context ends first, Run returns its error, and may be
// called again to continue.
func (s *Solver) Run(ctx context.Context) (*model.Result, error) {
	ctx = parallel.WithThreads(ctx, s.options.Threads)
	if infeasible, err := s.begin(ctx); err != nil || infeasible != nil {
		return infeasible, err
	}
	finished, err := s.compute(ctx)
	if err != nil {
		return nil, err
	}
	s.leader = finished
	return finished.result(ctx)
}

// compute returns a method that has the image.
func (s *Solver) compute(ctx context.Context) (method, error) {
	if s.options.Auto {
		s.enterConversions()
		return s.race(ctx)
	}
	chosen := s.inner
	if s.options.Outer {
		chosen = s.outer
	}
	s.leader = chosen
	ctx, chosen.turn = work.WithMeter(ctx)
	defer func() { chosen.Work, chosen.turn = chosen.total(), nil }()
	finished, err := chosen.advance(ctx, func() bool { return false })
	if err == nil && !finished {
		err = fmt.Errorf("%w: the approximation ended with open rays", oracle.ErrInternal)
	}
	return chosen, err
}

// Partial returns what has been proved so far.
func (s *Solver) Partial() *model.Partial {
	partial := new(model.Partial)
	partial.Points, partial.Directions = homogeneous.Split(oracle.Vectors(s.facts.Generators))
	for _, f := range s.facts.Inequalities {
		partial.Inequalities = append(partial.Inequalities, f.Vector.Vec())
	}
	return partial
}

func (s *Solver) report() { s.reportPhase("") }

// reportPhase reports the leader's counts, under its own phase unless one is given.
func (s *Solver) reportPhase(phase string) {
	if s.options.Progress == nil {
		return
	}
	var progress model.Progress
	if s.leader != nil {
		progress = s.leader.progress()
	}
	progress.Phase, progress.LPs = cmp.Or(phase, progress.Phase), s.lps
	s.options.Progress(progress)
}

func (s *Solver) builder() *certify.Builder {
	return &certify.Builder{
		Problem: s.problem, Ordering: s.ordering, Facts: &s.facts, Sums: s.sums,
		Options: certify.Options{Solution: s.options.Solution, Certificate: s.options.Certificate, Short: s.options.ShortCertificate, Found: func() {
			s.lps++
			s.reportPhase(certify.Phase)
		}},
	}
}
