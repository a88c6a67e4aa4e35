package text

// A sparse matrix arrives in any order. A counting sort by row, which is stable,
// puts it in one backing array; only rows whose columns came out of order are
// sorted further. Repeats are then neighbours.

import (
	"cmp"
	"slices"

	"github.com/exactvlp/exactvlp/rat"
)

// chunkSize keeps a Table from copying its entries as it grows.
const chunkSize = 1024

// A Table collects the entries of a sparse matrix. The zero value is empty.
type Table struct {
	full [][]cell
	last []cell
}

type cell struct {
	value             rat.Rat
	row, column, line int32 // the limits keep all three in range
}

// A Repeat is a position that was given twice, and the lines that gave it.
type Repeat struct {
	Row, Column     int
	Line, FirstLine int
}

// Add records an entry, which may be zero, and the line that it stands on.
func (t *Table) Add(row, column int, value rat.Rat, line int) {
	if len(t.last) == chunkSize {
		t.full, t.last = append(t.full, t.last), make([]cell, 0, chunkSize)
	}
	t.last = append(t.last, cell{value, int32(row), int32(column), int32(line)})
}

// Len returns the number of entries added.
func (t *Table) Len() int { return len(t.full)*chunkSize + len(t.last) }

// Rows returns the given number of rows, sorted and without zeros, or else a
// position that was given twice.
func (t *Table) Rows(count int) ([]rat.Sparse, *Repeat) {
	chunks := append(slices.Clip(t.full), t.last)
	ends := make([]int32, count+1)
	for _, chunk := range chunks {
		for i := range chunk {
			ends[chunk[i].row+1]++
		}
	}
	for i := range count {
		ends[i+1] += ends[i]
	}
	entries := make(rat.Sparse, t.Len())
	for _, chunk := range chunks {
		for i := range chunk {
			c := &chunk[i]
			entries[ends[c.row]] = rat.Entry{Index: int(c.column), Value: c.value}
			ends[c.row]++
		}
	}
	rows := make([]rat.Sparse, count)
	start := int32(0)
	for i, end := range ends[:count] {
		row, repeated := tidy(entries[start:end])
		if repeated >= 0 {
			return nil, findRepeat(chunks, i, repeated)
		}
		rows[i], start = row, end
	}
	return rows, nil
}

// tidy sorts a row and drops its zeros. It also returns a repeated column, or -1.
func tidy(row rat.Sparse) (rat.Sparse, int) {
	const anyWidth = 1<<31 - 1
	if !row.Fits(anyWidth) {
		slices.SortFunc(row, func(a, b rat.Entry) int { return cmp.Compare(a.Index, b.Index) })
		for k := 1; k < len(row); k++ {
			if row[k].Index == row[k-1].Index {
				return nil, row[k].Index
			}
		}
	}
	if row = slices.DeleteFunc(row, func(e rat.Entry) bool { return e.Value.IsZero() }); len(row) == 0 {
		return nil, -1
	}
	return slices.Clip(row), -1
}

func findRepeat(chunks [][]cell, row, column int) *Repeat {
	var lines []int
	for _, chunk := range chunks {
		for _, c := range chunk {
			if int(c.row) == row && int(c.column) == column && len(lines) < 2 {
				lines = append(lines, int(c.line))
			}
		}
	}
	return &Repeat{Row: row, Column: column, FirstLine: lines[0], Line: lines[1]}
}
