package dd

import (
	"context"
	"errors"
	"slices"

	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
)

// ErrNotGenerated reports that the candidates given to [Select] do not suffice.
var ErrNotGenerated = errors.New("the points and directions do not generate the polyhedron")

// A Selection holds indices into the candidates of [Select].
type Selection struct {
	Points     []int // one for each vertex, in order
	Directions []int // for the rays in order, then for the lines
}

// Select picks a minimal set of the candidate points and directions such that
//
//	conv points + cone directions + cone given = p.
//
// p is canonical with irredundant generators, and the candidates and the given
// directions lie in p and its recession cone. Of equivalent candidates, the
// first is picked.
func Select(ctx context.Context, p *model.Polyhedron, points, directions, given rat.Matrix) (Selection, error) {
	candidates := model.Polyhedron{Dim: p.Dim, Vertices: points, Rays: directions, Lines: given}
	if err := errors.Join(p.Validate(), candidates.Validate()); err != nil {
		return Selection{}, err
	}
	form := p.NormalForm()
	selection := Selection{Points: firstMatches(p.Vertices, points, form.Point)}
	if slices.Contains(selection.Points, -1) {
		return Selection{}, ErrNotGenerated
	}
	for _, k := range firstMatches(p.Rays, slices.Concat(given, directions), form.Direction) {
		if k < 0 {
			return Selection{}, ErrNotGenerated
		}
		if k >= len(given) {
			selection.Directions = append(selection.Directions, k-len(given))
		}
	}
	spanning, err := spanLines(ctx, p, directions, given)
	selection.Directions = append(selection.Directions, spanning...)
	return selection, err
}

// firstMatches returns, for each of the sorted targets, the first candidate
// with that normal form, or -1.
func firstMatches(targets, candidates rat.Matrix, normalize func(rat.Vec) rat.Vec) []int {
	matches := slices.Repeat([]int{-1}, len(targets))
	for k, candidate := range slices.Backward(candidates) {
		if i, ok := slices.BinarySearchFunc(targets, normalize(candidate), rat.Vec.Cmp); ok {
			matches[i] = k
		}
	}
	return matches
}

// spanLines picks a minimal set of directions whose cone, with the given ones,
// holds the lines of p. Only vectors in the lineality space can contribute.
func spanLines(ctx context.Context, p *model.Polyhedron, directions, given rat.Matrix) ([]int, error) {
	if len(p.Lines) == 0 {
		return nil, nil
	}
	form := p.NormalForm()
	outside := func(y rat.Vec) bool { return !form.Point(y).IsZero() }
	given = slices.DeleteFunc(slices.Clone(given), outside)

	// useful returns those of the listed directions that enlarge the cone of the
	// ones before, and whether all together span the lines.
	useful := func(listed []int) (kept []int, spans bool, err error) {
		dual := NewCone(p.Dim, 1)
		for _, y := range given {
			if _, err := dual.Add(ctx, y.Primitive()); err != nil {
				return nil, false, err
			}
		}
		for _, k := range listed {
			before := len(dual.rows)
			if _, err := dual.Add(ctx, directions[k].Primitive()); err != nil {
				return nil, false, err
			}
			if len(dual.rows) > before {
				kept = append(kept, k)
			}
		}
		return kept, dual.NumRays() == 0 && len(dual.lines) == p.Dim-len(p.Lines), nil
	}

	var inside []int
	for k, y := range directions {
		if !outside(y) {
			inside = append(inside, k)
		}
	}
	picked, spans, err := useful(inside)
	if err == nil && !spans {
		err = ErrNotGenerated
	}
	for i := len(picked) - 1; i >= 0 && err == nil; i-- {
		without := slices.Delete(slices.Clone(picked), i, i+1)
		if _, spans, err = useful(without); spans {
			picked = without
		}
	}
	return picked, err
}
