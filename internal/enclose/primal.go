package enclose

import (
	"context"
	"math"
	"slices"

	"github.com/exactvlp/exactvlp/rat"
	"github.com/exactvlp/exactvlp/simplex"
)

// A point stands for an x that satisfies the equations exactly, and the bounds of all
// columns but the pivots.
type point struct {
	slacks []float64 // lower bounds, for the other inequalities in a fixed order
	image  []ball
}

// newPoint returns a point close to the estimate, or nil.
func (v *Prover) newPoint(estimate []float64) *point {
	x := make([]number, len(estimate))
	for j, value := range estimate {
		switch c := &v.columns[j]; {
		case v.isPivot[j]:
			x[j].hi = value
		case c.hasLo && !(value > c.lo.hi):
			x[j] = c.lo
		case c.hasHi && !(value < c.hi.hi):
			x[j] = c.hi
		default:
			x[j].hi = value
		}
	}
	residuals, _ := v.residuals(x)
	for k, j := range v.pivots {
		x[j] = twoSum(x[j].hi, -dot(v.r[k], residuals))
	}
	if !inRange(x) {
		return nil
	}
	_, largest := v.residuals(x)
	shift := v.growth * largest // of the pivots, at most

	p := &point{slacks: make([]float64, 0, 2*len(v.rows))}
	for _, j := range v.pivots {
		var s sum
		s.add(x[j], number{1, 0})
		p.addSlacks(&v.columns[j], &s, shift)
	}
	for i := range v.rows {
		if row := &v.rows[i]; !row.isFixed {
			var s sum
			s.addRow(row.entries, x)
			p.addSlacks(row, &s, shift*row.norm)
		}
	}
	for _, objective := range v.objectives {
		var s sum
		s.addRow(objective.entries, x)
		p.image = append(p.image, s.value().widened(shift*objective.norm))
	}
	return p
}

// residuals estimates those of the equations, and bounds the largest.
func (v *Prover) residuals(x []number) (residuals []float64, largest float64) {
	residuals = make([]float64, len(v.equations))
	for k, i := range v.equations {
		var s sum
		s.addRow(v.rows[i].entries, x)
		residual := s.minus(v.rows[i].lo)
		residuals[k], largest = residual.hi, max(largest, residual.size())
	}
	return residuals, largest
}

func (p *point) addSlacks(l *line, value *sum, shift float64) {
	if l.hasLo {
		p.slacks = append(p.slacks, value.minus(l.lo).widened(shift).least())
	}
	if l.hasHi {
		p.slacks = append(p.slacks, -value.minus(l.hi).widened(shift).most())
	}
}

func allPositive(slacks []float64) bool {
	return !slices.ContainsFunc(slacks, func(x float64) bool { return !(x > 0) })
}

// share returns a t ≥ 0 with slacks + t·anchor ≥ 0, for a positive anchor, or NaN.
func share(slacks, anchor []float64) (t float64) {
	for i, slack := range slacks {
		if !(slack >= 0) {
			t = max(t, -slack/anchor[i]*safety+tiny)
		}
	}
	return t
}

// proveImage fills in the image of (1 − t)·x + t·anchor, which is feasible.
func (v *Prover) proveImage(e *Enclosure, estimate []float64) bool {
	p := v.newPoint(estimate)
	if p == nil {
		return false
	}
	t, largest := share(p.slacks, v.anchor.slacks), 0.0
	for k, y := range p.image {
		anchor := v.anchor.image[k]
		var s sum
		s.add(y.number, twoSum(1, -t))
		s.add(anchor.number, number{t, 0})
		mixed := s.value().widened(y.radius + t*anchor.radius)
		centre, ok := mixed.exact()
		if e.Image, largest = append(e.Image, centre), max(largest, mixed.radius*safety); !ok {
			return false
		}
	}
	var ok bool
	e.Error, ok = number{largest, 0}.exact()
	return ok && t <= 1
}

// findAnchors reports whether there is a point that is well inside the inequalities.
func (v *Prover) findAnchors(ctx context.Context, p simplex.Problem) (bool, error) {
	x, err := v.findDualAnchor(ctx, p)
	if x == nil || err != nil {
		return false, err
	}
	typical := 0.0
	for _, value := range x {
		typical += math.Abs(value) / float64(len(x))
	}
	if typical == 0 {
		typical = 1
	}
	p.Objectives = []rat.Sparse{nil}
	for _, depth := range [...]float64{1.0 / 16, 1.0 / 512, 1.0 / 65536} {
		inside := p
		inside.RowBounds, inside.ColumnBounds = slices.Clone(p.RowBounds), slices.Clone(p.ColumnBounds)
		for i := range v.rows {
			v.rows[i].narrow(&inside.RowBounds[i], depth, typical*v.rows[i].norm)
		}
		for _, j := range v.pivots {
			v.columns[j].narrow(&inside.ColumnBounds[j], depth, typical)
		}
		lp, err := simplex.NewContext(ctx, inside, simplex.Options{})
		if err == nil {
			x, _, err = lp.Estimate(ctx, rat.Ints(0))
		}
		if err != nil {
			return false, err
		}
		if x == nil {
			continue
		}
		if v.anchor = v.newPoint(x); v.anchor != nil && allPositive(v.anchor.slacks) {
			return true, nil
		}
	}
	return false, nil
}

// narrow moves the bounds of l inwards by about a share of their distance, or of the typical size.
func (l *line) narrow(bounds *rat.Interval, share, typical float64) {
	if l.hasLo && l.hasHi {
		typical = l.hi.hi - l.lo.hi
	}
	if margin, err := rat.FromFloat64(math.Exp2(math.Floor(math.Log2(share * typical)))); err == nil {
		bounds.Lo, bounds.Hi = bounds.Lo.Add(margin), bounds.Hi.Sub(margin)
	}
}

// dot keeps four sums, so that no addition waits for the one before.
func dot(a, b []float64) float64 {
	var s0, s1, s2, s3 float64
	for ; len(a) >= 4 && len(b) >= 4; a, b = a[4:], b[4:] {
		s0, s1, s2, s3 = s0+a[0]*b[0], s1+a[1]*b[1], s2+a[2]*b[2], s3+a[3]*b[3]
	}
	for k, x := range a {
		s0 += x * b[k]
	}
	return s0 + s1 + s2 + s3
}
