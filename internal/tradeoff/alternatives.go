package tradeoff

import (
	"context"
	"fmt"
	"slices"
	"sync/atomic"

	"github.com/exactvlp/exactvlp/internal/homogeneous"
	"github.com/exactvlp/exactvlp/internal/modular"
	"github.com/exactvlp/exactvlp/internal/oracle"
	"github.com/exactvlp/exactvlp/internal/parallel"
	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
	"github.com/exactvlp/exactvlp/simplex"
)

// Another feasible point has the objective values of x exactly if some direction d ≠ 0 has
// Pd = 0, and leaves none of the constraints that are tight at x. Compare O. L. Mangasarian,
// "Uniqueness of solution in linear programming" (1979). The cheap tests come first:
//
//  1. A direction that served for another vertex often serves again.
//  2. The multipliers of the vertex's weighted sum pin down every variable and row for which
//     they are not 0. If those equations and Pd = 0 have full rank, x is unique.
//  3. A linear program looks for a direction that loosens a tight constraint.
//  4. If there is none, the tight constraints are equations too, and their rank decides.

// A finder looks for second points, on one thread.
type finder struct {
	*model.Problem
	columns   []rat.Sparse // of the objectives and then the rows
	exactOnly bool
	lp        oracle.Program
	recent    []move  // the latest first
	scratch   rat.Vec // for a point
}

// A move is a direction that changes no objective, with what it does to the rows.
type move struct{ variables, rows rat.Sparse }

// keptMoves is the number of recent moves that are tried.
const keptMoves = 16

// alternatives returns for each vertex the changes that lead to a second point, if it has one.
// The first points are those of the solution, unless that is nil.
func (im *image) alternatives(
	ctx context.Context, p *model.Problem, solution *model.Solution, regions []model.WeightRegion, exactOnly bool,
) ([][]model.Change, error) {
	if solution != nil && len(solution.Points) != len(regions) {
		return nil, errOtherProblem
	}
	lp, err := oracle.NewProgram(ctx, p, exactOnly)
	if err != nil {
		return nil, err
	}
	columns := make([]rat.Sparse, len(p.ColumnBounds))
	for i, row := range slices.Concat(p.Objectives, p.Rows) {
		for _, e := range row {
			columns[e.Index] = append(columns[e.Index], rat.Entry{Index: i, Value: e.Value})
		}
	}
	changes := make([][]model.Change, len(regions))
	var next atomic.Int64
	var cloning parallel.Lock
	clone := func() oracle.Program {
		cloning.Lock()
		defer cloning.Unlock()
		return oracle.Program{Solver: lp.Clone(), Reduction: lp.Reduction}
	}
	err = parallel.Workers(ctx, func(ctx context.Context, _ int) (err error) {
		f := finder{Problem: p, columns: columns, exactOnly: exactOnly, lp: clone(), scratch: make(rat.Vec, len(columns))}
		for v := int(next.Add(1)) - 1; v < len(regions) && err == nil; v = int(next.Add(1)) - 1 {
			var given rat.Vec
			if solution != nil {
				given = solution.Points[v]
			}
			changes[v], err = f.second(ctx, im.Vertices[v], im.turned(regions[v].Interior).Primitive().Vec(), given)
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	return changes, nil
}

// second returns the changes to a second point for a vertex, which alone minimises u·y.
func (f *finder) second(ctx context.Context, vertex, u, given rat.Vec) ([]model.Change, error) {
	var optimum *simplex.Result
	var first point
	least, err := u.Dot(vertex).Sub(offsetAlong(u, f.Offset)), ctx.Err()
	switch {
	case err != nil:
		return nil, err
	case given == nil:
		if optimum, err = f.minimize(ctx, u, least); err != nil {
			return nil, err
		}
		x, t := optimum.ScaledPoint()
		first = point{f.scratch, t}
		clear(first.x)
		for _, e := range f.lp.Reduction.ScaledPoint(x.Sparse(), t) {
			first.x[e.Index] = e.Value
		}
	case len(given) != len(f.columns):
		return nil, errOtherProblem
	default:
		scaled := homogeneous.Point(given).Vec()
		first = point{scaled[1:], scaled[0]}
		if !u.Dot(f.Apply(first.x)).Equal(least.Mul(first.t)) || !satisfies(f.Rows, f.RowBounds, f.ColumnBounds, first) {
			return nil, errOtherProblem
		}
	}
	for k, m := range f.recent {
		if step := f.step(first, m); !step.IsZero() {
			copy(f.recent[1:], f.recent[:k])
			f.recent[0] = m
			return f.take(first, m, step)
		}
	}
	if optimum == nil {
		if optimum, err = f.minimize(ctx, u, least); err != nil {
			return nil, err
		}
	}
	c, variables := f.freedom(first, u, optimum)
	d, err := c.anyDirection(ctx, f.exactOnly)
	if d == nil {
		return nil, err
	}
	m := f.newMove(d, variables)
	f.recent = slices.Insert(f.recent[:min(len(f.recent), keptMoves-1)], 0, m)
	return f.take(first, m, f.step(first, m))
}

func offsetAlong(u, offset rat.Vec) rat.Rat {
	if offset == nil {
		return rat.Rat{}
	}
	return u.Dot(offset)
}

// minimize solves a weighted sum, whose minimum without the offset must be least.
func (f *finder) minimize(ctx context.Context, u rat.Vec, least rat.Rat) (*simplex.Result, error) {
	optimum, err := f.lp.Minimize(ctx, u)
	if err == nil && (optimum.Status != simplex.Optimal || !optimum.Value.Add(u.Dot(f.lp.Reduction.Problem.Offset)).Equal(least)) {
		err = errOtherProblem
	}
	return optimum, err
}

// freedom returns the cone of the moves that p can make, in the variables that the multipliers
// of the optimum for u do not pin down, and lists those.
func (f *finder) freedom(p point, u rat.Vec, optimum *simplex.Result) (c *cone, variables []int) {
	y, t := optimum.ScaledMultipliers()
	onRows := f.lp.Reduction.Multipliers(u.Scale(t), y).Dense(len(f.Rows))
	multipliers := slices.Concat(u.Scale(t.Neg()), onRows)
	tight := func(bounds rat.Interval, value rat.Rat) rat.Interval {
		bounds = p.scaled(bounds)
		return rat.Interval{HasLo: bounds.HasLo && value.Equal(bounds.Lo), HasHi: bounds.HasHi && value.Equal(bounds.Hi)}
	}
	c = new(cone)
	rows := make([]rat.Sparse, len(multipliers))
	var reducedCost rat.Sum
	for j, column := range f.columns {
		reducedCost.Reset()
		for _, e := range column {
			reducedCost.AddProduct(e.Value, multipliers[e.Index])
		}
		if reducedCost.Sign() != 0 {
			continue
		}
		if bounds := tight(f.ColumnBounds[j], p.x[j]); !bounds.HasLo || !bounds.HasHi {
			for _, e := range column {
				rows[e.Index] = append(rows[e.Index], rat.Entry{Index: len(variables), Value: e.Value})
			}
			variables, c.columnBounds = append(variables, j), append(c.columnBounds, bounds)
		}
	}
	for k, row := range rows {
		if len(row) == 0 {
			continue
		}
		if i := k - len(u); i < 0 || !onRows[i].IsZero() {
			c.add(row, zero())
		} else if bounds := tight(f.RowBounds[i], f.Rows[i].Dot(p.x)); bounds.HasLo || bounds.HasHi {
			c.add(row, bounds)
		}
	}
	return c, variables
}

// anyDirection returns a direction of the cone other than 0, or nil. It may change the cone's
// bounds, but not the cone.
func (c *cone) anyDirection(ctx context.Context, exactOnly bool) (rat.Vec, error) {
	if j, err := c.undetermined(ctx); j < 0 {
		return nil, err
	}
	slack := make(rat.Vec, len(c.columnBounds))
	for j, bounds := range c.columnBounds {
		slack[j] = sign(bounds)
	}
	for i, row := range c.rows {
		for _, e := range row {
			slack[e.Index] = slack[e.Index].Add(sign(c.rowBounds[i]).Mul(e.Value))
		}
	}
	if !slack.IsZero() {
		if d, err := c.direction(ctx, slack.Sparse(), exactOnly); d != nil || err != nil {
			return d, err
		}
	}
	for _, list := range [][]rat.Interval{c.rowBounds, c.columnBounds} {
		for k, bounds := range list {
			if bounds.HasLo || bounds.HasHi {
				list[k] = zero()
			}
		}
	}
	for { // only an unlucky prime makes this go round
		j, err := c.undetermined(ctx)
		if j < 0 {
			return nil, err
		}
		if d, err := c.direction(ctx, unit(j), exactOnly); d != nil || err != nil {
			return d, err
		}
		c.columnBounds[j] = zero()
	}
}

func unit(j int) rat.Sparse { return rat.Sparse{{Index: j, Value: rat.Int(1)}} }

// undetermined returns a variable that the equations of the cone seem to leave free. It
// returns −1 if they allow only 0, and with an error.
func (c *cone) undetermined(ctx context.Context) (int, error) {
	var equations []rat.Sparse
	for i, bounds := range c.rowBounds {
		if bounds.HasLo && bounds.HasHi {
			equations = append(equations, c.rows[i])
		}
	}
	isFixed := make([]bool, len(c.columnBounds))
	for j, bounds := range c.columnBounds {
		isFixed[j] = bounds.HasLo && bounds.HasHi
	}
	for k, row := range equations {
		equations[k] = slices.DeleteFunc(slices.Clone(row), func(e rat.Entry) bool { return isFixed[e.Index] })
	}
	pivots, err := modular.FirstPrime.Pivots(ctx, equations, len(isFixed))
	if err != nil {
		return -1, err
	}
	for _, j := range pivots {
		isFixed[j] = true
	}
	return slices.Index(isFixed, false), nil
}

// newMove returns the move for a direction in some of the variables.
func (f *finder) newMove(d rat.Vec, variables []int) (m move) {
	m.variables = d.Sparse()
	for k, e := range m.variables {
		m.variables[k].Index = variables[e.Index]
	}
	d = m.variables.Dense(len(f.columns))
	rows := make(rat.Vec, len(f.Rows))
	for i, row := range f.Rows {
		rows[i] = row.Dot(d)
	}
	m.rows = rows.Sparse()
	return m
}

// step returns how far p.x can go along a move, or else against it. It is 0 if p can do
// neither, and one unit if nothing stops it.
func (f *finder) step(p point, m move) rat.Rat {
	var steps rat.Interval
	limit := func(bounds rat.Interval, value, rate rat.Rat) (isStuck bool) {
		bounds = p.scaled(bounds)
		if rate.Sign() < 0 {
			bounds = rat.Interval{Lo: bounds.Hi, HasLo: bounds.HasHi, Hi: bounds.Lo, HasHi: bounds.HasLo}
		}
		if lo := bounds.Lo.Sub(value).Quo(rate); bounds.HasLo && (!steps.HasLo || lo.Cmp(steps.Lo) > 0) {
			steps.Lo, steps.HasLo = lo, true
		}
		if hi := bounds.Hi.Sub(value).Quo(rate); bounds.HasHi && (!steps.HasHi || hi.Cmp(steps.Hi) < 0) {
			steps.Hi, steps.HasHi = hi, true
		}
		return steps.HasLo && steps.HasHi && steps.Lo.Equal(steps.Hi)
	}
	switch {
	case slices.ContainsFunc(m.variables, func(e rat.Entry) bool { return limit(f.ColumnBounds[e.Index], p.x[e.Index], e.Value) }),
		slices.ContainsFunc(m.rows, func(e rat.Entry) bool { return limit(f.RowBounds[e.Index], f.Rows[e.Index].Dot(p.x), e.Value) }):
		return rat.Rat{}
	case !steps.HasHi:
		return p.t
	case !steps.Hi.IsZero():
		return steps.Hi
	case !steps.HasLo:
		return p.t.Neg()
	}
	return steps.Lo
}

// take makes a move from a feasible point, and substitutes the second point into every bound,
// row and objective that holds a changed variable. It uses up the first point.
func (f *finder) take(p point, m move, step rat.Rat) ([]model.Change, error) {
	changes, shift := make([]model.Change, len(m.variables)), make(rat.Vec, len(f.Objectives))
	isRight := !step.IsZero()
	var rows []int
	for k, e := range m.variables {
		j, from := e.Index, p.x[e.Index]
		p.x[j] = from.Add(step.Mul(e.Value))
		changes[k] = model.Change{Variable: j, From: from.Quo(p.t), To: p.x[j].Quo(p.t)}
		isRight = isRight && f.ColumnBounds[j].Contains(changes[k].To)
		for _, c := range f.columns[j] {
			if i := c.Index - len(shift); i >= 0 {
				rows = append(rows, i)
			} else {
				shift[c.Index] = shift[c.Index].Add(c.Value.Mul(p.x[j].Sub(from)))
			}
		}
	}
	slices.Sort(rows)
	isMissed := func(i int) bool { return !p.scaled(f.RowBounds[i]).Contains(f.Rows[i].Dot(p.x)) }
	if !isRight || !shift.IsZero() || slices.ContainsFunc(slices.Compact(rows), isMissed) {
		return nil, fmt.Errorf("%w: a second point of a vertex fails its check", oracle.ErrInternal)
	}
	return changes, nil
}
