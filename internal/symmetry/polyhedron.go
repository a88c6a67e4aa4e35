package symmetry

import (
	"context"
	"slices"

	"github.com/exactvlp/exactvlp/internal/adjacency"
	"github.com/exactvlp/exactvlp/internal/group"
	"github.com/exactvlp/exactvlp/internal/homogeneous"
	"github.com/exactvlp/exactvlp/internal/query"
	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
)

// The symmetries of a polyhedron are the affine maps that take it onto itself. They
// permute its vertices and rays, and also its facets, so either description tells them
// once its redundant rows are gone. But rays and inequalities have no natural length.
// An inequality gets the one at which its largest value on the polyhedron is 1, which
// no affine map changes. Where there is no largest value, and for rays, the length is
// that of coprime integers, and a symmetry that would change it is not found.

// A Polyhedron is the symmetries of a polyhedron.
type Polyhedron struct {
	// Cone is spanned by the irredundant description, and has the group.
	Cone *adjacency.Cone

	group *group.Group
	from  model.Description
	maps  []rat.Matrix
}

// Order returns the number of symmetries.
func (s *Polyhedron) Order() rat.Rat { return s.group.Order() }

// The kinds of vectors, which no symmetry mixes.
const (
	unscaled uint64 = iota
	scaled
	trivial
)

// A description is an irredundant one, in homogeneous coordinates.
type description struct {
	items, flats rat.Matrix
	kinds        []uint64
	form         func(rat.IntVec) rat.IntVec // the same for two vectors exactly if they are equivalent
}

// OfPolyhedron finds the symmetries of p, or returns nil if p is empty. If permutations are
// given, it finds the group that they generate. They permute the rows of query.ListOf.
func OfPolyhedron(ctx context.Context, p *model.Polyhedron, from model.Description, given [][]int, exactOnly bool) (*Polyhedron, error) {
	if from == model.ByGenerators && len(p.Vertices) == 0 {
		return nil, nil
	}
	list := query.ListOf(p, from)
	d, err := irredundant(ctx, list, exactOnly)
	if err != nil || d == nil {
		return nil, err
	}
	l, err := newLinear(ctx, d.items, d.flats)
	if err == nil && from == model.ByInequalities {
		l, err = d.scale(ctx, l, p, exactOnly)
	}
	if err != nil {
		return nil, err
	}
	var found []group.Perm
	if given == nil {
		found, err = l.automorphisms(ctx, d.kinds)
	} else {
		found, err = d.translate(l, list.Rows, given)
	}
	if err != nil {
		return nil, err
	}
	s := &Polyhedron{from: from}
	var items []rat.IntVec
	for _, item := range d.items {
		items = append(items, item.Primitive())
	}
	for _, flat := range d.flats {
		items = append(items, flat.Primitive(), flat.Neg().Primitive())
	}
	for k, perm := range found {
		m := l.matrix(perm)
		if from == model.ByInequalities {
			m = transpose(m)
		}
		s.maps, found[k] = append(s.maps, m[1:]), append(perm, group.Identity(len(items))[len(perm):]...)
	}
	if s.Cone, err = adjacency.NewCone(ctx, items, found); err == nil {
		s.group, err = s.Cone.Group(ctx)
	}
	return s, err
}

// irredundant returns the rows that remain, in an order that does not depend on the given one.
func irredundant(ctx context.Context, list query.List, exactOnly bool) (*description, error) {
	r, err := query.Redundant(ctx, list, exactOnly)
	if err != nil || r.Empty {
		return nil, err
	}
	d, subspace := new(description), &model.Polyhedron{Dim: list.Dim}
	for i, row := range list.Rows {
		_, isRedundant := slices.BinarySearch(r.Redundant, i)
		_, isFlat := slices.BinarySearch(r.Equations, i)
		switch {
		case isRedundant:
		case !isFlat && !list.Linear[i]:
			d.items = append(d.items, row)
		case list.From == model.ByGenerators:
			d.flats, subspace.Lines = append(d.flats, row), append(subspace.Lines, row[1:])
		default:
			d.flats, subspace.Equations = append(d.flats, row), append(subspace.Equations, row)
		}
	}
	form, err := homogeneous.NewForm(ctx, subspace)
	if d.form = form.Inequality; list.From == model.ByGenerators {
		d.form = form.Generator
	}
	slices.SortFunc(d.items, func(a, b rat.Vec) int { return homogeneous.Lexicographic(a.Primitive(), b.Primitive()) })
	d.kinds = make([]uint64, len(d.items))
	for i, item := range d.items {
		if list.From == model.ByGenerators && !item[0].IsZero() {
			d.kinds[i] = scaled
		} else {
			d.items[i] = item.Primitive().Vec()
		}
	}
	if list.From == model.ByInequalities {
		d.items, d.kinds = append(d.items, rat.Unit(1+list.Dim, 0)), append(d.kinds, trivial)
	}
	return d, err
}

// scale divides each inequality by its largest value on p, if it has one. The symmetries
// that show without that spare most of the linear programs.
func (d *description) scale(ctx context.Context, l *linear, p *model.Polyhedron, exactOnly bool) (*linear, error) {
	evident, err := l.automorphisms(ctx, d.kinds)
	if err != nil {
		return nil, err
	}
	var normals rat.Matrix
	least, place := group.Orbits(len(d.items), evident)[:len(d.items)-1], make(map[int32]int)
	for i, first := range least {
		if int(first) == i {
			place[first], normals = len(normals), append(normals, d.items[i][1:])
		}
	}
	maxima, err := query.Support(ctx, query.Set{H: p, ExactOnly: exactOnly}, normals...)
	if err != nil {
		return nil, err
	}
	given := slices.Clone(d.items)
	for i, first := range least {
		if maximum := maxima[place[first]]; maximum.Ray == nil {
			d.items[i], d.kinds[i] = given[i].Scale(given[first][0].Add(maximum.Value).Inv()), scaled
		}
	}
	return newLinear(ctx, d.items, d.flats)
}

// translate turns permutations of the given rows into permutations of the items.
func (d *description) translate(l *linear, rows rat.Matrix, given [][]int) (found []group.Perm, _ error) {
	number := make(map[string]int32)
	for i, item := range d.items {
		if d.kinds[i] != trivial {
			number[keyOf(d.form(item.Primitive()))] = int32(i)
		}
	}
	itemOf := func(row int) (int32, bool) {
		i, ok := number[keyOf(d.form(rows[row].Primitive()))]
		return i, ok
	}
	for k, images := range given {
		if err := checkPermutation(k, images, len(rows), "rows"); err != nil {
			return nil, err
		}
		perm, fits := group.Identity(len(d.items)), true
		for row, image := range images {
			i, isItem := itemOf(row)
			j, becomesItem := itemOf(image)
			if fits = fits && isItem == becomesItem && d.kinds[i] == d.kinds[j]; isItem && becomesItem {
				perm[i] = j
			}
		}
		if !fits || !slices.Equal(slices.Sorted(slices.Values(perm)), group.Identity(len(perm))) || !l.accepts(perm) {
			return nil, &model.SymmetryError{Index: k, Reason: "no affine map permutes the rows in this way"}
		}
		found = append(found, perm)
	}
	return found, nil
}

// Orbits sorts the items of the canonical polyhedron into orbits. It must list at least
// one item of each.
func (s *Polyhedron) Orbits(ctx context.Context, image *model.Polyhedron) (*model.Orbits, error) {
	form, err := homogeneous.NewForm(ctx, image)
	if err != nil {
		return nil, err
	}
	reduce := form.Inequality
	if s.from == model.ByGenerators {
		reduce = form.Generator
	}
	items := s.Cone.Items()
	least, sizes, orbitOf := group.Orbits(len(items), s.group.Generators()), make([]int64, len(items)), make(map[string]int32)
	for i, item := range items {
		sizes[least[i]]++
		orbitOf[keyOf(reduce(item))] = least[i]
	}
	return orbits(ctx, image, s.maps, s.Order(), func(ctx context.Context, v rat.IntVec, is model.Description) (rat.IntVec, rat.Rat, error) {
		if is != s.from {
			return s.Cone.Representative(ctx, v)
		}
		i := orbitOf[keyOf(v)]
		return items[i], rat.Int(sizes[i]), nil
	})
}
