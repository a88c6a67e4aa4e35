package floating

import (
	"github.com/exactvlp/exactvlp/simplex/internal/dense"
	"github.com/exactvlp/exactvlp/simplex/internal/lu"
)

// The pivot row is a combination of the rows of [A −I]. Invariant between
// pivots: alpha is 0 outside touched.

// addRows adds sign·y·[A −I] to into.
func (s *Simplex) addRows(into []float64, sign float64, y []float64) {
	c := dense.Combination[float64]{Into: into}
	for i, t := range y {
		if lu.Counts(t) {
			s.addRow(&c, sign*t, i)
			into[s.n+i] -= sign * t
		}
	}
	c.Flush()
}

// rowWork returns the cost of addRows, in sparse entries.
func (s *Simplex) rowWork(y []float64) (work int) {
	costs := s.rowCost[:len(y)]
	for i, t := range y {
		cost := costs[i]
		if !lu.Counts(t) {
			cost = 0
		}
		work += cost
	}
	return work
}

// computeRow sets alpha to rho·[A −I].
func (s *Simplex) computeRow(work int) {
	alpha := s.alpha
	if len(s.touched) == len(alpha) {
		clear(alpha)
	} else {
		for _, v := range s.touched {
			alpha[v] = 0
		}
	}
	if 3*work > len(alpha) {
		s.addRows(alpha, 1, s.rho)
		s.touched = s.everything
		return
	}
	touched := s.sparse[:0]
	for i, t := range s.rho {
		if !lu.Counts(t) {
			continue
		}
		for _, e := range s.rows[i] {
			x := alpha[e.Index]
			if x == 0 {
				touched = append(touched, e.Index)
			}
			if x += t * e.Value; x == 0 {
				x = 1e-100 // so that it is not listed again
			}
			alpha[e.Index] = x
		}
		alpha[s.n+i], touched = -t, append(touched, int32(s.n+i))
	}
	s.sparse, s.touched = touched, touched
}
