package dd

import (
	"slices"

	"github.com/exactvlp/exactvlp/rat"
)

// grown returns s with at least n elements; the added ones are zero.
func grown[T side | int32 | uint64 | ray | []int32](s []T, n int) []T {
	if len(s) < n {
		s = append(s, make([]T, n-len(s))...)
	}
	return s
}

// roomy returns s with room for one more element. It doubles a full slice, where
// append would copy a long one several times as often.
func roomy[T rat.IntVec | ray | []Ray](s []T) []T {
	if len(s) == cap(s) {
		return slices.Grow(s, len(s))
	}
	return s
}
