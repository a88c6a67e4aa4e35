package floating

import (
	"context"
	"math"

	"github.com/exactvlp/exactvlp/simplex/internal/basis"
	"github.com/exactvlp/exactvlp/simplex/internal/lu"
)

// The primal method: projected steepest edge and Harris's ratio test.
// Invariant: the basic values are within the bounds in use, up to the tolerance.
// When steps stall, the bounds of basic variables are widened at random.

// stallLimit is how many pivots in a row may make no progress before perturbing.
const stallLimit = 10

func (s *Simplex) primal(ctx context.Context) basis.Outcome {
	s.computeReducedCosts()
	s.listDownhill()
	seeking, first := s.strays > 0, s.Pivots
	defer s.dismiss()
	for stalled, renew := 0, false; ; {
		ok, renewed := s.proceed(ctx, renew)
		if !ok {
			return basis.Failed
		}
		if renew = false; renewed {
			for _, v := range s.head {
				s.absorb(v)
			}
			s.listDownhill()
		}
		q := s.price()
		if q < 0 || seeking && s.strays == 0 {
			return basis.Optimal
		}
		if stalled == stallLimit {
			for _, v := range s.head {
				s.widen(v)
			}
			stalled++
		}
		s.hire(s.Pivots - first)
		s.solveColumn(q)
		s.step.entering = q
		s.offer((*Simplex).measureEdge)
		r, step := s.primalRatio(q)
		if r < 0 {
			s.withdraw()
		}
		switch {
		case math.IsInf(step, 0) && s.factors.Updates == 0:
			s.Culprit = int(q)
			return basis.Unbounded
		case math.IsInf(step, 0):
			renew = true
		case r < 0:
			s.advance(q, step*s.move[q])
			s.place(q, basis.Upper-s.state[q])
		default:
			s.factors.Row(s.rho, r)
			row := s.rowWork(s.rho)
			s.finish()
			if renew = s.unstable(lu.Dot(s.columns[q], s.rho), s.column[r]); renew {
				continue
			}
			s.primalPivot(q, r, step, row)
			switch {
			case stalled > stallLimit:
				s.widen(q)
			case step > tolerance:
				stalled = 0
			default:
				stalled++
			}
		}
	}
}

func (s *Simplex) primalPivot(q, r int32, step float64, rowWork int) {
	leaving, at := s.head[r], basis.Lower
	if s.column[r]*s.move[q] < 0 {
		at = basis.Upper
	}
	s.advance(q, step*s.move[q])
	s.updateEdges(q, r, rowWork)
	if s.strays > 0 && s.cost[leaving] != 0 {
		s.comeHome(leaving)
		at = basis.Upper - at
	}
	s.absorb(leaving)
	s.exchange(q, r, at)
	s.consider(leaving)
	s.normsKnown = false
}

// absorb shifts a bound that v has passed by more than a rounding error.
func (s *Simplex) absorb(v int32) {
	if x, b := s.x[v], &s.bounds[v]; x < b.lo-1e-12 || x > b.hi+1e-12 {
		b.lo, b.hi, s.shifted = min(b.lo, x), max(b.hi, x), append(s.shifted, v)
	}
}

// widen moves the true bounds of v that are still in use outwards. A fixed
// variable needs no room: once it leaves, it never enters again.
func (s *Simplex) widen(v int32) {
	given, b := s.given[v], &s.bounds[v]
	if given.lo == given.hi || s.strays > 0 && s.cost[v] != 0 {
		return
	}
	if b.lo > given.lo-tolerance && s.x[v]-b.lo < perturbation {
		b.lo -= s.noise(b.lo)
	}
	if b.hi < given.hi+tolerance && b.hi-s.x[v] < perturbation {
		b.hi += s.noise(b.hi)
	}
	s.shifted = append(s.shifted, v)
}

// primalRatio returns the row that blocks q and the step up to there. The row is
// -1 if q meets its own other bound first, or nothing at all.
func (s *Simplex) primalRatio(q int32) (row int32, step float64) {
	limit := math.Inf(1)
	blocking := s.candidates[:0]
	for _, r := range s.support {
		v, rate := s.head[r], s.column[r]*s.move[q]
		room := s.x[v] - s.bounds[v].lo
		if rate < 0 {
			room, rate = s.bounds[v].hi-s.x[v], -rate
		}
		if rate > leastPivot && room < limit*rate {
			blocking = append(blocking, candidate{r, rate, room})
			if ratio := (max(room, 0) + tolerance/2) / rate; ratio < limit {
				limit = ratio
			}
		}
	}
	s.candidates = blocking
	if span := s.bounds[q].hi - s.bounds[q].lo; span <= limit {
		return -1, span
	}
	best := candidate{index: -1}
	for _, c := range blocking {
		if c.rate > best.rate && c.room <= limit*c.rate {
			best = c
		}
	}
	if best.index < 0 {
		return -1, math.Inf(1) // only after an overflow
	}
	return best.index, max(best.room, 0) / best.rate
}

// A candidate in a ratio test uses up its room at a positive rate.
type candidate struct {
	index      int32
	rate, room float64
}

// seek is the first phase. Each basic variable that is out of bounds is kept on
// its side of them, at a cost that draws it in. It may leave some outside.
func (s *Simplex) seek(ctx context.Context) basis.Outcome {
	clear(s.cost)
	for _, v := range s.head {
		switch b := &s.bounds[v]; {
		case s.x[v] < b.lo-tolerance:
			*b, s.cost[v] = interval{math.Inf(-1), b.lo}, -1
		case s.x[v] > b.hi+tolerance:
			*b, s.cost[v] = interval{b.hi, math.Inf(1)}, 1
		default:
			continue
		}
		s.strays++
		s.shifted = append(s.shifted, v)
	}
	outcome := s.primal(ctx)
	s.strays = 0
	s.restoreBounds()
	s.setCost(s.weights)
	return outcome
}

// comeHome gives a stray that leaves the basis its true bounds and no cost.
func (s *Simplex) comeHome(v int32) {
	s.shiftCost(v, -s.cost[v])
	s.bounds[v] = s.given[v]
	s.strays--
}
