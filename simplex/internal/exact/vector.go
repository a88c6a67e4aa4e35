package exact

import (
	"iter"
	"slices"

	"github.com/exactvlp/exactvlp/simplex/internal/integer"
	"github.com/exactvlp/exactvlp/simplex/internal/padic"
)

// Most points and multipliers are only checked, and never read. So their solved
// entries stay a sketch, and only near ties and a few inner products are decoded.

// A Vector is sparse, and never changed.
type Vector struct {
	known integer.Sparse

	// With a sketch, its numerators are the entries at index, and the known
	// entries are yet to be multiplied by its denominator. Both lists increase.
	sketch *padic.Solution
	index  []int32
}

// newVector joins the numerators of a solution, at the given indices, and the
// known entries times its denominator. It keeps neither list.
func newVector(solution *padic.Solution, index []int32, known integer.Sparse) Vector {
	if solution.Heads == nil {
		return join(index, solution.Numerators(), known, solution.Den)
	}
	return Vector{integer.Sparse{Index: slices.Clone(known.Index), Value: slices.Clone(known.Value)}, solution, slices.Clone(index)}
}

// join lists the values first, and then the known entries times factor.
func join(index []int32, values []integer.Int, known integer.Sparse, factor integer.Int) Vector {
	size := len(index) + len(known.Index)
	v := integer.Sparse{Index: make([]int32, 0, size), Value: make([]integer.Int, 0, size)}
	for k, j := range index {
		v.Append(j, values[k])
	}
	for k, j := range known.Index {
		v.Append(j, known.Value[k].Mul(factor))
	}
	return Vector{known: v}
}

// Entries returns the entries that are not 0, to be read only.
func (v Vector) Entries() integer.Sparse {
	if v.sketch == nil {
		return v.known
	}
	return join(v.index, v.sketch.Numerators(), v.known, v.sketch.Den).known
}

// below returns the entries before an index. Those of the sketch must be among them.
func (v Vector) below(index int) Vector {
	k, _ := slices.BinarySearch(v.known.Index, int32(index))
	v.known = integer.Sparse{Index: v.known.Index[:k], Value: v.known.Value[:k]}
	return v
}

// At returns one entry of a vector whose indices increase.
func (v Vector) At(index int) integer.Int {
	return v.dot([]int32{int32(index)}, func(int) integer.Int { return integer.Of(1) }, new(dotMemory))
}

// signs yields the indices in order, those of a sketch first, with their signs.
func (v Vector) signs() iter.Seq2[int32, int] {
	return func(yield func(int32, int) bool) {
		for k, j := range v.index {
			if !yield(j, v.sketch.Sign(k)) {
				return
			}
		}
		for k, j := range v.known.Index {
			if !yield(j, v.known.Value[k].Sign()) {
				return
			}
		}
	}
}

type dotMemory struct {
	sum    integer.Sum
	sketch padic.Memory
	terms  integer.Sparse
}

// dot returns the inner product with the vector that has value(k) at index[k].
// The indices of both must increase.
func (v Vector) dot(index []int32, value func(k int) integer.Int, m *dotMemory) integer.Int {
	for a, b := range matches(v.known.Index, index) {
		m.sum.AddProduct(v.known.Value[a], value(b))
	}
	known := m.sum.Take()
	if v.sketch == nil {
		return known
	}
	m.terms.Reset()
	for a, b := range matches(v.index, index) {
		m.terms.Append(int32(a), value(b))
	}
	return v.sketch.Dot(m.terms, &m.sketch).Add(known.Mul(v.sketch.Den))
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
	if v.sketch == nil {
		product.Set(v.known)
		return
	}
	e.rough.Reset()
	for k, j := range v.index {
		e.rough.Append(j, integer.Of(v.sketch.Heads[k]))
	}
	var head integer.Int
	for k, x := range v.known.Value {
		if k == 0 || !x.Equal(v.known.Value[k-1]) { // many columns rest at the same bound
			head = x.Mul(v.sketch.Den).Rsh(v.sketch.Shift)
		}
		e.rough.Append(v.known.Index[k], head)
	}
	product.SetRough(e.rough, v.sketch.Shift, func(line int) integer.Int {
		index, _ := lines.Line(line)
		return v.dot(index, func(k int) integer.Int { return lines.At(lines.Start[line] + int32(k)) }, &e.dots)
	})
}
