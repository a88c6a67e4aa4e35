package report_test

import (
	"math/big"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/exactvlp/exactvlp/cmd/internal/report"
	"github.com/exactvlp/exactvlp/internal/readable"
	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
)

func TestLongSizesAreWholeAndFitTheScreen(t *testing.T) {
	size := new(big.Int).Lsh(big.NewInt(1), 200)
	row := make(rat.Vec, 31)
	for j := range row {
		row[j] = rat.Int(int64(j + 1))
	}
	result := &model.Result{Status: model.Solved, Orbits: &model.Orbits{
		Order: size, Vertices: []model.Orbit{{Representative: row[1:], Size: size}}, Inequalities: []model.Orbit{{Representative: row, Size: size}},
	}}
	var text strings.Builder
	require.NoError(t, report.Summary(&text, readable.Outline(result), result, report.Options{Width: 80}))
	_, rest, _ := strings.Cut(text.String(), "\n") // scripts read the first line, which is never broken
	assert.Equal(t, 3, strings.Count(rest, size.String()), rest)
	assert.Contains(t, rest, "31 y30")
	for line := range strings.SplitSeq(rest, "\n") {
		assert.LessOrEqual(t, len(line), 80, line)
	}
}
