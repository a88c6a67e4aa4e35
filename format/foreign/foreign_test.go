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
	return strings.Join(slices.DeleteFunc(words, func(w string) bool { return w == "" }), " ")
}

func samples() map[string]string {
	return map[string]string{
		"1 0.5 2\n0 1 0\n":                 "[vertex ray line] vertex(1/2, 2) ray(1, 0)",
		"\ufeff1.0\t0.5\t2\r\n":            "[vertex ray line] vertex(1/2, 2)",
		"1 0.5\n0 1\n":                     "[vertex] vertex(1, 1/2) vertex(0, 1)",
		"v f\n1 2\n":                       "[vertex] vertex(1, 2)",
		"1 , 2\n":                          "[vertex] vertex(1, 2)",
		"kind,constant,y1,y2\ninfeasible,": "[vertex] infeasible",
		"C name=x\n\nv 1/2 2\n":            "[vertex] vertex(1/2, 2)",
		"V 1 2\nF 1 0 -1\n":                "[vertex facet] vertex(1, 2) facet(-1, 1, 0)",

		"V-representation\nbegin\n1 3 real\n1 0.5 2\nend\n":                                           "[vertex ray line] vertex(1/2, 2)",
		"V-representation\nbegin\n0 3 rational\nend\n":                                                "[vertex ray line] infeasible exact",
		"* all is real\nlinearity 1 1\nbegin\n1 3 integer\n1 2 3\nend\n":                              "[facet equation] equation(1, 2, 3) exact",
		"* in 3 real dimensions\nbegin\n1 3 rational\n1 2 3\nend\n":                                   "[facet equation] facet(1, 2, 3) exact",
		"V-representation\nbegin\n***** 3 rational\n1 1 2\nend\n*Note! Duplicate rays may be present": "[vertex ray line] vertex(1, 2) exact repeats",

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
