package bundle

// The files that show the answer. They are made from the verified certificate.

import (
	"context"
	"errors"
	"io"
	"slices"
	"strconv"

	"github.com/exactvlp/exactvlp/cmd/internal/plot"
	"github.com/exactvlp/exactvlp/format/latex"
	"github.com/exactvlp/exactvlp/format/vlpjson"
	"github.com/exactvlp/exactvlp/internal/readable"
	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
	"github.com/exactvlp/exactvlp/verify"
)

const (
	// These bound a solution that is spelled out. The certificate holds a larger
	// one in far less space.
	maxSolutionEntries = 1_000_000
	maxSolutionDigits  = 20_000_000

	// maxTableVariables bounds a solution that goes into the tables unasked.
	maxTableVariables = 12
)

func addAnswer(ctx context.Context, s *stage, c Contents, reading model.Reading, result *model.Result) error {
	p, err := c.Problem.As(reading)
	if err != nil {
		return err
	}
	result = readable.Annotate(p, result)
	purpose := subject(result)
	if result.Solution != nil {
		purpose += " and the points x behind it"
	}
	err = s.add("result.json", purpose+", for programs", func(w io.Writer) error { return vlpjson.WriteResult(w, result) })
	if err != nil {
		return err
	}
	err = s.add("tables.tex", subject(result)+" in LaTeX: \\input it, or compile it by itself", func(w io.Writer) error {
		return writeTables(w, c, p, reading, *result)
	})
	if err != nil {
		return err
	}
	return addFigures(ctx, s, c, p, reading, result)
}

// subject says what a result holds.
func subject(result *model.Result) string {
	switch {
	case result.Image == nil:
		return "the status"
	case result.Approximation != nil:
		return "the approximation"
	}
	return "the image"
}

func writeTables(w io.Writer, c Contents, p *model.Problem, reading model.Reading, result model.Result) error {
	if !c.Solution && (c.Problem.Cone.IsOrigin() || reading.Projection || len(p.ColumnBounds) > maxTableVariables) {
		result.Solution = nil
	}
	p, shown := readable.AsWritten(p, &result)
	o := c.Tables
	if o.ObjectiveNames, o.ColumnNames = p.ObjectiveNames, p.ColumnNames; o.ObjectiveNames == nil {
		for _, k := range reading.Keep {
			o.ObjectiveNames = append(o.ObjectiveNames, "y"+strconv.Itoa(k+1))
		}
	}
	return latex.WriteResult(w, shown, o)
}

// provedResult returns the answer that a verified certificate holds.
func provedResult(ctx context.Context, p *model.Problem, c *model.Certificate, o verify.Options) (*model.Result, error) {
	if c.Orbits != nil && c.Walk != nil {
		return nil, errors.New("the certificate lists one member of each orbit, and a bundle needs the whole image")
	}
	variables := len(p.ColumnBounds)
	result := &model.Result{Status: c.Status, Image: c.Image, Approximation: c.Approximation}
	if c.Status != model.Solved && c.Status != model.Approximate || !solutionFits(c, variables) {
		return result, nil
	}
	c, err := verify.SpellOut(ctx, p, c, o)
	if err != nil {
		return nil, err
	}
	solution := &model.Solution{Points: make(rat.Matrix, len(c.Points))}
	x := make(rat.Vec, variables)
	for _, step := range c.Points {
		for _, change := range step.Changes {
			x[change.Index] = change.Value
		}
		solution.Points[step.Vertex] = slices.Clone(x)
	}
	for _, d := range c.Directions {
		solution.Directions = append(solution.Directions, d.Dense(variables))
	}
	result.Solution = solution
	return result, nil
}

// solutionFits takes the entries of a named point to be as long as those of its vertex.
func solutionFits(c *model.Certificate, variables int) bool {
	digits := 0
	for _, point := range c.NamedPoints {
		digits += len(c.Image.Vertices[point.Index].String()) / c.Image.Dim
	}
	vectors := len(c.Points) + len(c.NamedPoints) + len(c.Directions) + len(c.NamedDirections)
	return vectors <= maxSolutionEntries/max(1, variables) && digits <= maxSolutionDigits/max(1, variables)
}

func addFigures(ctx context.Context, s *stage, c Contents, p *model.Problem, reading model.Reading, result *model.Result) error {
	type figureFile struct {
		format        plot.Format
		name, purpose string
	}
	files := []figureFile{{plot.PDF, "figure.pdf", "a picture of " + subject(result)}, {plot.SVG, "figure.svg", "the same for the web"}}
	switch q := len(p.Objectives); {
	case result.Image == nil || plot.Formats(q) == nil:
		return nil
	case q == 2:
		files = append(files, figureFile{plot.TikZ, "figure.tex", "the same in TikZ"})
	default:
		files = append(files, figureFile{plot.HTML, "figure.html", "the same to rotate in a browser, with exact coordinates"})
	}
	figure, err := plot.NewFigure(ctx, p, result)
	if err != nil {
		return err
	}
	figure.Numbers = readable.NewStyle(!c.Tables.Round, c.Tables.Digits)
	figure.Noun, figure.Projected = plot.Subject(c.Problem, reading)
	figure.Kept = reading.Keep
	picture, err := plot.Prepare(ctx, figure)
	if err != nil {
		return err
	}
	for _, f := range files {
		if err := s.add(f.name, f.purpose, func(w io.Writer) error { return picture.Write(w, f.format) }); err != nil {
			return err
		}
	}
	return nil
}
