package benson_test

import (
	"context"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/exactvlp/exactvlp/benson"
	"github.com/exactvlp/exactvlp/internal/testkit"
	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
)

// simplices returns the product of so many simplices of one dimension, sheared by
// so many further variables that the image does not see.
func simplices(count, dim, hidden int) *model.Problem {
	q := count * dim
	p := &model.Problem{Cone: model.Cone{Kind: model.ConeGenerators}, ColumnBounds: make([]rat.Interval, q+hidden)}
	source := testkit.NewSource(1)
	add := func(row rat.Vec, bounds rat.Interval) {
		p.Rows, p.RowBounds = append(p.Rows, row.Sparse()), append(p.RowBounds, bounds)
	}
	sum := make(rat.Vec, q+hidden)
	for k := range q {
		objective := rat.Unit(q+hidden, k)
		for j := range hidden {
			objective[q+j] = rat.Int(source.Int64N(5) - 2)
		}
		p.Objectives = append(p.Objectives, objective.Sparse())
		add(objective, rat.AtLeast(rat.Rat{}))
		if sum = sum.Add(objective); k%dim == dim-1 {
			add(sum, rat.AtMost(rat.Int(1)))
			sum = make(rat.Vec, q+hidden)
		}
	}
	for j := range hidden { // each lies between two bounds that depend on the image
		add(rat.Unit(q+hidden, q+j).Add(p.Objectives[j%q].Dense(q+hidden)), rat.AtLeast(rat.Int(-1)))
		add(rat.Unit(q+hidden, q+j).Sub(p.Objectives[(j+1)%q].Dense(q+hidden)), rat.AtMost(rat.Int(1)))
	}
	return p
}

// raced runs a race that favours one method, and verifies its result.
func raced(t *testing.T, p *model.Problem, o benson.Options, favoured int) *model.Result {
	t.Helper()
	o.Auto, o.Certificate = true, true
	solver, err := benson.New(t.Context(), p, o)
	require.NoError(t, err)
	require.NoError(t, solver.Handicap(t.Context(), favoured))
	result, err := solver.Run(t.Context())
	require.NoError(t, err)
	requireVerified(t, p, result)
	return result
}

func TestEveryMethodOfARaceGivesTheImage(t *testing.T) {
	for seed := range 300 {
		source := testkit.NewSource(seed)
		p := source.Problem()
		if seed%4 == 0 {
			var err error
			p, err = source.Polyhedron().Problem(model.ByGenerators)
			require.NoError(t, err)
		}
		want := solved(t, p, benson.Options{Threads: 1})
		for favoured := range benson.Methods {
			got := raced(t, p, benson.Options{Threads: 1 + seed%2, Solution: true}, favoured)
			require.Equal(t, want.Image, got.Image, "seed %d, method %d", seed, favoured)
		}
	}
}

// Inner approximation would hold hundreds of thousands of facets here.
func TestARaceFindsTheSideThatStaysSmall(t *testing.T) {
	p := simplices(4, 4, 12)
	first := raced(t, p, benson.Options{Threads: 1}, 0)
	assert.Len(t, first.Image.Vertices, 5*5*5*5)
	assert.Len(t, first.Image.Inequalities, 4*5)
	assert.Equal(t, model.ByInequalities, first.Certificate.Replay.From)

	again := raced(t, p, benson.Options{Threads: 1}, 0)
	assert.Equal(t, first, again)
	shared := raced(t, p, benson.Options{Threads: 3}, 0)
	assert.Equal(t, first.Image, shared.Image)
}

func TestARaceApproximates(t *testing.T) {
	p := simplices(3, 3, 2)
	p.Cone = model.Cone{Kind: model.ConeGenerators, Vectors: rat.Matrix{slices.Repeat(rat.Ints(1), 9)}}
	exact := solved(t, p, benson.Options{Threads: 1})
	for favoured := range benson.Methods {
		result := raced(t, p, benson.Options{Eps: rat.Frac(1, 10), Direction: p.Cone.Vectors[0], Threads: 1}, favoured)
		assert.Equal(t, model.Approximate, result.Status)
		if favoured > 0 { // the rivals of the inner side are exact
			assert.Equal(t, exact.Image, result.Image, "method %d", favoured)
			assert.Equal(t, exact.Image, result.Approximation.Outer, "method %d", favoured)
		}
	}
}

func TestEveryMethodOfARaceResumes(t *testing.T) {
	p := simplices(3, 3, 1)
	for favoured := range benson.Methods {
		var saved []byte
		for slice := 0; ; slice++ {
			ctx, stop := context.WithCancel(t.Context())
			var solver *benson.Solver
			var saveErr error
			calls := 0
			solver, err := benson.New(ctx, p, benson.Options{Auto: true, Certificate: true, Threads: 1, Progress: func(model.Progress) {
				if calls++; calls == 5+slice {
					saved, saveErr = solver.MarshalBinary()
					stop()
				}
			}})
			require.NoError(t, err)
			if saved != nil {
				require.NoError(t, solver.UnmarshalBinary(saved))
			}
			require.NoError(t, solver.Handicap(ctx, favoured))
			result, err := solver.Run(ctx)
			stop()
			require.NoError(t, saveErr)
			if err == nil {
				requireVerified(t, p, result)
				require.Len(t, result.Image.Vertices, 4*4*4)
				require.Greater(t, slice, 3)
				byInequalities := result.Certificate.Replay.From == model.ByInequalities
				assert.True(t, favoured == 0 || byInequalities == (favoured != 2), "method %d did not win", favoured)
				break
			}
			require.ErrorIs(t, err, context.Canceled)
		}
	}
}
