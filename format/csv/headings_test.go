package csv_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/exactvlp/exactvlp/format"
	"github.com/exactvlp/exactvlp/format/csv"
	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
)

func TestHeadingsThatSuggestAnotherReadingGetAWarning(t *testing.T) {
	p := &model.Problem{Objectives: make([]rat.Sparse, 2), ObjectiveNames: []string{"profit", "-waste"}, Negated: []string{"-waste"}}
	for headings, want := range map[string]string{
		"profit,-waste": "", "a,b": "", "-waste,profit": "taken by position", "profit,waste": "must hold the negative",
	} {
		var warnings strings.Builder
		_, err := csv.Read(strings.NewReader(headings+"\n140,14\n"), p, format.Options{Warn: func(w format.Warning) { warnings.WriteString(w.String()) }})
		require.NoError(t, err)
		require.Equal(t, want == "", warnings.Len() == 0, headings)
		require.Contains(t, warnings.String(), want)
	}
}
