package dd

import (
	"math/bits"
	"slices"
)

// A bitIndex holds, for each row, a bitset of the rays on it. Counting the rows
// that a ray misses is then a column sum of bits, done for 64 rays at a time.
//
// A second table has one bit for each word of the first, set unless that word is
// 0. The same count on it rules out whole words, as a bit-pattern tree would. For
// that to work, rays with similar rows must share words. So a ray's bit is not
// its slot but its position: new rays are appended in the order of their making,
// and the gaps are closed when the positions run out.
type bitIndex struct {
	rays, words bitTable
	rows        int
	slots       []int32 // by position; noSlot in a gap
	positions   []int32 // by slot
}

// A bitTable is a bitset of stride words for each row.
type bitTable struct {
	bits   []uint64
	stride int
}

func (t *bitTable) word(row, bit int32) *uint64 { return &t.bits[int(row)*t.stride+int(bit/64)] }

const (
	// blockPositions is how many positions share a word of the second table.
	blockPositions = 64 * 64
	// spareRows is how many rows can be added before the tables have to move.
	spareRows = 16
)

func newBitTable(rows, stride int) bitTable {
	return bitTable{bits: make([]uint64, rows*stride, (rows+spareRows)*stride), stride: stride}
}

// newBitIndex indexes the rays in slots, in that order, and leaves room for as
// many again. It keeps the slice, and ends the cone's step.
func newBitIndex(c *Cone, slots []int32) *bitIndex {
	x := &bitIndex{rows: len(c.rows), slots: slots, positions: make([]int32, len(c.rays))}
	x.rays = newBitTable(x.rows, len(slots)/32+1)
	x.words = newBitTable(x.rows, x.rays.stride/64+1)
	defer c.split.dismiss()
	c.split.each((len(slots)+blockPositions-1)/blockPositions, func(block int) {
		for position := block * blockPositions; position < min((block+1)*blockPositions, len(slots)); position++ {
			x.record(c, int32(position))
		}
	})
	return x
}

func (x *bitIndex) addRow() {
	x.rows++
	x.rays.bits = grown(x.rays.bits, x.rows*x.rays.stride)
	x.words.bits = grown(x.words.bits, x.rows*x.words.stride)
}

func (x *bitIndex) place(c *Cone, slot int32) {
	if len(x.slots) == 64*x.rays.stride {
		*x = *newBitIndex(c, slices.DeleteFunc(x.slots, func(slot int32) bool { return slot == noSlot }))
	}
	x.positions = grown(x.positions, len(c.rays))
	x.slots = append(x.slots, slot)
	x.record(c, int32(len(x.slots)-1))
}

func (x *bitIndex) record(c *Cone, position int32) {
	slot := x.slots[position]
	x.positions[slot] = position
	for _, row := range c.rays[slot].tight {
		x.set(row, position)
	}
}

func (x *bitIndex) touch(_ *Cone, slot int32) { x.set(int32(x.rows-1), x.positions[slot]) }

func (x *bitIndex) set(row, position int32) {
	*x.rays.word(row, position) |= 1 << (position % 64)
	*x.words.word(row, position/64) |= 1 << (position / 64 % 64)
}

func (x *bitIndex) remove(c *Cone, slot int32) {
	position := x.positions[slot]
	x.slots[position] = noSlot
	for _, row := range c.rays[slot].tight {
		word := x.rays.word(row, position)
		if *word &^= 1 << (position % 64); *word == 0 {
			*x.words.word(row, position/64) &^= 1 << (position / 64 % 64)
		}
	}
}

// neighbours first finds the rays that miss a single row, which are neighbours
// without further test. Any other neighbour must lie on all of those rows, which
// makes the search for the rest far narrower.
func (x *bitIndex) neighbours(c *Cone, w *worker, slot int32, slack int) {
	w.must, w.may = w.must[:0], append(w.may[:0], c.rays[slot].tight...)
	slices.Reverse(w.may) // new rows have few rays, and end a count early
	x.collect(w, slot, 1, slack > 1)
	w.found = append(w.found, w.candidates...)
	if slack == 1 {
		return
	}
	for k := range w.candidates {
		for i, word := range w.mask(k) {
			if word != 0 {
				place := i*64 + bits.TrailingZeros64(word)
				w.must, w.may[place] = append(w.must, w.may[place]), noRow
			}
		}
	}
	w.may = slices.DeleteFunc(w.may, func(row int32) bool { return row == noRow })
	x.collect(w, slot, slack, true)
	w.keepMinimal(slack)
}

const noRow = -1

// collect makes candidates of the rays, other than slot, that lie on all rows of
// w.must and miss at most slack of w.may.
func (x *bitIndex) collect(w *worker, slot int32, slack int, withMasks bool) {
	if w.startCandidates(len(w.may)); !withMasks {
		w.maskWords = 0
	}
	own := int(x.positions[slot])
	for block := 0; block*blockPositions < len(x.slots); block++ {
		for words := x.words.survivors(block, w.must, w.may, slack); words != 0; words &= words - 1 {
			word := block*64 + bits.TrailingZeros64(words)
			rays := x.rays.survivors(word, w.must, w.may, slack)
			if word == own/64 {
				rays &^= 1 << (own % 64)
			}
			if rays != 0 {
				x.addCandidates(w, word, rays)
			}
		}
	}
}

// addCandidates adds the rays whose bits in the given word are set in rays.
func (x *bitIndex) addCandidates(w *worker, word int, rays uint64) {
	first := len(w.candidates)
	for rest := rays; rest != 0; rest &= rest - 1 {
		w.addCandidate(x.slots[word*64+bits.TrailingZeros64(rest)])
	}
	if w.maskWords == 0 {
		return
	}
	for place, row := range w.may {
		for missing := rays &^ x.rays.bits[int(row)*x.rays.stride+word]; missing != 0; missing &= missing - 1 {
			k := first + bits.OnesCount64(rays&(missing&-missing-1))
			w.masks[k*w.maskWords+place/64] |= 1 << (place % 64)
		}
	}
}

// survivors returns the bits of the given word that are set in all rows of must,
// and clear in at most slack rows of may.
//
// Each bit has a binary counter of misses, with digit i in plane i. It starts at
// such a value that one miss too many carries out of the top.
func (t *bitTable) survivors(word int, must, may []int32, slack int) uint64 {
	column, stride := t.bits[word:], t.stride
	alive := ^uint64(0)
	for _, row := range must {
		if alive &= column[int(row)*stride]; alive == 0 {
			return 0
		}
	}
	start := func(plane int) uint64 { return uint64(slack>>plane&1) - 1 }
	switch {
	case slack == 1:
		var once uint64
		for i := 0; i < len(may) && alive != 0; i++ {
			miss := ^column[int(may[i])*stride]
			alive, once = alive&^(once&miss), once|miss
		}
	case slack < 16:
		a, b, c, d := start(0), start(1), start(2), start(3)
		for i := 0; i < len(may) && alive != 0; i++ {
			carry := ^column[int(may[i])*stride]
			a, carry = a^carry, a&carry
			b, carry = b^carry, b&carry
			c, carry = c^carry, c&carry
			d, alive = d^carry, alive&^(d&carry)
		}
	default:
		var storage [32]uint64
		planes := storage[:bits.Len(uint(slack))]
		for plane := range planes {
			planes[plane] = start(plane)
		}
		for i := 0; i < len(may) && alive != 0; i++ {
			carry := ^column[int(may[i])*stride] & alive
			for plane := 0; plane < len(planes) && carry != 0; plane++ {
				planes[plane], carry = planes[plane]^carry, planes[plane]&carry
			}
			alive &^= carry
		}
	}
	return alive
}
