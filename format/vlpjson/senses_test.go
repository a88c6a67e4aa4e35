package vlpjson_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/exactvlp/exactvlp/format"
	"github.com/exactvlp/exactvlp/format/vlpjson"
	"github.com/exactvlp/exactvlp/model"
)

func TestSpellingsOfSensesShareADigest(t *testing.T) {
	for plain, spellings := range map[string][]string{
		`{"P": [[1], [2]], "cone": {"generators": [[1, 0], [0, -1]]}}`: {
			`{"P": [[1], [2]], "sense": ["min", "MAXIMISE"]}`,
			`{"objectives": [[1], {"coefficients": [2], "sense": "max"}]}`,
			`{"objectives": [{"sense": "min", "coefficients": [1]}, {"coefficients": [2], "sense": null}], "sense": "max"}`,
		},
		`{"P": [[1], [2]], "sense": "max"}`: {
			`{"P": [[1], [2]], "sense": ["max", "max"]}`,
			`{"objectives": [{"coefficients": [1], "sense": "max"}, {"coefficients": [2], "sense": "max"}]}`,
		},
	} {
		want, err := vlpjson.ReadProblem(strings.NewReader(plain), format.Options{})
		require.NoError(t, err)
		for _, file := range spellings {
			got, err := vlpjson.ReadProblem(strings.NewReader(file), format.Options{})
			require.NoError(t, err, file)
			assert.Equal(t, want.Digest(), got.Digest(), file)
		}
	}
}

func TestSensesThatDoNotFit(t *testing.T) {
	for file, message := range map[string]string{
		`{"P": [[1], [2]], "sense": ["min"]}`:                                              `line 1: "sense" lists 1 senses for 2 objectives`,
		`{"P": [[1]], "sense": []}`:                                                        "lists 0 senses",
		`{"objectives": [{"coefficients": [1], "sense": "up"}]}`:                           `the sense is "up"`,
		`{"objectives": [{"coefficients": [1], "sense": "max"}], "sense": ["min"]}`:        `objective 1 has the sense "max"`,
		`{"P": [[1], [2]], "sense": ["min", "max"], "cone": {"generators": [[1, 1]]}}`:     `"cone" cannot stand beside`,
		`{"P": [[1]], "constraints": [{"coefficients": [1], "sense": "max", "upper": 1}]}`: `unknown key "sense"`,
	} {
		_, err := vlpjson.ReadProblem(strings.NewReader(file), format.Options{})
		assert.ErrorContains(t, err, message, file)
	}
}

func TestResultsRecordTheirCoordinates(t *testing.T) {
	read := func(file string) *model.Result {
		result, err := vlpjson.ReadResult(strings.NewReader(file), format.Options{})
		require.NoError(t, err, file)
		return result
	}
	const image = `"status": "solved", "image": {"vertices": [[1, 2]]}`
	assert.Equal(t, []model.Sense{model.Max, model.Min}, read(`{"senses": ["max", "min"], `+image+`}`).Senses.List())
	for _, foreign := range []string{`"senses": ["max"]`, `"senses": ["max", 3]`, `"senses": {"a": 1}`, `"dimension": [2, 3]`, `"dimension": "high"`} {
		assert.Equal(t, read(`{`+image+`}`), read(`{`+foreign+`, `+image+`}`), foreign)
	}
	assert.Equal(t, []string{"y1", "y2"}, read(`{"status": "infeasible", "dimension": 2}`).Names.Objectives)
}
