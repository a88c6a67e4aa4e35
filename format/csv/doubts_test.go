package csv_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/exactvlp/exactvlp/format"
	"github.com/exactvlp/exactvlp/format/csv"
	"github.com/exactvlp/exactvlp/rat"
)

func TestATableCutShortIsNotSilentlyOneColumn(t *testing.T) {
	for table, warned := range map[string]bool{"1,2\n3\n": true, "1,2\n3,4\n5": true, "1,2\n3,4\n": false, "1\n3\n": false, "1,5 2\n3 4\n": false} {
		var warnings string
		_, _, err := csv.ReadPoints(strings.NewReader(table), format.Options{Warn: func(w format.Warning) { warnings += w.String() }})
		require.NoError(t, err, table)
		assert.Equal(t, warned, strings.Contains(warnings, "cut short"), table)
	}
}

func readHull(table string) (points rat.Matrix, warnings string, err error) {
	p, _, _, err := csv.ReadPolyhedron(strings.NewReader(table), format.Options{Warn: func(w format.Warning) { warnings += w.String() }})
	if err != nil {
		return nil, warnings, err
	}
	return p.Vertices, warnings, nil
}

func TestAQuotationMarkHidesNoPoint(t *testing.T) {
	triangle := rat.Matrix{rat.Ints(0, 0), rat.Ints(4, 0), rat.Ints(0, 3)}
	for _, table := range []string{
		"0,0\n4,0\n# the last one, \"top\" in the drawing\n0,3\n",
		"0;0\n# left out; \"base\n4;0\n# and; tip\"\n0;3",
		"\"x\n[m]\",\"y\n[m]\"\n0,0\n4,0\n0,3\n",
		"# ,x,y\n7,0,0\n8,4,0\n9,0,3\n",
	} {
		points, warnings, err := readHull(table)
		require.NoError(t, err, table)
		assert.Equal(t, triangle, points, table)
		assert.Empty(t, warnings, table)
	}
	for _, table := range []string{
		"name,x,y\n\"old\" corner,0,0\nbase,4,0\n\"tip\",0,3\n",
		"x,y,note\n0,0,\"measured\n4,0,\n0,3,\n",
	} {
		var fault *format.Error
		_, _, err := readHull(table)
		require.ErrorAs(t, err, &fault, table)
		assert.Equal(t, 2, fault.Line)
		assert.ErrorContains(t, err, "quotation mark")
	}
	for table, warned := range map[string]bool{
		"name,x,y,note\na,0,0,measured\nb,4,0,\"\nc,0,3,\"\n": true,
		"x,y,note\n0,0,no\n4,0,\"measured,\ntwice\"\n0,3,\n":  false,
	} {
		_, warnings, err := readHull(table)
		require.NoError(t, err, table)
		assert.Equal(t, warned, strings.Contains(warnings, "goes on to line 4"), warnings)
	}
}

func TestNoCoordinateIsSilentlyLostOrGained(t *testing.T) {
	for table, warning := range map[string]string{
		"0,0;\n4,0;\n0,3;\n":                      "one column with decimal commas",
		"x,y;;\n0,0;;\n4,0;;\n0,3;;\n":            "one column with decimal commas",
		"Vertex list\n0 0\n4 1\n1 3\n":            "skipped as an index",
		"# point cloud\n0 0\n1 1\n2 4\n":          "skipped as an index",
		"row,column,layer\n2,5,0\n7,1,0\n4,4,1\n": "skipped as an index",
		"   x  y\n0  0  0\n1  4  0\n2  0  3\n":    "a word too few",
		"x y\n3 0 0\n5 4 0\n8 0 3\n9 1 1\n12 2 0": "a word too few",
		"name;x\na;0,5\nb;1,5\n":                  "",
		"vertex,x,y\n1,0,0\n2,4,0\n3,0,3\n":       "",
		"vertex,x,y\nA,0,0\nB,4,0\nC,0,3\n":       "",
		"id,x,y\n17,0,0\n5,4,0\n9,0,3\n":          "",
		"My points\n0.5 0 0\n4.5 0 1\n1.5 3 2\n":  "",
	} {
		_, warnings, err := readHull(table)
		require.NoError(t, err, table)
		assert.Contains(t, warnings, warning, table)
		assert.Equal(t, warning == "", warnings == "", table)
	}
}
