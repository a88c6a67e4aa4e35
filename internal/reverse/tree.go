package reverse

// Either description, in homogeneous coordinates, is the list of rows of a cone whose
// extreme rays are the other description. Redundant rows go first, and with them the
// equations and the lines, so that the cone is pointed and has full dimension. A
// hyperplane then slices it to a polytope. So rays and facets are vertices like any
// other, and each is met once.

import (
	"context"
	"fmt"
	"slices"

	"github.com/exactvlp/exactvlp/internal/homogeneous"
	"github.com/exactvlp/exactvlp/internal/oracle"
	"github.com/exactvlp/exactvlp/internal/query"
	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
)

// A Basis lists, in increasing order, rows of a [Tree] that meet in a vertex.
type Basis []int

// A Tally holds numbers of vertices, extreme rays and facets.
type Tally struct{ Vertices, Rays, Inequalities int64 }

func (t *Tally) add(u Tally) {
	t.Vertices, t.Rays, t.Inequalities = t.Vertices+u.Vertices, t.Rays+u.Rays, t.Inequalities+u.Inequalities
}

func (t Tally) total() int64 { return t.Vertices + t.Rays + t.Inequalities }

// A Tree is the polytope {z : Rows·z ≥ 0, Slice·z = 1} with the root of the search. It is
// all that a worker needs beside a task, and never changes. It is part of the checkpoint
// format: fields may be added, and none may change its name or meaning.
type Tree struct {
	From model.Description
	Dim  int // of the polyhedron's space

	// z stands for the sum of z[j]·Axes[j], which is a canonical generator or inequality.
	// Without axes there is nothing to search.
	Axes    []rat.IntVec
	Rows    []rat.IntVec
	Slice   rat.IntVec
	Root    Basis
	IsPoint []bool // for each row, if the rows are generators

	// What is known without a search.
	Given    Tally        // the irredundant items of the given description
	Subspace []rat.IntVec // the canonical lines or equations of the other one
	Apex     []rat.IntVec // the vertex of a cone that is given by inequalities
}

// Plan returns the tree for the given description of a valid polyhedron, or nil if that is empty.
func Plan(ctx context.Context, p *model.Polyhedron, from model.Description, exactOnly bool) (*Tree, error) {
	if from == model.ByGenerators && len(p.Vertices) == 0 {
		return nil, nil
	}
	list := query.ListOf(p, from)
	redundancy, err := query.Redundant(ctx, list, exactOnly)
	if err != nil || redundancy.Empty {
		return nil, err
	}
	t := &Tree{From: from, Dim: p.Dim}
	var rows, equations rat.Matrix
	for i, row := range list.Rows {
		if _, isRedundant := slices.BinarySearch(redundancy.Redundant, i); isRedundant {
			continue
		}
		if _, isTight := slices.BinarySearch(redundancy.Equations, i); isTight || list.Linear[i] {
			equations = append(equations, row)
			continue
		}
		switch rows = append(rows, row); {
		case from == model.ByInequalities:
			t.Given.Inequalities++
		case row[0].IsZero():
			t.Given.Rays++
		default:
			t.Given.Vertices++
		}
	}
	if from == model.ByInequalities {
		rows, equations, err = t.splitOffLines(ctx, rows, equations)
	} else {
		rows, equations, err = t.splitOffEquations(ctx, rows, equations)
	}
	if err == nil {
		err = t.restrict(ctx, rows, equations)
	}
	if err == nil && len(t.Axes) > 0 {
		err = t.findRoot(ctx, exactOnly)
	}
	if err != nil {
		return nil, err
	}
	return t, nil
}

// splitOffLines adds 1 ≥ 0 as the last row, and equations that make generators orthogonal to
// the lines. If all inequalities meet in one vertex, which would have very many bases, it
// sets that aside and leaves only the rays.
func (t *Tree) splitOffLines(ctx context.Context, rows, equations rat.Matrix) (_, _ rat.Matrix, err error) {
	trivial := rat.Unit(t.Dim+1, 0)
	common, err := slices.Concat(equations, rows).KernelContext(ctx, t.Dim+1)
	if err != nil {
		return nil, nil, err
	}
	normals, err := common.KernelContext(ctx, t.Dim+1) // at most Dim+1 rows in the place of all
	if err != nil {
		return nil, nil, err
	}
	lines, err := subspace(ctx, append(normals, trivial), t.Dim+1)
	if t.Subspace = primitives(lines); err != nil || len(lines) == len(common) {
		return append(rows, trivial), slices.Concat(equations, lines), err
	}
	apex, err := slices.Concat(normals, lines).KernelContext(ctx, t.Dim+1)
	if err != nil {
		return nil, nil, err
	}
	t.Apex = []rat.IntVec{apex[0].Scale(apex[0][0]).Primitive()}
	return rows, slices.Concat(equations, lines, rat.Matrix{trivial}), nil
}

// splitOffEquations makes inequalities 0 where an equation ends. If there is only one
// vertex, all facets hold it, and it becomes an equation.
func (t *Tree) splitOffEquations(ctx context.Context, rows, equations rat.Matrix) (_, _ rat.Matrix, err error) {
	hull, err := subspace(ctx, slices.Concat(equations, rows), t.Dim+1)
	t.Subspace = primitives(hull)
	for _, equation := range hull {
		entries := equation.Sparse()
		equations = append(equations, rat.Unit(t.Dim+1, entries[len(entries)-1].Index))
	}
	if t.Given.Vertices == 1 {
		rows, equations = rows[1:], append(equations, rows[0])
	}
	for _, row := range rows {
		t.IsPoint = append(t.IsPoint, !row[0].IsZero())
	}
	return rows, equations, err
}

// subspace returns the canonical basis of the vectors that are orthogonal to the rows.
func subspace(ctx context.Context, rows rat.Matrix, n int) (rat.Matrix, error) {
	kernel, err := rows.KernelContext(ctx, n)
	if err != nil {
		return nil, err
	}
	return kernel.RowBasisContext(ctx)
}

func primitives(m rat.Matrix) (list []rat.IntVec) {
	for _, row := range m {
		list = append(list, row.Primitive())
	}
	return list
}

// restrict states the rows in a basis of the solutions of the equations.
func (t *Tree) restrict(ctx context.Context, rows, equations rat.Matrix) error {
	axes, err := equations.KernelContext(ctx, t.Dim+1)
	if err != nil {
		return err
	}
	t.Axes = primitives(axes)
	sparse := axes.Sparse()
	for _, row := range rows {
		if err := ctx.Err(); err != nil {
			return err
		}
		products := make(rat.Vec, len(axes))
		for j, axis := range sparse {
			products[j] = axis.Dot(row)
		}
		t.Rows = append(t.Rows, products.Primitive())
	}
	return nil
}

// findRoot chooses the slice, and a basis that stands for a vertex.
func (t *Tree) findRoot(ctx context.Context, exactOnly bool) error {
	// The sum of independent rows is positive on the whole cone.
	all := make([]int, len(t.Rows))
	for i := range all {
		all[i] = i
	}
	independent, err := t.latestIndependent(ctx, all)
	if err != nil {
		return err
	}
	t.Slice = t.sum(independent)
	if last := len(t.Rows) - 1; t.From == model.ByInequalities && len(t.Apex) == 0 {
		// Without rays, 1 ≥ 0 is positive too, and keeps the numbers shorter.
		ray, err := t.anyPoint(ctx, exactOnly, t.Rows[last])
		if err != nil {
			return err
		}
		if ray == nil {
			t.Slice, t.Rows = t.Rows[last], t.Rows[:last]
		}
	}
	point, err := t.anyPoint(ctx, exactOnly)
	if err != nil {
		return err
	}
	if point == nil {
		return fmt.Errorf("%w: the slice of a cone is empty", oracle.ErrInternal)
	}
	t.Root, err = t.vertexFrom(ctx, point.Primitive())
	return err
}

func (t *Tree) sum(rows []int) rat.IntVec {
	sum := make(rat.Vec, len(t.Axes))
	for _, i := range rows {
		sum = sum.Add(t.Rows[i].Vec())
	}
	return sum.Primitive()
}

// anyPoint returns a point of the polytope at which some more rows are 0, or nil.
func (t *Tree) anyPoint(ctx context.Context, exactOnly bool, zero ...rat.IntVec) (rat.Vec, error) {
	p := &model.Polyhedron{Dim: len(t.Axes), Equations: rat.Matrix{homogeneous.Lift(-1, t.Slice.Vec())}}
	for _, row := range t.Rows {
		p.Inequalities = append(p.Inequalities, homogeneous.Lift(0, row.Vec()))
	}
	for _, row := range zero {
		p.Equations = append(p.Equations, homogeneous.Lift(0, row.Vec()))
	}
	return query.AnyPoint(ctx, query.Set{H: p, ExactOnly: exactOnly})
}

// vertexFrom moves from a point to ever smaller faces, and returns the basis that stands for the last.
func (t *Tree) vertexFrom(ctx context.Context, z rat.IntVec) (Basis, error) {
	for {
		var tight []int
		for i, row := range t.Rows {
			if row.DotSign(z) == 0 {
				tight = append(tight, i)
			}
		}
		basis, err := t.latestIndependent(ctx, tight)
		if err != nil || len(basis) == len(t.Axes)-1 {
			return basis, err
		}
		fixed := []rat.IntVec{t.Slice}
		for _, i := range basis {
			fixed = append(fixed, t.Rows[i])
		}
		end, _, err := rat.Orthogonal(ctx, fixed, z)
		if err != nil {
			return nil, err
		}
		for _, row := range t.Rows { // the polytope is bounded, so some row cuts the way short
			if row.DotSign(end) < 0 {
				end = row.Meet(z, end)
			}
		}
		z = end
	}
}

// latestIndependent picks, from the last of the rows to the first, each that does not depend on those picked.
func (t *Tree) latestIndependent(ctx context.Context, rows []int) (picked Basis, _ error) {
	free := make([]rat.IntVec, len(t.Axes)) // a basis of what is orthogonal to the picked ones
	for j := range free {
		free[j] = rat.Unit(len(free), j).Primitive()
	}
	for _, i := range slices.Backward(rows) {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		row := t.Rows[i]
		k := slices.IndexFunc(free, func(v rat.IntVec) bool { return row.DotSign(v) != 0 })
		if k < 0 {
			continue
		}
		crossing := free[k]
		free, picked = slices.Delete(free, k, k+1), append(picked, i)
		for j, v := range free {
			if row.DotSign(v) != 0 {
				free[j] = row.Meet(crossing, v)
			}
		}
	}
	slices.Reverse(picked)
	return picked, nil
}

// Known returns the part of the other description that needs no search.
func (t *Tree) Known() *model.Polyhedron {
	part := t.Part(t.Apex)
	for _, v := range t.Subspace {
		if t.From == model.ByInequalities {
			part.Lines = append(part.Lines, v.Vec()[1:])
		} else {
			part.Equations = append(part.Equations, v.Vec())
		}
	}
	return part
}

// Part returns the rows of an [Outcome] as a part of the other description.
func (t *Tree) Part(rows []rat.IntVec) *model.Polyhedron {
	part := &model.Polyhedron{Dim: t.Dim}
	if t.From == model.ByInequalities {
		part.Vertices, part.Rays = homogeneous.Split(rows)
		return part
	}
	for _, row := range rows {
		part.Inequalities = append(part.Inequalities, row.Vec())
	}
	return part
}

// fits reports whether b has the form of a basis.
func (t *Tree) fits(b Basis) bool {
	for k, i := range b {
		if i < 0 || i >= len(t.Rows) || k > 0 && i <= b[k-1] {
			return false
		}
	}
	return len(b) == len(t.Axes)-1
}

// isWellFormed checks the lengths in a tree that was read.
func (t *Tree) isWellFormed() bool {
	have := func(n int, list ...rat.IntVec) bool {
		return !slices.ContainsFunc(list, func(v rat.IntVec) bool { return v.Len() != n })
	}
	n := len(t.Axes)
	return have(t.Dim+1, slices.Concat(t.Axes, t.Subspace, t.Apex)...) && have(n, t.Rows...) && have(n, t.Slice) &&
		(t.From == model.ByInequalities || len(t.IsPoint) == len(t.Rows)) && (n == 0 || t.fits(t.Root))
}
