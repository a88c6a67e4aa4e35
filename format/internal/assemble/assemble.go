// Package assemble holds what the readers of structured models share: SBML, COBRA's
// JSON and MathOptFormat declare things by name, and state a row as a list of terms.
package assemble

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/exactvlp/exactvlp/format"
	"github.com/exactvlp/exactvlp/format/internal/text"
	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
)

// A Source is a text that is read under a context.
type Source struct {
	*text.Source
	ctx   context.Context
	steps int
}

// Watch puts src under ctx.
func Watch(ctx context.Context, src *text.Source) *Source { return &Source{Source: src, ctx: ctx} }

// Step counts a small piece of work. It fails soon after the context is done.
func (s *Source) Step() error {
	const stride = 1024
	if s.steps++; s.steps%stride != 0 {
		return nil
	}
	if err := s.ctx.Err(); err != nil {
		return s.ErrorAt(0, "%w", err)
	}
	return nil
}

// Names numbers the things of one kind in the order of their declarations.
type Names struct {
	Kind  string // as messages call one of them
	List  []string
	lines []int
	index map[string]int
}

// Declare adds a name that stands on the current line.
func (n *Names) Declare(src *Source, name string) error {
	switch first, repeated := n.index[name]; {
	case name == "":
		return src.Errorf("this %s has no name", n.Kind)
	case repeated:
		return src.Errorf("the %s %s is declared twice: line %d gives it first", n.Kind, text.Quote(name), n.lines[first])
	case len(n.List) == format.MaxDimension:
		return src.Errorf("the %s %s is beyond the limit of %d", n.Kind, text.Quote(name), format.MaxDimension)
	case n.index == nil:
		n.index = map[string]int{}
	}
	name = strings.Clone(name)
	n.index[name], n.List, n.lines = len(n.List), append(n.List, name), append(n.lines, src.Line)
	return nil
}

// Has reports whether a name is declared.
func (n *Names) Has(name string) bool {
	_, ok := n.index[name]
	return ok
}

// Find returns the number of a name that is used on the current line.
func (n *Names) Find(src *Source, name string) (int, error) {
	k, ok := n.index[name]
	if !ok {
		return 0, src.Errorf("the %s %s is not declared", n.Kind, text.Quote(name))
	}
	return k, src.Step()
}

// Sum sorts terms in place, adds up those of one variable, and drops the zeros.
func Sum(terms rat.Sparse) rat.Sparse {
	slices.SortFunc(terms, func(a, b rat.Entry) int { return cmp.Compare(a.Index, b.Index) })
	sum := terms[:0]
	for _, term := range terms {
		if last := len(sum) - 1; last >= 0 && sum[last].Index == term.Index {
			sum[last].Value = sum[last].Value.Add(term.Value)
		} else {
			sum = append(sum, term)
		}
	}
	if sum = slices.DeleteFunc(sum, func(e rat.Entry) bool { return e.Value.IsZero() }); len(sum) == 0 {
		return nil
	}
	return slices.Clip(sum)
}

// Intersect returns the numbers that lie in both intervals.
func Intersect(a, b rat.Interval) rat.Interval {
	if b.HasLo && (!a.HasLo || b.Lo.Cmp(a.Lo) > 0) {
		a.Lo, a.HasLo = b.Lo, true
	}
	if b.HasHi && (!a.HasHi || b.Hi.Cmp(a.Hi) < 0) {
		a.Hi, a.HasHi = b.Hi, true
	}
	return a
}

// SetFluxObjective makes p maximise the fluxes that a metabolic model marks with a
// coefficient. Such an objective has no name, and gets the one that COBRApy writes.
func SetFluxObjective(src *Source, p *model.Problem, terms rat.Sparse) {
	p.Maximize, p.Objectives, p.ObjectiveNames = true, []rat.Sparse{Sum(terms)}, []string{"obj"}
	if p.Objectives[0] == nil {
		src.WarnAt(0, "the model has no objective, so it is 0; a projection onto reactions needs none")
	}
}
