package auto

import (
	"cmp"
	"errors"
	"fmt"
	"io"

	"github.com/exactvlp/exactvlp/format"
	"github.com/exactvlp/exactvlp/format/cdd"
	"github.com/exactvlp/exactvlp/format/internal/text"
	"github.com/exactvlp/exactvlp/model"
)

// Resolve returns an input that has a Problem. For a result, that is its image as
// a polyhedron, by its generators if it lists a vertex. Any other input is returned
// as it is. An approximate or stopped result is an error, and so is one that has only
// orbits or counts.
func (in *Input) Resolve() (*Input, error) {
	r := in.Result
	if r == nil {
		return in, nil
	}
	var names []string
	if r.Names != nil {
		names = r.Names.Objectives
	}
	image := r.Image
	switch {
	case r.Status == model.Approximate || r.Status == model.Stopped:
		return nil, fmt.Errorf("this result is %s, so it does not hold the exact image", r.Status)
	case image == nil && r.Status != model.Infeasible:
		return nil, cmp.Or(text.Unlisted(r), errors.New("this result has no image"))
	case image == nil && len(names) == 0:
		return nil, errors.New("this result is infeasible, and does not say in how many coordinates: save the empty set as an .ine file")
	case image == nil:
		image = &model.Polyhedron{Dim: len(names)}
	}
	p, from := text.OneDescription(image)
	return polyhedronInput(p, from, names)
}

type polyhedronReader func(io.Reader, format.Options) (*model.Polyhedron, model.Description, []string, error)

func (read polyhedronReader) input(r io.Reader, o format.Options) (*Input, error) {
	p, from, names, err := read(r, o)
	if err != nil {
		return nil, err
	}
	return polyhedronInput(p, from, names)
}

func polyhedronInput(p *model.Polyhedron, from model.Description, names []string) (*Input, error) {
	problem, err := p.Problem(from)
	if err != nil {
		return nil, err
	}
	problem.ObjectiveNames = names
	return &Input{Problem: problem, CDD: &cdd.File{Polyhedron: p, From: from}}, nil
}
