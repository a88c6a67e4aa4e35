// Equivalence and irredundancy of two descriptions. In homogeneous vectors, the
// generators span a cone and the rows, with 1 ≥ 0, span its dual, so one piece of
// code serves both ways round: enumerate the cone that one side cuts out, and find
// exactly that cone spanned by the other side. With a vertex present, equal cones
// mean equal polyhedra. The enumeration also yields which generator lies on which
// row, and irredundancy follows from that alone.

package verify

import (
	"context"
	"fmt"
	"slices"

	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
)

type polyhedron struct {
	prefix           string // of the names of its parts
	generators, rows *side
}

// A side is one description. Its first count vectors are items: vertices and
// rays, or 1 ≥ 0 and the inequalities. The rest are flats: lines, or equations.
type side struct {
	isRows  bool
	name    func(i int) string
	given   func(i int) rat.Vec // vector i, scaled as the certificate has it
	vectors []rat.IntVec
	count   int

	span      span           // of the flats
	dependent int            // a flat in the span of those before it, or −1
	first     map[string]int // for each key, the first item that has it
	original  []int          // for each item, the first that has the same key

	moves []permutation // of the items, by the maps of the orbits

	// These are set once the two sides are proved equivalent, unless by a walk.
	tight   [][]int32 // for each item, the items of the other side that are orthogonal to it, in order
	extreme []bool    // true for items known to be extreme rays, on the side that was derived
}

func newPolyhedron(ctx context.Context, p *model.Polyhedron, prefix string) *polyhedron {
	vertices, rays, inequalities := len(p.Vertices), len(p.Rays), len(p.Inequalities)
	allGenerators := slices.Concat(p.Vertices, p.Rays, p.Lines)
	allRows := slices.Concat(rat.Matrix{rat.Unit(p.Dim+1, 0)}, p.Inequalities, p.Equations)
	generators := &side{count: vertices + rays, span: span{ctx: ctx}}
	generators.given = func(i int) rat.Vec {
		if i < vertices {
			return lift(1, allGenerators[i])
		}
		return lift(0, allGenerators[i])
	}
	generators.name = func(i int) string {
		switch {
		case i < vertices:
			return nth(prefix+"vertex", i)
		case i < vertices+rays:
			return nth(prefix+"ray", i-vertices)
		}
		return nth(prefix+"line", i-vertices-rays)
	}
	rows := &side{isRows: true, count: 1 + inequalities, span: span{ctx: ctx}, given: func(i int) rat.Vec { return allRows[i] }}
	rows.name = func(i int) string {
		switch {
		case i == 0:
			return "the trivial inequality"
		case i <= inequalities:
			return nth(prefix+"inequality", i-1)
		}
		return nth(prefix+"equation", i-1-inequalities)
	}
	generators.prepare(len(allGenerators))
	rows.prepare(len(allRows))
	return &polyhedron{prefix, generators, rows}
}

func (s *side) prepare(vectors int) {
	s.vectors, s.dependent = make([]rat.IntVec, vectors), -1
	for i := range s.vectors {
		poll(s.span.ctx)
		s.vectors[i] = s.given(i).Primitive()
		if i >= s.count && !s.span.add(s.vectors[i]) {
			s.dependent = i
		}
	}
	s.first, s.original = make(map[string]int, s.count), upTo(s.count)
	for i, x := range s.vectors[:s.count] {
		key := s.key(x)
		if j, repeated := s.first[key]; repeated {
			s.original[i] = j
		} else {
			s.first[key] = i
		}
	}
}

// key is the same for two vectors exactly if they are equal up to the flats and a
// positive factor.
func (s *side) key(x rat.IntVec) string {
	encoded, _ := s.span.reduce(x).MarshalBinary() // it has no way to fail
	return string(encoded)
}

// find returns the first item with the key of x, or −1.
func (s *side) find(x rat.IntVec) int {
	if i, found := s.first[s.key(x)]; found {
		return i
	}
	return -1
}

// spell returns the name of vector i with its entries.
func (s *side) spell(i int) string {
	if s.isRows {
		return fmt.Sprintf("%s %v", s.name(i), s.given(i))
	}
	return fmt.Sprintf("%s %v", s.name(i), s.given(i)[1:])
}

// scan tests x, a vector of the other side, against every vector of s. It returns
// the items that are orthogonal to x, or else a vector that x violates; −1 means
// none. If x is a flat, its negative must pass too.
func (s *side) scan(x rat.IntVec, flat bool) (tight []int32, violated int) {
	for i, vector := range s.vectors {
		poll(s.span.ctx)
		switch sign := vector.DotSign(x); {
		case sign < 0, sign > 0 && (flat || i >= s.count):
			return nil, i
		case sign == 0 && i < s.count:
			tight = append(tight, int32(i))
		}
	}
	return tight, -1
}

// sides returns the description that the replay starts from, and the other one.
func (v *checker) sides() (from, to *side) {
	if v.c.Replay.From == model.ByInequalities {
		return v.image.rows, v.image.generators
	}
	return v.image.generators, v.image.rows
}

func (v *checker) checkEquivalence() (string, error) {
	from, to := v.sides()
	if err := v.derive(from, to, v.c.Replay.Order); err != nil {
		return "", err
	}
	if v.outer == v.image {
		return "the vertices, rays and lines describe the same set as the inequalities and equations", nil
	}
	return "the two descriptions agree, for the inner and for the outer approximation", v.derive(v.outer.rows, v.outer.generators, nil)
}

// derive proves that to spans the cone which from cuts out, and records the incidence.
func (v *checker) derive(from, to *side, hint []int) error {
	order := insertionOrder(v.ctx, from, to, hint)
	cuts := make([]rat.IntVec, len(order))
	for k, i := range order {
		cuts[k] = from.vectors[i]
	}
	cone, err := enumerate(v.crew, cuts[0].Len(), from.vectors[from.count:], cuts, v.counter(Equivalence, len(cuts)))
	if err != nil {
		return err
	}
	to.tight, to.extreme = make([][]int32, to.count), make([]bool, to.count)
	var unlisted []rat.IntVec
	for _, r := range cone.rays {
		i := to.find(r.vector)
		if i < 0 {
			unlisted = append(unlisted, r.vector)
			continue
		}
		for k, step := range r.tight {
			r.tight[k] = int32(order[cone.order[step]])
		}
		slices.Sort(r.tight)
		to.tight[i], to.extreme[i] = r.tight, true
	}
	// The flats come first: only if they are right does a match above mean anything.
	for i := len(to.vectors) - 1; i >= 0; i-- {
		if i < to.count && to.extreme[i] {
			continue
		}
		tight, violated := from.scan(to.vectors[i], i >= to.count)
		if violated >= 0 {
			return conflict(to, i, from, violated)
		}
		if i < to.count {
			to.tight[i] = tight
		}
	}
	for _, line := range cone.lines {
		if !to.span.contains(line) {
			return to.lacks(line, true)
		}
	}
	if len(unlisted) > 0 {
		return to.lacks(slices.MinFunc(unlisted, rat.IntVec.Cmp), false)
	}
	from.tight, from.extreme = make([][]int32, from.count), make([]bool, from.count)
	for i, tight := range to.tight {
		poll(v.ctx)
		for _, j := range tight {
			from.tight[j] = append(from.tight[j], int32(i))
		}
	}
	return nil
}

func conflict(generators *side, i int, rows *side, j int) error {
	if generators.isRows {
		generators, i, rows, j = rows, j, generators, i
	}
	return reject(generators.name(i), "%v violates %s: the value is %v",
		generators.given(i)[1:], rows.spell(j), rows.given(j).Dot(generators.given(i)))
}

// lacks rejects s for not listing x, which the other side implies.
func (s *side) lacks(x rat.IntVec, flat bool) error {
	kind, source, entries := "ray", "inequalities and equations", coordinates(x)
	switch {
	case s.isRows && flat:
		kind, source, entries = "equation", "generators", x.Vec()
	case s.isRows:
		kind, source, entries = "facet", "generators", x.Vec()
	case flat:
		kind = "line"
	case !x.At(0).IsZero():
		kind = "vertex"
	}
	return reject(fmt.Sprintf("the %s %v", kind, entries), "is not listed, but the set that the %s describe has it", source)
}

// checkDistinct proves that the flats are independent, and that no item repeats another.
func (s *side) checkDistinct() error {
	if s.dependent >= 0 {
		return reject(s.name(s.dependent), "is a combination of those before it")
	}
	for i, j := range s.original {
		if i != j {
			return reject(s.name(i), "repeats %s", s.spell(j))
		}
	}
	return nil
}

// checkIrredundant proves that no vector of s can be left out, and that no item
// should be a flat. An item is an extreme ray of its cone exactly if no other
// item is orthogonal to all that it is orthogonal to.
func (s *side) checkIrredundant(other *side) error {
	if err := s.checkDistinct(); err != nil {
		return err
	}
	flatness, excess := "runs along the lines", "is not extreme: %s lies on every inequality that it lies on"
	if s.isRows {
		flatness, excess = "holds with equality on the whole image", "is no facet: %s is tight wherever it is"
	}
	for i, tight := range s.tight {
		if len(tight) == other.count {
			return reject(s.name(i), "%s", flatness)
		}
	}
	for i := range s.count {
		if s.extreme[i] || s.isRows && i == 0 {
			continue
		}
		if j := s.cover(i, other, func(j int) bool { return j != i }); j >= 0 {
			return reject(s.name(i), excess, s.spell(j))
		}
	}
	return nil
}

// cover returns an eligible item whose tight set contains that of item i, or −1.
func (s *side) cover(i int, other *side, eligible func(j int) bool) int {
	poll(s.span.ctx)
	tight := s.tight[i]
	if len(tight) == 0 {
		for j := range s.count {
			if eligible(j) {
				return j
			}
		}
		return -1
	}
	rarest := slices.MinFunc(tight, func(a, b int32) int { return len(other.tight[a]) - len(other.tight[b]) })
	for _, j := range other.tight[rarest] {
		if eligible(int(j)) && isSubset(tight, s.tight[j]) {
			return int(j)
		}
	}
	return -1
}

func isSubset(small, large []int32) bool {
	return len(small) <= len(large) && !slices.ContainsFunc(small, func(k int32) bool {
		_, found := slices.BinarySearch(large, k)
		return !found
	})
}
