package foreign

// Results and solutions in JSON. The readers of package vlpjson skip what they do
// not know, so a first pass accounts for every key: it is judged, refused or noted.

import (
	"fmt"
	"slices"
	"strings"

	"github.com/exactvlp/exactvlp/format"
	"github.com/exactvlp/exactvlp/format/internal/jsonscan"
	"github.com/exactvlp/exactvlp/format/internal/text"
	"github.com/exactvlp/exactvlp/format/vlpjson"
	"github.com/exactvlp/exactvlp/model"
)

// An outline is what the first pass finds.
type outline struct {
	*jsonscan.Scanner
	src *text.Source

	status                model.Status
	hasImage, hasSolution bool
	imageKeys             []string
	floats                bool   // the image has a JSON number that is no integer
	unfinishedKey         string // "approximation" or "partial"
	notes                 []string
}

func isImageList(key string) bool {
	return slices.ContainsFunc(partsOf(&model.Polyhedron{}), func(l part) bool { return l.key == key })
}

func isSolutionList(key string) bool { return key == "points" || key == "directions" }

func isStructure(key string) bool {
	return slices.Contains([]string{
		"incidence", "input_incidence", "adjacency", "facet_input_incidence", "facet_adjacency",
		"affine_dimension", "volume", "relative_volume", "centroid",
		"orbits", "counts", "weights", "efficient_faces", "infeasibility", "conflict", "improvement",
	}, key)
}

func (l *outline) member(key string) error {
	switch {
	case l.Null():
		return nil
	case key == "objectives":
		return l.src.ErrorAt(0, "this is a problem, not a result")
	case key == "status":
		return l.readStatus()
	case key == "image":
		l.hasImage = true
		return l.Record(l.imageMember)
	case key == "solution":
		return l.Record(l.solutionMember)
	case isSolutionList(key):
		return l.solutionMember(key)
	case isImageList(key):
		return l.src.Errorf(`%q must stand inside "image"`, key)
	case key == "approximation", key == "partial":
		l.unfinishedKey = key
		return l.Skip()
	case key == "names", key == "senses", key == "dimension":
		return l.Skip()
	case isStructure(key):
		l.notes = append(l.notes, fmt.Sprintf("the key %s on line %d is not judged", text.Quote(key), l.src.Line))
		return l.Skip()
	}
	return l.skipUnknown(key)
}

func (l *outline) readStatus() error {
	word, err := l.String()
	if err != nil {
		return err
	}
	switch l.status = model.Status(strings.ToLower(word)); l.status {
	case model.Solved, model.Infeasible, model.NoSolution:
		return nil
	case model.Approximate, model.Stopped:
		return l.src.ErrorAt(0, "the result is %s, so it does not claim to list the image", l.status)
	}
	return l.src.Errorf("unknown status %s", text.Quote(word))
}

func (l *outline) imageMember(key string) error {
	if !isImageList(key) {
		return l.skipUnlessList(key, `an image has "vertices", "rays", "lines", "inequalities" and "equations"`)
	}
	l.imageKeys = append(l.imageKeys, key)
	return l.Array(func() error { return l.Array(l.number) })
}

func (l *outline) number() error {
	quoted := l.Peek() == '"'
	word, err := l.Scalar()
	l.floats = l.floats || !quoted && strings.ContainsAny(word, ".eE")
	return err
}

func (l *outline) solutionMember(key string) error {
	if !isSolutionList(key) {
		return l.skipUnlessList(key, `a solution has "points" and "directions"`)
	}
	l.hasSolution = true
	return l.Skip()
}

// skipUnlessList refuses a list, which most likely holds items under another name.
func (l *outline) skipUnlessList(key, known string) error {
	if l.Peek() == '[' {
		return l.src.Errorf("the list %s cannot be judged: %s", text.Quote(key), known)
	}
	return l.skipUnknown(key)
}

func (l *outline) skipUnknown(key string) error {
	l.notes = append(l.notes, fmt.Sprintf("the key %s on line %d is unknown, and not judged", text.Quote(key), l.src.Line))
	return l.Skip()
}

func readJSON(src *text.Source, p *model.Problem, o format.Options) (*model.Reported, error) {
	found := &outline{Scanner: jsonscan.New(src), src: src}
	if err := found.Record(found.member); err != nil {
		return nil, err
	}
	if found.unfinishedKey != "" {
		return nil, src.ErrorAt(0, "%q belongs to an approximate or stopped result, which does not claim to list the image", found.unfinishedKey)
	}
	reported := &model.Reported{Status: found.status, Exact: !found.floats, Notes: found.notes}
	if found.hasImage || found.status != "" && !found.hasSolution {
		if err := found.addImage(reported, p, o); err != nil {
			return nil, err
		}
		if !found.hasSolution {
			return reported, nil
		}
	}
	var err error
	if reported.Solution, err = vlpjson.ReadSolution(src.Reader(), o); err != nil {
		return nil, err
	}
	if err := reported.Solution.Validate(len(p.ColumnBounds)); err != nil {
		return nil, src.ErrorAt(0, "%w", err)
	}
	return reported, nil
}

// addImage adds the lists that the image has, if the status allows an image.
func (l *outline) addImage(reported *model.Reported, p *model.Problem, o format.Options) error {
	result, err := vlpjson.ReadResult(l.src.Reader(), o)
	if err != nil {
		return err
	}
	if err := text.Unlisted(result); err != nil {
		return l.src.ErrorAt(0, "%w", err)
	}
	if result.Image == nil {
		return nil
	}
	for _, list := range partsOf(result.Image) {
		if slices.Contains(l.imageKeys, list.key) {
			list.addTo(reported, o.Name)
		}
	}
	return checkDimension(l.src, result.Image, p)
}
