package floating

import (
	"math"

	"github.com/exactvlp/exactvlp/simplex/internal/lu"
)

// The pivot row is a combination of the rows of [A −I]. Invariant between
// pivots: alpha is 0 outside touched.

// negligible is the magnitude below which a computed factor counts as 0.
const negligible = 1e-14

// addRows adds sign·y·[A −I] to into.
func (s *Simplex) addRows(into []float64, sign float64, y []float64) {
	for i, t := range y {
		if math.Abs(t) > negligible {
			addRow(into, sign*t, s.rows[i])
			into[s.n+i] -= sign * t
		}
	}
}

//go:noinline
func addRow(into []float64, t float64, row []lu.Entry) { lu.AddScaled(into, t, row) }

// rowWork returns the number of entries that computeRow has to visit.
func (s *Simplex) rowWork() (work int) {
	for i, t := range s.rho {
		if math.Abs(t) > negligible {
			work += len(s.rows[i]) + 1
		}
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
	if 2*work > len(alpha) {
		s.addRows(alpha, 1, s.rho)
		s.touched = s.everything
		return
	}
	touched := s.sparse[:0]
	for i, t := range s.rho {
		if !(math.Abs(t) > negligible) {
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
