package adjacency

import (
	"context"
	"errors"
	"slices"

	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
)

// A Saved is a walk on one face, for package gob. It is part of the checkpoint format:
// fields may be added, and none may change its name or meaning. It holds no keys, so it
// does not depend on which image of a set is the canonical one.
type Saved struct {
	Items  int
	Facets []SavedFacet
	Work   int64
	Done   bool
	Rays   []model.Facet
}

// A SavedFacet is closed, or split, or else open.
type SavedFacet struct {
	Normal          rat.IntVec
	Closed, Skipped bool
	Split           *Saved
	Proof, Rays     []model.Facet
}

// Save returns what the walk has found. It leaves out the tasks that are under way.
func (w *Walk) Save() *Saved { return w.top.save() }

func (l *level) save() *Saved {
	saved := &Saved{Items: l.numItems(), Work: l.work, Done: l.done, Rays: l.rays, Facets: make([]SavedFacet, len(l.facets))}
	for k, f := range l.facets {
		saved.Facets[k] = SavedFacet{Normal: f.Normal, Closed: f.state == closed, Skipped: f.skipped, Proof: f.proof, Rays: f.rays}
		if f.sub != nil && !f.isProbe && !l.done {
			saved.Facets[k].Split = f.sub.save()
		}
	}
	return saved
}

// ErrMisfit reports a saved walk that belongs to another cone.
var ErrMisfit = errors.New("the saved walk does not fit the problem")

// Restore returns the walk that was saved. It checks the form of the data, and trusts its mathematics.
func Restore(ctx context.Context, c *Cone, saved *Saved, o Options) (*Walk, error) {
	if saved.Items != len(c.items) {
		return nil, ErrMisfit
	}
	w := New(c, o)
	return w, w.top.restore(ctx, saved)
}

func (l *level) restore(ctx context.Context, saved *Saved) error {
	if saved.Items < 1 || saved.Items > len(l.walk.cone.items) {
		return ErrMisfit
	}
	face, err := l.walk.cone.first(saved.Items).face(ctx, l.path)
	if err != nil {
		return err
	}
	l.items, l.order, l.work, l.attempt.after = saved.Items, face.order(), saved.Work, saved.Work
	for _, one := range saved.Facets {
		if one.Normal.Len() != l.walk.cone.items[0].Len() || !slices.Contains(face.columns, lastEntry(one.Normal)) {
			return ErrMisfit
		}
		found, err := face.describe(ctx, one.Normal, face.tight(ctx, one.Normal))
		if err = errors.Join(err, ctx.Err()); err != nil {
			return err
		}
		f := &facet{Facet: found, level: l, counted: saved.Items, skipped: one.Skipped, proof: one.Proof, rays: one.Rays}
		switch l.admit(f); {
		case one.Closed:
			l.close(f)
		case one.Split != nil:
			f.failure.limit = max(one.Split.Work, probeWork)
			l.splitUp(f)
			if err := f.sub.restore(ctx, one.Split); err != nil {
				return err
			}
			if f.sub.done && len(f.uncrossed) == 0 {
				return ErrMisfit
			}
		}
	}
	l.done, l.rays = saved.Done, saved.Rays
	l.requeue()
	return nil
}
