package cli

// A file as the rows that its author wrote, to find the redundant ones and write the rest.

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"slices"

	"github.com/exactvlp/exactvlp/format"
	"github.com/exactvlp/exactvlp/format/auto"
	"github.com/exactvlp/exactvlp/format/cdd"
	"github.com/exactvlp/exactvlp/internal/query"
	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
)

// A rowFile holds a polyhedron, or else a problem.
type rowFile struct {
	query.List       // its given rows are those of the option "nonnegative"
	keep       []int // of a "project" line
	problem    *model.Problem
}

func (a *app) readRows(path string) (*rowFile, error) {
	source, err := a.open(path)
	if err != nil {
		return nil, err
	}
	defer source.Close()
	var content bytes.Buffer
	input, err := auto.ReadContext(a.watch.Work(), io.TeeReader(source, &content), a.readingOptions(path))
	if err == nil {
		err = a.overrideBounds(path, input)
	}
	if err != nil {
		return nil, err
	}
	if input, err = input.Resolve(); err != nil {
		return nil, fmt.Errorf("%s: %w", displayName(path), err)
	}
	file := input.CDD
	if file == nil {
		return &rowFile{problem: input.Problem}, nil
	}
	rows, linear := file.Rows()
	written := len(rows)
	if file.From == model.ByInequalities && endsInAxes(rows, file.Polyhedron.Dim) {
		// They may come from "nonnegative", which cddlib ignores.
		if plain, err := auto.Read(&content, format.Options{Name: displayName(path), Dialect: "cddlib"}); err != nil {
			return nil, err
		} else if plain.CDD != nil {
			written = countRows(plain.CDD)
		}
	}
	list := query.List{From: file.From, Dim: file.Polyhedron.Dim, Rows: rows[:written], Linear: make([]bool, written), Given: rows[written:]}
	for _, i := range linear {
		list.Linear[i] = true
	}
	return &rowFile{List: list, keep: file.Keep}, nil
}

func countRows(file *cdd.File) int {
	rows, _ := file.Rows()
	return len(rows)
}

// endsInAxes reports whether the last rows are y₁ ≥ 0, y₂ ≥ 0 and so on.
func endsInAxes(rows rat.Matrix, dim int) bool {
	for k := range dim {
		if len(rows) < dim || !rows[len(rows)-dim+k].Equal(rat.Unit(dim+1, k+1)) {
			return false
		}
	}
	return true
}

func (f *rowFile) redundancy(ctx context.Context, exactOnly bool) (*query.Redundancy, error) {
	if f.problem != nil {
		return query.RedundantConstraints(ctx, f.problem, exactOnly)
	}
	r, err := query.Redundant(ctx, f.List, exactOnly)
	if err == nil && f.From == model.ByGenerators && len(f.Rows) > 0 && len(r.Redundant) == len(f.Rows) {
		r.Redundant = r.Redundant[1:] // rays that are all 0 give the origin, but no row gives the empty set
	}
	return r, err
}

// writeWithout writes the other rows in their order, with the options that give them their meaning.
func (f *rowFile) writeWithout(w io.Writer, deleted []int) error {
	var rows rat.Matrix
	var linear []int
	for i, row := range f.Rows {
		if _, gone := slices.BinarySearch(deleted, i); gone {
			continue
		}
		if f.Linear[i] {
			linear = append(linear, len(rows))
		}
		rows = append(rows, row)
	}
	text := []byte("V-representation\n")
	if f.From == model.ByInequalities {
		if text[0] = 'H'; len(rows) == 0 {
			rows = rat.Matrix{rat.Unit(f.Dim+1, 0)} // lrs needs a row, and 1 ≥ 0 changes nothing
		}
	}
	if len(f.Given) > 0 {
		text = append(text, "nonnegative\n"...)
	}
	text = fmt.Appendf(appendOption(text, "linearity", linear), "begin\n%d %d rational\n", len(rows), f.Dim+1)
	for _, row := range rows {
		for _, x := range row {
			text = x.Append(append(text, ' '))
		}
		if _, err := w.Write(append(text, '\n')); err != nil {
			return err
		}
		text = text[:0]
	}
	_, err := w.Write(appendOption(append(text, "end\n"...), "project", f.keep))
	return err
}

// appendOption appends a line "keyword k i₁ … iₖ", unless there are no indices.
func appendOption(text []byte, keyword string, indices []int) []byte {
	if len(indices) == 0 {
		return text
	}
	text = fmt.Appendf(text, "%s %d", keyword, len(indices))
	for _, i := range indices {
		text = fmt.Appendf(text, " %d", i+1)
	}
	return append(text, '\n')
}
