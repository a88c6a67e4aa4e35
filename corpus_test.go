package exactvlp_test

import (
	"bytes"
	"flag"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/exactvlp/exactvlp"
	"github.com/exactvlp/exactvlp/format"
	"github.com/exactvlp/exactvlp/format/cdd"
	"github.com/exactvlp/exactvlp/internal/testkit"
	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
)

func solveProved(t *testing.T, path string, o exactvlp.Options) *model.Result {
	t.Helper()
	p := testkit.Read(t, path).Problem
	o.Certificate = true
	result, err := exactvlp.Solve(t.Context(), p, o)
	require.NoError(t, err)
	requireProved(t, p, result, path)
	return result
}

func TestBensolveExamples(t *testing.T) {
	t.Parallel()
	for name, want := range map[string]struct {
		status model.Status
		counts []int // vertices, rays, facets, lines
	}{
		"ex01": {model.Solved, []int{2, 2, 3, 0}}, "ex02": {model.Infeasible, nil}, "ex03": {model.Solved, []int{1, 1, 1, 1}},
		"ex04": {model.NoSolution, []int{1, 0, 0, 2}}, "ex05": {model.Solved, []int{4, 4, 10, 0}}, "ex06": {model.Solved, []int{3, 2, 4, 0}},
		"ex08": {model.Solved, []int{2, 2, 3, 0}}, "ex10": {model.Solved, []int{1368, 3, 817, 0}}, "ex11": {model.Solved, []int{22, 22, 30, 0}},
	} {
		for _, o := range methods() {
			if name == "ex10" && testing.Short() && o.Route != exactvlp.RouteDirect {
				continue
			}
			got := solveProved(t, testkit.Corpus(t, "bensolve/"+name+".vlp"), o)
			require.Equal(t, want.status, got.Status, name)
			if p := got.Image; p != nil {
				assert.Equal(t, want.counts, []int{len(p.Vertices), len(p.Rays), len(p.Inequalities), len(p.Lines)}, name)
			}
		}
	}
}

func TestPublishedVerticesOfInner(t *testing.T) {
	t.Parallel()
	names := []string{"10-12-844-a", "10-12-857-a", "21-22-87-b", "19-376-1917-a"}
	if testing.Short() {
		names = names[:1]
	}
	for _, name := range names {
		published, err := os.ReadFile(testkit.Corpus(t, "inner/"+name+".res"))
		require.NoError(t, err)
		var want model.Polyhedron
		for line := range strings.Lines(string(published)) {
			if entries, ok := strings.CutPrefix(line, "V "); ok {
				var vertex rat.Vec
				for _, entry := range strings.Fields(entries) {
					vertex = append(vertex, rat.MustParse(entry))
				}
				want.Vertices = append(want.Vertices, vertex)
			}
		}
		want.Canonicalize()
		got := solveProved(t, testkit.Corpus(t, "inner/"+name+".vlp"), exactvlp.Options{})
		assert.Equal(t, want.Vertices, got.Image.Vertices, name)
		assert.Len(t, got.Image.Inequalities, bytes.Count(published, []byte("\nF ")), name)
	}
}

func TestNetlibOptima(t *testing.T) {
	t.Parallel()
	table, err := os.ReadFile(testkit.Corpus(t, "netlib/optima.tsv"))
	require.NoError(t, err)
	lines := strings.Split(strings.TrimSpace(string(table)), "\n")
	require.Len(t, lines, 17)
	if testing.Short() {
		lines = lines[:6]
	}
	for _, line := range lines {
		name, optimum, _ := strings.Cut(line, "\t")
		got := solveProved(t, testkit.Corpus(t, "netlib/"+name+".mps.gz"), exactvlp.Options{})
		assert.Equal(t, rat.Matrix{{rat.MustParse(optimum)}}, got.Image.Vertices, name)
	}
}

func TestPublishedProjections(t *testing.T) {
	for _, name := range []string{"project1", "project2"} {
		input := testkit.Read(t, testkit.Corpus(t, "cddlib/"+name+".ine"))
		want := testkit.Read(t, testkit.Corpus(t, "cddlib/"+name+"res.ine")).CDD.Polyhedron
		want.Canonicalize()
		for _, o := range methods() {
			o.Keep = input.CDD.Keep
			got, err := exactvlp.Project(t.Context(), input.Problem, o)
			require.NoError(t, err)
			assert.Equal(t, want.Inequalities, got.Image.Inequalities, name)
			requireProved(t, input.Problem, got, name)
		}
	}
}

// requireAgreesWithCddlib converts with the GMP build of cddlib, and compares.
func requireAgreesWithCddlib(t *testing.T, p *model.Polyhedron, from model.Description, label string) {
	t.Helper()
	program, err := exec.LookPath("cddexec_gmp")
	if err != nil {
		t.Skip("cddlib is absent")
	}
	got, err := exactvlp.Convert(t.Context(), p, from, exactvlp.Options{Certificate: true})
	require.NoError(t, err, label)
	problem, err := p.Problem(from)
	require.NoError(t, err)
	requireProved(t, problem, got, label)

	// Rewriting the input spells decimals as the fractions that the GMP build needs.
	var text bytes.Buffer
	require.NoError(t, cdd.Write(&text, p, from))
	command := exec.CommandContext(t.Context(), program, "--rep")
	command.Stdin = &text
	output, err := command.Output()
	require.NoError(t, err, label)
	converted, err := cdd.Read(bytes.NewReader(output), format.Options{})
	require.NoError(t, err, "%s: %s", label, output)

	want := converted.Polyhedron
	want.Canonicalize()
	switch {
	case got.Image == nil:
		require.Empty(t, want.Vertices, label)
	case from == model.ByGenerators:
		require.Equal(t, []rat.Matrix{want.Inequalities, want.Equations}, []rat.Matrix{got.Image.Inequalities, got.Image.Equations}, label)
	default:
		require.Equal(t, []rat.Matrix{want.Vertices, want.Rays, want.Lines}, []rat.Matrix{got.Image.Vertices, got.Image.Rays, got.Image.Lines}, label)
	}
}

var slowPeers = flag.Bool("slow-peers", false, "also compare on the files that take cddlib minutes")

func TestCddlibFilesAgreeWithCddlib(t *testing.T) {
	t.Parallel()
	paths, err := filepath.Glob(testkit.Corpus(t, "cddlib/*"))
	require.NoError(t, err)
	require.NotEmpty(t, paths)
	for _, path := range paths {
		if name := filepath.Base(path); (name == "cross12.ine" || name == "reg600-5.ext") && !*slowPeers {
			continue
		}
		file := testkit.Read(t, path).CDD
		requireAgreesWithCddlib(t, file.Polyhedron, file.From, path)
	}
}

func TestCrossPolytope(t *testing.T) {
	file := testkit.Read(t, testkit.Corpus(t, "cddlib/cross12.ine")).CDD
	got, err := exactvlp.Convert(t.Context(), file.Polyhedron, file.From, exactvlp.Options{})
	require.NoError(t, err)
	var want rat.Matrix
	for i := range 12 {
		want = append(want, rat.Unit(12, i), rat.Unit(12, i).Neg())
	}
	assert.ElementsMatch(t, want, got.Image.Vertices)
	assert.Len(t, got.Image.Inequalities, 4096)
}

func TestRandomPolyhedraAgreeWithCddlib(t *testing.T) {
	t.Parallel()
	for seed := range seeds(200) {
		p := testkit.NewSource(seed).Polyhedron()
		if len(p.Inequalities) > 0 && len(p.Vertices) > 0 { // cddlib reads no empty matrix
			requireAgreesWithCddlib(t, p, model.Description(seed%2), p.Vertices[0].String())
		}
	}
}
