package sbml_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/exactvlp/exactvlp/format"
	"github.com/exactvlp/exactvlp/format/internal/formattest"
	"github.com/exactvlp/exactvlp/format/sbml"
)

var read = formattest.ContextReader(sbml.Read)

// level3 returns a file with a version of fbc. Each part is on a line, from line 2.
func level3(version int, parts ...string) string {
	return fmt.Sprintf(`<sbml xmlns="http://www.sbml.org/sbml/level3/version1/core" level="3" version="1" `+
		`xmlns:fbc="http://www.sbml.org/sbml/level3/version1/fbc/version%d" fbc:required="false"><model id="m">`+"\n%s\n</model></sbml>",
		version, strings.Join(parts, "\n"))
}

func level2(parts ...string) string {
	return `<sbml xmlns="http://www.sbml.org/sbml/level2" level="2" version="1"><model>` + "\n" + strings.Join(parts, "\n") + "\n</model></sbml>"
}

func list(name string, items ...string) string {
	return "<" + name + ">" + strings.Join(items, "") + "</" + name + ">"
}

func math(formula string) string {
	return `<math xmlns="http://www.w3.org/1998/Math/MathML">` + formula + "</math>"
}

func apply(operator string, operands ...string) string {
	return list("apply", "<"+operator+"/>"+strings.Join(operands, ""))
}

func cn(number string) string { return list("cn", number) }

func ci(id string) string { return list("ci", " "+id+" ") }

func objective(id, sense, terms string) string {
	return `<fbc:objective fbc:id="` + id + `" fbc:type="` + sense + `">` + list("fbc:listOfFluxObjectives", terms) + "</fbc:objective>"
}

func flux(reaction, coefficient string) string {
	return `<fbc:fluxObjective fbc:reaction="` + reaction + `" fbc:coefficient="` + coefficient + `"/>`
}

func fluxBound(reaction, operation, value string) string {
	return `<fbc:fluxBound fbc:reaction="` + reaction + `" fbc:operation="` + operation + `" fbc:value="` + value + `"/>`
}

func userConstraint(attributes string, components ...string) string {
	for k, c := range components {
		components[k] = "<fbc:userDefinedConstraintComponent " + c + "/>"
	}
	return list("fbc:listOfUserDefinedConstraints", "<fbc:userDefinedConstraint "+attributes+">"+
		list("fbc:listOfUserDefinedConstraintComponents", components...)+"</fbc:userDefinedConstraint>")
}

const (
	species    = `<listOfSpecies><species id="a" boundaryCondition="false"/><species id="out" boundaryCondition="true"/></listOfSpecies>`
	parameters = `<listOfParameters><parameter id="lo" value="0" constant="true"/><parameter id="hi" value="10" constant="false"/>` +
		`<parameter id="spare" value="NaN" constant="false"/><parameter id="two" value="2" constant="true"/></listOfParameters>`
	bounds    = ` fbc:lowerFluxBound="lo" fbc:upperFluxBound="hi"`
	reactions = `<listOfReactions><reaction id="in" reversible="false"` + bounds + `>` +
		`<listOfReactants><speciesReference species="out" stoichiometry="1"/></listOfReactants>` +
		`<listOfProducts><speciesReference id="yield" species="a" stoichiometry="0.1"/></listOfProducts></reaction>` +
		`<reaction id="use" reversible="true"` + bounds + `>` +
		`<listOfReactants><speciesReference species="a" stoichiometry="3"/></listOfReactants>` +
		`<listOfProducts><speciesReference species="a" stoichiometry="1"/></listOfProducts></reaction></listOfReactions>`

	balance = "max (0, 1); (1/10, -2) in [0, 0]; "
	plain   = balance + "x in [[0, 10] [0, 10]]"
)

var goal = list("fbc:listOfObjectives", objective("goal", "maximize", flux("use", "1")))

// with returns the usual model, with more parts from line 6.
func with(more ...string) string {
	return level3(3, append([]string{species, parameters, reactions, goal}, more...)...)
}

// edited returns the usual model, with the first place of each text replaced.
func edited(pairs ...string) string {
	file := with()
	for pair := range slices.Chunk(pairs, 2) {
		file = strings.Replace(file, pair[0], pair[1], 1)
	}
	return file
}

func assign(symbol, formula string) string {
	return list("listOfInitialAssignments", `<initialAssignment symbol="`+symbol+`">`+math(formula)+"</initialAssignment>")
}

func rule(kind, variable, formula string) string {
	return list("listOfRules", "<"+kind+` variable="`+variable+`">`+math(formula)+"</"+kind+">")
}

func upTo(bound string) string { return balance + "x in [[0, " + bound + " [0, " + bound + "]" }

func structureCases() []formattest.Case {
	unbounded := strings.ReplaceAll(reactions, bounds, "")
	return []formattest.Case{
		{Name: "boundary species, and one on both sides", File: with(), Want: plain},
		{Name: "any order", File: level3(2, goal, reactions, parameters, species), Want: plain},
		{Name: "INF", File: edited(`"10"`, `" INF "`), Want: upTo("inf)")},
		{Name: "fractions", File: edited(`"10"`, `"0.333333333333333"`), Fractions: true, Want: upTo("1/3]")},
		{Name: "another prefix", File: strings.NewReplacer("fbc:", "f:", "xmlns:fbc", "xmlns:f").Replace(with()), Want: plain},
		{Name: "an undeclared prefix", File: edited("xmlns:fbc", "xmlns:other"), Want: plain},
		{Name: "a declared encoding", File: `<?xml version="1.0" encoding="ISO-8859-1"?><!DOCTYPE sbml>` + with("<!-- \xe9 -->"), Want: plain},
		{
			Name: "markup in notes", Want: plain,
			File: with(`<notes><notes a="/>" b='>"'>&nbsp;<!-- </notes> --><![CDATA[</notes>]]><?x </notes> ?><br/></notes></notes><annotation/>`),
		},
		{Name: "lines after notes", File: with("<notes>\n<p>\n</p></notes>", "<listOfReaction/>"), Error: `f:9: the element "listOfReaction" in <model> is not supported`},
		{
			Name: "packages that change nothing", Want: plain,
			File: edited("<sbml ", `<sbml xmlns:comp="http://www.sbml.org/sbml/level3/version1/comp/version1" comp:required="true" `, "</model>", "<comp:listOfPorts/></model>"),
		},
		{
			Name: "fbc 1", Want: balance + "x in [[1/2, 7] [-3, -3]]",
			File: level3(1, species, unbounded, goal, list("fbc:listOfFluxBounds", fluxBound("in", "lessEqual", "7"), fluxBound("in", "lessEqual", "INF"),
				fluxBound("in", "greaterEqual", "0.5"), fluxBound("use", "equal", "-3"))),
		},
		{Name: "missing bounds", File: level3(2, species, unbounded, goal), Want: balance + "x in [[0, inf) (-inf, inf)]", Warnings: []string{`f:3: the reaction "in" lacks a flux bound`}},
		{Name: "bounds against the direction", File: edited(`value="0"`, `value="-INF"`), Want: balance + "x in [(-inf, 10] (-inf, 10]]", Warnings: []string{`f:4: the reaction "in" is irreversible`}},
		{Name: "no objective", File: edited(goal, ""), Want: strings.Replace(plain, "(0, 1)", "(0, 0)", 1), Warnings: []string{"f: the model has no objective"}},
		{
			Name: "two objectives", Want: strings.Replace(plain, "max (0, 1)", "min (0, 1) (5/2, 0)", 1), Warnings: []string{`f:5: all 2 objectives are read, and not only the active one, "b"`},
			File: edited(goal, `<fbc:listOfObjectives fbc:activeObjective="b">`+objective("a", "minimize", flux("use", "1"))+objective("b", "minimize", flux("in", "2")+flux("in", "0.5"))+"</fbc:listOfObjectives>"),
		},
		{
			Name: "two senses", Want: strings.Replace(plain, "max (0, 1)", "min (0, 1) (1, 0)", 1) + "; cone [(-1, 0) (0, 1)]", Warnings: []string{"f:5: all 2 objectives"},
			File: edited("</fbc:listOfObjectives>", objective("cost", "minimize", flux("in", "1"))+"</fbc:listOfObjectives>"),
		},
		{
			Name: "a user-defined constraint", Want: "max (0, 1, 0); (1/10, -2, 0) in [0, 0]; (2, 0, -3/2) in [0, 2]; x in [[0, 10] [0, 10] (-inf, inf)]",
			File: with(userConstraint(`fbc:lowerBound="lo" fbc:upperBound="two"`, `fbc:coefficient="two" fbc:variable="in" fbc:variableType="linear"`, `fbc:coefficient="-1.5" fbc:variable="spare"`)),
		},
		{
			Name: "kinetic laws", Want: "max (2); (-1) in [0, 0]; (3/2) in [0, 0]; x in [[-5, 999999]]",
			File: level2(list("listOfSpecies", `<species id="a"/><species id="b"/>`), list("listOfReactions", `<reaction id="r">`,
				list("listOfReactants", `<speciesReference species="a"/>`),
				list("listOfProducts", `<speciesReference species="b">`, list("stoichiometryMath", math(cn("1.5"))), "</speciesReference>"),
				list("kineticLaw", math(ci("FLUX_VALUE")), list("listOfParameters", `<parameter id="LOWER_BOUND" value="-5"/><parameter id="UPPER_BOUND" value="999999"/>`,
					`<parameter id="OBJECTIVE_COEFFICIENT" value="2"/><parameter id="FLUX_VALUE" value="NaN"/>`)), "</reaction>")),
		},
		{
			Name: "fbc before a kinetic law", Want: plain,
			File: edited("</reaction>", list("kineticLaw", list("listOfLocalParameters", `<localParameter id="UPPER_BOUND" value="1"/>`))+"</reaction>"),
		},
		{Name: "a constraint of the core", File: with(list("listOfConstraints", list("constraint", math("<true/>")))), Want: plain, Warnings: []string{"f:6: <constraint> states"}},
	}
}

func refusedCases() []formattest.Case {
	constraint := func(component string) string {
		return with(userConstraint(`fbc:lowerBound="lo" fbc:upperBound="hi"`, component))
	}
	return []formattest.Case{
		{Name: "other XML", File: "<html/>", Error: `f:1: this XML is not SBML: it has the element "html"`},
		{Name: "Level 1", File: `<sbml level="1"/>`, Error: `f:1: SBML Level "1" is not supported`},
		{Name: "fbc 4", File: level3(4), Error: `f:1: version "4" of the package fbc is not supported`},
		{Name: "a required package", File: edited("<sbml ", `<sbml xmlns:q="http://www.sbml.org/sbml/level3/version1/qual/version1" q:required="true" `), Error: `f:1: the model requires the package "qual"`},
		{Name: "submodels", File: with(`<listOfSubmodels xmlns="http://www.sbml.org/sbml/level3/version1/comp/version1"/>`), Error: "f:6: submodels of the package comp"},
		{Name: "an unknown element of fbc", File: with("<fbc:listOfUserConstraints/>"), Error: `f:6: the element "fbc:listOfUserConstraints"`},
		{Name: "a foreign element", File: with(`<x:bounds xmlns:x="urn:` + strings.Repeat("x", 1000) + `"/>`), Error: `f:6: the element "unknown:bounds"`},
		{Name: "two models", File: edited("</model>", "</model><model/>"), Error: "f:6: a second <model>"},
		{Name: "no reactions", File: level3(2), Error: "f: there is no SBML model with reactions"},
		{Name: "entities", File: `<!DOCTYPE sbml [<!ENTITY a "aa"><!ENTITY b "&a;&a;">]>` + edited(`"10"`, `"&b;"`), Error: "f:1: a DOCTYPE that declares entities"},
		{Name: "an unknown entity", File: edited(`"10"`, `"&b;"`), Error: "f:3: this is not well-formed XML: invalid character entity &b;"},
		{Name: "tags that cross", File: with("<notes><p></notes>"), Error: "f:7: this is not well-formed XML"},
		{Name: "an attribute twice", File: edited(`value="10"`, `value="10" value="11"`), Error: `f:3: <parameter> gives "value" twice`},
		{Name: "a missing attribute", File: edited(` fbc:coefficient="1"`, ""), Error: `f:5: <fbc:fluxObjective> has no "coefficient"`},
		{Name: "no boolean", File: edited(`"true"`, `"yes"`), Error: `f:2: "boundaryCondition" is "yes"`},
		{Name: "a reaction twice", File: edited(`id="use"`, `id="in"`), Error: `f:4: the reaction "in" is declared twice`},
		{Name: "an unknown species", File: edited(`species="a"`, `species="b"`), Error: `f:4: the species "b" is not declared`},
		{Name: "an unknown parameter", File: edited(`Bound="hi"`, `Bound="high"`), Error: `f:4: the parameter "high" is not declared`},
		{Name: "an unknown reaction", File: edited(`reaction="use"`, `reaction="us"`), Error: `f:5: the reaction "us" is not declared`},
		{Name: "an unknown active objective", File: edited("<fbc:listOfObjectives", `<fbc:listOfObjectives fbc:activeObjective="x"`), Error: `f:5: the objective "x" is not declared`},
		{Name: "an unknown sense", File: edited("maximize", "most"), Error: `f:5: the type of an objective is "most"`},
		{Name: "NaN", File: edited(`Bound="hi"`, `Bound="spare"`), Error: `f:3: "NaN"`},
		{Name: "no value", File: edited(` value="10"`, ""), Error: `f:3: "hi" has no value`},
		{Name: "no stoichiometry", File: edited(` stoichiometry="3"`, ""), Error: "f:4: this element has no stoichiometry"},
		{Name: "an infinite stoichiometry", File: edited(`"3"/>`, `"INF"/>`), Error: "f:4: this value is infinite"},
		{Name: "infinite on the wrong side", File: edited(`value="0"`, `value="INF"`), Error: "f:4: a lower bound cannot be +infinity"},
		{Name: "a strict bound", File: with(list("fbc:listOfFluxBounds", fluxBound("in", "less", "1"))), Error: `f:6: the operation "less" is not supported`},
		{Name: "a quadratic objective", File: edited(`fbc:coefficient`, `fbc:variableType="quadratic" fbc:coefficient`), Error: "f:5: quadratic terms are not supported"},
		{Name: "a product", File: constraint(`fbc:coefficient="two" fbc:variable="in" fbc:variable2="use"`), Error: "f:6: quadratic terms are not supported"},
		{Name: "a constant as a variable", File: constraint(`fbc:coefficient="two" fbc:variable="two"`), Error: `f:6: the parameter "two" is constant`},
		{Name: "a bound as a variable", File: constraint(`fbc:coefficient="two" fbc:variable="hi"`), Error: `f:6: <fbc:userDefinedConstraintComponent> lets "hi" vary`},
		{Name: "a species as a variable", File: constraint(`fbc:coefficient="two" fbc:variable="a"`), Error: `f:6: the variable "a" is neither`},
	}
}

func function(id, body string) string {
	return `<functionDefinition id="` + id + `">` + math(list("lambda", list("bvar", ci("x")), body)) + "</functionDefinition>"
}

func call(id, argument string) string { return list("apply", ci(id), argument) }

func formulaCases() []formattest.Case {
	event := list("listOfEvents", list("event", list("trigger", math("<true/>")), list("listOfEventAssignments", `<eventAssignment variable="hi">`, math(cn("1")), "</eventAssignment>")))
	cases := []formattest.Case{
		{Name: "an assignment rule", File: with(rule("assignmentRule", "hi", ci("two")), assign("two", cn("7"))), Want: upTo("7]")},
		{Name: "a stoichiometry", File: with(assign("yield", cn("4"))), Want: strings.Replace(plain, "1/10", "4", 1)},
		{Name: "no formula", File: with(list("listOfInitialAssignments", `<initialAssignment symbol="hi"/>`)), Want: plain},
		{Name: "formulas that are not needed", File: with(rule("rateRule", "spare", apply("sin", ci("a"))), assign("a", "<pi/>")), Want: plain},
		{Name: "a function", File: with(list("listOfFunctionDefinitions", function("square", apply("times", ci("x"), ci("x")))), assign("hi", call("square", cn("1.5")))), Want: upTo("9/4]")},
		{Name: "a rate rule", File: with(rule("rateRule", "hi", cn("1"))), Error: `f:6: <rateRule> lets "hi" vary`},
		{Name: "an event", File: with(event), Error: `f:6: <eventAssignment> lets "hi" vary`},
		{Name: "an algebraic rule", File: with(rule("algebraicRule", "", apply("minus", ci("lo"), ci("hi")))), Error: `f:6: <algebraicRule> lets "hi" vary`},
		{Name: "an algebraic rule on constants", File: with(rule("algebraicRule", "", apply("minus", ci("lo"), ci("spare")))), Want: plain},
		{Name: "an algebraic rule on a flux", File: with(rule("algebraicRule", "", ci("use"))), Error: "f:6: <algebraicRule> is not supported on the flux"},
		{Name: "a circle", File: with(assign("hi", ci("two")), assign("two", ci("hi"))), Error: `f:6: the formula for "hi" depends on itself`},
		{Name: "two assignments", File: with(assign("hi", cn("1")), assign("hi", cn("2"))), Error: `f:7: "hi" is assigned twice`},
		{Name: "a misspelt target", File: with(assign("high", cn("1"))), Error: `f:6: the parameter "high" is not declared`},
		{Name: "recursion", File: with(list("listOfFunctionDefinitions", function("f", call("f", ci("x")))), assign("hi", call("f", cn("1")))), Error: "f:6: the formulas nest too deeply"},
	}
	piecewise := func(condition string) string {
		return list("piecewise", list("piece", cn("1"), condition), list("otherwise", cn("2")))
	}
	for _, c := range [][2]string{
		{"<infinity/>", "inf)"},
		{apply("minus", apply("times", cn("-2"), "<infinity/>")), "inf)"},
		{`<cn type="e-notation"> 1.5 <sep/> -2 </cn>`, "3/200]"},
		{list("semantics", `<cn type="rational">2<sep/>6</cn>`, "<annotation>a third</annotation>"), "1/3]"},
		{apply("plus", cn("0.1"), cn("0.2"), apply("divide", cn("1"), cn("3"))), "19/30]"},
		{apply("minus", cn("5"), apply("power", cn("-2"), cn("-3"))), "41/8]"},
		{apply("abs", apply("floor", cn("-2.5"))), "3]"},
		{apply("ceiling", apply("min", "<infinity/>", cn("4.2"), apply("max", cn("1"), cn("6")))), "5]"},
		{piecewise(apply("and", apply("lt", cn("1"), cn("2"), cn("3")), apply("geq", cn("2"), cn("2")), apply("neq", cn("1"), cn("2")))), "1]"},
		{piecewise(apply("or", apply("gt", cn("2"), cn("2")), apply("not", apply("leq", cn("2"), cn("2"))), apply("xor", "<true/>", apply("eq", cn("1"), cn("1.0"))))), "2]"},
	} {
		cases = append(cases, formattest.Case{Name: "value " + c[1], File: with(assign("hi", c[0])), Want: upTo(c[1])})
	}
	for _, c := range [][2]string{
		{apply("exp", cn("1")), `"exp" is not supported`},
		{`<csymbol definitionURL="http://www.sbml.org/sbml/symbols/time">t</csymbol>`, `"time" is not supported`},
		{ci("a"), `a bound or a coefficient that depends on the species "a"`},
		{ci("use"), `a bound or a coefficient that depends on the reaction "use"`},
		{apply("divide", cn("1"), cn("0")), "<divide> has no value"},
		{apply("minus", "<infinity/>", "<infinity/>"), "<minus> has no value"},
		{apply("times", "<infinity/>", cn("0")), "<times> has no value"},
		{apply("divide", cn("1")), "<divide> cannot take 1 operands"},
		{apply("power", cn("2"), cn("0.5")), "<power> is supported only"},
		{apply("power", cn("2"), cn("1e12")), "<power> meets a number beyond the limit"},
		{`<cn type="integer" base="16">10</cn>`, `numbers in base "16"`},
		{list("piecewise", list("piece", cn("1"), "<false/>")), "no condition of this <piecewise> holds"},
	} {
		cases = append(cases, formattest.Case{Name: c[1], File: with(assign("hi", c[0])), Error: "f:6: " + c[1]})
	}
	return cases
}

func allCases() []formattest.Case {
	return slices.Concat(structureCases(), refusedCases(), formulaCases())
}

func TestRead(t *testing.T) { formattest.Run(t, read.Read, formattest.Spell, allCases()) }

func TestNames(t *testing.T) {
	file := with(userConstraint(`fbc:lowerBound="lo" fbc:upperBound="hi"`, `fbc:coefficient="two" fbc:variable="spare"`))
	formattest.Run(t, read.Read, formattest.SpellNames, []formattest.Case{{File: file, Want: `"m" ["goal"] ["a" "constraint[1]"] ["in" "use" "spare"]`}})
}

func TestFormulasCannotDemandUnboundedWork(t *testing.T) {
	nested := func(body func(inner string) string) string {
		functions := []string{function("f0", ci("x"))}
		for k := range 60 {
			functions = append(functions, function(fmt.Sprint("f", k+1), body(call(fmt.Sprint("f", k), ci("x")))))
		}
		return with(list("listOfFunctionDefinitions", functions...), assign("hi", call("f60", cn("3"))))
	}
	formattest.Run(t, read.Read, formattest.Spell, []formattest.Case{
		{Name: "doubling calls", File: nested(func(inner string) string { return apply("max", inner, inner) }), Error: "f:6: the formulas nest too deeply, or take too many steps"},
		{Name: "doubling digits", File: nested(func(inner string) string { return apply("power", inner, cn("2")) }), Error: "f:6: <power> meets a number beyond"},
		{Name: "nesting", File: with(assign("hi", strings.Repeat("<apply>", 5000))), Error: "f:6: nested deeper than the limit"},
	})
}

func TestAFileCutShortIsAnError(t *testing.T) {
	file := with(`<notes><p a="b">text<!-- c --></p></notes>`)
	for size := range len(file) {
		_, err := read.Read(strings.NewReader(file[:size]), format.Options{})
		require.Error(t, err, file[:size])
	}
}

// large returns a model with annotations like those of the BiGG database.
func large(size int) string {
	annotation := list("annotation", list("rdf:Bag", strings.Repeat("\n          "+`<rdf:li rdf:resource="http://identifiers.org/bigg.reaction/PGI"/>`, 20)))
	var allSpecies, allReactions strings.Builder
	for k := range size {
		fmt.Fprintf(&allSpecies, `<species id="M_%d" name="a metabolite" compartment="c" boundaryCondition="false">%s</species>`+"\n", k, annotation)
		fmt.Fprintf(&allReactions, `<reaction id="R_%d" reversible="false"%s>%s<listOfReactants>`, k, bounds, annotation)
		for i := range 4 {
			fmt.Fprintf(&allReactions, `<speciesReference species="M_%d" stoichiometry="1.5" constant="true"/>`+"\n", (k+i*i)%size)
		}
		allReactions.WriteString("</listOfReactants></reaction>\n")
	}
	return level3(2, parameters, list("listOfSpecies", allSpecies.String()), list("listOfReactions", allReactions.String()))
}

func TestReadingStops(t *testing.T) {
	read.RequireStops(t, large(200))
	read.RequireStops(t, with(list("annotation", strings.Repeat("<a/>", 5000))))
}

func BenchmarkRead(b *testing.B) {
	file := large(10_000) // the size of Recon3D
	b.SetBytes(int64(len(file)))
	for b.Loop() {
		_, err := read.Read(strings.NewReader(file), format.Options{})
		require.NoError(b, err)
	}
}

func FuzzRead(f *testing.F) { read.Fuzz(f, allCases()) }
