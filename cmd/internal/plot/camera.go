package plot

import (
	"math"

	"github.com/exactvlp/exactvlp/cmd/internal/plot/mesh"
	"github.com/exactvlp/exactvlp/cmd/internal/plot/sheet"
)

// A camera projects in parallel. Its three directions are orthonormal.
type camera struct {
	right, up, eye mesh.Vector // eye points to the viewer
	scale          float64     // the longest side of the window, in points
	stretch        float64     // a further factor for heights on the page
}

func planeCamera() camera {
	return camera{mesh.Vector{1, 0, 0}, mesh.Vector{0, 1, 0}, mesh.Vector{0, 0, 1}, 205, 1}
}

func (v View) camera() camera {
	sinA, cosA := math.Sincos(v.Azimuth * math.Pi / 180)
	sinE, cosE := math.Sincos(v.Elevation * math.Pi / 180)
	return camera{
		right: mesh.Vector{-sinA, cosA, 0},
		up:    mesh.Vector{-cosA * sinE, -sinA * sinE, cosE},
		eye:   mesh.Vector{cosA * cosE, sinA * cosE, sinE},
		scale: 150, stretch: 1,
	}
}

func (c camera) project(v mesh.Vector) sheet.Point {
	return sheet.Point{X: c.scale * v.Dot(c.right), Y: c.scale * c.stretch * v.Dot(c.up)}
}

// extent returns the width and the height on the page of a box with the given sides.
func (c camera) extent(sides mesh.Vector) (extent sheet.Point) {
	for i := range sides {
		var side mesh.Vector
		side[i] = sides[i]
		p := c.project(side)
		extent = sheet.Point{X: extent.X + math.Abs(p.X), Y: extent.Y + math.Abs(p.Y)}
	}
	return extent
}

// view returns the view that was asked for, or else the one of sixteen oblique
// views that shows the most of the frontier and of the other true faces.
func (s *scene) view() View {
	if s.View != nil {
		return *s.View
	}
	var best View
	bestScore := -1.0
	for _, elevation := range []float64{24, -24} {
		for _, azimuth := range []float64{-55, -35, 35, 55, 125, 145, -145, -125} {
			// A later view must be clearly better, so that rounding breaks no tie.
			if v := (View{azimuth, elevation}); s.layers[0].score(v.camera()) > 1.05*bestScore {
				best, bestScore = v, s.layers[0].score(v.camera())
			}
		}
	}
	return best
}

// score rewards the area that faces cover on the page, by its root so that a
// view of many beats a view of one, and a little the length of edges.
func (l layer) score(c camera) float64 {
	worth := [3]float64{mesh.Plain: 1, mesh.Minimal: 4}
	score := 0.0
	for _, f := range l.Faces {
		area, first := 0.0, c.project(l.Points[f.Corners[0]].At)
		for k := 2; k < len(f.Corners); k++ {
			p, q := c.project(l.Points[f.Corners[k-1]].At).Sub(first), c.project(l.Points[f.Corners[k]].At).Sub(first)
			area += p.Cross(q)
		}
		if area > 0 || !l.Solid {
			score += worth[f.Kind] * math.Sqrt(math.Abs(area))
		}
	}
	if !l.Solid {
		for _, e := range l.Edges {
			score += c.project(l.Points[e.Ends[0]].At).Sub(c.project(l.Points[e.Ends[1]].At)).Length() / 10
		}
	}
	return score
}

// faces reports whether the front of a face is turned to the camera.
func (c camera) faces(l layer, f int) bool { return !l.Solid || l.Faces[f].Normal.Dot(c.eye) > 0 }

// shade returns how much a face is darkened, in a few steps from 0 to 1.
func (c camera) shade(normal mesh.Vector) float64 {
	const steps = 24
	if normal.Dot(c.eye) < 0 {
		normal = mesh.Vector{}.AddScaled(-1, normal)
	}
	lamp := c.eye.AddScaled(0.6, c.up).AddScaled(-0.45, c.right).Unit()
	return math.Round(steps*(1-max(normal.Dot(lamp), 0))) / steps
}
