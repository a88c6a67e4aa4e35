package report

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/exactvlp/exactvlp/internal/readable"
	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
)

func (s *summary) measure(m *model.Measure, image *model.Polyhedron) {
	switch {
	case m == nil:
		return
	case image == nil:
		s.line("volume: 0, since the set is empty")
	case m.Infinite:
		s.line("volume: inf, since the set is unbounded")
	case m.Dimension == image.Dim:
		s.line("volume: " + s.amount(m.Volume))
	default:
		s.line(fmt.Sprintf("volume: 0, since the set is flat: it has dimension %d of %d", m.Dimension, image.Dim))
		if m.Centroid != nil {
			s.line("relative volume: " + s.amount(m.RelativeVolume) + ", in cells of the integer lattice of its affine hull")
		}
	}
	if m.Centroid != nil {
		s.line("centroid: " + s.vector(m.Centroid))
	}
}

// amount is like optimum, but only rounded if it is long.
func (s *summary) amount(x rat.Rat) string {
	if text := s.optimum(x); s.keepsExact(text) {
		return text
	}
	return "~ " + s.rounded(x)
}

func (s *summary) incidence(in *model.Incidence, image *model.Polyhedron) {
	if in == nil || image == nil {
		return
	}
	generator := func(k int) string {
		if k >= len(image.Vertices) {
			return "r" + strconv.Itoa(k-len(image.Vertices)+1)
		}
		return ordinal(k)
	}
	s.line("incidence:")
	s.numbered(len(in.Inequalities), func(k int) string {
		name := "vertex " + generator(k)
		if k >= len(image.Vertices) {
			name = "ray " + generator(k)
			if readable.AlongAxes(image, s.problem.Senses()) { // the table does not list it
				name += " " + s.vector(image.Rays[k-len(image.Vertices)])
			}
		}
		return fmt.Sprintf("%s: on inequalities %s; %snext to %s", name, s.numbers(in.Inequalities[k]), s.fileRows(in.Input, k), s.listOf(in.Adjacency[k], generator))
	})
	s.numbered(len(in.FacetAdjacency), func(k int) string {
		return fmt.Sprintf("inequality %d: %snext to %s", k+1, s.fileRows(in.FacetInput, k), s.numbers(in.FacetAdjacency[k]))
	})
}

func (s *summary) fileRows(lists [][]int, k int) string {
	if lists == nil {
		return ""
	}
	return "file's rows " + s.numbers(lists[k]) + "; "
}

func ordinal(i int) string { return strconv.Itoa(i + 1) }

// numbers lists indices, counted from 1.
func (s *summary) numbers(indices []int) string { return s.listOf(indices, ordinal) }

func (s *summary) listOf(indices []int, spell func(int) string) string {
	if len(indices) == 0 {
		return "none"
	}
	var words []string
	for _, i := range indices[:s.shown(len(indices), maxEntries)] {
		words = append(words, spell(i))
	}
	if len(words) < len(indices) {
		words, s.elided = append(words, "..."), true
	}
	return strings.Join(words, ", ")
}
