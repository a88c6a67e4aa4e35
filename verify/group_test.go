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

// edge numbers the edges of a complete graph.
func edge(i, j int) int32 { return int32(max(i, j)*(max(i, j)-1)/2 + min(i, j)) }

// onEdges returns how a permutation of the nodes moves the edges.
func onEdges(nodes ...int) (p permutation) {
	for i := range nodes {
		for j := range i {
			p = append(p, edge(nodes[i], nodes[j]))
		}
	}
	return p
}

func requireAsByBruteForce(t *testing.T, random *rand.Rand, generators []permutation, sets [][]int32) {
	t.Helper()
	all, group := elements(generators), newChain(t.Context(), generators)
	require.Equal(t, rat.Int(int64(len(all))), group.order())
	for _, set := range sets {
		keeping := slices.DeleteFunc(slices.Clone(all), func(p permutation) bool { return !slices.Equal(p.move(set), set) })
		best := group.canonical(t.Context(), set)
		require.Equal(t, rat.Int(int64(len(keeping))), best.ways, "%v under %v", set, generators)
		require.Equal(t, setKey(best.set), setKey(group.canonical(t.Context(), all[random.IntN(len(all))].move(set)).set))
		stabiliser := group.stabiliser(t.Context(), set)
		require.Equal(t, best.ways, stabiliser.order())
		require.False(t, slices.ContainsFunc(keeping, func(p permutation) bool { return !stabiliser.contains(p) }))
	}
}

func TestChainMatchesBruteForce(t *testing.T) {
	for seed := range 40 {
		random := rand.New(rand.NewPCG(uint64(seed), 1))
		var generators []permutation
		for range 1 + seed%3 {
			generators = append(generators, onEdges(random.Perm(3+seed%4)...))
		}
		var sets [][]int32
		for density := range 10 {
			sets = append(sets, slices.DeleteFunc(identity(len(generators[0])), func(int32) bool { return random.IntN(9) >= density }))
		}
		requireAsByBruteForce(t, random, generators, sets)
	}
}

// A graph that looks the same from each node has so many equally good images that canonical
// takes its greedy step. These are k cycles of length n, which have (2n)^k·k! automorphisms.
func TestTheGreedyStepKeepsTheCount(t *testing.T) {
	const nodes = 12
	random := rand.New(rand.NewPCG(1, 1))
	group := newChain(t.Context(), []permutation{onEdges(append([]int{1, 0}, upTo(nodes)[2:]...)...), onEdges(append(upTo(nodes)[1:], 0)...)})
	for k, automorphisms := range map[int]int64{1: 24, 2: 12 * 12 * 2, 3: 8 * 8 * 8 * 6, 4: 6 * 6 * 6 * 6 * 24} {
		var set []int32
		for i := range nodes {
			set = append(set, edge(i, (i+k)%nodes))
		}
		slices.Sort(set)
		best := group.canonical(t.Context(), set)
		require.Equal(t, rat.Int(automorphisms), best.ways, "%d cycles", k)
		require.Equal(t, best.set, group.canonical(t.Context(), onEdges(random.Perm(nodes)...).move(set)).set, "%d cycles", k)
		for _, p := range group.stabiliser(t.Context(), set).generators {
			require.Equal(t, set, p.move(set), "%d cycles", k)
		}
	}
}
