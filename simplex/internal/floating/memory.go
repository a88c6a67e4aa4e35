package floating

import (
	"math"
	"slices"
	"sync"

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

// A memo is immutable.
type memo struct {
	direction, image []float64 // the weights, of length 1, and the scaled objectives
	state            []basis.State
	edge             []float32 // negative outside the reference; empty if unknown
}

// A memory is shared by the simplexes that have the same bounds.
type memory struct {
	mutex   sync.Mutex
	memos   []*memo
	written int // a full memory is overwritten in turn
}

// ShareMemory lets s start from the bases of other, and other from those of s,
// until one of them changes a bound.
func (s *Simplex) ShareMemory(other *Simplex) {
	if other.memory == nil {
		other.memory = new(memory)
	}
	s.memory = other.memory
}

func (mem *memory) add(m *memo) {
	mem.mutex.Lock()
	defer mem.mutex.Unlock()
	at := mem.written % min(maxMemos, memoryBytes/(5*len(m.state))+1)
	if mem.written++; at == len(mem.memos) {
		mem.memos = append(mem.memos, nil)
	}
	mem.memos[at] = m
}

// best returns the memo to start from for the weights w, or nil if there is none.
func (mem *memory) best(w []float64) (best *memo) {
	mem.mutex.Lock()
	defer mem.mutex.Unlock()
	least, closest := math.Inf(1), 0.0
	for _, m := range mem.memos {
		cost, size, cosine := 0.0, 1.0, 0.0
		for k, x := range w {
			cost, size, cosine = cost+x*m.image[k], size+math.Abs(x*m.image[k]), cosine+x*m.direction[k]
		}
		if best == nil || cost < least-tolerance*size || cost < least+tolerance*size && cosine >= closest {
			best, least, closest = m, cost, cosine
		}
	}
	return best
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
	if s.solves++; s.Pivots < longSolve*s.solves || !s.valued {
		return
	}
	m := &memo{direction: s.direction(s.weights), state: slices.Clone(s.state)}
	for _, objective := range s.rows[s.m:] {
		m.image = append(m.image, lu.Dot(objective, s.x))
	}
	for v := 0; s.edgesKnown && v < len(s.edge); v++ {
		m.edge = append(m.edge, float32(s.edge[v]*(2*s.reference[v]-1)))
	}
	if s.memory == nil {
		s.memory = new(memory)
	}
	s.memory.add(m)
}

// Start moves to the basis from which to minimise W·Cx: a remembered one if
// solves are long, and else the given one.
func (s *Simplex) Start(given []basis.State, weights []integer.Int) {
	var best *memo
	if s.memory != nil && s.Pivots >= longSolve*s.solves {
		best = s.memory.best(s.direction(weights))
	}
	if best == nil {
		s.SetBasis(given)
		return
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
