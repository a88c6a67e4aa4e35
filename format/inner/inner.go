// Package inner reads the .res files of Csirmaz's solver inner.
package inner

import (
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/exactvlp/exactvlp/format"
	"github.com/exactvlp/exactvlp/format/internal/text"
	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
)

// Read reads inner's answer to p: vertices on V lines, and facets on F lines.
// The file claims all vertices if it lists any, all facets if it lists
// any, and nothing about rays. Its errors are of type [*format.Error].
func Read(r io.Reader, p *model.Problem, o format.Options) (*model.Reported, error) {
	src, err := text.Open(r, o)
	if err != nil {
		return nil, err
	}
	reported, q := &model.Reported{}, len(p.Objectives)
	counts, announced := map[model.ItemKind]int{}, map[model.ItemKind]int{}
	for src.Next() {
		item := model.Item{Kind: model.KindVertex, File: o.Name, Line: src.Line}
		switch f := src.Fields(); strings.ToUpper(f[0]) {
		case "C":
			readComment(src, announced)
			continue
		case "N":
			src.WarnOnce("this is a checkpoint of an unfinished run: expect missing items")
			continue
		case "V":
			item.Value, err = numbers(src, "vertex", q)
		case "F":
			item.Kind = model.KindFacet
			if item.Value, err = numbers(src, "facet", q+1); err == nil {
				item.Value = facet(item.Value, p.Maximize)
			}
		default:
			err = src.Errorf("a line starts with %s, and must start with V, F or C", text.Quote(f[0]))
		}
		if err != nil {
			return nil, err
		}
		reported.Items = append(reported.Items, item)
		counts[item.Kind]++
	}
	for _, kind := range []model.ItemKind{model.KindVertex, model.KindFacet} {
		if counts[kind] == 0 {
			continue
		}
		reported.Complete = append(reported.Complete, kind)
		if n, ok := announced[kind]; ok && n != counts[kind] {
			src.WarnAt(0, "the %s count in the comments is %d, but the file lists %d", kind, n, counts[kind])
		}
	}
	if len(reported.Items) == 0 {
		return nil, src.ErrorAt(0, "the file has no V line and no F line")
	}
	return reported, nil
}

// readComment takes the counts from "C vertices=13, facets=57".
func readComment(src *text.Source, announced map[model.ItemKind]int) {
	comment := strings.ToLower(src.Text())
	if strings.Contains(comment, "partial list") {
		src.WarnOnce("inner did not finish, and calls this list partial: expect missing items")
	}
	for _, field := range strings.FieldsFunc(comment, func(r rune) bool { return r == ',' || text.IsSpace(r) }) {
		key, value, _ := strings.Cut(field, "=")
		switch n, err := strconv.Atoi(value); {
		case err == nil && key == "vertices":
			announced[model.KindVertex] = n
		case err == nil && key == "facets":
			announced[model.KindFacet] = n
		}
	}
}

func numbers(src *text.Source, thing string, count int) (rat.Vec, error) {
	fields := src.Fields()[1:]
	if len(fields) != count {
		return nil, src.Errorf("the line has %d numbers, and a %s of this problem has %d", len(fields), thing, count)
	}
	return src.Numbers(fields)
}

// facet turns "a… b" into the row [b, a…]. inner means a·y + b ≥ 0, or ≤ 0 when
// it maximises.
func facet(v rat.Vec, maximize bool) rat.Vec {
	row := slices.Concat(v[len(v)-1:], v[:len(v)-1])
	if maximize {
		return row.Neg()
	}
	return row
}
