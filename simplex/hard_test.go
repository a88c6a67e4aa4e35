package simplex

import (
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/exactvlp/exactvlp/rat"
	"github.com/exactvlp/exactvlp/simplex/internal/basis"
)

func numbers(texts ...string) rat.Vec {
	v := make(rat.Vec, len(texts))
	for i, text := range texts {
		v[i] = rat.MustParse(text)
	}
	return v
}

func repeat(in rat.Interval, n int) []rat.Interval {
	list := make([]rat.Interval, n)
	for i := range list {
		list[i] = in
	}
	return list
}

// standard returns: minimise cost·x subject to rows·x ≤ rhs, x ≥ 0.
func standard(cost, rhs rat.Vec, rows ...rat.Vec) Problem {
	p := Problem{Objectives: []rat.Sparse{cost.Sparse()}, Rows: rat.Matrix(rows).Sparse(), ColumnBounds: repeat(rat.AtLeast(rat.Rat{}), len(cost))}
	for _, b := range rhs {
		p.RowBounds = append(p.RowBounds, rat.AtMost(b))
	}
	return p
}

// hilbert returns: minimise Σx subject to Hx = H·1, x ≥ 0, whose only point is 1.
func hilbert(n int) Problem {
	ones := make(rat.Vec, n)
	for j := range ones {
		ones[j] = rat.Int(1)
	}
	p := standard(ones, nil)
	for i := range n {
		row := make(rat.Vec, n)
		for j := range row {
			row[j] = rat.Frac(1, int64(i+j+1))
		}
		p.Rows, p.RowBounds = append(p.Rows, row.Sparse()), append(p.RowBounds, rat.Exactly(row.Dot(ones)))
	}
	return p
}

const (
	justAbove = "1.000000000000000000000000000001"
	justBelow = "0.999999999999999999999999999999"
)

func TestFloatingPointMisled(t *testing.T) {
	for name, c := range map[string]struct {
		problem Problem
		status  Status
		value   string
	}{
		"costs 1e-30 apart":  {standard(numbers("-1", "-"+justAbove), numbers("1"), numbers("1", "1")), Optimal, "-" + justAbove},
		"bounds 1e-30 apart": {standard(numbers("-1"), numbers("1", justBelow, "1"), numbers("1"), numbers("1"), numbers("1")), Optimal, "-" + justBelow},
		"barely infeasible":  {standard(numbers("1", "1"), numbers("1", "-"+justAbove), numbers("1", "1"), numbers("-1", "-1")), Infeasible, "0"},
		"barely unbounded":   {standard(numbers("1", "-"+justAbove), numbers("0"), numbers("-1", "1")), Unbounded, "0"},
		"barely bounded":     {standard(numbers("-1", "0"), numbers("1", "0"), numbers("1", "-"+justBelow), numbers("-1", "1")), Optimal, "-1e30"},
		"hilbert":            {hilbert(16), Optimal, "16"},
		"1e400":              {standard(numbers("-1"), numbers("1e401", "1e400", "1e402", "1", "1"), numbers("1"), numbers("1"), numbers("1"), numbers("-1"), numbers("-1")), Optimal, "-1e400"},
		"1e-400":             {standard(numbers("-1", "-1e-400"), numbers("1", "0"), numbers("1", "0"), numbers("-1", "1")), Optimal, "-1." + strings.Repeat("0", 399) + "1"},
	} {
		t.Run(name, func(t *testing.T) {
			want := rat.MustParse(c.value)
			for _, exactOnly := range []bool{false, true} {
				s := solver(t, c.problem, Options{ExactOnly: exactOnly})
				r := minimize(t, s, c.problem, rat.Ints(1))
				require.Equal(t, c.status, r.Status)
				requireEqual(t, want, r.Value)
				require.Equal(t, !exactOnly, s.boosted[0] != nil, "float64 cannot have settled it")
			}
			for _, strict := range []bool{false, true} {
				r := reach(t, solver(t, c.problem, Options{}), c.problem, rat.Ints(1), Goal{want, strict})
				if c.status == Optimal {
					require.Equal(t, strict, r.Status == OutOfReach)
				}
			}
		})
	}
}

func TestCyclingExamples(t *testing.T) {
	beale := standard(numbers("-3/4", "150", "-1/50", "6"), rat.Ints(0, 0, 1),
		numbers("1/4", "-60", "-1/25", "9"), numbers("1/2", "-90", "-1/50", "3"), rat.Ints(0, 0, 1, 0))
	kuhn := standard(rat.Ints(-2, -3, 1, 12), rat.Ints(0, 0, 2),
		rat.Ints(-2, -9, 1, 9), numbers("1/3", "1", "-1/3", "-2"), rat.Ints(2, 3, -1, -12))
	for want, p := range map[string]Problem{"-1/20": beale, "-2": kuhn} {
		for _, exactOnly := range []bool{false, true} {
			requireEqual(t, rat.MustParse(want), minimize(t, solver(t, p, Options{ExactOnly: exactOnly}), p, rat.Ints(1)).Value)
		}
	}
}

// A basis whose determinant is the first prime of the exact solver.
func TestUnluckyPrime(t *testing.T) {
	prime := rat.Int(Prime)
	p := standard(rat.Ints(-1), rat.Ints(1), rat.Vec{prime})
	for _, exactOnly := range []bool{false, true} {
		requireEqual(t, prime.Inv().Neg(), minimize(t, solver(t, p, Options{ExactOnly: exactOnly}), p, rat.Ints(1)).Value)
	}
}

func TestOrdinaryProblemsNeedNoExactPivot(t *testing.T) {
	for seed := range 6 {
		g := newGenerator(seed)
		p := g.decimals(20+10*seed, 50, 3, 1-0.15*float64(seed))
		s := solver(t, p, Options{TieBreak: rat.Ints(1, 2, 3)})
		var bases []Basis
		for i := range 8 {
			if bases = append(bases, s.Basis()); i%2 == 1 {
				s.SetBasis(bases[g.IntN(len(bases))])
			}
			w := g.longWeights(40 * i)
			best := minimize(t, s.Clone(), p, w).Value
			require.Equal(t, OutOfReach, reach(t, s, p, w, Goal{best, true}).Status)
			require.Equal(t, Reached, reach(t, s, p, w, Goal{best, false}).Status)
		}
		require.Zero(t, s.engine.Runs)
		require.Nil(t, s.boosted[0])
	}
}

// Errors of 1e-30 in a degenerate problem take many pivots to mend, and
// the repair must leave none of them to the exact simplex.
func TestRepairMendsTinyErrors(t *testing.T) {
	refined, tiny := 0, rat.MustParse("1e-30")
	for seed := range 12 {
		g := newGenerator(5 * seed)
		p, _ := g.problem(24, 30, 2)
		p.Objectives[0] = p.Objectives[0][:1]
		for i, in := range p.RowBounds {
			p.RowBounds[i].Hi = in.Hi.Add(tiny.Mul(rat.Int(g.Int64N(100))))
		}
		s, w := solver(t, p, Options{}), rat.Vec{rat.Int(1), tiny}
		r := minimize(t, s, p, w)
		requireEqual(t, minimize(t, solver(t, p, Options{ExactOnly: true}), p, w).Value, r.Value)
		if r.Status == Optimal && s.boosted[0] != nil {
			require.Zero(t, s.engine.Pivots)
			refined++
		}
	}
	require.Greater(t, refined, 4)
}

// hairs returns 0 and distances on either side of what floating point, and the
// leading bits of a long solution, can tell.
func hairs() (list rat.Vec) {
	for _, text := range []string{"1e-10", "1e-11", "1e-12", "1e-13", "1e-14", "1e-15", "1e-40"} {
		list = append(list, rat.MustParse(text), rat.MustParse("-"+text))
	}
	return append(list, rat.Rat{})
}

// A bound is moved to within a hair of the long optimal point, or a cost to within
// a hair of a tie. The witnesses are checked by plain arithmetic.
func TestNearTiesOfLongSolutions(t *testing.T) {
	for seed := range 2 {
		g := newGenerator(seed)
		p, w := g.decimals(30, 45, 1, 0.6), rat.Ints(1)
		s := solver(t, p, Options{})
		optimum := minimize(t, s, p, w)
		x, state := optimum.Point(), s.Basis().state
		require.Greater(t, denominatorBits(x), 110, "too short to stay in base p")
		column, row := slices.Index(state, basis.Basic), slices.Index(state[len(x):], basis.Basic)
		resting := slices.Index(state, basis.Lower)
		reducedCost := p.Objectives[0].Dense(len(x))[resting]
		for _, e := range optimum.Multipliers() {
			reducedCost = reducedCost.Sub(e.Value.Mul(p.Rows[e.Index].Dense(len(x))[resting]))
		}
		for _, hair := range hairs() {
			for _, side := range []func(rat.Rat) rat.Interval{rat.AtLeast, rat.AtMost} {
				tight := p
				tight.ColumnBounds = slices.Clone(p.ColumnBounds)
				tight.ColumnBounds[column] = side(x[column].Add(hair))
				minimize(t, solver(t, tight, Options{}), tight, w)

				tight = p
				tight.RowBounds = slices.Clone(p.RowBounds)
				tight.RowBounds[row] = side(apply(p.Rows, x)[row].Add(hair))
				minimize(t, solver(t, tight, Options{}), tight, w)
			}
			tied := p
			tied.Objectives = []rat.Sparse{p.Objectives[0], {{Index: resting, Value: rat.Int(1)}}}
			r := minimize(t, solver(t, tied, Options{}), tied, rat.Vec{rat.Int(1), hair.Sub(reducedCost)})
			require.Equal(t, hair.Sign() < 0, r.Value.Cmp(optimum.Value) < 0)
		}
	}
}

// The vertices of facility location are so degenerate that a cold start beats a warm one.
func TestSlowWarmStartsAreGivenUp(t *testing.T) {
	const sites, clients = 8, 300
	g, one := newGenerator(0), rat.Int(1)
	p := Problem{Objectives: make([]rat.Sparse, 2), ColumnBounds: repeat(rat.Between(rat.Rat{}, one), sites*(1+clients))}
	for j := range p.ColumnBounds {
		for k := range p.Objectives {
			cost := 1 + g.Int64N(100)
			if j < sites {
				cost *= 30
			}
			p.Objectives[k] = append(p.Objectives[k], rat.Entry{Index: j, Value: rat.Int(cost)})
		}
	}
	for c := range clients {
		var served rat.Sparse
		for site := range sites {
			share := rat.Entry{Index: sites*(1+c) + site, Value: one}
			served = append(served, share)
			p.Rows, p.RowBounds = append(p.Rows, rat.Sparse{{Index: site, Value: one.Neg()}, share}), append(p.RowBounds, rat.AtMost(rat.Rat{}))
		}
		p.Rows, p.RowBounds = append(p.Rows, served), append(p.RowBounds, rat.Exactly(one))
	}
	s := solver(t, p, Options{})
	for _, w := range []rat.Vec{rat.Ints(1, 0), rat.Ints(0, 1), rat.Ints(1, 1)} {
		require.Equal(t, Optimal, minimize(t, s, p, w).Status)
	}
	require.Positive(t, s.proposer.Restarts)
}
