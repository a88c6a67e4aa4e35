package violation

import (
	"context"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/exactvlp/exactvlp/internal/work"
	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
)

// The simplex method seldom ends at such a Farkas vector: the sum of two conflicts.
func TestASumOfConflictsIsReducedToOne(t *testing.T) {
	var members []model.Constraint
	for i, row := range rat.IntMatrix([][]int64{{1, 0, 0}, {-1, 1, 0}, {0, -1, 0}, {0, 1, 1}, {0, -1, -1}}) {
		members = append(members, model.Constraint{Index: i, Terms: row.Sparse(), Limit: rat.Int(1), Multiplier: rat.Int(1)})
	}
	conflict, err := irreducible(t.Context(), members, 3, false)
	require.NoError(t, err)
	var rows []int
	for _, c := range conflict.Constraints {
		rows = append(rows, c.Index)
	}
	assert.Contains(t, [][]int{{0, 1, 2}, {3, 4}}, rows)
	assert.Equal(t, rat.Int(int64(len(rows))), conflict.Gap)
}

// However early the work is stopped, what comes back is right.
func TestAStopKeepsTheConflict(t *testing.T) {
	const n = 30
	p := &model.Problem{Objectives: make([]rat.Sparse, 1), ColumnBounds: make([]rat.Interval, n)}
	for j := range n { // each variable exceeds the next, in a circle
		p.Rows, p.RowBounds = append(p.Rows, rat.Unit(n, j).Sub(rat.Unit(n, (j+1)%n)).Sparse()), append(p.RowBounds, rat.AtLeast(rat.Int(1)))
	}
	var parts []int
	for limit := int64(1); len(parts) == 0 || parts[len(parts)-1] < 2; limit += 1 + limit/4 {
		ctx, _, cancel := work.WithLimit(t.Context(), limit)
		conflict, least, err := Explain(ctx, p, false)
		cancel()
		switch {
		case conflict == nil:
			require.ErrorIs(t, err, context.Canceled)
			parts = append(parts, 0)
		case least == nil:
			require.Len(t, conflict.Constraints, n)
			parts = append(parts, 1)
		default:
			require.Equal(t, rat.Int(n), least.Violation)
			parts = append(parts, 2)
		}
	}
	assert.Subset(t, parts, []int{0, 1, 2})
}
