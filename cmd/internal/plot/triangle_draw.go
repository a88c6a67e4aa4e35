package plot

import (
	"cmp"
	"errors"
	"fmt"
	"html"
	"image/color"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/exactvlp/exactvlp/cmd/internal/plot/mesh"
	"github.com/exactvlp/exactvlp/cmd/internal/plot/sheet"
	"github.com/exactvlp/exactvlp/internal/readable"
	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
)

const (
	weightsTitle = "The weights for which each vertex is optimal"

	smallestTriangle = 80   // whose scales can be read, in points
	maxLeaders       = 20   // regions that are numbered from outside
	maxNamedCorners  = 8    // of a section's outline
	maxTableRows     = 2000 // below the picture on a page
)

// cellTints only tell neighbours apart, as the lines between them do too.
func cellTints() []color.RGBA {
	return []color.RGBA{rgb(0xcfe1f3), rgb(0xfdd9b5), rgb(0xd5ead0), rgb(0xe6d9ee), rgb(0xfbf3bd), rgb(0xe6e6e6)}
}

// Write writes the picture in one of the [Formats] for three objectives.
func (m *WeightMap) Write(w io.Writer, format Format) error {
	switch format {
	case HTML:
		return m.writeHTML(w)
	case OFF:
		return m.writeOFF(w)
	}
	return writeSheet(w, format, m.fitted)
}

// fitted draws m at the size of its look. Its text keeps its size, so that takes a few trials.
func (m *WeightMap) fitted() (*sheet.Sheet, error) {
	if m.Width == 0 {
		return m.drawing(), nil
	}
	side := min(m.Width, cmp.Or(m.Height, m.Width)/math.Sin(math.Pi/3))
	for step := 0; step < 2*fittingSteps && side >= smallestTriangle; step++ {
		drawn := m.scaled(side / triangleSide).drawing()
		size := drawn.Size()
		excess := max(size.X-m.Width, size.Y-cmp.Or(m.Height, size.Y))
		if excess <= 0 {
			drawn.Paper = sheet.Point{X: m.Width, Y: m.Height}
			return drawn, nil
		}
		side -= excess/2 + 2
	}
	return nil, errors.New("the picture and its text do not fit in so small a size: choose a larger one, or shorter axis labels")
}

func (m *WeightMap) scaled(factor float64) *WeightMap {
	scale := func(corners []corner) []corner {
		corners = slices.Clone(corners)
		for k, c := range corners {
			corners[k].at = sheet.Point{}.AddScaled(factor, c.at)
		}
		return corners
	}
	scaled := *m
	scaled.outline, scaled.cells = scale(m.outline), slices.Clone(m.cells)
	for k, c := range m.cells {
		scaled.cells[k].corners = scale(c.corners)
	}
	return &scaled
}

// axisName returns what weight k of the triangle is the weight of.
func (m *WeightMap) axisName(k int) sheet.Text {
	name := m.objectiveName(k)
	switch exponent := m.exponents[k]; {
	case exponent > plainExponent:
		return slices.Concat(formula("("), name, formula(" / "), powerOfTen(exponent), formula(")"))
	case exponent > 0:
		return slices.Concat(formula("("), name, formula(" / "+tenTo(exponent).String()+")"))
	}
	return name
}

func (m *WeightMap) drawing() *sheet.Sheet {
	s := &sheet.Sheet{Title: weightsTitle}
	edge := sheet.Style{Stroke: imagePalette().edges[mesh.Plain], Width: min(0.6, max(0.05, 6/math.Sqrt(float64(len(m.cells)))))}
	for _, c := range m.cells {
		switch style := edge; len(c.corners) {
		case 1:
			s.Circle(imagePalette().dotStyle(mesh.Plain), c.corners[0].at, dotRadius)
		case 2:
			style.Width = 1.2
			s.Line(style, places(c.corners)...)
			s.Circle(imagePalette().hollowStyle(), c.corners[0].at, dotRadius)
			s.Circle(imagePalette().hollowStyle(), c.corners[1].at, dotRadius)
		default:
			style.Fill = cellTints()[c.tint]
			s.Polygon(style, places(c.corners)...)
		}
	}
	if len(m.outline) > 2 {
		s.Polygon(axisStyle(), places(m.outline)...)
	}
	if m.isTriangle {
		m.scales(s)
	} else if len(m.outline) <= maxNamedCorners {
		for _, c := range m.outline {
			outward := cmp.Or(c.at.Sub(middle(m.outline)).Unit(), sheet.Point{Y: -1})
			s.Labels = append(s.Labels, beside(styledTuple(c.weight, slices.Repeat([]readable.Style{m.Numbers}, 3)), c.at, outward, 5))
		}
	}
	unnumbered := m.number(s)
	at := s.Bounds().Min
	for _, note := range m.remarks(unnumbered) {
		for _, line := range wrap(words(note), m.noteRoom()) {
			at.Y -= lineHeight
			s.Labels = append(s.Labels, sheet.Label{Text: line, At: at})
		}
	}
	return s
}

func (m *WeightMap) remarks(unnumbered int) (notes []string) {
	if !m.NoLegend {
		notes = []string{"Each region holds the weights for which the vertex of that number is optimal."}
	}
	switch {
	case !m.isTriangle:
		notes = append(notes, "The picture is a section through the cone of all weights.")
	case m.exponents != [3]int{}:
		notes = append(notes, "Where an objective is divided here, divide its weight likewise to use it.")
	}
	if m.isTriangle && !m.fillsTriangle() {
		notes = append(notes, "For the weights outside the regions, no point of the image is optimal.")
	}
	if unnumbered > 0 {
		notes = append(notes, fmt.Sprintf("Too small for a number: %d of the %d regions.", unnumbered, len(m.cells)))
	}
	return notes
}

// fillsTriangle reports whether each objective alone has an optimum.
func (m *WeightMap) fillsTriangle() bool {
	return !slices.ContainsFunc(m.outline, func(c corner) bool {
		return !slices.ContainsFunc(m.regions, func(r model.WeightRegion) bool { return slices.ContainsFunc(r.Corners, c.weight.Equal) })
	})
}

// scales writes a scale along each side of the triangle. A tick points along the line on
// which its weight stays the same.
func (m *WeightMap) scales(s *sheet.Sheet) {
	const ticks = 5
	for k, c := range m.outline {
		start, opposite := m.outline[(k+2)%3].at, m.outline[(k+1)%3].at
		along, outward := c.at.Sub(start), start.Sub(opposite).Unit()
		for i := 1; i <= ticks; i++ {
			at := start.AddScaled(float64(i)/ticks, along)
			s.Line(axisStyle(), at, at.AddScaled(5, outward))
			s.Labels = append(s.Labels, beside(formula(strconv.FormatFloat(float64(i)/ticks, 'f', 1, 64)), at, outward, 6.5))
		}
		half := start.AddScaled(0.5, along)
		title := beside(slices.Concat(words("weight of "), m.axisName(k)), half, half.Sub(opposite).Unit(), 24)
		if m.Width > 0 && title.Anchor != 0.5 { // a given width is better spent on the triangle
			shift := math.Abs(along.X)/2 + 22
			title = sheet.Label{Text: title.Text, At: sheet.Point{X: half.X + shift*(1-2*title.Anchor), Y: half.Y}, Anchor: 0.5, Upright: true}
		}
		s.Labels = append(s.Labels, title)
	}
}

// holds reports whether a convex polygon, counter-clockwise, holds a point.
func holds(polygon []corner, p sheet.Point) bool {
	for k, c := range polygon {
		if polygon[(k+1)%len(polygon)].at.Sub(c.at).Cross(p.Sub(c.at)) < 0 {
			return false
		}
	}
	return len(polygon) > 2
}

// centroid returns the centre of mass of c, or the middle of its corners if it is too thin.
func (c cell) centroid() sheet.Point {
	var moment sheet.Point
	centre, area := middle(c.corners), 0.0
	for k, corner := range c.corners {
		u, v := corner.at.Sub(centre), c.corners[(k+1)%len(c.corners)].at.Sub(centre)
		moment, area = moment.AddScaled(u.Cross(v)/3, u.AddScaled(1, v)), area+u.Cross(v)
	}
	if area < 1e-3 {
		return centre
	}
	return centre.AddScaled(1/area, moment)
}

// number writes the number of each vertex into its region, or beside it with a line that leads
// there. It returns how many regions are left without one.
func (m *WeightMap) number(s *sheet.Sheet) (unnumbered int) {
	var small []sheet.Label
	for v, c := range m.cells {
		label := sheet.Label{Text: formula(strconv.Itoa(v + 1)), At: c.centroid(), Anchor: 0.5}
		hasRoom := func(width float64) bool {
			return !slices.ContainsFunc([]sheet.Point{{X: width, Y: 3.3}, {X: -width, Y: 3.3}, {X: width, Y: -3.3}, {X: -width, Y: -3.3}},
				func(offset sheet.Point) bool { return !holds(c.corners, label.At.AddScaled(1, offset)) })
		}
		if hasRoom(2) && hasRoom(label.Text.Width()/2) { // the first test spares measuring
			s.Labels = append(s.Labels, label)
		} else {
			small = append(small, label)
		}
	}
	if len(small) > maxLeaders {
		return len(small)
	}
	var leaders [][2]sheet.Point
	for _, label := range small {
		leaders = append(leaders, [2]sheet.Point{label.At, label.At})
	}
	for k, label := range small {
		var placed sheet.Label
		placed, leaders[k] = m.lead(s, label, leaders)
		s.Labels = append(s.Labels, placed)
		s.Line(sheet.Style{Stroke: axisStyle().Stroke, Width: 0.3}, leaders[k][:]...)
		s.Circle(sheet.Style{Fill: axisStyle().Stroke}, label.At, 0.7)
	}
	return 0
}

// lead moves a label to where it is least in the way, and returns the line from its old place.
func (m *WeightMap) lead(s *sheet.Sheet, label sheet.Label, leaders [][2]sheet.Point) (best sheet.Label, leader [2]sheet.Point) {
	const directions = 24
	boxes := make([]sheet.Box, len(s.Labels))
	for k, l := range s.Labels {
		boxes[k] = l.Box()
	}
	var sides [][2]sheet.Point
	for _, polygon := range append([]cell{{corners: m.outline}}, m.cells...) {
		for k, c := range polygon.corners {
			sides = append(sides, [2]sheet.Point{c.at, polygon.corners[(k+1)%len(polygon.corners)].at})
		}
	}
	bestCost := math.Inf(1)
	for distance := 10.0; distance < min(bestCost, triangleSide/2); distance += 5 {
		for turn := range directions {
			sin, cos := math.Sincos(2 * math.Pi * float64(turn) / directions)
			direction := sheet.Point{X: cos, Y: sin}
			trial := beside(label.Text, label.At, direction, distance)
			line, box, cost := [2]sheet.Point{label.At, label.At.AddScaled(distance-1, direction)}, trial.Box().Grow(2.5), distance
			for _, other := range boxes {
				cost += 1000*count(other.Overlaps(box)) + 60*count(crosses(line, other))
			}
			for _, other := range leaders {
				cost += 200*count(crosses(other, box)) + 30*count(separates(other, line) && separates(line, other))
			}
			cost += 80 * count(slices.ContainsFunc(sides, func(side [2]sheet.Point) bool { return crosses(side, box) }))
			if cost += 45 * count(len(m.Image.Lines) == 0 && holds(m.outline, trial.At)); cost < bestCost-1e-6 {
				best, leader, bestCost = trial, line, cost
			}
		}
	}
	return best, leader
}

func count(condition bool) float64 {
	if condition {
		return 1
	}
	return 0
}

// writeHTML writes the drawing, and below it each vertex with a weight for which it is optimal.
func (m *WeightMap) writeHTML(w io.Writer) error {
	var svg, page strings.Builder
	if err := m.drawing().WriteSVG(&svg); err != nil {
		return err
	}
	_, drawing, _ := strings.Cut(svg.String(), "\n") // without the XML declaration
	fmt.Fprintf(&page, `<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<meta name="color-scheme" content="only light">
<title>%[1]s</title>
<style>
body { max-width: 60em; margin: 1em auto; padding: 0 1em; background: #fff; color: #111; font: 14px/1.4 system-ui, sans-serif; }
svg { width: 100%%; height: auto; max-height: 85vh; }
th, td { padding: .1em .8em; text-align: right; overflow-wrap: anywhere; }
</style>
</head>
<body>
<h1>%[1]s</h1>
%[2]s<table>
<tr><th>vertex`, weightsTitle, drawing)
	for _, prefix := range []string{"", "weight of "} {
		for k := range 3 {
			page.WriteString("<th>" + prefix + html.EscapeString(m.objectiveName(k).String()))
		}
	}
	vertices := m.Image.Vertices[:min(len(m.regions), maxTableRows)]
	styles, _ := m.Numbers.Fit(vertices, 3)
	for v, y := range vertices {
		fmt.Fprintf(&page, "\n<tr><td>%d", v+1)
		for k, x := range y {
			page.WriteString("<td>" + styles[k].Number(x).String())
		}
		for _, x := range m.regions[v].Interior {
			page.WriteString("<td>" + readable.InFull(x))
		}
	}
	page.WriteString("\n</table>\n<p>For these weights the vertex alone is optimal. ~ marks a rounded number.</p>\n")
	if len(vertices) < len(m.regions) {
		fmt.Fprintf(&page, "<p>The table leaves out %d more vertices.</p>\n", len(m.regions)-len(vertices))
	}
	_, err := io.WriteString(w, page.String()+"</body>\n</html>\n")
	return err
}

// writeOFF writes a face for each vertex, in order. Its coordinates are the weights themselves.
func (m *WeightMap) writeOFF(w io.Writer) error {
	var points, faces strings.Builder
	numbers := make(map[*rat.Rat]int)
	for _, c := range m.cells {
		fmt.Fprint(&faces, len(c.corners))
		for _, corner := range c.corners {
			key := &corner.weight[0]
			if _, ok := numbers[key]; !ok {
				numbers[key] = len(numbers)
				fmt.Fprintln(&points, corner.weight[0].Decimal(offDigits), corner.weight[1].Decimal(offDigits), corner.weight[2].Decimal(offDigits))
			}
			fmt.Fprint(&faces, " ", numbers[key])
		}
		tint := cellTints()[c.tint]
		fmt.Fprintf(&faces, " %d %d %d 255\n", tint.R, tint.G, tint.B)
	}
	for k := range 3 {
		fmt.Fprintf(&faces, "# coordinate %d: weight of %v\n", k+1, m.objectiveName(k))
	}
	_, err := fmt.Fprintf(w, "OFF\n%d %d 0\n%s%s# Face k, counted from 1, holds the weights for which vertex k is optimal.\n# Coordinates are rounded.\n",
		len(numbers), len(m.cells), &points, &faces)
	return err
}
