package dense

import (
	"testing"

	"github.com/stretchr/testify/require"
)

func TestCombinationAgreesWithPlainSums(t *testing.T) {
	for count := range int64(10) {
		want, c := []int64{1, 2, 3}, Combination[int64]{Into: []int64{1, 2, 3}}
		for k := range count {
			c.Add(k-7, []int64{k + 1, -k * k})
			want[0], want[1] = want[0]+(k-7)*(k+1), want[1]-(k-7)*k*k
		}
		c.Flush()
		require.Equal(t, want, c.Into)
	}
}
