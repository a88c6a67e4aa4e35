package cert

// The records of format version 3: orbits, and the walk over the faces.

import (
	"math/big"
	"slices"

	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
)

// An orbitList is one of the three lists of orbits.
type orbitList struct {
	keyword string
	orbits  *[]model.Orbit
	width   int
}

func orbitLists(o *model.Orbits, dim int) []orbitList {
	return []orbitList{{"vertex_orbit", &o.Vertices, dim}, {"ray_orbit", &o.Rays, dim}, {"inequality_orbit", &o.Inequalities, dim + 1}}
}

// symmetry reads what follows the replay.
func (s *scanner) symmetry(c *model.Certificate) {
	if s.keyword != "group" && s.keyword != "walk" {
		return
	}
	if s.version < 3 {
		s.fail("the %s record needs format version 3", s.keyword)
	} else if c.Image == nil {
		s.fail("the %s record needs an image", s.keyword)
	}
	if s.err != nil {
		return
	}
	if s.keyword == "group" {
		c.Orbits = s.orbits(c.Image)
	}
	if s.optional("walk", func() { c.Walk = new(model.Walk) }) {
		c.Walk.Relabellings = repeated(s, "relabelling", (*scanner).indices)
		c.Walk.Combinations = repeated(s, "combination", (*scanner).sparse)
		c.Walk.Facets, c.Walk.Remainder = s.face(1, c.Image.Dim+1)
	}
}

func (s *scanner) orbits(image *model.Polyhedron) *model.Orbits {
	o := &model.Orbits{Lines: image.Lines, Equations: image.Equations}
	s.required("group", func() { o.Order = s.count() })
	o.Maps = repeated(s, "map", func(s *scanner) rat.Matrix { return s.affineMap(image.Dim) })
	for _, l := range orbitLists(o, image.Dim) {
		*l.orbits = repeated(s, l.keyword, func(s *scanner) model.Orbit {
			size := s.count()
			return model.Orbit{Representative: s.exactly(l.width), Size: size}
		})
	}
	return o
}

// affineMap reads dim rows of dim+1 numbers. That product need not fit in an int.
func (s *scanner) affineMap(dim int) rat.Matrix {
	entries := s.dense(dim + 1)
	if want := int64(dim) * int64(dim+1); int64(len(entries)) != want {
		s.fail("the map has %d numbers, and needs %d", len(entries), want)
	}
	return slices.Collect(slices.Chunk(entries, dim+1))
}

// count reads a positive integer of any length.
func (s *scanner) count() *big.Int {
	word := s.word()
	n := s.number(word)
	if !isDigits(word) || n.Sign() <= 0 {
		s.fail("%s is not a positive whole number", quote(word))
	}
	return new(big.Int).Set(n.Num())
}

// exactly reads the remaining words, which must be so many numbers.
func (s *scanner) exactly(width int) rat.Vec {
	v := s.dense(width)
	if len(v) != width {
		s.fail("the %s has %d numbers, and needs %d", s.keyword, len(v), width)
	}
	return v
}

// mostLevels bounds the depth of a walk whose normals have so many entries.
func mostLevels(width int) int { return 2*width + 1 }

// face reads the facets of one level, and the remainder, whose own are one level down.
func (s *scanner) face(level, width int) (facets, remainder []model.Facet) {
	facets = s.facets(level, width)
	if s.keyword == "remainder" && s.isOfLevel(level, width) {
		s.advance()
		if remainder = s.facets(level+1, width); len(remainder) == 0 {
			s.fail("a remainder needs a facet")
		}
	}
	return facets, remainder
}

// isOfLevel reads the level of a record, unless it is that of a face further up.
func (s *scanner) isOfLevel(level, width int) bool {
	record := s.rest
	found := s.positive("level", s.word())
	if found < level {
		s.rest = record
	} else if found > min(level, mostLevels(width)) {
		s.fail("no record can be of level %d here", found)
	}
	return found == level && s.err == nil
}

func (s *scanner) facets(level, width int) (facets []model.Facet) {
	for (s.keyword == "facet" || s.keyword == "skipped") && s.isOfLevel(level, width) {
		facet := model.Facet{Skipped: s.keyword == "skipped", Normal: s.exactly(width).Primitive()}
		if s.advance(); !facet.Skipped {
			facet.Facets, facet.Remainder = s.face(level+1, width)
		}
		facets = append(facets, facet)
	}
	return facets
}

func (w *writer) symmetry(c *model.Certificate) {
	if c.Orbits == nil && c.Walk == nil {
		return
	}
	if c.Image == nil {
		w.fail("the certificate has orbits or a walk, and no image")
		return
	}
	dim := c.Image.Dim
	if o := c.Orbits; o != nil {
		w.start("group").count(o.Order).finish()
		w.records("map", len(o.Maps), func(w *writer, i int) { w.exactly(slices.Concat(o.Maps[i]...), dim*(dim+1)) })
		for _, l := range orbitLists(o, dim) {
			w.records(l.keyword, len(*l.orbits), func(w *writer, i int) { w.count((*l.orbits)[i].Size).exactly((*l.orbits)[i].Representative, l.width) })
		}
	}
	if walk := c.Walk; walk != nil {
		w.start("walk").finish()
		w.records("relabelling", len(walk.Relabellings), func(w *writer, i int) { w.indices(walk.Relabellings[i]...) })
		w.records("combination", len(walk.Combinations), func(w *writer, i int) { w.sparse(walk.Combinations[i]) })
		w.face(walk.Facets, walk.Remainder, 1, dim+1)
	}
}

func (w *writer) count(n *big.Int) *writer {
	if n == nil || n.Sign() <= 0 {
		w.fail("the certificate has an order or a size that is not positive")
		return w
	}
	return w.dense(rat.Vec{rat.FromBigInt(n)})
}

func (w *writer) exactly(v rat.Vec, width int) *writer {
	if len(v) != width {
		w.fail("the certificate has %d numbers in a record that needs %d", len(v), width)
	}
	return w.dense(v)
}

func (w *writer) face(facets, remainder []model.Facet, level, width int) {
	if w.facets(facets, level, width); len(remainder) > 0 {
		w.start("remainder").integer(level).finish()
		w.facets(remainder, level+1, width)
	}
}

func (w *writer) facets(facets []model.Facet, level, width int) {
	for _, facet := range facets {
		if level > mostLevels(width) || facet.Skipped && len(facet.Facets)+len(facet.Remainder) > 0 {
			w.fail("the certificate's walk has too many levels, or a facet that is both skipped and split")
			return
		}
		keyword := "facet"
		if facet.Skipped {
			keyword = "skipped"
		}
		w.start(keyword).integer(level).exactly(facet.Normal.Vec(), width).finish()
		w.face(facet.Facets, facet.Remainder, level+1, width)
	}
}
