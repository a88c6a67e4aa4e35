package reverse

import (
	"bytes"
	"context"
	"encoding/gob"
	"fmt"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/exactvlp/exactvlp/dd"
	"github.com/exactvlp/exactvlp/internal/parallel"
	"github.com/exactvlp/exactvlp/internal/testkit"
	"github.com/exactvlp/exactvlp/internal/work"
	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
)

const byH, byV = model.ByInequalities, model.ByGenerators

// A collector puts the parts of a description together.
type collector struct{ model.Polyhedron }

func (c *collector) add(part *model.Polyhedron) error {
	c.Vertices, c.Rays, c.Lines = append(c.Vertices, part.Vertices...), append(c.Rays, part.Rays...), append(c.Lines, part.Lines...)
	c.Inequalities, c.Equations = append(c.Inequalities, part.Inequalities...), append(c.Equations, part.Equations...)
	return nil
}

// other spells the description that is not the given one. It sorts, and removes no repeats.
func other(p *model.Polyhedron, from model.Description) string {
	sorted := func(m rat.Matrix) rat.Matrix { return slices.SortedFunc(slices.Values(m), rat.Vec.Cmp) }
	if from == byH {
		return fmt.Sprint(sorted(p.Vertices), sorted(p.Rays), p.Lines)
	}
	return fmt.Sprint(sorted(p.Inequalities), p.Equations)
}

func throughGob[T any](t *testing.T, value T) (copied T) {
	t.Helper()
	var data bytes.Buffer
	require.NoError(t, gob.NewEncoder(&data).Encode(value))
	require.NoError(t, gob.NewDecoder(&data).Decode(&copied))
	return copied
}

// drawn returns a polyhedron with two unrelated descriptions: small and odd, symmetric, or
// in up to 7 dimensions with entries that are few, or near the end of a word.
func drawn(seed int) *model.Polyhedron {
	s := testkit.NewSource(seed)
	switch seed % 4 {
	case 0:
		return s.Polyhedron()
	case 1:
		return s.SymmetricPolyhedron()
	}
	p, most := &model.Polyhedron{Dim: 2 + s.IntN(6)}, int64(1)
	if seed%4 == 3 {
		most <<= s.IntN(1 + 80/p.Dim)
	}
	vectors := func(count, n int) (m rat.Matrix) {
		for range count {
			v := make(rat.Vec, n)
			for k := range v {
				v[k] = rat.Int(s.Int64N(2*most+1) - most)
			}
			m = append(m, v)
		}
		return m
	}
	p.Vertices, p.Rays, p.Lines = vectors(1+s.IntN(14), p.Dim), vectors(s.IntN(2)*s.IntN(7), p.Dim), vectors(s.IntN(5)/4, p.Dim)
	p.Inequalities, p.Equations = vectors(s.IntN(16), p.Dim+1), vectors(s.IntN(5)/4, p.Dim+1)
	height := rat.Int(int64(min(1, s.IntN(5))))
	for _, row := range p.Inequalities {
		row[0] = row[0].Abs().Mul(height)
	}
	return p
}

func tallyOf(p *model.Polyhedron) Tally {
	return Tally{int64(len(p.Vertices)), int64(len(p.Rays)), int64(len(p.Inequalities))}
}

// eachDrawn calls check with the tree and the converted form of drawn polyhedra that are not empty.
func eachDrawn(t *testing.T, seeds int, check func(seed int, tree *Tree, want *model.Polyhedron)) {
	t.Helper()
	if testing.Short() {
		seeds /= 8
	}
	for seed := range seeds {
		for _, from := range []model.Description{byH, byV} {
			p := drawn(seed)
			want, err := dd.Convert(t.Context(), p, from)
			require.NoError(t, err)
			tree, err := Plan(t.Context(), p, from, seed%7 == 0)
			require.NoError(t, err, "seed %d", seed)
			if require.Equal(t, want == nil, tree == nil, "seed %d", seed); tree != nil {
				check(seed, tree, want)
			}
		}
	}
}

func TestASearchFindsWhatTheDoubleDescriptionDoes(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(3))
	eachDrawn(t, 1200, func(seed int, tree *Tree, want *model.Polyhedron) {
		threads := 1 + seed%11/10*2
		ctx, got := parallel.WithThreads(t.Context(), threads), collector{*tree.Known()}
		s := New(tree, Options{List: true, Workers: threads})
		require.NoError(t, s.Run(ctx, got.add))
		require.Equal(t, other(want, tree.From), other(&got.Polyhedron, tree.From), "seed %d", seed)
		require.Equal(t, tallyOf(want), s.Tally(), "seed %d", seed)

		s = New(tree, Options{TaskWork: 3000})
		require.NoError(t, s.Run(ctx, got.add))
		require.Equal(t, tallyOf(want), s.Tally(), "seed %d", seed)
	})
}

func TestTasksMayBeLostRepeatedAndSaved(t *testing.T) {
	eachDrawn(t, 32, func(seed int, tree *Tree, want *model.Polyhedron) {
		random, got := rand.New(rand.NewPCG(uint64(seed), 1)), collector{*tree.Known()}
		options := Options{List: true, Workers: 4, TaskWork: 1 + random.Int64N(2)*5000}
		s, worker := New(tree, options), NewWorker(throughGob(t, tree))
		var late []Outcome
		for !s.Done() {
			if task, ok := s.Next(); ok {
				outcome, err := worker.Do(t.Context(), throughGob(t, task))
				require.NoError(t, err)
				require.LessOrEqual(t, outcome.Bases, task.Budget)
				again, err := NewWorker(tree).Do(t.Context(), task)
				require.NoError(t, err)
				again.Work = outcome.Work
				require.Equal(t, fmt.Sprint(outcome), fmt.Sprint(again))
				late = append(late, throughGob(t, outcome), again)
			}
			switch k := random.IntN(len(late)); random.IntN(20) {
			case 0:
				s.Release(late[k].ID)
			case 1:
				var err error
				s, err = Restore(throughGob(t, s.Save()), options)
				require.NoError(t, err)
			default:
				if s.Merge(late[k]) {
					require.NoError(t, got.add(tree.Part(late[k].Rows)))
				}
				late = slices.Delete(late, k, k+1)
			}
		}
		require.Equal(t, other(want, tree.From), other(&got.Polyhedron, tree.From), "seed %d", seed)
		require.Equal(t, tallyOf(want), s.Tally(), "seed %d", seed)
	})
}

// permutahedron returns the facets of the hull of the orderings of 1, …, n.
func permutahedron(n int) *model.Polyhedron {
	p := &model.Polyhedron{Dim: n}
	for set := 1; set < 1<<n; set++ {
		row, size := make(rat.Vec, n+1), int64(0)
		for k := range n {
			if set>>k&1 == 1 {
				row[1+k], size = rat.Int(1), size+1
			}
		}
		row[0] = rat.Int(-size * (size + 1) / 2)
		p.Inequalities = append(p.Inequalities, row)
	}
	p.Inequalities, p.Equations = p.Inequalities[:1<<n-2], p.Inequalities[1<<n-2:]
	return p
}

func planned(t testing.TB, p *model.Polyhedron, from model.Description) *Tree {
	t.Helper()
	tree, err := Plan(t.Context(), p, from, false)
	require.NoError(t, err)
	return tree
}

func TestAStoppedSearchContinues(t *testing.T) {
	s, stops := New(planned(t, permutahedron(6), byH), Options{TaskWork: 5000}), 0
	for ; !s.Done(); stops++ {
		ctx, _, cancel := work.WithLimit(t.Context(), 50_000)
		err := s.Run(ctx, new(collector).add)
		cancel()
		require.Equal(t, s.Done(), err == nil)
	}
	require.Greater(t, stops, 3)
	require.Equal(t, Tally{Vertices: 720, Inequalities: 62}, s.Tally())
}

func TestPlanningStops(t *testing.T) {
	testkit.RequireStops(t, 7, func(ctx context.Context) (*Tree, error) {
		return Plan(parallel.WithThreads(ctx, 1), permutahedron(4), byH, false)
	})
}

func TestAPathOfLimitedDepthLosesNothing(t *testing.T) {
	s := New(planned(t, permutahedron(6), byH), Options{})
	worker := NewWorker(s.Tree())
	require.NoError(t, worker.start(t.Context(), false))
	worker.maxDepth = 2
	for task, ok := s.Next(); ok; task, ok = s.Next() {
		outcome, err := worker.Do(t.Context(), task)
		require.NoError(t, err)
		require.True(t, s.Merge(outcome))
	}
	require.Len(t, worker.path, 3)
	require.Equal(t, Tally{Vertices: 720, Inequalities: 62}, s.Tally())
}

func TestWhatDoesNotFitIsRefused(t *testing.T) {
	tree := planned(t, permutahedron(3), byH) // the rows are the sets {1}, {2}, {1, 2}, {3}, {1, 3}, {2, 3}
	for _, b := range []Basis{{}, {0}, {2, 0}, {0, 6}, {-1, 0}, {0, 5}, {0, 1}} {
		_, err := NewWorker(tree).Do(t.Context(), Task{Roots: []Basis{b}})
		require.ErrorIs(t, err, ErrMisfit, b)
	}
	short := *tree
	short.Axes = short.Axes[1:]
	for _, saved := range []*Saved{{}, {Tree: &short}, {Tree: tree, Open: []Basis{{0, 6}}}} {
		_, err := Restore(saved, Options{})
		require.ErrorIs(t, err, ErrMisfit)
	}
}

func BenchmarkPermutahedron(b *testing.B) {
	tree := planned(b, permutahedron(8), byH)
	for b.Loop() {
		require.NoError(b, New(tree, Options{}).Run(parallel.WithThreads(b.Context(), 1), new(collector).add))
	}
}
