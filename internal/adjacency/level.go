package adjacency

import (
	"cmp"
	"container/heap"
	"math"
	"slices"

	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
)

// A level is the walk over the facets of one face. It decides what to do next.
type level struct {
	walk   *Walk
	parent *facet // nil for the whole cone
	path   []rat.IntVec
	items  int     // how many the cone had when the parent was split
	order  rat.Rat // of the face's group

	facets []*facet // those that are known to be facets
	byKey  map[string]*facet
	queue  lightestFirst // the open ones that are needed
	split  []*facet      // by weight

	closed, needed int     // how many are closed, and how many others must still be
	closedSplit    int     // how many of the closed ones were split
	unclosed       rat.Rat // all images of the others
	guides         []rat.IntVec
	guidedBy       int // how many facets there were to choose them from
	pivot          []rat.IntVec
	hard           failure // of the lightest facet that passed its limit

	work       int64 // on this face, its levels below included
	lastMerged int64 // the task on this face whose outcome came last
	beginning  bool
	concluding bool
	attempt    struct { // the last one to conclude
		after, work int64
		unclosed    float64
	}
	done bool
	rays []model.Facet // the proof for the skipped facets, if they need one
}

// A failure is a double description that passed its limit.
type failure struct {
	items, held int
	limit       int64
}

type state int8

const (
	unconfirmed state = iota // the oracle has yet to say that it is a facet
	open
	active // being expanded, or waiting for its neighbours to be confirmed
	closed
)

type facet struct {
	Facet
	level    *level
	number   int
	state    state
	counted  int  // the items of the cone that Items has counted
	isNeeded bool // it lacks an item of the pivot
	skipped  bool // the level has ended without it

	after       int64        // the last task whose outcome concerned it
	attempt     int          // counts how often it was opened; older tickets are void
	awaits      int          // tickets, and neighbours that are not confirmed
	waiting     []neighbour  // the facets that wait for this one to be confirmed
	sub         *level       // if it is split
	uncrossed   []rat.IntVec // the ridges that sub has found, and no task has had
	isProbe     bool         // it is split only to find lighter facets
	failure     failure
	isRetried   bool // a double description runs beside sub
	wasProbed   bool
	proof, rays []model.Facet // of sub, when that has ended
}

// A neighbour is an active facet, with the normal of a neighbour that it has found.
type neighbour struct {
	facet   *facet
	attempt int
	normal  rat.IntVec
}

const (
	// probeWork is the limit for a facet while none is closed. The first facet that is found
	// tends to be one of the hardest, and a short walk on it leads to lighter ones.
	probeWork = 1_000_000

	// manyRemaining is the number of unclosed facets, for each dimension, up to which their
	// cone is worth a look.
	manyRemaining = 6

	// leastAttempt is the least work between two attempts to conclude.
	leastAttempt = 3_000_000
)

func (w *Walk) newLevel(parent *facet) *level {
	l := &level{walk: w, parent: parent, items: len(w.cone.items), byKey: map[string]*facet{}, order: rat.Int(1)}
	l.attempt.unclosed = math.Inf(1)
	if parent != nil {
		l.path, l.items = append(slices.Clip(parent.level.path), parent.Normal), parent.level.numItems()
	}
	return l
}

func (l *level) numItems() int {
	if l.parent == nil {
		return len(l.walk.cone.items)
	}
	return l.items
}

func (l *level) dimension() int { return len(l.walk.cone.columns) - len(l.path) }

// isLive reports whether the level still matters.
func (l *level) isLive() bool {
	return !l.done && (l.parent == nil || l.parent.sub == l && l.parent.level.isLive())
}

// admit adds a facet that is known to be one.
func (l *level) admit(f *facet) {
	f.number, l.facets, l.byKey[f.Key] = len(l.facets), append(l.facets, f), f
	l.unclosed = l.unclosed.Add(f.Orbit)
	if f.isNeeded = l.needs(f); f.isNeeded {
		l.needed++
	}
	l.reopen(f)
	if l.parent != nil {
		l.parent.uncrossed = append(l.parent.uncrossed, f.Normal)
	}
}

func (l *level) needs(f *facet) bool {
	return len(l.pivot) == 0 || slices.ContainsFunc(l.pivot, func(item rat.IntVec) bool { return f.Normal.DotSign(item) != 0 })
}

// reopen forgets all work on a facet.
func (l *level) reopen(f *facet) {
	l.unsplit(f)
	if f.state, f.attempt, f.awaits = open, f.attempt+1, 0; f.isNeeded {
		heap.Push(&l.queue, f)
	}
}

func (l *level) splitUp(f *facet) {
	f.state, f.sub = active, l.walk.newLevel(f)
	at, _ := slices.BinarySearchFunc(l.split, f, lighter)
	l.split = slices.Insert(l.split, at, f)
}

func (l *level) unsplit(f *facet) {
	if f.sub != nil {
		l.split = slices.DeleteFunc(l.split, func(g *facet) bool { return g == f })
	}
	f.sub, f.uncrossed, f.isProbe, f.isRetried = nil, nil, false, false
}

// settle closes an active facet if nothing is left to do for it.
func (l *level) settle(f *facet) {
	if f.state != active || f.awaits > 0 || len(f.uncrossed) > 0 || f.sub != nil && !f.sub.done {
		return
	}
	if f.sub != nil {
		l.closedSplit++
	}
	if f.sub != nil && l.walk.options.Prove {
		f.proof, f.rays = f.sub.proof(), f.sub.rays
	}
	l.unsplit(f)
	if l.close(f); l.needed == 0 {
		l.finish(l.remaining())
	}
}

func (l *level) close(f *facet) {
	f.state, l.closed, l.unclosed = closed, l.closed+1, l.unclosed.Sub(f.Orbit)
	if f.isNeeded {
		l.needed--
	}
}

// finish ends the level. The given facets need not be closed.
func (l *level) finish(skipped []*facet) {
	for _, f := range skipped {
		f.skipped = true
	}
	if l.done = true; l.parent != nil {
		l.parent.level.settle(l.parent)
	}
}

func (l *level) remaining() []*facet {
	return slices.DeleteFunc(slices.Clone(l.facets), func(f *facet) bool { return f.state == closed })
}

func (l *level) proof() []model.Facet {
	proof := make([]model.Facet, len(l.facets))
	for k, f := range l.facets {
		if proof[k] = (model.Facet{Normal: f.Normal, Skipped: f.skipped}); !f.skipped {
			proof[k].Facets, proof[k].Remainder = f.proof, f.rays
		}
	}
	return proof
}

// setPivot decides anew which facets are needed.
func (l *level) setPivot(pivot []rat.IntVec) {
	if slices.EqualFunc(pivot, l.pivot, func(a, b rat.IntVec) bool { return a.Cmp(b) == 0 }) {
		return
	}
	l.pivot = pivot
	if l.requeue(); l.needed == 0 {
		l.finish(l.remaining())
	}
}

func (l *level) requeue() {
	l.needed, l.queue = 0, l.queue[:0]
	for _, f := range l.remaining() {
		if f.isNeeded = l.needs(f); f.isNeeded {
			if l.needed++; f.state == open {
				l.queue = append(l.queue, f)
			}
		}
	}
	heap.Init(&l.queue)
}

// next returns the most urgent work on this face, or nil if that must wait for work under way.
func (l *level) next() *ticket {
	switch {
	case l.done || l.beginning:
		return nil
	case len(l.byKey) == 0:
		l.beginning = true
		return l.ticket(Begin, nil)
	case l.shouldConclude():
		return l.concludeTicket()
	}
	for _, f := range l.split {
		switch first := l.lightest(); {
		case len(f.uncrossed) > 0:
			t := l.ticket(Cross, f)
			t.Rows, f.uncrossed = f.uncrossed, nil
			return t
		case !f.isNeeded || first != nil && first.Items < f.Items || l.mustWaitForSplit(f):
		case f.isProbe && !f.sub.done && f.sub.closed > 0 && f.awaits == 0:
			l.reopen(f)
			return l.next()
		case f.deservesRetry():
			t := l.ticket(Expand, f)
			t.Limit, t.Rows, f.isRetried = f.sub.work/2, l.guidesFor(f), true
			return t
		default:
			if t := f.sub.next(); t != nil {
				return t
			}
		}
	}
	if first := l.lightest(); first == nil || l.mustWait(first) {
		return nil
	}
	f := l.queue[0]
	heap.Pop(&l.queue)
	return l.expand(f)
}

// deservesRetry reports whether to try a double description again, with a higher limit. That
// is so if the walk has cost far more, and the cone had not swollen beyond the walk's own list.
func (f *facet) deservesRetry() bool {
	return !f.isProbe && !f.isRetried && !f.sub.done && f.level.walk.options.HardWork == 0 &&
		float64(f.sub.work) > 6*float64(f.failure.limit)*f.sub.order.Float64() && f.failure.held <= 3*(len(f.sub.facets)+f.Items/8)
}

// lightest returns the open facet with the fewest items. It counts those that are new.
func (l *level) lightest() *facet {
	for len(l.queue) > 0 {
		f := l.queue[0]
		if f.counted == l.numItems() {
			return f
		}
		for _, item := range l.walk.cone.reduced[f.counted:] {
			if f.Normal.DotSign(item) == 0 {
				f.Items++
			}
		}
		f.counted = l.numItems()
		heap.Fix(&l.queue, 0)
	}
	return nil
}

func (l *level) expand(f *facet) *ticket {
	const lowDimension = 4 // up to here the double description of a facet is never hard
	limit := l.limit(f)
	switch {
	case l.dimension() <= lowDimension && l.walk.options.HardWork == 0:
		limit = math.MaxInt64
	case l.hard.items > 0 && f.Items >= l.hard.items && limit <= 2*l.hard.limit:
		f.failure = l.hard
		l.splitUp(f)
		return f.sub.next()
	case l.closed == 0 && !f.wasProbed:
		limit = min(limit, probeWork)
	}
	f.state = active
	t := l.ticket(Expand, f)
	t.Limit, t.Rows = limit, l.guidesFor(f)
	return t
}

// guidesFor returns the normals of the heaviest facets, if f has enough items to need them.
// Under a group, most of those would be images that are not listed.
func (l *level) guidesFor(f *facet) []rat.IntVec {
	const guided, mostGuides = 3, 200 // items for each dimension
	if f.Items < guided*l.dimension() || l.order.Cmp(rat.Int(1)) > 0 {
		return nil
	}
	if 16*len(l.facets) > 17*l.guidedBy {
		l.guides, l.guidedBy = nil, len(l.facets)
		for _, g := range slices.Backward(slices.SortedFunc(slices.Values(l.facets), lighter)[max(0, len(l.facets)-mostGuides):]) {
			l.guides = append(l.guides, g.Normal)
		}
	}
	return l.guides
}

// limit returns the work beyond which a facet is split. A walk on a heavy facet tends to cost
// a fair share of the walk so far. It meets only one ridge of each orbit, so it pays sooner
// where the facet has many symmetries.
func (l *level) limit(f *facet) int64 {
	const hardWork, mostWork, leastWork = 2e8, 4e9, 4e6
	stabiliser := l.order.Quo(f.Orbit).Float64()
	limit := min(max(hardWork, float64(l.work)/16), mostWork/stabiliser)
	return cmp.Or(l.walk.options.HardWork, int64(max(limit, leastWork)))
}

// shouldConclude keeps the attempts to a share of the work, and makes one whenever a small
// remainder has shrunk by a quarter.
func (l *level) shouldConclude() bool {
	if l.concluding || l.closed == 0 {
		return false
	}
	since := l.work - l.attempt.after
	if !l.hasFewLeft() {
		return since > max(leastAttempt, 16*l.attempt.work)
	}
	return since > max(leastAttempt, 4*l.attempt.work) || l.unclosed.Float64() <= 0.75*l.attempt.unclosed
}

func (l *level) hasFewLeft() bool {
	return l.unclosed.Float64() <= float64(manyRemaining*l.dimension())
}

func (l *level) concludeTicket() *ticket {
	t := l.ticket(Conclude, nil)
	l.concluding = true
	for _, f := range slices.Backward(slices.SortedFunc(slices.Values(l.facets), lighter)) {
		if f.state == closed {
			t.Closed = append(t.Closed, f.Normal)
		} else {
			t.Rows, t.remainder = append(t.Rows, f.Normal), append(t.remainder, f)
		}
	}
	if l.hasFewLeft() {
		t.Limit = max((l.work-l.attempt.after)/2, leastAttempt/4)
		if l.unclosed.Float64() <= l.attempt.unclosed/2 {
			t.Limit = max(t.Limit, l.work/2)
		}
	}
	l.attempt.unclosed = l.unclosed.Float64()
	return t
}

func lighter(f, g *facet) int { return cmp.Or(f.Items-g.Items, f.number-g.number) }

// lightestFirst implements heap.Interface.
type lightestFirst []*facet

func (h lightestFirst) Len() int           { return len(h) }
func (h lightestFirst) Less(i, j int) bool { return lighter(h[i], h[j]) < 0 }
func (h lightestFirst) Swap(i, j int)      { h[i], h[j] = h[j], h[i] }
func (h *lightestFirst) Push(f any)        { *h = append(*h, f.(*facet)) }

func (h *lightestFirst) Pop() any {
	*h = (*h)[:len(*h)-1]
	return nil
}
