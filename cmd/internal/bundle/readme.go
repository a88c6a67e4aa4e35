package bundle

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/exactvlp/exactvlp/format/auto"
	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/verify"
)

// A readme is the text that says what a bundle proves, and how to check it.
type readme struct {
	Contents
	problemName string
	input       *auto.Input    // as a reader of the bundle gets it
	report      *verify.Report // it is Verified
	result      *model.Result
	files       []entry
}

func (r readme) String() string {
	var out strings.Builder
	section := func(title string, paragraphs ...string) {
		out.WriteString(title + "\n" + strings.Repeat("-", len(title)) + "\n\n" + strings.Join(paragraphs, "\n\n") + "\n\n")
	}
	section("What is proved", r.claims()...)
	section("How to check it",
		"In this folder, with exactvlp installed:",
		"    sha256sum -c "+checksumsName+"\n    "+r.command(),
		wrap("The checker solves no linear program and uses no floating point. It exits with status 0 only if every claim is proved. "+
			r.strictness()+" When exactvlp "+r.Version+" wrote this folder, it reported:"),
		"    "+strings.ReplaceAll(r.report.String(), "\n", "\n    "))
	section("A second check", r.secondCheck()...)
	var files []string
	for _, f := range append(r.files[:len(r.files):len(r.files)], entry{name: checksumsName, purpose: "the checksums of all other files"}) {
		files = append(files, fmt.Sprintf("    %-22s %s", f.name, f.purpose))
	}
	section("Files", strings.Join(files, "\n"), wrap(r.remarks()))
	return strings.TrimSuffix(out.String(), "\n")
}

// command returns the command line that verifies the bundle.
func (r readme) command() string {
	command := "exactvlp verify " + r.problemName + " " + certificateName
	if r.report.Strict {
		command += " --strict"
	}
	return command + r.projectionFlags() + r.readingFlags()
}

// projectionFlags returns the flags that ask for the certificate's projection.
func (r readme) projectionFlags() string {
	p, reading := r.input.Problem, r.Certificate.Reading
	hasProjectLine := r.input.CDD != nil && r.input.CDD.Keep != nil
	switch {
	case len(reading.Keep)+len(reading.Coordinates) > 0 || hasProjectLine:
		var words []string
		for _, c := range reading.Kept(p) {
			words = append(words, selector(p, c))
		}
		list := strings.Join(words, ",")
		if !plainWord.MatchString(list) {
			list = "'" + strings.ReplaceAll(list, "'", `'\''`) + "'"
		}
		return " --keep " + list
	case reading.Projection && !p.Cone.IsOrigin():
		return " --project"
	}
	return ""
}

var plainWord = regexp.MustCompile(`^\w[\w,:.]*$`)

// selector returns the plainest word by which --keep finds c.
func selector(p *model.Problem, c model.Coordinate) string {
	number := strconv.Itoa(c.Index + 1)
	if !c.Variable {
		return number
	}
	name := "x" + number
	if p.ColumnNames != nil {
		name = p.ColumnNames[c.Index]
	}
	for _, word := range []string{name, "variable:" + name, "variable:" + number} {
		reading, err := p.Select(model.Selection{Keep: []string{word}})
		if err == nil && reading.Kept(p)[0] == c && plainWord.MatchString(word) && !strings.Contains(word, ",") {
			return word
		}
	}
	return strconv.Quote("variable:" + name)
}

func (r readme) readingFlags() (flags string) {
	if r.report.Relax {
		flags += " --relax"
	}
	if r.report.Fractions {
		flags += " --fractions"
	}
	if r.Dialect != "" {
		flags += " --dialect " + string(r.Dialect)
	}
	return flags
}

func (r readme) strictness() string {
	if r.report.Strict {
		return "With --strict, it accepts only an exact answer to the problem as this command reads it."
	}
	return "The option --strict would reject this certificate, since it is approximate. So read the first line of the report, " +
		"which states the error and any other limit of the claim."
}

// statement says what the problem is. It also returns the set that the claims are about.
func (r readme) statement() (problem, set string) {
	p, reading := r.Problem, r.Certificate.Reading
	size := count(len(p.ColumnBounds), "variable", "variables") + " and " + count(len(p.Rows), "constraint", "constraints")
	coordinates := "(" + strings.Join(reading.Names(p), ", ") + ")"
	objectives, values := "Px", "P[S]"
	if !p.Offset.IsZero() {
		objectives, values = "Px + o", "P[S] + o"
	}
	switch {
	case r.input.CDD != nil && len(reading.Keep) == 0:
		return fmt.Sprintf("The file %s describes a polyhedron in %s.", r.problemName, count(len(p.Objectives), "coordinate", "coordinates")), "It"
	case r.input.CDD != nil:
		return fmt.Sprintf("The file %s describes a polyhedron in %s, which is projected onto %s.",
			r.problemName, count(len(p.Objectives), "coordinate", "coordinates"), coordinates), "The projection"
	case r.Derivation != "":
		return fmt.Sprintf(`The problem in %s is the projection that "%s" built from its operands: it maps a set S with %s to %s. `+
			"That it stands for this operation is not part of the proof.", r.problemName, r.Derivation, size, values), "Its image " + values
	case r.projects():
		return fmt.Sprintf("The problem in %s has a feasible set S with %s, which is projected onto %s. No ordering cone is added.",
			r.problemName, size, coordinates), "The projection"
	}
	verb, set := "minimises", values+" + C"
	if p.Maximize {
		verb, set = "maximises", values+" - C"
	}
	cone, senses := "the ordering cone C that the file gives", p.Senses()
	if p.Cone.Kind == model.ConeOrthant {
		cone = "the non-negative orthant C"
	}
	problem = fmt.Sprintf("The problem in %s %s %s %s with respect to %s, over a set S with %s.", r.problemName, verb,
		count(len(p.Objectives), "linear objective", "linear objectives"), objectives, cone, size)
	if slices.Contains(senses, model.Min) && slices.Contains(senses, model.Max) {
		problem += fmt.Sprintf(" That cone gives the objectives the senses %s.", strings.ReplaceAll(strings.Trim(fmt.Sprint(senses), "[]"), " ", ", "))
	}
	return problem, "Its image " + set
}

// projects reports whether the claims are about a set without an ordering cone.
func (r readme) projects() bool { return r.Certificate.Reading.Projection || r.Problem.Cone.IsOrigin() }

func (r readme) claims() []string {
	problem, set := r.statement()
	image, optimal, added := r.result.Image, "minimizer", "C"
	if r.Problem.Maximize {
		optimal, added = "maximizer", "-C"
	}
	if len(r.Problem.Negated) > 0 {
		problem += " An objective with a negative weight is negated in the certificate and in result.json. The tables and figures show it with its own sign."
	}
	if r.report.Relax {
		problem += " Integer variables, if it has any, are read as continuous: the claims are about this relaxation."
	}
	if r.report.Fractions {
		problem += " Decimals that look like rounded fractions are read as those fractions."
	}
	if r.Dialect != "" {
		problem += " Where programs read the file differently, the dialect " + string(r.Dialect) + " counts."
	}
	var claim string
	switch r.result.Status {
	case model.Infeasible:
		claim = "It is infeasible: no point satisfies the constraints."
	case model.Approximate:
		a := r.result.Approximation
		gap := fmt.Sprintf("The outer set, moved by the error %v, which is %v times %v, lies in the inner set.", r.report.Approximation.Error, a.Eps, a.Direction)
		if a.Norm == model.MaxNorm {
			gap = fmt.Sprintf("Each point of the outer set differs from one of the inner set by at most %v in every coordinate.", a.Eps)
		}
		if !r.projects() {
			gap += " The listed points are feasible, and need not be " + optimal + "s."
		}
		claim = fmt.Sprintf("%s is certified only approximately. It contains an inner set, listed with %s. It lies in an outer set, listed with %s. "+
			"%s That the lists are irredundant is not proved.", set, describe(image), describe(a.Outer), gap)
	case model.NoSolution:
		claim = fmt.Sprintf("It is feasible and has no solution: no point is a %s. %s is exactly the listed polyhedron, with %s.",
			optimal, set, describe(image))
	default:
		claim = fmt.Sprintf("%s is exactly the listed polyhedron, with %s. Nothing is missing, and nothing is redundant.", set, describe(image))
		if !r.projects() {
			claim += fmt.Sprintf(" A solution has %s and %s: each is a %s, and with %s they generate the image.",
				count(r.report.Counts.Points, "point", "points"), count(r.report.Counts.Directions, "direction", "directions"), optimal, added)
		}
	}
	return []string{wrap(problem), wrap(claim)}
}

func (r readme) remarks() string {
	text := "The checker reads only the problem and the certificate. The other files were made from these two, after they were verified."
	if status := r.result.Status; r.result.Solution == nil && (status == model.Solved || status == model.Approximate) {
		text += " The points x are too many to spell out, and are only in the certificate."
	}
	if image := r.result.Image; image != nil && image.Dim > 3 {
		noun, problem := "objectives", " --problem "+r.problemName+r.readingFlags()
		if r.projects() {
			noun, problem = "coordinates", ""
		}
		text += fmt.Sprintf(" No figure shows %d %s; this draws three of them:\n\n    exactvlp plot result.json%s --keep 1,2,3 -o figure.pdf",
			image.Dim, noun, problem)
	}
	return text
}

func describe(p *model.Polyhedron) string {
	text := count(len(p.Vertices), "vertex", "vertices") + " and " + count(len(p.Rays), "extreme ray", "extreme rays")
	if len(p.Lines) > 0 {
		text += " modulo " + count(len(p.Lines), "line", "lines")
	}
	text += ", and " + count(len(p.Inequalities), "facet", "facets")
	if len(p.Equations) > 0 {
		text += " within " + count(len(p.Equations), "equation", "equations")
	}
	return text
}

func count(n int, one, many string) string {
	if n == 1 {
		return "1 " + one
	}
	return fmt.Sprintf("%d %s", n, many)
}

// wrap breaks the first line of text at spaces, to fit 80 columns.
func wrap(text string) string {
	first, _, _ := strings.Cut(text, "\n")
	var lines []string
	for _, word := range strings.Fields(first) {
		if last := len(lines) - 1; last >= 0 && len(lines[last])+1+len(word) < 80 {
			lines[last] += " " + word
		} else {
			lines = append(lines, word)
		}
	}
	return strings.Join(lines, "\n") + text[len(first):]
}
