package cobrajson_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/exactvlp/exactvlp/format/cobrajson"
	"github.com/exactvlp/exactvlp/format/internal/formattest"
)

var read = formattest.ContextReader(cobrajson.Read)

const (
	metabolites = `"metabolites": [{"id": "a", "notes": {"x": [1]}}, {"id": "b", "_bound": 0.0, "_constraint_sense": "E"}]`
	reactions   = `"reactions": [
{"id": "in", "metabolites": {"b": 0, "a": 0.1}, "lower_bound": -5, "upper_bound": 1e3, "gene_reaction_rule": "g1 or g2"},
{"objective_coefficient": 2, "metabolites": {"a": -1, "b": 3}, "lower_bound": 0, "upper_bound": 7, "id": "use"}]`
	file  = `{"id": "m", ` + metabolites + ", " + reactions + `, "genes": [], "version": "1"}`
	plain = "max (0, 2); (1/10, -1) in [0, 0]; (0, 3) in [0, 0]; x in [[-5, 1000] [0, 7]]"
)

func edited(old, replacement string) string { return strings.Replace(file, old, replacement, 1) }

func cases() []formattest.Case {
	integer := edited(`"id": "use"`, `"id": "use", "variable_kind": "integer"`)
	return []formattest.Case{
		{Name: "plain", File: file, Want: plain},
		{Name: "reactions first", File: "{" + reactions + ", " + metabolites + `, "id": null}`, Want: plain},
		{Name: "infinity as a string", File: edited("-5", `"-inf"`), Want: strings.Replace(plain, "[-5", "(-inf", 1)},
		{Name: "infinity as Python writes it", File: edited("1e3", "Infinity"), Want: strings.Replace(plain, "1000]", "inf)", 1)},
		{Name: "no objective", File: edited(`"objective_coefficient": 2,`, ""), Want: strings.Replace(plain, "(0, 2)", "(0, 0)", 1), Warnings: []string{"f: the model has no objective"}},
		{Name: "a right-hand side", File: edited("0.0", "4"), Want: plain, Warnings: []string{`f:1: "_bound" is "4", but is ignored`}},
		{Name: "further constraints", File: edited(`"genes"`, `"constraints"`), Want: plain, Warnings: []string{`f:3: the key "constraints" is not part`}},
		{Name: "a misspelt key", File: edited("gene_reaction_rule", "objective"), Want: plain, Warnings: []string{`f:2: the key "objective" of a reaction`}},
		{Name: "an integer", File: integer, Error: "f:3: integer variables are not supported"},
		{Name: "relaxed", File: integer, Relax: true, Want: plain},
		{Name: "a missing bound", File: edited(`"lower_bound": 0,`, ""), Error: `f:3: this reaction has no "lower_bound"`},
		{Name: "NaN", File: edited("1e3", `"nan"`), Error: `f:2: "nan"`},
		{Name: "an unknown metabolite", File: edited(`"b": 3`, `"c": 3`), Error: `f:3: the metabolite "c" is not declared`},
		{Name: "an unknown metabolite, later", File: "{" + reactions + ",\n" + `"metabolites": []}`, Error: `f:2: the metabolite "b" is not declared`},
		{Name: "a coefficient twice", File: edited(`"b": 3`, `"a": 3`), Error: `f:3: the key "a" is repeated`},
		{Name: "a reaction twice", File: edited(`"use"`, `"in"`), Error: `f:3: the reaction "in" is declared twice: line 2`},
		{Name: "no reactions", File: `{"reactions": [], "metabolites": []}`, Error: "f: the model has no reactions"},
		{Name: "cut short", File: file[:len(file)-1], Error: "f:3: the file is cut short"},
		{Name: "more text", File: file + "{}", Error: "f:3: expected the end of the file"},
	}
}

func TestRead(t *testing.T) {
	formattest.Run(t, read.Read, formattest.Spell, cases())
	formattest.Run(t, read.Read, formattest.SpellNames, []formattest.Case{{Name: "names", File: file, Want: `"m" ["obj"] ["a" "b"] ["in" "use"]`}})
}

func TestReadingStops(t *testing.T) {
	var more strings.Builder
	for k := range 2000 {
		fmt.Fprintf(&more, `{"id": "m%d"}, `, k)
	}
	read.RequireStops(t, edited(`{"id": "b"`, more.String()+`{"id": "b"`))
}

func FuzzRead(f *testing.F) { read.Fuzz(f, cases()) }
