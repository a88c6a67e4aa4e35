package report

// A result up to symmetry, and one that has only counts.

import (
	"fmt"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/exactvlp/exactvlp/internal/readable"
	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
)

// maxSizeWidth is the number of digits up to which the size of an orbit stands beside its inequality.
const maxSizeWidth = 30

// totals spells the counts of a polyhedron with so many lines and equations.
func totals(c *model.Counts, lines, equations int) string {
	parts := []string{bigCount(c.Vertices, "vertex", "vertices"), bigCount(c.Rays, "ray", "rays")}
	if lines > 0 {
		parts = append(parts, count(lines, "line", "lines"))
	}
	parts = append(parts, bigCount(c.Inequalities, "facet", "facets"))
	if equations > 0 {
		parts = append(parts, count(equations, "equation", "equations"))
	}
	return strings.Join(parts, ", ")
}

func bigCount(n *big.Int, one, many string) string {
	if n.IsInt64() && n.Int64() == 1 {
		return "1 " + one
	}
	return n.String() + " " + many
}

// upToSymmetry writes the totals, the group and its orbits, and then the image if it is there.
func (s *summary) upToSymmetry(result *model.Result) {
	o := result.Orbits
	representatives := readable.Representatives(o)
	if readable.IsTrivial(o) {
		whole := *result
		if whole.Image == nil {
			whole.Image = representatives
		}
		s.exact(&whole, "symmetry: none; the group has order 1")
		return
	}
	s.line(fmt.Sprintf("%s: %s", result.Status, totals(o.Counts(), len(o.Lines), len(o.Equations))))
	s.sentence("symmetry: a group of order " + o.Order.String())
	s.whyNoSolution(result)
	s.generatorOrbits("vertices", "", o.Vertices, representatives.Vertices, result.Senses.List())
	s.generatorOrbits("rays", "r", o.Rays, s.style.Directions(representatives.Rays), result.Senses.List())
	s.inequalityOrbits(o.Inequalities, representatives.Inequalities)
	if result.Image != nil {
		s.line("in full:")
		s.generators("", result)
		s.rows("", result.Image)
		return
	}
	if len(o.Lines) > 0 {
		s.line("lines:")
		s.vectors(table{corner: "#"}, "l", s.style.Directions(o.Lines), result.Senses.List())
		s.sentence(modLines)
	}
	s.relations("equations", o.Equations, "=", "=")
	s.sentence("Each orbit is shown by one of its members; --expand lists them all.")
}

func orbitsTitle(things string, n int) string {
	return things + ", in " + count(n, "orbit", "orbits") + ":"
}

// generatorOrbits writes a table of sizes and representatives.
func (s *summary) generatorOrbits(things, letter string, orbits []model.Orbit, rows rat.Matrix, senses []model.Sense) {
	if len(orbits) == 0 {
		return
	}
	s.line(orbitsTitle(things, len(orbits)))
	sizes := column{heading: "size"}
	for _, orbit := range orbits[:s.shown(len(orbits), maxVertices)] {
		sizes.cells = append(sizes.cells, orbit.Size.String())
	}
	s.vectors(table{corner: "#", columns: []column{sizes}}, letter, rows, senses)
}

// vectors writes t with a row for each of the first vectors, and a further column for each coordinate.
func (s *summary) vectors(t table, letter string, vectors rat.Matrix, senses []model.Sense) {
	rows := make([]readable.Row, s.shown(len(vectors), maxVertices))
	for i := range rows {
		rows[i], t.labels = readable.Row{Index: i, Y: vectors[i]}, append(t.labels, letter+strconv.Itoa(i+1))
	}
	coordinates, alike := s.objectiveColumns(rows, len(vectors[0]), senses)
	before := len(t.columns)
	coordinates[0].ruled = true
	t.columns = slices.Concat(t.columns, coordinates)
	s.tableWithSymbols(t, func(j int) string { return name(nil, "y", j-before) })
	s.more(len(vectors)-len(rows), "")
	s.alike("Rows", alike)
}

// inequalityOrbits writes each size before its inequality, or above it if the sizes are long.
func (s *summary) inequalityOrbits(orbits []model.Orbit, rows rat.Matrix) {
	if len(orbits) == 0 {
		return
	}
	s.line(orbitsTitle("inequalities", len(orbits)))
	shown := s.shown(len(orbits), maxVertices)
	numbers, sizes := len(strconv.Itoa(shown)), len("size")
	for _, orbit := range orbits[:shown] {
		sizes = max(sizes, len(orbit.Size.String()))
	}
	prefix := func(number, size string) string { return fmt.Sprintf("%*s%s%*s", numbers, number, gap, sizes, size) }
	s.line(prefix("#", "size") + strings.TrimRight(rule, " "))
	s.relationRows(rows, shown, ">=", "<=", func(i int, parts []string) {
		if first := prefix(strconv.Itoa(i+1), orbits[i].Size.String()) + rule; sizes <= maxSizeWidth {
			s.wrapped(first, parts...)
		} else {
			s.line(strings.TrimRight(first, " "))
			s.wrapped(spaces(numbers)+gap, parts...)
		}
	})
}
