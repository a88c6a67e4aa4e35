package floating

import (
	"math"
	"slices"
	"sync"

	"github.com/exactvlp/exactvlp/simplex/internal/basis"
	"github.com/exactvlp/exactvlp/simplex/internal/integer"
	"github.com/exactvlp/exactvlp/simplex/internal/lu"
)

// Warm starts. Where solves take many pivots, it pays to save the bases at which
// they ended. A solve then starts from the saved point that costs least. A
// degenerate point has many bases, and of those it takes the one that was optimal
// for the most similar objective, together with its steepest-edge weights.

const (
	historyBytes = 32 << 20
	maxSaved     = 1024
	longSolve    = 16 // pivots, on average
)

// A savedBasis is immutable.
type savedBasis struct {
	direction, image []float64 // the unitWeights that it was optimal for, and the values of the scaled objectives
	state            []basis.State
	primalWeight     []float32 // negative outside the reference framework; empty if unknown
}

// A history is shared by the simplexes that have the same bounds.
type history struct {
	mutex   sync.Mutex
	bases   []*savedBasis
	written int // a full history is overwritten in turn
}

// ShareHistory lets s start from the bases of other, and other from those of s,
// until one of them changes a bound.
func (s *Simplex) ShareHistory(other *Simplex) {
	if other.history == nil {
		other.history = new(history)
	}
	s.history, s.starts = other.history, other.starts
}

func (h *history) add(saved *savedBasis) {
	h.mutex.Lock()
	defer h.mutex.Unlock()
	at := h.written % min(maxSaved, historyBytes/(5*len(saved.state))+1)
	if h.written++; at == len(h.bases) {
		h.bases = append(h.bases, nil)
	}
	h.bases[at] = saved
}

// best returns the basis to start from for the weights w, or nil if there is none.
func (h *history) best(w []float64) (best *savedBasis) {
	h.mutex.Lock()
	defer h.mutex.Unlock()
	least, closest := math.Inf(1), 0.0
	for _, saved := range h.bases {
		cost, size, cosine := 0.0, 1.0, 0.0
		for k, x := range w {
			cost, size, cosine = cost+x*saved.image[k], size+math.Abs(x*saved.image[k]), cosine+x*saved.direction[k]
		}
		if best == nil || cost < least-tolerance*size || cost < least+tolerance*size && cosine >= closest {
			best, least, closest = saved, cost, cosine
		}
	}
	return best
}

// unitWeights returns the weights of the scaled objectives, with length 1.
func (s *Simplex) unitWeights(weights []integer.Int) []float64 {
	w, shift, length := make([]float64, len(weights)), s.CostExponent(weights), 0.0
	for k := range w {
		w[k] = s.weight(weights, k, shift)
		length += w[k] * w[k]
	}
	for k := range w {
		w[k] /= math.Sqrt(max(length, tolerance))
	}
	return w
}

// SaveBasis saves the basis at which a solve has ended.
func (s *Simplex) SaveBasis() {
	if s.solves++; s.Pivots < longSolve*s.solves || !s.valuesValid {
		return
	}
	s.effort.Charge(len(s.state), 6)
	saved := &savedBasis{direction: s.unitWeights(s.objectiveWeights), state: slices.Clone(s.state)}
	for _, objective := range s.rows[s.m:] {
		saved.image = append(saved.image, lu.Dot(objective, s.x))
	}
	for v := 0; s.primalWeightsValid && v < len(s.primalWeight); v++ {
		saved.primalWeight = append(saved.primalWeight, float32(s.primalWeight[v]*(2*s.reference[v]-1)))
	}
	if s.history == nil {
		s.history = new(history)
	}
	s.history.add(saved)
}

// WarmStart moves to the basis from which to minimise W·Cx: a saved one if
// solves are long, and else the given one.
func (s *Simplex) WarmStart(given []basis.State, weights []integer.Int) {
	var best *savedBasis
	if s.history != nil && s.Pivots >= longSolve*s.solves {
		s.effort.Charge(min(s.solves, maxSaved)*len(weights), 2)
		best = s.history.best(s.unitWeights(weights))
	}
	if best == nil {
		s.SetBasis(given)
		return
	}
	if s.SetBasis(best.state); !s.primalWeightsValid && len(best.primalWeight) > 0 {
		for v, x := range best.primalWeight {
			if s.primalWeight[v], s.reference[v] = float64(x), 1; x < 0 {
				s.primalWeight[v], s.reference[v] = -float64(x), 0
			}
		}
		s.primalWeightsValid = true
	}
}
