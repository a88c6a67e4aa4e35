package rat

import "slices"

// A Vec is a dense vector. Its methods return new vectors and leave their
// operands alone.
type Vec []Rat

// Ints returns the vector of the given integers.
func Ints(values ...int64) Vec {
	v := make(Vec, len(values))
	for i, n := range values {
		v[i] = Int(n)
	}
	return v
}

// Unit returns the i-th unit vector of length n, counting from 0.
func Unit(n, i int) Vec {
	v := make(Vec, n)
	v[i] = Int(1)
	return v
}

func mustMatch(a, b int) {
	if a != b {
		panic("rat: vectors of different lengths")
	}
}

// Dot returns the inner product of v and w.
func (v Vec) Dot(w Vec) Rat {
	mustMatch(len(v), len(w))
	var sum Sum
	for i, x := range v {
		sum.AddProduct(x, w[i])
	}
	return sum.Value()
}

// Add returns v + w.
func (v Vec) Add(w Vec) Vec { return v.AddScaled(Int(1), w) }

// Sub returns v - w.
func (v Vec) Sub(w Vec) Vec { return v.AddScaled(Int(-1), w) }

// AddScaled returns v + t·w.
func (v Vec) AddScaled(t Rat, w Vec) Vec {
	mustMatch(len(v), len(w))
	z := make(Vec, len(v))
	for i, x := range v {
		z[i] = x.Add(t.Mul(w[i]))
	}
	return z
}

// Scale returns t·v.
func (v Vec) Scale(t Rat) Vec {
	z := make(Vec, len(v))
	for i, x := range v {
		z[i] = t.Mul(x)
	}
	return z
}

// Neg returns -v.
func (v Vec) Neg() Vec {
	z := make(Vec, len(v))
	for i, x := range v {
		z[i] = x.Neg()
	}
	return z
}

// IsZero reports whether every entry is 0.
func (v Vec) IsZero() bool {
	return !slices.ContainsFunc(v, func(x Rat) bool { return !x.IsZero() })
}

// Equal reports whether v and w have the same length and entries.
func (v Vec) Equal(w Vec) bool { return slices.EqualFunc(v, w, Rat.Equal) }

// Cmp compares v and w lexicographically.
func (v Vec) Cmp(w Vec) int { return slices.CompareFunc(v, w, Rat.Cmp) }

// String returns the vector as "(1, -1/2)".
func (v Vec) String() string {
	buf := append(make([]byte, 0, 64), '(')
	for i, x := range v {
		if i > 0 {
			buf = append(buf, ", "...)
		}
		buf = x.Append(buf)
	}
	return string(append(buf, ')'))
}

// Sparse returns the non-zero entries of v.
func (v Vec) Sparse() Sparse {
	var s Sparse
	for i, x := range v {
		if !x.IsZero() {
			s = append(s, Entry{i, x})
		}
	}
	return s
}

// An Entry is one coordinate of a sparse vector. Indices count from 0.
type Entry struct {
	Index int
	Value Rat
}

// A Sparse vector lists entries by strictly increasing index. Coordinates that
// it leaves out are 0; a listed value may be 0 too.
type Sparse []Entry

// Dot returns the inner product of s and v.
func (s Sparse) Dot(v Vec) Rat {
	var sum Sum
	for _, e := range s {
		sum.AddProduct(e.Value, v[e.Index])
	}
	return sum.Value()
}

// Scale returns t·s.
func (s Sparse) Scale(t Rat) Sparse {
	z := slices.Clone(s)
	for i := range z {
		z[i].Value = t.Mul(z[i].Value)
	}
	return z
}

// Dense returns s as a vector of length n.
func (s Sparse) Dense(n int) Vec {
	v := make(Vec, n)
	for _, e := range s {
		v[e.Index] = e.Value
	}
	return v
}

// Fits reports whether the indices increase strictly and lie in [0, n).
func (s Sparse) Fits(n int) bool {
	previous := -1
	for _, e := range s {
		if e.Index <= previous {
			return false
		}
		previous = e.Index
	}
	return previous < n
}
