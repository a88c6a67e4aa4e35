package foreign

// The formats that hold a whole polyhedron: that of cddlib and lrs, and JSON.

import (
	"slices"
	"strings"

	"github.com/exactvlp/exactvlp/format"
	"github.com/exactvlp/exactvlp/format/cdd"
	"github.com/exactvlp/exactvlp/format/internal/jsonscan"
	"github.com/exactvlp/exactvlp/format/internal/text"
	"github.com/exactvlp/exactvlp/format/vlpjson"
	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
)

// A part is one list of a polyhedron.
type part struct {
	key  string // in JSON
	kind model.Kind
	from model.Description
	rows rat.Matrix
}

func partsOf(p *model.Polyhedron) []part {
	return []part{
		{"vertices", model.KindVertex, model.ByGenerators, p.Vertices},
		{"rays", model.KindRay, model.ByGenerators, p.Rays},
		{"lines", model.KindLine, model.ByGenerators, p.Lines},
		{"inequalities", model.KindFacet, model.ByInequalities, p.Inequalities},
		{"equations", model.KindEquation, model.ByInequalities, p.Equations},
	}
}

func (l part) addTo(reported *model.Reported, file string) {
	reported.Complete = append(reported.Complete, l.kind)
	for _, row := range l.rows {
		reported.Items = append(reported.Items, model.Item{Kind: l.kind, Value: row, File: file})
	}
}

func checkDimension(src *text.Source, theirs *model.Polyhedron, p *model.Problem) error {
	if theirs.Dim != len(p.Objectives) {
		return src.ErrorAt(0, "the result has %d coordinates, and the image has %d", theirs.Dim, len(p.Objectives))
	}
	return nil
}

func readCDD(src *text.Source, p *model.Problem, o format.Options) (*model.Reported, error) {
	if warn := o.Warn; warn != nil {
		o.Warn = func(w format.Warning) {
			if !strings.Contains(w.Message, "--fractions") { // a result's numbers may well be rounded
				warn(w)
			}
		}
	}
	reported, begun := &model.Reported{Exact: true}, false
	for line := range strings.Lines(strings.ToLower(src.All())) {
		f := strings.FieldsFunc(line, text.IsSpace)
		switch line = strings.Join(f, " "); {
		case line == "no feasible solution":
			return &model.Reported{Status: model.Infeasible}, nil
		case strings.HasPrefix(line, "*note! duplicate"):
			reported.Repeats = true
		case len(f) > 0 && f[0] == "begin":
			f, begun = f[1:], true
		}
		if begun && len(f) >= 3 && f[2] == "real" && isNumber(f[0]) {
			reported.Exact = false
		}
	}
	file, err := cdd.Read(src.Reader(), o)
	if err == nil {
		err = checkDimension(src, file.Polyhedron, p)
	}
	if err != nil {
		return nil, err
	}
	for _, l := range partsOf(file.Polyhedron) {
		if l.from == file.From {
			l.addTo(reported, o.Name)
		}
	}
	if file.From == model.ByGenerators && len(reported.Items) == 0 {
		reported.Status = model.Infeasible
	}
	return reported, nil
}

// An outline is what the readers of package vlpjson do not tell.
type outline struct {
	keys, imageKeys []string
	floats          bool // the image has a JSON number that is no integer
}

func outlineOf(src *text.Source) (outline, error) {
	var found outline
	s := jsonscan.New(src)
	number := func() error {
		quoted := s.Peek() == '"'
		word, err := s.Scalar()
		found.floats = found.floats || !quoted && strings.ContainsAny(word, ".eE")
		return err
	}
	list := func(key string) error {
		if !slices.ContainsFunc(partsOf(&model.Polyhedron{}), func(l part) bool { return l.key == key }) {
			return s.Skip()
		}
		found.imageKeys = append(found.imageKeys, key)
		return s.Array(func() error { return s.Array(number) })
	}
	err := s.Object(func(key string) error {
		if s.Null() {
			return nil
		}
		if found.keys = append(found.keys, key); key == "image" {
			return s.Object(list)
		}
		return s.Skip()
	})
	return found, err
}

func readJSON(src *text.Source, p *model.Problem, o format.Options) (*model.Reported, error) {
	found, err := outlineOf(src)
	if err != nil {
		return nil, err
	}
	has := func(key string) bool { return slices.Contains(found.keys, key) }
	reported := &model.Reported{Exact: !found.floats}
	switch {
	case has("objectives"):
		err = src.ErrorAt(0, "this is a problem, not a result")
	case has("image") || has("status") && !has("solution") && !has("points"):
		err = readResult(src, p, o, found, reported)
	default:
		reported.Solution, err = vlpjson.ReadSolution(src.Reader(), o)
	}
	if err != nil {
		return nil, err
	}
	if s := reported.Solution; s != nil {
		if err := s.Validate(len(p.ColumnBounds)); err != nil {
			return nil, src.ErrorAt(0, "%w", err)
		}
	}
	return reported, nil
}

func readResult(src *text.Source, p *model.Problem, o format.Options, found outline, reported *model.Reported) error {
	result, err := vlpjson.ReadResult(src.Reader(), o)
	if err != nil {
		return err
	}
	if result.Status == model.Approximate || result.Status == model.Stopped {
		return src.ErrorAt(0, "the result is %s, so it does not claim to list the image", result.Status)
	}
	reported.Status, reported.Solution = result.Status, result.Solution
	if result.Image == nil {
		return nil
	}
	for _, l := range partsOf(result.Image) {
		if slices.Contains(found.imageKeys, l.key) {
			l.addTo(reported, o.Name)
		}
	}
	return checkDimension(src, result.Image, p)
}
