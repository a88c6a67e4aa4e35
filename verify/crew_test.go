package verify

import (
	"errors"
	"runtime"
	"sync/atomic"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// crewOf returns a crew of the given size, however few cores there are.
func crewOf(t *testing.T, threads int) *crew {
	t.Helper()
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(threads))
	return newCrew(t.Context(), Options{})
}

func TestNestedLoopsDoAllAndKeepToTheThreads(t *testing.T) {
	for threads := 1; threads <= 5; threads++ {
		c := crewOf(t, threads)
		var working atomic.Int64
		require.NoError(t, c.each(30, 1, func(_, n int) error {
			calls, last := make([]int, n), make([]int, threads)
			err := c.each(n, 1+n%4, func(worker, i int) error {
				defer working.Add(-1)
				assert.LessOrEqual(t, working.Add(1), int64(threads))
				assert.LessOrEqual(t, last[worker], i)
				calls[i], last[worker] = calls[i]+1, i+1
				runtime.Gosched()
				return nil
			})
			for _, count := range calls {
				assert.Equal(t, 1, count)
			}
			return err
		}))
		assert.Len(t, c.seats, 1, "only the caller keeps a seat")
	}
}

func TestLowestErrorCountsEvenIfItComesLast(t *testing.T) {
	low, high, highFailed := errors.New("low"), errors.New("high"), make(chan struct{})
	err := crewOf(t, 2).each(6, 3, func(_, i int) error {
		switch i {
		case 0:
			<-highFailed
		case 2:
			return low
		case 3:
			defer close(highFailed)
			return high
		}
		return nil
	})
	assert.Equal(t, low, err)
}
