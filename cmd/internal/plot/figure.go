// Package plot draws images of two or three objectives.
//
// Package mesh decides exactly what there is to draw, and package sheet writes
// flat drawings. This package lays out the picture between the two.
package plot

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"slices"

	"github.com/exactvlp/exactvlp/cmd/internal/plot/mesh"
	"github.com/exactvlp/exactvlp/cmd/internal/plot/sheet"
	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
)

// A Figure says what to draw. Its polyhedra are not empty, and have both descriptions
// without redundancy. The vertices are numbered in their order, as in the tables.
type Figure struct {
	Image         *model.Polyhedron // the inner set of an approximation
	Approximation *model.Approximation

	// Cone generates the pointed cone that the image has had added: C, or −C with
	// Maximize. Without it, neither a cone nor a frontier is drawn.
	Cone     rat.Matrix
	Maximize bool
	Senses   []model.Sense // of the objectives, or nil

	Noun  string   // what the set is called; empty for "image"
	Names []string // of the objectives, or nil
	Kept  []int    // the objectives that the coordinates stand for; nil for 0, 1, …

	// Projected says that other objectives were dropped. The cone is then the
	// projected one, and minimality refers to it.
	Projected bool

	// The vertices of a projection that was made for the picture are not the rows of a
	// table. Rows gives the row of each, if that is known. Else Unlisted is set, and they
	// get another letter.
	Rows     []int
	Unlisted bool

	View *View // for three objectives; nil picks one that shows the most
	Look
}

// A View is the direction from which a picture is seen, in degrees: around the
// third axis from the first, and above the plane of the first two.
type View struct{ Azimuth, Elevation float64 }

// A Format is a kind of picture file.
type Format string

// The formats.
const (
	SVG  Format = "svg"
	PDF  Format = "pdf"
	PNG  Format = "png"
	TikZ Format = "tikz"
	HTML Format = "html"
	OFF  Format = "off"
)

// Formats lists the formats that can show so many objectives.
func Formats(objectives int) []Format {
	switch objectives {
	case 2:
		return []Format{SVG, PDF, PNG, TikZ}
	case 3:
		return []Format{SVG, PDF, PNG, TikZ, HTML, OFF}
	}
	return nil
}

// A Picture is a figure that is ready to be written in any of its formats.
type Picture struct{ scene }

// A scene is a figure in its window.
type scene struct {
	Figure
	window mesh.Window
	axes   []axis
	layers []layer // the image, and then the outer set of an approximation
	inView []int   // the vertices of the image that lie in the window
}

// A layer is one polyhedron of a scene.
type layer struct {
	*mesh.Mesh
	set     *model.Polyhedron
	name    string
	palette palette
}

// The most vertices in view whose coordinates are given, and that are numbered.
const maxLabels, maxNumbers = 12, 40

// Prepare clips the figure, which has two or three objectives.
func Prepare(ctx context.Context, f Figure) (*Picture, error) {
	s := scene{Figure: f, layers: []layer{{set: f.Image, name: cmp.Or(f.Noun, "image"), palette: imagePalette()}}}
	if f.Projected {
		s.layers[0].name = "projected " + s.layers[0].name
	}
	sets, frontier := []*model.Polyhedron{f.Image}, f.Cone
	if f.Approximation != nil {
		s.layers[0].name = "inner set"
		s.layers = append(s.layers, layer{set: f.Approximation.Outer, name: "outer set", palette: outerPalette()})
		sets, frontier = append(sets, f.Approximation.Outer), nil // that of the true image is not known
	}
	margin, reach := rat.Frac(1, 16), rat.Frac(1, 4)
	if len(f.Image.Vertices) <= maxLabels {
		margin, reach = rat.Frac(3, 10), rat.Frac(2, 3)
	}
	s.window = mesh.Frame(margin, reach, sets...)
	if f.Ranges != nil {
		var err error
		if s.window, err = s.window.WithRanges(f.Ranges); err != nil {
			return nil, err
		}
	}
	for v, y := range f.Image.Vertices {
		if f.Ranges == nil || s.window.Contains(y) {
			s.inView = append(s.inView, v)
		}
	}
	for i := range f.Image.Dim {
		s.axes = append(s.axes, s.newAxis(i))
	}
	for k := range s.layers {
		var err error
		if s.layers[k].Mesh, err = mesh.Clip(ctx, s.layers[k].set, s.window, frontier); err != nil {
			return nil, err
		}
	}
	return &Picture{s}, nil
}

// Write writes the picture in one of the [Formats] for its number of objectives.
func (p *Picture) Write(w io.Writer, format Format) error {
	if !slices.Contains(Formats(p.Image.Dim), format) {
		return fmt.Errorf("the format %s cannot show %d objectives", format, p.Image.Dim)
	}
	switch format {
	case HTML:
		return p.writeHTML(w)
	case OFF:
		return p.writeOFF(w)
	}
	return writeSheet(w, format, p.sized)
}

// writeSheet writes a drawing in one of the formats that are flat.
func writeSheet(w io.Writer, format Format, draw func() (*sheet.Sheet, error)) error {
	write := map[Format]func(*sheet.Sheet, io.Writer) error{
		SVG: (*sheet.Sheet).WriteSVG, PDF: (*sheet.Sheet).WritePDF, PNG: (*sheet.Sheet).WritePNG, TikZ: (*sheet.Sheet).WriteTikZ,
	}[format]
	drawn, err := draw()
	if err != nil {
		return err
	}
	return write(drawn, w)
}

// vertexName returns the letter and the number by which vertex v of the image goes.
func (s *scene) vertexName(v int) sheet.Text {
	if s.Unlisted {
		return indexed("w", v)
	}
	return indexed("v", s.row(v))
}

func (s *scene) row(v int) int {
	if s.Rows != nil {
		return s.Rows[v]
	}
	return v
}

// title describes the picture in a sentence.
func (s *scene) title() string {
	vertices := fmt.Sprintf("%d vertices", len(s.Image.Vertices))
	switch {
	case len(s.Image.Lines) > 0:
		vertices = "a line and no vertex"
	case len(s.Image.Vertices) == 1:
		vertices = "1 vertex"
	}
	return "The " + s.layers[0].name + ", with " + vertices
}

// optimal is the word for the points of the frontier.
func (s *scene) optimal() string {
	switch {
	case s.hasMixedSenses():
		return "optimal"
	case s.Maximize || slices.Contains(s.Senses, model.Max):
		return "maximal"
	}
	return "minimal"
}

func (s *scene) hasMixedSenses() bool {
	return slices.Contains(s.Senses, model.Min) && slices.Contains(s.Senses, model.Max)
}

// notes returns what a reader must know beyond the legend.
func (s *scene) notes() []sheet.Text {
	var notes []sheet.Text
	if a := s.Approximation; a != nil && a.Norm == model.MaxNorm {
		notes = append(notes,
			slices.Concat(words("The image lies between the two sets, at most "), variable("ε"), words(" apart in each coordinate.")),
			numberStatement(variable("ε"), a.Eps))
	} else if a != nil {
		notes = append(notes,
			slices.Concat(words("The image lies between the two sets. Moved by "), variable("εc"), words(", the outer lies in the inner.")),
			numberStatement(variable("ε"), a.Eps), vectorStatement(variable("c"), a.Direction))
		if joined := slices.Concat(notes[1], words(" and "), notes[2]); fits(joined, noteWidth) {
			notes = append(notes[:1], joined)
		}
	}
	switch minimal := s.layers[0].has(mesh.Minimal); {
	case len(s.Image.Lines) == s.Image.Dim:
		notes = append(notes, words("The "+s.layers[0].name+" is the whole "+[]string{2: "plane.", 3: "space."}[s.Image.Dim]))
	case len(s.Cone) > 0 && s.Approximation == nil && !minimal && s.Ranges != nil:
		notes = append(notes, words("No point in view is "+s.optimal()+"."))
	case len(s.Cone) > 0 && s.Approximation == nil && !minimal:
		notes = append(notes, words("No point is "+s.optimal()+"."))
	case s.Projected && minimal && !s.NoLegend:
		notes = append(notes, words("The frontier is that of the projection, under the projected cone."))
	}
	for _, a := range s.axes {
		if a.note != nil {
			notes = append(notes, a.note)
		}
	}
	return notes
}

// has reports whether a point, an edge or a face is of the given kind.
func (l layer) has(kind mesh.Kind) bool {
	return slices.ContainsFunc(l.Points, func(p mesh.Point) bool { return p.Kind == kind }) || l.hasEdge(kind) || l.hasFace(kind)
}

func (l layer) hasEdge(kind mesh.Kind) bool {
	return slices.ContainsFunc(l.Edges, func(e mesh.Edge) bool { return e.Kind == kind })
}

func (l layer) hasFace(kind mesh.Kind) bool {
	return slices.ContainsFunc(l.Faces, func(f mesh.Face) bool { return f.Kind == kind })
}

func (s *scene) coneName() string {
	if s.Projected {
		return "projected cone"
	}
	return "ordering cone"
}

// coneDirections returns the generators of C itself, as they are drawn.
func (s *scene) coneDirections() []mesh.Vector {
	var directions []mesh.Vector
	for _, c := range s.Cone {
		if s.Maximize {
			c = c.Neg()
		}
		directions = append(directions, s.window.Direction(c))
	}
	return directions
}
