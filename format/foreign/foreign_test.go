package foreign_test

import (
	"fmt"
	"log"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/exactvlp/exactvlp/format"
	"github.com/exactvlp/exactvlp/format/foreign"
	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
)

func read(content string) (*model.Reported, error) {
	p := &model.Problem{Objectives: make([]rat.Sparse, 2), ColumnBounds: make([]rat.Interval, 3)}
	return foreign.Read(strings.NewReader(content), p, format.Options{Name: "r"})
}

func ExampleRead() {
	p := &model.Problem{Objectives: make([]rat.Sparse, 2)}
	reported, err := foreign.Read(strings.NewReader("cost;risk\n0,5;2\n"), p, format.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(reported.Items[0].Value, "claims every", reported.Complete[0])
	// Output: (1/2, 2) claims every vertex
}

func summary(r *model.Reported) string {
	words := []string{fmt.Sprint(r.Complete), string(r.Status)}
	for _, item := range r.Items {
		words = append(words, string(item.Kind)+item.Value.String())
	}
	if r.Exact {
		words = append(words, "exact")
	}
	if r.Repeats {
		words = append(words, "repeats")
	}
	if r.Solution != nil {
		words = append(words, fmt.Sprint(r.Solution.Points))
	}
	words = append(words, r.Notes...)
	return strings.Join(slices.DeleteFunc(words, func(w string) bool { return w == "" }), " ")
}

func samples() map[string]string {
	return map[string]string{
		"1 0.5 2\n0 1 0\n":                 "[vertex ray line] vertex(1/2, 2) ray(1, 0)",
		"\ufeff1.0\t0.5\t2\r\n":            "[vertex ray line] vertex(1/2, 2)",
		"1 0.5\n0 1\n":                     "[vertex] vertex(1, 1/2) vertex(0, 1)",
		"v f\n1 2\n":                       "[vertex] vertex(1, 2)",
		"1 , 2\n":                          "[vertex] vertex(1, 2)",
		"kind,constant,y1,y2\ninfeasible,": "[] infeasible exact",
		"C name=x\n\nv 1/2 2\n":            "[vertex] vertex(1/2, 2)",
		"V 1 2\nF 1 0 -1\n":                "[vertex facet] vertex(1, 2) facet(-1, 1, 0)",

		"V-representation\nbegin\n1 3 real\n1 0.5 2\nend\n":                                           "[vertex ray line] vertex(1/2, 2)",
		"V-representation\nbegin\n0 3 rational\nend\n":                                                "[vertex ray line] infeasible exact",
		"* all is real\nlinearity 1 1\nbegin\n1 3 integer\n1 2 3\nend\n":                              "[facet equation] equation(1, 2, 3) exact",
		"* in 3 real dimensions\nbegin\n1 3 rational\n1 2 3\nend\n":                                   "[facet equation] facet(1, 2, 3) exact",
		"V-representation\nbegin\n***** 3 rational\n1 1 2\nend\n*Note! Duplicate rays may be present": "[vertex ray line] vertex(1, 2) exact repeats",

		"begin\n1 3 integer\n1 2 3\nend\nproject 1 1":          `[facet equation] facet(1, 2, 3) exact the result's "project" or "eliminate" line is not applied: its matrix is judged as it stands`,
		"begin\n1 3 integer\n1 2 3\nend\nNo feasible solution": "[] infeasible only the status is judged, and not the rows of numbers from line 2 on",
		"begin\n1 3 integer\n1 2 3\nend\n4 5 6\n7 8 9":         "[facet equation] facet(1, 2, 3) exact the rows of numbers from line 5 on stand outside the matrix, and are not judged",
		"VLP is infeasible\nV 1 2":                             "[] infeasible only the status is judged, and not the rows of numbers from line 2 on",

		"kind,a,b\nvertex,1,2":                                                               "[vertex] vertex(1, 2)",
		"kind,a,b\nvertex,1,2\nRay,0,1":                                                      "[vertex ray line] vertex(1, 2) ray(0, 1)",
		"kind;constant;a;b\ninequality;0,5;1;2":                                              "[facet equation] solved facet(1/2, 1, 2)",
		"kind,constant,a,b\nno_solution\nline,,1,2\nequation,3,4,5":                          "[vertex ray line facet equation] no_solution line(1, 2) equation(3, 4, 5) exact",
		"kind,constant,a,b,x,y,z\npoint,,,,1,2,3\ndirection,,,,4,5,6":                        "[] solved exact [(1, 2, 3)]",
		"kind,constant,a,b,constant (rounded),a (rounded),b (rounded)\nvertex,,1/3,2,,0.3,2": "[vertex ray line] solved vertex(1/3, 2) exact the rounded columns are not judged",

		`{"STATUS": "Solved", "Image": {"Vertices": [[7, 0.5]]}}`:                  "[vertex] solved vertex(7, 1/2)",
		`{"status": "infeasible", "Solution": {"Points": [[1, 2, 3]]}}`:            "[] infeasible exact [(1, 2, 3)]",
		`{"status": "no_solution", "points": [[1, 2, 3]]}`:                         "[] no_solution exact [(1, 2, 3)]",
		`{"status": "solved", "image": {"rays": [[1, 2]]}, "points": [[1, 2, 3]]}`: "[ray] solved ray(1, 2) exact [(1, 2, 3)]",
		`{"points": [[1, 2, 3]], "values": [[1, 2]]}`:                              `[] exact [(1, 2, 3)] the key "values" on line 1 is unknown, and not judged`,

		"*lrs\n\nNo feasible solution\n":                            "[] infeasible",
		"BENSOLVE: VLP Solver\nrunning ...\nVLP is infeasible\n":    "[] infeasible",
		"VLP is totally unbounded, there is no solution":            "[] no_solution",
		"The oracle says: the problem has no feasible solution (4)": "[] infeasible",

		`{"status": "infeasible"}`: "[] infeasible exact",
		`{"status": "solved", "image": {"vertices": [["0.5", 2]], "rays": []}}`:                        "[vertex ray] solved vertex(1/2, 2) exact",
		`{"status": "solved", "image": {"vertices": [[0.5, 2]]}, "solution": {"points": [[1, 2, 3]]}}`: "[vertex] solved vertex(1/2, 2) [(1, 2, 3)]",
		`{"points": [["1", "2", "3"]], "directions": []}`:                                              "[] exact [(1, 2, 3)]",
		`{"solution": {"points": [["1", "2", "3"]]}}`:                                                  "[] exact [(1, 2, 3)]",
	}
}

func TestFormatsAndTheirClaims(t *testing.T) {
	for content, want := range samples() {
		reported, err := read(content)
		require.NoError(t, err, content)
		assert.Equal(t, want, summary(reported), content)
	}
}

func TestErrors(t *testing.T) {
	for content, want := range map[string]string{
		" \n":                              "r: the file is empty",
		"a,b,c\n1,2,3\n":                   "r:2: the point has 3 coordinates, and the image has 2",
		"1 1 2\n1 2\n":                     "r:2: the line has 2 numbers, and needs 3",
		"c hello\np vlp min 1 1 1 1 1\n":   "r:2: this is a problem, not a result",
		`{"objectives": []}`:               "r: this is a problem, not a result",
		"begin\n1 2 real\n1 2\nend":        "r: the result has 1 coordinates, and the image has 2",
		"begin\n2 3 real\n1 2 3\n":         "r:3: the file is cut short",
		`{"status": "stopped"}`:            "r: the result is stopped",
		`{"status": "solved", "image": {`:  "r:1: the file is cut short",
		`{"points": [[1, 2]]}`:             "point 1",
		"// note\n{\"points\": []}":        "r:2: JSON starts here",
		`{"colour": "red"}`:                "r: there is no solution",
		"upper image of VLP has no vertex": "r: the file has no row of numbers",

		"VLP is infeasible\nVLP is totally unbounded, there is no solution": "r:2: the file states both",

		"kind,constant,a,b":                     "r:1: the table lists no image",
		"kind,constant,a,b\nno_solution":        "r:1: the table lists no image",
		"kind,constant,a,b\nvertex,5,1,2":       "r:2: cell 2 must be empty",
		"kind,constant,a,b\nvertex,,1,2,,7":     "r:2: cell 6 must be empty",
		"kind,constant,a,b\ninfeasible,,1,2":    "r:2: cell 3 must be empty",
		"kind,constant,a,b\ninequality,,1,2":    "r:2: cell 2 is empty",
		"kind,constant,a,b\npoint,,,,1,2":       "r:2: cell 7 is empty",
		"kind,constant,a,b\nray,,1,x":           `r:2: "x": not a number`,
		"kind,constant,a,b\ninfeasible\nsolved": "r:3: a second status",
		"kind,a,b\ninequality,1,2":              "r:2: an inequality needs a second column",

		`{"status": "solved", "image": {}}`:                         "r:1: the polyhedron lists no coordinates",
		`{"status": "no_solution", "image": {"rays": []}}`:          "r:1: the polyhedron lists no coordinates",
		`{"status": "solved", "image": {"facets": [[1, 2, 3]]}}`:    `r:1: the list "facets" cannot be judged`,
		`{"status": "solved", "image": {"rays": [], "Rays": []}}`:   `r:1: the key "rays" is repeated`,
		`{"solution": {"points": [], "rays": []}}`:                  `r:1: the list "rays" cannot be judged`,
		`{"status": "infeasible", "vertices": [[1, 2]]}`:            `r:1: "vertices" must stand inside "image"`,
		`{"status": "infeasible", "partial": {"points": [[1, 2]]}}`: `r: "partial" belongs to`,
		`{"status": "stopped", "points": [[1, 2, 3]]}`:              "r: the result is stopped",
		`{"status": "fine", "points": [[1, 2, 3]]}`:                 `r:1: unknown status "fine"`,
	} {
		_, err := read(content)
		assert.ErrorContains(t, err, want, content)
	}
}

func FuzzRead(f *testing.F) {
	for _, content := range slices.Sorted(maps.Keys(samples())) {
		f.Add(content)
	}
	f.Fuzz(func(t *testing.T, content string) {
		reported, err := read(content)
		if err != nil {
			require.ErrorAs(t, err, new(*format.Error))
			return
		}
		for _, item := range reported.Items {
			isRow := item.Kind == model.KindFacet || item.Kind == model.KindEquation
			require.Len(t, item.Value, map[bool]int{false: 2, true: 3}[isRow])
		}
	})
}
