package vlpjson_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/exactvlp/exactvlp/format"
	"github.com/exactvlp/exactvlp/format/vlpjson"
	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
)

// explained returns a result with each kind of explanation.
func explained() []*model.Result {
	half := rat.Vec{rat.Frac(1, 2), rat.Frac(1, 2)}
	image := &model.Polyhedron{Dim: 2, Vertices: rat.IntMatrix([][]int64{{0, 1}, {1, 0}}), Rays: rat.Matrix{rat.Ints(0, 1)}}
	regions := []model.WeightRegion{
		{Corners: rat.Matrix{half, rat.Ints(1, 0)}, Interior: rat.Ints(3, 1), Lines: rat.Matrix{half}},
		{Corners: rat.Matrix{half}, Interior: rat.Ints(1, 3)},
	}
	return []*model.Result{
		{Status: model.Solved, Image: image, TradeOffs: &model.TradeOffs{
			Regions:      regions,
			Faces:        []model.EfficientFace{{Vertices: []int{0, 1}, Rays: []int{0}, Dimension: 1, Weight: half, Rate: new(rat.Int(-1))}},
			Alternatives: [][]model.Change{nil, {{Variable: 2, From: rat.Int(1), To: rat.Frac(1, 3)}}},
		}},
		{Status: model.Solved, Image: image, TradeOffs: &model.TradeOffs{Regions: regions}},
		{Status: model.NoSolution, Image: image, Improvement: &model.Improvement{Direction: rat.Ints(1, 0, 2), Change: rat.Ints(-1, 0)}},
		{Status: model.Infeasible, Conflict: &model.Conflict{Gap: rat.Int(3), Constraints: []model.Constraint{
			{Index: 4, Terms: rat.Ints(0, 2).Sparse(), Limit: rat.Int(5), Multiplier: rat.Int(1), IsEquation: true},
			{IsBound: true, Index: 1, Terms: rat.Ints(0, 1).Sparse(), Limit: rat.Int(1), Multiplier: rat.Int(-2)},
		}}},
	}
}

func resultText(tb testing.TB, r *model.Result) string {
	tb.Helper()
	var text strings.Builder
	require.NoError(tb, vlpjson.WriteResult(&text, r))
	return text.String()
}

func TestExplanationsAreReadBack(t *testing.T) {
	for _, want := range explained() {
		got, err := vlpjson.ReadResult(strings.NewReader(resultText(t, want)), format.Options{})
		require.NoError(t, err)
		assert.Equal(t, want, got)
	}
	for _, foreign := range []string{`"weights": [1, 2]`, `"weights": {"a": 1}`, `"weights": [{"a": 1}]`, `"conflict": "yes"`, `"improvement": 0.5`} {
		got, err := vlpjson.ReadResult(strings.NewReader(`{"status": "infeasible", `+foreign+`}`), format.Options{})
		require.NoError(t, err)
		assert.Equal(t, &model.Result{Status: model.Infeasible}, got)
	}
}

func TestFaultyExplanationsAreRefused(t *testing.T) {
	for _, c := range []struct {
		result          int
		old, new, cause string
	}{
		{0, `[1,2]`, `[1,3]`, "that the image lacks"},
		{0, `[1,2]`, `[0,2]`, "not the number of a vertex"},
		{0, `"unique": true`, `"unique": false`, `"unique" must be`},
		{0, `"unique": true`, `"other": true`, "for each vertex"},
		{0, `"to": ["1/3"]`, `"to": []`, "equally long"},
		{0, `"weight":`, `"other":`, "an efficient face needs"},
		{1, `["3","1"]`, `["3"]`, "needs 2"},
		{1, `"interior"`, `"other"`, `need "interior"`},
		{1, `"solved"`, `"no_solution"`, "needs the status"},
		{3, `"<="`, `">="`, "does not fit"},
		{3, `"row"`, `"other"`, "needs either"},
		{3, `["2"]`, `["2","3"]`, "equally long"},
	} {
		text := strings.Replace(resultText(t, explained()[c.result]), c.old, c.new, 1)
		_, err := vlpjson.ReadResult(strings.NewReader(text), format.Options{})
		assert.ErrorContains(t, err, c.cause)
	}
}

func FuzzExplanations(f *testing.F) {
	for _, r := range explained() {
		f.Add(resultText(f, r))
	}
	f.Fuzz(func(t *testing.T, text string) {
		if r, err := vlpjson.ReadResult(strings.NewReader(text), format.Options{}); err == nil && (r.TradeOffs != nil || r.Conflict != nil) {
			again, err := vlpjson.ReadResult(strings.NewReader(resultText(t, r)), format.Options{})
			require.NoError(t, err)
			require.Equal(t, resultText(t, r), resultText(t, again))
		}
	})
}
