package verify_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/exactvlp/exactvlp"
	"github.com/exactvlp/exactvlp/internal/testkit"
	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
	"github.com/exactvlp/exactvlp/verify"
)

// partOf checks some pieces, and sends the verdict through its binary form.
func partOf(t *testing.T, p *model.Problem, c *model.Certificate, pieces ...int) *verify.Part {
	t.Helper()
	part, err := verify.CheckPart(t.Context(), p, c, verify.Options{}, func(from, to int) bool {
		return slices.ContainsFunc(pieces, func(k int) bool { return from <= k && k < to })
	})
	require.NoError(t, err)
	data, err := part.MarshalBinary()
	require.NoError(t, err)
	require.NoError(t, part.UnmarshalBinary(data))
	return part
}

// inParts checks random pieces until none is left. Until then nothing is verified.
func inParts(t *testing.T, random *rand.Rand, p *model.Problem, c *model.Certificate) *verify.Report {
	t.Helper()
	all := partOf(t, p, c)
	for omitted := all.Omitted(); len(omitted) > 0; omitted = all.Omitted() {
		require.False(t, all.Report().Verified)
		var pieces []int
		for range 3 {
			r := omitted[random.IntN(len(omitted))]
			pieces = append(pieces, r[0]+random.IntN(r[1]-r[0]))
		}
		require.NoError(t, all.Join(partOf(t, p, c, pieces...)))
		require.NotEqual(t, omitted, all.Omitted())
	}
	return all.Report()
}

func TestPartsGiveTheVerdictOfOneRun(t *testing.T) {
	rejected := 0
	for seed := range 40 {
		random := rand.New(rand.NewPCG(uint64(seed), 2))
		drawn := testkit.NewSource(seed).SymmetricPolyhedron()
		p, c := walked(t, &model.Polyhedron{Dim: drawn.Dim, Vertices: drawn.Vertices}, seed%3 == 0)
		if c.Image == nil || len(c.Image.Inequalities) < 2 || len(c.Image.Vertices) > 16 {
			continue
		}
		if c.Orbits == nil {
			c.Walk = &model.Walk{Facets: anyWalk(t, random, c.Image.Inequalities, c.Image.Vertices)}
		}
		compare := func() {
			_, want := outcomeOf(t, p, c, verify.Equivalence)
			got := inParts(t, random, p, c)
			if require.Equal(t, want.Verified, got.Verified, "seed %d: %v", seed, got); want.Verified {
				require.Equal(t, want.String(), got.String())
				return
			}
			rejected++
			require.Contains(t, got.String(), "rejected: ")
		}
		compare()
		if lists := splitLists(c.Walk.Facets); len(lists) > 0 {
			list := lists[random.IntN(len(lists))]
			whole := *list
			*list = whole[:len(whole)-1]
			compare()
			*list = whole
		}
		k := random.IntN(len(c.Multipliers))
		kept := c.Multipliers[k]
		c.Multipliers[k] = rat.Sparse{{Index: 0, Value: rat.Int(-1000)}}
		compare()
		c.Multipliers[k], c.Points = kept, c.Points[:len(c.Points)-1]
		compare()
	}
	require.Greater(t, rejected, 30)
}

func TestPartsOfEveryStatus(t *testing.T) {
	for _, name := range []string{"paper-example-9", "infeasible-by-a-hair", "line-in-cone"} {
		for _, eps := range []rat.Rat{{}, rat.Frac(1, 2)} {
			p := testkit.Case(t, name)
			result, err := exactvlp.Project(t.Context(), p, exactvlp.Options{Certificate: true, Eps: eps})
			require.NoError(t, err)
			_, want := outcomeOf(t, p, result.Certificate, verify.Premises)
			require.True(t, want.Verified)
			require.Equal(t, want.String(), inParts(t, rand.New(rand.NewPCG(1, 1)), p, result.Certificate).String())
		}
	}
}

func TestAPartOfAnotherCertificateProvesNothing(t *testing.T) {
	p := testkit.Case(t, "paper-example-9")
	result, err := exactvlp.Solve(t.Context(), p, exactvlp.Options{Certificate: true})
	require.NoError(t, err)
	forged := throughFile(t, result.Certificate)
	honest := partOf(t, p, forged, 1)
	forged.Multipliers[0] = rat.Sparse{{Index: 0, Value: rat.Int(-1000)}}

	allButTheFirst := []int{0}
	for k := range forged.Multipliers[1:] {
		allButTheFirst = append(allButTheFirst, 2+k)
	}
	rest := partOf(t, p, forged, allButTheFirst...)
	require.Equal(t, [][2]int{{1, 2}}, rest.Omitted())
	require.Error(t, rest.Join(honest))
	require.NoError(t, rest.Join(rest))
	require.False(t, rest.Report().Verified)
	require.Equal(t, verify.Undecided, rest.Report().Check(verify.Validity).Outcome)
	require.False(t, new(verify.Part).Report().Verified)
}
