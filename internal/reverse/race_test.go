package reverse

import (
	"context"
	"errors"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/exactvlp/exactvlp/dd"
	"github.com/exactvlp/exactvlp/internal/parallel"
	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
)

func counted(result *model.Result) Tally {
	return Tally{result.Counts.Vertices.Int64(), result.Counts.Rays.Int64(), result.Counts.Inequalities.Int64()}
}

func TestEachRowComesOnceWhoeverWins(t *testing.T) {
	ctx, bySearch, byBoth := parallel.WithThreads(t.Context(), 1), 0, 0
	for seed := range 400 {
		p, from := drawn(seed), model.Description(seed/4%2)
		want, err := dd.Convert(ctx, p, from)
		require.NoError(t, err)
		var got collector
		r := &Race{Given: p, From: from, Yield: got.add, firstTurn: 100, coneBytes: 1 << (8 + seed%13)}
		if seed%3 > 0 && want != nil { // the search has a head start
			require.NoError(t, r.plan(ctx))
			require.NoError(t, turn(ctx, int64(seed)*10, new(int64), func(ctx context.Context) error {
				r.search.options = Options{List: true, Workers: 1, TaskWork: 1}
				return r.search.Run(ctx, r.found)
			}))
			r.state.SearchWork = int64(seed%2) * 1e9
		}
		result, err := r.Run(ctx)
		require.NoError(t, err)
		if require.Equal(t, want == nil, result.Status == model.Infeasible); want == nil {
			want = new(model.Polyhedron)
		}
		require.Equal(t, other(want, from), other(&got.Polyhedron, from), "seed %d", seed)
		require.Equal(t, tallyOf(want), counted(result), "seed %d", seed)
		switch {
		case r.search == nil:
		case r.search.Done():
			bySearch++
		case r.search.state.Found.total() > 0:
			byBoth++
		}
	}
	require.Greater(t, bySearch, 20)
	require.Greater(t, byBoth, 5)
}

// cube returns the vertices of the unit cube, whose facets have (dim−1)! bases each, or so.
func cube(dim int) *model.Polyhedron {
	p := &model.Polyhedron{Dim: dim}
	for set := range 1 << dim {
		v := make(rat.Vec, dim)
		for k := range v {
			v[k] = rat.Int(int64(set >> k & 1))
		}
		p.Vertices = append(p.Vertices, v)
	}
	return p
}

func TestAConeThatWasGivenUpReturnsWhereBasesAbound(t *testing.T) {
	const dim = 8
	r := &Race{Given: cube(dim), From: byV, firstTurn: 1e6, state: savedRace{Outgrown: coneBytes}}
	require.False(t, r.hasRoomForCone())
	result, err := r.Run(parallel.WithThreads(t.Context(), 1))
	require.NoError(t, err)
	require.Equal(t, Tally{Vertices: 1 << dim, Inequalities: 2 * dim}, counted(result))
	require.False(t, r.search.Done())
}

func TestARaceContinuesFromWhereverItWasSaved(t *testing.T) {
	ctx := parallel.WithThreads(t.Context(), 1)
	for _, coneBytes := range []int64{1, 1 << 30} {
		newRace := func() *Race { return &Race{Given: permutahedron(6), From: byH, firstTurn: 1e5, coneBytes: coneBytes} }
		r, reports := newRace(), 0
		var states [][]byte
		save := func() {
			saved, err := r.MarshalBinary()
			require.NoError(t, err)
			states = append(states, saved)
		}
		r.Progress = func(p model.Progress) {
			if reports++; reports%10 == 0 || p.Phase != "converting" {
				save()
			}
		}
		save()
		_, err := r.Run(ctx)
		require.NoError(t, err)
		save()
		require.Greater(t, len(states), 5)
		for _, saved := range states {
			r = newRace()
			require.NoError(t, r.UnmarshalBinary(saved))
			result, err := r.Run(ctx)
			require.NoError(t, err)
			require.Equal(t, Tally{Vertices: 720, Inequalities: 62}, counted(result))
		}
	}
	require.Error(t, new(Race).UnmarshalBinary([]byte("no gob")))
}

func TestTheCallersErrorEndsARace(t *testing.T) {
	for _, want := range []error{errors.New("enough"), context.Canceled} {
		calls := 0
		r := &Race{Given: permutahedron(6), From: byH, firstTurn: 1, coneBytes: 1, Yield: func(*model.Polyhedron) error {
			calls++
			return want
		}}
		_, err := r.Run(t.Context())
		require.ErrorIs(t, err, want)
		require.Equal(t, 1, calls)
	}
}
