package presolve

import (
	"slices"
	"sync"

	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
)

// A Reduction is a presolved problem, with the way back to the original. Its
// methods are safe for concurrent use. They leave their arguments alone, and may
// return them.
type Reduction struct {
	// Problem has the objectives, the sense, the ordering cone and the image of
	// the original, and is infeasible exactly if that is. Its Offset is not nil. It
	// may have no rows and no columns, and has no row with a single entry.
	//
	// P[S] + Offset is the original's too, unless the cone is of the kind
	// ConeOrthant. Then dominated points may be missing from it. The image stays
	// the same, and so minimizers of Problem restore to minimizers.
	Problem *model.Problem

	postsolve
	rows, columns renumbering // the rows include the objectives
	applied       [rules]int
	refuted       bool       // the presolve found the original infeasible
	farkas        rat.Sparse // its proof
}

// postsolve lists what the reductions have to undo, in the order in which they were made.
type postsolve struct {
	primal []primalStep
	dual   []dualStep
}

// A primalStep turns a point or direction of the problem after a reduction into
// one of the problem before it. Removed variables start at 0. The vector is a
// direction if t is 0, and else t times a point.
type primalStep interface {
	restore(x rat.Vec, t rat.Rat)
	variables() []int // all that restore reads or sets; there is at least one
}

// A dualStep turns multipliers of the problem after a reduction into ones that
// prove as much before it. Removed rows start at 0. The multiplier of an
// objective is the negative of its weight.
type dualStep interface {
	restore(y rat.Vec)
	markCompared(rows []bool) // marks what restore compares, and what the marked rows are computed from
}

// reduction collects what is left of p.
func (s *presolver) reduction(p *model.Problem) *Reduction {
	q := s.objectives
	r := &Reduction{
		Problem: &model.Problem{
			Name: p.Name, Maximize: p.Maximize, Offset: s.offset, ObjectiveNames: p.ObjectiveNames,
			Cone: p.Cone, DualityParameter: p.DualityParameter,
		},
		postsolve: s.postsolve, applied: s.applied,
	}
	r.rows.init(s.rowGone)
	r.columns.init(s.columnGone)
	if s.infeasible {
		y := s.farkas.Dense(len(s.rows))
		r.undoDual(y)
		r.refuted, r.farkas = true, y[q:].Sparse()
		r.Problem.Objectives, r.Problem.Rows = make([]rat.Sparse, q), make([]rat.Sparse, 1)
		r.Problem.RowBounds = []rat.Interval{rat.AtLeast(rat.Int(1))}
		return r
	}
	sizes := make([]int, len(s.rows))
	for i, row := range s.rows {
		sizes[i] = len(row)
	}
	rows := carve[rat.Sparse](sizes)
	r.Problem.ColumnBounds = make([]rat.Interval, len(r.columns.origin))
	for k := 0; k < len(r.columns.origin) && s.ctx.Err() == nil; k++ {
		j := r.columns.origin[k]
		r.Problem.ColumnBounds[k] = s.columnBounds[j]
		for _, c := range s.columns[j] {
			rows[c.index] = append(rows[c.index], rat.Entry{Index: k, Value: c.value})
		}
	}
	for k, i := range r.rows.origin {
		rows[k], s.rowBounds[k] = rows[i], s.rowBounds[i]
	}
	m := len(r.rows.origin)
	r.Problem.Objectives, r.Problem.Rows, r.Problem.RowBounds = rows[:q:q], rows[q:m:m], s.rowBounds[q:m:m]
	return r
}

// Point turns a feasible point of r.Problem into one of the original, with the same Px + Offset.
func (r *Reduction) Point(x rat.Sparse) rat.Sparse { return r.ScaledPoint(x, rat.Int(1)) }

// Direction turns a recession direction of r.Problem into one of the original, with the same Pd.
func (r *Reduction) Direction(d rat.Sparse) rat.Sparse { return r.ScaledPoint(d, rat.Rat{}) }

// ScaledPoint is Point for t > 0 times a point, and returns t times the original's. With a
// common denominator for t, it takes no gcd of two long numbers.
func (r *Reduction) ScaledPoint(x rat.Sparse, t rat.Rat) rat.Sparse {
	if len(r.primal) == 0 {
		return r.columns.renumber(x, 0)
	}
	return r.columns.edit(x, 0, func(dense rat.Vec) {
		for _, step := range slices.Backward(r.primal) {
			step.restore(dense, t)
		}
	})
}

// Multipliers turns row multipliers that prove weight·(Px + Offset) ≥ β for
// r.Problem, which is feasible, into multipliers that prove it for the original,
// in the sense of [model.Certificate]. The inequality must hold on the image, so
// the weight lies in the dual of the ordering cone, or in its negative when maximising.
//
// With a nil weight, it does the same for a proof of infeasibility.
func (r *Reduction) Multipliers(weight rat.Vec, u rat.Sparse) rat.Sparse {
	q := len(r.Problem.Objectives)
	switch {
	case r.refuted:
		return slices.Clone(r.farkas)
	case len(r.dual) == 0:
		return r.rows.renumber(u, q)
	}
	return r.rows.edit(u, q, func(y rat.Vec) {
		for k, w := range weight {
			y[k] = w.Neg()
		}
		r.undoDual(y)
	})
}

func (r *Reduction) undoDual(y rat.Vec) {
	for _, step := range slices.Backward(r.dual) {
		step.restore(y)
	}
}

// A renumbering relates the rows or columns that are left to those of the original.
// Its methods take sparse vectors whose indices leave out the first skip of them.
type renumbering struct {
	origin  []int
	size    int       // of the original
	scratch sync.Pool // of *rat.Vec, all 0
}

func (n *renumbering) init(gone []bool) {
	n.size, n.origin = len(gone), make([]int, 0, len(gone))
	for i := range gone {
		if !gone[i] {
			n.origin = append(n.origin, i)
		}
	}
}

// renumber returns v with the original's indices.
func (n *renumbering) renumber(v rat.Sparse, skip int) rat.Sparse {
	if len(n.origin) == n.size {
		return v
	}
	v = slices.Clone(v)
	for k := range v {
		v[k].Index = n.origin[skip+v[k].Index] - skip
	}
	return v
}

// edit is like renumber, and lets change work on the dense vector.
func (n *renumbering) edit(v rat.Sparse, skip int, change func(rat.Vec)) rat.Sparse {
	scratch, ok := n.scratch.Get().(*rat.Vec)
	if !ok {
		scratch = new(make(rat.Vec, n.size))
	}
	dense := *scratch
	for _, e := range v {
		dense[n.origin[skip+e.Index]] = e.Value
	}
	change(dense)
	count := 0
	for i := skip; i < len(dense); i++ {
		if !dense[i].IsZero() {
			count++
		}
	}
	edited := make(rat.Sparse, 0, count)
	for i := skip; i < len(dense); i++ {
		if !dense[i].IsZero() {
			edited = append(edited, rat.Entry{Index: i - skip, Value: dense[i]})
		}
	}
	clear(dense)
	n.scratch.Put(scratch)
	return edited
}

// boundsFor returns the bounds that t times a point must keep, or a direction if t is 0.
func boundsFor(in rat.Interval, t rat.Rat) rat.Interval {
	in.Lo, in.Hi = in.Lo.Mul(t), in.Hi.Mul(t)
	return in
}

// dot returns terms·v, for terms in any order. It is quick where v is mostly 0,
// and spares a lone term with the factor ±1 the gcd of a long number.
func dot(terms rat.Sparse, v rat.Vec) rat.Rat {
	var last *rat.Entry
	count := 0
	for k := range terms {
		if !v[terms[k].Index].IsZero() {
			last, count = &terms[k], count+1
		}
	}
	switch {
	case count == 0:
		return rat.Rat{}
	case count > 1:
		return terms.Dot(v)
	case last.Value.Equal(rat.Int(1)):
		return v[last.Index]
	case last.Value.Equal(rat.Int(-1)):
		return v[last.Index].Neg()
	}
	return last.Value.Mul(v[last.Index])
}

// reducedCost returns the coefficient that the multipliers y leave on a column.
func reducedCost(column rat.Sparse, y rat.Vec) rat.Rat { return dot(column, y).Neg() }
