package simplex

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/exactvlp/exactvlp/rat"
	"github.com/exactvlp/exactvlp/simplex/internal/exact"
	"github.com/exactvlp/exactvlp/simplex/internal/floating"
	"github.com/exactvlp/exactvlp/simplex/internal/integer"
	"github.com/exactvlp/exactvlp/simplex/internal/loose"
)

// A Problem is a feasible set with the linear forms to be weighed.
type Problem struct {
	Objectives   []rat.Sparse   // the rows of P
	Rows         []rat.Sparse   // the rows of B
	RowBounds    []rat.Interval // [a, b], one a row
	ColumnBounds []rat.Interval // [l, s], one a variable; this sets their number
}

// Options tune a [Solver]. The zero value is the default.
type Options struct {
	// ExactOnly turns floating point off. The optimal values are the same.
	ExactOnly bool

	// TieBreak is nil, or has one weight an objective. Among optimal points, one
	// that minimises TieBreak·Px is then preferred. This is not proved.
	TieBreak rat.Vec
}

func (p *Problem) validate(o Options) error {
	if len(p.Rows) != len(p.RowBounds) {
		return fmt.Errorf("there are %d rows, but %d row bounds", len(p.Rows), len(p.RowBounds))
	}
	if len(o.TieBreak) != 0 && len(o.TieBreak) != len(p.Objectives) {
		return fmt.Errorf("there are %d objectives, but %d tie-break weights", len(p.Objectives), len(o.TieBreak))
	}
	n := len(p.ColumnBounds)
	size := n
	for i, line := range slices.Concat(p.Rows, p.Objectives) {
		if size += 1 + len(line); line.Fits(n) {
			continue
		}
		kind := "row"
		if i >= len(p.Rows) {
			kind, i = "objective", i-len(p.Rows)
		}
		return fmt.Errorf("%s %d: the indices must increase and name one of the %d variables", kind, i+1, n)
	}
	if size > math.MaxInt32/2 {
		return errors.New("the problem has more than a billion entries")
	}
	return nil
}

// A layout is what the clones of a solver and their results share. The columns
// that appear in some row make up the core, which the simplex method solves.
type layout struct {
	form        exact.Form
	model       *floating.Model // nil without floating point
	width       int             // the number of all columns
	core        []int           // the index of each core column among them
	loose       *loose.Set
	tie         []integer.Int
	emptyColumn bool
}

// newLayout scales the problem to integers, and returns the core's bounds too.
func newLayout(p *Problem, tieBreak rat.Vec) (*layout, []exact.Bounds) {
	l := &layout{width: len(p.ColumnBounds), emptyColumn: slices.ContainsFunc(p.ColumnBounds, rat.Interval.IsEmpty)}
	inRow := make([]bool, l.width)
	for _, row := range p.Rows {
		for _, e := range row {
			inRow[e.Index] = inRow[e.Index] || !e.Value.IsZero()
		}
	}
	q := len(p.Objectives)
	place := make([]int32, l.width) // in the core or among the loose columns
	bounds := make([]exact.Bounds, 0, l.width+len(p.Rows))
	var columns []loose.Column
	for j, in := range p.ColumnBounds {
		if b := exact.NewBounds(in, integer.Of(1)); inRow[j] {
			place[j], l.core, bounds = int32(len(l.core)), append(l.core, j), append(bounds, b)
		} else {
			place[j], columns = int32(len(columns)), append(columns, loose.Column{Index: j, Costs: make([]integer.Int, q), Bounds: b})
		}
	}
	f := &l.form
	f.M, f.N, f.Q = len(p.Rows), len(l.core), q
	f.Rows.Reset(f.N)
	var fractions []integer.Frac
	var nums []integer.Int
	for i, line := range slices.Concat(p.Rows, p.Objectives) {
		fractions = fractions[:0]
		for _, e := range line {
			fractions = append(fractions, integer.FromRat(e.Value))
		}
		var scale integer.Int
		nums, scale = integer.Clear(nums[:0], fractions)
		for k, e := range line {
			switch {
			case nums[k].IsZero():
			case inRow[e.Index]:
				f.Rows.Append(place[e.Index], nums[k])
			default:
				columns[place[e.Index]].Costs[i-f.M] = nums[k]
			}
		}
		f.Rows.EndLine()
		if f.Scale = append(f.Scale, scale); i < f.M {
			bounds = append(bounds, exact.NewBounds(p.RowBounds[i], scale))
		}
	}
	f.Columns.Transpose(&f.Rows)
	f.Rows.Densify()
	f.Columns.Densify()
	if !tieBreak.IsZero() {
		l.tie, _ = l.scaleWeights(tieBreak)
	}
	l.loose = loose.New(columns, q, l.tie)
	return l, bounds
}

// scaleWeights returns integers W with W·C = den·w·P, for the scaled objectives C.
func (l *layout) scaleWeights(w rat.Vec) (weights []integer.Int, den integer.Int) {
	var spare [32]integer.Frac
	fractions := spare[:0]
	for k, x := range w {
		fractions = append(fractions, integer.FromRat(x).Over(l.form.Scale[l.form.M+k]))
	}
	return integer.Clear(make([]integer.Int, 0, len(w)), fractions)
}
