package verify

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/exactvlp/exactvlp/rat"
)

func randomVectors(random *rand.Rand, count, size int, spread int64) []rat.IntVec {
	vectors := make([]rat.IntVec, count)
	for i := range vectors {
		entries := make([]int64, size)
		for k := range entries {
			entries[k] = random.Int64N(2*spread+1) - spread
		}
		entries[0] = random.Int64N(2*spread+1) - random.Int64N(8)/7
		vectors[i] = rat.Ints(entries...).Primitive()
	}
	return vectors
}

func asMatrix(lists ...[]rat.IntVec) (m rat.Matrix) {
	for _, x := range slices.Concat(lists...) {
		m = append(m, x.Vec())
	}
	return m
}

// bruteIncidences returns the tight cuts of each extreme ray, by trying every
// subset of the cuts that could fix one.
func bruteIncidences(size int, flats, cuts []rat.IntVec) (incidences [][]int) {
	lines := asMatrix(flats, cuts).Kernel(size)
	var try func(from int, chosen rat.Matrix)
	try = func(from int, chosen rat.Matrix) {
		kernel := chosen.Kernel(size)
		if len(kernel) > 1 {
			for k := from; k < len(cuts); k++ {
				if wider := append(slices.Clip(chosen), cuts[k].Vec()); len(wider.Kernel(size)) < len(kernel) {
					try(k+1, wider)
				}
			}
			return
		}
		for _, x := range kernel {
			for _, y := range []rat.Vec{x, x.Neg()} {
				if tight, ok := tightCuts(cuts, y.Primitive()); ok {
					incidences = append(incidences, tight)
				}
			}
		}
	}
	try(0, append(asMatrix(flats), lines...))
	slices.SortFunc(incidences, slices.Compare)
	return slices.CompactFunc(incidences, slices.Equal)
}

func tightCuts(cuts []rat.IntVec, x rat.IntVec) (tight []int, feasible bool) {
	for k, h := range cuts {
		switch h.DotSign(x) {
		case -1:
			return nil, false
		case 0:
			tight = append(tight, k)
		}
	}
	return tight, true
}

// incidences enumerates, checks each ray against its recorded tight cuts, and returns these.
func incidences(t *testing.T, size int, flats, cuts []rat.IntVec) (all [][]int) {
	t.Helper()
	e, err := enumerate(newCrew(t.Context(), Options{}), size, flats, cuts, func() {})
	require.NoError(t, err)
	require.Equal(t, asMatrix(flats, cuts).Kernel(size).RowBasis(), asMatrix(e.lines).RowBasis())
	for _, r := range e.rays {
		var recorded []int
		for _, step := range r.tight {
			recorded = append(recorded, e.order[step])
		}
		slices.Sort(recorded)
		tight, feasible := tightCuts(cuts, r.vector)
		require.True(t, feasible)
		require.Equal(t, tight, recorded)
		require.False(t, slices.ContainsFunc(flats, func(f rat.IntVec) bool { return f.DotSign(r.vector) != 0 }))
		all = append(all, tight)
	}
	slices.SortFunc(all, slices.Compare)
	return all
}

func TestEnumerateMatchesBruteForce(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 600 {
		size := 1 + random.IntN(6)
		flats := randomVectors(random, random.IntN(5)/3, size, 1)
		cuts := randomVectors(random, random.IntN(11), size, 1+random.Int64N(2))
		require.Equal(t, bruteIncidences(size, flats, cuts), incidences(t, size, flats, cuts), "%v %v", flats, cuts)
	}
}

// Repeating the cuts changes no ray, but takes the enumeration from bitsets to
// lists and a history, with shared sets of many words.
func TestEnumerateOnRepeatedCuts(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for round := range 40 {
		size := 3 + random.IntN(3)
		cuts := randomVectors(random, 12, size, 2)
		many := slices.Repeat(cuts, []int{10, 60}[round%2])
		random.Shuffle(len(many), func(i, j int) { many[i], many[j] = many[j], many[i] })
		var got [][]int
		for _, tight := range incidences(t, size, nil, append(many, cuts...)) {
			var original []int
			for _, k := range tight {
				if k >= len(many) {
					original = append(original, k-len(many))
				}
			}
			got = append(got, original)
		}
		slices.SortFunc(got, slices.Compare)
		require.Equal(t, bruteIncidences(size, nil, cuts), got)
	}
}

func TestEnumerateKnownCounts(t *testing.T) {
	var cross, cube, cyclic, paraboloid []rat.IntVec
	for signs := range 1 << 8 {
		row := rat.Ints(1)
		for k := range 8 {
			row = append(row, rat.Int(int64(1-2*(signs>>k&1))))
		}
		cross = append(cross, row.Primitive())
	}
	for k := range 2 * 13 {
		cube = append(cube, rat.Unit(14, 0).AddScaled(rat.Int(int64(1-k/13*2)), rat.Unit(14, 1+k%13)).Primitive())
	}
	for x := range int64(14) {
		cyclic = append(cyclic, rat.Ints(1, x, x*x, x*x*x, x*x*x*x, x*x*x*x*x, x*x*x*x*x*x).Primitive())
	}
	for k := range int64(20 * 20) {
		x, y := k/20, k%20
		paraboloid = append(paraboloid, rat.Ints(1, x, y, x*x+y*y).Primitive())
	}
	paraboloid = append(paraboloid, unit(4, 3))
	assert.Len(t, incidences(t, 9, nil, cross), 16, "vertices of the cross-polytope")
	assert.Len(t, incidences(t, 14, nil, cube), 1<<13, "vertices of the cube")
	assert.Len(t, incidences(t, 7, nil, cyclic), 210, "facets of C(14, 6): 14/11 · binomial(11, 3)")
	assert.Len(t, incidences(t, 4, nil, paraboloid), 19*19+4, "squares of the lifted grid, and four walls")
}

func TestAtLeast(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	for range 300 {
		words := make([]uint64, 8*(1+random.IntN(20)))
		for k := range words {
			words[k] = random.Uint64()
		}
		need := len(words)/2 + random.IntN(7) - 3
		var want uint64
		for bit := range 64 {
			count := 0
			for _, word := range words {
				count += int(word >> bit & 1)
			}
			if count >= need {
				want |= 1 << bit
			}
		}
		require.Equal(t, want, atLeast(need, words))
	}
}
