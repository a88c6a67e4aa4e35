package simplex_test

import (
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/exactvlp/exactvlp/format"
	"github.com/exactvlp/exactvlp/format/auto"
	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
	"github.com/exactvlp/exactvlp/simplex"
)

const corpus = "../../shared/corpus/"

func corpusLines(t testing.TB, name string) []string {
	text, err := os.ReadFile(corpus + name)
	if os.IsNotExist(err) {
		t.Skip("the corpus is absent")
	}
	require.NoError(t, err)
	return strings.Split(strings.TrimSpace(string(text)), "\n")
}

func corpusSolver(t testing.TB, name string) (*simplex.Solver, *model.Problem) {
	in, err := auto.ReadFile(corpus+name, format.Options{})
	require.NoError(t, err)
	p := in.Problem
	s, err := simplex.New(simplex.Problem{Objectives: p.Objectives, Rows: p.Rows, RowBounds: p.RowBounds, ColumnBounds: p.ColumnBounds}, simplex.Options{})
	require.NoError(t, err)
	return s, p
}

func TestNetlib(t *testing.T) {
	for _, line := range corpusLines(t, "netlib/optima.tsv") {
		name, optimum, _ := strings.Cut(line, "\t")
		t.Run(name, func(t *testing.T) {
			s, p := corpusSolver(t, "netlib/"+name+".mps.gz")
			r, err := s.Minimize(t.Context(), rat.Ints(1))
			require.NoError(t, err)
			require.Equal(t, simplex.Optimal, r.Status)
			value := r.Image
			if p.Offset != nil {
				value = value.Add(p.Offset)
			}
			require.Equal(t, optimum, value[0].String())
		})
	}
}

// BenchmarkFacets proves the published facets in turn, each from the basis of
// the one before.
func BenchmarkFacets(b *testing.B) {
	for _, name := range []string{"10-12-877-a", "22-22-88-d", "27-28-218-a", "19-376-1917-a", "10-338-3725-a"} {
		b.Run(name, func(b *testing.B) {
			var facets rat.Matrix
			for _, line := range corpusLines(b, "inner/"+name+".res") {
				if fields := strings.Fields(line); len(fields) > 1 && fields[0] == "F" && !strings.Contains(line, ".") {
					var facet rat.Vec
					for _, field := range fields[1:] {
						facet = append(facet, rat.MustParse(field))
					}
					facets = append(facets, facet)
				}
			}
			s, p := corpusSolver(b, "inner/"+name+".vlp")
			b.ReportAllocs()
			for i, q := 0, len(p.Objectives); b.Loop(); i++ {
				facet := facets[i%len(facets)]
				if _, err := s.Reach(b.Context(), facet[:q], simplex.Goal{Value: facet[q].Neg(), Strict: true}); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
