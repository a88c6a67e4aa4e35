// The index for dense incidence. Each cut has one bit a slot, so the cuts shared
// with a ray are counted for 64 slots at once. Each cut also has one bit for each
// of those words, which is set if the word is not zero; the same count on these
// skips most words, provided that similar rays have nearby slots.

package verify

import "math/bits"

// In both tables, entry k·cuts + step holds bits 64k to 64k+63 of that cut.
type bitsets struct {
	cuts         int
	slots, words []uint64
}

func (b *bitsets) enter(r *ray, step int32) {
	word := int(r.slot / 64)
	for word*b.cuts >= len(b.slots) {
		b.slots = append(b.slots, make([]uint64, b.cuts)...)
	}
	for word/64*b.cuts >= len(b.words) {
		b.words = append(b.words, make([]uint64, b.cuts)...)
	}
	b.slots[word*b.cuts+int(step)] |= 1 << (r.slot % 64)
	b.words[word/64*b.cuts+int(step)] |= 1 << (word % 64)
}

func (b *bitsets) leave(r *ray) {
	word := int(r.slot / 64)
	slots, words := b.slots[word*b.cuts:], b.words[word/64*b.cuts:]
	for _, step := range r.tight {
		if slots[step] &^= 1 << (r.slot % 64); slots[step] == 0 {
			words[step] &^= 1 << (word % 64)
		}
	}
}

func (b *bitsets) gather(s *search, r *ray) {
	s.column = append(s.column[:0], make([]uint64, (len(r.tight)+7)&^7)...)
	for block := range len(b.words) / b.cuts {
		for words := s.count(r, b.words[block*b.cuts:]); words != 0; words &= words - 1 {
			word := 64*block + bits.TrailingZeros64(words)
			for slots := s.count(r, b.slots[word*b.cuts:]); slots != 0; slots &= slots - 1 {
				bit := bits.TrailingZeros64(slots)
				if slot := int32(64*word + bit); slot != r.slot {
					s.offer(slot, pickBits(s.newSet(), s.column, bit))
				}
			}
		}
	}
}

// count copies the words of the cuts of r to s.column, and returns the bits that
// are set in enough of them.
func (s *search) count(r *ray, byStep []uint64) uint64 {
	column := s.column[:len(r.tight)]
	for k, step := range r.tight {
		column[k] = byStep[step]
	}
	return atLeast(s.need, s.column)
}

// pickBits copies the given bit of word k into bit k of the empty set, and returns
// the set. The number of words is a multiple of 8.
func pickBits(set, words []uint64, bit int) []uint64 {
	bit &= 63
	for k := 0; k < len(words); k += 8 {
		w := (*[8]uint64)(words[k:])
		set[k>>6] |= (w[0]>>bit&1 | w[1]>>bit&1<<1 | w[2]>>bit&1<<2 | w[3]>>bit&1<<3 |
			w[4]>>bit&1<<4 | w[5]>>bit&1<<5 | w[6]>>bit&1<<6 | w[7]>>bit&1<<7) << (k & 63)
	}
	return set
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
