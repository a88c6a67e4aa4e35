package reverse

// Reverse search visits every basis, and one vertex may have astronomically many. The
// double description method does not mind that, but holds a cone that grows with the answer.
// So the two run by turns, and the cone is given up when it passes a bound on its memory.
// That bound and its share of the work rise, up to a constant, if the search meets many bases
// for each row that it finds. Work is counted and not timed, so a run on one thread repeats.

import (
	"bytes"
	"cmp"
	"context"
	"encoding/gob"
	"errors"
	"fmt"
	"math"
	"math/big"
	"runtime/debug"
	"slices"

	"github.com/exactvlp/exactvlp/dd"
	"github.com/exactvlp/exactvlp/internal/cluster"
	"github.com/exactvlp/exactvlp/internal/parallel"
	"github.com/exactvlp/exactvlp/internal/work"
	"github.com/exactvlp/exactvlp/model"
)

const (
	firstTurn = 100_000_000

	// Up to lowDimension an answer is at most twice as long as its input, so the cone runs alone.
	lowDimension = 3

	// For each step of degeneracy, the cone may take coneBytes, and gets as much work as the
	// search, up to mostShare times. It may always have raysPerRow for each row of the input,
	// which is enough in low dimension.
	coneBytes, basesPerStep, mostSteps = 24 << 20, 4, 32
	mostShare, raysPerRow              = 3, 8
)

// A Race counts the vertices, rays and facets of a polyhedron, and may list the description
// that is not given. It can be stopped, and unless it lists, saved.
type Race struct {
	Given     *model.Polyhedron // valid
	From      model.Description
	ExactOnly bool

	// Yield, if not nil, receives the other description in parts that are not empty. The
	// first has all lines or equations. Progress, if not nil, may call MarshalBinary.
	Yield    func(part *model.Polyhedron) error
	Progress func(model.Progress)

	firstTurn, coneBytes int64 // if not 0, they replace the constants

	state     savedRace            // without the cone and the search
	watchCone func(model.Progress) // during its turn
	cone      *dd.Converter        // nil before its first turn, and once it is given up
	search    *Search              // nil until it is planned
	listed    listed
}

// A savedRace is part of the checkpoint format, like a [Saved].
type savedRace struct {
	Cone   []byte
	Search *Saved

	ConeWork, SearchWork int64
	Outgrown             int64 // the bound at which a cone was last given up
	Done, Empty          bool
	Total                Tally // if Done
}

var errOutgrown = errors.New("the cone has outgrown its bound")

// Run returns the status and the counts. If ctx ends first, Run may be called again.
func (r *Race) Run(ctx context.Context) (*model.Result, error) {
	if cluster.Of(ctx) != nil {
		if err := r.runOnCluster(ctx); err != nil {
			return nil, err
		}
	}
	for !r.state.Done {
		limit, step, used := cmp.Or(r.firstTurn, firstTurn)+(r.state.ConeWork+r.state.SearchWork)/8, r.searchTurn, &r.state.SearchWork
		switch due := min(r.degeneracy(), mostShare) * r.state.SearchWork; {
		case !r.hasRoomForCone():
			r.cone, r.state.ConeWork = nil, due
		case r.state.ConeWork <= due, r.Given.Dim <= lowDimension:
			step, used = r.coneTurn, &r.state.ConeWork
		}
		if r.search == nil && r.cone == nil && r.state.Outgrown > 0 {
			limit, step = math.MaxInt64, r.plan // an interrupted plan starts anew, and nothing else could run
		}
		if err := turn(ctx, limit, used, step); err != nil {
			return nil, err
		}
	}
	result := &model.Result{Status: model.Solved, Counts: &model.Counts{
		Vertices: big.NewInt(r.state.Total.Vertices), Rays: big.NewInt(r.state.Total.Rays), Inequalities: big.NewInt(r.state.Total.Inequalities),
	}}
	if r.state.Empty {
		result.Status = model.Infeasible
	}
	return result, nil
}

// turn runs a step with a limit on its work, and reaching that is no error.
func turn(parent context.Context, limit int64, used *int64, step func(context.Context) error) error {
	ctx, meter, cancel := work.WithLimit(parent, limit)
	defer cancel()
	err := step(ctx)
	*used += meter.Used()
	if _, isCallers := errors.AsType[yieldError](err); !isCallers && errors.Is(err, context.Canceled) && ctx.Err() != nil {
		return parent.Err()
	}
	return err
}

// degeneracy returns 1, or a step for each basesPerStep that a row of the search has cost.
func (r *Race) degeneracy() (steps int64) {
	if r.search == nil {
		return 1
	}
	state := &r.search.state
	return min(max(state.Bases/(1+state.Found.total())/basesPerStep, 1), mostSteps)
}

// coneBound returns the bytes that a cone may take now.
func (r *Race) coneBound() int64 {
	return min(r.degeneracy()*cmp.Or(r.coneBytes, coneBytes), debug.SetMemoryLimit(-1)/4)
}

func (r *Race) hasRoomForCone() bool {
	return !r.listed.isForgotten && (r.cone != nil || r.coneBound() >= 2*r.state.Outgrown)
}

// mostRays estimates how many rays fit in a bound, in the cone and then in its canonical form.
func (r *Race) mostRays(bound int64) int64 {
	p, bits := r.Given, 0
	rows := slices.Concat(p.Inequalities, p.Equations)
	if r.From == model.ByGenerators {
		rows = slices.Concat(p.Vertices, p.Rays, p.Lines)
	}
	const samples = 64
	for i := 0; i < len(rows); i += 1 + len(rows)/samples {
		bits = max(bits, rows[i].Primitive().BitLen()-1)
	}
	entry := int64(48)
	if minor := int64(bits * p.Dim); minor > wordBits {
		entry += 64 + minor/4
	}
	return max(bound/(200+entry*int64(1+p.Dim)), raysPerRow*int64(len(rows)))
}

func (r *Race) coneTurn(parent context.Context) (err error) {
	ctx, giveUp := context.WithCancelCause(parent)
	defer giveUp(nil)
	bound := max(r.coneBound(), r.state.Outgrown)
	most := r.mostRays(bound)
	r.watchCone = func(p model.Progress) {
		held := p.Vertices
		if r.From == model.ByGenerators {
			held = p.Facets
		}
		if int64(held) > most {
			giveUp(errOutgrown)
		}
		r.report(p)
	}
	if r.cone == nil {
		if err := r.startCone(); err != nil {
			return err
		}
	}
	image, err := r.cone.Run(ctx)
	switch {
	case err != nil && errors.Is(context.Cause(ctx), errOutgrown):
		r.cone, r.state.Outgrown = nil, max(bound, 1)
		return nil
	case err != nil:
		return err
	case image == nil:
		r.state.Done, r.state.Empty = true, true
		return nil
	}
	r.state.Done, r.state.Total = true, Tally{int64(len(image.Vertices)), int64(len(image.Rays)), int64(len(image.Inequalities))}
	if r.Yield == nil {
		return nil
	}
	return r.yield(r.listed.rest(image, r.From))
}

func (r *Race) startCone() (err error) {
	r.cone, err = dd.NewConverter(r.Given, r.From, dd.Options{Progress: func(p model.Progress) { r.watchCone(p) }})
	return err
}

// plan makes the search, or finds the polyhedron empty.
func (r *Race) plan(ctx context.Context) error {
	r.report(model.Progress{Phase: "removing redundant rows"})
	tree, err := Plan(ctx, r.Given, r.From, r.ExactOnly)
	if err != nil {
		return err
	}
	if tree == nil {
		r.state.Done, r.state.Empty = true, true
		return nil
	}
	r.search = New(tree, Options{})
	return r.found(tree.Known())
}

func (r *Race) searchTurn(ctx context.Context) error {
	if r.search == nil {
		if err := r.plan(ctx); err != nil || r.state.Done {
			return err
		}
	}
	r.search.options.List, r.search.options.Workers = r.Yield != nil, parallel.Threads(ctx)
	if err := r.search.Run(ctx, r.found); err != nil {
		return err
	}
	r.state.Done, r.state.Total = true, r.search.Tally()
	return nil
}

// found passes on what the search has found.
func (r *Race) found(part *model.Polyhedron) error {
	if r.Yield != nil {
		r.listed.add(part, max(r.coneBound(), r.state.Outgrown)/2)
	}
	r.report(r.search.Progress())
	return r.yield(part)
}

// A yieldError is the caller's own, and never the end of a turn.
type yieldError struct{ error }

func (e yieldError) Unwrap() error { return e.error }

func (r *Race) yield(part *model.Polyhedron) error {
	if r.Yield == nil || len(part.Vertices)+len(part.Rays)+len(part.Lines)+len(part.Inequalities)+len(part.Equations) == 0 {
		return nil
	}
	if err := r.Yield(part); err != nil {
		return yieldError{err}
	}
	return nil
}

func (r *Race) report(p model.Progress) {
	if r.Progress != nil {
		r.Progress(p)
	}
}

// MarshalBinary saves the race in a form that later releases can read.
func (r *Race) MarshalBinary() (_ []byte, err error) {
	saved := r.state
	if r.search != nil && !r.state.Done {
		saved.Search = r.search.Save()
	}
	if r.cone != nil && !r.state.Done {
		if saved.Cone, err = r.cone.MarshalBinary(); err != nil {
			return nil, err
		}
	}
	var data bytes.Buffer
	err = gob.NewEncoder(&data).Encode(saved)
	return data.Bytes(), err
}

// UnmarshalBinary makes a new race continue a saved one on the same input.
func (r *Race) UnmarshalBinary(data []byte) (err error) {
	var saved savedRace
	if err := gob.NewDecoder(bytes.NewReader(data)).Decode(&saved); err != nil {
		return fmt.Errorf("reading a saved search: %w", err)
	}
	if saved.Search != nil {
		r.search, err = Restore(saved.Search, Options{})
	}
	if saved.Cone != nil && err == nil {
		if err = r.startCone(); err == nil {
			err = r.cone.UnmarshalBinary(saved.Cone)
		}
	}
	r.state = saved
	r.state.Cone, r.state.Search = nil, nil
	return err
}
