package floating

import (
	"math"

	"github.com/exactvlp/exactvlp/simplex/internal/basis"
	"github.com/exactvlp/exactvlp/simplex/internal/lu"
)

// Projected steepest-edge pricing. Invariant: for a variable that can enter,
// edge is the squared length of its edge in the reference variables, which are
// those that were not basic when the weights were last reset.

const (
	leastEdge = 1e-6 // keeps the weights positive
	drift     = 4    // the factor by which a weight may be off before all are reset
)

// listDownhill sets downhill afresh.
func (s *Simplex) listDownhill() {
	for _, v := range s.downhill {
		s.listed[v] = false
	}
	d := s.d
	list, move, n := s.downhill[:len(d)], s.move[:len(d)], 0
	for v, x := range d {
		if list[n] = int32(v); x*move[v] < -tolerance {
			n++
		}
	}
	s.downhill = list[:n]
	for _, v := range s.downhill {
		s.listed[v] = true
	}
}

// consider lists v if it has come to lower the cost.
func (s *Simplex) consider(v int32) {
	if s.d[v]*s.move[v] < -tolerance && !s.listed[v] {
		s.downhill, s.listed[v] = append(s.downhill, v), true
	}
}

// price returns the variable whose edge descends most steeply, or -1.
func (s *Simplex) price() int32 {
	for _, v := range s.free {
		if s.state[v] == basis.Zero && !s.barred[v] {
			s.move[v] = math.Copysign(1, -s.d[v])
			s.consider(v)
		}
	}
	if !s.edgesKnown && len(s.downhill) > 0 {
		s.resetEdges()
	}
	entering, best, kept := int32(-1), 0.0, s.downhill[:0]
	for _, v := range s.downhill {
		slope := s.d[v] * s.move[v]
		if !(slope < -tolerance) {
			s.listed[v] = false
			continue
		}
		if kept = append(kept, v); slope*slope > best*s.edge[v] {
			entering, best = v, slope*slope/s.edge[v]
		}
	}
	s.downhill = kept
	return entering
}

func (s *Simplex) resetEdges() {
	s.edge[0] = 1
	for n := 1; n < len(s.edge); n *= 2 {
		copy(s.edge[n:], s.edge[:n])
	}
	copy(s.reference, s.edge)
	for _, v := range s.head {
		s.reference[v] = 0
	}
	s.edgesKnown = true
}

// A step holds what all variables need to follow a pivot.
type step struct {
	inverse float64 // of the pivot
	d       float64 // the reduced cost of the entering variable
	length  float64 // its weight
}

// follow returns the new reduced cost and weight of a variable, from its entry in
// the pivot row and the inner product of its edge with the entering one.
func (p step) follow(d, edge, alpha, overlap float64) (float64, float64) {
	ratio := alpha * p.inverse
	if edge += ratio * (ratio*p.length - 2*overlap); edge < leastEdge {
		edge = 1 + ratio*ratio
	}
	return d - p.d*ratio, edge
}

// updateEdges updates the reduced costs and the weights for the pivot in column
// q and row r, given rho.
func (s *Simplex) updateEdges(q, r int32) {
	p := step{inverse: 1 / s.column[r], d: s.d[q], length: s.reference[q]}
	clear(s.work)
	for _, i := range s.support {
		x := s.column[i] * s.reference[s.head[i]]
		s.work[i], p.length = x, p.length+x*x
	}
	if p.length > drift*s.edge[q] || s.edge[q] > drift*p.length+1 {
		s.edgesKnown = false
	}
	s.factors.SolveTransposed(s.work)
	// All three do the same. The estimates of their costs are in sparse entries.
	switch row, overlap := s.rowWork(s.rho), s.rowWork(s.work); {
	case row*(s.entries/s.n+4) < min(overlap, s.entries)+3*s.n:
		s.followSparse(&p, row)
	case 5*(row+overlap) < 6*s.entries:
		s.followByRows(&p)
	default:
		s.followByColumns(&p)
	}
	s.edge[s.head[r]], s.d[s.head[r]] = p.length*p.inverse*p.inverse+leastEdge, -p.d*p.inverse
}

// followSparse visits only the columns that the pivot row touches.
func (s *Simplex) followSparse(p *step, work int) {
	s.computeRow(work)
	for _, v := range s.touched {
		if alpha := s.alpha[v]; lu.Counts(alpha * s.move[v]) {
			s.d[v], s.edge[v] = p.follow(s.d[v], s.edge[v], alpha, lu.Dot(s.columns[v], s.work))
			s.consider(v)
		}
	}
}

// followByRows serves when few rows are involved, or dense ones.
func (s *Simplex) followByRows(p *step) {
	s.computeRow(len(s.alpha))
	clear(s.overlap)
	s.addRows(s.overlap, 1, s.work)
	alpha, by := s.alpha, *p
	d, edge, overlap := s.d[:len(alpha)], s.edge[:len(alpha)], s.overlap[:len(alpha)]
	for v, a := range alpha {
		d[v], edge[v] = by.follow(d[v], edge[v], a, overlap[v])
	}
	s.listDownhill()
}

// followByColumns serves a dense pivot row with one pass over the matrix.
func (s *Simplex) followByColumns(p *step) {
	for i := range s.pairs {
		s.pairs[i] = [2]float64{s.rho[i], s.work[i]}
	}
	pairs, columns := s.pairs, s.columns
	d, edge, move := s.d[:len(columns)], s.edge[:len(columns)], s.move[:len(columns)]
	for v, column := range columns {
		if move[v] == 0 {
			continue
		}
		var alpha, overlap float64
		for _, e := range column {
			pair := &pairs[e.Index]
			alpha, overlap = alpha+e.Value*pair[0], overlap+e.Value*pair[1]
		}
		d[v], edge[v] = p.follow(d[v], edge[v], alpha, overlap)
	}
	s.listDownhill()
}
