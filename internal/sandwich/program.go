package sandwich

import (
	"math"
	"slices"

	"github.com/exactvlp/exactvlp/rat"
)

// A program is the distance or the shot of a hull in floating point:
//
//	minimise the cost of e subject to Σ λᵢ(pᵢ − v) + Σ μⱼrⱼ + e = 0,  Σ λᵢ = 1,  λ, μ ≥ 0.
//
// For the distance, e is a sum of corners of [−1, 1]^q, which cost 1 each. For the shot,
// it is the direction from the centre to v at the cost 1, and unit vectors at the cost
// sideways. There are only q + 1 rows, so the primal simplex factors each basis afresh.
// It prices a few hinted points, and all points only when none of those helps.
type program struct {
	hull     *hull
	coords   []float64
	v        []float64
	rays     [][]float64
	outwards []float64 // nil for the distance
	enough   float64   // a value at which to stop
	eps      float64

	basis   []column
	factors dense
	x, y    []float64 // the basic variables, and the multipliers
	value   float64
	work    int64
}

// sideways is the cost of leaving the segment of a shot.
const sideways = 1_000_000

type columnKind int

const (
	isPoint columnKind = iota
	isRay
	isError
)

type column struct {
	kind    columnKind
	index   int
	cost    float64
	entries []float64
}

func (h *hull) newProgram(coords, v []float64, eps float64) *program {
	m := len(v) + 1
	return &program{hull: h, coords: coords, v: v, eps: eps, factors: newDense(m), x: make([]float64, m), y: make([]float64, m)}
}

func (p *program) point(i int) []float64 { return p.coords[i*len(p.v):][:len(p.v)] }

func (p *program) pointColumn(i int) column {
	entries := append(append(make([]float64, 0, len(p.x)), 1), p.point(i)...)
	for k, x := range p.v {
		entries[1+k] -= x
	}
	return column{isPoint, i, 0, entries}
}

func directionColumn(kind columnKind, index int, cost float64, y []float64) column {
	return column{kind, index, cost, append(append(make([]float64, 0, 1+len(y)), 0), y...)}
}

func (p *program) unitColumn(k int, sign float64) column {
	c := column{isError, 0, 1, make([]float64, len(p.x))}
	if c.entries[1+k] = math.Copysign(1, sign); p.outwards != nil {
		c.cost = sideways
	}
	return c
}

// begin makes a basis of the closest hinted point, and returns the usable hints.
func (p *program) begin(hint []int) []int {
	hint = slices.DeleteFunc(slices.Clone(hint), func(i int) bool { return !p.hull.uses(i) })
	slices.Sort(hint)
	hint = slices.Compact(hint)
	for i := 0; len(hint) == 0; i++ {
		if i == len(p.hull.points) {
			return nil
		}
		if p.hull.uses(i) {
			hint = append(hint, i)
		}
	}
	closest, least := hint[0], math.Inf(1)
	for _, i := range hint {
		distance := 0.0
		for k, x := range p.point(i) {
			distance += math.Abs(x - p.v[k])
		}
		if distance < least {
			closest, least = i, distance
		}
	}
	p.basis = append(make([]column, 0, len(p.x)), p.pointColumn(closest))
	for k, x := range p.basis[0].entries[1:] {
		p.basis = append(p.basis, p.unitColumn(k, -x))
	}
	return hint
}

// solve reports whether it has reached the optimum, or a value that is enough.
func (p *program) solve(hint []int) bool {
	if hint = p.begin(hint); hint == nil {
		return false
	}
	m := len(p.x)
	for range 100 + 30*m {
		p.work += int64(m*m*(m+20) + len(hint)*m)
		if !p.factors.factor(p.basis) {
			return false
		}
		clear(p.x)
		p.x[0] = 1
		p.factors.solve(p.x)
		for i, c := range p.basis {
			p.y[i] = c.cost
		}
		if p.value = dot(p.y, p.x); math.IsNaN(p.value) || math.IsInf(p.value, 0) {
			return false
		}
		p.factors.solveTransposed(p.y)
		if p.value <= p.enough {
			return true
		}
		entering, ok := p.price(&hint)
		if !ok {
			return true
		}
		leaving := p.ratioTest(entering)
		if leaving < 0 {
			return false
		}
		p.basis[leaving] = entering
	}
	return false
}

// price returns a column that lowers the cost, and may add points to the hints.
func (p *program) price(hint *[]int) (column, bool) {
	u := p.y[1:]
	norm := 0.0
	for _, x := range u {
		norm += math.Abs(x)
	}
	if c, ok := p.priceDirections(u, norm); ok {
		return c, true
	}
	best, most := -1, dot(u, p.v)-p.y[0]+norm*max(p.eps/1024, 4e-15*floatMaxNorm(p.v))
	for _, i := range *hint {
		if product := dot(u, p.point(i)); product > most {
			best, most = i, product
		}
	}
	if best < 0 {
		best = p.priceAll(u, most, hint)
	}
	if best < 0 {
		return column{}, false
	}
	return p.pointColumn(best), true
}

// priceAll returns the point whose product with u is largest and above a level, or −1. It adds
// the first few above the level to the hints as well, since they spare further passes.
func (p *program) priceAll(u []float64, level float64, hint *[]int) int {
	const runnersUp = 32
	p.work += int64(len(p.coords))
	best, most, limit := -1, level, len(*hint)+runnersUp
	for i := range p.hull.points {
		product := dot(u, p.point(i))
		if !(product > level) || !p.hull.uses(i) {
			continue
		}
		if product > most || len(*hint) < limit {
			*hint = append(*hint, i)
		}
		if product > most {
			best, most = i, product
		}
	}
	return best
}

func (p *program) priceDirections(u []float64, norm float64) (column, bool) {
	const tolerance = 1e-12
	best, most := -1, tolerance*norm
	for i, ray := range p.rays {
		if product := dot(u, ray); product > most {
			best, most = i, product
		}
	}
	switch {
	case best >= 0:
		return directionColumn(isRay, best, 0, p.rays[best]), true
	case p.outwards == nil && norm > 1+1e-9:
		corner := directionColumn(isError, 0, 1, u)
		for k, x := range u {
			corner.entries[1+k] = math.Copysign(1, x)
		}
		return corner, true
	case p.outwards == nil:
		return column{}, false
	case dot(u, p.outwards) > 1+tolerance*norm:
		return directionColumn(isError, 0, 1, p.outwards), true
	}
	for k, x := range u {
		if math.Abs(x) > sideways*(1+1e-9) {
			return p.unitColumn(k, x), true
		}
	}
	return column{}, false
}

// ratioTest returns the position that leaves the basis, or −1. Among near ties it takes
// the largest pivot, as Harris's test does.
func (p *program) ratioTest(entering column) int {
	const tolerance = 1e-15
	d := slices.Clone(entering.entries)
	p.factors.solve(d)
	least, step := 1e-14*floatMaxNorm(d), math.Inf(1)
	for i, x := range d {
		if x > least {
			step = min(step, (max(p.x[i], 0)+tolerance)/x)
		}
	}
	leaving := -1
	for i, x := range d {
		if x > least && p.x[i]/x <= step {
			leaving, least = i, x
		}
	}
	return leaving
}

// face returns the points of the basis, and the normal. It is nil if there is none.
func (p *program) face() *face {
	f := &face{normal: make(rat.Vec, len(p.v))}
	for _, c := range p.basis {
		if c.kind == isPoint {
			f.points = append(f.points, c.index)
		}
	}
	for k, x := range p.y[1:] {
		var err error
		if f.normal[k], err = rat.FromFloat64(-x); err != nil {
			return nil
		}
	}
	if f.normal.IsZero() || f.points == nil {
		return nil
	}
	return f
}

func floatMaxNorm(v []float64) (norm float64) {
	for _, x := range v {
		if x = math.Abs(x); x > norm {
			norm = x
		}
	}
	return norm
}
