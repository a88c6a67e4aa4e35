// The neighbours of a ray r, from incidence alone. Another ray is a neighbour
// exactly if the set of cuts that it shares with r is maximal among all rays. Such
// a set has at least rank−2 cuts, so only rays that reach this number are
// candidates. If two rays share the same set with r, they span with r a face in
// which some third ray shares more, so it is enough to compare each set with the
// maximal ones of greater size.

package verify

import (
	"math/bits"
	"slices"
)

// An index knows which living rays are tight on which cut.
type index interface {
	enter(r *ray, step int32)
	leave(r *ray)

	// gather offers to s, once each, at least all the other rays that share
	// s.need ≥ 1 cuts with r.
	gather(s *search, r *ray)
}

// A search is one worker's scratch space. A shared set has one bit for each
// entry of r.tight, in width words.
type search struct {
	need, width int
	sets        []uint64
	bySize      [][]neighbour // the candidates
	maximal     []neighbour
	maximalSets []uint64

	steps   []int32
	offered []bool     // for lists, by slot
	rows    [][]uint64 // for bitsets
	column  []uint64
	sieve   [][3]uint64 // the slots that are on at least 1, 2 and 3 cuts
}

type neighbour struct {
	slot, at int32 // at is where its shared set starts in search.sets
}

// newSet returns an empty shared set, to be filled in and offered.
func (s *search) newSet() []uint64 {
	s.sets = append(s.sets, make([]uint64, s.width)...)
	return s.sets[len(s.sets)-s.width:]
}

func (s *search) offer(slot int32, set []uint64) {
	size, at := 0, len(s.sets)-s.width
	for _, word := range set {
		size += bits.OnesCount64(word)
	}
	if size >= s.need {
		s.bySize[size] = append(s.bySize[size], neighbour{slot, int32(at)})
	} else {
		s.sets = s.sets[:at]
	}
}

// neighbours returns a list that is good until the next call.
func (s *search) neighbours(e *enumeration, r *ray) []neighbour {
	s.need, s.width = e.rank-2, len(r.tight)/64+1
	s.sets, s.maximal, s.maximalSets = s.sets[:0], s.maximal[:0], s.maximalSets[:0]
	for len(s.bySize) <= len(r.tight) {
		s.bySize = append(s.bySize, nil)
	}
	if s.need > 0 {
		e.index.gather(s, r)
	} else {
		for _, other := range e.rays {
			if other != nil && other != r {
				s.intersect(r, other)
			}
		}
	}
	for size := len(r.tight); size >= max(s.need, 0); size-- {
		larger := s.maximalSets
		for _, n := range s.bySize[size] {
			if set := s.sets[n.at:][:s.width]; !withinAny(set, larger) {
				s.maximal, s.maximalSets = append(s.maximal, n), append(s.maximalSets, set...)
			}
		}
		s.bySize[size] = s.bySize[size][:0]
	}
	return s.maximal
}

// withinAny reports whether set is a subset of one of the sets, which lie end to end.
func withinAny(set, sets []uint64) bool {
	first := set[0]
	for at := 0; at < len(sets); at += len(set) {
		if first&^sets[at] == 0 {
			var outside uint64
			for k, word := range set {
				outside |= word &^ sets[at+k]
			}
			if outside == 0 {
				return true
			}
		}
	}
	return false
}

// intersect offers the other ray. Either may be on very many cuts, so the
// shorter list is looked up in the longer.
func (s *search) intersect(r, other *ray) {
	set := s.newSet()
	if len(r.tight) <= len(other.tight) {
		for k, step := range r.tight {
			if _, found := slices.BinarySearch(other.tight, step); found {
				set[k/64] |= 1 << (k % 64)
			}
		}
	} else {
		for _, step := range other.tight {
			if k, found := slices.BinarySearch(r.tight, step); found {
				set[k/64] |= 1 << (k % 64)
			}
		}
	}
	s.offer(other.slot, set)
}

// sharedSteps returns the shared set of n as steps, and then the given step.
func (s *search) sharedSteps(r *ray, n neighbour, last int32) []int32 {
	s.steps = s.steps[:0]
	for k, step := range r.tight {
		if s.sets[int(n.at)+k/64]>>(k%64)&1 != 0 {
			s.steps = append(s.steps, step)
		}
	}
	return slices.Concat(s.steps, []int32{last})
}

// rarest returns the cuts of r but for the need−hits with the most rays. A ray
// that is on need cuts of r is on at least hits of these.
func (s *search) rarest(r *ray, population []int, hits int) []int32 {
	s.steps = append(s.steps[:0], r.tight...)
	slices.SortFunc(s.steps, func(a, b int32) int { return population[b] - population[a] })
	return s.steps[s.need-hits:]
}

// lists is the index for sparse incidence. A list is purged when half its rays are dead.
type lists struct {
	onCut      [][]*ray
	population []int
	slots      int
}

func (l *lists) enter(r *ray, step int32) {
	l.onCut[step], l.slots = append(l.onCut[step], r), max(l.slots, int(r.slot)+1)
	l.population[step]++
}

func (l *lists) leave(r *ray) {
	for _, step := range r.tight {
		if l.population[step]--; 2*l.population[step] < len(l.onCut[step]) {
			l.onCut[step] = slices.DeleteFunc(l.onCut[step], func(r *ray) bool { return r.removed != 0 })
		}
	}
}

func (l *lists) gather(s *search, r *ray) {
	s.offered = append(s.offered, make([]bool, l.slots-len(s.offered))...)
	steps := s.rarest(r, l.population, 1)
	for _, step := range steps {
		for _, other := range l.onCut[step] {
			if other.removed == 0 && other != r && !s.offered[other.slot] {
				s.offered[other.slot] = true
				s.intersect(r, other)
			}
		}
	}
	for _, step := range steps {
		for _, other := range l.onCut[step] {
			s.offered[other.slot] = false
		}
	}
}

// bitsets is the index for dense incidence: for each cut, one bit a slot.
type bitsets struct {
	onCut      [][]uint64 // all of one length
	population []int
}

func (b *bitsets) enter(r *ray, step int32) {
	for int(r.slot/64) >= len(b.onCut[0]) {
		for k := range b.onCut {
			b.onCut[k] = append(b.onCut[k], 0)
		}
	}
	b.onCut[step][r.slot/64] |= 1 << (r.slot % 64)
	b.population[step]++
}

func (b *bitsets) leave(r *ray) {
	for _, step := range r.tight {
		b.onCut[step][r.slot/64] &^= 1 << (r.slot % 64)
		b.population[step]--
	}
}

// gather sieves with the rarest cuts, and counts in full only where that leaves a ray.
func (b *bitsets) gather(s *search, r *ray) {
	hits, padded := min(s.need, 3), (len(r.tight)+7)&^7
	s.sieve = append(s.sieve[:0], make([][3]uint64, len(b.onCut[0]))...)
	s.column = append(s.column[:0], make([]uint64, padded)...)
	sieve, column := s.sieve, s.column
	for _, step := range s.rarest(r, b.population, hits) {
		for word, slots := range b.onCut[step][:len(sieve)] {
			hit := &sieve[word]
			hit[2] |= hit[1] & slots
			hit[1] |= hit[0] & slots
			hit[0] |= slots
		}
	}
	sieve[r.slot/64][hits-1] &^= 1 << (r.slot % 64)
	s.rows = s.rows[:0]
	for _, step := range r.tight {
		s.rows = append(s.rows, b.onCut[step])
	}
	for word := range sieve {
		slots := sieve[word][hits-1]
		if slots == 0 {
			continue
		}
		for k, row := range s.rows {
			column[k] = row[word]
		}
		for slots &= atLeast(s.need, column); slots != 0; slots &= slots - 1 {
			bit, set := bits.TrailingZeros64(slots)&63, s.newSet()
			for k := 0; k < padded; k += 8 {
				c := (*[8]uint64)(column[k:])
				set[k>>6] |= (c[0]>>bit&1 | c[1]>>bit&1<<1 | c[2]>>bit&1<<2 | c[3]>>bit&1<<3 |
					c[4]>>bit&1<<4 | c[5]>>bit&1<<5 | c[6]>>bit&1<<6 | c[7]>>bit&1<<7) << (k & 63)
			}
			s.offer(int32(64*word+bit), set)
		}
	}
}

// atLeast returns the bits that are set in at least need of the words, whose
// number is a multiple of 8 and at least need. It counts for all 64 bits at once,
// with one word for each binary digit of the count.
func atLeast(need int, words []uint64) uint64 {
	var space [32]uint64
	digits := space[:bits.Len(uint(len(words)))]
	var ones, twos, fours uint64
	for ; len(words) >= 8; words = words[8:] {
		var a, b, c, d, carry uint64
		ones, a = addBits(ones, words[0], words[1])
		ones, b = addBits(ones, words[2], words[3])
		twos, c = addBits(twos, a, b)
		ones, a = addBits(ones, words[4], words[5])
		ones, b = addBits(ones, words[6], words[7])
		twos, d = addBits(twos, a, b)
		fours, carry = addBits(fours, c, d)
		for k := 3; k < len(digits); k++ {
			digits[k], carry = digits[k]^carry, digits[k]&carry
		}
	}
	space[0], space[1], space[2] = ones, twos, fours
	enough := ^uint64(0) // the digits so far are at least those of need
	for k, digit := range digits {
		if need>>k&1 == 1 {
			enough &= digit
		} else {
			enough |= digit
		}
	}
	return enough
}

func addBits(a, b, c uint64) (sum, carry uint64) { return a ^ b ^ c, a&b | (a^b)&c }
