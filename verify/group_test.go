package verify

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/exactvlp/exactvlp/rat"
)

// elements lists a group by multiplying until nothing new appears.
func elements(generators []permutation) []permutation {
	all := []permutation{identity(len(generators[0]))}
	seen := map[string]bool{setKey(all[0]): true}
	for k := 0; k < len(all); k++ {
		for _, p := range generators {
			if product := all[k].then(p); !seen[setKey(product)] {
				all, seen[setKey(product)] = append(all, product), true
			}
		}
	}
	return all
}

// onEdges returns how a permutation of the nodes of a complete graph moves its edges.
func onEdges(nodes []int) (p permutation) {
	for i := range nodes {
		for j := range i {
			a, b := max(nodes[i], nodes[j]), min(nodes[i], nodes[j])
			p = append(p, int32(a*(a-1)/2+b))
		}
	}
	return p
}

// Nearly empty and nearly full graphs have so many equally good images that canonical takes its greedy step.
func TestChainMatchesBruteForce(t *testing.T) {
	for seed := range 40 {
		random := rand.New(rand.NewPCG(uint64(seed), 1))
		var generators []permutation
		for range 1 + seed%3 {
			generators = append(generators, onEdges(random.Perm(3+seed%5)))
		}
		all, group := elements(generators), newChain(t.Context(), generators)
		require.Equal(t, rat.Int(int64(len(all))), group.order(), "seed %d", seed)
		for density := range 10 {
			set := slices.DeleteFunc(identity(len(all[0])), func(int32) bool { return random.IntN(9) >= density })
			keeping := slices.DeleteFunc(slices.Clone(all), func(p permutation) bool { return !slices.Equal(p.move(set), set) })
			best, stabiliser := group.canonical(t.Context(), set), group.stabiliser(t.Context(), set)
			require.Equal(t, rat.Int(int64(len(keeping))), best.ways, "seed %d", seed)
			require.Equal(t, best.ways, stabiliser.order(), "seed %d", seed)
			require.False(t, slices.ContainsFunc(keeping, func(p permutation) bool { return !stabiliser.contains(p) }), "seed %d", seed)
			require.True(t, slices.ContainsFunc(all, func(p permutation) bool { return slices.Equal(p.move(set), best.set) }), "seed %d", seed)
			require.Equal(t, setKey(best.set), setKey(group.canonical(t.Context(), all[random.IntN(len(all))].move(set)).set), "seed %d", seed)
			images := 0
			group.eachImage(t.Context(), set, func([]int32) bool { images++; return true })
			require.Equal(t, len(all)/len(keeping), images, "seed %d", seed)
		}
	}
}
