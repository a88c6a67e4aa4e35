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
const devex = 0 == 1

func (s *Simplex) primal(ctx context.Context) basis.Outcome {
	s.computeReducedCosts()
	for stalled, renew := 0, false; ; {
		ok, renewed := s.proceed(ctx, renew)
		if !ok {
			return basis.Failed
		}
		if renew = false; renewed {
			s.absorbViolations()
		}
		q := s.price()
		if q < 0 {
			return basis.Optimal
		}
		if stalled == stallLimit {
			for _, v := range s.head {
				s.widen(v)
			}
			stalled++
		}
		s.solveColumn(q)
		r, step := s.primalRatio(q)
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
			s.computeRow(r)
			if renew = s.unstable(s.alpha[q], s.column[r]); renew {
				continue
			}
			s.primalPivot(q, r, step)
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

func (s *Simplex) primalPivot(q, r int32, step float64) {
	leaving, at := s.head[r], basis.Lower
	if s.column[r]*s.move[q] < 0 {
		at = basis.Upper
	}
	s.advance(q, step*s.move[q])
	s.absorb(leaving)
	s.updateEdges(q, r)
	s.exchange(q, r, at)
	s.normsKnown = false
}

// absorb shifts a bound that v has passed by more than a rounding error.
func (s *Simplex) absorb(v int32) {
	if x, b := s.x[v], &s.bounds[v]; x < b.lo-1e-12 || x > b.hi+1e-12 {
		b.lo, b.hi, s.shifted = min(b.lo, x), max(b.hi, x), append(s.shifted, v)
	}
}

func (s *Simplex) absorbViolations() {
	for _, v := range s.head {
		s.absorb(v)
	}
}

// widen moves the true bounds of v that are still in use outwards. A fixed
// variable needs no room: once it leaves, it never enters again.
func (s *Simplex) widen(v int32) {
	given, b := s.given[v], &s.bounds[v]
	if given.lo == given.hi {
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

// price returns the variable whose edge descends most steeply, or -1.
func (s *Simplex) price() int32 {
	if !s.edgesKnown {
		for v := range s.edge {
			s.edge[v], s.reference[v] = 1, 1
		}
		for _, v := range s.head {
			s.reference[v] = 0
		}
		s.edgesKnown = true
	}
	for _, v := range s.free {
		if s.state[v] == basis.Zero && !s.barred[v] {
			s.move[v] = math.Copysign(1, -s.d[v])
		}
	}
	return steepest(s.d, s.move, s.edge)
}

//go:noinline
func steepest(d, move, edge []float64) int32 {
	entering, best := -1, 0.0
	move, edge = move[:len(d)], edge[:len(d)]
	for v, x := range d {
		// The score is negative for an ascent, so that the branch is rarely taken.
		if score := -x * move[v] * math.Abs(x); score > best*edge[v] && score > tolerance*tolerance {
			entering, best = v, score/edge[v]
		}
	}
	return int32(entering)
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

// updateEdges updates the reduced costs and the weights for the pivot.
func (s *Simplex) updateEdges(q, r int32) {
	length := s.reference[q]
	clear(s.work)
	for _, i := range s.support {
		x := s.column[i] * s.reference[s.head[i]]
		s.work[i], length = x, length+x*x
	}
	inverse, dq, own := 1/s.column[r], s.d[q], s.reference[q]
	if devex {
		if s.edge[q] > 9*length {
			s.edgesKnown = false
		}
		for _, v := range s.touched {
			ratio := s.alpha[v] * inverse
			s.d[v] -= dq * ratio
			s.edge[v] = max(s.edge[v], ratio*ratio*length)
		}
		s.edge[s.head[r]] = max(length*inverse*inverse, 1)
		s.d[s.head[r]] = -dq * inverse
		return
	}
	if length > 4*s.edge[q] || s.edge[q] > 4*length+leastEdge {
		s.edgesKnown = false
	}
	s.factors.SolveTransposed(s.work)
	alpha, d, edge, work := s.alpha, s.d, s.edge, s.work
	for _, v := range s.touched {
		if math.Abs(alpha[v]) <= negligible {
			continue
		}
		ratio := alpha[v] * inverse
		d[v] -= dq * ratio
		if s.move[v] != 0 {
			x := edge[v] + ratio*(ratio*length-2*lu.Dot(s.columns[v], work))
			edge[v] = max(x, s.reference[v]+own*ratio*ratio+leastEdge)
		}
	}
	edge[s.head[r]], d[s.head[r]] = length*inverse*inverse+leastEdge, -dq*inverse
}

// leastEdge keeps the weights positive.
const leastEdge = 1e-6
