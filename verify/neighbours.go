// The neighbours of a ray r, from incidence alone. Another ray is a neighbour
// exactly if the set of cuts that it shares with r is maximal among all rays. Such
// a set has at least rank−2 cuts, so an index need only propose the rays that
// reach this number; it may propose more. If two rays share the same set with r,
// they span with r a face in which some third ray shares more, so it is enough to
// compare each set with the maximal ones of greater size.

package verify

import (
	"math/bits"
	"slices"
)

// An index knows which living rays are tight on which cut.
type index interface {
	enter(r *ray, step int32)
	leave(r *ray)

	// propose appends to s.slots, once each, all slots whose rays share at least
	// need ≥ 1 cuts with r, and perhaps other slots of living rays.
	propose(s *search, r *ray, need int)
}

// A search is one worker's scratch space.
type search struct {
	slots    []int32
	position []int32  // by step: 1 + its place in r.tight, or 0
	sets     []uint64 // the candidates' shared sets, as bits over r.tight
	found    []neighbour

	steps    []int32  // for both indexes
	proposed []bool   // for lists, by slot
	counters []uint64 // for bitsets
}

type neighbour struct {
	ray      *ray
	at, size int32 // where its shared set starts in search.sets, and its number of cuts
}

// neighbours returns a list that is good until the next call.
func (s *search) neighbours(e *enumeration, r *ray) []neighbour {
	s.gather(e, r)
	slices.SortFunc(s.found, func(a, b neighbour) int { return int(b.size - a.size) })
	width, maximal := (len(r.tight)+63)/64, s.found[:0]
candidates:
	for _, n := range s.found {
		set := s.sets[n.at:][:width]
		for _, m := range maximal {
			if m.size == n.size {
				break
			}
			if isBitSubset(set, s.sets[m.at:]) {
				continue candidates
			}
		}
		maximal = append(maximal, n)
	}
	return maximal
}

func isBitSubset(small, large []uint64) bool {
	for k, word := range small {
		if word&^large[k] != 0 {
			return false
		}
	}
	return true
}

// gather finds the rays that share enough cuts with r, and their shared sets.
func (s *search) gather(e *enumeration, r *ray) {
	s.slots, s.sets, s.found = s.slots[:0], s.sets[:0], s.found[:0]
	need := e.rank - 2
	if need > 0 {
		e.index.propose(s, r, need)
	} else {
		for slot := range e.rays {
			s.slots = append(s.slots, int32(slot))
		}
	}
	if s.position == nil {
		s.position = make([]int32, len(e.order))
	}
	for k, step := range r.tight {
		s.position[step] = int32(k + 1)
	}
	for _, slot := range s.slots {
		other, at := e.rays[slot], len(s.sets)
		if other == nil || other == r {
			continue
		}
		s.sets = append(s.sets, make([]uint64, (len(r.tight)+63)/64)...)
		if size := s.share(s.sets[at:], r, other); size >= need {
			s.found = append(s.found, neighbour{other, int32(at), int32(size)})
		} else {
			s.sets = s.sets[:at]
		}
	}
	for _, step := range r.tight {
		s.position[step] = 0
	}
}

// share marks in set the cuts of r that the other ray is tight on, and counts them.
func (s *search) share(set []uint64, r, other *ray) (size int) {
	if len(other.tight) > 16*len(r.tight) {
		for k, step := range r.tight {
			if _, found := slices.BinarySearch(other.tight, step); found {
				set[k/64] |= 1 << (k % 64)
				size++
			}
		}
		return size
	}
	for _, step := range other.tight {
		if k := s.position[step] - 1; k >= 0 {
			set[k>>6] |= 1 << (k & 63)
			size++
		}
	}
	return size
}

// sharedSteps returns the shared set of n as steps, with room for one more.
func (s *search) sharedSteps(r *ray, n neighbour) []int32 {
	steps := make([]int32, 0, n.size+1)
	for k, step := range r.tight {
		if s.sets[int(n.at)+k/64]>>(k%64)&1 != 0 {
			steps = append(steps, step)
		}
	}
	return steps
}

// lists is the index for sparse incidence. A list is purged when half its rays are dead.
type lists struct {
	onCut [][]*ray
	dead  []int
	slots int32
}

func (l *lists) enter(r *ray, step int32) {
	l.onCut[step], l.slots = append(l.onCut[step], r), max(l.slots, r.slot+1)
}

func (l *lists) leave(r *ray) {
	for _, step := range r.tight {
		if l.dead[step]++; 2*l.dead[step] > len(l.onCut[step]) {
			l.onCut[step] = slices.DeleteFunc(l.onCut[step], func(r *ray) bool { return r.removed != 0 })
			l.dead[step] = 0
		}
	}
}

// propose skips the need−1 longest lists: a ray on need lists is on one of the others.
func (l *lists) propose(s *search, r *ray, need int) {
	s.steps = append(s.steps[:0], r.tight...)
	slices.SortFunc(s.steps, func(a, b int32) int { return len(l.onCut[b]) - len(l.onCut[a]) })
	s.proposed = append(s.proposed, make([]bool, int(l.slots)-len(s.proposed))...)
	for _, step := range s.steps[need-1:] {
		for _, other := range l.onCut[step] {
			if other.removed == 0 && !s.proposed[other.slot] {
				s.proposed[other.slot], s.slots = true, append(s.slots, other.slot)
			}
		}
	}
	for _, slot := range s.slots {
		s.proposed[slot] = false
	}
}

// bitsets is the index for dense incidence: for each cut, one bit a slot.
type bitsets struct {
	onCut [][]uint64 // each as long as its highest slot ever needed
	words int
}

func (b *bitsets) enter(r *ray, step int32) {
	word := int(r.slot / 64)
	if missing := word + 1 - len(b.onCut[step]); missing > 0 {
		b.onCut[step] = append(b.onCut[step], make([]uint64, missing)...)
	}
	b.onCut[step][word] |= 1 << (r.slot % 64)
	b.words = max(b.words, word+1)
}

func (b *bitsets) leave(r *ray) {
	for _, step := range r.tight {
		b.onCut[step][r.slot/64] &^= 1 << (r.slot % 64)
	}
}

// propose counts for 64 slots at once, with one word for each binary digit.
func (b *bitsets) propose(s *search, r *ray, need int) {
	digits := bits.Len(uint(len(r.tight)))
	s.counters = append(s.counters[:0], make([]uint64, b.words*digits)...)
	for _, step := range r.tight {
		for word, carry := range b.onCut[step] {
			for k := word * digits; carry != 0; k++ {
				s.counters[k], carry = s.counters[k]^carry, s.counters[k]&carry
			}
		}
	}
	for word := range b.words {
		enough := ^uint64(0)
		for k, digit := range s.counters[word*digits:][:digits] {
			if need>>k&1 == 1 {
				enough &= digit
			} else {
				enough |= digit
			}
		}
		for ; enough != 0; enough &= enough - 1 {
			s.slots = append(s.slots, int32(64*word+bits.TrailingZeros64(enough)))
		}
	}
}
