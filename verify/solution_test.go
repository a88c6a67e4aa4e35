package verify_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
	"github.com/exactvlp/exactvlp/verify"
)

func judge(t testing.TB, p *model.Problem, c *model.Certificate, s *model.Solution, claims ...verify.Claim) *verify.Report {
	t.Helper()
	report, err := verify.Solution(t.Context(), p, c, s, verify.Options{Claims: claims})
	require.NoError(t, err)
	return report
}

func solution(points, directions string) *model.Solution {
	return &model.Solution{Points: vectors(points), Directions: vectors(directions)}
}

func TestSolution(t *testing.T) {
	const irredundant, redundant, rejected = "verified: this is an irredundant", "verified: this is a solution, but a redundant", "rejected: the solution fails"
	for name, test := range map[string]struct {
		fixture  string
		solution *model.Solution
		headline string
		want     verdicts
	}{
		"the paper's":       {"solved", solution("0 -1; 0 1", "1/3 -1/3"), irredundant, nil},
		"along the line":    {"flat-max", solution("7 -5 1/2", "-3 3 0; 1 -1 0"), irredundant, nil},
		"of a projection":   {"projection", solution("4 -5", "1 1"), irredundant, nil},
		"repeated point":    {"solved", solution("0 1; 0 -1; 0 1", "1 -1"), redundant, verdicts{irredundancy: "point 3 is redundant: point 1 already gives"}},
		"minimal midpoint":  {"solved", solution("0 1; 0 1/2; 0 -1", "1 -1"), redundant, verdicts{irredundancy: "point 2 is redundant: it maps to (-1/2, 1/2), which is no vertex"}},
		"inside projection": {"projection", solution("0 -1; 0 0", "1 1"), redundant, verdicts{irredundancy: "point 2 is redundant"}},
		"missing vertex":    {"solved", solution("0 1; 0 0", "1 -1"), rejected, verdicts{infimizer: "vertex 2 (1, -1) is missing"}},
		"missing ray":       {"solved", solution("0 1; 0 -1", ""), rejected, verdicts{infimizer: "ray 2 (1, 0) is missing"}},
		"missing half line": {"flat-max", solution("2 0 1/2", "-1 1 0"), rejected, verdicts{infimizer: "the direction (1, -1, 0) is missing"}},
		"dominated instead": {"solved", solution("0 1; 1 0", "1 -1"), rejected, verdicts{infimizer: "vertex 2", minimality: "point 2 is no minimizer"}},
		"dominated besides": {"flat-max", solution("2 0 1/2; 0 0 1/2", "1 -1 0; -1 1 0"), rejected,
			verdicts{minimality: "it maps to (0, 0, 1/2), which (2, 0, 1/2) in the image dominates", irredundancy: "point 2 is redundant"}},
		"infeasible point":     {"solved", solution("0 1; 0 -2", ""), rejected, verdicts{feasibility: "point 2 gives row 3 the value -2"}},
		"infeasible direction": {"solved", solution("0 1; 0 -1", "0 1"), rejected, verdicts{feasibility: "direction 1 gives row 2 the value -1"}},
		"no point":             {"solved", solution("", "1 -1"), rejected, verdicts{feasibility: "the list of points is empty"}},
		"short point":          {"solved", solution("0", ""), rejected, verdicts{feasibility: "point 1 has 1 entries, not 2"}},
		"nil":                  {"solved", nil, rejected, verdicts{feasibility: "the solution is nil"}},
		"none exists":          {"no-solution", solution("5 0", "-1 0"), rejected, verdicts{minimality: "it maps to (5, 0), which (4, 0)"}},
		"infeasible problem":   {"infeasible", solution("1 0", ""), rejected, verdicts{feasibility: "point 1 gives row 1 the value 1"}},
		"nothing to offer":     {"infeasible", solution("", ""), rejected, verdicts{feasibility: "the problem is infeasible"}},
		"approximate image":    {"approximate", solution("0 3; 3 0", ""), "incomplete", nil},
	} {
		t.Run(name, func(t *testing.T) {
			p, c := load(t, test.fixture)
			report := judge(t, p, c, test.solution)
			assertRejected(t, report, test.want)
			assert.Regexp(t, "^"+test.headline, report.String())
			assert.Equal(t, test.headline == irredundant || test.headline == redundant, report.Verified)
		})
	}
}

func TestSolutionGivesCounterexamples(t *testing.T) {
	p, c := load(t, "flat-max")
	report := judge(t, p, c, solution("-3 1 1/2", "1 -1 0; -1 1 0"))
	assert.Equal(t, vectors("1 1 1/2")[0], report.Check(infimizer).Counterexample)
	assert.Equal(t, vectors("1 1 1/2")[0], report.Check(minimality).Counterexample)
	assert.Equal(t, verify.Counts{Vertices: 1, Rays: 1, Lines: 1, Inequalities: 1, Equations: 1, Points: 1, Directions: 2}, report.Counts)
}

func TestSolutionNeedsAVerifiedCertificate(t *testing.T) {
	p, c := load(t, "solved", "multipliers 3:1", "multipliers")
	for _, claims := range [][]verify.Claim{nil, {feasibility}} {
		report := judge(t, p, c, solution("0 1; 0 -1", "1 -1"), claims...)
		assertRejected(t, report, verdicts{premises: "the certificate fails on validity: inequality 2"})
		assert.Empty(t, with(report, verify.Proved))
	}
	assertRejected(t, judge(t, p, nil, nil), verdicts{premises: "the certificate is missing"})
}

func TestSolutionOnASubsetOfClaims(t *testing.T) {
	p, c := load(t, "solved")
	report := judge(t, p, c, solution("0 1; 0 -1", "1 -1"), infimizer, minimality)
	assert.False(t, report.Verified)
	assert.Equal(t, []verify.Claim{irredundancy}, with(report, verify.Skipped))

	p, c = load(t, "approximate")
	assert.Equal(t, []verify.Claim{premises, feasibility}, with(judge(t, p, c, solution("0 3; 3 0", "")), verify.Proved))
}

// The image is the whole plane, which three directions span as well as four do.
func TestDirectionsSpanTheLinesPositively(t *testing.T) {
	p := &model.Problem{Objectives: vectors("1 0 0; 0 1 0").Sparse(), ColumnBounds: make([]rat.Interval, 3), Cone: model.Cone{Kind: model.ConeGenerators}}
	c := &model.Certificate{Digest: p.Digest(), Status: model.Solved, Points: []model.PointStep{{}},
		Image:      &model.Polyhedron{Dim: 2, Vertices: vectors("0 0"), Lines: vectors("1 0; 0 1")},
		Directions: vectors("1 0 0; 0 1 0; -1 -1 0").Sparse()}
	require.True(t, run(t, p, c).Verified)
	for directions, want := range map[string]verdicts{
		"1 0 0; -1 0 0; 0 1 0; 0 -1 0":  nil,
		"1 1 0; -1 0 0; 0 -1 7":         nil,
		"1 0 0; -1 0 0; 0 1 0":          {infimizer: "the direction (0, -1) is missing"},
		"1 0 0; -1 0 0":                 {infimizer: "the direction (0, 1) is missing"},
		"1 0 0; 0 1 0; -1 -1 0; -1 0 0": {irredundancy: "direction 4 is redundant"},
		"1 0 0; 0 1 0; 0 0 1; -1 -1 0":  {irredundancy: "direction 3 is redundant: it maps to the direction (0, 0)"},
	} {
		assertRejected(t, judge(t, p, c, solution("5 5 5", directions)), want)
	}
}
