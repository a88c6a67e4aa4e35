package plot

import (
	"math"
	"slices"

	"github.com/exactvlp/exactvlp/cmd/internal/plot/sheet"
)

// labelWidth bounds the coordinates that stand beside a vertex.
const labelWidth = 95

// beside returns a label that keeps the given distance from p, in a unit direction.
func beside(text sheet.Text, p, direction sheet.Point, distance float64) sheet.Label {
	label := sheet.Label{Text: text, At: p.AddScaled(distance, direction), Anchor: 0.5}
	switch {
	case direction.X > 0.3:
		label.Anchor = 0
	case direction.X < -0.3:
		label.Anchor = 1
	}
	label.At.Y += 4.5 * direction.Y
	return label
}

// covers reports whether a label of the sheet reaches into box.
func (d *drawing) covers(box sheet.Box) bool {
	return slices.ContainsFunc(d.sheet.Labels, func(l sheet.Label) bool { return l.Box().Overlaps(box) })
}

// label writes the number and the coordinates beside each mark. If they are too long or
// too crowded, it writes only the numbers there, and the coordinates of a few in notes.
func (d *drawing) label(marks []mark) {
	letters := make([]sheet.Text, len(marks))
	for k, m := range marks {
		letters[k] = d.vertexName(m.vertex)
	}
	if len(d.inView) > maxLabels {
		d.placeLabels(marks, letters)
		return
	}
	styles, _ := d.Numbers.Fit(d.Image.Vertices, d.Image.Dim)
	coordinates, short := make([]sheet.Text, len(marks)), true
	for k, m := range marks {
		coordinates[k] = slices.Concat(letters[k], words(" "), styledTuple(d.Image.Vertices[m.vertex], styles))
		short = short && fits(coordinates[k], labelWidth)
	}
	crowded := []float64{2: 1.5, 3: 3.5}[d.Image.Dim] // as an average cost; in space, some lines must be crossed
	if trial := d.clone(); short && trial.placeLabels(marks, coordinates) <= crowded*float64(len(marks)+1) {
		*d = *trial
		return
	}
	if d.placeLabels(marks, letters); d.NoLegend {
		return
	}
	var line sheet.Text
	for k, m := range marks {
		note := slices.Concat(letters[k], formula(" = "), styledTuple(d.Image.Vertices[m.vertex], styles))
		if !fits(note, noteWidth) {
			note = slices.Concat(letters[k], formula(" ≈ "), tuple(d.Image.Vertices[m.vertex], rounded))
		}
		if longer := slices.Concat(line, words(", "), note); line != nil && fits(longer, d.noteRoom()) {
			line, d.footnotes[len(d.footnotes)-1] = longer, longer
		} else {
			line, d.footnotes = note, append(d.footnotes, note)
		}
	}
}

// clone returns a copy of d that can be drawn on and dropped.
func (d *drawing) clone() *drawing {
	c := *d
	c.sheet, c.strokes = d.sheet.Clone(), slices.Clone(d.strokes)
	return &c
}

// placeLabels puts each text where it is least in the way, and returns the sum of the costs.
func (d *drawing) placeLabels(marks []mark, texts []sheet.Text) (total float64) {
	var centre sheet.Point
	points := d.layers[0].Points
	for _, p := range points {
		centre = centre.AddScaled(1/float64(len(points)), d.project(p.At))
	}
	for k, m := range marks {
		const near, directions = 4.5, 16
		var best sheet.Label
		var leader [2]sheet.Point
		bestCost, outward := math.Inf(1), m.at.Sub(centre).Unit()
		for _, distance := range []float64{near, 14, 26} {
			for turn := range directions {
				sin, cos := math.Sincos(2 * math.Pi * float64(turn) / directions)
				direction := sheet.Point{X: cos, Y: sin}
				label := beside(texts[k], m.at, direction, distance)
				line := [2]sheet.Point{m.at.AddScaled(dotRadius+1, direction), m.at.AddScaled(distance-1, direction)}
				cost := d.clutter(label.Box(), line, marks) + (distance-near)/3 + (1-direction.Dot(outward))/2
				if distance == near && nearerToAnother(label.Box(), m, marks) {
					cost += 10
				}
				if cost < bestCost-1e-6 {
					best, leader, bestCost = label, line, cost
				}
			}
		}
		d.sheet.Labels, total = append(d.sheet.Labels, best), total+bestCost
		if leader[1].Sub(leader[0]).Length() > near {
			d.sheet.Line(sheet.Style{Stroke: axisStyle().Stroke, Width: 0.3}, leader[:]...)
			d.strokes = append(d.strokes, leader)
		}
	}
	return total
}

// nearerToAnother reports whether a label of m in box would seem to belong to another mark.
func nearerToAnother(box sheet.Box, m mark, marks []mark) bool {
	middle := box.Min.AddScaled(0.5, box.Max.Sub(box.Min))
	return slices.ContainsFunc(marks, func(other mark) bool { return other.at.Sub(middle).Length() < m.at.Sub(middle).Length()-0.1 })
}

// clutter is the cost of a label in box, with a line that leads to it.
func (d *drawing) clutter(box sheet.Box, leader [2]sheet.Point, marks []mark) (cost float64) {
	for _, l := range d.sheet.Labels {
		if other := l.Box(); other.Overlaps(box.Grow(1.5)) {
			cost += 100
		} else if crosses(leader, other) {
			cost += 20
		}
	}
	for _, m := range marks {
		dot := sheet.Box{Min: m.at, Max: m.at}.Grow(dotRadius + 0.5)
		isOther := m.at.Sub(leader[0]).Length() > dotRadius+1.5
		if box.Overlaps(dot) || isOther && crosses(leader, dot) { // it would be read as that of the wrong vertex
			cost += 50
		}
	}
	for _, stroke := range d.strokes {
		if crosses(stroke, box.Grow(1)) {
			cost += 9
		}
		if separates(stroke, leader) && separates(leader, stroke) {
			cost += 9
		}
	}
	if d.Image.Dim == 2 && (box.Min.X < -4 || box.Min.Y < -4) { // beyond an axis
		cost += 30
	}
	return cost
}

// separates reports whether the line through one segment has the ends of the other on two sides.
func separates(s, t [2]sheet.Point) bool {
	along := s[1].Sub(s[0]).Unit()
	return along.Cross(t[0].Sub(s[0]))*along.Cross(t[1].Sub(s[0])) < -1e-6
}

// crosses reports whether a segment meets a box: no side of either separates them.
func crosses(segment [2]sheet.Point, box sheet.Box) bool {
	p, q := segment[0], segment[1]
	around := sheet.Box{Min: sheet.Point{X: min(p.X, q.X), Y: min(p.Y, q.Y)}, Max: sheet.Point{X: max(p.X, q.X), Y: max(p.Y, q.Y)}}
	normal, size := sheet.Point{X: p.Y - q.Y, Y: q.X - p.X}, box.Max.Sub(box.Min)
	distance := math.Abs(box.Min.AddScaled(0.5, size).Sub(p).Dot(normal))
	return around.Overlaps(box) && distance <= (size.X*math.Abs(normal.X)+size.Y*math.Abs(normal.Y))/2
}
