package vlpjson_test

import (
	"io"
	"math/big"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/exactvlp/exactvlp/format"
	"github.com/exactvlp/exactvlp/format/vlpjson"
	"github.com/exactvlp/exactvlp/model"
)

const savedOrbits = `{"status": "solved",
"counts": {"vertices": 1267650600228229401496703205376, "rays": 1, "inequalities": 2},
"orbits": {"order": 2535301200456458802993406410752,
"vertices": [{"representative": ["1/2","0"], "size": 1267650600228229401496703205376}],
"rays": [{"representative": ["0","1"], "size": 1}],
"inequalities": [{"representative": ["1","2","0"], "size": 2}],
"lines": [["1","1"]], "equations": [["0","1","-1"]],
"maps": [[["0","-1","0"], ["0","0","1"]]]}}`

func readSaved(text string) (*model.Result, error) {
	return vlpjson.ReadResult(strings.NewReader(text), format.Options{Name: "r.json"})
}

func TestOrbitsAndCountsReadBack(t *testing.T) {
	for _, text := range []string{savedOrbits, `{"status": "solved", "counts": {"vertices": 8, "rays": 0, "inequalities": 6}}`} {
		result, err := readSaved(text)
		require.NoError(t, err)
		assert.Nil(t, result.Image)
		var written strings.Builder
		require.NoError(t, vlpjson.WriteResult(&written, result))
		assert.Equal(t, strings.Join(strings.Fields(text), ""), strings.Join(strings.Fields(written.String()), ""))
	}
	assert.ErrorContains(t, vlpjson.WriteResult(io.Discard, &model.Result{Counts: &model.Counts{Rays: new(big.Int)}}), "nil")
}

func TestBrokenOrbitsAreRefused(t *testing.T) {
	for _, c := range [][3]string{
		{`"size": 2`, `"size": 3`, `the orbits of the inequalities add up to 3, and "counts" has 2`},
		{`"size": 2`, `"size": 0`, `r.json:6: "size" must be a whole number, at least 1`},
		{`, "size": 2`, ``, `r.json:6: an orbit needs`},
		{`"rays": 1`, `"rays": 0.5`, `r.json:2: "rays" must be a whole number`},
		{`"rays": 1,`, ``, `r.json:2: "counts" needs`},
		{`"order"`, `"other"`, `"orbits" needs "order"`},
		{`["0","1"]`, `["0"]`, `r.json:5: the list has 1 entries, and needs 2`},
		{`, ["0","0","1"]`, ``, `r.json:8: a map has 1 rows`},
		{`"solved",`, `"solved", "names": {"objectives": ["a"]},`, `"names" has 1 objectives`},
		{`"solved"`, `"approximate"`, `needs an "image"`},
	} {
		_, err := readSaved(strings.Replace(savedOrbits, c[0], c[1], 1))
		assert.ErrorContains(t, err, c[2])
	}
}

func TestAnotherProgramsCountsAreSkippedBesideAnImage(t *testing.T) {
	result, err := readSaved(`{"status": "solved", "counts": [3], "orbits": {"lines": [[1,2,3]]}, "image": {"vertices": [[1]]}}`)
	require.NoError(t, err)
	assert.Nil(t, result.Counts)
	assert.Nil(t, result.Orbits)
	assert.Equal(t, 1, result.Image.Dim)
}
