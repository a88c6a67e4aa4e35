package exactvlp_test

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/exactvlp/exactvlp"
	"github.com/exactvlp/exactvlp/dd"
	"github.com/exactvlp/exactvlp/format/mps"
	"github.com/exactvlp/exactvlp/internal/testkit"
	"github.com/exactvlp/exactvlp/internal/violation"
	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
	"github.com/exactvlp/exactvlp/simplex"
)

// only returns p with nothing but the given constraints, whose numbers it takes from p.
func only(p *model.Problem, constraints []model.Constraint) *model.Problem {
	part := &model.Problem{
		Objectives: make([]rat.Sparse, 1), Rows: p.Rows,
		RowBounds: make([]rat.Interval, len(p.Rows)), ColumnBounds: make([]rat.Interval, len(p.ColumnBounds)),
	}
	for _, c := range constraints {
		from, to := p.RowBounds, part.RowBounds
		if c.IsBound {
			from, to = p.ColumnBounds, part.ColumnBounds
		}
		given, kept := from[c.Index], &to[c.Index]
		if c.IsEquation || c.Multiplier.Sign() > 0 {
			kept.Lo, kept.HasLo = given.Lo, given.HasLo
		}
		if c.IsEquation || c.Multiplier.Sign() < 0 {
			kept.Hi, kept.HasHi = given.Hi, given.HasHi
		}
	}
	return part
}

func checkIrreducible(t *testing.T, p *model.Problem, conflict *model.Conflict, isFeasible func(*model.Problem) bool) {
	t.Helper()
	require.False(t, isFeasible(only(p, conflict.Constraints)))
	for k := range conflict.Constraints {
		require.True(t, isFeasible(only(p, slices.Delete(slices.Clone(conflict.Constraints), k, k+1))), "constraint %d is not needed", k)
	}
}

// crowdedProblem draws more rows than its variables can meet.
func crowdedProblem(seed int) *model.Problem {
	s := testkit.NewSource(seed)
	p := s.Reducible()
	for _, row := range s.Matrix(s.IntN(6), len(p.ColumnBounds)).Sparse() {
		bounds := rat.Exactly(s.Number())
		bounds.HasHi = s.IntN(3) == 0
		p.Rows, p.RowBounds = append(p.Rows, row), append(p.RowBounds, bounds)
	}
	return p
}

func TestAConflictIsIrreducible(t *testing.T) {
	t.Parallel()
	largest := 0
	for seed := range seeds(600) {
		p := crowdedProblem(seed)
		n := len(p.ColumnBounds)
		isFeasible := func(p *model.Problem) bool { return minimum(t, p, make(rat.Vec, n)).Status == simplex.Optimal }
		if isFeasible(p) {
			continue
		}
		got, err := exactvlp.Solve(t.Context(), p, exactvlp.Options{ExactOnly: seed%5 == 0})
		require.NoError(t, err, "seed %d", seed)
		checkIrreducible(t, p, got.Conflict, isFeasible)
		left, right := make(rat.Vec, n), rat.Rat{}
		for _, c := range got.Conflict.Constraints {
			left, right = left.AddScaled(c.Multiplier, c.Terms.Dense(n)), right.Add(c.Multiplier.Mul(c.Limit))
			require.True(t, c.IsBound || c.Terms.Dense(n).Equal(p.Rows[c.Index].Dense(n)), "seed %d", seed)
		}
		alone, err := violation.Least(t.Context(), only(p, got.Conflict.Constraints), true)
		require.NoError(t, err)
		require.True(t, left.IsZero() && right.Equal(got.Conflict.Gap) && right.Equal(alone.Violation), "seed %d", seed)
		largest = max(largest, len(got.Conflict.Constraints))
	}
	assert.Greater(t, largest, 4)
}

func TestGLPKFindsAConflictIrreducible(t *testing.T) {
	testkit.NeedPrograms(t, "glpsol")
	path := filepath.Join(t.TempDir(), "part.mps")
	isFeasible := func(p *model.Problem) bool {
		var text strings.Builder
		require.NoError(t, mps.WriteMOP(&text, p))
		require.NoError(t, os.WriteFile(path, []byte(text.String()), 0o600))
		out, err := exec.CommandContext(t.Context(), "glpsol", "--exact", "--freemps", path).Output()
		require.NoError(t, err, "%s", out)
		require.Regexp(t, "OPTIMAL SOLUTION FOUND|HAS NO FEASIBLE SOLUTION", string(out))
		return strings.Contains(string(out), "OPTIMAL")
	}
	check := func(t *testing.T, p *model.Problem) {
		got, err := exactvlp.Solve(t.Context(), p, exactvlp.Options{})
		require.NoError(t, err)
		checkIrreducible(t, p, got.Conflict, isFeasible)
	}
	check(t, testkit.Read(t, filepath.Join(testkit.Root(t), "testdata", "faults", "conflict.lp")).Problem)
	t.Run("afiro", func(t *testing.T) { check(t, beyondOptimum(t, "afiro")) })
}

// beyondOptimum returns a Netlib problem with a row that asks for 1 less than its optimum.
func beyondOptimum(tb testing.TB, name string) *model.Problem {
	tb.Helper()
	p := testkit.Read(tb, testkit.Corpus(tb, "netlib/"+name+".mps.gz")).Problem
	p.Offset, p.RowNames = nil, nil
	solved, err := exactvlp.Solve(tb.Context(), p, exactvlp.Options{})
	require.NoError(tb, err)
	limit := rat.MustParse(solved.Image.Vertices[0][0].Decimal(12)).Sub(rat.Int(1))
	p.Rows, p.RowBounds = append(p.Rows, p.Objectives[0]), append(p.RowBounds, rat.AtMost(limit))
	return p
}

func BenchmarkReasonsOfInfeasibility(b *testing.B) {
	for _, name := range []string{"25fv47", "degen3", "perold", "ship12l", "stair"} {
		p := beyondOptimum(b, name)
		b.Run(name+"/conflict", func(b *testing.B) {
			for b.Loop() {
				conflict, err := violation.Conflict(b.Context(), p, false)
				require.NoError(b, err)
				b.ReportMetric(float64(len(conflict.Constraints)), "constraints")
			}
		})
		b.Run(name+"/violation", func(b *testing.B) {
			for b.Loop() {
				_, err := violation.Least(b.Context(), p, false)
				require.NoError(b, err)
			}
		})
	}
}

func TestNoSolutionComesWithAnImprovingDirection(t *testing.T) {
	t.Parallel()
	found := 0
	for seed := range seeds(400) {
		p := drawProblem(seed)
		got, err := exactvlp.Solve(t.Context(), p, exactvlp.Options{})
		require.NoError(t, err)
		require.Equal(t, got.Status == model.NoSolution, got.Improvement != nil, "seed %d", seed)
		if got.Improvement == nil {
			continue
		}
		found++
		d, change, about := got.Improvement.Direction, got.Improvement.Change, fmt.Sprint("seed ", seed)
		for j, bounds := range p.ColumnBounds {
			require.True(t, bounds.Recession().Contains(d[j]), about)
		}
		for i, row := range p.Rows {
			require.True(t, p.RowBounds[i].Recession().Contains(row.Dot(d)), about)
		}
		require.True(t, change.Equal(p.Apply(d)) && !change.IsZero(), about)
		cone, err := dd.OrderingCone(t.Context(), p)
		require.NoError(t, err)
		gain := append(rat.Ints(0), change.Neg()...)
		require.True(t, cone.Equations.Apply(gain).IsZero(), about)
		require.False(t, slices.ContainsFunc(cone.Inequalities.Apply(gain), func(x rat.Rat) bool { return x.Sign() < 0 }), about)
	}
	assert.Positive(t, found)
}
