package integer

import (
	"math/bits"
	"slices"

	"github.com/exactvlp/exactvlp/simplex/internal/dense"
	"github.com/exactvlp/exactvlp/simplex/internal/effort"
)

// A Matrix is a list of sparse lines, which may be rows or columns. It is built
// with Append and EndLine, and may be shared once it is complete.
type Matrix struct {
	Width int     // every index is below it
	Start []int32 // line i is at the positions Start[i] to Start[i+1]
	Index []int32
	Word  []int64 // the entries; 0 for those that are not held in a word

	// Size[i] bounds the bits of the sum of the magnitudes in line i.
	Size    []int32
	MaxSize int

	long  []Int     // by position, up to the last long entry
	dense [][]int64 // copies of the fuller lines, after Densify
}

// Reset empties the matrix and keeps its memory.
func (m *Matrix) Reset(width int) {
	*m = Matrix{Width: width, Start: append(m.Start[:0], 0), Index: m.Index[:0], Word: m.Word[:0], Size: m.Size[:0], long: m.long[:0]}
}

// Lines returns the number of lines.
func (m *Matrix) Lines() int { return len(m.Size) }

// Append adds a non-zero entry to the line under construction.
func (m *Matrix) Append(index int32, x Int) {
	word, ok := x.Word()
	if !ok {
		m.long = append(append(m.long, make([]Int, len(m.Word)-len(m.long))...), x)
	}
	m.Index, m.Word = append(m.Index, index), append(m.Word, word)
}

// EndLine completes a line.
func (m *Matrix) EndLine() {
	m.Start = append(m.Start, int32(len(m.Index)))
	m.measure(len(m.Size))
}

// measure appends the Size of the next line.
func (m *Matrix) measure(line int) {
	from, to := m.Start[line], m.Start[line+1]
	var hi, lo, carry uint64
	longest := 0
	for p := from; p < to; p++ {
		if m.Word[p] == 0 {
			longest = max(longest, m.long[p].BitLen())
		}
		lo, carry = bits.Add64(lo, magnitude(m.Word[p]), 0)
		hi += carry
	}
	size := bits.Len64(lo)
	if longest > 0 || hi > 0 {
		size = max(longest, 63) + bits.Len32(uint32(to-from))
	}
	m.Size, m.MaxSize = append(m.Size, int32(size)), max(m.MaxSize, size)
}

// At returns the entry at a position.
func (m *Matrix) At(p int32) Int {
	if n := m.Word[p]; n != 0 {
		return Of(n)
	}
	return m.long[p]
}

// Line returns the indices and the words of a line.
func (m *Matrix) Line(i int) ([]int32, []int64) {
	from, to := m.Start[i], m.Start[i+1]
	return m.Index[from:to], m.Word[from:to]
}

// AddDot adds to sum the inner product of a line and the dense vector v.
func (m *Matrix) AddDot(sum *Sum, line int, v []Int) {
	sum.Effort.Charge(int(m.Start[line+1]-m.Start[line]), 1)
	for p := m.Start[line]; p < m.Start[line+1]; p++ {
		if x := v[m.Index[p]]; !x.IsZero() {
			sum.AddProduct(m.At(p), x)
		}
	}
}

// Extract sets m to some lines of src. Index j becomes position[j]−1, which is below
// width, and is left out if position[j] is 0.
func (m *Matrix) Extract(src *Matrix, lines, position []int32, width int, c *effort.Counter) {
	m.Reset(width)
	for _, i := range lines {
		index, word := src.Line(int(i))
		c.Charge(len(index)+8, 3)
		for k, j := range index {
			if at := position[j]; at > 0 && word[k] != 0 {
				m.Index, m.Word = append(m.Index, at-1), append(m.Word, word[k])
			} else if at > 0 {
				m.Append(at-1, src.long[int(src.Start[i])+k])
			}
		}
		m.EndLine()
	}
}

// Transpose sets m to the transpose of src.
func (m *Matrix) Transpose(src *Matrix, c *effort.Counter) {
	m.Reset(src.Lines())
	m.Start = append(m.Start, make([]int32, src.Width+1)...)
	m.Index = append(m.Index, src.Index...)
	m.Word = append(m.Word, src.Word...)
	if len(src.long) > 0 {
		m.long = append(m.long, make([]Int, len(src.Word))...)
	}
	for _, j := range src.Index {
		m.Start[j+2]++
	}
	for j := range src.Width {
		m.Start[j+2] += m.Start[j+1]
	}
	for i := range src.Lines() {
		c.Charge(2+int(src.Start[i+1]-src.Start[i]), 10)
		for p := src.Start[i]; p < src.Start[i+1]; p++ {
			next := &m.Start[src.Index[p]+1]
			m.Index[*next], m.Word[*next] = int32(i), src.Word[p]
			if src.Word[p] == 0 {
				m.long[*next] = src.long[p]
			}
			*next++
		}
	}
	m.Start = m.Start[:src.Width+1]
	for j := range src.Width {
		m.measure(j)
	}
}

// Densify speeds up the products of a complete matrix whose lines are mostly full.
func (m *Matrix) Densify(c *effort.Counter) {
	for i := range m.Lines() {
		if index, word := m.Line(i); dense.Pays(len(index), m.Width) {
			c.Charge(m.Width, 3)
			m.dense = append(append(m.dense, make([][]int64, i-len(m.dense))...), make([]int64, m.Width))
			for k, j := range index {
				m.dense[i][j] = word[k]
			}
		}
	}
}

// A Sparse vector lists distinct indices, in any order, and their values.
type Sparse struct {
	Index []int32
	Value []Int
}

// Reset empties the vector and keeps its memory.
func (v *Sparse) Reset() { v.Index, v.Value = v.Index[:0], v.Value[:0] }

// At searches for an entry that is listed.
func (v Sparse) At(index int) Int { return v.Value[slices.Index(v.Index, int32(index))] }

// Append adds an entry unless it is 0.
func (v *Sparse) Append(index int32, x Int) {
	if !x.IsZero() {
		v.Index, v.Value = append(v.Index, index), append(v.Value, x)
	}
}
