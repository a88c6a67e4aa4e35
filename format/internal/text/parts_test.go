package text

import (
	"errors"
	"fmt"
	"runtime"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestPartsKeepTheirOrderAndTheirFirstError(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(3))
	line := func(i int) string { return fmt.Sprintf("%d %s\n", i, strings.Repeat("x", i%200)) }
	write := func(count, firstFault int) (string, error) {
		var got strings.Builder
		w := NewWriter(&got)
		w.String("head\n")
		w.InParts(count, func(part *Writer, lo, hi int) {
			for i := lo; i < hi; i++ {
				if part.String(line(i)); i >= firstFault {
					part.Fail(errors.New(line(i)))
				}
			}
		})
		w.String("tail\n")
		err := w.Flush()
		return got.String(), err
	}
	for _, count := range []int{0, 1, 2, 1000, 30001} {
		var want strings.Builder
		for i := range count {
			want.WriteString(line(i))
		}
		got, err := write(count, count)
		require.NoError(t, err)
		require.Equal(t, "head\n"+want.String()+"tail\n", got)
	}
	got, err := write(30001, 9000)
	require.EqualError(t, err, line(9000))
	assert.NotContains(t, got, "tail")
}
