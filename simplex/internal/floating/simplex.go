// Package floating is a sparse revised simplex method in float64, with bounded
// variables. It only proposes: nothing that it returns is trusted.
//
// The problem is in computational form: minimise c·x subject to [A −I]·x = 0 and
// bounds on x. The first n variables are the structural ones, the columns of A.
// The other m are the logical ones, each the value of a row. B is the matrix of
// the basic columns, and d = c − c_B·B⁻¹·[A −I] are the reduced costs.
//
// A basis is primal feasible if the basic variables are within their bounds, and
// dual feasible if no non-basic variable can move in a direction that lowers the
// cost. If it is both, it is optimal. A solve starts from any basis. The dual
// simplex (dual.go) makes it primal feasible, and shifts costs where they are in
// its way. The primal simplex (primal.go) then minimises the true costs, and
// shifts bounds likewise. The two alternate until no shift is left. If many costs
// would have to be shifted, a primal phase 1 (primal.go) comes first: it minimises
// the sum of the infeasibilities, and leaves the dual simplex little or nothing to do.
//
// The methods and their names follow Chvátal, "Linear Programming" (1983), and
// Koberstein, "The dual simplex method, techniques for a fast and stable
// implementation" (thesis, Paderborn, 2005).
package floating

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/exactvlp/exactvlp/internal/parallel"
	"github.com/exactvlp/exactvlp/simplex/internal/basis"
	"github.com/exactvlp/exactvlp/simplex/internal/effort"
	"github.com/exactvlp/exactvlp/simplex/internal/exact"
	"github.com/exactvlp/exactvlp/simplex/internal/integer"
	"github.com/exactvlp/exactvlp/simplex/internal/lu"
)

const (
	tolerance    = 1e-9 // on primal and on dual infeasibilities
	leastPivot   = 1e-9
	perturbation = 5e-7 // the relative size of a random shift
	stallLimit   = 10   // the degenerate pivots in a row after which the problem is perturbed
	maxRounds    = 12   // of the dual and the primal simplex in turn
)

type interval struct{ lo, hi float64 }

// A Simplex holds a basis with its factors, values and pricing weights.
type Simplex struct {
	*Model
	effort *effort.Counter

	original, bounds []interval // the true bounds, and the shifted ones in use
	shifted          []int32    // the variables for which they may differ
	free             []int32    // the variables without bounds
	nonzeroBound     []int32    // the columns with a finite bound other than 0

	objectiveWeights []integer.Int // W, of the objectives C
	cost             []float64     // W·C times 2^costExponent, unless costShifted
	costExponent     int
	costShifted      bool

	state                 []basis.State
	heading               []int32 // the basic variable of each row
	factors               lu.Factors
	x, d                  []float64 // values and reduced costs
	factored, valuesValid bool      // whether factors and x belong to the basis
	direction             []float64 // +1 or −1 as a variable can enter upwards or downwards, or 0
	excluded              []bool    // kept from entering, while ties are broken

	dualPricing
	primalPricing
	workspace

	infeasibilities        int       // how many primal phase 1 has yet to remove; 0 outside it
	margins                []float64 // nil outside MinimizeWithMargins
	refinedCost            []float64 // nil outside Refine
	primalError, dualError float64   // the errors that Refine last magnified

	history    *history // nil while empty
	solves     int
	starts     startRecord
	deadline   int64 // the work at which a warm start is given up
	random     rand.PCG
	iterations int // of this solve
	team       parallel.Team[struct{}]

	// Paired allows a second goroutine.
	Paired bool
	// RayVariable is the leaving variable that showed the problem infeasible, the
	// entering one that showed it unbounded, or -1.
	RayVariable int
	// These count the pivots, the refinements and the warm starts that were given up.
	Pivots, Refinements, Restarts int
}

// A workspace holds what one iteration computes. Variable q enters the basis, and
// the basic variable of row r leaves it. Either is -1 if there is none.
type workspace struct {
	q, r       int32
	stepLength float64     // of the primal simplex: how far q moves
	flips      []candidate // of the dual simplex: the variables that go to their other bound

	column  lu.Vector // the pivot column: B⁻¹ times column q
	rho     lu.Vector // ρ, which is row r of B⁻¹
	rhoCost int       // its rowsCost
	tau     lu.Vector // τ = B⁻¹ρ

	alpha                       []float64 // the pivot row: ρ·[A −I]
	rowSupport                  []int32   // covers the support of alpha
	allVariables, sparseSupport []int32   // the two lists that rowSupport can be

	// Scratch.
	vector        lu.Vector // with one entry a row
	candidates    []candidate
	variables     []int32
	basicLogicals []int32      // by their rows
	basicColumns  [][]lu.Entry // of the basic structural variables
}

// New returns a simplex at the given basis, which charges its work to counter.
func New(md *Model, bounds []exact.Bounds, state []basis.State, counter *effort.Counter) *Simplex {
	n := len(bounds)
	s := &Simplex{
		Model: md, effort: counter, original: make([]interval, n), state: slices.Clone(state),
		heading: make([]int32, md.m), excluded: make([]bool, n), RayVariable: -1,
	}
	s.listed, s.attractive, s.allVariables = make([]bool, n), make([]int32, 0, n), make([]int32, n)
	s.blockBest, s.pairs = make([]int32, blocks(n)), make([][2]float64, md.m)
	block := make([]float64, 9*n)
	for _, v := range []*[]float64{&s.cost, &s.x, &s.d, &s.direction, &s.primalWeight, &s.reference, &s.dualWeight, &s.alpha, &s.edgeProducts} {
		*v, block = block[:n:n], block[n:]
	}
	for _, v := range []*lu.Vector{&s.column, &s.rho, &s.tau, &s.vector} {
		*v = lu.NewVector(md.m)
	}
	s.merits, s.deadline = make([]float64, 2*md.m), math.MaxInt64
	for v := range bounds {
		counter.Charge(1, 40)
		s.original[v], s.allVariables[v] = md.scaleBounds(v, &bounds[v]), int32(v)
		if !bounds[v].HasLo && !bounds[v].HasHi {
			s.free = append(s.free, int32(v))
		}
		if v < md.n && (!bounds[v].Lo.Num.IsZero() || !bounds[v].Hi.Num.IsZero()) {
			s.nonzeroBound = append(s.nonzeroBound, int32(v))
		}
	}
	s.bounds = slices.Clone(s.original)
	for v, at := range state {
		s.setState(int32(v), at)
	}
	return s
}

// SetBounds changes the bounds of a variable.
func (s *Simplex) SetBounds(v int32, b *exact.Bounds) {
	s.original[v] = s.scaleBounds(int(v), b)
	s.bounds[v], s.valuesValid = s.original[v], false
	s.history, s.starts.stopped = nil, nil
	s.free = slices.DeleteFunc(s.free, func(u int32) bool { return u == v })
	if !b.HasLo && !b.HasHi {
		s.free = append(s.free, v)
	}
	s.setState(v, s.fit(v, s.state[v]))
}

// minimize is Minimize from the present basis.
func (s *Simplex) minimize(weights []integer.Int) basis.Outcome {
	defer s.team.Dismiss()
	s.setCost(weights)
	s.RayVariable, s.iterations = -1, 0
	if !s.factored {
		s.refactorize()
	}
	if !s.valuesValid {
		s.computeValues()
	}
	if !s.primalFeasible() && s.farFromDualFeasible() && s.primalPhase1() == basis.Failed {
		return basis.Failed
	}
	for range maxRounds {
		if !s.primalFeasible() {
			outcome := s.dual()
			if s.costShifted {
				s.setCost(weights)
			}
			if outcome != basis.Optimal {
				return outcome
			}
		}
		outcome := s.primal()
		if !s.restoreBounds() || outcome == basis.Failed || s.primalFeasible() {
			return outcome
		}
	}
	return basis.Failed
}

// farFromDualFeasible reports whether the dual simplex would have to shift many costs.
func (s *Simplex) farFromDualFeasible() bool {
	s.computeReducedCosts()
	shifts := 0
	for v, d := range s.d {
		if d*s.direction[v] < -tolerance && math.IsInf(s.span(int32(v)), 0) {
			shifts++
		}
	}
	return 10*shifts > s.m
}

// nextIteration reports whether the limits on iterations and work allow another.
func (s *Simplex) nextIteration() bool {
	s.effort.Charge(1, 300)
	s.iterations++
	return s.iterations <= 100+30*s.m+5*s.n && s.effort.Spent() <= s.deadline
}

// BreakTies goes from an optimal basis to one that minimises tie·Cx over the
// optimal face, as far as it gets. Only variables of reduced cost 0 may enter.
func (s *Simplex) BreakTies(tie []integer.Int) {
	s.effort.Charge(len(s.d), 1)
	tied := slices.ContainsFunc(s.free, func(v int32) bool { return s.state[v] == basis.Zero })
	for v := 0; !tied && v < len(s.d); v++ {
		tied = math.Abs(s.d[v]) <= tolerance && s.direction[v] != 0
	}
	if !tied {
		return
	}
	for v, d := range s.d {
		if math.Abs(d) > tolerance {
			s.excluded[v], s.direction[v] = true, 0
		}
	}
	weights := s.objectiveWeights
	s.minimize(tie)
	for v, excluded := range s.excluded {
		if excluded {
			s.excluded[v] = false
			s.setState(int32(v), s.state[v])
		}
	}
	s.setCost(weights)
}
