package auto

import (
	"io"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/exactvlp/exactvlp/format"
	"github.com/exactvlp/exactvlp/format/internal/formattest"
)

func TestOneProblemHasOneDigestInEveryFormat(t *testing.T) {
	digest := func(name string) string {
		file, err := os.ReadFile("../../testdata/" + name)
		require.NoError(t, err)
		in, err := Read(strings.NewReader(string(file)), format.Options{Warn: func(w format.Warning) { t.Error(w) }})
		require.NoError(t, err)
		return in.Problem.Digest()
	}
	assert.Equal(t, digest("formats/blend.lp"), digest("formats/blend.mof.json"))
	assert.Equal(t, digest("models/ferment.json"), digest("models/ferment.xml"))
}

func TestTheKindsOfJSONAndXMLAreToldApart(t *testing.T) {
	const noGoal = "f: the model has no objective"
	formattest.Run(t, Read, spell, []formattest.Case{
		{Name: "MathOptFormat with its version last", File: `{"constraints": [], "objective": {"sense": "feasibility"}, "variables": [], "version": {"major": 1}}`, Want: "problem 1", Warnings: []string{noGoal}},
		{Name: "an early MathOptFormat", File: `{"version": 0, "objectives": [], "variables": [], "constraints": []}`, Want: "problem 1", Warnings: []string{noGoal}},
		{Name: "a variable called version", File: `{"variables": ["version"], "objectives": [[1], [2]]}`, Want: "problem 2"},
		{Name: "COBRA with its version first", File: `{"version": "1", "genes": [], "reactions": []}`, Error: `f:1: the model has no "metabolites"`},
		{Name: "SBML after a comment", File: "\n<!-- begin\n1 2 real -->\n<sbml/>", Error: `f:4: <sbml> has no "level"`},
		{Name: "a title in angle brackets", File: "<cube>\nbegin\n1 3 real\n1 2 3\nend", Want: "polyhedron 2"},
	})
	named := func(name string) func(io.Reader, format.Options) (*Input, error) {
		return func(r io.Reader, o format.Options) (*Input, error) { return read(t.Context(), r, o, name) }
	}
	formattest.Run(t, named("a.MOF.json.gz"), spell, []formattest.Case{
		{Name: "no version", File: `{"variables": [], "objective": {"sense": "feasibility"}}`, Error: `f:1: the model has no "version"`},
		{Name: "misnamed", File: `{"variables": 1, "objectives": [[1], [2]]}`, Want: "problem 2"},
	})
	formattest.Run(t, named("a.xml"), spell, []formattest.Case{{Name: "a web page", File: "<html></html>", Error: "f:1: this XML is not SBML"}})
}
