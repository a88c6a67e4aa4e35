// Equivalence, piece by piece. One side spans a cone, and the other lists facets of it.
// The list is complete if it has, with each facet, the neighbour beyond each ridge, since
// the graph of the facets is connected. The ridges of a facet come from the enumeration,
// or from a list in the certificate that is proved complete in the same way. Facets may be
// skipped if remainder.go shows that none can hide behind them.
//
// A face is known by the set of the items on it. With a group, a list needs only one
// facet of each orbit under those symmetries that keep the face.

package verify

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
)

// A walk is what the faces of one cone share.
type walk struct {
	*crew
	from  *side
	flats []rat.IntVec
	place []int // of each item in the order of insertion
	tick  func()
}

// A face is the cone, or a facet of a face, with the list of its own facets.
type face struct {
	*walk
	items []int32
	rank  int // of the items, modulo the flats
	group *chain
	name  func(k int) string // of a facet

	facets, remainder []model.Facet
	sets              [][]int32
	images            []image
	largest           [][]int32      // some of the sets
	listed            map[string]int // by canonical image: the first facet of that orbit

	firstPiece int   // for part.go
	pieces     []int // as numberPieces returns them
}

func (v *checker) checkWalk() (string, error) {
	from, to := v.sides()
	w := &walk{crew: v.crew, from: from, flats: from.vectors[from.count:], place: make([]int, from.count)}
	unlisted := from.count - len(v.c.Replay.Order)
	for k, i := range v.c.Replay.Order {
		w.place[unlisted+i] = 1 + k
	}
	whole := &face{walk: w, items: identity(from.count), group: cmp.Or(v.group, new(chain)), remainder: v.c.Walk.Remainder}
	whole.firstPiece = 1 + len(v.c.Multipliers)
	whole.rank = w.rankOf(whole.items, from.count)
	if err := w.checkFlats(to, whole.items); err != nil {
		return "", err
	}
	first, err := whole.list(to, v.c.Walk.Facets)
	if err != nil {
		return "", err
	}
	whole.name = func(k int) string { return to.name(first + k) }
	w.tick = v.counter(Equivalence, w.countPieces(whole.facets)+w.countPieces(whole.remainder))
	if err := whole.checkListed(); err != nil {
		return "", err
	}
	// The remainders rest on the cone being pointed, modulo the flats.
	if inLines := whole.onAll(whole.sets); len(inLines) > 0 {
		return "", reject(from.name(int(inLines[0])), "lies on all that the other description lists")
	}
	if err := whole.checkComplete(); err != nil {
		return "", err
	}
	v.whole, v.firstFacet = whole, first
	return "the two descriptions agree: the walk over the faces finds no neighbour that is not listed", nil
}

// checkFlats proves that the flats of the other side span all that is orthogonal to the cone.
func (w *walk) checkFlats(to *side, items []int32) error {
	for i := to.count; i < len(to.vectors); i++ {
		if _, violated := w.from.scan(to.vectors[i], true); violated >= 0 {
			return conflict(to, i, w.from, violated)
		}
	}
	for _, line := range w.orthogonalTo(items) {
		if !to.span.contains(line) {
			return to.lacks(line, true)
		}
	}
	return nil
}

// list fills in the facets of the cone: the items of the other side, from the one that
// it returns. The trivial inequality is among them only if it is a facet.
func (f *face) list(to *side, exceptions []model.Facet) (first int, err error) {
	if to.isRows {
		if directions, _ := f.from.scan(to.vectors[0], false); f.rankOf(directions, f.rank) < f.rank-1 {
			first = 1
		}
	}
	for _, normal := range to.vectors[first:to.count] {
		f.facets = append(f.facets, model.Facet{Normal: normal})
	}
	// An exception may name any image of a listed facet. Only for a split one does it matter which.
	numbers := make(map[string]int)
	for k := 0; k < len(f.facets) && len(exceptions) > 0; k++ {
		set, _ := f.tight(f.facets[k].Normal)
		numbers[setKey(f.group.canonical(f.ctx, set).set)] = k
	}
	for k, exception := range exceptions {
		set, fault := f.tight(exception.Normal)
		number, found := numbers[setKey(f.group.canonical(f.ctx, set).set)]
		if fault >= 0 || !found {
			return 0, reject(nth("the walk's facet", k), "%v is not one that the image lists", exception.Normal)
		}
		if _, violated := f.from.scan(f.facets[number].Normal, false); violated >= 0 {
			return 0, conflict(to, first+number, f.from, violated)
		}
		f.facets[number] = exception
	}
	return first, nil
}

func (w *walk) countPieces(facets []model.Facet) (count int) {
	for _, f := range facets {
		poll(w.ctx)
		count += 1 + w.countPieces(f.Facets) + w.countPieces(f.Remainder)
	}
	return count
}

// tight returns the items of the face on which a normal is 0, or else a vector that it
// violates; −1 means none.
func (f *face) tight(normal rat.IntVec) (set []int32, violated int) {
	if k := slices.IndexFunc(f.flats, func(flat rat.IntVec) bool { return flat.DotSign(normal) != 0 }); k >= 0 {
		return nil, f.from.count + k
	}
	for k, i := range f.items {
		switch f.sign(normal, k, i) {
		case -1:
			return nil, int(i)
		case 0:
			set = append(set, i)
		}
	}
	return set, -1
}

// sign returns the sign of a normal on item i, which is number k of its loop. The loops
// are too tight to look at the context every time.
func (w *walk) sign(normal rat.IntVec, k int, i int32) int {
	if k%64 == 0 {
		poll(w.ctx)
	}
	return normal.DotSign(w.from.vectors[i])
}

// rankOf returns the rank of some items modulo the flats, or enough if it is more.
func (w *walk) rankOf(items []int32, enough int) int {
	s := span{ctx: w.ctx, basis: slices.Clone(w.from.span.basis), pivots: slices.Clone(w.from.span.pivots)}
	rank := 0
	for k := 0; k < len(items) && rank < enough; k++ {
		if s.add(w.from.vectors[items[k]]) {
			rank++
		}
	}
	return rank
}

// orthogonalTo returns a basis of all that is orthogonal to some items and the flats.
func (w *walk) orthogonalTo(items []int32) []rat.IntVec {
	e := &enumeration{crew: w.crew}
	e.start(w.from.vectors[0].Len(), slices.Concat(w.flats, w.vectors(items)), nil)
	return e.lines
}

func (w *walk) vectors(items []int32) []rat.IntVec {
	vectors := make([]rat.IntVec, len(items))
	for k, i := range items {
		vectors[k] = w.from.vectors[i]
	}
	return vectors
}

// checkListed proves that each listed normal is valid on the face, and records its items.
// That it is a facet is shown when its turn comes.
func (f *face) checkListed() error {
	f.sets, f.images, f.listed = make([][]int32, len(f.facets)), make([]image, len(f.facets)), make(map[string]int)
	err := f.each(len(f.facets), 16, func(_, k int) error {
		set, violated := f.tight(f.facets[k].Normal)
		if violated >= 0 {
			return reject(f.name(k), "%v and %s contradict each other", f.facets[k].Normal, f.from.spell(violated))
		}
		f.sets[k], f.images[k] = set, f.group.canonical(f.ctx, set)
		f.images[k].steps = nil
		return nil
	})
	f.largest = slices.SortedStableFunc(slices.Values(f.sets), func(a, b []int32) int { return len(b) - len(a) })[:min(len(f.sets), 200)]
	for k := len(f.images) - 1; k >= 0 && err == nil; k-- {
		f.listed[setKey(f.images[k].set)] = k
	}
	return err
}

// onAll returns the items that lie on all images of some sets.
func (f *face) onAll(sets [][]int32) []int32 {
	hits, class := make([]int, f.from.count), classes(f.from.count, f.group.generators)
	for _, set := range sets {
		poll(f.ctx)
		for _, i := range set {
			hits[i]++
		}
	}
	missed := make([]bool, f.from.count)
	for _, i := range f.items {
		missed[class[i]] = missed[class[i]] || hits[i] < len(sets)
	}
	return slices.DeleteFunc(slices.Clone(f.items), func(i int32) bool { return missed[class[i]] })
}

// checkComplete proves that the list has facets only, and an image of every facet.
func (f *face) checkComplete() error {
	if !slices.ContainsFunc(f.facets, func(facet model.Facet) bool { return !facet.Skipped }) {
		return reject("the walk", "skips all facets of a face")
	}
	f.pieces = numberPieces(f.firstPiece, f.facets, f.remainder)
	takesRemainder := f.takes(f.pieces[len(f.facets)], f.pieces[len(f.facets)+1])
	err := f.each(len(f.facets), 1, func(_, k int) error {
		defer f.tick()
		facet, piece := f.facets[k], f.pieces[k]
		if facet.Skipped && !takesRemainder || !facet.Skipped && !f.takes(piece, f.pieces[k+1]) {
			return nil
		}
		ridges, err := f.ridges(k)
		if err != nil || len(facet.Facets) > 0 && !f.takes(piece, piece+1) {
			return err
		}
		return f.checkNeighbours(k, ridges)
	})
	if err != nil || !takesRemainder {
		return err
	}
	return f.checkRemainder()
}

// ridges proves that facet k is one. Unless it is skipped, it returns a normal for each of
// its own facets, up to the symmetries that keep it.
func (f *face) ridges(k int) (normals []rat.IntVec, err error) {
	facet, set := f.facets[k], f.sets[k]
	noFacet := func() error {
		return reject(f.name(k), "%v is not extreme: too little lies on it, or all", facet.Normal)
	}
	if !facet.Skipped && len(facet.Facets) == 0 {
		ordered := f.insertionOrder(set)
		cone, err := enumerate(f.crew, facet.Normal.Len(), f.flats, f.vectors(ordered), func() {})
		if err != nil {
			return nil, err
		}
		if cone.rank != f.rank-1 {
			return nil, noFacet()
		}
		return f.oneOfEachOrbit(set, ordered, cone), nil
	}
	if len(set) == len(f.items) || f.rankOf(set, f.rank-1) != f.rank-1 {
		return nil, noFacet()
	}
	if facet.Skipped {
		return nil, nil
	}
	sub := &face{walk: f.walk, items: set, rank: f.rank - 1, group: f.group.stabiliser(f.ctx, set), facets: facet.Facets, remainder: facet.Remainder}
	sub.firstPiece = f.pieces[k] + 1
	sub.name = func(j int) string { return fmt.Sprintf("%s of %s", nth("facet", j), f.name(k)) }
	for _, ridge := range facet.Facets {
		normals = append(normals, ridge.Normal)
	}
	if err := sub.checkListed(); err != nil {
		return nil, err
	}
	return normals, sub.checkComplete()
}

// oneOfEachOrbit returns the normals of a facet's enumerated ridges, but for some that a
// symmetry of the facet takes to an earlier one. The items were inserted in the given order.
func (f *face) oneOfEachOrbit(set, ordered []int32, cone *enumeration) (normals []rat.IntVec) {
	const few = 24
	keeping, seen := new(chain), make(map[string]bool)
	if len(cone.rays) >= few {
		keeping = f.group.stabiliser(f.ctx, set)
	}
	for _, r := range cone.rays {
		var ridge []int32
		for _, step := range r.tight {
			ridge = append(ridge, ordered[cone.order[step]])
		}
		if slices.Sort(ridge); !seen[setKey(ridge)] {
			normals = append(normals, r.vector)
			keeping.eachImage(f.ctx, ridge, func(image []int32) bool { seen[setKey(image)] = true; return true })
		}
	}
	return normals
}

// checkNeighbours proves that the facet beyond each of the ridges is listed. Its normal is
// that of the ridge, plus the least multiple of facet k's that makes it valid.
func (f *face) checkNeighbours(k int, ridges []rat.IntVec) error {
	own, on := f.facets[k].Normal, f.sets[k]
	var off []int32
	for _, i := range f.items {
		if _, isOn := slices.BinarySearch(on, i); !isOn && len(ridges) > 0 {
			off = append(off, i)
		}
	}
	// In random order, the normal has to move only about log n times.
	rand.New(rand.NewPCG(1, 3)).Shuffle(len(off), func(i, j int) { off[i], off[j] = off[j], off[i] })
	return f.each(len(ridges), 256, func(_, j int) error {
		normal, set := f.from.vectors[off[0]].Meet(own, ridges[j]), []int32(nil)
		for n, i := range off {
			if sign := f.sign(normal, n, i); sign < 0 {
				normal, set = f.from.vectors[i].Meet(own, normal), append(set[:0], i)
			} else if sign == 0 {
				set = append(set, i)
			}
		}
		for n, i := range on {
			if f.sign(normal, n, i) == 0 {
				set = append(set, i)
			}
		}
		slices.Sort(set)
		if _, found := f.listed[setKey(f.group.canonical(f.ctx, set).set)]; !found {
			return reject(f.name(k), "has the neighbour %v, which is not listed", normal)
		}
		return nil
	})
}
