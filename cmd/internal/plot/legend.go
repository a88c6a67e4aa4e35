package plot

import (
	"cmp"
	"slices"

	"github.com/exactvlp/exactvlp/cmd/internal/plot/mesh"
	"github.com/exactvlp/exactvlp/cmd/internal/plot/sheet"
)

const (
	noteWidth  = 330
	lineHeight = 13
	keyWidth   = 16
	coneRadius = 30

	narrowPicture = 300 // it has no room for keys at its side
	keysWidth     = 105
)

// A key is a line of the legend.
type key struct {
	text  string
	style sheet.Style
	shape keyShape
}

type keyShape int

const (
	areaKey keyShape = iota
	lineKey
	arrowKey
	dotKey
)

// keys explains the faces and edges of the scene. cutFaces says whether one can be seen.
func (s *scene) keys(cutFaces bool) []key {
	var keys []key
	for k, l := range s.layers {
		style, shape := l.palette.edgeStyle(mesh.Plain, 0.7), lineKey
		switch {
		case len(l.Edges) == 0:
			style, shape = l.palette.dotStyle(mesh.Plain), dotKey
		case len(l.Faces) > 0 && (k == 0 || s.Image.Dim == 2):
			style.Fill, shape = l.palette.faces[mesh.Plain], areaKey
		}
		keys = append(keys, key{l.name, style, shape})
	}
	l := s.layers[0]
	frontier := key{s.optimal() + " frontier", l.palette.edgeStyle(mesh.Minimal, 1), lineKey}
	switch {
	case l.hasFace(mesh.Minimal):
		frontier.style.Fill, frontier.style.Width, frontier.shape = l.palette.faces[mesh.Minimal], 1, areaKey
	case !l.hasEdge(mesh.Minimal):
		frontier = key{s.optimal() + " point", l.palette.dotStyle(mesh.Minimal), dotKey}
	}
	if l.has(mesh.Minimal) {
		keys = append(keys, frontier)
	}
	cut := key{"cut off here", l.palette.edgeStyle(mesh.Cut, 1), lineKey}
	if cutFaces {
		cut.style.Fill, cut.shape = l.palette.faces[mesh.Cut], areaKey
	}
	if l.hasEdge(mesh.Cut) {
		keys = append(keys, cut)
	}
	return keys
}

// legend draws the keys and the cone, and then the notes below all else.
func (d *drawing) legend() {
	left := d.sheet.Bounds().Min.X
	if !d.NoLegend {
		d.keysAndCone()
	}
	at := sheet.Point{X: left, Y: d.sheet.Bounds().Min.Y - lineHeight}
	for _, note := range d.footnotes {
		for _, line := range wrap(note, d.noteRoom()) {
			d.sheet.Labels = append(d.sheet.Labels, sheet.Label{Text: line, At: at})
			at.Y -= lineHeight - 1
		}
	}
}

// keysAndCone draws them to the right of the picture, or below it if that must be narrow.
func (d *drawing) keysAndCone() {
	keys, p := d.keys(d.cutFaces), d.layers[0].palette
	if d.arrows {
		text := "ray"
		if len(d.Image.Lines) > 0 {
			text = "ray or line"
		}
		keys = append(keys, key{text, p.edgeStyle(mesh.Plain, 1), arrowKey})
	}
	if len(d.Image.Lines) > 0 && len(d.inView) > 0 && len(d.inView) <= maxDots {
		keys = append(keys, key{"point of a line", p.hollowStyle(), dotKey})
	}
	bounds := d.sheet.Bounds()
	at := sheet.Point{X: bounds.Max.X + 12, Y: bounds.Max.Y - 6}
	below := d.Width > 0 && d.Width < narrowPicture
	if below {
		at = sheet.Point{X: bounds.Min.X, Y: bounds.Min.Y - lineHeight}
	}
	corner := sheet.Point{X: at.X + keysWidth, Y: at.Y}
	for _, k := range keys {
		d.key(k, at)
		at.Y -= lineHeight
	}
	if !below {
		corner = sheet.Point{X: at.X, Y: at.Y - 6}
	}
	if len(d.Cone) > 0 {
		d.cone(corner)
	}
}

func (d *drawing) key(k key, at sheet.Point) {
	offset := func(x, y float64) sheet.Point { return sheet.Point{X: at.X + x, Y: at.Y + y} }
	switch k.shape {
	case areaKey:
		d.sheet.Polygon(k.style, offset(0, -4), offset(keyWidth, -4), offset(keyWidth, 4), offset(0, 4))
	case dotKey:
		d.sheet.Circle(k.style, offset(keyWidth/2, 0), dotRadius)
	case arrowKey:
		d.sheet.Arrowhead(k.style, offset(keyWidth, 0), sheet.Point{X: 1})
		fallthrough
	case lineKey:
		d.sheet.Line(k.style, at, offset(keyWidth, 0))
	}
	d.sheet.Labels = append(d.sheet.Labels, sheet.Label{Text: words(k.text), At: offset(keyWidth+5, 0)})
}

// cone draws the ordering cone below a corner, at the angles that it has in the picture.
func (d *drawing) cone(corner sheet.Point) {
	d.sheet.Labels = append(d.sheet.Labels, sheet.Label{Text: words(d.coneName()), At: corner})
	var tips []sheet.Point
	left, top := 0.0, 0.0
	for _, direction := range d.coneDirections() {
		tip := sheet.Point{}.AddScaled(coneRadius/d.scale/max(d.stretch, 1), d.project(direction))
		tips, left, top = append(tips, tip), min(left, tip.X), max(top, tip.Y)
	}
	apex, style := sheet.Point{X: corner.X - left + 4, Y: corner.Y - top - 11}, coneStyle()
	corners := []sheet.Point{apex}
	for _, tip := range tips {
		corners = append(corners, apex.AddScaled(0.8, tip))
	}
	if d.Image.Dim == 2 && len(tips) == 2 { // a sector shows a wide cone better than a triangle
		for t := 0.0; t < 1; t += 1.0 / 64 {
			corners = append(corners, apex.AddScaled(0.8*coneRadius, tips[0].AddScaled(t, tips[1].Sub(tips[0])).Unit()))
		}
	}
	d.sheet.Polygon(sheet.Style{Fill: style.Fill}, hull(corners)...)
	for _, tip := range tips {
		d.sheet.Line(style, apex, apex.AddScaled(1, tip))
		if len(tips) <= maxArrows {
			d.sheet.Arrowhead(style, apex.AddScaled(1, tip), tip)
		}
	}
}

// hull returns the corners of the convex hull of two or more points, in order.
func hull(points []sheet.Point) []sheet.Point {
	slices.SortFunc(points, func(p, q sheet.Point) int { return cmp.Or(cmp.Compare(p.X, q.X), cmp.Compare(p.Y, q.Y)) })
	var corners []sheet.Point
	for range 2 { // the lower half, and then the upper
		var half []sheet.Point
		for _, p := range points {
			for n := len(half); n >= 2 && half[n-1].Sub(half[n-2]).Cross(p.Sub(half[n-2])) <= 0; n-- {
				half = half[:n-1]
			}
			half = append(half, p)
		}
		corners = append(corners, half[:len(half)-1]...)
		slices.Reverse(points)
	}
	return corners
}
