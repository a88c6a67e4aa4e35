package padic

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/exactvlp/exactvlp/rat"
	"github.com/exactvlp/exactvlp/simplex/internal/effort"
	"github.com/exactvlp/exactvlp/simplex/internal/integer"
)

// A walk is a system that is some part of a matrix.
type walk struct {
	System
	matrix [][]integer.Int
}

// choose sets the system to some rows and columns, and returns it with its transpose.
func (w *walk) choose(rows, columns []int32) (matrices [2]rat.Matrix) {
	w.RowNames, w.ColumnNames = rows, columns
	w.Rows.Reset(len(columns))
	for range rows {
		matrices[0], matrices[1] = append(matrices[0], make(rat.Vec, len(rows))), append(matrices[1], make(rat.Vec, len(rows)))
	}
	for a, i := range rows {
		for b, j := range columns {
			if x := w.matrix[i][j]; !x.IsZero() {
				w.Rows.Append(int32(b), x)
				matrices[0][a][b], matrices[1][b][a] = value(x), value(x)
			}
		}
		w.Rows.EndLine()
	}
	return matrices
}

// toggled returns the increasing names with one of them added or dropped.
func toggled(names []int32, name int32) []int32 {
	at, found := slices.BinarySearch(names, name)
	if found {
		return slices.Delete(slices.Clone(names), at, at+1)
	}
	return slices.Insert(slices.Clone(names), at, name)
}

// pivot draws one of the four kinds of exchange, and returns the names after it.
func (w *walk) pivot(r *rand.Rand) (x Exchange, rows, columns []int32) {
	rows, columns = w.RowNames, w.ColumnNames
	b, name := make([]integer.Int, len(rows)), int32(r.IntN(len(w.matrix)))
	addsColumn := !slices.Contains(columns, name)
	if addsColumn {
		for a, i := range rows {
			b[a] = w.matrix[i][name].Neg()
		}
	} else {
		a := r.IntN(len(rows))
		b[a], rows = integer.Of(1), toggled(rows, rows[a])
	}
	edge := w.Solve(b, false, Eager)
	for k, entry := range edge.Numerators() {
		x.Edge.Append(columns[k], entry)
	}
	if addsColumn {
		x.Edge.Append(name, edge.Den)
		columns = toggled(columns, name)
	}
	if x.Row = int32(r.IntN(len(w.matrix))); slices.Contains(rows, x.Row) {
		dropped := columns[r.IntN(len(columns))]
		x.Row = -1
		x.Line.Append(dropped, integer.Of(1))
		return x, rows, toggled(columns, dropped)
	}
	for _, j := range columns {
		x.Line.Append(j, w.matrix[x.Row][j])
	}
	return x, toggled(rows, x.Row), columns
}

func TestUpdatedFactorsSolve(t *testing.T) {
	r := rand.New(rand.NewPCG(6, 1))
	updated, singular, longest := 0, 0, 0
	for round := range 12 {
		w := walk{System: System{Effort: new(effort.Counter)}, matrix: make([][]integer.Int, 12)}
		for i := range w.matrix {
			for range w.matrix {
				w.matrix[i] = append(w.matrix[i], draw(r, 35*(round%3)).Mul(integer.Of(r.Int64N(2))))
			}
		}
		w.choose(nil, nil)
		require.True(t, w.Factor())
		for range 60 {
			rowsBefore, columnsBefore := w.RowNames, w.ColumnNames
			x, rows, columns := w.pivot(r)
			matrices := w.choose(rows, columns)
			switch regular := matrices[0].Rank() == len(rows); {
			case w.Update(x):
				require.True(t, regular)
				updated, longest = updated+1, max(longest, len(w.updates.etas))
			case regular:
				require.True(t, w.Factor())
			default:
				singular, matrices = singular+1, w.choose(rowsBefore, columnsBefore)
			}
			for side := 0; side < 2 && len(w.RowNames) > 0; side++ {
				b, want := make([]integer.Int, len(w.RowNames)), make(rat.Vec, len(w.RowNames))
				for i := range b {
					b[i] = draw(r, 20)
					want[i] = value(b[i])
				}
				requireSolves(t, r, matrices[side], want, w.Solve(b, side == 1, Decoding(r.IntN(2))))
			}
		}
	}
	require.Greater(t, updated, 200)
	require.Positive(t, singular)
	require.Greater(t, longest, 3)
}
