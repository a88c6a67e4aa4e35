package floating

import (
	"math"

	"github.com/exactvlp/exactvlp/simplex/internal/basis"
)

// Projected steepest-edge pricing. Invariant: for a variable that is not basic,
// edge is the squared length of its edge in the reference variables, which are
// those that were not basic when the weights were last reset.

const (
	leastEdge = 1e-6 // keeps the weights positive
	drift     = 4    // the factor by which a weight may be off before all are reset
)

// A listing tells which of the variables that lower the cost are in downhill.
type listing int8

const (
	complete listing = iota
	steepest         // the best of each block, which serves for one choice
	outdated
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
	s.downhill, s.listing = list[:n], complete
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
	switch {
	case s.listing == steepest && s.edgesKnown:
		s.listing = outdated
	case s.listing != complete:
		s.listDownhill()
	}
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
