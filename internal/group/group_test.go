package group_test

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/exactvlp/exactvlp/internal/group"
	"github.com/exactvlp/exactvlp/rat"
)

// elements lists a group by multiplying its generators.
func elements(degree int, generators []group.Perm) []group.Perm {
	all, seen := []group.Perm{group.Identity(degree)}, map[string]bool{fmt.Sprint(group.Identity(degree)): true}
	for k := 0; k < len(all); k++ {
		for _, p := range generators {
			if next := group.Perm(p.Images(all[k])); !seen[fmt.Sprint(next)] {
				all, seen[fmt.Sprint(next)] = append(all, next), true
			}
		}
	}
	return all
}

func moved(p group.Perm, set []int32) []int32 { return slices.Sorted(slices.Values(p.Images(set))) }

func TestSmallGroupsAgreeWithBruteForce(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 200 {
		degree := 1 + random.IntN(7)
		generators := make([]group.Perm, random.IntN(3))
		for k := range generators {
			generators[k] = group.Identity(degree)
			for range 1 + random.IntN(3) {
				i, j := random.IntN(degree), random.IntN(degree)
				generators[k][i], generators[k][j] = generators[k][j], generators[k][i]
			}
		}
		all := elements(degree, generators)
		g, err := group.New(t.Context(), degree, generators, nil)
		require.NoError(t, err)
		require.Equal(t, rat.Int(int64(len(all))), g.Order())

		set := slices.DeleteFunc(group.Identity(degree), func(int32) bool { return random.IntN(2) == 0 })
		images, keeping := map[string]bool{}, 0
		for _, p := range all {
			if images[group.Key(group.Set(moved(p, set)))] = true; slices.Equal(moved(p, set), set) {
				keeping++
			}
		}
		canonical, size, err := g.Canonical(t.Context(), group.Set(set))
		require.NoError(t, err)
		require.True(t, images[group.Key(canonical)])
		require.Equal(t, rat.Int(int64(len(images))), size)
		require.Len(t, slices.Collect(g.Images(set)), len(images))
		other, _, err := g.Canonical(t.Context(), group.Set(moved(all[random.IntN(len(all))], set)))
		require.NoError(t, err)
		require.Equal(t, canonical, other)

		stabiliser, err := g.Stabiliser(t.Context(), group.Set(set))
		require.NoError(t, err)
		require.Len(t, elements(degree, stabiliser.Generators()), keeping)
		for _, p := range stabiliser.Generators() {
			require.True(t, slices.Equal(set, moved(p, set)))
		}
	}
}

// The 2d facets of a cube are permuted in 2^d·d! ways, and each of its 2^d vertices lies on half of them.
func TestAnOrbitTooLargeToList(t *testing.T) {
	const d = 24
	flip, swap, turn := group.Identity(2*d), group.Identity(2*d), group.Identity(2*d)
	flip[0], flip[1] = 1, 0
	copy(swap, []int32{2, 3, 0, 1})
	var vertex []int32
	for i := range int32(2 * d) {
		if turn[i] = (i + 2) % (2 * d); i%2 == i/2%3%2 {
			vertex = append(vertex, i)
		}
	}
	g, err := group.New(t.Context(), 2*d, []group.Perm{flip, swap, turn}, nil)
	require.NoError(t, err)
	require.Equal(t, new(big.Int).Lsh(new(big.Int).MulRange(1, d), d).String(), g.Order().String())
	_, size, err := g.Canonical(t.Context(), group.Set(vertex))
	require.NoError(t, err)
	require.Equal(t, rat.Int(1<<d), size)
}
