package dd

import (
	"context"
	"runtime"
	"slices"
	"sync/atomic"
	"testing"

	"github.com/stretchr/testify/require"
)

// A cut hires its helpers under a context that may end while they serve its commit.
func TestHelpersOutliveTheContextOfTheirFirstLoop(t *testing.T) {
	for range 20 {
		team := team{threads: 4}
		ctx, cancel := context.WithCancel(t.Context())
		require.NoError(t, team.inChunks(ctx, 8, helperCost, func(*worker, int, int) {}))
		cancel()
		visits := make([]int, 64)
		team.each(len(visits), func(part int) {
			runtime.Gosched() // lets a helper in, however few cores there are
			visits[part]++
		})
		require.Equal(t, slices.Repeat([]int{1}, len(visits)), visits)

		var calls atomic.Int32
		require.ErrorIs(t, team.inChunks(ctx, 8, helperCost, func(*worker, int, int) { calls.Add(1) }), context.Canceled)
		require.Zero(t, calls.Load())
		team.dismiss()
	}
}
