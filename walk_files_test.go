package exactvlp_test

import (
	"bytes"
	"math/big"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/exactvlp/exactvlp"
	"github.com/exactvlp/exactvlp/format"
	"github.com/exactvlp/exactvlp/format/cert"
	"github.com/exactvlp/exactvlp/internal/testkit"
	"github.com/exactvlp/exactvlp/internal/work"
	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
	"github.com/exactvlp/exactvlp/verify"
)

// The kept files are about the cut polytope of the complete graph on 6 nodes. Its 368 facets
// are 80 triangle inequalities and two orbits of 96 and 192 (Deza and Laurent, Geometry of
// Cuts and Metrics), under 2⁵·6! switchings and permutations.

func cutsOfSixNodes() *model.Polyhedron {
	const nodes = 6
	p := &model.Polyhedron{Dim: nodes * (nodes - 1) / 2}
	for side := range 1 << (nodes - 1) {
		var cut rat.Vec
		for i := range nodes {
			for j := i + 1; j < nodes; j++ {
				cut = append(cut, rat.Int(int64((side>>i^side>>j)&1)))
			}
		}
		p.Vertices = append(p.Vertices, cut)
	}
	return p
}

func TestVersion3CertificateVerifies(t *testing.T) {
	folder := filepath.Join("testdata", "certificates")
	text, err := os.ReadFile(filepath.Join(folder, "cut.v3.cert"))
	require.NoError(t, err)
	c, err := cert.Read(bytes.NewReader(text), format.Options{})
	require.NoError(t, err)
	p := testkit.Read(t, filepath.Join(folder, "cut.vlp")).Problem
	report, err := verify.Certificate(t.Context(), p, c, verify.Options{})
	require.NoError(t, err)
	assert.True(t, report.Verified, report.String())

	assert.Equal(t, big.NewInt(32*720), c.Orbits.Order)
	var sizes []int64
	for _, orbit := range c.Orbits.Inequalities {
		sizes = append(sizes, orbit.Size.Int64())
	}
	assert.ElementsMatch(t, []int64{80, 96, 192}, sizes)
	assert.True(t, slices.ContainsFunc(c.Walk.Facets, func(f model.Facet) bool { return len(f.Facets) > 0 }), "no facet is split")
	assert.Contains(t, string(text), "\nremainder ")
}

func TestCheckpointWithAWalkResumes(t *testing.T) {
	cuts := cutsOfSixNodes()
	problem, err := cuts.Problem(model.ByGenerators)
	require.NoError(t, err)
	workFrom := func(checkpoint string) int64 {
		ctx, meter := work.WithMeter(t.Context())
		got, err := exactvlp.Convert(ctx, cuts, model.ByGenerators, exactvlp.Options{
			Algorithm: exactvlp.AlgorithmAdjacency, Threads: 1, Certificate: true, Checkpoint: checkpoint,
		})
		require.NoError(t, err)
		assert.Len(t, got.Image.Inequalities, 368)
		requireProved(t, problem, got, checkpoint)
		return meter.Used()
	}
	path, _ := copyOf(t, filepath.Join("testdata", "checkpoints", "walk-v2.ckpt"))
	assert.Less(t, workFrom(path), workFrom("")*9/10, "started afresh")
}
