package floating

import (
	"math"

	"github.com/exactvlp/exactvlp/simplex/internal/basis"
	"github.com/exactvlp/exactvlp/simplex/internal/integer"
	"github.com/exactvlp/exactvlp/simplex/internal/lu"
)

// Where solves take many pivots, it pays to remember where they ended. A solve
// then starts from the remembered point that costs least. A degenerate point has
// many bases, and of those it takes the one that was optimal for the most similar
// weights, with its pricing weights.

const (
	memoryBytes = 32 << 20
	maxMemos    = 1024
	longSolve   = 16 // pivots, on average
)

type memo struct {
	direction, image []float64 // the weights, of length 1, and the scaled objectives
	state            []basis.State
	edge             []float32 // negative outside the reference; empty if unknown
}

type memory struct {
	memos   []memo
	written int // a full memory is overwritten in turn
	solves  int
}

// direction returns the weights of the scaled objectives, with length 1.
func (s *Simplex) direction(weights []integer.Int) []float64 {
	w, shift, length := make([]float64, len(weights)), s.costScale(weights), 0.0
	for k := range w {
		w[k] = s.weight(weights, k, shift)
		length += w[k] * w[k]
	}
	for k := range w {
		w[k] /= math.Sqrt(max(length, tolerance))
	}
	return w
}

// Remember notes the basis at which a solve has ended.
func (s *Simplex) Remember() {
	mem := &s.memory
	if mem.solves++; s.Pivots < longSolve*mem.solves || !s.valued {
		return
	}
	at := mem.written % min(maxMemos, memoryBytes/(5*len(s.state))+1)
	if mem.written++; at == len(mem.memos) {
		mem.memos = append(mem.memos, memo{})
	}
	m := &mem.memos[at]
	m.direction, m.image, m.state, m.edge = s.direction(s.weights), m.image[:0], append(m.state[:0], s.state...), m.edge[:0]
	for _, objective := range s.rows[s.m:] {
		m.image = append(m.image, lu.Dot(objective, s.x))
	}
	for v := 0; s.edgesKnown && v < len(s.edge); v++ {
		m.edge = append(m.edge, float32(s.edge[v]*(2*s.reference[v]-1)))
	}
}

// Start moves to the basis from which to minimise W·Cx: a remembered one if
// solves are long, and else the given one.
func (s *Simplex) Start(given []basis.State, weights []integer.Int) {
	if len(s.memory.memos) == 0 || s.Pivots < longSolve*s.memory.solves {
		s.SetBasis(given)
		return
	}
	w := s.direction(weights)
	var best *memo
	least, closest := math.Inf(1), 0.0
	for i := range s.memory.memos {
		m, cost, size, cosine := &s.memory.memos[i], 0.0, 1.0, 0.0
		for k, x := range w {
			cost, size, cosine = cost+x*m.image[k], size+math.Abs(x*m.image[k]), cosine+x*m.direction[k]
		}
		if best == nil || cost < least-tolerance*size || cost < least+tolerance*size && cosine >= closest {
			best, least, closest = m, cost, cosine
		}
	}
	if s.SetBasis(best.state); !s.edgesKnown && len(best.edge) > 0 {
		for v, x := range best.edge {
			if s.edge[v], s.reference[v] = float64(x), 1; x < 0 {
				s.edge[v], s.reference[v] = -float64(x), 0
			}
		}
		s.edgesKnown = true
	}
}
