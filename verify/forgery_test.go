package verify_test

// One forgery for each check of a walk and of orbits. Each names the reason for which it
// must be rejected, so that no other check can stand in for the one that it is about.

import (
	"context"
	"fmt"
	"math/big"
	"runtime"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/exactvlp/exactvlp"
	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
	"github.com/exactvlp/exactvlp/verify"
)

// A forged is a problem and its certificate, both open to changes.
type forged struct {
	*model.Certificate
	p *model.Problem
}

// An original returns a true certificate.
type original func(*testing.T) forged

type forgery struct {
	original original
	reason   string // empty if the change leaves the claim true
	change   func(forged)
}

func requireReasons(t *testing.T, claim verify.Claim, forgeries map[string]forgery) {
	t.Helper()
	for name, f := range forgeries {
		t.Run(name, func(t *testing.T) {
			c := f.original(t)
			f.change(c)
			c.Digest = c.p.Digest()
			if f.reason == "" {
				report := run(t, c.p, throughFile(t, c.Certificate))
				require.True(t, report.Verified, "%v", report)
				return
			}
			if c.Image != nil {
				c.Multipliers = make([]rat.Sparse, len(c.Image.Inequalities)+2*len(c.Image.Equations))
			}
			assertRejected(t, run(t, c.p, c.Certificate, claim), verdicts{claim: f.reason})
		})
	}
}

func converted(p model.Polyhedron, from model.Description, o exactvlp.Options) original {
	return func(t *testing.T) forged {
		t.Helper()
		o.Certificate = true
		result, err := exactvlp.Convert(t.Context(), &p, from, o)
		require.NoError(t, err)
		problem, err := p.Problem(from)
		require.NoError(t, err)
		return plainly(t, problem, result.Certificate)
	}
}

// plainly takes the solver's choices out of a certificate.
func plainly(t *testing.T, p *model.Problem, c *model.Certificate) forged {
	t.Helper()
	if c.Replay.Order = nil; c.Walk != nil {
		c.Walk.Facets, c.Walk.Remainder = nil, nil
	}
	return forged{throughFile(t, c), p}
}

func walkOn(vertices, lines string, symmetry bool) original {
	p := model.Polyhedron{Dim: len(vectors(vertices)[0]), Vertices: vectors(vertices), Lines: vectors(lines)}
	return converted(p, model.ByGenerators, exactvlp.Options{Algorithm: exactvlp.AlgorithmAdjacency, Symmetry: symmetry})
}

// solved minimises x over Ax ≥ b.
func solved(a string, b rat.Vec, symmetry bool) original {
	return func(t *testing.T) forged {
		t.Helper()
		p, err := model.NewProblem(vectors("1 0; 0 1"), vectors(a), b)
		require.NoError(t, err)
		result, err := exactvlp.Solve(t.Context(), p, exactvlp.Options{Algorithm: exactvlp.AlgorithmAdjacency, Certificate: true, Symmetry: symmetry})
		require.NoError(t, err)
		return plainly(t, p, result.Certificate)
	}
}

func facets(normals string, skipped bool) (list []model.Facet) {
	for _, normal := range vectors(normals) {
		list = append(list, model.Facet{Normal: normal.Primitive(), Skipped: skipped})
	}
	return list
}

func split(normal string, lists ...[]model.Facet) []model.Facet {
	return []model.Facet{{Normal: vectors(normal)[0].Primitive(), Facets: slices.Concat(lists...)}}
}

func (c forged) add(rows string) {
	c.Image.Inequalities = append(c.Image.Inequalities, vectors(rows)...)
}

func (c forged) drop(row string) {
	c.Image.Inequalities = slices.DeleteFunc(c.Image.Inequalities, vectors(row)[0].Equal)
}

const (
	squareCorners = "0 0; 0 1; 1 0; 1 1"

	// The cube [0, 3]³ without two opposite corners.
	cutCorners = "1 0 0; 0 1 0; 0 0 1; 2 3 3; 3 2 3; 3 3 2; 3 0 0; 0 3 0; 0 0 3; 3 3 0; 3 0 3; 0 3 3"
	cubeRows   = "0 1 0 0; 0 0 1 0; 0 0 0 1; 3 -1 0 0; 3 0 -1 0; 3 0 0 -1"
	nearRays   = "1 0 0 0; 1 3 0 0; 1 0 3 0; 1 0 0 3"
	middleRays = "1 3 3 0; 1 3 0 3; 1 0 3 3"
)

func TestEachCheckOfAWalkCanFail(t *testing.T) {
	point, segment, square := walkOn("0", "", false), walkOn("0 0; 1 0", "", false), walkOn(squareCorners, "", false)
	strip, cut := walkOn("0 0; 1 0", "0 1", false), walkOn(cutCorners, "", false)
	splitLeft := func(ridges ...[]model.Facet) func(forged) {
		return func(c forged) { c.Walk.Facets = split("0 1 0", ridges...) }
	}
	betweenParallels := func(missing string) func(forged) {
		return func(c forged) { c.drop(missing); c.Walk.Facets = facets("0 1 0; 1 -1 0", true) }
	}
	skipCube := func(missing string, rays ...[]model.Facet) func(forged) {
		return func(c forged) {
			c.drop(missing)
			c.Walk.Facets, c.Walk.Remainder = facets(cubeRows, true), slices.Concat(rays...)
		}
	}
	// The facet x = 0 is a pentagon.
	splitPentagon := func(more, rays string) func(forged) {
		return func(c forged) {
			c.Walk.Facets = split("0 1 0 0", facets("-1 0 1 1", false), facets("0 0 1 0; 0 0 0 1; 3 0 -1 0; 3 0 0 -1"+more, true))
			c.Walk.Facets[0].Remainder = facets(rays, false)
		}
	}
	const none, far, pentagonRays = "0", "8 -1 -1 -1", "1 0 0 0; 1 0 3 0; 1 0 0 3; 1 0 3 3"
	requireReasons(t, verify.Equivalence, map[string]forgery{
		"a false equation":   {square, "violates equation 1", func(c forged) { c.Image.Equations = vectors("0 0 1") }},
		"a missing equation": {segment, "the equation (0, 0, 1) is not listed", func(c forged) { c.Image.Equations = nil }},
		"a line as two rays": {strip, "ray 1 lies on all", func(c forged) { c.Image.Lines, c.Image.Rays = nil, vectors("0 1; 0 -1") }},
		"a missing facet":    {square, "has the neighbour (1, -1, 0)", func(c forged) { c.drop("1 -1 0") }},
		"a missing facet beside infinity": {solved("1 0; 0 1; 1 1", rat.Ints(0, 0, 1), false), "the trivial inequality has the neighbour", func(c forged) {
			c.drop("0 0 1")
		}},
		"an invalid row":           {square, "contradict each other", func(c forged) { c.add("0 1 -1") }},
		"a row across a line":      {strip, "line 1 (0, 1) contradict each other", func(c forged) { c.add("0 1 1") }},
		"an exception for nothing": {square, "is not one that the image lists", func(c forged) { c.Walk.Facets = facets("0 1 1", true) }},
		"an invalid exception":     {point, "is not one that the image lists", func(c forged) { c.Walk.Facets = facets("-1 0", false) }},
		"an exception for an invalid row": {point, "violates inequality 1", func(c forged) {
			c.add("-1 0")
			c.Walk.Facets = facets("1 0", false)
		}},
		"a vertex as a facet": {square, "is not extreme", func(c forged) { c.add("0 1 1") }},
		"a vertex as a skipped facet": {square, "is not extreme", func(c forged) {
			c.add("0 1 1")
			c.Walk.Facets = facets("0 1 1", true)
		}},
		"an equation as a skipped facet": {segment, "is not extreme", func(c forged) {
			c.add("0 0 1")
			c.Walk.Facets = facets("0 0 1", true)
		}},
		"all skipped": {square, "skips all", func(c forged) { c.Walk.Facets = facets("0 1 0; 0 0 1; 1 -1 0; 1 0 -1", true) }},

		"all ridges":         {square, "", splitLeft(facets("0 0 1; 1 0 -1", false))},
		"a missing ridge":    {square, "facet 1 of inequality", splitLeft(facets("0 0 1", false))},
		"an invalid ridge":   {square, "contradict each other", splitLeft(facets("0 0 1; 1 0 -1; 1 0 -2", false))},
		"too little a ridge": {square, "is not extreme", splitLeft(facets("0 0 1; 1 0 -1", false), facets("1 0 0", true))},

		"a facet beyond a skipped ridge": {square, "has the neighbour (1, 0, -1)", func(c forged) {
			c.drop("1 0 -1")
			c.Walk.Facets = append(facets("0 0 1; 1 -1 0", true), split("0 1 0", facets("0 0 1", false), facets("1 0 -1", true))...)
		}},

		"skipped parallels":             {square, "", betweenParallels(none)},
		"a facet above parallels":       {square, "do not cut off (0, 0, 1)", betweenParallels("1 0 -1")},
		"a facet below parallels":       {square, "do not cut off (0, 0, -1)", betweenParallels("0 0 1")},
		"a skipped cube":                {cut, "", skipCube(none)},
		"a facet behind the cube":       {cut, "do not cut off (1, 3, 3, 3)", skipCube(far)},
		"a remainder":                   {cut, "", skipCube(none, facets(nearRays+"; 1 3 3 3", false), facets(middleRays, true))},
		"a remainder that shows it":     {cut, "do not cut off (1, 3, 3, 3)", skipCube(far, facets(nearRays+";"+middleRays+"; 1 3 3 3", false))},
		"a remainder that omits it":     {cut, "has the neighbour (1, 3, 3, 3)", skipCube(far, facets(nearRays+";"+middleRays, false))},
		"a remainder that hides it":     {cut, "skips too much", skipCube(far, facets(nearRays, false), facets(middleRays, true))},
		"an invalid ray":                {cut, "contradict each other", skipCube(none, facets("1 4 4 4", false))},
		"the remainder of a facet":      {cut, "", splitPentagon("", pentagonRays)},
		"a ray outside the facet":       {cut, "contradict each other", splitPentagon("", pentagonRays+"; 1 1 0 0")},
		"a ridge that is skipped twice": {cut, "skips one orbit twice", splitPentagon("; 0 1 1 0", pentagonRays)},
	})
}

// Only the symmetries that keep a facet may spare some of its ridges.
func TestAFacetHasOnlyItsOwnSymmetries(t *testing.T) {
	// This group takes each edge of the cube to each other, but does not turn the top by a right angle.
	cube := walkOn("-1 -1 -1; -1 -1 1; -1 1 -1; -1 1 1; 1 -1 -1; 1 -1 1; 1 1 -1; 1 1 1", "", true)
	topWith := func(ridges string) func(forged) {
		return func(c forged) {
			c.Orbits.Maps = []rat.Matrix{vectors("0 0 1 0; 0 0 0 1; 0 1 0 0"), vectors("0 -1 0 0; 0 0 -1 0; 0 0 0 -1"), vectors("0 -1 0 0; 0 0 1 0; 0 0 0 1")}
			c.Orbits.Order, c.Walk.Facets = big.NewInt(24), split("1 0 0 -1", facets(ridges, false))
		}
	}
	requireReasons(t, verify.Equivalence, map[string]forgery{
		"both kinds of edges": {cube, "", topWith("1 1 0 0; 1 0 1 0")},
		"one kind":            {cube, "is not listed", topWith("1 1 0 0")},
	})
}

// All sides of a pyramid are skipped, so only one of the many ridges of its base leads to the missing one.
func TestEachRidgeIsCrossed(t *testing.T) {
	var corners string
	for x := -13; x <= 14; x++ {
		corners += fmt.Sprintf("%d %d 0;", x, x*x)
	}
	pyramid, base := walkOn(corners+"0 50 1", "", false)(t), rat.Ints(0, 0, 0, 1)
	for k := range pyramid.Image.Inequalities {
		c, image := *pyramid.Certificate, *pyramid.Image
		if image.Inequalities[k].Equal(base) {
			continue
		}
		image.Inequalities = slices.Delete(slices.Clone(image.Inequalities), k, k+1)
		c.Image, c.Multipliers, c.Walk = &image, c.Multipliers[1:], new(model.Walk)
		for _, row := range image.Inequalities {
			c.Walk.Facets = append(c.Walk.Facets, model.Facet{Normal: row.Primitive(), Skipped: !row.Equal(base)})
		}
		assertRejected(t, run(t, pyramid.p, &c, verify.Equivalence), verdicts{verify.Equivalence: "has the neighbour"})
	}
}

func TestEachCheckAfterAWalkCanFail(t *testing.T) {
	segment, square := walkOn("0 0; 1 0", "", false), walkOn(squareCorners, "", false)
	requireReasons(t, verify.Irredundancy, map[string]forgery{
		"a repeated vertex": {square, "vertex 5 repeats", func(c forged) { c.Image.Vertices = append(c.Image.Vertices, rat.Ints(0, 0)) }},
		"a repeated row":    {square, "inequality 5 repeats", func(c forged) { c.add("0 2 0") }},
		"a repeated line":   {walkOn("0 0; 1 0", "0 1", false), "is a combination", func(c forged) { c.Image.Lines = vectors("0 1; 0 -1") }},
		"a zero equation":   {segment, "is a combination", func(c forged) { c.Image.Equations = vectors("0 0 1; 0 0 0") }},
		"a point on an edge": {square, "vertex 5 is not extreme", func(c forged) {
			c.Image.Vertices = append(c.Image.Vertices, vectors("1/2 0")...)
		}},
		"an orbit on the edges": {walkOn(squareCorners, "", true), "is not extreme", func(c forged) {
			c.Image.Vertices = append(c.Image.Vertices, vectors("1/2 0; 0 1/2; 1/2 1; 1 1/2")...)
		}},
		"two rows of one orbit": {walkOn(squareCorners, "", true), "is an image of", func(c forged) { c.Image.Inequalities = vectors("0 1 0; 0 0 1") }},
	})

	halfPlane := solved("1 0", rat.Ints(0), false)(t)
	require.Equal(t, model.NoSolution, halfPlane.Status)
	halfPlane.Status = model.Solved
	assertRejected(t, run(t, halfPlane.p, halfPlane.Certificate), verdicts{verify.Minimality: "runs along a line"})
}

func TestEachCheckOfASymmetryCanFail(t *testing.T) {
	square, centred := walkOn(squareCorners, "", true), walkOn(squareCorners+"; 1/2 1/2", "", true)
	box := model.Polyhedron{Dim: 2, Inequalities: vectors("1 1 0; 1 -1 0; 1 0 1; 1 0 -1; 3 1 1")}
	byRows := converted(box, model.ByInequalities, exactvlp.Options{Algorithm: exactvlp.AlgorithmAdjacency, Symmetry: true})
	whole := converted(box, model.ByInequalities, exactvlp.Options{Algorithm: exactvlp.AlgorithmInner, Symmetry: true})
	problem := solved("2 1; 1 2; 1 0; 0 1", rat.Ints(3, 3, 0, 0), true)
	withMap := func(m string) func(forged) {
		return func(c forged) { c.Orbits.Maps = append(c.Orbits.Maps, vectors(m)) }
	}
	weights := func(b rat.Interval) func(forged) { return func(c forged) { c.p.RowBounds[0] = b } }
	between := func(lo, hi int64) rat.Interval {
		return rat.Interval{HasLo: true, Lo: rat.Int(lo), HasHi: true, Hi: rat.Int(hi)}
	}
	const other = "stands for no polyhedron"
	requireReasons(t, verify.Symmetry, map[string]forgery{
		"a singular map":      {walkOn("0 0; 1 0", "", true), "is not invertible", withMap("0 1 0; 0 0 0")},
		"a turned line":       {walkOn("0 0; 1 0", "0 1", true), "it turns line 1", withMap("0 1 1; 0 0 1")},
		"a lost vertex":       {square, "it turns vertex", withMap("0 2 0; 0 0 1")},
		"a vertex hit twice":  {square, "it turns vertex 5", func(c forged) { c.Image.Vertices = append(c.Image.Vertices, rat.Ints(0, 0)) }},
		"the derived side":    {whole, "it turns inequality", func(c forged) { c.Replay.From = model.ByGenerators; c.drop("1 1 0") }},
		"no permutation":      {problem, "is no permutation", func(c forged) { c.Walk.Relabellings[0] = []int{1, 1} }},
		"no relabelling":      {problem, other, func(c forged) { c.Walk.Relabellings = nil }},
		"an ordering cone":    {square, other, func(c forged) { c.p.Cone, c.Reading = model.Cone{Kind: model.ConeOrthant}, model.Reading{} }},
		"an offset":           {square, other, func(c forged) { c.p.Offset = rat.Ints(1, 0) }},
		"less weight":         {square, other, weights(between(0, 1))},
		"more weight":         {square, other, weights(between(1, 2))},
		"no least weight":     {square, other, weights(rat.Interval{Lo: rat.Int(1), HasHi: true, Hi: rat.Int(1)})},
		"no greatest weight":  {square, other, weights(rat.Interval{HasLo: true, Lo: rat.Int(1), Hi: rat.Int(1)})},
		"no weights":          {square, other, func(c forged) { c.p.Rows, c.p.RowBounds, c.p.RowNames = nil, nil, nil }},
		"a free weight":       {square, "has none for", func(c forged) { c.p.ColumnBounds[1] = rat.Interval{} }},
		"a weight below zero": {square, "has none for", func(c forged) { c.p.ColumnBounds[1] = rat.AtLeast(rat.Int(-1)) }},
		"a negative weight":   {centred, "negative weight", func(c forged) { c.Walk.Combinations[0] = rat.Ints(2, -1, -1, 2).Sparse() }},

		"a redundant row":    {byRows, "", func(forged) {}},
		"a row that cuts":    {byRows, "combination 1 gives", func(c forged) { c.p.RowBounds[4] = rat.AtLeast(rat.Int(-1)) }},
		"a bound that cuts":  {byRows, "has none for (0, 1, 0)", func(c forged) { c.p.ColumnBounds[0] = rat.AtLeast(rat.Int(0)) }},
		"a scaled objective": {byRows, other, func(c forged) { c.p.Objectives[0] = rat.Ints(2).Sparse() }},
		"a hidden variable":  {byRows, other, func(c forged) { c.p.ColumnBounds, c.p.ColumnNames = append(c.p.ColumnBounds, rat.Interval{}), nil }},
	})
}

func TestTheTrivialRowIsNoOrbit(t *testing.T) {
	requireReasons(t, verify.Orbits, map[string]forgery{
		"it is no facet": {walkOn(squareCorners, "", true), "represents an orbit that another", func(c forged) {
			c.Orbits.Inequalities = append(c.Orbits.Inequalities, model.Orbit{Representative: rat.Ints(1, 0, 0), Size: big.NewInt(1)})
		}},
	})
}

func TestEachPremiseOfVersion3CanFail(t *testing.T) {
	square := walkOn(squareCorners, "", true)
	const misfit, misshapen = "do not fit the image", "has a normal of another dimension, too many levels"
	endless := facets("0 1 0", false)
	endless[0].Facets = endless
	requireReasons(t, verify.Premises, map[string]forgery{
		"infeasible":        {square, "has neither orbits nor a walk", func(c forged) { c.Status, c.Image = model.Infeasible, nil }},
		"no order":          {square, misfit, func(c forged) { c.Orbits.Order = nil }},
		"no size":           {square, misfit, func(c forged) { c.Orbits.Vertices[0].Size = nil }},
		"a short map":       {square, misfit, func(c forged) { c.Orbits.Maps[0] = vectors("0 1 0") }},
		"a narrow map":      {square, misfit, func(c forged) { c.Orbits.Maps[0] = vectors("1 0; 0 1") }},
		"a short ray":       {square, misfit, func(c forged) { c.Orbits.Rays = []model.Orbit{{Representative: rat.Ints(1), Size: big.NewInt(1)}} }},
		"a short row":       {square, misfit, func(c forged) { c.Orbits.Inequalities[0].Representative = rat.Ints(0, 1) }},
		"other lines":       {square, misfit, func(c forged) { c.Orbits.Lines = vectors("0 1") }},
		"other equations":   {square, misfit, func(c forged) { c.Orbits.Equations = vectors("0 0 1") }},
		"few relabellings":  {square, "not one for each", func(c forged) { c.Walk.Relabellings = [][]int{} }},
		"a fifth weight":    {square, "outside the 4 items", func(c forged) { c.Walk.Combinations = []rat.Sparse{rat.Unit(5, 4).Sparse()} }},
		"a short normal":    {square, misshapen, func(c forged) { c.Walk.Facets = split("0 1 0", facets("0 1", false)) }},
		"a short remainder": {square, misshapen, func(c forged) { c.Walk.Remainder = facets("0 1", false) }},
		"a short remainder below": {square, misshapen, func(c forged) {
			c.Walk.Facets = facets("0 1 0", false)
			c.Walk.Facets[0].Remainder = facets("0 1", false)
		}},
		"a cycle": {square, misshapen, func(c forged) { c.Walk.Facets = endless }},
		"skipped and split": {square, misshapen, func(c forged) {
			c.Walk.Facets = split("0 1 0", facets("0 0 1", false))
			c.Walk.Facets[0].Skipped = true
		}},
	})
}

func TestRepresentativesJudgeNoSolution(t *testing.T) {
	c := solved("2 1; 1 2; 1 0; 0 1", rat.Ints(3, 3, 0, 0), true)(t)
	solution := &model.Solution{Points: vectors("0 3; 1 1; 3 0")}
	report, err := verify.Solution(t.Context(), c.p, c.Certificate, solution, verify.Options{})
	require.NoError(t, err)
	require.Equal(t, []verify.Claim{verify.Premises, verify.Feasibility}, with(report, verify.Proved))
	require.False(t, report.Verified)
	_, err = exactvlp.Check(t.Context(), c.p, &model.Reported{Solution: solution}, exactvlp.CheckOptions{Certificate: c.Certificate})
	require.ErrorContains(t, err, "only up to symmetry")
}

// Seven lists stand for 200⁷ facets. TestMain notices if the check is left running.
func TestAWalkWithSharedListsStops(t *testing.T) {
	c := walkOn(squareCorners, "", false)(t)
	for range 7 {
		c.Walk.Facets = slices.Repeat(split("0 1 0", c.Walk.Facets), 200)
	}
	ctx, cancel := context.WithTimeout(t.Context(), 20*time.Millisecond)
	defer cancel()
	_, err := verify.Certificate(ctx, c.p, c.Certificate, verify.Options{})
	require.ErrorIs(t, err, context.DeadlineExceeded)
}

func TestALargeFacetTakesNoQuadraticMemory(t *testing.T) {
	const n = 4000
	c := walkOn("0 0; 0 1; 1 0", "", false)(t)
	for i := range int64(n) {
		c.Image.Vertices = append(c.Image.Vertices, rat.Vec{rat.Int(2 + i).Inv(), rat.Int(0)})
	}
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	assertRejected(t, run(t, c.p, c.Certificate, verify.Irredundancy), verdicts{verify.Irredundancy: "is not extreme"})
	runtime.ReadMemStats(&after)
	require.Less(t, int(after.TotalAlloc-before.TotalAlloc), n*n)
}
