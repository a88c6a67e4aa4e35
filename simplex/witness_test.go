package simplex

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/exactvlp/exactvlp/rat"
)

func apply(lines []rat.Sparse, x rat.Vec) rat.Vec {
	y := make(rat.Vec, len(lines))
	for i, line := range lines {
		y[i] = line.Dot(x)
	}
	return y
}

func within(x rat.Vec, bounds []rat.Interval, recession bool) bool {
	for j, in := range bounds {
		if recession {
			in = in.Recession()
		}
		if !in.Contains(x[j]) {
			return false
		}
	}
	return true
}

func feasible(p Problem, x rat.Vec, recession bool) bool {
	return within(x, p.ColumnBounds, recession) && within(apply(p.Rows, x), p.RowBounds, recession)
}

// proved returns the bound that the multipliers prove, by the package's formula.
func proved(t testing.TB, p Problem, w rat.Vec, pi rat.Sparse) rat.Rat {
	require.True(t, pi.Fits(len(p.Rows)))
	var bound rat.Sum
	add := func(cost rat.Rat, in rat.Interval) {
		if cost.Sign() > 0 {
			require.True(t, in.HasLo)
			bound.AddProduct(cost, in.Lo)
		} else if cost.Sign() < 0 {
			require.True(t, in.HasHi)
			bound.AddProduct(cost, in.Hi)
		}
	}
	reduced := make([]rat.Sum, len(p.ColumnBounds))
	combine := func(factor rat.Rat, line rat.Sparse) {
		for _, e := range line {
			reduced[e.Index].AddProduct(factor, e.Value)
		}
	}
	for k, x := range w {
		combine(x, p.Objectives[k])
	}
	for _, e := range pi {
		add(e.Value, p.RowBounds[e.Index])
		combine(e.Value.Neg(), p.Rows[e.Index])
	}
	for j := range reduced {
		add(reduced[j].Value(), p.ColumnBounds[j])
	}
	return bound.Value()
}

func hasEmptyInterval(p Problem) bool {
	for _, list := range [][]rat.Interval{p.RowBounds, p.ColumnBounds} {
		for _, in := range list {
			if in.IsEmpty() {
				return true
			}
		}
	}
	return false
}

func requireEqual(t testing.TB, want, got rat.Rat) {
	t.Helper()
	require.True(t, want.Equal(got), "want %v, got %v", want, got)
}

// checkWitnesses substitutes all that a result claims.
func checkWitnesses(t testing.TB, p Problem, w rat.Vec, r *Result) {
	t.Helper()
	x, d, pi := r.Point(), r.Ray(), r.Multipliers()
	for i, want := range pi.Dense(len(p.Rows)) {
		requireEqual(t, want, r.Multiplier(i))
	}
	if r.Status == Optimal || r.Status == Reached || r.Status == Bracketed {
		require.True(t, feasible(p, x, false))
		require.True(t, r.Image.Equal(apply(p.Objectives, x)))
		requireEqual(t, w.Dot(r.Image), r.Value)
	} else {
		require.Nil(t, x)
	}
	switch r.Status {
	case Optimal:
		requireEqual(t, r.Value, r.Bound)
		fallthrough
	case OutOfReach, Bracketed:
		requireEqual(t, proved(t, p, w, pi), r.Bound)
	case Infeasible:
		require.True(t, hasEmptyInterval(p) || proved(t, p, nil, pi).Sign() > 0)
	default:
		require.Nil(t, pi)
	}
	if r.Status != Unbounded {
		require.Nil(t, d)
		return
	}
	require.True(t, feasible(p, d, true))
	require.True(t, r.Image.Equal(apply(p.Objectives, d)))
	require.Negative(t, w.Dot(r.Image).Sign())
}

func (g Goal) metBy(value rat.Rat) bool {
	c := value.Cmp(g.Value)
	return c < 0 || c == 0 && !g.Strict
}

func minimize(t testing.TB, s *Solver, p Problem, w rat.Vec) *Result {
	t.Helper()
	r, err := s.Minimize(t.Context(), w)
	require.NoError(t, err)
	require.Contains(t, []Status{Optimal, Infeasible, Unbounded}, r.Status)
	checkWitnesses(t, p, w, r)
	return r
}

func reach(t testing.TB, s *Solver, p Problem, w rat.Vec, goal Goal) *Result {
	t.Helper()
	r, err := s.Reach(t.Context(), w, goal)
	require.NoError(t, err)
	require.Contains(t, []Status{Reached, OutOfReach, Infeasible, Unbounded}, r.Status)
	checkWitnesses(t, p, w, r)
	require.False(t, r.Status == Reached && !goal.metBy(r.Value))
	require.False(t, r.Status == OutOfReach && goal.metBy(r.Bound))
	return r
}

func bracket(t testing.TB, s *Solver, p Problem, w rat.Vec, gap rat.Rat) *Result {
	t.Helper()
	r, err := s.Bracket(t.Context(), w, gap)
	require.NoError(t, err)
	require.Contains(t, []Status{Bracketed, Infeasible, Unbounded}, r.Status)
	checkWitnesses(t, p, w, r)
	require.LessOrEqual(t, r.Value.Sub(r.Bound).Cmp(gap), 0)
	return r
}

func solver(t testing.TB, p Problem, o Options) *Solver {
	t.Helper()
	s, err := New(p, o)
	require.NoError(t, err)
	return s
}
