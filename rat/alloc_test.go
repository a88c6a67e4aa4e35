//go:build !purebig

package rat_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/exactvlp/exactvlp/rat"
)

func TestWordsDoNotAllocate(t *testing.T) {
	x, y, v := rat.Frac(3, 14), rat.Frac(-5, 21), rat.Ints(1, 2, 3)
	var z rat.Rat
	assert.Zero(t, testing.AllocsPerRun(10, func() { z = x.Add(y).Mul(x).Quo(y).Sub(v.Dot(v)) }))
	assert.Equal(t, "-1957/140", z.String())
}
