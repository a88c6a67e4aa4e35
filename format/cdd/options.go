package cdd

// The lines around the matrix. The format allows free text there, so a line is
// an option only if it has an option's shape.

import (
	"strings"
	"unicode"

	"github.com/exactvlp/exactvlp/format"
	"github.com/exactvlp/exactvlp/format/internal/text"
	"github.com/exactvlp/exactvlp/model"
)

// An indexList is an option "keyword k i₁ … iₖ", whose indices cannot be checked
// before the matrix is known.
type indexList struct {
	keyword string
	line    int
	fields  []string
}

// uncommented returns the fields of a line up to its comment.
func uncommented(f []string) []string {
	for i, field := range f {
		if c := field[0]; c == '*' || c == '#' || c == '%' {
			return f[:i]
		}
	}
	return f
}

func keywordOf(field string) string {
	return strings.Map(func(r rune) rune {
		if text.IsMinus(r) {
			return '-'
		}
		return unicode.ToLower(r)
	}, field)
}

func (p *parser) readLine() error {
	all := p.src.Fields()
	if from, ok := representationOf(all[0]); ok {
		if err := p.setRepresentation(from); err != nil {
			return err
		}
		all = all[1:]
	}
	f := uncommented(all)
	if len(f) == 0 {
		return nil
	}
	if len(f) > 1 && unicode.IsLetter([]rune(f[1])[0]) {
		p.readProse(f)
		return nil
	}
	switch keyword := keywordOf(f[0]); keyword {
	case "hull":
		return p.setRepresentation(model.ByGenerators)
	case "begin":
		return p.readMatrix(all[1:])
	case "linearity", "equality", "partial_enum":
		return p.readIndexList(&p.linearity, keyword, f[1:])
	case "project", "eliminate", "extract":
		return p.readIndexList(&p.projection, keyword, f[1:])
	case "nonnegative":
		p.nonnegativeLine = p.src.Line
	case "voronoi", "strict_inequality":
		return p.src.Errorf("the option %q is not supported", keyword)
	case "maximize", "minimize", "lponly", "bound", "truncate", "maxdepth", "mindepth", "maxoutput", "maxcobases", "restart":
		p.src.WarnAt(p.src.Line, "the option %q is not used: the file stands for the whole polyhedron", keyword)
	}
	return nil
}

// readProse notes the words that lrs and cddlib would obey even there.
func (p *parser) readProse(f []string) {
	for _, field := range f {
		if from, ok := representationOf(field); ok && from == model.ByGenerators {
			p.doubtLine = p.src.Line
		}
		if keywordOf(field) == "nonnegative" {
			p.src.WarnOnce(`this line is read as a comment: the option "nonnegative" needs a line of its own`)
		}
	}
}

func representationOf(field string) (model.Description, bool) {
	switch keywordOf(field) {
	case "h-representation":
		return model.ByInequalities, true
	case "v-representation":
		return model.ByGenerators, true
	}
	return 0, false
}

func isNumber(field string) bool {
	_, err := text.ParseNumber(field)
	return err == nil
}

func (p *parser) setRepresentation(from model.Description) error {
	if p.fromLine != 0 && p.from != from {
		return p.src.Errorf("this contradicts the representation stated on line %d", p.fromLine)
	}
	p.from, p.fromLine = from, p.src.Line
	return nil
}

// readIndexList reads a count and that many fields, which may wrap over lines.
func (p *parser) readIndexList(lists *[]indexList, keyword string, f []string) error {
	list := indexList{keyword: keyword, line: p.src.Line}
	if len(f) == 0 {
		return p.src.Errorf("expected %q", keyword+" k i1 … ik")
	}
	count, err := p.src.Count(f[0], "indices", format.MaxDimension)
	if err != nil {
		return err
	}
	list.fields = append(list.fields, f[1:]...)
	for len(list.fields) < count && p.src.Next() && isNumber(p.src.Fields()[0]) {
		list.fields = append(list.fields, uncommented(p.src.Fields())...)
	}
	if len(list.fields) != count {
		return p.src.ErrorAt(list.line, "%q announces %d indices, and lists %d", keyword, count, len(list.fields))
	}
	*lists = append(*lists, list)
	return nil
}

// resolve returns the indices of a list, from 0.
func (p *parser) resolve(list indexList, thing string, count int) ([]int, error) {
	p.src.Line = list.line
	indices := make([]int, len(list.fields))
	listed := make(map[int]bool, len(indices))
	for k, field := range list.fields {
		i, err := p.src.Index(field, thing, count)
		if err != nil {
			return nil, err
		}
		if listed[i] {
			return nil, p.src.Errorf("%q lists %s %d twice", list.keyword, thing, i+1)
		}
		indices[k], listed[i] = i, true
	}
	return indices, nil
}
