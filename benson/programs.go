package benson

import (
	"math/rand/v2"
	"slices"

	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
	"github.com/exactvlp/exactvlp/simplex"
)

// programs is the read-only data from which the oracles build their linear
// programs. The problem is presolved once: a row with one entry becomes a bound,
// as it does in the verifier, and a row that constrains nothing goes.
type programs struct {
	presolved simplex.Problem
	origin    []int // the problem's number for each row of presolved
	offset    rat.Vec
	ordering  *model.Polyhedron

	// generic is a weight that is positive on the ordering cone and favours no
	// face. It breaks ties, so that optimal points are vertices of the image.
	generic rat.Vec

	options                     Options
	keepPoints, keepMultipliers bool
}

func newPrograms(p *model.Problem, ordering *model.Polyhedron, o Options) *programs {
	programs := &programs{
		presolved: simplex.Problem{Objectives: p.Objectives, ColumnBounds: slices.Clone(p.ColumnBounds)},
		offset:    p.Offset,
		ordering:  ordering,
		generic:   genericWeight(ordering),
		options:   o,
		// The witnesses of an approximation could not be found again afterwards.
		keepPoints:      o.Solution || o.Certificate || !o.Eps.IsZero(),
		keepMultipliers: o.Certificate,
	}
	if programs.offset == nil {
		programs.offset = make(rat.Vec, ordering.Dim)
	}
	lp := &programs.presolved
	for i, row := range p.Rows {
		bounds := p.RowBounds[i]
		only, count := soleEntry(row)
		switch {
		case count == 1:
			lp.ColumnBounds[only.Index] = tighten(lp.ColumnBounds[only.Index], only.Value, bounds)
		case count == 0 && bounds.Contains(rat.Rat{}), !bounds.HasLo && !bounds.HasHi:
		default:
			lp.Rows, lp.RowBounds = append(lp.Rows, row), append(lp.RowBounds, bounds)
			programs.origin = append(programs.origin, i)
		}
	}
	return programs
}

// soleEntry counts the non-zero entries of row up to 2, and returns the last one counted.
func soleEntry(row rat.Sparse) (entry rat.Entry, count int) {
	for i := 0; i < len(row) && count < 2; i++ {
		if !row[i].Value.IsZero() {
			entry, count = row[i], count+1
		}
	}
	return entry, count
}

// tighten intersects the bounds on x with those on coefficient·x.
func tighten(x rat.Interval, coefficient rat.Rat, row rat.Interval) rat.Interval {
	if coefficient.Sign() < 0 {
		row = rat.Interval{Lo: row.Hi, Hi: row.Lo, HasLo: row.HasHi, HasHi: row.HasLo}
	}
	if lo := row.Lo.Quo(coefficient); row.HasLo && (!x.HasLo || lo.Cmp(x.Lo) > 0) {
		x.Lo, x.HasLo = lo, true
	}
	if hi := row.Hi.Quo(coefficient); row.HasHi && (!x.HasHi || hi.Cmp(x.Hi) < 0) {
		x.Hi, x.HasHi = hi, true
	}
	return x
}

func genericWeight(ordering *model.Polyhedron) rat.Vec {
	random := rand.New(rand.NewPCG(1, 1))
	weight := make(rat.Vec, ordering.Dim)
	for _, row := range slices.Concat(ordering.Inequalities, ordering.Equations) {
		weight = weight.AddScaled(rat.Int(1<<16+random.Int64N(1<<16)), row[1:])
	}
	return weight.Primitive().Vec()
}

// restoreRows renumbers multipliers for the rows of the problem, and drops those
// of rows that an oracle added.
func (p *programs) restoreRows(multipliers rat.Sparse) rat.Sparse {
	var restored rat.Sparse
	for _, e := range multipliers {
		if e.Index < len(p.origin) {
			restored = append(restored, rat.Entry{Index: p.origin[e.Index], Value: e.Value})
		}
	}
	return restored
}
