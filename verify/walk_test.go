package verify_test

import (
	"bytes"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/exactvlp/exactvlp"
	"github.com/exactvlp/exactvlp/dd"
	"github.com/exactvlp/exactvlp/format"
	"github.com/exactvlp/exactvlp/format/cert"
	"github.com/exactvlp/exactvlp/internal/testkit"
	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
	"github.com/exactvlp/exactvlp/verify"
)

// walked returns a polyhedron as a problem, and the certificate of a walk on it.
func walked(t *testing.T, p *model.Polyhedron, symmetry bool) (*model.Problem, *model.Certificate) {
	t.Helper()
	const from = model.ByGenerators
	result, err := exactvlp.Convert(t.Context(), p, from, exactvlp.Options{Algorithm: exactvlp.AlgorithmAdjacency, Certificate: true, Symmetry: symmetry})
	require.NoError(t, err)
	problem, err := p.Problem(from)
	require.NoError(t, err)
	return problem, result.Certificate
}

func throughFile(t *testing.T, c *model.Certificate) *model.Certificate {
	t.Helper()
	var file bytes.Buffer
	require.NoError(t, cert.Write(&file, c))
	read, err := cert.Read(&file, format.Options{})
	require.NoError(t, err)
	return read
}

func outcomeOf(t *testing.T, p *model.Problem, c *model.Certificate, claim verify.Claim) (verify.Outcome, *verify.Report) {
	t.Helper()
	report, err := verify.Certificate(t.Context(), p, c, verify.Options{})
	require.NoError(t, err)
	return report.Check(claim).Outcome, report
}

// anyWalk lists the facets of the hull of some points, by the double description method.
// It skips and splits them at random.
func anyWalk(t *testing.T, random *rand.Rand, rows, points rat.Matrix) (facets []model.Facet) {
	t.Helper()
	for k, row := range rows {
		facet := model.Facet{Normal: row.Primitive(), Skipped: k > 0 && random.IntN(3) > 0}
		on := slices.DeleteFunc(slices.Clone(points), func(y rat.Vec) bool { return !row[1:].Dot(y).Add(row[0]).IsZero() })
		if !facet.Skipped && len(on) > 1 && random.IntN(2) == 0 {
			face, err := dd.Convert(t.Context(), &model.Polyhedron{Dim: len(row) - 1, Vertices: on}, model.ByGenerators)
			require.NoError(t, err)
			facet.Facets = anyWalk(t, random, face.Inequalities, on)
		}
		facets = append(facets, facet)
	}
	return facets
}

// splitLists returns the lists of ridges in a walk.
func splitLists(facets []model.Facet) (lists []*[]model.Facet) {
	for k := range facets {
		if len(facets[k].Facets) > 1 {
			lists = append(append(lists, &facets[k].Facets), splitLists(facets[k].Facets)...)
		}
	}
	return lists
}

func TestAWalkPassesExactlyIfNothingIsMissing(t *testing.T) {
	for seed := range 300 {
		random, dim := rand.New(rand.NewPCG(uint64(seed), 1)), 2+seed%3
		given := &model.Polyhedron{Dim: dim}
		for range dim + 2 + random.IntN(6) {
			y := make(rat.Vec, dim)
			for i := range y {
				y[i] = rat.Int(random.Int64N(3))
			}
			given.Vertices = append(given.Vertices, y)
		}
		p, c := walked(t, given, false)
		if len(c.Image.Inequalities) < 3 {
			continue
		}
		c.Walk = &model.Walk{Facets: anyWalk(t, random, c.Image.Inequalities, c.Image.Vertices)}
		_, report := outcomeOf(t, p, throughFile(t, c), verify.Equivalence)
		require.True(t, report.Verified, "seed %d: %v", seed, report)

		for _, list := range splitLists(c.Walk.Facets) {
			whole, k := *list, random.IntN(len(*list))
			*list = slices.Delete(slices.Clone(whole), k, k+1)
			outcome, _ := outcomeOf(t, p, c, verify.Equivalence)
			require.Equal(t, verify.Rejected, outcome, "seed %d: a ridge is missing", seed)
			*list = whole
		}
		for range 1 + random.IntN(2) {
			k := random.IntN(len(c.Image.Inequalities))
			c.Image.Inequalities, c.Multipliers = slices.Delete(c.Image.Inequalities, k, k+1), slices.Delete(c.Multipliers, k, k+1)
			c.Walk.Facets = slices.Delete(c.Walk.Facets, k, k+1)
		}
		outcome, _ := outcomeOf(t, p, c, verify.Equivalence)
		require.Equal(t, verify.Rejected, outcome, "seed %d: a facet is missing", seed)
	}
}

func TestNoOrbitCanHideBehindSkippedOnes(t *testing.T) {
	dropped := 0
	for seed := range 300 {
		source := testkit.NewSource(seed)
		drawn := source.SymmetricPolyhedron()
		p, c := walked(t, &model.Polyhedron{Dim: drawn.Dim, Vertices: drawn.Vertices, Rays: drawn.Rays, Lines: drawn.Lines}, true)
		if c.Image == nil || len(c.Image.Inequalities) < 2 {
			continue
		}
		c.Walk.Facets, c.Walk.Remainder = nil, nil
		for _, row := range c.Image.Inequalities[1:] {
			c.Walk.Facets = append(c.Walk.Facets, model.Facet{Normal: row.Primitive(), Skipped: source.IntN(3) > 0})
		}
		_, report := outcomeOf(t, p, c, verify.Equivalence)
		require.True(t, report.Verified, "seed %d: %v", seed, report)

		k := 1 + source.IntN(len(c.Walk.Facets))
		c.Image.Inequalities, c.Multipliers = slices.Delete(c.Image.Inequalities, k, k+1), slices.Delete(c.Multipliers, k, k+1)
		c.Walk.Facets, c.Orbits.Inequalities = slices.Delete(c.Walk.Facets, k-1, k), slices.Delete(c.Orbits.Inequalities, k, k+1)
		outcome, _ := outcomeOf(t, p, c, verify.Equivalence)
		require.Equal(t, verify.Rejected, outcome, "seed %d", seed)
		dropped++
	}
	require.Greater(t, dropped, 50)
}

// cuboctahedron has 6 square and 8 triangular facets, and 48 symmetries. Its centre is listed too.
func cuboctahedron() *model.Polyhedron {
	p := &model.Polyhedron{Dim: 3, Vertices: rat.Matrix{rat.Ints(0, 0, 0)}}
	for _, a := range []int64{-1, 1} {
		for _, b := range []int64{-1, 1} {
			p.Vertices = append(p.Vertices, rat.Ints(a, b, 0), rat.Ints(a, 0, b), rat.Ints(0, a, b))
		}
	}
	return p
}

func TestForgedOrbitsAreRejected(t *testing.T) {
	bySize := func(c *model.Certificate, size int64) int {
		return slices.IndexFunc(c.Orbits.Inequalities, func(o model.Orbit) bool { return o.Size.Int64() == size })
	}
	skipSquares := func(c *model.Certificate, rays ...rat.Vec) {
		c.Walk.Facets = []model.Facet{{Normal: c.Image.Inequalities[bySize(c, 6)].Primitive(), Skipped: true}}
		c.Walk.Remainder = nil
		for _, ray := range rays {
			c.Walk.Remainder = append(c.Walk.Remainder, model.Facet{Normal: ray.Primitive()})
		}
	}
	for name, forgery := range map[string]struct {
		claim verify.Claim // that fails; none if empty
		forge func(*model.Certificate)
	}{
		"nothing":                  {"", func(*model.Certificate) {}},
		"the corners of the cube":  {"", func(c *model.Certificate) { skipSquares(c, rat.Ints(1, 1, 1, 1)) }},
		"an edge of the cube":      {verify.Equivalence, func(c *model.Certificate) { skipSquares(c, rat.Ints(1, 1, 1, 0)) }},
		"a point outside the cube": {verify.Equivalence, func(c *model.Certificate) { skipSquares(c, rat.Ints(1, 2, 2, 2)) }},
		"a dropped orbit": {verify.Equivalence, func(c *model.Certificate) {
			c.Image.Inequalities, c.Multipliers, c.Orbits.Inequalities, c.Walk.Facets = c.Image.Inequalities[1:], c.Multipliers[1:], c.Orbits.Inequalities[1:], nil
		}},
		"an orbit that is not stated": {verify.Orbits, func(c *model.Certificate) { c.Orbits.Inequalities = c.Orbits.Inequalities[1:] }},
		"an orbit stated twice": {verify.Orbits, func(c *model.Certificate) {
			c.Orbits.Vertices = append(c.Orbits.Vertices, c.Orbits.Vertices[0])
		}},
		"two orbits that are one": {verify.Irredundancy, func(c *model.Certificate) {
			opposite := c.Image.Inequalities[0].Neg()
			opposite[0] = opposite[0].Neg()
			c.Image.Inequalities, c.Multipliers = append(c.Image.Inequalities, opposite), append(c.Multipliers, c.Multipliers[0])
			c.Orbits.Inequalities = append(c.Orbits.Inequalities, model.Orbit{Representative: opposite, Size: c.Orbits.Inequalities[0].Size})
		}},
		"a wrong size":              {verify.Orbits, func(c *model.Certificate) { c.Orbits.Inequalities[0].Size = big.NewInt(7) }},
		"a wrong size of the other": {verify.Orbits, func(c *model.Certificate) { c.Orbits.Vertices[0].Size = big.NewInt(13) }},
		"a wrong order":             {verify.Orbits, func(c *model.Certificate) { c.Orbits.Order = big.NewInt(24) }},
		"a representative from elsewhere": {verify.Orbits, func(c *model.Certificate) {
			c.Orbits.Vertices[0].Representative = rat.Ints(1, 1, 1)
		}},
		"too small a group": {verify.Equivalence, func(c *model.Certificate) { c.Orbits.Maps = nil }},
		"a shift": {verify.Symmetry, func(c *model.Certificate) {
			c.Orbits.Maps = append(c.Orbits.Maps, rat.IntMatrix([][]int64{{1, 1, 0, 0}, {0, 0, 1, 0}, {0, 0, 0, 1}}))
		}},
		"a singular map": {verify.Symmetry, func(c *model.Certificate) {
			c.Orbits.Maps = append(c.Orbits.Maps, rat.IntMatrix([][]int64{{1, 0, 0, 0}, {1, 0, 0, 0}, {0, 0, 0, 0}}))
		}},
		"no combination":    {verify.Symmetry, func(c *model.Certificate) { c.Walk.Combinations = nil }},
		"a bad combination": {verify.Symmetry, func(c *model.Certificate) { c.Walk.Combinations[0] = c.Walk.Combinations[0][1:] }},
		"all skipped": {verify.Equivalence, func(c *model.Certificate) {
			c.Walk.Facets = nil
			for _, row := range c.Image.Inequalities {
				c.Walk.Facets = append(c.Walk.Facets, model.Facet{Normal: row.Primitive(), Skipped: true})
			}
		}},
	} {
		t.Run(name, func(t *testing.T) {
			p, c := walked(t, cuboctahedron(), true)
			c = throughFile(t, c)
			forgery.forge(c)
			outcome, report := outcomeOf(t, p, throughFile(t, c), forgery.claim)
			require.Equal(t, forgery.claim == "", report.Verified, "%v", report)
			if forgery.claim != "" {
				require.Equal(t, verify.Rejected, outcome, "%v", report)
			} else {
				require.Equal(t, "48 12 14", c.Orbits.Order.String()+" "+report.Totals.Vertices.String()+" "+report.Totals.Inequalities.String())
			}
		})
	}
}

// The maps keep what is listed, and the representatives are valid, but their images are not.
func TestAMapMustKeepTheTrueImage(t *testing.T) {
	_, c := walked(t, cuboctahedron(), true)
	forged := 0
	for corner := range int64(8) {
		larger := cuboctahedron()
		larger.Vertices[0] = rat.Ints(corner&1*2-1, corner&2-1, corner&4/2-1)
		p, err := larger.Problem(model.ByGenerators)
		require.NoError(t, err)
		c.Digest, c.Walk.Relabellings = p.Digest(), nil
		if outcome, _ := outcomeOf(t, p, c, verify.Validity); outcome == verify.Proved {
			forged++
		}
		outcome, _ := outcomeOf(t, p, c, verify.Symmetry)
		require.Equal(t, verify.Rejected, outcome)
		c.Walk.Relabellings = slices.Repeat([][]int{{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12}}, len(c.Orbits.Maps))
		outcome, _ = outcomeOf(t, p, c, verify.Symmetry)
		require.Equal(t, verify.Rejected, outcome)
	}
	require.Equal(t, 7, forged)
}

func TestARelabellingMustKeepTheProblem(t *testing.T) {
	problem := func() *model.Problem {
		p, err := model.NewProblem(rat.IntMatrix([][]int64{{1, 0}, {0, 1}}), rat.IntMatrix([][]int64{{2, 1}, {1, 2}, {1, 0}, {0, 1}}), rat.Ints(3, 3, 0, 0))
		require.NoError(t, err)
		return p
	}
	result, err := exactvlp.Solve(t.Context(), problem(), exactvlp.Options{Algorithm: exactvlp.AlgorithmAdjacency, Certificate: true, Symmetry: true})
	require.NoError(t, err)
	for name, change := range map[string]func(*model.Problem){
		"nothing":      func(*model.Problem) {},
		"a row":        func(p *model.Problem) { p.RowBounds[0] = rat.AtLeast(rat.Int(2)) },
		"a bound":      func(p *model.Problem) { p.ColumnBounds[1] = rat.AtMost(rat.Int(9)) },
		"an objective": func(p *model.Problem) { p.Objectives[0] = p.Objectives[0].Scale(rat.Int(2)) },
		"the offset":   func(p *model.Problem) { p.Offset = rat.Ints(1, 0) },
		"the cone": func(p *model.Problem) {
			p.Cone = model.Cone{Kind: model.ConeGenerators, Vectors: rat.Matrix{rat.Ints(1, 0)}}
		},
	} {
		p := problem()
		change(p)
		result.Certificate.Digest = p.Digest()
		outcome, report := outcomeOf(t, p, result.Certificate, verify.Symmetry)
		require.Equal(t, name == "nothing", outcome == verify.Proved, "%s: %v", name, report)
	}
}

func TestAWalkRejectsARedundantItem(t *testing.T) {
	for _, symmetry := range []bool{false, true} {
		p, c := walked(t, cuboctahedron(), symmetry)
		c.Image.Vertices, c.Replay.Order = append(c.Image.Vertices, rat.Ints(0, 0, 0)), nil
		outcome, report := outcomeOf(t, p, c, verify.Irredundancy)
		require.Equal(t, verify.Rejected, outcome, "%v", report)
	}
}
