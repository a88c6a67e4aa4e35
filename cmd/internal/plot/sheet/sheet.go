// Package sheet holds a flat drawing, and writes it as SVG, PDF, PNG or TikZ.
//
// Lengths are in points, and y grows upwards. All colours are opaque, since
// publishers often refuse transparency. The page is as large as what is drawn.
package sheet

import (
	"image/color"
	"math"
	"slices"
	"strconv"
)

// A Point is a position or a displacement.
type Point struct{ X, Y float64 }

// AddScaled returns p + t·q.
func (p Point) AddScaled(t float64, q Point) Point { return Point{p.X + t*q.X, p.Y + t*q.Y} }

// Sub returns p − q.
func (p Point) Sub(q Point) Point { return p.AddScaled(-1, q) }

// Dot returns the inner product of p and q.
func (p Point) Dot(q Point) float64 { return p.X*q.X + p.Y*q.Y }

// Cross returns the determinant of p and q: positive if q lies counter-clockwise from p.
func (p Point) Cross(q Point) float64 { return p.X*q.Y - p.Y*q.X }

// Length returns the distance of p from the origin.
func (p Point) Length() float64 { return math.Hypot(p.X, p.Y) }

// Unit returns p at length 1, or the origin if p is too short to have a direction.
func (p Point) Unit() Point {
	if p.Length() < 1e-9 {
		return Point{}
	}
	return Point{}.AddScaled(1/p.Length(), p)
}

// A Box is a rectangle with sides along the axes.
type Box struct{ Min, Max Point }

// Grow returns b with a border of the given width.
func (b Box) Grow(width float64) Box {
	return Box{b.Min.AddScaled(-width, Point{1, 1}), b.Max.AddScaled(width, Point{1, 1})}
}

// Overlaps reports whether b and c share a point.
func (b Box) Overlaps(c Box) bool {
	return b.Min.X <= c.Max.X && c.Min.X <= b.Max.X && b.Min.Y <= c.Max.Y && c.Min.Y <= b.Max.Y
}

// A Style says how a shape is painted. A zero colour or width paints nothing.
type Style struct {
	Fill, Stroke color.RGBA
	Width        float64
	Dash         [2]float64 // the lengths of a dash and a gap; zero for a solid line
}

func (s Style) filled() bool  { return s.Fill.A != 0 }
func (s Style) stroked() bool { return s.Stroke.A != 0 && s.Width > 0 }
func (s Style) dashed() bool  { return s.Dash[0] > 0 }

// A shape is a path, or with a radius the circle around its one point.
type shape struct {
	points []Point
	closed bool
	radius float64
	style  Style
}

// A Label is a line of text.
type Label struct {
	Text    Text
	At      Point   // on the line through the middle of the digits
	Anchor  float64 // which part of the text is at At: 0 its start, 0.5 its middle, 1 its end
	Upright bool    // the text runs upwards
}

// Box returns the area that l covers.
func (l Label) Box() Box { return l.box(1) }

func (l Label) box(stretch float64) Box {
	width, half := stretch*l.Text.Width(), fontSize/2
	if l.Upright {
		return Box{Point{l.At.X - half, l.At.Y - l.Anchor*width}, Point{l.At.X + half, l.At.Y + (1-l.Anchor)*width}}
	}
	return Box{Point{l.At.X - l.Anchor*width, l.At.Y - half}, Point{l.At.X + (1-l.Anchor)*width, l.At.Y + half}}
}

// baseline returns the anchor's place on the baseline.
func (l Label) baseline() Point {
	if l.Upright {
		return Point{l.At.X + fontSize/3, l.At.Y}
	}
	return Point{l.At.X, l.At.Y - fontSize/3}
}

// A Sheet is a drawing. Later shapes cover earlier ones, and labels cover all.
type Sheet struct {
	Title  string // a description for those who cannot see it
	Paper  Point  // the size of the page, which is at least [Sheet.Size]; a side of 0 fits what is drawn
	Labels []Label
	shapes []shape
}

// Clone returns a copy of s that shares nothing that drawing changes.
func (s *Sheet) Clone() Sheet {
	return Sheet{s.Title, s.Paper, slices.Clone(s.Labels), slices.Clone(s.shapes)}
}

// Line draws the path through the points.
func (s *Sheet) Line(style Style, points ...Point) {
	style.Fill = color.RGBA{}
	s.shapes = append(s.shapes, shape{points: thinned(points), style: style})
}

// Polygon draws the closed path through the points.
func (s *Sheet) Polygon(style Style, points ...Point) {
	s.shapes = append(s.shapes, shape{points: thinned(points), closed: true, style: style})
}

// Circle draws a circle.
func (s *Sheet) Circle(style Style, centre Point, radius float64) {
	s.shapes = append(s.shapes, shape{points: []Point{centre}, radius: radius, style: style})
}

// Arrowhead draws the head of an arrow that points along the given direction.
func (s *Sheet) Arrowhead(style Style, tip, direction Point) {
	along := direction.Unit()
	if along == (Point{}) {
		return
	}
	length, across := 4.5+2*style.Width, Point{-along.Y, along.X}
	tip = tip.AddScaled(1.3*style.Width, along) // beyond the blunt end of the shaft
	base := tip.AddScaled(-length, along)
	s.Polygon(Style{Fill: style.Stroke}, tip, base.AddScaled(0.38*length, across),
		base.AddScaled(0.25*length, along), base.AddScaled(-0.38*length, across))
}

// thinned drops the inner points that no printer could tell from the one before.
func thinned(points []Point) []Point {
	kept := []Point{points[0]}
	for i, p := range points[1:] {
		if i == len(points)-2 || p.Sub(kept[len(kept)-1]).Length() > 0.1 {
			kept = append(kept, p)
		}
	}
	return kept
}

// Bounds returns the smallest box around all that is drawn.
func (s *Sheet) Bounds() Box { return s.bounds(1) }

func (s *Sheet) bounds(stretch float64) Box {
	b := Box{Point{math.Inf(1), math.Inf(1)}, Point{math.Inf(-1), math.Inf(-1)}}
	include := func(c Box) {
		b = Box{Point{min(b.Min.X, c.Min.X), min(b.Min.Y, c.Min.Y)}, Point{max(b.Max.X, c.Max.X), max(b.Max.Y, c.Max.Y)}}
	}
	for _, shape := range s.shapes {
		for _, p := range shape.points {
			include(Box{p, p}.Grow(shape.radius))
		}
	}
	for _, l := range s.Labels {
		include(l.box(stretch))
	}
	return b
}

const (
	margin     = 5
	widestFont = 1.05 // a reader's font, in units of ours
)

// Size returns that of the smallest page that holds s in every format.
func (s *Sheet) Size() Point {
	b := s.bounds(widestFont).Grow(margin)
	return b.Max.Sub(b.Min)
}

// page returns the corner and the size of the paper. Where the reader supplies
// the font, its text may be wider than ours by the factor stretch.
func (s *Sheet) page(stretch float64) (origin, size Point) {
	if s.Paper.X > 0 {
		stretch = min(stretch, widestFont)
	}
	b := s.bounds(stretch).Grow(margin)
	const step = 6 // a whole number of pixels, on screen and in print
	drawn := b.Max.Sub(b.Min)
	origin, size = b.Min, Point{step * math.Ceil(drawn.X/step), step * math.Ceil(drawn.Y/step)}
	if s.Paper.X > 0 {
		origin.X, size.X = origin.X-(s.Paper.X-drawn.X)/2, s.Paper.X
	}
	if s.Paper.Y > 0 {
		origin.Y, size.Y = origin.Y-(s.Paper.Y-drawn.Y)/2, s.Paper.Y
	}
	return origin, size
}

// number spells a length to a hundredth of a point.
func number(x float64) string { return strconv.FormatFloat(math.Round(x*100)/100, 'f', -1, 64) }
