package dd

import (
	"math/bits"
	"slices"
)

// The adjacency test is combinatorial. The rows that rays r and s share define
// the smallest face that holds both, and that face is an edge exactly when no
// other ray shares more with r. So the neighbours of r are the rays whose shared
// rows are maximal under inclusion. An edge needs at least ridgeRank shared
// rows, and the index lists the rays that may have that many.

// A worker holds the scratch memory of one goroutine.
type worker struct {
	candidates []int32
	position   []int32  // by row: 1 + its place in the current tight list, or 0
	masks      []uint64 // for each contender, the places of the rows that it shares
	contenders []uint64 // shared count<<32 | index into candidates
	maximal    []uint64 // the masks of the neighbours found so far
	found      []int32

	seen    []bool // by slot, for listIndex
	byCount []uint64
	shared  []int32
	kept    []int32
}

// neighbours returns the slots adjacent to slot, valid until the next call.
func (w *worker) neighbours(c *Cone, slot int32) []int32 {
	tight, need := c.rays[slot].tight, c.ridgeRank()
	w.candidates = w.candidates[:0]
	if need > 0 {
		c.index.candidates(c, w, slot, need)
	} else {
		for other := range c.rays {
			if c.rays[other].alive() && int32(other) != slot {
				w.candidates = append(w.candidates, int32(other))
			}
		}
	}
	words := len(tight)/64 + 1
	w.measureShares(c, tight, words, need)

	// A set can only lie within a larger one, so take the large ones first.
	slices.Sort(w.contenders)
	w.found, w.maximal = w.found[:0], w.maximal[:0]
	for _, key := range slices.Backward(w.contenders) {
		k := int(uint32(key))
		if mask := w.masks[k*words : (k+1)*words]; !covered(mask, w.maximal) {
			w.maximal = append(w.maximal, mask...)
			w.found = append(w.found, w.candidates[k])
		}
	}
	return w.found
}

// measureShares fills in the masks, and the contenders that share enough rows.
func (w *worker) measureShares(c *Cone, tight []int32, words, need int) {
	w.position = grown(w.position, len(c.rows))
	for place, row := range tight {
		w.position[row] = int32(place + 1)
	}
	w.masks = grown(w.masks, len(w.candidates)*words)
	w.contenders = w.contenders[:0]
	for k, other := range w.candidates {
		mask := w.masks[k*words : (k+1)*words]
		clear(mask)
		rows := c.rays[other].tight
		if len(rows) > lopsided*len(tight) {
			w.shared = intersect(w.shared[:0], tight, rows)
			rows = w.shared
		}
		for _, row := range rows {
			place := uint32(w.position[row])
			mask[place/64] |= 1 << (place % 64)
		}
		mask[0] &^= 1 // place 0 took the rows that are not shared
		count := 0
		for _, word := range mask {
			count += bits.OnesCount64(word)
		}
		if count >= need {
			w.contenders = append(w.contenders, uint64(count)<<32|uint64(k))
		}
	}
	for _, row := range tight {
		w.position[row] = 0
	}
}

// covered reports whether mask is a subset of one of the masks laid end to end in list.
func covered(mask, list []uint64) bool {
	first, rest := mask[0], mask[1:]
next:
	for at := 0; at < len(list); at += len(mask) {
		if first&^list[at] != 0 {
			continue
		}
		for i, word := range rest {
			if word&^list[at+1+i] != 0 {
				continue next
			}
		}
		return true
	}
	return false
}

// lopsided is the ratio of lengths from which searching beats merging.
const lopsided = 16

// intersect appends to out what the increasing lists a and b have in common.
func intersect(out, a, b []int32) []int32 {
	if len(a) > len(b) {
		a, b = b, a
	}
	if len(b) > lopsided*len(a) {
		for _, row := range a {
			at, found := slices.BinarySearch(b, row)
			if b = b[at:]; found {
				out = append(out, row)
			}
		}
		return out
	}
	for i, j := 0, 0; i < len(a) && j < len(b); {
		switch x, y := a[i], b[j]; {
		case x < y:
			i++
		case x > y:
			j++
		default:
			out = append(out, x)
			i, j = i+1, j+1
		}
	}
	return out
}
