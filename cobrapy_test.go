package exactvlp_test

import (
	"encoding/json"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/exactvlp/exactvlp"
	"github.com/exactvlp/exactvlp/internal/testkit"
	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
	"github.com/exactvlp/exactvlp/verify"
)

// cobrapyPython returns a Python that has COBRApy. Debian's package belongs to the system's.
func cobrapyPython(t *testing.T) string {
	t.Helper()
	for _, python := range []string{"/usr/bin/python3", "python3"} {
		if exec.CommandContext(t.Context(), python, "-c", "import importlib.util as u; assert u.find_spec('cobra')").Run() == nil {
			return python
		}
	}
	t.Skip("COBRApy is not installed")
	return ""
}

// The models are those that come with COBRApy.
func TestModelsAgreeWithCOBRApy(t *testing.T) {
	t.Parallel()
	python := cobrapyPython(t)
	for _, c := range []struct {
		file, product, reaction, lower string
		genomeScale                    bool
	}{
		{"textbook.xml.gz", "EX_ac_e", "EX_o2_e", "-5", false},
		{"iJO1366.xml.gz", "EX_succ_e", "EX_o2_e", "0", true},
		{"salmonella.xml.gz", "EX_ac_e", "EX_o2_e", "-10", true},
	} {
		t.Run(c.file, func(t *testing.T) {
			if c.genomeScale && !*slowPeers {
				t.Skip("COBRApy takes long: give -slow-peers")
			}
			dir := t.TempDir()
			cmd := exec.CommandContext(t.Context(), python, "testdata/models/envelope.py", c.file, c.product, dir, c.reaction+"="+c.lower)
			log, err := cmd.CombinedOutput()
			require.NoError(t, err, "%s", log)
			output, err := os.ReadFile(filepath.Join(dir, "answer.json"))
			require.NoError(t, err)
			var theirs struct {
				Path     string
				Optimum  float64
				Envelope [][3]float64 // the product, and the least and the most growth
			}
			require.NoError(t, json.Unmarshal(output, &theirs))

			written := testkit.Read(t, theirs.Path).Problem
			assert.Equal(t, written.Digest(), testkit.Read(t, filepath.Join(dir, "model.json")).Problem.Digest(), "COBRApy reads another problem")
			problem, err := written.WithBounds(model.Override{Name: c.reaction, Bounds: rat.AtLeast(rat.MustParse(c.lower)), KeepUpper: true})
			require.NoError(t, err)
			best, err := exactvlp.Solve(t.Context(), problem, exactvlp.Options{})
			require.NoError(t, err)
			assert.InDelta(t, theirs.Optimum, best.Image.Vertices[0][0].Float64(), cobrapyTolerance)

			keep := model.Selection{Keep: []string{c.product, problem.ObjectiveNames[0]}}
			envelope, err := exactvlp.Project(t.Context(), problem, exactvlp.Options{Select: keep, Certificate: true})
			require.NoError(t, err)
			report, err := verify.Certificate(t.Context(), problem, envelope.Certificate, verify.Options{})
			require.NoError(t, err)
			require.True(t, report.Verified, report)
			requireEnvelope(t, theirs.Envelope, envelope.Image.Vertices)
		})
	}
}

const cobrapyTolerance = 1e-6

// requireEnvelope checks that the samples span the polygon, and lie on its boundary.
func requireEnvelope(t *testing.T, samples [][3]float64, vertices rat.Matrix) {
	t.Helper()
	require.Len(t, samples, 12)
	left, right := vertices[0][0].Float64(), vertices[len(vertices)-1][0].Float64()
	assert.InDelta(t, samples[0][0], left, cobrapyTolerance)
	assert.InDelta(t, samples[len(samples)-1][0], right, cobrapyTolerance)
	for _, sample := range samples {
		x, least, most := min(max(sample[0], left), right), math.Inf(1), math.Inf(-1)
		for _, a := range vertices {
			for _, b := range vertices {
				if ax, bx := a[0].Float64(), b[0].Float64(); ax <= x && x <= bx {
					y := a[1].Float64()
					if ax < bx {
						y += (x - ax) / (bx - ax) * (b[1].Float64() - y)
					}
					least, most = min(least, y), max(most, y)
				}
			}
		}
		assert.InDelta(t, sample[1], least, cobrapyTolerance, "at %g", x)
		assert.InDelta(t, sample[2], most, cobrapyTolerance, "at %g", x)
	}
}
