package adjacency

import (
	"context"
	"maps"
	"slices"

	"github.com/exactvlp/exactvlp/internal/oracle"
	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
)

// Options configure a [Walk].
type Options struct {
	Prove bool // keep what [Walk.Proof] needs

	// Found is set if the cone grows. It receives each answer of the oracle.
	Found func(fact oracle.Fact, isItem bool)

	// HardWork, if not 0, is the work beyond which any facet is split.
	HardWork int64
}

// A Walk is the state of an adjacency decomposition. It is for one goroutine at a time.
type Walk struct {
	options Options
	cone    *Cone
	isItem  map[string]bool // of a growing cone
	top     *level

	isRestrained bool // see restraint.go

	urgent []*ticket // they go before the work of the levels
	issued map[int64]*ticket
	lastID int64

	merging  int64           // the task whose outcome came last
	unqueued map[*level]bool // their queues still hold facets that were adopted
}

// A ticket is a task, with what it is for.
type ticket struct {
	Task
	level     *level
	facet     *facet
	attempt   int      // of the facet
	remainder []*facet // of Conclude
	after     int64    // the task whose outcome gave rise to it
}

func (l *level) ticket(step Step, f *facet) *ticket {
	t := &ticket{Task: Task{Step: step, Path: l.path}, level: l, facet: f}
	switch {
	case step == Begin && l.parent != nil:
		t.after = l.parent.after
	case step == Expand && f.sub == nil:
		t.after = f.after
	case step == Conclude:
		t.after = l.lastMerged
	case step == Cross && f.sub != nil:
		t.after = f.sub.lastMerged
	default:
		t.after = l.walk.merging
	}
	if f != nil {
		t.Normal, t.attempt = f.Normal, f.attempt
		f.awaits++
	}
	return t
}

func (t *ticket) isVoid() bool {
	return !t.level.isLive() || t.facet != nil && t.facet.attempt != t.attempt
}

// New returns a walk that has yet to begin.
func New(c *Cone, o Options) *Walk {
	w := &Walk{options: o, cone: c, issued: map[int64]*ticket{}, isItem: map[string]bool{}, unqueued: map[*level]bool{}}
	w.top = w.newLevel(nil)
	w.top.order = c.whole().order()
	if o.Found != nil {
		for _, item := range c.items {
			w.isItem[keyOf(item)] = true
		}
	}
	return w
}

// Seed adds rows that are known to be valid, as far as the items so far show them to be facets.
func (w *Walk) Seed(ctx context.Context, rows []rat.IntVec) error {
	whole := w.cone.whole()
	for _, row := range rows {
		row = w.cone.reduce(row)
		set, free := whole.tight(ctx, row), units(row.Len(), whole.columns)
		for k := 0; k < len(set) && len(free) > 1; k++ {
			free = annihilate(ctx, free, whole.vectors[set[k]])
		}
		if err := ctx.Err(); err != nil {
			return err
		}
		if len(free) > 1 || row.IsZero() {
			continue
		}
		found, err := whole.describe(ctx, row, set)
		if err != nil {
			return err
		}
		if w.top.byKey[found.Key] == nil {
			w.top.admit(&facet{Facet: found, level: w.top, counted: len(w.cone.items)})
		}
	}
	return nil
}

// Cone returns the items so far.
func (w *Walk) Cone() *Cone { return w.cone }

// Done reports whether all facets are known.
func (w *Walk) Done() bool { return w.top.done }

// Facets returns the facets so far, one of each orbit.
func (w *Walk) Facets() []Facet {
	facets := make([]Facet, len(w.top.facets))
	for k, f := range w.top.facets {
		facets[k] = f.Facet
	}
	return facets
}

// Counts returns how many orbits of facets are known, and how many must still be closed.
func (w *Walk) Counts() (known, open int) { return len(w.top.facets), w.top.needed }

// Proof returns the facets of a finished walk that were skipped or split, and the remainder.
func (w *Walk) Proof() *model.Walk {
	isPlain := func(f model.Facet) bool { return !f.Skipped && len(f.Facets) == 0 }
	return &model.Walk{Facets: slices.DeleteFunc(w.top.proof(), isPlain), Remainder: w.top.rays}
}

// Next returns a task. It reports false if the walk is done, or must wait for an outcome.
func (w *Walk) Next() (Task, bool) {
	for l := range w.unqueued {
		l.requeue()
		delete(w.unqueued, l)
	}
	var t *ticket
	for t == nil && len(w.urgent) > 0 {
		if t, w.urgent = w.urgent[0], w.urgent[1:]; t.isVoid() {
			t = nil
		}
	}
	if t == nil {
		t = w.top.next()
	}
	if t == nil {
		return Task{}, false
	}
	return w.issue(t, t.level.numItems()), true
}

func (w *Walk) issue(t *ticket, items int) Task {
	w.lastID++
	t.ID, t.Items, w.issued[w.lastID] = w.lastID, items, t
	return t.Task
}

// Release takes back tasks that will have no outcome, to hand them out again. A facet that
// was to be expanded waits for its turn anew, since lighter ones may have been found.
func (w *Walk) Release(ids ...int64) {
	for _, id := range ids {
		t := w.issued[id]
		switch delete(w.issued, id); {
		case t == nil || t.isVoid():
		case t.Step == Expand && t.facet.sub == nil:
			t.level.reopen(t.facet)
		default:
			w.urgent = append(w.urgent, t)
		}
	}
}

func (w *Walk) releaseAll() { w.Release(slices.Sorted(maps.Keys(w.issued))...) }

// Merge takes in an outcome. It ignores one that it does not wait for.
func (w *Walk) Merge(o Outcome) {
	t := w.issued[o.ID]
	if delete(w.issued, o.ID); t == nil {
		return
	}
	l, f := t.level, t.facet
	for above := l; above != nil; above = above.above() {
		above.work += o.Work
	}
	if t.isVoid() {
		return
	}
	if w.merging, l.lastMerged = t.ID, t.ID; f != nil {
		f.after = t.ID
	}
	switch t.Step {
	case Begin:
		l.beginning, l.order = false, o.Order
		if w.learn(l, nil, o.Facets, t.Items); len(o.Facets) == 0 {
			l.finish(nil)
		}
	case Expand, Cross:
		f.awaits--
		switch {
		case !o.Failed:
			if t.Step == Expand {
				l.unsplit(f)
			}
			w.learn(l, f, o.Facets, t.Items)
			l.settle(f)
		case t.Step == Cross:
			l.reopen(f)
		default:
			l.passedLimit(f, failure{f.Items, o.Held, t.Limit})
		}
	case Confirm:
		w.confirm(f, o)
	case Conclude:
		l.concluding, l.attempt.after, l.attempt.work = false, l.work, o.Work+1500*int64(len(l.facets))
		if o.Failed {
			l.setPivot(o.Pivot)
		} else {
			l.rays = o.Rays
			l.finish(t.remainder)
		}
	}
}

func (l *level) above() *level {
	if l.parent == nil {
		return nil
	}
	return l.parent.level
}

func (l *level) passedLimit(f *facet, failed failure) {
	if f.failure, f.isRetried = failed, false; f.sub != nil {
		l.settle(f)
		return
	}
	l.splitUp(f)
	if f.isProbe, f.wasProbed = failed.limit == probeWork, true; !f.isProbe && (l.hard.items == 0 || f.Items < l.hard.items) {
		l.hard = failed
	}
}

// learn takes in the neighbours that a facet has among so many items. The facet is nil at the start.
func (w *Walk) learn(l *level, from *facet, neighbours []Facet, items int) {
	for _, found := range neighbours {
		f := l.byKey[found.Key]
		if f == nil {
			f = &facet{Facet: found, level: l, counted: items, after: w.merging}
			if l.parent != nil || w.options.Found == nil {
				l.admit(f)
			} else {
				l.byKey[f.Key], w.urgent = f, append(w.urgent, l.ticket(Confirm, f))
			}
		}
		if f.state == unconfirmed && from != nil {
			f.waiting = append(f.waiting, neighbour{from, from.attempt, found.Normal})
			from.awaits++
		}
	}
}

// confirm takes in the oracle's answer. If there is an item beyond f, each facet that
// took f for its neighbour rotates on from there.
func (w *Walk) confirm(f *facet, o Outcome) {
	l, waiting := w.top, f.waiting
	if f.waiting = nil; o.Failed {
		delete(l.byKey, f.Key)
		w.addItem(o.Fact)
	} else {
		w.options.Found(o.Fact, false)
		l.admit(f)
	}
	for _, n := range waiting {
		if n.facet.attempt != n.attempt || l.done {
			continue
		}
		if n.facet.awaits--; o.Failed {
			t := l.ticket(Cross, n.facet)
			t.Rows, t.after, w.urgent = []rat.IntVec{n.normal}, w.merging, append(w.urgent, t)
		}
		l.settle(n.facet)
	}
}

// addItem adds an item with all its images, unless it is known.
func (w *Walk) addItem(fact oracle.Fact) {
	if !w.isItem[keyOf(fact.Vector)] {
		w.options.Found(fact, true)
		w.cone = w.cone.Grow(Images(w.cone.axes, []rat.IntVec{fact.Vector}, w.isItem))
	}
}
