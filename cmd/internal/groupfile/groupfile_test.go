package groupfile_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/exactvlp/exactvlp/cmd/internal/groupfile"
)

func read(text string) ([]groupfile.Generator, error) {
	names := map[string]int{"cost": 0, "x(1)": 1, "1": 4, "twin": -1}
	return groupfile.Read(strings.NewReader(text), "g.txt", groupfile.Domain{Size: 5, Plural: "objectives", Names: names})
}

func TestSpellingsOfOnePermutation(t *testing.T) {
	for _, line := range []string{
		"(1,2,3)(4,5)", "( 1, 2, 3)( 4, 5),", "(5 4) (2 3 1);\r", "[ 2, 3, 1, 5, 4 ] # images", "2 3 1 5 4",
		`(cost,"x(1)",3)(4,"1")`, `"x(1)" 3 cost 5 4`,
	} {
		got, err := read("\uFEFF# a comment (\n\n" + line + "\n()\n2 1")
		require.NoError(t, err, line)
		assert.Equal(t, []groupfile.Generator{
			{Images: []int{1, 2, 0, 4, 3}, Line: 3}, {Images: []int{0, 1, 2, 3, 4}, Line: 4}, {Images: []int{1, 0, 2, 3, 4}, Line: 5},
		}, got, line)
	}
}

var faulty = map[string]string{
	"(0,1)":                    "0 is out of range: the objectives count from 1 to 5",
	"(1,99999999999999999999)": "is out of range",
	"(1,2)(2,3)":               `"2" occurs twice`,
	"1 2 3 4 5 1":              `"1" occurs twice`,
	"1 5":                      "the list has 2 images, and there are 5 objectives",
	"(1,2":                     `a cycle does not end with ")"`,
	"((1,2))":                  `a cycle does not end with ")"`,
	"(1,2) 3":                  `expected "("`,
	"[":                        `the list does not end with "]"`,
	"[(1,2),(3,4)]":            `unexpected "(" in a list`,
	"(1,-2)":                   `"-2" is neither the number nor the name`,
	"(1,twin)":                 `several objectives are called "twin"`,
	`(1,"cost)`:                "is not closed",
}

func TestErrorsGiveLineAndCause(t *testing.T) {
	for line, cause := range faulty {
		_, err := read("(1,2)\n" + line)
		require.ErrorContains(t, err, cause, line)
		assert.True(t, strings.HasPrefix(err.Error(), "g.txt:2: "), err)
	}
	_, err := read("# nothing\n")
	assert.ErrorContains(t, err, "g.txt: there is no permutation")
}

func FuzzRead(f *testing.F) {
	f.Add("(1,2,3)(4,5) # c\n[2,1]\n(cost,\"x(1)\")")
	for line := range faulty {
		f.Add(line)
	}
	f.Fuzz(func(t *testing.T, text string) {
		generators, err := read(text)
		if err != nil {
			require.True(t, strings.HasPrefix(err.Error(), "g.txt:"), err)
			return
		}
		require.NotEmpty(t, generators)
		for _, g := range generators {
			require.Equal(t, []int{0, 1, 2, 3, 4}, slices.Sorted(slices.Values(g.Images)))
		}
	})
}
