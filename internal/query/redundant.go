package query

// Redundant rows. Inequalities [b, a…], together with 1 ≥ 0, generate the cone of all
// inequalities that hold on their set, unless that is empty. Points and directions
// [t, y…] generate the cone over theirs. Either way a row is redundant if the others
// generate it, so one method serves both:
//
//  1. Find the rows in the lineality space of the cone: the equations and lines,
//     declared or implicit. Thin them out by one linear program each.
//  2. Pass to the quotient by that space, where the cone is pointed. Of rows that
//     become equal, keep the first.
//  3. Of the rest, exactly the extreme rays are needed: see clarkson.go.

import (
	"context"
	"slices"

	"github.com/exactvlp/exactvlp/internal/homogeneous"
	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
)

// A List is one description of a polyhedron, in the order of its author.
type List struct {
	From   model.Description
	Dim    int
	Rows   rat.Matrix // inequalities [b, a…], or generators [t, y…]
	Linear []bool     // for each row: whether it is an equation, or a line
	Given  rat.Matrix // further inequalities, which hold but cannot be deleted
}

// ListOf returns the inequalities and then the equations of p, or its vertices, rays and lines.
func ListOf(p *model.Polyhedron, from model.Description) List {
	list := List{From: from, Dim: p.Dim, Rows: slices.Concat(p.Inequalities, p.Equations)}
	linear := len(p.Equations)
	if from == model.ByGenerators {
		list.Rows, linear = nil, len(p.Lines)
		for _, y := range p.Vertices {
			list.Rows = append(list.Rows, homogeneous.Lift(1, y))
		}
		for _, y := range slices.Concat(p.Rays, p.Lines) {
			list.Rows = append(list.Rows, homogeneous.Lift(0, y))
		}
	}
	for i := range list.Rows {
		list.Linear = append(list.Linear, i >= len(list.Rows)-linear)
	}
	return list
}

// cone returns the cone of the list, and how many generators precede the rows. For
// inequalities, the first is 1 ≥ 0.
func (l List) cone(exactOnly bool) (c cone, fixed int) {
	var given []rat.IntVec
	if l.From == model.ByInequalities {
		given = append([]rat.IntVec{homogeneous.Trivial(l.Dim)}, primitives(l.Given)...)
	}
	return cone{l.Dim + 1, slices.Concat(given, primitives(l.Rows)), slices.Concat(make([]bool, len(given)), l.Linear), exactOnly}, len(given)
}

// A Redundancy says which rows can go. Indices count from 0, and increase.
type Redundancy struct {
	Redundant []int // without all of these the set is the same, and without any other it is not
	Equations []int // the other rows that hold with equality on the whole set, or that are lines of it
	Empty     bool  // the other rows contradict each other; Equations then has only the declared ones
}

// Redundant finds the rows to delete. Where there is a choice, a declared equation or
// line is kept before other rows, and an earlier row before a later one.
func Redundant(ctx context.Context, l List, exactOnly bool) (*Redundancy, error) {
	c, fixed := l.cone(exactOnly)
	inside, centre, err := c.lineality(ctx)
	if err != nil {
		return nil, err
	}
	r := &Redundancy{Empty: l.From == model.ByInequalities && inside[0] || l.From == model.ByGenerators && len(l.Rows) == 0}
	var needed []int
	if r.Empty && fixed > 0 {
		needed, err = c.conflict(ctx, fixed)
		inside = c.isLine
	} else {
		needed, err = c.needed(ctx, fixed, inside, centre)
	}
	if err != nil {
		return nil, err
	}
	slices.Sort(needed)
	for i := range l.Rows {
		if _, kept := slices.BinarySearch(needed, fixed+i); !kept {
			r.Redundant = append(r.Redundant, i)
		} else if inside[fixed+i] {
			r.Equations = append(r.Equations, i)
		}
	}
	return r, nil
}

// needed returns generators that give the whole cone together with the first fixed
// ones, and none of which can be spared.
func (c cone) needed(ctx context.Context, fixed int, inside []bool, centre rat.IntVec) ([]int, error) {
	linear := indicesWhere(len(inside), func(i int) bool { return inside[i] })
	lineality, _, err := spanOf(ctx, c.n, pick(c.vectors, linear))
	if err != nil {
		return nil, err
	}
	fixedLinear, _ := slices.BinarySearch(linear, fixed)
	spanning, err := c.only(linear).spanning(ctx, fixedLinear)
	if err != nil {
		return nil, err
	}

	var rays []int
	var images []rat.IntVec
	var heights rat.Vec
	normals, c0, seen := entries(lineality.normals), centre.Vec(), map[string]bool{}
	sparseNormals := normals.Sparse()
	for i, v := range c.vectors {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if inside[i] {
			continue
		}
		row := v.Vec()
		image, height := v, c0.Dot(row)
		if len(normals) < c.n {
			products := make(rat.Vec, len(normals))
			for k, normal := range sparseNormals {
				products[k] = normal.Dot(row)
			}
			image = products.Primitive()
			first := products.Sparse()[0]
			height = height.Mul(image.At(first.Index)).Quo(first.Value)
		}
		if name := key(image); !seen[name] {
			seen[name] = true
			rays, images, heights = append(rays, i), append(images, image), append(heights, height)
		}
	}
	extreme, err := cone{n: len(normals), vectors: images, exactOnly: c.exactOnly}.extremeRays(ctx, heights)
	return slices.Concat(pick(linear, spanning), pick(rays, extreme)), err
}

// spanning is needed for a cone that is a linear space.
func (c cone) spanning(ctx context.Context, fixed int) ([]int, error) {
	lines := indicesWhere(len(c.vectors), c.line)
	_, basis, err := spanOf(ctx, c.n, pick(c.vectors, lines))
	if lines = pick(lines, basis); err != nil {
		return nil, err
	}
	rays := indicesWhere(len(c.vectors), func(i int) bool { return !c.line(i) && !c.vectors[i].IsZero() })
	if len(rays) == 0 {
		return lines, nil
	}
	candidates := slices.Concat(lines, rays)
	if len(rays) > 4*c.n {
		given, _ := slices.BinarySearch(rays, fixed) // these stay, and may make a line redundant
		if candidates, err = c.newcomers(ctx, slices.Concat(lines, rays[:given]), rays[given:]); err != nil {
			return nil, err
		}
	}
	p, err := newPolar(ctx, c.only(candidates))
	if err != nil {
		return nil, err
	}
	var kept []int
	for k, i := range slices.Backward(candidates) {
		dropped := false
		if i >= fixed {
			if dropped, err = p.dropIfRedundant(ctx, k); err != nil {
				return nil, err
			}
		}
		if !dropped {
			kept = append(kept, i)
		}
	}
	return kept, nil
}

// newcomers appends to kept the rays that those before them do not generate. The others
// would be dropped anyway, and this finds them by far smaller linear programs.
func (c cone) newcomers(ctx context.Context, kept, rays []int) (_ []int, err error) {
	var p *polar
	for _, i := range rays {
		if p == nil {
			if p, err = newPolar(ctx, c.only(kept)); err != nil {
				return nil, err
			}
		}
		z, _, err := p.separate(ctx, c.vectors[i])
		if err != nil {
			return nil, err
		}
		if z != nil {
			kept, p = append(kept, i), nil
		}
	}
	return kept, nil
}

// conflict is needed for inequalities that imply −1 ≥ 0. It drops each row, from the
// last, if the others still do. That takes a linear program only for a row that has a
// part in the latest proof.
func (c cone) conflict(ctx context.Context, fixed int) (kept []int, err error) {
	p, err := newPolar(ctx, c)
	if err != nil {
		return nil, err
	}
	absurd := c.vectors[0].Neg()
	z, proof, err := p.separate(ctx, absurd)
	if z != nil {
		return nil, badWitness("an empty set")
	}
	for i := len(c.vectors) - 1; i >= fixed && err == nil; i-- {
		if err = p.use(i, false); err != nil || !slices.Contains(proof, i) {
			continue
		}
		var without []int
		if z, without, err = p.separate(ctx, absurd); z != nil {
			kept, err = append(kept, i), p.use(i, true)
		} else {
			proof = without
		}
	}
	return kept, err
}
