package bensolve_test

import (
	"fmt"
	"log"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/exactvlp/exactvlp/format"
	"github.com/exactvlp/exactvlp/format/bensolve"
	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
)

// problem has two objectives and two variables, and an ordering cone of its own.
func problem() *model.Problem {
	return &model.Problem{Objectives: make([]rat.Sparse, 2), ColumnBounds: make([]rat.Interval, 2), Cone: model.Cone{Kind: model.ConeGenerators}}
}

func ExampleRead() {
	reported, err := bensolve.Read(strings.NewReader("1 1.5 2.5\n0 1 0\n"), "", problem(), format.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for _, item := range reported.Items {
		fmt.Println(item.Kind, item.Value)
	}
	// Output:
	// vertex (3/2, 5/2)
	// ray (1, 0)
}

func ExampleWriteRows() {
	rows := rat.Matrix{{rat.Int(1), rat.Frac(1, 8), rat.Frac(2, 3)}}
	if err := bensolve.WriteRows(os.Stdout, slices.All(rows), 0); err != nil {
		log.Fatal(err)
	}
	// Output: 1 0.125 0.66666666666666667
}

func ExampleWriteLists() {
	if err := bensolve.WriteLists(os.Stdout, [][]int{{1, 2}, {0}, {0}}); err != nil {
		log.Fatal(err)
	}
	// Output:
	// 1 2
	// 0
	// 0
}

func TestWriteRowsInAnyOrder(t *testing.T) {
	rows := rat.Matrix{{rat.Frac(2, 3)}, {rat.Int(12345)}, {}}
	var out strings.Builder
	require.NoError(t, bensolve.WriteRows(&out, slices.Backward(rows), 3))
	assert.Equal(t, "0.667\n1.23e4\n\n", out.String())
	assert.Error(t, bensolve.WriteRows(&out, func(yield func(int, rat.Vec) bool) { yield(1, nil) }, 0))
}

// The image (1, 2) + cone{(1, 0), (0, 1)}, with the facets y1 ≥ 1 and y2 ≥ 2.
const image = "1 1 2\n0 1 0\n0 0 1\n"

type files map[string]string

func readSet(t *testing.T, p *model.Problem, primal string, beside files) (*model.Reported, []string, error) {
	t.Helper()
	prefix := filepath.Join(t.TempDir(), "r")
	for suffix, content := range beside {
		require.NoError(t, os.WriteFile(prefix+suffix, []byte(content), 0o600))
	}
	var warnings []string
	o := format.Options{Name: "r_img_p.sol", Warn: func(w format.Warning) { warnings = append(warnings, w.Message) }}
	reported, err := bensolve.Read(strings.NewReader(primal), prefix, p, o)
	return reported, warnings, err
}

func TestFacetsFromTheDualImage(t *testing.T) {
	const forFourAndOne = "1 0.25 0.25\n1 0 2\n0 0 -1\n" // formula (20) of the manual, for c = (4, 1)
	stated, wrong, orthant, maximum := problem(), problem(), problem(), problem()
	stated.DualityParameter, wrong.DualityParameter, orthant.Cone, maximum.Maximize = rat.Ints(8, 2), rat.Ints(-1, 1), model.Cone{}, true
	for name, c := range map[string]struct {
		p      *model.Problem
		beside files
	}{
		"c in its file":    {problem(), files{bensolve.DualImage: forFourAndOne, bensolve.Parameter: "Duality parameter vector c = \n4 1"}},
		"c in the problem": {stated, files{bensolve.DualImage: forFourAndOne, bensolve.Parameter: ""}},
		"c recovered":      {problem(), files{bensolve.DualImage: forFourAndOne, bensolve.PrimalIncidence: "0 2\n0 1\n1 2\n"}},
		"c replaced":       {wrong, files{bensolve.DualImage: forFourAndOne, bensolve.PrimalIncidence: "0 2\n0 1\n1 2\n"}},
		"orthant":          {orthant, files{bensolve.DualImage: "1 1 1\n1 0 2\n0 0 -1\n"}},
		"maximum":          {maximum, files{bensolve.DualImage: "1 0.25 -0.25\n1 0 -2\n0 0 1\n", bensolve.Parameter: "-4 -1"}},
	} {
		reported, _, err := readSet(t, c.p, image, c.beside)
		require.NoError(t, err, name)
		var facets rat.Matrix
		for _, item := range reported.Items[3:] {
			facets = append(facets, item.Value.Primitive().Vec())
		}
		assert.Equal(t, rat.IntMatrix([][]int64{{-1, 1, 0}, {-2, 0, 1}}), facets, name)
		assert.Empty(t, reported.Flaws, name)
	}

	reported, warnings, err := readSet(t, problem(), image, files{bensolve.DualImage: forFourAndOne})
	require.NoError(t, err)
	assert.NotContains(t, reported.Complete, model.KindFacet)
	assert.Contains(t, warnings[0], "the duality parameter is not known")
}

func TestPreImagesAndFlaws(t *testing.T) {
	reported, _, err := readSet(t, problem(), image, files{bensolve.PrimalPreImage + ".gz": "5 6\n0 0\n0 0\n"})
	require.NoError(t, err)
	assert.Equal(t, rat.Ints(5, 6), reported.Items[0].PreImage)

	reported, _, err = readSet(t, problem(), image, files{bensolve.PrimalPreImage: "Solution (pre-image) was not stored. Use option -s\n"})
	require.NoError(t, err)
	assert.Nil(t, reported.Items[0].PreImage)
	assert.Empty(t, reported.Flaws)

	reported, _, err = readSet(t, problem(), image, files{bensolve.PrimalPreImage: "5 6\n", bensolve.DualImage: "0 0 1", bensolve.Parameter: "1 1"})
	require.NoError(t, err)
	require.Len(t, reported.Flaws, 3)
	assert.Contains(t, reported.Flaws[0], "has 1 rows and the image has 3")
	assert.Contains(t, reported.Flaws[1], "has only the direction (0, -1), and not (0, 1)")
}

func TestErrors(t *testing.T) {
	for want, c := range map[string]struct {
		primal string
		beside files
	}{
		"r_img_p.sol:2: the line has 2 numbers, and needs 3": {primal: "1 1 2\n0 1"},
		`r_img_p.sol:1: the line starts with "2"`:            {primal: "2 1 2"},
		`r_img_p.sol:1: "-nan"`:                              {primal: "1 -nan 2"},
		`r_img_d.sol:1: "1e999999999"`:                       {image, files{bensolve.DualImage: "1 1e999999999 2"}},
		"r_pre_img_p.sol:1: the line has 3 numbers":          {image, files{bensolve.PrimalPreImage: "1 2 3"}},
		"r_c.sol:1: the last entry":                          {image, files{bensolve.DualImage: "", bensolve.Parameter: "1 0"}},
		"r_c.sol:1: the duality parameter has 1 entries":     {image, files{bensolve.DualImage: "", bensolve.Parameter: "1"}},
		`r_inc_p.sol:1: the number of`:                       {image, files{bensolve.DualImage: "", bensolve.PrimalIncidence: "0 x"}},
	} {
		_, _, err := readSet(t, problem(), c.primal, c.beside)
		assert.ErrorContains(t, err, want)
	}
}

func FuzzRead(f *testing.F) {
	f.Add(image, "1 0.25 0.25\n1 0 2\n0 0 -1\n", "5 6\n0 0\n0 0\n", "0 2\n0 1\n1 2\n", "")
	f.Add(image, "1 1 1\n", "", "", "c = 1 -1")
	f.Fuzz(func(t *testing.T, primal, dual, preImages, incidence, c string) {
		reported, _, err := readSet(t, problem(), primal, files{
			bensolve.DualImage: dual, bensolve.PrimalPreImage: preImages, bensolve.PrimalIncidence: incidence, bensolve.Parameter: c,
		})
		if err != nil {
			require.ErrorAs(t, err, new(*format.Error))
			return
		}
		for _, item := range reported.Items {
			require.Equal(t, item.Kind == model.KindFacet, len(item.Value) == 3)
		}
	})
}
