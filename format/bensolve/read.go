// Package bensolve reads and writes the result files of Bensolve 2.1.
// docs/cross-check.md describes them.
package bensolve

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"

	"github.com/exactvlp/exactvlp/format"
	"github.com/exactvlp/exactvlp/format/internal/text"
	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
)

// The files of one result have a common prefix, and these suffixes.
const (
	PrimalImage     = "_img_p.sol"
	PrimalPreImage  = "_pre_img_p.sol"
	PrimalAdjacency = "_adj_p.sol"
	PrimalIncidence = "_inc_p.sol"
	DualImage       = "_img_d.sol"
	DualPreImage    = "_pre_img_d.sol"
	DualAdjacency   = "_adj_d.sol"
	DualIncidence   = "_inc_d.sol"
	Parameter       = "_c.sol"
)

// Read reads Bensolve's answer to p from r, which is its [PrimalImage] file. A
// file without rows claims that p is infeasible.
//
// If prefix is not empty, Read also takes the pre-images and the facets from the
// files with that prefix, gzipped or not, as far as they exist. Its errors are of
// type [*format.Error].
func Read(r io.Reader, prefix string, p *model.Problem, o format.Options) (*model.Reported, error) {
	src, err := text.Open(r, o)
	if err != nil {
		return nil, err
	}
	rd := reader{problem: p, options: o, prefix: prefix}
	if rd.primal, err = readImage(src, o.Name, len(p.Objectives)); err != nil {
		return nil, err
	}
	rd.Items, rd.Complete = rd.primal, []model.ItemKind{model.KindVertex, model.KindRay, model.KindLine}
	if len(rd.primal) == 0 {
		rd.Status = model.Infeasible
	} else if prefix != "" {
		if err = rd.readPreImages(); err == nil {
			err = rd.readFacets()
		}
	}
	if err != nil {
		return nil, err
	}
	return &rd.Reported, nil
}

type reader struct {
	model.Reported
	problem *model.Problem
	options format.Options
	prefix  string
	primal  []model.Item
}

// beside opens the file with the given suffix. The source is nil if there is none.
func (rd *reader) beside(suffix string) (src *text.Source, name string, err error) {
	o := rd.options
	for _, o.Name = range []string{rd.prefix + suffix, rd.prefix + suffix + ".gz"} {
		file, err := os.Open(o.Name)
		if errors.Is(err, fs.ErrNotExist) {
			continue
		}
		if err != nil {
			return nil, "", &format.Error{File: o.Name, Err: errors.Unwrap(err)}
		}
		src, err = text.Open(file, o)
		_ = file.Close() // nothing was written
		return src, o.Name, err
	}
	return nil, "", nil
}

func (rd *reader) flaw(message string, args ...any) {
	rd.Flaws = append(rd.Flaws, fmt.Sprintf(message, args...))
}

// readImage reads rows "1 y…" and "0 y…".
func readImage(src *text.Source, name string, q int) ([]model.Item, error) {
	var items []model.Item
	for src.Next() {
		row, err := src.Numbers(src.Fields())
		if err != nil {
			return nil, err
		}
		item := model.Item{Kind: model.KindVertex, Value: row[1:], File: name, Line: src.Line}
		switch {
		case len(row) != q+1:
			return nil, src.Errorf("the line has %d numbers, and needs %d: a 1 or 0, and one for each objective", len(row), q+1)
		case row[0].IsZero():
			item.Kind = model.KindRay
		case !row[0].Equal(rat.Int(1)):
			return nil, src.Errorf("the line starts with %s, and must start with 1 (a vertex) or 0 (a direction)", text.Quote(src.Fields()[0]))
		}
		items = append(items, item)
	}
	return items, nil
}

func (rd *reader) readPreImages() error {
	src, name, err := rd.beside(PrimalPreImage)
	if src == nil {
		return err
	}
	var rows rat.Matrix
	for src.Next() {
		f, n := src.Fields(), len(rd.problem.ColumnBounds)
		if len(rows) == 0 && strings.EqualFold(f[0], "Solution") {
			return nil // Bensolve's notice that it ran without -s
		}
		if len(f) != n {
			return src.Errorf("the line has %d numbers, and the problem has %d variables", len(f), n)
		}
		x, err := src.Numbers(f)
		if err != nil {
			return err
		}
		rows = append(rows, x)
	}
	if len(rows) != len(rd.primal) {
		if len(rd.problem.ColumnBounds) > 0 {
			rd.flaw("%s has %d rows and the image has %d, so they do not belong together", name, len(rows), len(rd.primal))
		}
		return nil
	}
	for i, x := range rows {
		rd.Items[i].PreImage = x
	}
	return nil
}
