// Package report writes the summary of a result that a person reads.
package report

import (
	"fmt"
	"io"
	"math/big"
	"strings"

	"github.com/exactvlp/exactvlp/internal/readable"
	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
)

// The lengths up to which a shortened summary shows a list whole.
const (
	maxVertices = 40
	maxItems    = 12 // of any other list
)

// Options say how much a summary shows. The zero value rounds and shortens.
type Options struct {
	Digits int  // if positive, fractions get decimals with so many significant digits
	Exact  bool // no number is only rounded; it implies All
	All    bool // no list is cut short
	Width  int  // of the screen, or 0 for lines of any length
}

type summary struct {
	text    strings.Builder
	problem *model.Problem // as its author wrote it: see readable.AsWritten
	style   readable.Style
	width   int  // of the screen, or 0 for lines of any length
	all     bool // no list is cut short
	marked  bool // a number is given only rounded
	elided  bool // something was left out
}

// Summary writes the status of the result for p and its counts, a table of the
// vertices, and the inequalities.
func Summary(w io.Writer, p *model.Problem, result *model.Result, o Options) error {
	p, result = readable.AsWritten(p, readable.Annotate(p, result))
	s := &summary{problem: p, style: readable.NewStyle(o.Exact, o.Digits), width: o.Width, all: o.All || o.Exact}
	switch result.Status {
	case model.Infeasible:
		s.line("infeasible: no point satisfies the constraints")
		s.infeasibility(result.Conflict, result.Infeasibility)
	case model.Stopped:
		s.line(fmt.Sprintf("stopped: PARTIAL result, not the image. Proved so far: %s and %s of the image, and %s.",
			count(len(result.Partial.Points), "point", "points"), count(len(result.Partial.Directions), "direction", "directions"),
			count(len(result.Partial.Inequalities), "valid inequality", "valid inequalities")))
	case model.Approximate:
		s.approximation(result)
	default:
		switch {
		case result.Orbits != nil:
			s.upToSymmetry(result)
		case result.Image == nil:
			s.line(fmt.Sprintf("%s: %s", result.Status, totals(result.Counts, 0, 0)))
		default:
			s.exact(result)
		}
	}
	s.improvement(result.Improvement)
	s.tradeOffs(result)
	s.incidence(result.Incidence, result.Image)
	s.measure(result.Measure, result.Image)
	s.footnotes()
	_, err := io.WriteString(w, s.text.String())
	return err
}

func (s *summary) line(text string) { s.text.WriteString(text + "\n") }

func (s *summary) footnotes() {
	if s.elided {
		s.sentence("This summary is shortened; --all lists every row.")
	}
	if s.marked {
		s.sentence("~ marks a rounded number; --exact or -o FILE.txt gives everything exactly.")
	}
}

// exact writes the image, with some notes after the first line.
func (s *summary) exact(result *model.Result, notes ...string) {
	image := result.Image
	isLP := image.Dim == 1 && s.problem.Cone.Kind == model.ConeOrthant
	if isLP && result.Status == model.NoSolution {
		s.line("no_solution: the objective is unbounded")
		return
	}
	s.line(fmt.Sprintf("%s: %s", result.Status, counts(image)))
	for _, note := range notes {
		s.line(note)
	}
	if isLP && len(image.Vertices) == 1 {
		s.line("optimum: " + s.optimum(image.Vertices[0][0]))
		s.optimalPoint(result.Solution)
		return
	}
	s.whyNoSolution(result)
	s.generators("", result)
	s.rows("", image)
}

func (s *summary) whyNoSolution(result *model.Result) {
	if result.Status == model.NoSolution {
		s.sentence("A line of the image meets the ordering cone, so no point is optimal.")
	}
}

func (s *summary) approximation(result *model.Result) {
	a := result.Approximation
	if a.Norm == model.MaxNorm {
		s.line("approximate: the image lies between two sets, which differ by at most " + brief(a.Eps) + " in each coordinate")
	} else {
		s.line(fmt.Sprintf("approximate: the image lies between two sets, and outer + %v * %v lies in inner", a.Eps, a.Direction))
	}
	s.line("inner: " + counts(result.Image))
	s.line("outer: " + counts(a.Outer))
	s.generators("inner ", result)
	s.rows("outer ", a.Outer)
	if s.style.Exact {
		s.rows("inner ", result.Image)
		s.generators("outer ", &model.Result{Image: a.Outer, Senses: result.Senses})
	}
}

// numbered writes the first of n items.
func (s *summary) numbered(n int, spell func(k int) string) {
	shown := s.shown(n, 2*maxItems)
	for k := range shown {
		s.line("  " + spell(k))
	}
	s.more(n-shown, "")
}

func counts(p *model.Polyhedron) string {
	size := func(rows rat.Matrix) *big.Int { return big.NewInt(int64(len(rows))) }
	return totals(&model.Counts{Vertices: size(p.Vertices), Rays: size(p.Rays), Inequalities: size(p.Inequalities)}, len(p.Lines), len(p.Equations))
}

func count(n int, one, many string) string {
	if n == 1 {
		return "1 " + one
	}
	return fmt.Sprintf("%d %s", n, many)
}
