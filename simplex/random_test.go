package simplex

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/exactvlp/exactvlp/rat"
)

// A generator draws degenerate problems: few distinct numbers and many zeros.
type generator struct {
	*rand.Rand
	odd []rat.Rat // mixed in now and then
}

func newGenerator(seed int) generator {
	g := generator{Rand: rand.New(rand.NewPCG(uint64(seed), 1))}
	for _, text := range [][]string{
		nil, nil, {"1/3", "-2/7", "0.125"},
		{"1e-30", "1.000000000000000000000000000001", "-1e25"},
		{"1e400", "-1e-400", "4611686018427387847", "-9223372036854775807"},
	}[seed%5] {
		g.odd = append(g.odd, rat.MustParse(text))
	}
	return g
}

func (g generator) number() rat.Rat {
	if g.odd != nil && g.IntN(5) == 0 {
		return g.odd[g.IntN(len(g.odd))]
	}
	return rat.Int([]int64{0, 0, 0, 1, 1, -1, 2, -2, 3}[g.IntN(9)])
}

func (g generator) vector(n int) rat.Vec {
	v := make(rat.Vec, n)
	for j := range v {
		v[j] = g.number()
	}
	return v
}

// around returns an interval that nearly always contains x.
func (g generator) around(x rat.Rat) rat.Interval {
	if g.IntN(40) == 0 {
		return rat.Interval{Lo: g.number(), Hi: g.number(), HasLo: true, HasHi: g.IntN(2) == 0}
	}
	return rat.Interval{Lo: x.Sub(g.number().Abs()), Hi: x.Add(g.number().Abs()), HasLo: g.IntN(5) > 0, HasHi: g.IntN(3) > 0}
}

// problem returns a problem with the point that its bounds are drawn around.
func (g generator) problem(m, n, q int) (Problem, rat.Vec) {
	var p Problem
	x := g.vector(n)
	for _, value := range x {
		p.ColumnBounds = append(p.ColumnBounds, g.around(value))
	}
	for i := range m {
		row := g.vector(n).Sparse()
		if i > 0 && g.IntN(8) == 0 {
			row = p.Rows[g.IntN(i)]
		}
		p.Rows, p.RowBounds = append(p.Rows, row), append(p.RowBounds, g.around(row.Dot(x)))
	}
	for range q {
		p.Objectives = append(p.Objectives, g.vector(n).Sparse())
	}
	return p, x
}

// bruteForce returns the least cost among the feasible solutions of all systems
// of at most n tight constraints. Every minimal face holds such a point.
func bruteForce(p Problem, w rat.Vec) (least rat.Rat, found bool) {
	n := len(p.ColumnBounds)
	var planes rat.Matrix
	for j := range n {
		planes = append(planes, rat.Unit(n, j))
	}
	for _, row := range p.Rows {
		planes = append(planes, row.Dense(n))
	}
	bounds := slices.Concat(p.ColumnBounds, p.RowBounds)
	var search func(from int, a rat.Matrix, b rat.Vec)
	search = func(from int, a rat.Matrix, b rat.Vec) {
		x, ok := a.Solve(b)
		if !ok {
			return
		}
		if value := w.Dot(apply(p.Objectives, x)); feasible(p, x, false) && (!found || value.Cmp(least) < 0) {
			least, found = value, true
		}
		for i := from; i < len(planes) && len(a) <= n; i++ {
			if bounds[i].HasLo {
				search(i+1, append(a, planes[i]), append(b, bounds[i].Lo))
			}
			if bounds[i].HasHi {
				search(i+1, append(a, planes[i]), append(b, bounds[i].Hi))
			}
		}
	}
	search(0, rat.Matrix{make(rat.Vec, n)}, rat.Vec{{}})
	return least, found
}

func TestAgreesWithBruteForce(t *testing.T) {
	seen := map[Status]int{}
	for seed := range 600 {
		g := newGenerator(seed)
		p, _ := g.problem(g.IntN(4), 1+g.IntN(3), 2)
		w := g.vector(2)
		least, found := bruteForce(p, w)
		for _, exactOnly := range []bool{false, true} {
			r := minimize(t, solver(t, p, Options{ExactOnly: exactOnly}), p, w)
			seen[r.Status]++
			require.Equal(t, found, r.Status != Infeasible, "seed %d", seed)
			if r.Status == Optimal {
				requireEqual(t, least, r.Value)
			}
		}
	}
	require.Len(t, seen, 3)
}

// exercise makes every kind of call for one weight, and compares it with want.
func exercise(t *testing.T, g generator, s *Solver, p Problem, w rat.Vec, want *Result) *Result {
	var r *Result
	switch g.IntN(4) {
	case 0:
		r = minimize(t, s, p, w)
		requireEqual(t, want.Value, r.Value)
	case 1:
		r = bracket(t, s, p, w, rat.Frac(int64(g.IntN(3)), 1000))
	default:
		goal := Goal{Value: want.Value.Add(g.number()), Strict: g.IntN(2) == 0}
		r = reach(t, s, p, w, goal)
		if want.Status == Unbounded && r.Status == Reached || want.Status == Infeasible && r.Status == OutOfReach {
			return r
		}
	}
	require.Equal(t, want.Status == Infeasible, r.Status == Infeasible)
	if r.Status == Unbounded || want.Status == Unbounded {
		require.Equal(t, want.Status, r.Status)
	}
	return r
}

func TestWarmStarts(t *testing.T) {
	for seed := range 400 {
		g := newGenerator(seed)
		size := 7
		if seed%5 == 4 {
			size = 4 // its numbers are long
		} else if seed%5 < 3 && seed%7 == 0 {
			size = 25
		}
		p, x := g.problem(g.IntN(size), g.IntN(size+2), g.IntN(6))
		o := Options{ExactOnly: seed%11 == 0}
		if g.IntN(2) == 0 {
			o.TieBreak = g.vector(len(p.Objectives))
		}
		s, reference := solver(t, p, o), solver(t, p, Options{ExactOnly: true})
		bases := []Basis{{}, reference.Basis()}
		var checkEarlier func()
		for range 10 {
			switch i := g.IntN(len(p.Rows) + 1); {
			case g.IntN(4) == 0:
				s.SetBasis(bases[g.IntN(len(bases))])
			case g.IntN(8) == 0:
				s = s.Clone()
			case i < len(p.Rows) && g.IntN(2) == 0:
				p.RowBounds = slices.Clone(p.RowBounds)
				p.RowBounds[i] = g.around(p.Rows[i].Dot(x))
				require.NoError(t, s.SetRowBounds(i, p.RowBounds[i]))
				require.NoError(t, reference.SetRowBounds(i, p.RowBounds[i]))
			}
			w := g.vector(len(p.Objectives))
			r := exercise(t, g, s, p, w, minimize(t, reference, p, w))
			if checkEarlier == nil {
				then := p
				checkEarlier = func() { checkWitnesses(t, then, w, r) }
			}
			bases = append(bases, s.Basis())
		}
		checkEarlier()
	}
}

// decimals returns a bounded and feasible problem with three-digit entries.
func (g generator) decimals(m, n, q int, density float64) Problem {
	line := func(density float64, negative int) rat.Sparse {
		var line rat.Sparse
		for j := range n {
			if g.Float64() < density {
				line = append(line, rat.Entry{Index: j, Value: rat.Frac(int64(g.IntN(1000+negative)-negative), 1000)})
			}
		}
		return line
	}
	p := Problem{ColumnBounds: repeat(rat.AtLeast(rat.Rat{}), n)}
	for j := range n {
		p.ColumnBounds[j].Hi, p.ColumnBounds[j].HasHi = rat.Int(10), density < 1 || j%2 == 0
	}
	for range m {
		p.Rows, p.RowBounds = append(p.Rows, line(density, 700)), append(p.RowBounds, rat.AtMost(rat.Frac(int64(1000+g.IntN(1000)), 1000)))
	}
	for range q {
		p.Objectives = append(p.Objectives, line(1, 999))
	}
	return p
}

// longWeights returns three positive integers of about 10 + bits bits.
func (g generator) longWeights(bits int) rat.Vec {
	w := make(rat.Vec, 3)
	for k := range w {
		w[k] = rat.Int(int64(100 + g.IntN(900)))
		for range bits / 10 {
			w[k] = w[k].Mul(rat.Int(1024)).Add(rat.Int(int64(g.IntN(1024))))
		}
	}
	return w
}
