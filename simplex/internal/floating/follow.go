package floating

import (
	"math"

	"github.com/exactvlp/exactvlp/simplex/internal/basis"
	"github.com/exactvlp/exactvlp/simplex/internal/lu"
)

// After a primal pivot, the reduced cost and the weight of each variable follow
// from two numbers: its entry in the pivot row, and the inner product of its edge
// with the entering one. On a wide matrix this is most of the time of a pivot.

// blockSize is how many variables are treated at a time. It does not depend on
// whether there is a partner, so neither does the choice of pivots.
const blockSize = 256

func blocks(n int) int { return (n + blockSize - 1) / blockSize }

func blockRange(block, n int) (lo, hi int) { return block * blockSize, min((block+1)*blockSize, n) }

// A step holds what all variables need to follow a pivot.
type step struct {
	entering int32
	inverse  float64 // of the pivot
	d        float64 // the reduced cost of the entering variable
	length   float64 // its weight
	overlap  int     // the cost of the inner products by rows, in sparse entries
}

// follow returns the new reduced cost and weight of a variable.
func (p *step) follow(d, edge, alpha, overlap float64) (float64, float64) {
	ratio := alpha * p.inverse
	if edge += ratio * (ratio*p.length - 2*overlap); edge < leastEdge {
		edge = 1 + ratio*ratio
	}
	return d - p.d*ratio, edge
}

// measureEdge finds the weight of the entering variable, and leaves in work the
// multipliers that give the inner products with its edge. It does not need the
// leaving row, so it can run beside the ratio test.
func (s *Simplex) measureEdge() {
	length := s.reference[s.step.entering]
	clear(s.work)
	for _, i := range s.support {
		x := s.column[i] * s.reference[s.head[i]]
		s.work[i], length = x, length+x*x
	}
	s.factors.SolveTransposed(s.work)
	s.step.length, s.step.overlap = length, s.rowWork(s.work)
}

// updateEdges updates the reduced costs and the weights for the pivot in column
// q and row r, given rho, its rowWork, and measureEdge.
func (s *Simplex) updateEdges(q, r int32, row int) {
	p := &s.step
	p.inverse, p.d, s.move[q] = 1/s.column[r], s.d[q], 0
	if p.length > drift*s.edge[q] || s.edge[q] > drift*p.length+1 {
		s.edgesKnown = false
	}
	// All three do the same. The estimates of their costs are in sparse entries.
	switch {
	case row*(s.entries/s.n+4) < min(p.overlap, s.entries)+3*s.n:
		s.followSparse(row)
	case 5*(row+p.overlap) < 6*s.entries:
		s.followByRows()
	default:
		s.followByColumns()
	}
	s.edge[s.head[r]], s.d[s.head[r]] = p.length*p.inverse*p.inverse+leastEdge, -p.d*p.inverse
}

// followSparse visits only the columns that the pivot row touches.
func (s *Simplex) followSparse(work int) {
	s.computeRow(work)
	s.inBlocks(blocks(len(s.touched)), func(s *Simplex, block int) {
		lo, hi := blockRange(block, len(s.touched))
		for _, v := range s.touched[lo:hi] {
			if alpha := s.alpha[v]; lu.Counts(alpha) && s.state[v] != basis.Basic {
				s.d[v], s.edge[v] = s.step.follow(s.d[v], s.edge[v], alpha, lu.Dot(s.columns[v], s.work))
			}
		}
	})
	for _, v := range s.touched {
		s.consider(v)
	}
}

// followByRows serves when few rows are involved, or dense ones.
func (s *Simplex) followByRows() {
	s.offer(func(s *Simplex) {
		clear(s.overlap)
		s.addRows(s.overlap, 1, s.work)
	})
	s.computeRow(len(s.alpha))
	s.finish()
	s.followAll(func(s *Simplex, block int) {
		lo, hi := blockRange(block, len(s.d))
		s.followBlock(block, s.alpha[lo:hi], s.overlap[lo:hi])
	})
}

// followByColumns serves a dense pivot row with one pass over the matrix.
func (s *Simplex) followByColumns() {
	for i := range s.pairs {
		s.pairs[i] = [2]float64{s.rho[i], s.work[i]}
	}
	s.followAll(func(s *Simplex, block int) {
		lo, hi := blockRange(block, len(s.d))
		var alpha, overlap [blockSize]float64
		pairedDots(s.columns[lo:hi], s.pairs, &alpha, &overlap)
		s.followBlock(block, alpha[:hi-lo], overlap[:hi-lo])
	})
}

// pairedDots multiplies each column by the two vectors in pairs.
func pairedDots(columns [][]lu.Entry, pairs [][2]float64, first, second *[blockSize]float64) {
	for k, column := range columns {
		var a, b float64
		for _, e := range column {
			pair := &pairs[e.Index]
			a, b = a+e.Value*pair[0], b+e.Value*pair[1]
		}
		first[k], second[k] = a, b
	}
}

// followAll treats every block, and lists the winners as downhill.
func (s *Simplex) followAll(treat func(s *Simplex, block int)) {
	s.inBlocks(len(s.winners), treat)
	for _, v := range s.downhill {
		s.listed[v] = false
	}
	s.downhill, s.listing = s.downhill[:0], steepest
	for _, v := range s.winners {
		if v >= 0 {
			s.consider(v)
		}
	}
}

// followBlock updates a block, and notes the variable whose edge now descends most steeply.
func (s *Simplex) followBlock(block int, alpha, overlap []float64) {
	lo, n, p := block*blockSize, len(alpha), s.step
	ds, edges, move, overlap := s.d[lo:][:n], s.edge[lo:][:n], s.move[lo:][:n], overlap[:n]
	winner, best := -1, 0.0
	for k, a := range alpha {
		d, edge := p.follow(ds[k], edges[k], a, overlap[k])
		ds[k], edges[k] = d, edge
		// The signed square spares a branch that could not be predicted.
		if slope := d * move[k]; -slope*math.Abs(slope) > best*edge && slope < -tolerance {
			winner, best = lo+k, slope*slope/edge
		}
	}
	s.winners[block] = int32(winner)
}
