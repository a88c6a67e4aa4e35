package model_test

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
)

// metabolic returns a problem whose bounds are all [0, 1].
func metabolic() *model.Problem {
	p := &model.Problem{
		Objectives: []rat.Sparse{nil}, ObjectiveNames: []string{"growth"},
		ColumnNames: []string{"R_EX_glc__D_e", "R_EX_ac__40__e__41__", "PGI", "R_growth", "R_a__45__b", "a-b", "R_R_x", "R_BIOMASS_core", "pool", "R_12", "R_y___46__z"},
		RowNames:    []string{"M_atp_c", "pool", "twin", "twin"},
	}
	unit := rat.Between(rat.Int(0), rat.Int(1))
	for range p.ColumnNames {
		p.ColumnBounds = append(p.ColumnBounds, unit)
	}
	for range p.RowNames {
		p.Rows, p.RowBounds = append(p.Rows, nil), append(p.RowBounds, unit)
	}
	return p
}

func TestSelectKnowsTheSpellingsOfSBMLAndCOBRApy(t *testing.T) {
	p := metabolic()
	for word, want := range map[string]int{
		"EX_glc__D_e": 0, "EX_ac(e)": 1, "R_EX_ac(e)": 1, "EX_ac__40__e__41__": 1, "R_PGI": 2, "variable:growth": 3, "a-b": 5, "R_x": 6, "y_.z": 10,
	} {
		reading, err := p.Select(model.Selection{Keep: []string{word}})
		require.NoError(t, err, word)
		assert.Equal(t, []model.Coordinate{{Variable: true, Index: want}}, reading.Kept(p), word)
	}
	reading, err := p.Select(model.Selection{Keep: []string{"growth"}})
	require.NoError(t, err)
	assert.Equal(t, []int{0}, reading.Keep, "a name as it is written comes first")
	for word, want := range map[string]string{
		"R_a-b": `it may stand for "R_a__45__b" or "a-b"`, "biomass": `did you mean "R_BIOMASS_core"?`, "EX_glc_D_e": `did you mean "R_EX_glc__D_e"?`,
		"12": "they count from 1 to 1",
	} {
		_, err := p.Select(model.Selection{Keep: []string{word}})
		assert.ErrorContains(t, err, want)
	}
}

func TestWithBoundsChangesTheNamedBoundsAlone(t *testing.T) {
	fixed := rat.Exactly(rat.Int(7))
	for _, c := range []struct {
		name  string
		row   bool
		index int
	}{
		{"R_EX_glc__D_e", false, 0}, {"EX_ac(e)", false, 1}, {"growth", false, 3}, {"12", false, 9}, {"variable:pool", false, 8}, {"variable:2", false, 1},
		{"atp_c", true, 0}, {"constraint:atp_c", true, 0}, {"constraint:pool", true, 1}, {"constraint:4", true, 3},
	} {
		p, want := metabolic(), metabolic()
		if c.row {
			want.RowBounds[c.index] = fixed
		} else {
			want.ColumnBounds[c.index] = fixed
		}
		got, err := p.WithBounds(model.Override{Name: c.name, Bounds: fixed})
		require.NoError(t, err, c.name)
		assert.Equal(t, want, got, c.name)
		assert.Equal(t, metabolic(), p, "the original stays")
	}
}

func TestWithBoundsExplainsABadName(t *testing.T) {
	for name, want := range map[string]string{
		"pool":         "the name is ambiguous: write variable:pool or constraint:pool",
		"twin":         "the name is ambiguous: write constraint:3 or constraint:4",
		"R_a-b":        "the name is ambiguous: write variable:R_a__45__b or variable:a-b",
		"atp":          `no variable or constraint has this name; did you mean "M_atp_c"?`,
		"M_PGI":        `no variable or constraint has this name; did you mean "PGI"?`,
		"variable:pgi": `no variable has this name; did you mean "PGI"?`,
		"constraint:5": "the constraints count from 1 to 4",
		"3":            "no variable or constraint has this name; to count them, write variable:3 or constraint:3",
		"nothing_like": "no variable or constraint has this name; variables: R_EX_glc__D_e, R_EX_ac__40__e__41__, PGI, R_growth and 7 more; constraints: M_atp_c, pool, twin, twin",
	} {
		_, err := metabolic().WithBounds(model.Override{Name: name})
		assert.EqualError(t, err, fmt.Sprintf("cannot bound %q: %s", name, want))
	}
}

func ExampleProblem_WithBounds() {
	// Without names, the variables are x1, x2, … and the constraints c1, c2, ….
	problem, _ := model.NewProblem(rat.IntMatrix([][]int64{{1, 0}}), rat.IntMatrix([][]int64{{1, 1}}), rat.Ints(2))
	changed, err := problem.WithBounds(
		model.Override{Name: "x2", Bounds: rat.Exactly(rat.Int(0))},
		model.Override{Name: "c1", Bounds: rat.AtMost(rat.Int(5)), KeepLower: true},
	)
	if err != nil {
		panic(err)
	}
	fmt.Println(changed.ColumnBounds, changed.RowBounds)
	// Output: [(-inf, inf) [0, 0]] [[2, 5]]
}
