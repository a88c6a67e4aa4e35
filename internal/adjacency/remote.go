package adjacency

// Tasks in other processes: how a cone and outcomes travel, and how a walk takes over the tasks
// that an earlier run has handed out.

import (
	"context"
	"math"
	"slices"

	"github.com/exactvlp/exactvlp/internal/group"
	"github.com/exactvlp/exactvlp/internal/oracle"
	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
)

// Generators returns those with which [Rebuild] gives a cone that has the same keys.
func (c *Cone) Generators() []group.Perm {
	if c.axes != nil {
		return c.axes.Generators()
	}
	return c.group.Generators()
}

// Rebuild returns the cone that has the given items and generators.
func Rebuild(ctx context.Context, items []rat.IntVec, generators []group.Perm, grows bool) (*Cone, error) {
	if !grows {
		return NewCone(ctx, items, generators)
	}
	axes, err := group.New(ctx, items[0].Len(), generators, nil)
	if err != nil {
		return nil, err
	}
	return NewGrowingCone(ctx, items, axes)
}

// Describe returns, for a task that is out, the task whose outcome gave rise to it. It also
// returns a size, with which its work goes among those of its step and depth.
func (w *Walk) Describe(id int64) (after int64, size float64) {
	const steepness = 3
	t := w.issued[id]
	switch t.Step {
	case Expand:
		return t.after, math.Pow(float64(max(t.facet.Items-t.level.dimension(), 0)+4), steepness)
	case Cross:
		return t.after, float64(1 + len(t.Rows))
	case Conclude:
		return t.after, float64(t.Limit) + 1e4*float64(1+len(t.Rows))
	}
	return t.after, 1
}

// Packed are some outcomes, for package gob. They list a facet only once, however many have it.
type Packed struct {
	Facets   []packedFacet
	Outcomes []packedOutcome
}

type packedFacet struct {
	Normal     string
	Key, Orbit string // empty for the normal, and for 1
	Items      int
}

type packedOutcome struct {
	Work   int64
	Facets []int
	Failed bool
	Held   int
	Fact   *oracle.Fact
	Order  string
	Pivot  []rat.IntVec
	Rays   []model.Facet
}

// Pack returns the outcomes in a form that is quick to merge.
func Pack(outcomes []Outcome) (p Packed) {
	place := make(map[packedFacet]int)
	for _, o := range outcomes {
		packed := packedOutcome{Work: o.Work, Failed: o.Failed, Held: o.Held, Order: o.Order.String(), Pivot: o.Pivot, Rays: o.Rays}
		if o.Fact.Vector.Len() > 0 {
			packed.Fact = &o.Fact
		}
		for _, f := range o.Facets {
			one := packedFacet{Normal: keyOf(f.Normal), Items: f.Items}
			if f.Key != one.Normal {
				one.Key = "k" + f.Key // a key may be empty
			}
			if f.Orbit.Cmp(rat.Int(1)) != 0 {
				one.Orbit = f.Orbit.String()
			}
			if _, isListed := place[one]; !isListed {
				place[one], p.Facets = len(p.Facets), append(p.Facets, one)
			}
			packed.Facets = append(packed.Facets, place[one])
		}
		p.Outcomes = append(p.Outcomes, packed)
	}
	return p
}

func (p packedFacet) key() string {
	if p.Key == "" {
		return p.Normal
	}
	return p.Key[1:]
}

func (p packedFacet) unpack() (f Facet, err error) {
	f = Facet{Key: p.key(), Items: p.Items, Orbit: rat.Int(1)}
	if err = f.Normal.UnmarshalBinary([]byte(p.Normal)); err == nil && p.Orbit != "" {
		f.Orbit, err = rat.Parse(p.Orbit)
	}
	return f, err
}

// MergePacked merges the outcomes of the given tasks in turn, and calls merged after each. Most
// neighbours are known already, and those it does not even decode.
func (w *Walk) MergePacked(ids []int64, p Packed, merged func()) (err error) {
	if len(ids) != len(p.Outcomes) {
		return ErrMisfit
	}
	for k, packed := range p.Outcomes {
		t := w.issued[ids[k]]
		if t == nil {
			continue
		}
		o := Outcome{ID: t.ID, Work: packed.Work, Failed: packed.Failed, Held: packed.Held, Pivot: packed.Pivot, Rays: packed.Rays}
		if packed.Fact != nil {
			o.Fact = *packed.Fact
		}
		if o.Order, err = rat.Parse(packed.Order); err != nil {
			return err
		}
		for _, place := range packed.Facets {
			if f := t.level.byKey[p.Facets[place].key()]; f != nil && f.state != unconfirmed && t.Step != Begin {
				continue
			}
			found, err := p.Facets[place].unpack()
			if err != nil {
				return err
			}
			o.Facets = append(o.Facets, found)
		}
		w.Merge(o)
		merged()
	}
	return nil
}

// An Adopter finds the tasks of an earlier run in a walk that was restored from its checkpoint.
type Adopter struct {
	walk     *Walk
	byNormal map[*level]map[string]*facet
}

// Adopter returns one that is of use until the first call of [Walk.Next].
func (w *Walk) Adopter() *Adopter { return &Adopter{w, map[*level]map[string]*facet{}} }

// Adopt hands out those tasks that the walk needs as they are, and returns their new ids, or 0.
// The items are those that the earlier run had then. If they go beyond the walk's, it gains them.
func (a *Adopter) Adopt(items []rat.IntVec, tasks []Task) []int64 {
	w, ids := a.walk, make([]int64, len(tasks))
	for k, item := range items {
		if k == len(w.cone.items) && w.options.Found != nil {
			w.addItem(oracle.Fact{Vector: item})
		}
		if k >= len(w.cone.items) || !isEqual(item, w.cone.items[k]) {
			return ids
		}
	}
	urgent := make(map[string][]*ticket)
	for _, t := range w.urgent {
		urgent[keyOf(t.Normal)] = append(urgent[keyOf(t.Normal)], t)
	}
	for k, task := range tasks {
		l := a.level(task.Path)
		if l == nil || l.parent != nil && l.items != task.Items {
			continue
		}
		if t := a.ticket(l, task, urgent[keyOf(task.Normal)]); t != nil {
			ids[k] = w.issue(t, task.Items).ID
		}
	}
	w.urgent = slices.DeleteFunc(w.urgent, func(t *ticket) bool { return w.issued[t.ID] == t })
	return ids
}

// level returns the live one at the end of a path, or nil.
func (a *Adopter) level(path []rat.IntVec) *level {
	l := a.walk.top
	for _, normal := range path {
		f := a.facet(l, normal)
		if f == nil || f.sub == nil {
			return nil
		}
		l = f.sub
	}
	if !l.isLive() {
		return nil
	}
	return l
}

func (a *Adopter) facet(l *level, normal rat.IntVec) *facet {
	if a.byNormal[l] == nil {
		a.byNormal[l] = make(map[string]*facet)
	}
	known := a.byNormal[l]
	for _, f := range l.facets[len(known):] {
		known[keyOf(f.Normal)] = f
	}
	return known[keyOf(normal)]
}

// ticket returns the one for a task on a level, or nil. It leaves alone what depends on much of
// the earlier run's state, and is rare or cheap: the attempts to conclude, and the ridges of a split facet.
func (a *Adopter) ticket(l *level, task Task, urgent []*ticket) *ticket {
	for _, t := range urgent {
		if a.walk.issued[t.ID] != t && !t.isVoid() && t.level == l && t.Step == task.Step &&
			(t.Step == Confirm || t.Step == Cross) && slices.EqualFunc(t.Rows, task.Rows, isEqual) {
			return t
		}
	}
	if task.Step == Begin && len(l.byKey) == 0 && !l.beginning {
		l.beginning = true
		return l.ticket(Begin, nil)
	}
	f := a.facet(l, task.Normal)
	if task.Step != Expand || f == nil || f.state != open {
		return nil
	}
	f.state, a.walk.unqueued[l] = active, true
	t := l.ticket(Expand, f)
	t.Limit = task.Limit
	return t
}

func isEqual(a, b rat.IntVec) bool { return a.Len() == b.Len() && a.Cmp(b) == 0 }
