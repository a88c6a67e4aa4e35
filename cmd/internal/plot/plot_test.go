package plot_test

import (
	"bytes"
	"encoding/xml"
	"image/png"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/exactvlp/exactvlp"
	"github.com/exactvlp/exactvlp/cmd/internal/plot"
	"github.com/exactvlp/exactvlp/dd"
	"github.com/exactvlp/exactvlp/internal/testkit"
	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
)

func awkwardNames() []string { return []string{`a_b & 50% <x>`, `=1+1 $\x`, "</script>{{data}}\x00"} }

func solve(t *testing.T, p *model.Problem, o exactvlp.Options) plot.Figure {
	t.Helper()
	result, err := exactvlp.Solve(t.Context(), p, o)
	require.NoError(t, err)
	f, err := plot.NewFigure(t.Context(), p, result)
	require.NoError(t, err)
	return f
}

func bundled(t *testing.T, name string) plot.Figure {
	return solve(t, testkit.Case(t, name), exactvlp.Options{})
}

func generated(t *testing.T, p model.Polyhedron) plot.Figure {
	t.Helper()
	p.Dim = len(p.Vertices[0])
	image, err := dd.Convert(t.Context(), &p, model.ByGenerators)
	require.NoError(t, err)
	return plot.Figure{Image: image}
}

// hull returns the figure of points such as "1 2".
func hull(t *testing.T, points ...string) plot.Figure {
	var p model.Polyhedron
	for _, point := range points {
		var v rat.Vec
		for field := range strings.FieldsSeq(point) {
			v = append(v, rat.MustParse(field))
		}
		p.Vertices = append(p.Vertices, v)
	}
	return generated(t, p)
}

func render(t *testing.T, f plot.Figure, format plot.Format) string {
	t.Helper()
	picture, err := plot.Prepare(t.Context(), f)
	require.NoError(t, err)
	var out strings.Builder
	require.NoError(t, picture.Write(&out, format))
	return out.String()
}

// texts parses an SVG strictly, and returns its lines of text.
func texts(t *testing.T, svg string) (lines []string) {
	t.Helper()
	decoder, inText := xml.NewDecoder(strings.NewReader(svg)), false
	for {
		token, err := decoder.Token()
		require.NoError(t, err)
		switch token := token.(type) {
		case xml.StartElement:
			if token.Name.Local == "text" {
				lines, inText = append(lines, ""), true
			}
		case xml.CharData:
			if inText {
				lines[len(lines)-1] += string(token)
			}
		case xml.EndElement:
			if inText = inText && token.Name.Local != "text"; token.Name.Local == "svg" {
				return lines
			}
		}
	}
}

func TestPicturesSayWhatTheyShow(t *testing.T) {
	unknownCone, named := bundled(t, "paper-example-8"), bundled(t, "paper-example-9")
	unknownCone.Cone, named.Names = nil, awkwardNames()
	near := hull(t, "1 0", "1."+strings.Repeat("0", 29)+"1 1")
	nearExactly := near
	nearExactly.Numbers.Exact = true
	whole := generated(t, model.Polyhedron{Vertices: rat.Matrix{rat.Ints(0, 0)}, Lines: rat.IntMatrix([][]int64{{1, 0}, {0, 1}})})
	for name, c := range map[string]struct {
		figure      plot.Figure
		has, hasNot []string
	}{
		"example 8":    {bundled(t, "paper-example-8"), []string{"v1 (−1, 1)", "v2 (1, −1)", "minimal frontier", "ray", "cut off here", "ordering cone"}, nil},
		"unknown cone": {unknownCone, []string{"v1 (−1, 1)", "ray"}, []string{"minimal frontier", "ordering cone", "No point is minimal."}},
		"max":          {bundled(t, "single-point"), []string{"v1 (1/3, 1)", "maximal point"}, nil},
		"no solution":  {bundled(t, "line-in-cone"), []string{"No point is minimal.", "ray or line"}, []string{"minimal frontier"}},
		"bounded":      {bundled(t, "cone-zero"), []string{"v6 (2, 2)"}, []string{"cut off here", "ray", "ordering cone"}},
		"whole plane":  {whole, []string{"The image is the whole plane."}, nil},
		"names":        {named, []string{`a_b & 50% <x>`, `=1+1 $\x`, "</script>{{data}}[U+0000]"}, nil},
		"huge":         {hull(t, "0 1e400", "2e400 0"), []string{"y1 / 10400", "v2 (2×10400, 0)"}, nil},
		"crowded": {
			hull(t, "1000 1000", "1000 0", "0 1000", "-1 1", "-2 3", "-3 6", "-4 10", "-5 15", "1 -1/2", "3 -1", "6 -3/2"),
			[]string{"v1", "v11"}, []string{"v1 (−5, 15)"},
		},
		"close": {
			near, []string{"(y1 − 1) / 10−30", "v2 (≈1.00000, 1)"}, nil,
		},
		"close and exact": {nearExactly, []string{"v2 (1 + 10−30, 1)"}, nil},
		"approximation": {
			solve(t, testkit.Zonotope(1), exactvlp.Options{Eps: rat.Int(2)}),
			[]string{"inner set", "outer set", "ε = 2 and c = (1, 1, 1)"}, []string{"minimal frontier", "minimal point"},
		},
	} {
		t.Run(name, func(t *testing.T) {
			lines := texts(t, render(t, c.figure, plot.SVG))
			assert.Subset(t, lines, c.has)
			for _, line := range c.hasNot {
				assert.NotContains(t, lines, line)
			}
		})
	}
}

func TestEveryShapeCanBeDrawn(t *testing.T) {
	for seed := range 120 {
		source, dim := testkit.NewSource(seed), 2+seed%2
		f := generated(t, model.Polyhedron{
			Vertices: source.Matrix(1+source.IntN(6), dim), Rays: source.Matrix(source.IntN(3), dim), Lines: source.Matrix(source.IntN(6)/3*source.IntN(4), dim),
		})
		if f.Cone = f.Image.Rays; seed%3 == 0 {
			f.View = &plot.View{Azimuth: float64(45 * source.IntN(8)), Elevation: float64(45*source.IntN(5) - 90)}
		}
		for _, format := range slices.DeleteFunc(plot.Formats(dim), func(format plot.Format) bool { return format == plot.PNG || format == plot.PDF }) {
			file, _, _ := strings.Cut(render(t, f, format), "<script>")
			require.NotRegexp(t, `NaN|\bInf\b`, file, "seed %d as %s", seed, format)
		}
	}
}

func TestProjectionOfAConeWithALineHasNoFrontier(t *testing.T) {
	cone := rat.IntMatrix([][]int64{{1, 0, 1}, {-1, 0, 1}, {0, 1, 1}})
	f := generated(t, model.Polyhedron{Vertices: rat.Matrix{rat.Ints(1, 2, 3)}, Rays: cone})
	f.Cone = cone
	halfPlane, err := f.Project(t.Context(), []int{0, 1})
	require.NoError(t, err)
	assert.Empty(t, halfPlane.Cone)
	assert.Equal(t, rat.IntMatrix([][]int64{{-2, 0, 1}}), halfPlane.Image.Inequalities)
	wedge, err := f.Project(t.Context(), []int{2, 0})
	require.NoError(t, err)
	assert.Equal(t, rat.IntMatrix([][]int64{{1, -1}, {1, 1}}), wedge.Cone)
	assert.Subset(t, texts(t, render(t, wedge, plot.SVG)), []string{"v1 (3, 1)", "y3", "y1", "projected image"})
}

func TestOFF(t *testing.T) {
	lines := strings.Split(render(t, hull(t, "0 0 0", "1/3 0 0", "0 1 0", "0 0 1"), plot.OFF), "\n")
	assert.Equal(t, []string{"OFF", "4 4 6", "0 0 0", "0 0 1", "0 1 0", "0.33333333333333333 0 0"}, lines[:6])
	var faces []string
	for _, line := range lines[6:10] {
		faces = append(faces, line[:len("3 0 1 2")])
	}
	assert.ElementsMatch(t, []string{"3 0 1 2", "3 0 2 3", "3 0 3 1", "3 1 3 2"}, faces)

	huge := render(t, hull(t, "0 0 0", "2e400 1 1"), plot.OFF)
	assert.Contains(t, huge, "OFF\n2 1 1\n0 0 0\n2 1 1\n2 0 1 ")
	assert.Contains(t, huge, "# coordinate 1: y1 / 10^400\n")
}

// run runs a program in a folder, and skips the test if it is not installed.
func run(t *testing.T, folder, program string, args ...string) string {
	t.Helper()
	testkit.NeedPrograms(t, program)
	cmd := exec.CommandContext(t.Context(), program, args...)
	cmd.Dir = folder
	out, err := cmd.Output()
	require.NoError(t, err, "%s", out)
	return string(out)
}

func save(t *testing.T, name, content string) (folder string) {
	folder = t.TempDir()
	require.NoError(t, os.WriteFile(filepath.Join(folder, name), []byte(content), 0o600))
	return folder
}

func TestTikZCompiles(t *testing.T) {
	named := bundled(t, "paper-example-9")
	named.Names = awkwardNames()
	typeset := func(document string) string {
		text, _ := testkit.Typeset(t, document)
		return strings.NewReplacer(" ", "", "\n", "").Replace(text)
	}
	alone := typeset(render(t, named, plot.TikZ))
	assert.Equal(t, 1, strings.Count(alone, "\f"), "pages")
	for _, text := range []string{"b&50%<x>", `=1+1$\x`, "</script>{{data}}", "(−4,0,4)"} {
		assert.Contains(t, alone, text)
	}
	paper := `\documentclass{article}\usepackage{tikz}\begin{document}` + "\n"
	for _, f := range []plot.Figure{
		bundled(t, "paper-example-8"), bundled(t, "past-int64"), bundled(t, "vertex-by-a-hair"), hull(t, "1e400 1/3", "-3e400 1/3"),
		solve(t, testkit.Zonotope(1), exactvlp.Options{Eps: rat.Int(2)}),
	} {
		paper += render(t, f, plot.TikZ) + "\n"
	}
	assert.Contains(t, typeset(paper+`The end.\end{document}`), "Theend.")
}

// TestRenderingsAgree looks at the pixels of Example 8 in each format.
func TestRenderingsAgree(t *testing.T) {
	f := bundled(t, "paper-example-8")
	for format, command := range map[plot.Format][]string{
		plot.PNG: nil,
		plot.PDF: {"pdftoppm", "-r", "300", "-png", "picture"},
		plot.SVG: {"rsvg-convert", "-d", "300", "-p", "300", "picture"},
	} {
		t.Run(string(format), func(t *testing.T) {
			data := render(t, f, format)
			if command != nil {
				data = run(t, save(t, "picture", data), command[0], command[1:]...)
			}
			picture, err := png.Decode(bytes.NewReader([]byte(data)))
			require.NoError(t, err)
			var shaded, frontier, black, shadedY, frontierY int
			for y := range picture.Bounds().Dy() {
				for x := range picture.Bounds().Dx() {
					switch r, g, b, alpha := picture.At(x, y).RGBA(); {
					case alpha != 0xffff:
						t.Fatal("a dark page would show through")
					case b > 0xe000 && b > r+0x2000:
						shaded, shadedY = shaded+1, shadedY+y
					case r > 0xc000 && b < 0x2000:
						frontier, frontierY = frontier+1, frontierY+y
					case r+g+b == 0:
						black++
					}
				}
			}
			// The window is 14/3 wide, and holds 86/9 of the image.
			unit := 205 * 300 / 72 / (14.0 / 3)
			assert.InEpsilon(t, 86.0/9*unit*unit, shaded, 0.04)
			assert.Greater(t, black, 1000)
			require.Greater(t, frontier, 3000)
			assert.Greater(t, frontierY/frontier, shadedY/shaded, "the frontier is below")
		})
	}
}
