package plot

import (
	_ "embed" // for the page and its script
	"encoding/json"
	"html"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/exactvlp/exactvlp/cmd/internal/plot/mesh"
	"github.com/exactvlp/exactvlp/cmd/internal/plot/sheet"
	"github.com/exactvlp/exactvlp/rat"
)

var (
	//go:embed page.html
	pageTemplate string
	//go:embed render.js
	renderScript string
	//go:embed interact.js
	interactScript string
)

// A page is the data of the HTML page. render.js describes its fields.
type page struct {
	Size      mesh.Vector   `json:"size"`
	Azimuth   float64       `json:"azimuth"`
	Elevation float64       `json:"elevation"`
	Optimal   string        `json:"optimal"`
	Axes      []pageAxis    `json:"axes"`
	Layers    []pageLayer   `json:"layers"`
	Cone      []mesh.Vector `json:"cone,omitempty"`
	ConeName  string        `json:"coneName"`
}

type pageAxis struct {
	Name   string    `json:"name"`
	Title  string    `json:"title"`
	Ticks  []float64 `json:"ticks"`
	Labels []string  `json:"labels"`
}

type pageLayer struct {
	Name       string      `json:"name"`
	Solid      bool        `json:"solid"`
	FaceColors []string    `json:"faceColors"`
	EdgeColors []string    `json:"edgeColors"`
	Positions  []float64   `json:"positions"`
	Exact      []string    `json:"exact"`
	Numbers    []int       `json:"numbers,omitempty"`
	PointKinds []mesh.Kind `json:"pointKinds"`
	Edges      []int       `json:"edges"`
	Faces      [][]int     `json:"faces"`
	FaceKinds  []mesh.Kind `json:"faceKinds"`
	Normals    []float64   `json:"normals"`
	Rows       []string    `json:"rows"`
}

func (s *scene) writeHTML(w io.Writer) error {
	view := s.view()
	p := page{
		Size: s.window.Size, Azimuth: view.Azimuth, Elevation: view.Elevation,
		Optimal: s.optimal(), Cone: s.coneDirections(), ConeName: s.coneName(),
	}
	for _, a := range s.axes {
		axis := pageAxis{Name: a.name.String(), Title: a.title.String()}
		for _, t := range a.ticks {
			axis.Ticks, axis.Labels = append(axis.Ticks, t.at), append(axis.Labels, t.label.String())
		}
		p.Axes = append(p.Axes, axis)
	}
	for _, l := range s.layers {
		p.Layers = append(p.Layers, newPageLayer(l))
	}
	if !s.Unlisted {
		p.Layers[0].Numbers = s.vertexNumbers()
	}
	for k, v := range p.Layers[0].Numbers {
		if v >= 0 {
			p.Layers[0].Numbers[k] = s.row(v)
		}
	}
	data, err := json.Marshal(p) // it escapes "<", so no name can end the script element
	if err != nil {
		return err
	}
	_, err = strings.NewReplacer( // one pass: what it inserts is not searched again
		"{{title}}", html.EscapeString(s.title()), "{{legend}}", s.htmlLegend(),
		"{{data}}", string(data), "{{script}}", renderScript+interactScript,
	).WriteString(w, pageTemplate)
	return err
}

func (s *scene) htmlLegend() string {
	var out strings.Builder
	for _, k := range s.keys(s.layers[0].hasFace(mesh.Cut)) {
		if s.NoLegend {
			break
		}
		line := "solid"
		if k.style.Dash[0] > 0 {
			line = "dashed"
		}
		style := "height:0;border-top:2px " + line + " " + sheet.Hex(k.style.Stroke)
		switch k.shape {
		case areaKey:
			style = "background:" + sheet.Hex(k.style.Fill) + ";border:1px " + line + " " + sheet.Hex(k.style.Stroke)
		case dotKey:
			style = "width:.6em;height:.6em;border-radius:50%;background:" + sheet.Hex(k.style.Fill)
		}
		out.WriteString(`<p><i style="` + style + `"></i>` + html.EscapeString(k.text) + "</p>\n")
	}
	for _, note := range s.notes() {
		out.WriteString("<p>" + html.EscapeString(note.String()) + "</p>\n")
	}
	return out.String()
}

func newPageLayer(l layer) pageLayer {
	p := pageLayer{
		Name: l.name, Solid: l.Solid,
		Edges: []int{}, Faces: [][]int{}, FaceKinds: []mesh.Kind{}, Normals: []float64{}, Rows: []string{},
	}
	for kind, c := range l.palette.faces {
		p.FaceColors, p.EdgeColors = append(p.FaceColors, sheet.Hex(c)), append(p.EdgeColors, sheet.Hex(l.palette.edges[kind]))
	}
	for _, point := range l.Points {
		p.Positions = appendRounded(p.Positions, point.At)
		p.Exact, p.PointKinds = append(p.Exact, spaced(point.Exact)), append(p.PointKinds, point.Kind)
	}
	for _, e := range l.Edges {
		faces := slices.Concat(e.Faces, []int{0, 0})
		p.Edges = append(p.Edges, e.Ends[0], e.Ends[1], faces[0], faces[1], int(e.Kind))
	}
	for _, f := range l.Faces {
		p.Faces, p.FaceKinds = append(p.Faces, f.Corners), append(p.FaceKinds, f.Kind)
		p.Normals, p.Rows = appendRounded(p.Normals, f.Normal), append(p.Rows, spaced(f.Row))
	}
	return p
}

// appendRounded keeps the digits that the deepest zoom can show.
func appendRounded(list []float64, v mesh.Vector) []float64 {
	for _, x := range v {
		list = append(list, math.Round(x*1e7)/1e7)
	}
	return list
}

func spaced(v rat.Vec) string {
	entries := make([]string, len(v))
	for i, x := range v {
		entries[i] = x.String()
	}
	return strings.Join(entries, " ")
}
