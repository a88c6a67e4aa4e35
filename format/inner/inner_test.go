package inner_test

import (
	"fmt"
	"log"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/exactvlp/exactvlp/format"
	"github.com/exactvlp/exactvlp/format/inner"
	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
)

func problem() *model.Problem { return &model.Problem{Objectives: make([]rat.Sparse, 2)} }

func ExampleRead() {
	reported, err := inner.Read(strings.NewReader("C a comment\nV 1/3 0.5\nF 3 2 -2\n"), problem(), format.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for _, item := range reported.Items {
		fmt.Println(item.Line, item.Kind, item.Value)
	}
	// Output:
	// 2 vertex (1/3, 1/2)
	// 3 facet (-2, 3, 2)
}

func TestFacetsOfAMaximumPointDown(t *testing.T) {
	p := problem()
	p.Maximize = true
	reported, err := inner.Read(strings.NewReader("F 0 1 -2"), p, format.Options{})
	require.NoError(t, err)
	assert.Equal(t, rat.Ints(2, 0, -1), reported.Items[0].Value)
	assert.Equal(t, []model.ItemKind{model.KindFacet}, reported.Complete)
}

func TestWarnings(t *testing.T) {
	var warnings []string
	o := format.Options{Name: "r", Warn: func(w format.Warning) { warnings = append(warnings, w.String()) }}
	_, err := inner.Read(strings.NewReader("C vertices=2, facets=9\nC *** Partial list of vertices ***\nV 1 2"), problem(), o)
	require.NoError(t, err)
	assert.Equal(t, []string{
		"r:2: inner did not finish, and calls this list partial: expect missing items",
		"r: the vertex count in the comments is 2, but the file lists 1",
	}, warnings)
}

func TestErrors(t *testing.T) {
	for content, want := range map[string]string{
		"V 1 2\nV 1":      "r:2: the line has 1 numbers, and a vertex of this problem has 2",
		"F 1 2":           "r:1: the line has 2 numbers, and a facet of this problem has 3",
		"V 1 nan":         `r:1: "nan"`,
		"V 1 1/0":         `r:1: "1/0"`,
		"V 1 1e999999999": `r:1: "1e999999999"`,
		"V 1 2\nR 1 0":    `r:2: a line starts with "R"`,
		"C nothing":       "r: the file has no V line and no F line",
	} {
		_, err := inner.Read(strings.NewReader(content), problem(), format.Options{Name: "r"})
		assert.ErrorContains(t, err, want)
	}
}

func FuzzRead(f *testing.F) {
	f.Add("C vertices=1, facets=1\nV 1/3 -2.5e1\nF 1 1 -2\nN 1 1 1 1 2\n")
	f.Fuzz(func(t *testing.T, content string) {
		reported, err := inner.Read(strings.NewReader(content), problem(), format.Options{})
		if err != nil {
			require.ErrorAs(t, err, new(*format.Error))
			return
		}
		for _, item := range reported.Items {
			require.Len(t, item.Value, map[model.ItemKind]int{model.KindVertex: 2, model.KindFacet: 3}[item.Kind])
		}
	})
}
