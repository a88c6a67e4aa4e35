package plot

import (
	"math"
	"slices"

	"github.com/exactvlp/exactvlp/cmd/internal/plot/mesh"
	"github.com/exactvlp/exactvlp/cmd/internal/plot/sheet"
	"github.com/exactvlp/exactvlp/rat"
)

// Each layer is convex, so a face is either wholly seen or wholly hidden, and
// nothing needs sorting by depth.

const (
	maxDots   = 120 // vertices that are marked
	maxArrows = 40  // unbounded edges that get an arrowhead
	maxHidden = 60  // edges of a solid whose hidden ones are shown
)

// A drawing is a scene on its way to a sheet.
type drawing struct {
	*scene
	camera
	sheet            sheet.Sheet
	strokes          [][2]sheet.Point // the lines that labels keep clear of
	footnotes        []sheet.Text
	arrows, cutFaces bool // some were drawn
}

func (s *scene) draw(c camera) *sheet.Sheet {
	d := &drawing{scene: s, camera: c, sheet: sheet.Sheet{Title: s.title()}, footnotes: s.notes()}
	if s.Image.Dim == 2 {
		d.planeAxes()
		for _, l := range slices.Backward(s.layers) {
			d.faces(l)
		}
	} else {
		d.spaceAxes()
		d.faces(s.layers[0]) // the outer set would hide it, and is only a wire frame
	}
	for _, l := range slices.Backward(s.layers) {
		d.edges(l)
	}
	d.looseDirections()
	d.vertices()
	d.legend()
	return &d.sheet
}

func (d *drawing) place(l layer, points []int) []sheet.Point {
	places := make([]sheet.Point, len(points))
	for k, v := range points {
		places[k] = d.project(l.Points[v].At)
	}
	return places
}

func (d *drawing) faces(l layer) {
	for f, face := range l.Faces {
		if !d.camera.faces(l, f) {
			continue
		}
		d.cutFaces = d.cutFaces || face.Kind == mesh.Cut
		style := sheet.Style{Fill: l.palette.faces[face.Kind]}
		if d.Image.Dim == 3 {
			depth := [3]float64{mesh.Plain: 0.4, mesh.Minimal: 0.4, mesh.Cut: 0.2}[face.Kind]
			style.Fill = blend(style.Fill, l.palette.edges[face.Kind], depth*d.shade(face.Normal))
		}
		d.sheet.Polygon(style, d.place(l, face.Corners)...)
	}
}

// weight thins the lines of a solid as they become many.
func (l layer) weight() float64 {
	if !l.Solid {
		return 1
	}
	return min(0.85, max(0.13, 6/math.Sqrt(float64(len(l.Edges)))))
}

func (d *drawing) seen(l layer, e mesh.Edge) bool {
	return !l.Solid || slices.ContainsFunc(e.Faces, func(f int) bool { return d.camera.faces(l, f) })
}

func (d *drawing) edges(l layer) {
	var hidden [][2]int
	var seen [3][][2]int
	for _, e := range l.Edges {
		switch {
		case d.seen(l, e):
			seen[e.Kind] = append(seen[e.Kind], e.Ends)
		case len(l.Edges) <= maxHidden && l.set == d.Image:
			hidden = append(hidden, e.Ends)
		}
	}
	d.strokeEdges(l, hidden, hiddenStyle())
	for _, kind := range []mesh.Kind{mesh.Cut, mesh.Plain, mesh.Minimal} {
		d.strokeEdges(l, seen[kind], l.palette.edgeStyle(kind, l.weight()))
	}
	if l.set == d.Image {
		d.arrowheads(l)
	}
}

func hiddenStyle() sheet.Style {
	return sheet.Style{Stroke: rgb(0x6f7f90), Width: 0.35, Dash: [2]float64{0.6, 1.3}}
}

// strokeEdges joins edges into paths, which keeps corners whole and dashes even.
func (d *drawing) strokeEdges(l layer, edges [][2]int, style sheet.Style) {
	unused := map[int][]int{}
	for _, e := range edges {
		unused[e[0]], unused[e[1]] = append(unused[e[0]], e[1]), append(unused[e[1]], e[0])
		if len(edges) <= maxDots {
			d.strokes = append(d.strokes, [2]sheet.Point(d.place(l, e[:])))
		}
	}
	extend := func(path []int) []int {
		for u := path[len(path)-1]; len(unused[u]) > 0; u = path[len(path)-1] {
			v := unused[u][0]
			unused[u], unused[v] = unused[u][1:], slices.DeleteFunc(unused[v], func(w int) bool { return w == u })
			path = append(path, v)
		}
		return path
	}
	for _, e := range edges {
		for len(unused[e[0]]) > 0 {
			path := extend([]int{e[0]})
			slices.Reverse(path)
			d.sheet.Line(style, d.place(l, extend(path))...)
		}
	}
}

// unbounded lists the ends at which edges of l go on forever.
func (s *scene) unbounded(l layer) (arrows []arrow) {
	for _, e := range l.Edges {
		for k, v := range e.Ends {
			from, to := l.Points[e.Ends[1-k]], l.Points[v]
			if e.Kind != mesh.Cut && to.Kind == mesh.Cut && (s.Ranges == nil || recedes(l.set, to.Exact.Sub(from.Exact))) {
				arrows = append(arrows, arrow{e, from.At, to.At})
			}
		}
	}
	return arrows
}

type arrow struct {
	edge     mesh.Edge
	from, to mesh.Vector
}

func (d *drawing) arrowheads(l layer) {
	arrows := d.unbounded(l)
	if len(arrows) > maxArrows {
		return
	}
	for _, a := range arrows {
		if d.seen(l, a.edge) {
			d.sheet.Arrowhead(l.palette.edgeStyle(a.edge.Kind, l.weight()), d.project(a.to), d.project(a.to).Sub(d.project(a.from)))
			d.arrows = true
		}
	}
}

// position returns where vertex v of the image is drawn.
func (s *scene) position(v int) (at mesh.Vector) {
	for i, x := range s.Image.Vertices[v] {
		at[i] = s.window.Position(i, x)
	}
	return at
}

// looseDirections draws the directions of an image with lines that are not
// along an edge, from one of its points.
func (d *drawing) looseDirections() {
	lines := d.Image.Lines
	if len(lines) == 0 || len(d.Image.Vertices) > 1 || len(d.inView) == 0 || len(d.Image.Rays) > maxArrows {
		return
	}
	directions := slices.Clone(d.Image.Rays)
	if len(lines) > 1 {
		for _, line := range lines {
			directions = append(directions, line, line.Neg())
		}
	}
	style, from := d.layers[0].palette.edgeStyle(mesh.Plain, 1), d.position(0)
	for _, direction := range directions {
		ends := [2]sheet.Point{d.project(from), d.project(from.AddScaled(0.2, d.window.Direction(direction)))}
		d.sheet.Line(style, ends[:]...)
		d.sheet.Arrowhead(style, ends[1], ends[1].Sub(ends[0]))
		d.strokes, d.arrows = append(d.strokes, ends), true
	}
}

// A mark is a vertex of the image on the page.
type mark struct {
	vertex int
	at     sheet.Point
	style  sheet.Style
}

// marks returns the vertices that are marked. With lines, they are only points
// of the image, and their marks are hollow. Hidden ones are pale.
func (d *drawing) marks() (marks []mark) {
	l := d.layers[0]
	if len(d.inView) > maxDots {
		return nil
	}
	if len(d.Image.Lines) > 0 {
		for _, v := range d.inView {
			marks = append(marks, mark{v, d.project(d.position(v)), l.palette.hollowStyle()})
		}
		return marks
	}
	seen := make([]bool, len(l.Points))
	for _, e := range l.Edges {
		if d.seen(l, e) {
			seen[e.Ends[0]], seen[e.Ends[1]] = true, true
		}
	}
	for k, v := range d.vertexNumbers() {
		switch p := l.Points[k]; {
		case v < 0:
		case seen[k] || !l.Solid:
			marks = append(marks, mark{v, d.project(p.At), l.palette.dotStyle(p.Kind)})
		case len(l.Edges) <= maxHidden:
			marks = append(marks, mark{v, d.project(p.At), sheet.Style{Fill: blend(hiddenStyle().Stroke, whiteColor(), 0.3)}})
		}
	}
	slices.SortFunc(marks, func(m, n mark) int { return d.row(m.vertex) - d.row(n.vertex) })
	return marks
}

// vertexNumbers returns, for each point of the image's mesh, which vertex it is, or −1.
func (s *scene) vertexNumbers() []int {
	vertices := slices.Clone(s.inView)
	slices.SortFunc(vertices, func(u, v int) int { return s.Image.Vertices[u].Cmp(s.Image.Vertices[v]) })
	numbers := slices.Repeat([]int{-1}, len(s.layers[0].Points))
	for k, p := range s.layers[0].Points {
		if at, found := slices.BinarySearchFunc(vertices, p.Exact, func(v int, y rat.Vec) int { return s.Image.Vertices[v].Cmp(y) }); found {
			numbers[k] = vertices[at]
		}
	}
	return numbers
}

func (d *drawing) vertices() {
	marks, radius := d.marks(), 1.3
	if len(d.inView) <= maxLabels {
		radius = dotRadius
	}
	for _, m := range marks {
		d.sheet.Circle(m.style, m.at, radius)
	}
	if len(d.inView) <= maxNumbers {
		d.label(marks)
	}
}
