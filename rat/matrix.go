package rat

import "slices"

// A Matrix is a list of rows of equal length.
type Matrix []Vec

// IntMatrix returns the matrix with the given integer rows.
func IntMatrix(rows [][]int64) Matrix {
	m := make(Matrix, len(rows))
	for i, row := range rows {
		m[i] = Ints(row...)
	}
	return m
}

// Apply returns the product of m and the column vector x.
func (m Matrix) Apply(x Vec) Vec {
	y := make(Vec, len(m))
	for i, row := range m {
		y[i] = row.Dot(x)
	}
	return y
}

// Sparse returns the rows as sparse vectors.
func (m Matrix) Sparse() []Sparse {
	rows := make([]Sparse, len(m))
	for i, row := range m {
		rows[i] = row.Sparse()
	}
	return rows
}

// echelon is a reduced row echelon form in coprime integers. The pivot of a row
// is its last non-zero entry; it is positive, and the other rows are 0 there.
type echelon struct {
	rows   []IntVec
	pivots []int
	axes   []IntVec // the unit vectors of the pivot columns
}

// eliminate runs fraction-free Gauss-Jordan elimination, a row at a time.
func (m Matrix) eliminate() echelon {
	var e echelon
	for _, input := range m {
		if len(e.rows) == len(input) {
			break
		}
		row := input.Primitive()
		for k, axis := range e.axes {
			if axis.DotSign(row) != 0 {
				row = axis.Meet(e.rows[k], row)
			}
		}
		if !row.IsZero() {
			e.insert(row)
		}
	}
	return e
}

// insert adds a non-zero row that is 0 in every pivot column.
func (e *echelon) insert(row IntVec) {
	pivot := row.Len() - 1
	for row.At(pivot).IsZero() {
		pivot--
	}
	if row.At(pivot).Sign() < 0 {
		row = row.Neg()
	}
	axis := Unit(row.Len(), pivot).Primitive()
	for k, other := range e.rows {
		if axis.DotSign(other) != 0 {
			e.rows[k] = axis.Meet(row, other)
		}
	}
	at, _ := slices.BinarySearch(e.pivots, pivot)
	e.rows = slices.Insert(e.rows, at, row)
	e.pivots = slices.Insert(e.pivots, at, pivot)
	e.axes = slices.Insert(e.axes, at, axis)
}

// Rank returns the rank of m.
func (m Matrix) Rank() int { return len(m.eliminate().rows) }

// RowBasis returns the canonical basis of the row space: rows of coprime
// integers, each ending in a positive entry in whose column the others are 0,
// ordered by that column. Matrices with one row space give one basis.
func (m Matrix) RowBasis() Matrix {
	var basis Matrix
	for _, row := range m.eliminate().rows {
		basis = append(basis, row.Vec())
	}
	return basis
}

// Kernel returns a basis of {x : mx = 0} in coprime integers. The number of
// columns is an argument because m may have no rows.
func (m Matrix) Kernel(columns int) Matrix {
	e := m.eliminate()
	var basis Matrix
	for free := range columns {
		if slices.Contains(e.pivots, free) {
			continue
		}
		x := Unit(columns, free)
		for k, row := range e.rows {
			x[e.pivots[k]] = row.At(free).Neg().Quo(row.At(e.pivots[k]))
		}
		basis = append(basis, x.Primitive().Vec())
	}
	return basis
}

// Solve returns an x with mx = b, or false if there is none.
func (m Matrix) Solve(b Vec) (Vec, bool) {
	mustMatch(len(m), len(b))
	if len(m) == 0 {
		return nil, true
	}
	augmented := make(Matrix, len(m))
	for i, row := range m {
		augmented[i] = append(Vec{b[i]}, row...)
	}
	e := augmented.eliminate()
	x := make(Vec, len(m[0]))
	for k, row := range e.rows {
		if e.pivots[k] == 0 {
			return nil, false
		}
		x[e.pivots[k]-1] = row.At(0).Quo(row.At(e.pivots[k]))
	}
	return x, true
}
