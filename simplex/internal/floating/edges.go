package floating

import (
	"math"

	"github.com/exactvlp/exactvlp/simplex/internal/basis"
	"github.com/exactvlp/exactvlp/simplex/internal/lu"
)

// Projected steepest-edge pricing. Invariant: for a variable that can enter,
// edge is the squared length of its edge in the reference variables, which are
// those that were not basic when the weights were last reset.

// leastEdge keeps the weights positive.
const leastEdge = 1e-6

const fuse = 3
const slip = 4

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

// A step holds what all variables need to follow a pivot.
type step struct {
	inverse float64 // of the pivot
	d       float64 // the reduced cost of the entering variable
	length  float64 // its weight
}

// follow returns the new reduced cost and weight of a variable, from its entry in
// the pivot row and the inner product of its edge with the entering one.
func (p *step) follow(d, edge, alpha, overlap float64) (float64, float64) {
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
	if p.length > float64(slip)*s.edge[q] || s.edge[q] > float64(slip)*p.length+1 {
		s.edgesKnown = false
	}
	s.factors.SolveTransposed(s.work)
	if work := s.rowWork(); fuse*work > s.entries+s.n {
		s.followByColumns(&p)
	} else {
		s.computeRow(work)
		for _, v := range s.touched {
			if alpha := s.alpha[v]; alpha*alpha*s.move[v] != 0 {
				s.d[v], s.edge[v] = p.follow(s.d[v], s.edge[v], alpha, lu.Dot(s.columns[v], s.work))
			}
		}
	}
	s.edge[s.head[r]], s.d[s.head[r]] = p.length*p.inverse*p.inverse+leastEdge, -p.d*p.inverse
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
}
