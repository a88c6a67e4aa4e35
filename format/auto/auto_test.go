package auto

import (
	"fmt"
	"io"
	"io/fs"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/exactvlp/exactvlp/format"
	"github.com/exactvlp/exactvlp/format/internal/formattest"
)

const twoFreeRows = "ROWS\n N a\n N b\nCOLUMNS\n x a 1\nENDATA"

func spell(in *Input) string {
	switch {
	case in.Result != nil:
		return string(in.Result.Status)
	case in.CDD != nil:
		return fmt.Sprint("polyhedron ", len(in.Problem.Objectives))
	}
	return fmt.Sprint("problem ", len(in.Problem.Objectives))
}

func TestContentDecides(t *testing.T) {
	const matrix = "begin\n1 3 real\n1 2 3\nend"
	misnamed := func(r io.Reader, o format.Options) (*Input, error) { return read(t.Context(), r, o, "wrong.json") }
	formattest.Run(t, misnamed, spell, []formattest.Case{
		{Name: "vlp", File: "c begin\nc ROWS\np vlp min 0 0 0 3 0\ne", Want: "problem 3"},
		{Name: "cdd named like a sense", File: "max cut\n" + matrix, Want: "polyhedron 2"},
		{Name: "cdd named like MPS", File: "name\nH-representation\n" + matrix, Want: "polyhedron 2"},
		{Name: "LP", File: "\\ begin\nMAX\n rows\nEND", Want: "problem 1"},
		{Name: "MPS with a sense", File: "OBJSENSE\nMAX\nROWS\n N a\nENDATA", Want: "problem 1"},
		{Name: "several N rows", File: twoFreeRows, Want: "problem 2", Warnings: []string{"f: all 2 N rows are read as objectives"}},
		{Name: "result", File: `{"version": 1, "status": "infeasible"}`, Want: "infeasible"},
		{Name: "faulty vlp", File: "c no program line\na 1 1 1", Error: "f:2: expected the program line"},
		{Name: "faulty JSON", File: `{"objective": []}`, Error: `f:1: unknown key "objective"`},
	})
	formattest.Run(t, Read, spell, []formattest.Case{
		{Name: "empty", File: " \n", Error: "f: the file is empty"},
		{Name: "unknown", File: "one two", Error: "f: unknown format"},
	})
}

func TestExtensionDecidesTheObjectives(t *testing.T) {
	for name, want := range map[string][2]int{"a.MPS": {1, 1}, "a.mps.gz": {1, 1}, "a.mop": {2, 0}, "a.txt": {2, 1}} {
		warnings := 0
		in, err := Read(strings.NewReader(twoFreeRows), format.Options{Name: name, Warn: func(format.Warning) { warnings++ }})
		require.NoError(t, err)
		assert.Equal(t, want, [2]int{len(in.Problem.Objectives), warnings}, name)
	}
}

func TestMissingFile(t *testing.T) {
	_, err := ReadFile("absent.vlp", format.Options{})
	require.ErrorIs(t, err, fs.ErrNotExist)
	assert.Equal(t, 1, strings.Count(err.Error(), "absent.vlp"))
}
