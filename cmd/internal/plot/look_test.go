package plot_test

import (
	"image/png"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/exactvlp/exactvlp/cmd/internal/plot"
	"github.com/exactvlp/exactvlp/internal/testkit"
	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
)

func between(lo, hi int64) rat.Interval { return rat.Between(rat.Int(lo), rat.Int(hi)) }

func TestSizeIsThatOfThePage(t *testing.T) {
	for _, name := range []string{"paper-example-8", "paper-example-9"} {
		f := bundled(t, name)
		f.Width, f.Height = 216, 288
		page, err := png.DecodeConfig(strings.NewReader(render(t, f, plot.PNG)))
		require.NoError(t, err)
		assert.Equal(t, [2]int{900, 1200}, [2]int{page.Width, page.Height})

		f.Width, f.Height = 40, 40
		picture, err := plot.Prepare(t.Context(), f)
		require.NoError(t, err)
		assert.ErrorContains(t, picture.Write(new(strings.Builder), plot.SVG), "do not fit")
	}
}

func TestLabelsAndNoLegend(t *testing.T) {
	f := bundled(t, "paper-example-8")
	f.Labels, f.NoLegend = []string{"cost in $", "risk"}, true
	lines := texts(t, render(t, f, plot.SVG))
	assert.Subset(t, lines, []string{"cost in $", "risk", "v2 (1, −1)"})
	for _, key := range []string{"image", "minimal frontier", "ordering cone", "y1"} {
		assert.NotContains(t, lines, key)
	}
}

func TestRangesKeepNumbersAndTellCutsFromFaces(t *testing.T) {
	square := hull(t, "0 0", "0 2", "2 0", "2 2")
	square.Ranges = []rat.Interval{between(0, 2), between(0, 2)}
	assert.NotContains(t, texts(t, render(t, square, plot.SVG)), "cut off here", "its own edges lie in the walls")

	square.Ranges[0] = between(1, 3)
	lines := texts(t, render(t, square, plot.SVG))
	assert.Subset(t, lines, []string{"cut off here", "v3 (2, 0)", "v4 (2, 2)"})
	assert.NotContains(t, lines, "v1 (0, 0)")
	assert.NotContains(t, lines, "ray", "an edge that is cut does not go on forever")

	for _, outside := range []rat.Interval{between(2, 3), between(5, 6), rat.AtLeast(rat.Int(9))} {
		square.Ranges[0] = outside
		_, err := plot.Prepare(t.Context(), square)
		require.ErrorContains(t, err, "range")
	}

	example := bundled(t, "paper-example-8")
	example.Ranges = []rat.Interval{between(0, 5), between(-1, 5)}
	assert.Subset(t, texts(t, render(t, example, plot.SVG)), []string{"v2 (1, −1)", "ray", "minimal frontier"})
}

// A chosen window has its own rule for what is cut, which must agree with the usual one.
func TestOpenRangesChangeNothing(t *testing.T) {
	for seed := range 30 {
		source, dim := testkit.NewSource(seed), 2+seed%2
		f := generated(t, model.Polyhedron{
			Vertices: source.Matrix(1+source.IntN(4), dim), Rays: source.Matrix(source.IntN(3), dim), Lines: source.Matrix(source.IntN(4)/3, dim),
		})
		f.Cone = f.Image.Rays
		usual := render(t, f, plot.SVG)
		f.Ranges = make([]rat.Interval, dim)
		require.Equal(t, usual, strings.Replace(render(t, f, plot.SVG), " in view", "", 1), "seed %d", seed)

		for i := range f.Ranges {
			lo := int64(source.IntN(4) - 3)
			f.Ranges[i] = between(lo, lo+1+int64(source.IntN(4)))
		}
		if picture, err := plot.Prepare(t.Context(), f); err != nil {
			require.ErrorContains(t, err, "leave nothing")
		} else {
			var svg strings.Builder
			require.NoError(t, picture.Write(&svg, plot.SVG))
			require.NotContains(t, svg.String(), "NaN", "seed %d", seed)
		}
	}
}
