package simplex

import (
	"math"

	"github.com/exactvlp/exactvlp/simplex/internal/basis"
	"github.com/exactvlp/exactvlp/simplex/internal/exact"
	"github.com/exactvlp/exactvlp/simplex/internal/precise"
)

// Repair of a proposal that proved nothing, after Eifler, Nicolas-Thouvenin and
// Gleixner, "Combining precision boosting with LP iterative refinement for exact
// linear optimization" (arXiv 2311.08037). The simplex goes on in ever higher
// precision, and each basis at which it ends is put to the exact test. Where it needs
// many pivots, it takes turns with iterative refinement in float64, whose pivots are
// cheaper. The exact simplex has the last word.

const (
	firstTurn   = 64 // pivots; each further turn has twice as many
	refinements = 4  // between two turns

	// A failed exact test costs more than a check in high precision. So after one,
	// all proposals are checked that way first, until so many have been right.
	probation = 4
)

func (s *Solver) repair(j *job) exact.Verdict {
	hint := -1
	for level := 0; s.proposer != nil && level < precise.Levels; level++ {
		if s.boosted[level] == nil {
			s.boosted[level] = precise.New(level, &s.form, s.engine.Bounds(), s.model, s.effort)
		}
		p := s.boosted[level]
		r := s.boost(p, j)
		s.engine.SetBasis(p.Basis())
		var v exact.Verdict
		settled := false
		switch hint = r.RayVariable; r.Outcome {
		case basis.Optimal:
			v, settled = s.test(j, boostedBasis{s, p}, v)
		case basis.Infeasible, basis.Unbounded:
			v = s.engine.Minimize(j.weights, exact.Run{Hint: hint})
			settled = v.Outcome != basis.Failed
		}
		if settled {
			return v
		}
	}
	return s.engine.Minimize(j.weights, exact.Run{Tie: s.tie, Hint: hint, Limit: math.MaxInt})
}

// boost minimises with p, from the basis of the exact engine.
func (s *Solver) boost(p precise.Simplex, j *job) precise.Result {
	p.SetBasis(s.engine.Basis())
	r := p.Minimize(j.weights, firstTurn)
	if r.Pivots > 0 {
		s.doubt = probation
	} else if s.doubt > 0 {
		s.doubt--
	}
	for limit := firstTurn; r.Pivots > limit && r.Outcome == basis.Failed && limit < 20*(s.form.M+s.form.N); {
		for round := 0; round < refinements && r.Outcome == basis.Failed; round++ {
			s.proposer.Refine(p.Basis(), p.Offsets(j.weights), round > 0)
			p.SetBasis(s.proposer.Basis())
			r = p.Minimize(j.weights, 0)
		}
		limit *= 2
		r = p.Minimize(j.weights, limit)
	}
	return r
}

// A boostedBasis is the proposal of a simplex in high precision, which the engine holds too.
type boostedBasis struct {
	*Solver
	simplex precise.Simplex
}

func (b boostedBasis) compareCost(j *job) int    { return b.simplex.CompareCost(j.weights, j.limit) }
func (b boostedBasis) proof(j *job) *exact.Proof { return b.engine.Proof(j.weights, nil) }

func (b boostedBasis) point() *exact.Point {
	if b.tie != nil {
		b.simplex.BreakTies(b.tie)
		b.engine.SetBasis(b.simplex.Basis())
	}
	return b.engine.Point(nil)
}
