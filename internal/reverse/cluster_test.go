package reverse

import (
	"testing"
	"time"

	"github.com/stretchr/testify/require"
)

func TestATaskOfAnEarlierRunIsAdoptedOnce(t *testing.T) {
	tree := planned(t, permutahedron(6), byH)
	deal := func(s *Search) *dealtSearch {
		return &dealtSearch{Search: s, race: new(Race), taskTime: 20 * time.Microsecond, leftBy: map[string]int64{}}
	}
	do := func(d *dealtSearch, task Task, id int64) {
		y, err := d.Work(t.Context(), []Task{task}, time.Hour)
		require.NoError(t, err)
		require.NoError(t, d.Merge([]int64{id}, y.Outcomes))
	}
	earlier := deal(New(tree, Options{Workers: 2}))
	merged, ticket, _ := earlier.Next()
	do(earlier, merged, ticket.ID)
	out, ticket, _ := earlier.Next()
	require.Equal(t, merged.ID, ticket.After)

	restored, err := Restore(earlier.Search.Save(), Options{})
	require.NoError(t, err)
	later := deal(restored)
	tickets, err := later.Adopt(nil, []Task{merged, out, out})
	require.NoError(t, err)
	require.Zero(t, tickets[0])
	require.NotZero(t, tickets[1])
	require.Zero(t, tickets[2])
	do(later, out, tickets[1].ID)
	do(later, out, tickets[2].ID)
	for task, ticket, ok := later.Next(); ok; task, ticket, ok = later.Next() {
		do(later, task, ticket.ID)
	}
	require.True(t, later.Done())
	require.Equal(t, Tally{Vertices: 720, Inequalities: 62}, later.Tally())
}
