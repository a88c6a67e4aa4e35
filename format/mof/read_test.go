package mof_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/exactvlp/exactvlp/format/internal/formattest"
	"github.com/exactvlp/exactvlp/format/mof"
)

var read = formattest.ContextReader(mof.Read)

const (
	version   = `"version": {"major": 1, "minor": 9}`
	variables = `"variables": [{"name": "x", "primal_start": 1}, {"name": "y"}]`
	x         = `{"type": "Variable", "name": "x"}`
	both      = `{"type": "VectorOfVariables", "variables": ["y", "x"]}`
	goal      = `"objective": {"sense": "min", "function": ` + x + "}"

	// 3x − y + 1, and (2x + 1, −y)
	affine = `{"terms": [{"coefficient": -1, "variable": "y"}, {"coefficient": 2.5, "variable": "x"}, {"variable": "x", "coefficient": 0.5}], "constant": 1, "type": "ScalarAffineFunction"}`
	vector = `{"type": "VectorAffineFunction", "constants": [1, 0], "terms": [{"output_index": 2, "scalar_term": {"coefficient": -1, "variable": "y"}}, ` +
		`{"output_index": 1, "scalar_term": {"coefficient": 2, "variable": "x"}}]}`

	free = "x in [(-inf, inf) (-inf, inf)]"
)

func object(members ...string) string { return "{" + strings.Join(members, ", ") + "}" }

func in(function, kind string, members ...string) string {
	return `{"function": ` + function + `, "set": ` + object(append(members, `"type": "`+kind+`"`)...) + "}"
}

// with returns a model with a constraint on each line, from line 2.
func with(constraints ...string) string {
	return object(version, variables, goal, "\"constraints\": [\n"+strings.Join(constraints, ",\n")+"]")
}

func optimising(objective string) string { return strings.Replace(with(), goal, objective, 1) }

func quadratic(coefficient string) string {
	return `{"type": "ScalarQuadraticFunction", "constant": 0, "affine_terms": [{"coefficient": 1, "variable": "y"}], ` +
		`"quadratic_terms": [{"variable_1": "x", "variable_2": "y", "coefficient": ` + coefficient + "}]}"
}

func cases() []formattest.Case {
	const two = `"dimension": 2`
	old := strings.NewReplacer(`"type"`, `"head"`, `"Variable", "name"`, `"SingleVariable", "variable"`)
	return []formattest.Case{
		{Name: "free variables", File: with(), Want: "min (1, 0); " + free},
		{Name: "a vector objective", File: optimising(`"objective": {"sense": "max", "function": ` + vector + "}"), Want: "max (2, 0) (0, -1) + (1, 0); " + free},
		{Name: "variables as objectives", File: optimising(`"objective": {"sense": "min", "function": ` + both + "}"), Want: "min (0, 1) (1, 0); " + free},
		{Name: "feasibility", File: optimising(`"objective": {"sense": "feasibility"}`), Want: "min (0, 0); " + free, Warnings: []string{"f: the model has no objective"}},
		{Name: "sorted keys", File: object(`"constraints": [`+in(x, "EqualTo", `"value": 2`)+"]", goal, variables, version), Want: "min (1, 0); x in [[2, 2] (-inf, inf)]"},
		{Name: "version 0.4", File: old.Replace(with(in(x, "LessThan", `"upper": 2`))), Want: "min (1, 0); x in [(-inf, 2] (-inf, inf)]"},
		{
			Name: "a list of objectives", Want: "min (1, 0) (3, -1) + (0, 1); " + free + "; cone [(1, 0) (0, -1)]",
			File: old.Replace(object(`"version": 0`, variables, `"constraints": []`, `"objectives": [{"sense": "min", "function": `+x+`}, {"sense": "max", "function": `+affine+"}]")),
		},
		{
			Name: "scalar sets", Want: "min (1, 0); (3, -1) in (-inf, 1]; (3, -1) in [-1, inf); (3, -1) in [2, 2]; (3, -1) in [3, 4]; " + free,
			File: with(in(affine, "LessThan", `"upper": 2`), in(affine, "GreaterThan", `"lower": 0`), in(affine, "EqualTo", `"value": 3`), in(affine, "Interval", `"lower": 4, "upper": 5`)),
		},
		{
			Name: "bounds meet", Want: "min (1, 0); x in [[0, 3] [0, inf)]",
			File: with(in(x, "Interval", `"lower": -1, "upper": 3`), in(both, "Nonnegatives", two), in(x, "Interval", `"lower": null, "upper": Infinity`)),
		},
		{Name: "loose spelling", File: with(`{"name": null, ` + in(x, " LESSTHAN", `"Upper": " 2 "`)[1:]), Want: "min (1, 0); x in [(-inf, 2] (-inf, inf)]"},
		{Name: "a parameter", File: with(in(x, "Parameter", `"value": 0.1`)), Want: "min (1, 0); x in [[1/10, 1/10] (-inf, inf)]"},
		{Name: "Zeros", File: with(in(vector, "Zeros", two)), Want: "min (1, 0); (2, 0) in [-1, -1]; (0, -1) in [0, 0]; " + free},
		{Name: "Nonpositives", File: with(in(vector, "Nonpositives", two)), Want: "min (1, 0); (2, 0) in (-inf, -1]; (0, -1) in (-inf, 0]; " + free},
		{Name: "Reals", File: with(in(both, "Reals", two)), Want: "min (1, 0); " + free},
		{Name: "a box", File: with(in(both, "HyperRectangle", `"lower": [1, null], "upper": [2, 4]`)), Want: "min (1, 0); x in [(-inf, 4] [1, 2]]"},
		{
			Name: "a norm", File: with(in(vector, "NormCone", two, `"p": 1.0`)),
			Want: "min (1, 0, 0); (2, 0, -1) in [-1, inf); (0, -1, 1) in [0, inf); (0, -1, -1) in (-inf, 0]; x in [(-inf, inf) (-inf, inf) (-inf, inf)]",
		},
		{Name: "a quadratic function that is affine", File: with(in(quadratic("0.0"), "LessThan", `"upper": 2`)), Want: "min (1, 0); (0, 1) in (-inf, 2]; " + free},
		{Name: "a stray key", File: with(in(x, "LessThan", `"upper": 2, "lower": 1`)), Want: "min (1, 0); x in [(-inf, 2] (-inf, inf)]", Warnings: []string{`f:2: the key "lower" is not part of a LessThan`}},

		{Name: "integer", File: with(in(x, "Integer")), Error: "f:2: integer variables are not supported: --relax"},
		{Name: "binary", File: with(in(x, "ZeroOne")), Error: "f:2: binary variables are not supported"},
		{Name: "semi-integer", File: with(in(x, "Semiinteger", `"lower": 2, "upper": 3`)), Error: "f:2: semi-integer variables are not supported"},
		{Name: "binary, relaxed", File: with(in(x, "LessThan", `"upper": 0.5`), in(x, "ZeroOne"), in(x, "Integer")), Relax: true, Want: "min (1, 0); x in [[0, 1/2] (-inf, inf)]"},
		{Name: "semi-continuous, relaxed", File: with(in(x, "Semicontinuous", `"lower": 2, "upper": 3`)), Relax: true, Want: "min (1, 0); x in [[0, 3] (-inf, inf)]"},

		{Name: "version 2", File: strings.Replace(with(), `"major": 1`, `"major": 2`, 1), Error: `f:1: version "2" of MathOptFormat is not supported`},
		{Name: "quadratic", File: with(in(quadratic("2"), "LessThan", `"upper": 2`)), Error: `f:2: the function "ScalarQuadraticFunction" is not supported`},
		{Name: "nonlinear", File: with(in(`{"root": "x", "type": "ScalarNonlinearFunction"}`, "Integer")), Error: `f:2: the function "ScalarNonlinearFunction" is not supported`},
		{Name: "a round cone", File: with(in(both, "SecondOrderCone", two)), Error: `f:2: the set "SecondOrderCone" is not supported`},
		{Name: "a round norm", File: with(in(both, "NormCone", two, `"p": 2`)), Error: `f:2: the set "NormCone" is not supported with p = "2"`},
		{Name: "SOS, relaxed", File: with(in(both, "SOS1", `"weights": [1, 2]`)), Relax: true, Error: `f:2: the set "SOS1" is not supported`},
		{Name: "no objective", File: object(version, variables, `"constraints": []`), Error: `f:1: the model has no "objective"`},
		{Name: "no function", File: optimising(`"objective": {"sense": "min"}`), Error: `f:1: the objective has no "function"`},
		{Name: "an unknown sense", File: optimising(`"objective": {"sense": "most"}`), Error: `f:1: the sense is "most"`},
		{Name: "no type", File: with(in(`{"name": "x"}`, "Integer")), Error: `f:2: this function has no "type"`},
		{Name: "no bound", File: with(in(x, "LessThan")), Error: `f:2: this LessThan has no "upper"`},
		{Name: "an unknown variable", File: with(in(strings.Replace(x, `"x"`, `"z"`, 1), "Integer")), Error: `f:2: the variable "z" is not declared`},
		{Name: "a variable twice", File: strings.Replace(with(), `"y"`, `"x"`, 1), Error: `f:1: the variable "x" is declared twice`},
		{Name: "two shapes", File: with(in(x, "Zeros", `"dimension": 1`)), Error: "f:2: a scalar function cannot lie in the vector set Zeros"},
		{Name: "two dimensions", File: with(in(both, "Zeros", `"dimension": 3`)), Error: "f:2: the function has 2 coordinates, but the set Zeros has 3"},
		{Name: "a ragged box", File: with(in(both, "HyperRectangle", `"lower": [1, 2], "upper": [2]`)), Error: "f:2: this HyperRectangle has 2 lower bounds"},
		{Name: "an output too many", File: with(in(strings.Replace(vector, "[1, 0]", "[1]", 1), "Zeros", two)), Error: "f:2: output index 2 is out of range"},
	}
}

func TestRead(t *testing.T) { formattest.Run(t, read.Read, formattest.Spell, cases()) }

func TestNames(t *testing.T) {
	const three = `{"type": "VectorOfVariables", "variables": ["x", "y", "y"]}`
	named := func(name, constraint string) string { return fmt.Sprintf(`{"name": %q, %s`, name, constraint[1:]) }
	formattest.Run(t, read.Read, formattest.SpellNames, []formattest.Case{
		{File: with(named("v", in(vector, "Zeros", `"dimension": 2`)), in(affine, "EqualTo", `"value": 1`)), Want: `"" [] ["v[1]" "v[2]" "c2"] ["x" "y"]`},
		{File: with(in(three, "NormOneCone", `"dimension": 3`)), Want: `"" [] ["c1[1]" "c1[2].lower" "c1[2].upper" "c1[3].lower" "c1[3].upper"] ["x" "y" "c1[2].abs" "c1[3].abs"]`},
		{File: with(in(three, "NormInfinityCone", `"dimension": 3`)), Want: `"" [] ["c1[1]" "c1[2].lower" "c1[2].upper" "c1[3].lower" "c1[3].upper"] ["x" "y" "c1.max"]`},
	})
}

func TestReadingStops(t *testing.T) {
	read.RequireStops(t, with(slices.Repeat([]string{in(x, "LessThan", `"upper": 2`)}, 1000)...))
}

func FuzzRead(f *testing.F) { read.Fuzz(f, cases()) }
