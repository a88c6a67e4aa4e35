package foreign

// Whole polyhedra, and the output of cddlib and lrs.

import (
	"fmt"
	"slices"
	"strings"

	"github.com/exactvlp/exactvlp/format"
	"github.com/exactvlp/exactvlp/format/cdd"
	"github.com/exactvlp/exactvlp/format/internal/text"
	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
)

// A part is one list of a polyhedron.
type part struct {
	key  string // in JSON
	kind model.ItemKind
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

func isWord(field string) bool { return !isNumber(field) }

func readCDD(src *text.Source, p *model.Problem, o format.Options) (*model.Reported, error) {
	if warn := o.Warn; warn != nil {
		o.Warn = func(w format.Warning) {
			if !strings.Contains(w.Message, "--fractions") { // a result's numbers may well be rounded
				warn(w)
			}
		}
	}
	reported, begun, number := &model.Reported{Exact: true}, false, 0
	for line := range strings.Lines(strings.ToLower(src.All())) {
		number++
		f := strings.FieldsFunc(line, text.IsSpace)
		switch line = strings.Join(f, " "); {
		case line == "no feasible solution":
			return readMessage(src, model.Infeasible, p, o)
		case strings.HasPrefix(line, "*note! duplicate"):
			reported.Repeats = true
		case len(f) > 0 && f[0] == "begin":
			f, begun = f[1:], true
		case len(f) > 0 && f[0] == "end":
			begun = false
		case !begun && reported.Notes == nil && len(f) == len(p.Objectives)+1 && !slices.ContainsFunc(f, isWord):
			reported.Notes = []string{fmt.Sprintf("the rows of numbers from line %d on stand outside the matrix, and are not judged", number)}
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
	if file.Keep != nil {
		reported.Notes = append(reported.Notes, `the result's "project" or "eliminate" line is not applied: its matrix is judged as it stands`)
	}
	if file.From == model.ByGenerators && len(reported.Items) == 0 {
		reported.Status = model.Infeasible
	}
	return reported, nil
}
