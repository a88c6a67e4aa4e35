package dd

import (
	"math/bits"
	"slices"
)

// The adjacency test is combinatorial. The rows that rays r and s share define
// the smallest face that holds both, and that face is an edge exactly when no
// other ray shares more with r. So the neighbours of r are the rays for which the
// set of r's rows that they miss is minimal under inclusion.
//
// An edge lies on at least ridgeRank rows, so a neighbour misses at most
// len(tight) − ridgeRank of them: the slack. It is 1 for a non-degenerate ray.

// A worker holds the scratch memory of one goroutine.
type worker struct {
	found []int32 // the neighbours

	// Candidate k misses the rows whose places are set in its mask, which is
	// masks[k*maskWords:][:maskWords].
	candidates []int32
	masks      []uint64
	maskWords  int
	minimal    []uint64 // the masks of the neighbours among them
	keys       []uint64 // for sorting: size<<32 | index

	counts            []int32 // by slot
	shared, must, may []int32
}

// neighbours returns the slots adjacent to slot, valid until the next call.
func (w *worker) neighbours(c *Cone, slot int32) []int32 {
	w.found = w.found[:0]
	if c.ridgeRank() > 0 {
		c.index.neighbours(c, w, slot, len(c.rays[slot].tight)-c.ridgeRank())
		return w.found
	}
	for other := range c.rays { // modulo its lines, the cone has at most two dimensions
		if c.rays[other].alive() && int32(other) != slot {
			w.found = append(w.found, int32(other))
		}
	}
	return w.found
}

// startCandidates empties the candidates, and sizes their masks for so many places.
func (w *worker) startCandidates(places int) {
	w.candidates, w.masks, w.maskWords = w.candidates[:0], w.masks[:0], (places+63)/64
}

func (w *worker) addCandidate(slot int32) {
	w.candidates = append(w.candidates, slot)
	for range w.maskWords {
		w.masks = append(w.masks, 0)
	}
}

func (w *worker) mask(k int) []uint64 { return w.masks[k*w.maskWords:][:w.maskWords] }

// keepMinimal adds to found the candidates that miss a minimal set of at most slack rows.
func (w *worker) keepMinimal(slack int) {
	w.keys = w.keys[:0]
	for k := range w.candidates {
		size := 0
		for _, word := range w.mask(k) {
			size += bits.OnesCount64(word)
		}
		if size <= slack {
			w.keys = append(w.keys, uint64(size)<<32|uint64(k))
		}
	}
	slices.Sort(w.keys) // a set can only contain a smaller one
	w.minimal = w.minimal[:0]
	for _, key := range w.keys {
		k := int(uint32(key))
		if mask := w.mask(k); !containsAny(mask, w.minimal) {
			w.minimal = append(w.minimal, mask...)
			w.found = append(w.found, w.candidates[k])
		}
	}
}

// containsAny reports whether mask is a superset of one of the masks laid end to end in list.
func containsAny(mask, list []uint64) bool {
	first, rest := mask[0], mask[1:]
next:
	for at := 0; at < len(list); at += len(mask) {
		if list[at]&^first != 0 {
			continue
		}
		for i, word := range rest {
			if list[at+1+i]&^word != 0 {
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
