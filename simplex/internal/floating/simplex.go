// Package floating is a sparse float64 simplex with bounded variables. It only
// proposes: nothing that it returns is trusted.
//
// It solves [A −I]·x = 0 from any basis. The dual method finds a feasible one, on
// costs shifted to suit it; the primal method then minimises the true costs, on
// bounds shifted to suit it; and so on until no shift is left. The same shifts
// absorb rounding errors and break up degeneracy.
package floating

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/exactvlp/exactvlp/simplex/internal/basis"
	"github.com/exactvlp/exactvlp/simplex/internal/exact"
	"github.com/exactvlp/exactvlp/simplex/internal/integer"
	"github.com/exactvlp/exactvlp/simplex/internal/lu"
)

const (
	tolerance    = 1e-9 // on bounds and on reduced costs
	leastPivot   = 1e-9
	perturbation = 5e-7
	maxRounds    = 12 // of dual and primal
)

type interval struct{ lo, hi float64 }

// A Simplex holds a basis with its factors, values and pricing weights.
type Simplex struct {
	*Model
	given, bounds []interval // the true ones, and those in use
	shifted       []int32    // where they may differ
	free          []int32    // the variables without bounds
	offZero       []int32    // the columns with a bound other than 0
	strays        int        // how many variables the first phase has yet to bring within bounds

	weights       []integer.Int
	cost          []float64 // W·C times 2^costShift, unless costMoved
	costShift     int
	costMoved     bool
	margins       []float64 // nil outside MinimizeInside
	refinedCost   []float64 // nil outside Refine
	excess, slope int       // the logarithms of the errors that Refine last magnified

	state            []basis.State
	head             []int32 // the basic variable of each row
	factors          lu.Factors
	x, d             []float64 // values and reduced costs
	factored, valued bool      // whether factors and x belong to the basis
	move             []float64 // the direction in which a variable can enter, or 0
	barred           []bool    // kept from entering, while ties are broken

	downhill               []int32 // covers the variables that lower the cost, as far as listing says
	listing                listing
	listed                 []bool    // who is in downhill
	edge, norm             []float64 // the primal and the dual pricing weights
	reference              []float64 // 1 for the variables that edge measures, else 0
	edgesKnown, normsKnown bool

	workspace
	memory *memory // nil while empty
	solves int
	random rand.PCG
	budget int // the pivots left before giving up

	partner *handover // nil while there is none
	offered func(*Simplex)

	// Paired allows a second goroutine.
	Paired bool
	// Culprit is the variable that showed the problem infeasible or unbounded, or -1.
	Culprit int
	// Pivots counts the pivots so far.
	Pivots int
}

// A workspace holds the vectors of one pivot.
type workspace struct {
	column, rho []float64 // B⁻¹ times the entering column, and the leaving row of B⁻¹
	support     []int32   // of column
	products    []float64 // B⁻¹ times rho
	productRows []int32   // their support

	alpha              []float64 // the pivot row
	touched            []int32   // covers the support of alpha
	everything, sparse []int32   // the two lists that touched can be
	overlap            []float64 // the inner products of the edges with the entering one

	step    step
	winners []int32 // the steepest variable of each block, or -1

	work           []float64
	pairs          [][2]float64
	candidates     []candidate
	scratch, slack []int32
	lines          [][]lu.Entry
}

// New returns a simplex at the given basis.
func New(md *Model, bounds []exact.Bounds, state []basis.State) *Simplex {
	n := len(bounds)
	s := &Simplex{
		Model: md, given: make([]interval, n), state: slices.Clone(state), head: make([]int32, md.m),
		barred: make([]bool, n), listed: make([]bool, n), downhill: make([]int32, 0, n), Culprit: -1,
	}
	s.everything, s.winners, s.pairs = make([]int32, n), make([]int32, blocks(n)), make([][2]float64, md.m)
	block := make([]float64, 9*n+4*md.m)
	for _, v := range []*[]float64{&s.cost, &s.x, &s.d, &s.move, &s.edge, &s.reference, &s.norm, &s.alpha, &s.overlap} {
		*v, block = block[:n:n], block[n:]
	}
	for _, v := range []*[]float64{&s.column, &s.rho, &s.products, &s.work} {
		*v, block = block[:md.m:md.m], block[md.m:]
	}
	for v := range bounds {
		s.given[v], s.everything[v] = md.interval(v, &bounds[v]), int32(v)
		if !bounds[v].HasLo && !bounds[v].HasHi {
			s.free = append(s.free, int32(v))
		}
		if v < md.n && (!bounds[v].Lo.Num.IsZero() || !bounds[v].Hi.Num.IsZero()) {
			s.offZero = append(s.offZero, int32(v))
		}
	}
	s.bounds = slices.Clone(s.given)
	for v, at := range state {
		s.place(int32(v), at)
	}
	return s
}

// place sets the state of a variable, with the value and the direction that go with it.
func (s *Simplex) place(v int32, at basis.State) {
	s.state[v], s.move[v] = at, 0
	switch at {
	case basis.Lower:
		s.x[v], s.move[v] = s.bounds[v].lo, 1
	case basis.Upper:
		s.x[v], s.move[v] = s.bounds[v].hi, -1
	case basis.Zero:
		s.x[v] = 0
	}
	if s.barred[v] || s.given[v].lo == s.given[v].hi {
		s.move[v] = 0
	}
}

// fit returns the state nearest to at that v can have.
func (s *Simplex) fit(v int32, at basis.State) basis.State {
	return basis.Fit(at, !math.IsInf(s.given[v].lo, 0), !math.IsInf(s.given[v].hi, 0))
}

// SetBounds changes the bounds of a variable.
func (s *Simplex) SetBounds(v int32, b *exact.Bounds) {
	s.given[v] = s.interval(int(v), b)
	s.bounds[v], s.valued = s.given[v], false
	s.memory = nil
	s.free = slices.DeleteFunc(s.free, func(u int32) bool { return u == v })
	if !b.HasLo && !b.HasHi {
		s.free = append(s.free, v)
	}
	s.place(v, s.fit(v, s.state[v]))
}

// noise returns a small random amount, in proportion to x if that is large.
func (s *Simplex) noise(x float64) float64 {
	return perturbation * (1 + math.Abs(x)) * (1 + float64(s.random.Uint64()>>11)*0x1p-53)
}

func (s *Simplex) setCost(weights []integer.Int) {
	s.weights, s.costShift, s.costMoved = weights, s.costScale(weights), false
	s.weigh(s.cost, weights, s.costShift)
	copy(s.cost, s.refinedCost)
	if s.margins != nil {
		for j, margin := range s.margins[:s.n] {
			s.cost[j] -= margin
		}
	}
}

// Minimize looks for a basis that minimises W·Cx. It keeps the weights.
func (s *Simplex) Minimize(ctx context.Context, weights []integer.Int) basis.Outcome {
	s.setCost(weights)
	return s.optimize(ctx)
}

func (s *Simplex) optimize(ctx context.Context) basis.Outcome {
	s.Culprit, s.budget = -1, 100+30*s.m+5*s.n
	if !s.factored && !s.refactor(ctx) {
		return basis.Failed
	}
	if !s.valued {
		s.computeValues()
	}
	if s.mostViolated() >= 0 && s.prefersPrimal() {
		o := s.seek(ctx)
		if o == basis.Failed {
			return basis.Failed
		}
	}
	for range maxRounds {
		if s.mostViolated() >= 0 {
			outcome := s.dual(ctx)
			if s.costMoved {
				s.setCost(s.weights)
			}
			if outcome != basis.Optimal {
				return outcome
			}
		}
		outcome := s.primal(ctx)
		if !s.restoreBounds() || outcome == basis.Failed || s.mostViolated() < 0 {
			return outcome
		}
	}
	return basis.Failed
}

// prefersPrimal reports whether an infeasible basis is also far from dual feasible.
func (s *Simplex) prefersPrimal() bool {
	s.computeReducedCosts()
	wrong := 0
	for v, d := range s.d {
		if d*s.move[v] < -tolerance && math.IsInf(s.bounds[v].hi-s.bounds[v].lo, 0) {
			wrong++
		}
	}
	return 10*wrong > s.m
}

// restoreBounds undoes the shifts, and reports whether there were any.
func (s *Simplex) restoreBounds() bool {
	if len(s.shifted) == 0 {
		return false
	}
	for _, v := range s.shifted {
		s.bounds[v] = s.given[v]
		s.place(v, s.state[v])
	}
	if s.shifted, s.valued = s.shifted[:0], false; s.factored {
		s.computeValues()
	}
	return true
}

// BreakTies goes from an optimal basis to one that minimises tie·Cx over the
// optimal face, as far as it gets.
func (s *Simplex) BreakTies(ctx context.Context, tie []integer.Int) {
	open := slices.ContainsFunc(s.free, func(v int32) bool { return s.state[v] == basis.Zero })
	for v := 0; !open && v < len(s.d); v++ {
		open = math.Abs(s.d[v]) <= tolerance && s.move[v] != 0
	}
	if !open {
		return
	}
	for v, d := range s.d {
		if math.Abs(d) > tolerance {
			s.barred[v], s.move[v] = true, 0
		}
	}
	weights := s.weights
	s.Minimize(ctx, tie)
	for v, barred := range s.barred {
		if barred {
			s.barred[v] = false
			s.place(int32(v), s.state[v])
		}
	}
	s.setCost(weights)
}
