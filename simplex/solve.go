package simplex

import (
	"context"
	"fmt"
	"slices"

	"github.com/exactvlp/exactvlp/rat"
	"github.com/exactvlp/exactvlp/simplex/internal/basis"
	"github.com/exactvlp/exactvlp/simplex/internal/exact"
	"github.com/exactvlp/exactvlp/simplex/internal/integer"
)

// One call, from weights to result. A column is empty if it has no entry in any row,
// though it may have some in the objectives. The other columns and all rows make up
// the core. The two parts share no constraint, so the minimum is the sum of theirs.
//
// An empty column goes to the bound that the sign of its cost asks for. For the core,
// floating point proposes a basis, and the exact engine computes those of its
// witnesses that the call needs. If they do not prove what was asked, the basis is
// repaired.
//
// Inside, costs are W·C of layout.scaleWeights, without the empty columns.

// A request is a call of Reach if it has a goal, of Bracket if it has a gap, and
// else of Minimize.
type request struct {
	goal *Goal
	gap  *rat.Rat
}

// A job is a request in the terms of the core.
type job struct {
	request
	weights []integer.Int
	limit   integer.Frac // the goal or the gap, which is 0 for Minimize
}

// meets reports whether a cost meets the goal.
func (j *job) meets(cost integer.Frac) bool {
	c := cost.Cmp(j.limit)
	return c < 0 || c == 0 && !j.goal.Strict
}

type optimum struct {
	weights []integer.Int
	verdict exact.Verdict
}

func (s *Solver) solve(ctx context.Context, weights rat.Vec, req request) (*Result, error) {
	if len(weights) != s.form.Q {
		return nil, fmt.Errorf("%w: there are %d objectives, but %d weights", ErrInvalid, s.form.Q, len(weights))
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	var r *Result
	err := s.effort.Run(ctx, func() {
		if s.interrupted {
			s.restart()
		}
		r = s.answer(weights, req)
	})
	if s.interrupted = err != nil; s.interrupted && s.proposer != nil {
		s.engine.SetBasis(s.proposer.Basis()) // the next call goes on from here
	}
	return r, err
}

func (s *Solver) answer(weights rat.Vec, req request) *Result {
	s.effort.Charge(s.form.Q+3, 70)
	r := &Result{layout: s.layout, Status: Infeasible}
	if s.crossedColumn || len(s.crossedRows) > 0 {
		return r
	}
	r.weights, r.den = s.scaleWeights(weights, s.fractions, s.effort)
	j := job{request: req, weights: r.weights, limit: integer.Whole(integer.Int{})}
	var emptyCost integer.Frac
	column, sign := s.emptyColumns.UnboundedColumn(r.weights, &s.sum)
	if column != nil {
		j.request, j.weights = request{}, make([]integer.Int, s.form.Q) // only feasibility is left to decide
	} else {
		s.emptyColumns.Minimize(s.emptyImage, r.weights, &s.sum)
		emptyCost = integer.Frac{Num: s.sum.AddDot(r.weights, s.emptyImage).Take(), Den: s.emptyColumns.Den}
	}
	if j.goal != nil {
		j.limit = integer.FromRat(j.goal.Value).Times(r.den).Sub(emptyCost)
	} else if j.gap != nil {
		j.limit = integer.FromRat(*j.gap).Times(r.den)
	}
	switch v := s.solveCore(&j); {
	case v.Outcome == basis.Infeasible:
		r.proof = v.Proof
	case v.Outcome == basis.Unbounded:
		r.Status, r.point, r.Image = Unbounded, v.Point, integer.LowestTerms(s.image(v.Point, nil), v.Point.Den, s.effort)
	case column != nil:
		r.Status, r.emptyRay = Unbounded, rat.Sparse{{Index: column.Index, Value: rat.Int(int64(sign))}}
		ray := &exact.Point{Image: column.Costs, Den: integer.Of(1)}
		r.Image = integer.LowestTerms(s.image(ray, nil), ray.Den, s.effort).Scale(r.emptyRay[0].Value)
	default:
		s.report(r, &j, v, emptyCost)
	}
	return r
}

// report fills in the result of a bounded problem.
func (s *Solver) report(r *Result, j *job, v exact.Verdict, emptyCost integer.Frac) {
	r.Status, r.point, r.proof = Optimal, v.Point, v.Proof
	switch {
	case j.gap != nil:
		r.Status = Bracketed
	case j.goal == nil:
	case v.Proof != nil && !j.meets(v.Proof.Bound):
		r.Status, r.point = OutOfReach, nil
	default:
		r.Status, r.proof = Reached, nil
	}
	if r.point != nil {
		value := s.cost(j, r.point).Add(emptyCost).Over(r.den)
		values := integer.LowestTerms(append(s.image(r.point, s.emptyImage), value), r.point.Den, s.effort)
		r.Image, r.Value = slices.Clip(values[:s.form.Q]), values[s.form.Q]
	}
	switch {
	case r.Status == Optimal:
		r.Bound = r.Value
	case r.Status == OutOfReach && r.proof.Bound.Cmp(j.limit) == 0:
		r.Bound = j.goal.Value // which spares a gcd
	case r.proof != nil:
		r.Bound = s.lowestTerms(r.proof.Bound.Add(emptyCost).Over(r.den))
	}
}

func (s *Solver) lowestTerms(x integer.Frac) rat.Rat {
	s.effort.Charge(1, integer.GCDCost(x.Num, x.Den))
	return x.Rat()
}

func (s *Solver) cost(j *job, p *exact.Point) integer.Frac {
	return integer.Frac{Num: s.sum.AddDot(j.weights, p.Image).Take(), Den: p.Den}
}

// image returns Px for a point of the core and the empty columns' share, if any.
// It is valid until the next call.
func (s *Solver) image(p *exact.Point, emptyImage []integer.Int) []integer.Frac {
	image := s.fractions
	for k := range image {
		y := integer.Frac{Num: p.Image[k], Den: p.Den}
		if emptyImage != nil {
			y = y.Add(integer.Frac{Num: emptyImage[k], Den: s.emptyColumns.Den})
		}
		image[k] = y.Over(s.form.Scale[s.form.M+k])
	}
	return image
}

// solveCore returns witnesses that settle the job. If the outcome is Optimal,
// they may be fewer or weaker than those of an optimum.
func (s *Solver) solveCore(j *job) exact.Verdict {
	if s.optimum != nil && (s.form.N == 0 || slices.EqualFunc(j.weights, s.optimum.weights, integer.Int.Equal)) {
		return s.optimum.verdict
	}
	v, settled := s.propose(j)
	if !settled {
		v = s.repair(j)
	}
	if v.Point != nil && v.Proof != nil && s.cost(j, v.Point).Cmp(v.Proof.Bound) == 0 {
		s.optimum = &optimum{j.weights, v}
	}
	return v
}

// propose tries to settle the job with pivots in float64 alone.
func (s *Solver) propose(j *job) (v exact.Verdict, settled bool) {
	if s.proposer == nil {
		return v, false
	}
	s.proposer.WarmStart(s.engine.Basis(), j.weights)
	if j.gap != nil {
		if v = s.round(j); s.encloses(j, v) {
			return v, true
		}
	}
	if s.proposer.Minimize(j.weights) != basis.Optimal {
		s.engine.SetBasis(s.proposer.Basis())
		return v, false
	}
	// In doubt, the repair comes first. It starts from the proposal, unless that only ties with
	// the goal. The given basis then mostly does too, and is feasible where the proposal is not.
	if s.doubt == 0 {
		v, settled = s.test(j, floatBasis{s}, v)
	} else if j.goal == nil || s.proposer.CompareCost(j.limit) != 0 {
		s.engine.SetBasis(s.proposer.Basis())
	}
	s.proposer.SaveBasis()
	return v, settled
}

// A proposal is a basis that is believed to be optimal.
type proposal interface {
	// compareCost guesses the sign of its cost minus the limit.
	compareCost(j *job) int
	// point and proof return its exact witnesses, or nil where they are infeasible.
	point() *exact.Point
	proof(j *job) *exact.Proof
}

// test puts a proposal to the exact test. Rounded witnesses may be known already.
func (s *Solver) test(j *job, p proposal, rounded exact.Verdict) (_ exact.Verdict, settled bool) {
	if j.goal == nil {
		return s.complete(j, p, rounded)
	}
	return s.decide(j, p)
}

// decide looks for the one witness that settles a goal in the proposed basis,
// and tries the likelier one first.
func (s *Solver) decide(j *job, p proposal) (v exact.Verdict, settled bool) {
	// In a near tie, the optimum most likely equals the goal.
	sign := p.compareCost(j)
	tryPoint := sign < 0 || sign == 0 && !j.goal.Strict
	for tries := 0; tries < 2 && !settled; tries, tryPoint = tries+1, !tryPoint {
		if tryPoint {
			v.Point = p.point()
			settled = v.Point != nil && j.meets(s.cost(j, v.Point))
		} else {
			v.Proof = p.proof(j)
			settled = v.Proof != nil && !j.meets(v.Proof.Bound)
		}
	}
	return v, settled
}

// A floatBasis is the proposal of the simplex in float64.
type floatBasis struct{ *Solver }

func (s floatBasis) compareCost(j *job) int { return s.proposer.CompareCost(j.limit) }

func (s floatBasis) point() *exact.Point {
	if s.tie != nil {
		s.proposer.BreakTies(s.tie)
	}
	s.engine.SetBasis(s.proposer.Basis())
	s.proposer.PrepareValues()
	return s.engine.Point(s.proposer.Value)
}

func (s floatBasis) proof(j *job) *exact.Proof {
	s.engine.SetBasis(s.proposer.Basis())
	s.proposer.PrepareMultipliers()
	return s.engine.Proof(j.weights, s.proposer.Multiplier)
}
