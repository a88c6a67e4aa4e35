package query_test

import (
	"context"
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/exactvlp/exactvlp"
	"github.com/exactvlp/exactvlp/internal/query"
	"github.com/exactvlp/exactvlp/internal/testkit"
	"github.com/exactvlp/exactvlp/internal/work"
	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
)

// without returns the polyhedron of a list without some of its rows.
func without(l query.List, deleted []int) *model.Polyhedron {
	p := &model.Polyhedron{Dim: l.Dim, Inequalities: slices.Clone(l.Given)}
	for i, row := range l.Rows {
		switch {
		case slices.Contains(deleted, i):
		case l.From == byH && l.Linear[i]:
			p.Equations = append(p.Equations, row)
		case l.From == byH:
			p.Inequalities = append(p.Inequalities, row)
		case l.Linear[i]:
			p.Lines = append(p.Lines, row[1:])
		case row[0].IsZero():
			p.Rays = append(p.Rays, row[1:])
		default:
			p.Vertices = append(p.Vertices, row[1:])
		}
	}
	return p
}

func same(a, b *model.Polyhedron) bool { return includes(a, b) && includes(b, a) }

// drawList returns rows in a random order, some of them repeated, opposite or sums of others.
func drawList(seed int) query.List {
	source := testkit.NewSource(seed)
	l := query.ListOf(source.Polyhedron(), model.Description(seed%2))
	for l.From == byV && !slices.ContainsFunc(l.Rows, func(row rat.Vec) bool { return !row[0].IsZero() }) {
		l = query.ListOf(source.Polyhedron(), byV)
	}
	for k := source.IntN(5); k > 0 && len(l.Rows) > 0; k-- {
		a, b := l.Rows[source.IntN(len(l.Rows))], l.Rows[source.IntN(len(l.Rows))]
		row := []rat.Vec{a.Scale(rat.Int(2)), a.Add(b), a.Neg(), a.Add(b).Neg()}[source.IntN(4)]
		if l.From == byV && !row[0].IsZero() {
			row = row.Scale(row[0].Inv())
		}
		l.Rows, l.Linear = append(l.Rows, row), append(l.Linear, source.IntN(8) == 0 && (l.From == byH || row[0].IsZero()))
	}
	source.Shuffle(len(l.Rows), func(i, j int) {
		l.Rows[i], l.Rows[j], l.Linear[i], l.Linear[j] = l.Rows[j], l.Rows[i], l.Linear[j], l.Linear[i]
	})
	if seed%10 == 0 {
		for k := range l.Dim {
			l.Given = append(l.Given, rat.Unit(l.Dim+1, k+1))
		}
	}
	return l
}

// byDeletion tries to delete each row in turn, from the last, as the manual says.
func byDeletion(t *testing.T, l query.List, truth *model.Polyhedron) (deleted []int) {
	t.Helper()
	try := func(wanted func(i int) bool) {
		for i := range slices.Backward(l.Rows) {
			if wanted(i) && !slices.Contains(deleted, i) && same(truth, convert(t, without(l, append(deleted, i)), l.From)) {
				deleted = append(deleted, i)
			}
		}
	}
	if truth != nil {
		var lines rat.Matrix
		for i, row := range l.Rows {
			if l.Linear[i] && append(lines, row).Rank() == len(lines) {
				deleted = append(deleted, i)
			} else if l.Linear[i] {
				lines = append(lines, row)
			}
		}
		try(func(i int) bool { return !l.Linear[i] })
	}
	try(func(int) bool { return true })
	slices.Sort(deleted)
	return deleted
}

func TestRedundantAgreesWithDeletionByBruteForce(t *testing.T) {
	kinds := map[string]int{}
	for seed := range seeds(2000) {
		l := drawList(seed)
		truth := convert(t, without(l, nil), l.From)
		got, err := query.Redundant(t.Context(), l, seed%7 == 0)
		require.NoError(t, err, seed)
		want := &query.Redundancy{Redundant: byDeletion(t, l, truth), Empty: truth == nil}
		for i, row := range l.Rows {
			implicit := truth != nil && (l.From == byH && holdsOn(truth, row.Neg()) || l.From == byV && row[0].IsZero() && hasDirection(truth, row[1:].Neg()))
			if !slices.Contains(want.Redundant, i) && (l.Linear[i] || implicit) {
				want.Equations = append(want.Equations, i)
				if !l.Linear[i] {
					kinds["implicit"]++
				}
			}
		}
		if want.Empty {
			kinds["empty"]++
		}
		require.Equal(t, want, got, seed)
	}
	assert.Greater(t, min(kinds["empty"], kinds["implicit"]), seeds(150), kinds)
}

func TestRedundantConstraintsAgreeWithDeletionByBruteForce(t *testing.T) {
	feasibleSet := func(p *model.Problem, deleted []int) *model.Polyhedron {
		set := &model.Polyhedron{Dim: len(p.ColumnBounds)}
		add := func(row rat.Vec, in rat.Interval) {
			if in.HasLo {
				set.Inequalities = append(set.Inequalities, slices.Concat(rat.Vec{in.Lo.Neg()}, row))
			}
			if in.HasHi {
				set.Inequalities = append(set.Inequalities, slices.Concat(rat.Vec{in.Hi}, row.Neg()))
			}
		}
		for j, in := range p.ColumnBounds {
			add(rat.Unit(set.Dim, j), in)
		}
		for i, row := range p.Rows {
			if !slices.Contains(deleted, i) {
				add(row.Dense(set.Dim), p.RowBounds[i])
			}
		}
		return convert(t, set, byH)
	}
	for seed := range seeds(500) {
		p := testkit.NewSource(seed).Problem()
		truth := feasibleSet(p, nil)
		want := &exactvlp.Redundancy{Empty: truth == nil}
		for i, in := range slices.Backward(p.RowBounds) {
			row := p.Rows[i].Dense(len(p.ColumnBounds))
			switch {
			case same(truth, feasibleSet(p, slices.Concat(want.Redundant, []int{i}))):
				want.Redundant = slices.Insert(want.Redundant, 0, i)
			case in.HasLo && in.HasHi && in.Lo.Equal(in.Hi),
				truth != nil && in.HasLo && holdsOn(truth, slices.Concat(rat.Vec{in.Lo}, row.Neg())),
				truth != nil && in.HasHi && holdsOn(truth, slices.Concat(rat.Vec{in.Hi.Neg()}, row)):
				want.Equations = slices.Insert(want.Equations, 0, i)
			}
		}
		got, err := projected(t, p).Redundant(t.Context(), byH, options(seed))
		require.NoError(t, err, seed)
		require.Equal(t, want, got, seed)
	}
}

func TestRedundantRowsOfACubeIn24Dimensions(t *testing.T) {
	set := described(t, testkit.Read(t, fault(t, "redundant-rows.ine")).CDD.Polyhedron, byH)
	got, err := set.Redundant(t.Context(), byH, exactvlp.Options{})
	require.NoError(t, err)
	assert.Equal(t, &exactvlp.Redundancy{Redundant: []int{48, 49}}, got)
}

// cloud returns points that floating point finds hard, of one kind for each seed.
func cloud(seed, dim, count int) rat.Matrix {
	source := testkit.NewSource(seed)
	var points rat.Matrix
	for i := range count {
		y, length := make(rat.Vec, dim), 0.0
		normal := make([]float64, dim)
		for k := range normal {
			normal[k] = source.NormFloat64()
			length = math.Hypot(length, normal[k])
		}
		for k := range y {
			y[k], _ = rat.FromFloat64(normal[k])
			switch seed % 6 {
			case 1: // a lattice
				y[k] = rat.Int(source.Int64N(4))
			case 2: // a lattice with rounding errors
				y[k] = rat.Int(source.Int64N(3)).Add(y[k].Mul(rat.MustParse("1e-17")))
			case 3: // far away and thin
				y[k] = y[k].Mul(rat.MustParse("1e-25")).Add(y[0]).Add(rat.MustParse("1e60"))
			case 4: // on a sphere
				y[k], _ = rat.FromFloat64(normal[k] / length)
			case 5: // with outliers
				y[k] = y[k].Mul(rat.MustParse([]string{"1e30", "1e-30", "1", "1"}[min(i, 3)]))
			}
		}
		points = append(points, y)
	}
	return points
}

func TestRedundantPointsAndTheirPolarsAgreeWithTheHull(t *testing.T) {
	for seed := range seeds(36) {
		dim := 2 + seed/6%3
		p := &model.Polyhedron{Dim: dim, Vertices: cloud(seed, dim, 300/dim/dim)}
		hull := convert(t, p, byV)
		var want []int
		for i, y := range p.Vertices {
			if !slices.ContainsFunc(hull.Vertices, y.Equal) || slices.ContainsFunc(p.Vertices[:i], y.Equal) {
				want = append(want, i)
			}
		}
		got, err := described(t, p, byV).Redundant(t.Context(), byV, options(seed))
		require.NoError(t, err, seed)
		require.Equal(t, want, got.Redundant, seed)

		// The polar about the mean, moved away from the origin, has the same redundant rows.
		mean, polar := make(rat.Vec, dim), &model.Polyhedron{Dim: dim}
		for _, y := range hull.Vertices {
			mean = mean.AddScaled(rat.Frac(1, int64(len(hull.Vertices))), y)
		}
		for _, y := range p.Vertices {
			a := mean.Sub(y)
			polar.Inequalities = append(polar.Inequalities, slices.Concat(rat.Vec{rat.Int(1).Add(a[0].Mul(rat.Int(1000)))}, a))
		}
		got, err = described(t, polar, byH).Redundant(t.Context(), byH, options(seed))
		require.NoError(t, err, seed)
		require.Equal(t, want, got.Redundant, seed)
	}
}

func TestRedundantInManySparseDimensions(t *testing.T) {
	const dim = 50
	p := cubeAndCross(dim, rat.Int(1))
	var want []int
	for k := range dim - 1 { // y_k + y_{k+1} ≤ 1, 2 or 3, of which only the first cuts
		if k%3 > 0 {
			want = append(want, len(p.Inequalities))
		}
		p.Inequalities = append(p.Inequalities, slices.Concat(rat.Ints(int64(1+k%3)), rat.Unit(dim, k).Add(rat.Unit(dim, k+1)).Neg()))
	}
	got, err := described(t, p, byH).Redundant(t.Context(), byH, exactvlp.Options{})
	require.NoError(t, err)
	assert.Equal(t, want, got.Redundant)
}

func TestRedundantAmongManyImplicitEquations(t *testing.T) {
	for seed := range seeds(30) {
		source := testkit.NewSource(seed)
		l := query.List{Dim: 2, Linear: make([]bool, 25)}
		for _, a := range source.Matrix(25, 2) {
			l.Rows = append(l.Rows, slices.Concat(rat.Ints(0), a))
		}
		got, err := query.Redundant(t.Context(), l, false)
		require.NoError(t, err, seed)
		require.Equal(t, byDeletion(t, l, convert(t, without(l, nil), byH)), got.Redundant, seed)
	}
}

func TestRedundantStopsWheneverItIsAsked(t *testing.T) {
	set := described(t, &model.Polyhedron{Dim: 3, Vertices: cloud(2, 3, 60)}, byV)
	want, err := set.Redundant(t.Context(), byV, exactvlp.Options{})
	require.NoError(t, err)
	for limit, stops := int64(1), 0; ; limit, stops = 2*limit, stops+1 {
		ctx, _, cancel := work.WithLimit(t.Context(), limit)
		got, err := set.Redundant(ctx, byV, exactvlp.Options{})
		cancel()
		if err == nil {
			assert.Equal(t, want, got)
			assert.Greater(t, stops, 10)
			return
		}
		require.ErrorIs(t, err, context.Canceled)
		require.Nil(t, got)
	}
}

// With y ≥ 0 given, −y₁ − y₂ − y₃ ≥ 0 leaves only the origin, however often it is repeated.
func TestGivenRowsMakeEquationsRedundantAmongManyImplicitOnes(t *testing.T) {
	for _, copies := range []int{1, 40} {
		l := query.ListOf(&model.Polyhedron{
			Dim: 3, Inequalities: slices.Repeat(rat.Matrix{rat.Ints(0, -1, -1, -1)}, copies), Equations: rat.Matrix{rat.Unit(4, 1), rat.Unit(4, 2)},
		}, byH)
		l.Given = rat.Matrix{rat.Unit(4, 1), rat.Unit(4, 2), rat.Unit(4, 3)}
		got, err := query.Redundant(t.Context(), l, false)
		require.NoError(t, err)
		assert.Len(t, got.Redundant, copies+1)
		assert.Equal(t, []int{0}, got.Equations)
	}
}
