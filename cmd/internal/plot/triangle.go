package plot

// The weights of three objectives. Only their proportions matter, so they make up a triangle,
// with one objective alone at each corner. Each vertex of the image has a convex region of it.

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"github.com/exactvlp/exactvlp/cmd/internal/plot/mesh"
	"github.com/exactvlp/exactvlp/cmd/internal/plot/sheet"
	"github.com/exactvlp/exactvlp/dd"
	"github.com/exactvlp/exactvlp/internal/readable"
	"github.com/exactvlp/exactvlp/internal/tradeoff"
	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
)

// triangleSide is the width of the picture on the page.
const triangleSide = 270

// A WeightMap is the picture of the weights for which each vertex of an image is optimal.
type WeightMap struct {
	scene   // of which only the figure is set
	regions []model.WeightRegion

	// isTriangle says that no weight is negative. Under another ordering cone, the picture
	// is a section through the cone of all weights.
	isTriangle bool
	exponents  [3]int // the triangle weighs objective k divided by 10^exponents[k]

	cells   []cell
	outline []corner
}

// A corner is a weight with its place on the page.
type corner struct {
	weight rat.Vec
	at     sheet.Point
}

// A cell is the region of a vertex: a polygon, or for an image with lines a segment or a point.
type cell struct {
	corners []corner // in order
	tint    int
}

func places(corners []corner) []sheet.Point {
	points := make([]sheet.Point, len(corners))
	for k, c := range corners {
		points[k] = c.at
	}
	return points
}

// ErrOtherCone is the error for an image that the ordering cone of its problem does not fit.
var ErrOtherCone = errors.New("the image is not unbounded along the ordering cone, so it is not the image of this problem")

// PrepareWeights lays out the weights of a solved problem with three objectives.
func PrepareWeights(ctx context.Context, p *model.Problem, result *model.Result, look Look) (*WeightMap, error) {
	cone, err := dd.OrderingCone(ctx, p)
	switch {
	case err != nil:
		return nil, err
	case cone.Dim != result.Image.Dim || slices.ContainsFunc(cone.Rays, func(c rat.Vec) bool { return !recedes(result.Image, c) }):
		return nil, ErrOtherCone
	case len(result.Image.Equations) > 0 || len(result.Image.Rays) == 0:
		return nil, errors.New("the image is flat, so its weights fill no bounded picture: solve --weights lists them")
	}
	maximised := tradeoff.Maximised(p)
	regions, err := tradeoff.Regions(ctx, result.Image, maximised)
	if err != nil {
		return nil, err
	}
	p, result = readable.AsWritten(p, result)
	m := &WeightMap{scene: scene{Figure: Figure{Image: result.Image, Names: p.ObjectiveNames, Look: look}}, regions: regions, isTriangle: true}
	for _, r := range regions {
		for _, w := range r.Corners {
			m.isTriangle = m.isTriangle && slices.MinFunc(w, rat.Rat.Cmp).Sign() >= 0
		}
	}
	place := m.inTriangle
	if m.isTriangle {
		m.balance()
		for k := range 3 {
			m.outline = append(m.outline, corner{rat.Unit(3, k), place(rat.Unit(3, k))})
		}
	} else {
		place = m.section(maximised)
	}
	// Regions share their corners, by which a cell finds its neighbours.
	placed, tints := make(map[*rat.Rat]sheet.Point), make(map[*rat.Rat][]int)
	var all []corner
	for _, r := range regions {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		var c cell
		var near []int
		for _, w := range r.Corners {
			if _, ok := placed[&w[0]]; !ok {
				placed[&w[0]] = place(w)
				all = append(all, corner{w, placed[&w[0]]})
			}
			c.corners, near = append(c.corners, corner{w, placed[&w[0]]}), append(near, tints[&w[0]]...)
		}
		c.corners, c.tint = inOrder(c.corners), rarestTint(near, len(m.cells))
		for _, w := range r.Corners {
			known := tints[&w[0]]
			tints[&w[0]] = append(known[max(0, len(known)-2*len(cellTints())):], c.tint)
		}
		m.cells = append(m.cells, c)
	}
	if !m.isTriangle {
		m.fit(all)
	}
	return m, nil
}

// balance divides objectives by powers of ten if their ranges differ widely. Otherwise all
// regions but a few would be squeezed against one side.
func (m *WeightMap) balance() {
	ranges := make(rat.Vec, 3)
	var least rat.Rat
	for k := range ranges {
		byEntry := func(u, v rat.Vec) int { return u[k].Cmp(v[k]) }
		ranges[k] = slices.MaxFunc(m.Image.Vertices, byEntry)[k].Sub(slices.MinFunc(m.Image.Vertices, byEntry)[k])
		if !ranges[k].IsZero() && (least.IsZero() || ranges[k].Cmp(least) < 0) {
			least = ranges[k]
		}
	}
	for k, r := range ranges {
		if !r.IsZero() {
			_, m.exponents[k] = roundStep(r.Quo(least).Mul(rat.Frac(3, 2)))
		}
	}
	if slices.Max(m.exponents[:]) < 2 {
		m.exponents = [3]int{}
	}
}

// trianglePoint returns the place of weights that add up to 1.
func trianglePoint(w mesh.Vector) sheet.Point {
	return sheet.Point{X: triangleSide * (w[1] + w[2]/2), Y: triangleSide * w[2] * math.Sqrt(3) / 2}
}

func (m *WeightMap) inTriangle(w rat.Vec) sheet.Point {
	w = slices.Clone(w)
	for k, exponent := range m.exponents {
		w[k] = w[k].Mul(tenTo(exponent))
	}
	return trianglePoint(floats(w.Scale(w.Dot(rat.Ints(1, 1, 1)).Inv())))
}

func floats(w rat.Vec) mesh.Vector {
	return mesh.Vector{w[0].Float64(), w[1].Float64(), w[2].Float64()}
}

// section returns a map to a plane that meets every weight: one across the rays of the image.
func (m *WeightMap) section(maximised []bool) func(rat.Vec) sheet.Point {
	axis := make(rat.Vec, 3)
	for _, ray := range m.Image.Rays {
		axis = axis.AddScaled(slices.MaxFunc(ray, func(a, b rat.Rat) int { return a.Abs().Cmp(b.Abs()) }).Abs().Inv(), ray)
	}
	for k := range axis {
		if maximised[k] {
			axis[k] = axis[k].Neg()
		}
	}
	across := rat.Matrix{axis}.Kernel(3)
	across[1] = across[1].AddScaled(across[1].Dot(across[0]).Quo(across[0].Dot(across[0])).Neg(), across[0])
	// Each direction is scaled by the extent of the weights along it, so that floats hold them.
	for k, direction := range across {
		var extent rat.Rat
		for _, r := range m.regions {
			for _, w := range r.Corners {
				extent = slices.MaxFunc(rat.Vec{extent, w.Dot(direction).Quo(w.Dot(axis)).Abs()}, rat.Rat.Cmp)
			}
		}
		if !extent.IsZero() {
			across[k] = direction.Scale(extent.Inv())
		}
	}
	return func(w rat.Vec) sheet.Point {
		at := across.Apply(w).Scale(rat.Int(triangleSide / 2).Quo(w.Dot(axis)))
		return sheet.Point{X: at[0].Float64(), Y: at[1].Float64()}
	}
}

// fit finds the outline of a section.
func (m *WeightMap) fit(all []corner) {
	if m.outline = all; len(all) <= 2 {
		return
	}
	weights, points := make(map[sheet.Point]rat.Vec), hull(places(all))
	for _, c := range all {
		weights[c.at] = c.weight
	}
	m.outline = nil
	for k, p := range points { // rounding may have left corners on a straight side
		before, after := points[(k+len(points)-1)%len(points)], points[(k+1)%len(points)]
		if p.Sub(before).Unit().Dot(after.Sub(p).Unit()) < 1-1e-9 {
			m.outline = append(m.outline, corner{weights[p], p})
		}
	}
}

func middle(corners []corner) (p sheet.Point) {
	for _, c := range corners {
		p = p.AddScaled(1/float64(len(corners)), c.at)
	}
	return p
}

// inOrder sorts the corners of a convex polygon counter-clockwise.
func inOrder(corners []corner) []corner {
	centre := middle(corners)
	angle := func(c corner) float64 { return math.Atan2(c.at.Y-centre.Y, c.at.X-centre.X) }
	slices.SortStableFunc(corners, func(a, b corner) int { return cmp.Compare(angle(a), angle(b)) })
	return corners
}

// rarestTint returns a tint that few of the neighbours have. Ties go round, from the given start.
func rarestTint(near []int, start int) int {
	counts := make([]int, len(cellTints()))
	for _, tint := range near {
		counts[tint]++
	}
	tint := start % len(counts)
	for counts[tint] > slices.Min(counts) {
		tint = (tint + 1) % len(counts)
	}
	return tint
}
