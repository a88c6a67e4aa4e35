package decompose

import (
	"bytes"
	"context"
	"encoding"
	"encoding/gob"
	"errors"
	"fmt"
	"math"

	"github.com/exactvlp/exactvlp/internal/certify"
	"github.com/exactvlp/exactvlp/internal/cluster"
	"github.com/exactvlp/exactvlp/internal/work"
	"github.com/exactvlp/exactvlp/model"
)

// A method that holds one cone is the faster for as long as that cone stays near the size
// of the answer. Nobody knows that size beforehand, but a short walk gives an estimate. So
// the walk joins in once the cone is large, and the two run by turns until one has the image.
// The further the cone has outgrown the estimate, and the larger a group of symmetries, the
// more of the work goes to the walk. Work is counted and not timed, so a run on one thread repeats.

// A Method computes an image in one cone. If the context of Run ends, it may be called again.
type Method interface {
	encoding.BinaryMarshaler
	encoding.BinaryUnmarshaler
	Run(context.Context) (*model.Result, error)
	Partial() *model.Partial
}

// A Policy says which of the two may run.
type Policy int

// The policies.
const (
	ByTurns Policy = iota
	OnlyCone
	OnlyWalk
)

// A Race is a [Method] that is made of another and a [Solver].
type Race struct {
	Policy Policy
	Dim    int     // of the image's space
	Order  float64 // of the group of symmetries, or 0
	Cone   Method  // its progress must go through Watch
	Walk   *Solver

	coneWork, walkWork int64
	held               int    // the rays of the cone
	pause              func() // ends the cone's turn, if it is over
}

const (
	// Without a symmetry, the walk joins a cone of so many rays after so much work, but not in
	// low dimension. There a cone stays small, and a walk pays for every item at every ridge.
	largeCone, longWork, lowDimension = 8000, 4e9, 6

	// fairOrder is the order of a group at which the two get the same work.
	fairOrder = 32

	leastShare, mostShare = 1.0 / 16, 16
	shortestTurn          = 2_000_000
)

// Watch returns the function to which the cone reports. It passes the reports on to
// progress, which may be nil.
func (r *Race) Watch(progress func(model.Progress)) func(model.Progress) {
	if r.Policy != ByTurns {
		return progress
	}
	return func(p model.Progress) {
		if progress != nil {
			progress(p)
		}
		if r.pause != nil && p.Phase != certify.Phase && p.Open > 0 {
			r.held = max(p.Vertices, p.Facets)
			r.pause()
		}
	}
}

// share returns how much work the walk should have for each unit of the cone's.
func (r *Race) share(coneWork int64) float64 {
	share := 0.0
	if r.Order > 1 {
		share = r.Order / fairOrder
	}
	if r.Dim > lowDimension && r.held > largeCone && coneWork > longWork {
		share = max(share, leastShare)
		if walk := r.Walk.walk; walk != nil {
			// Each closed facet has led to known/closed others, and each of the known ones will.
			known, open := walk.Counts()
			closed := float64(known-open) / float64(1+known)
			share = max(share, float64(r.held)/max(r.Order, 1)/float64(1+known)*closed*math.Sqrt(closed)/6)
		}
	}
	return min(share, mostShare)
}

// lag returns how much more work the walk should have had.
func (r *Race) lag(coneWork, walkWork int64) float64 {
	return r.share(coneWork)*float64(coneWork+shortestTurn) - float64(walkWork)
}

var errTurn = errors.New("the turn has ended")

// Run implements [Method].
func (r *Race) Run(ctx context.Context) (*model.Result, error) {
	switch {
	case r.Policy == OnlyWalk, cluster.Of(ctx) != nil:
		r.Walk.hints = r.Cone.Partial()
		return r.Walk.Run(ctx)
	case r.Policy == OnlyCone, r.Dim <= lowDimension && r.Order <= 1:
		return r.Cone.Run(ctx)
	}
	for {
		var result *model.Result
		var err error
		if r.lag(r.coneWork, r.walkWork) > 0 {
			if r.Walk.walk == nil {
				r.Walk.hints = r.Cone.Partial()
			}
			result, err = turn(ctx, r.Walk.Run, &r.Walk.pause, &r.walkWork, func(done int64) bool { return r.lag(r.coneWork, done) <= 0 })
		} else {
			result, err = turn(ctx, r.Cone.Run, &r.pause, &r.coneWork, func(done int64) bool { return r.lag(done, r.walkWork) > 0 })
		}
		if !errors.Is(err, errTurn) {
			return result, err
		}
	}
}

// turn runs a method until its work is enough, but for long enough to make the change worthwhile.
func turn(
	parent context.Context, run func(context.Context) (*model.Result, error), pause *func(), done *int64, isEnough func(int64) bool,
) (*model.Result, error) {
	ctx, end := context.WithCancelCause(parent)
	defer end(nil)
	ctx, meter := work.WithMeter(ctx)
	*pause = func() {
		if used := meter.Used(); used > shortestTurn+*done/8 && isEnough(*done+used) {
			end(errTurn)
		}
	}
	result, err := run(ctx)
	if *done += meter.Used(); errors.Is(err, context.Canceled) && parent.Err() == nil && errors.Is(context.Cause(ctx), errTurn) {
		return nil, errTurn
	}
	return result, err
}

// Partial implements [Method].
func (r *Race) Partial() *model.Partial {
	partial := r.Cone.Partial()
	r.Walk.addFacts(partial)
	return partial
}

// walkMark begins a saved race that has a walk. One that has none is just the saved cone.
const walkMark = "with a walk\n"

// A savedRace is part of the checkpoint format, like a savedSolver.
type savedRace struct {
	Cone               []byte
	Walk               *savedSolver
	ConeWork, WalkWork int64
	Held               int
}

// MarshalBinary implements [Method].
func (r *Race) MarshalBinary() ([]byte, error) {
	cone, err := r.Cone.MarshalBinary()
	walk := r.Walk.save()
	if err != nil || walk == nil {
		return cone, err
	}
	data := bytes.NewBufferString(walkMark)
	err = gob.NewEncoder(data).Encode(savedRace{cone, walk, r.coneWork, r.walkWork, r.held})
	return data.Bytes(), err
}

// UnmarshalBinary implements [Method].
func (r *Race) UnmarshalBinary(data []byte) error {
	rest, hasWalk := bytes.CutPrefix(data, []byte(walkMark))
	if !hasWalk {
		return r.Cone.UnmarshalBinary(data)
	}
	var saved savedRace
	if err := gob.NewDecoder(bytes.NewReader(rest)).Decode(&saved); err != nil {
		return fmt.Errorf("reading a saved walk: %w", err)
	}
	r.coneWork, r.walkWork, r.held = saved.ConeWork, saved.WalkWork, saved.Held
	return errors.Join(r.Cone.UnmarshalBinary(saved.Cone), r.Walk.restore(saved.Walk))
}
