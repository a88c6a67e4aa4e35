package exact

import (
	"iter"
	"slices"

	"github.com/exactvlp/exactvlp/simplex/internal/effort"
	"github.com/exactvlp/exactvlp/simplex/internal/integer"
	"github.com/exactvlp/exactvlp/simplex/internal/padic"
)

// Most points and multipliers are only checked, and never read. So the entries
// that were solved for stay a lazy padic.Solution, and only near ties and a few
// inner products are decoded.

// A Vector is sparse, and never changed.
type Vector struct {
	known integer.Sparse

	// If lazy is not nil, its numerators are the entries at index, and the known
	// entries are yet to be multiplied by its denominator. Both lists increase.
	lazy  *padic.Solution
	index []int32
}

// newVector joins the numerators of a solution, at the given indices, and the
// known entries times its denominator. It keeps neither list.
func (e *Engine) newVector(solution *padic.Solution, index []int32, known integer.Sparse) Vector {
	if solution.Heads == nil {
		return join(index, solution.Numerators(), known, solution.Den, e.effort)
	}
	return Vector{integer.Sparse{Index: slices.Clone(known.Index), Value: slices.Clone(known.Value)}, solution, slices.Clone(index)}
}

// join lists the values first, and then the known entries times factor.
func join(index []int32, values []integer.Int, known integer.Sparse, factor integer.Int, c *effort.Counter) Vector {
	size := len(index) + len(known.Index)
	v := integer.Sparse{Index: make([]int32, 0, size), Value: make([]integer.Int, 0, size)}
	for k, j := range index {
		v.Append(j, values[k])
	}
	for k, j := range known.Index {
		c.Charge(2, integer.MulCost(known.Value[k], factor))
		v.Append(j, known.Value[k].Mul(factor))
	}
	return Vector{known: v}
}

// Entries returns the entries that are not 0, to be read only.
func (v Vector) Entries() integer.Sparse {
	if v.lazy == nil {
		return v.known
	}
	return join(v.index, v.lazy.Numerators(), v.known, v.lazy.Den, nil).known
}

// LazyBits bounds the length of the entries that Congruent can spare, and is 0 if there are none.
func (v Vector) LazyBits() int {
	if v.lazy == nil {
		return 0
	}
	return v.lazy.LazyBits()
}

// Congruent is Entries for a vector with LazyBits. But an entry that is not wanted in full
// may be replaced by a short one that is congruent modulo padic.FirstPrime.
func (v Vector) Congruent(inFull func(index int) bool) integer.Sparse {
	entries := v.lazy.Congruent(func(k int) bool { return inFull(int(v.index[k])) })
	return join(v.index, entries, v.known, v.lazy.Den, nil).known
}

// below returns the entries before an index. The lazy ones must be among them.
func (v Vector) below(index int) Vector {
	k, _ := slices.BinarySearch(v.known.Index, int32(index))
	v.known = integer.Sparse{Index: v.known.Index[:k], Value: v.known.Value[:k]}
	return v
}

// At returns one entry of a vector whose indices increase.
func (v Vector) At(index int) integer.Int {
	return v.dot([]int32{int32(index)}, func(int) integer.Int { return integer.Of(1) }, new(dotMemory))
}

type dotMemory struct {
	sum   integer.Sum
	lazy  padic.Memory
	terms integer.Sparse
}

// dot returns the inner product with the vector that has value(k) at index[k].
// The indices of both must increase.
func (v Vector) dot(index []int32, value func(k int) integer.Int, m *dotMemory) integer.Int {
	m.sum.Effort.Charge(len(v.known.Index)+len(v.index)+len(index), 2)
	for a, b := range matches(v.known.Index, index) {
		m.sum.AddProduct(v.known.Value[a], value(b))
	}
	known := m.sum.Take()
	if v.lazy == nil {
		return known
	}
	m.terms.Reset()
	for a, b := range matches(v.index, index) {
		m.terms.Append(int32(a), value(b))
	}
	return v.lazy.Dot(m.terms, &m.lazy).Add(known.Mul(v.lazy.Den))
}

// matches yields the places at which two increasing lists agree.
func matches(a, b []int32) iter.Seq2[int, int] {
	return func(yield func(int, int) bool) {
		for i, k := 0, 0; i < len(a) && k < len(b); {
			switch {
			case a[i] < b[k]:
				i++
			case a[i] > b[k]:
				k++
			case !yield(i, k):
				return
			default:
				i, k = i+1, k+1
			}
		}
	}
}

// multiply sets the vector of a product with the given lines.
func (e *Engine) multiply(product *integer.Product, lines *integer.Matrix, v Vector) {
	if v.lazy == nil {
		product.Set(v.known)
		return
	}
	heads := &e.heads
	heads.Index, heads.Value = append(append(heads.Index[:0], v.index...), v.known.Index...), heads.Value[:0]
	for _, head := range v.lazy.Heads {
		heads.Value = append(heads.Value, integer.Of(head))
	}
	var head integer.Int
	for k, x := range v.known.Value {
		if k == 0 || !x.Equal(v.known.Value[k-1]) { // many columns are at the same bound
			head = e.mul(x, v.lazy.Den).Rsh(v.lazy.Shift)
		}
		heads.Value = append(heads.Value, head)
	}
	product.SetApproximate(integer.Approximation{
		Heads: *heads, Shift: v.lazy.Shift, Slack: v.lazy.Slack,
		Estimate: func(k int) float64 {
			if k < len(v.index) {
				return v.lazy.Estimate(k).Value
			}
			return integer.Whole(v.known.Value[k-len(v.index)]).FloatTimes(v.lazy.Den, -v.lazy.Shift)
		},
		Exact: func(line int) integer.Int {
			index, _ := lines.Line(line)
			return v.dot(index, func(k int) integer.Int { return lines.At(lines.Start[line] + int32(k)) }, &e.dots)
		},
	})
}
