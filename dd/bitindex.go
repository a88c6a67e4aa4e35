package dd

import "math/bits"

// A bitIndex holds, for each row, a bitset of the slots whose rays lie on it.
// Counting shared rows is then a column sum of bits, which adders do for 64
// rays at a time.
type bitIndex struct {
	sets  [][]uint64 // by row, each of length words
	words int
}

func (x *bitIndex) addRow() { x.sets = append(x.sets, make([]uint64, x.words)) }

func (x *bitIndex) insert(_ *Cone, slot int32, rows []int32) {
	if int(slot)/64 >= x.words {
		x.words = int(slot)/64*5/4 + 1
		for row, set := range x.sets {
			x.sets[row] = grown(set, x.words)
		}
	}
	for _, row := range rows {
		x.sets[row][slot/64] |= 1 << (slot % 64)
	}
}

func (x *bitIndex) remove(slot int32, rows []int32) {
	for _, row := range rows {
		x.sets[row][slot/64] &^= 1 << (slot % 64)
	}
}

func (x *bitIndex) candidates(c *Cone, w *worker, slot int32, need int) {
	tight := c.rays[slot].tight
	words := (len(c.rays) + 63) / 64
	planes := bits.Len(uint(len(tight)))
	w.byCount = grown(w.byCount, words*planes)
	count := w.byCount[:words*planes]
	clear(count)
	for _, row := range tight {
		for i, carry := range x.sets[row][:words] {
			for p := i * planes; carry != 0; p++ {
				count[p], carry = count[p]^carry, count[p]&carry
			}
		}
	}
	for i := range words {
		atLeast := ^uint64(0)
		for p := range planes {
			if need>>p&1 == 1 {
				atLeast &= count[i*planes+p]
			} else {
				atLeast |= count[i*planes+p]
			}
		}
		for ; atLeast != 0; atLeast &= atLeast - 1 {
			if other := int32(i*64 + bits.TrailingZeros64(atLeast)); other != slot {
				w.candidates = append(w.candidates, other)
			}
		}
	}
}
