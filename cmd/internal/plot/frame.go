package plot

import (
	"math"

	"github.com/exactvlp/exactvlp/cmd/internal/plot/mesh"
	"github.com/exactvlp/exactvlp/cmd/internal/plot/sheet"
)

const tickLength = 3

// planeAxes draws the grid, and the axes a little outside the window, so that
// they are not taken for a boundary of the image.
func (d *drawing) planeAxes() {
	d.grid(0, 1, mesh.Vector{})
	d.grid(1, 0, mesh.Vector{})
	gap := 6 / d.scale
	d.ruler(0, mesh.Vector{0, -gap / d.stretch}, sheet.Point{Y: -1})
	d.ruler(1, mesh.Vector{-gap, 0}, sheet.Point{X: -1})
}

// spaceAxes draws the three far walls of the window, and an axis on an outer
// edge of each direction.
func (d *drawing) spaceAxes() {
	size := d.window.Size
	var far mesh.Vector
	for i := range far {
		if d.eye[i] < 0 {
			far[i] = size[i]
		}
	}
	centre := d.project(mesh.Vector{}.AddScaled(0.5, size))
	type ruler struct {
		start   mesh.Vector
		outward sheet.Point
	}
	var rulers [3]ruler
	for i := range 3 {
		var step mesh.Vector
		step[i] = size[i]
		along, best := d.project(step).Unit(), math.Inf(-1)
		for _, j := range []int{(i + 1) % 3, (i + 2) % 3} {
			d.grid(i, j, far)
			start := far // of the edge where this wall meets the outline
			start[i], start[j] = 0, size[j]-far[j]
			d.sheet.Line(wallStyle(), d.project(start), d.project(start.AddScaled(1, step)))
			away := d.project(start).Sub(centre)
			outward := away.AddScaled(-away.Dot(along), along).Unit()
			if score := -outward.Y - outward.X/10; score > best {
				best, rulers[i] = score, ruler{start, outward}
			}
		}
		corner := far
		corner[i] = 0
		d.sheet.Line(wallStyle(), d.project(corner), d.project(corner.AddScaled(1, step)))
	}
	for i, r := range rulers {
		d.ruler(i, r.start, r.outward)
	}
}

func wallStyle() sheet.Style { return sheet.Style{Stroke: rgb(0xc4c4c4), Width: 0.4} }

// grid draws a line along axis j at each tick of axis i, in the wall through the given corner.
func (d *drawing) grid(i, j int, corner mesh.Vector) {
	for _, t := range d.axes[i].ticks {
		from, to := corner, corner
		from[i], to[i], from[j], to[j] = t.at, t.at, 0, d.window.Size[j]
		d.sheet.Line(gridStyle(), d.project(from), d.project(to))
	}
}

// ruler draws axis i from the given start, with its ticks and its title on the outward side.
func (d *drawing) ruler(i int, start mesh.Vector, outward sheet.Point) {
	at := func(position float64) sheet.Point {
		p := start
		p[i] = position
		return d.project(p)
	}
	ends := [2]sheet.Point{at(0), at(d.window.Size[i])}
	if ends[1].Sub(ends[0]).Length() < 2*tickLength { // seen end-on
		return
	}
	d.sheet.Line(axisStyle(), ends[:]...)
	d.strokes = append(d.strokes, ends)
	clearance := 0.0
	for _, t := range d.axes[i].ticks {
		d.sheet.Line(axisStyle(), at(t.at), at(t.at).AddScaled(tickLength, outward))
		label := beside(t.label, at(t.at), outward, tickLength+2)
		if box := label.Box(); !d.covers(box.Grow(0.5)) {
			d.sheet.Labels = append(d.sheet.Labels, label)
			size := box.Max.Sub(box.Min)
			clearance = max(clearance, size.X*math.Abs(outward.X)+size.Y*math.Abs(outward.Y))
		}
	}
	middle, distance := at(d.window.Size[i]/2), clearance+tickLength+6
	title := beside(d.axes[i].title, middle, outward, distance)
	if outward.X < -0.99 && d.axes[i].title.Width() > 15 {
		title = sheet.Label{Text: title.Text, At: middle.AddScaled(distance+7, outward), Anchor: 0.5, Upright: true}
	}
	for d.covers(title.Box().Grow(1)) {
		title.At = title.At.AddScaled(2, outward.AddScaled(1e-3, sheet.Point{Y: -1}).Unit())
	}
	d.sheet.Labels = append(d.sheet.Labels, title)
}
