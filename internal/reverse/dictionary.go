package reverse

// A basis names n−1 rows that are 0 at a vertex. Its dictionary has a column for each of
// them: the values of all rows along the edge on which that row grows and the other ones
// stay 0. The last column belongs to the slice, and has the values at the vertex.
//
// Pivoting is in integers (Edmonds, Bareiss), but each column has its own denominator: the
// determinant of the last basis at which it changed, which is its entry in its own row. So
// a column with 0 in the pivot row is shared with the parent. The others are computed only
// once more than a sign is asked of them, which spares a leaf most of its pivot.
//
// Row i is thought of as relaxed by ε^(i+1), for a tiny ε. That makes the polytope simple,
// so the ratio test has one winner, and each edge leads back the way it came.

import (
	"cmp"
	"slices"
)

// A column is computed, or else is what pivoting makes of the computed column source.
type column struct {
	integers
	row           int // the one in the basis that it belongs to
	cost          int // the sign of its entry in the objective
	source, pivot *column
}

func (u *column) denominator() integer { return u.at(u.row) }

// A dictionary has these rows: the constraints, the slice, the objective, and coordinates.
type dictionary struct {
	*calculator
	constraints int
	columns     []*column // by increasing row
	latest      *column   // its denominator is the determinant of this basis
	own         []column  // room for the columns that are not shared
	ties        []int
}

func (d *dictionary) slice() int       { return d.constraints }
func (d *dictionary) objective() int   { return d.constraints + 1 }
func (d *dictionary) coordinates() int { return d.constraints + 2 }

func (d *dictionary) edges() []*column { return d.columns[:len(d.columns)-1] }
func (d *dictionary) vertex() *column  { return d.columns[len(d.columns)-1] }

// sign returns that of an entry, without computing its column.
func (d *dictionary) sign(u *column, i int) int {
	if u.source != nil {
		return d.minor(&u.source.integers, &u.pivot.integers, i, u.pivot.row)
	}
	return u.signAt(i)
}

// entries computes a column, unless that is done.
func (d *dictionary) entries(u *column) *integers {
	if u.source != nil {
		d.eliminate(u, u.source, u.pivot)
		u.source = nil
	}
	return &u.integers
}

// eliminate sets z to u, less the multiple of the new pivot column that makes it 0 in the pivot row.
func (d *dictionary) eliminate(z, u, pivot *column) {
	d.combine(&z.integers, pivot.denominator(), &u.integers, u.at(pivot.row), &pivot.integers, u.denominator())
}

// turn sets z to the column that row r has once it takes the place of the row of s.
func (d *dictionary) turn(z, s *column, r int) {
	plus, minus := d.latest.denominator(), integer{}
	if s.signAt(r) < 0 {
		plus, minus = minus, plus
	}
	d.combine(&z.integers, plus, &s.integers, minus, &s.integers, s.denominator())
	z.row, z.cost, z.source = r, z.signAt(d.objective()), nil
}

// exchange pivots in place, in a dictionary that shares nothing. Entry r of s is not 0.
func (d *dictionary) exchange(s *column, r int) {
	d.turn(s, s, r)
	for _, u := range d.columns {
		if u != s && u.signAt(r) != 0 {
			d.eliminate(u, u, s)
			u.cost = u.signAt(d.objective())
		}
	}
	d.latest = s
	slices.SortFunc(d.columns, func(a, b *column) int { return cmp.Compare(a.row, b.row) })
}

// descend makes d the dictionary at the other end of the parent's edge s, where row r
// becomes 0. It is valid for as long as the parent is.
func (d *dictionary) descend(parent *dictionary, s *column, r int) {
	d.own = resized(d.own, len(parent.columns))
	pivot, used := &d.own[0], 1
	parent.turn(pivot, s, r)
	d.columns, d.latest = d.columns[:0], pivot
	placed := false
	for _, u := range parent.columns {
		if !placed && u.row > r {
			d.columns, placed = append(d.columns, pivot), true
		}
		if u == s {
			continue
		}
		if d.sign(u, r) != 0 {
			d.entries(u)
			z := &d.own[used]
			z.row, z.source, z.pivot = u.row, u, pivot
			z.cost = d.sign(z, d.objective())
			u, used = z, used+1
		}
		d.columns = append(d.columns, u)
	}
	d.entries(d.vertex())
	d.work += 10 * int64(len(d.columns))
}

// blocking returns the row at which an edge ends, or false if there is none.
func (d *dictionary) blocking(edge *column) (int, bool) {
	s := d.entries(edge)
	ties := d.leastRatios(s)
	// The terms in ε decide, the largest first. A row outside the basis has one of its
	// own, by which it loses.
	for _, u := range d.edges() {
		for len(ties) > 1 && ties[0] < u.row {
			ties = ties[1:]
		}
		if len(ties) < 2 {
			break
		}
		if u == edge {
			continue
		}
		entries, least := d.entries(u), ties[:1]
		for _, i := range ties[1:] {
			switch d.minor(entries, s, i, least[0]) {
			case -1:
				least = append(least[:0], i)
			case 0:
				least = append(least, i)
			}
		}
		ties = least
	}
	if len(ties) == 0 {
		return 0, false
	}
	return ties[len(ties)-1], true
}

// leastRatios returns, in order, the rows that reach 0 first along s.
func (d *dictionary) leastRatios(s *integers) []int {
	b, ties := &d.vertex().integers, d.ties[:0]
	d.work += 20 + int64(d.constraints)
	if !b.isLong && !s.isLong && b.size+s.size < wordBits {
		d.ties = leastShortRatios(ties, b.words[:d.constraints], s.words)
		return d.ties
	}
	for i := range d.constraints {
		if s.signAt(i) >= 0 {
			continue
		}
		if len(ties) > 0 {
			order := d.minor(b, s, i, ties[0])
			if order < 0 {
				continue
			}
			if order > 0 {
				ties = ties[:0]
			}
		}
		ties = append(ties, i)
	}
	d.ties = ties
	return ties
}

// leastShortRatios is leastRatios where a sum of two products fits in a word. It looks at
// each row at the shortest step so far, at which nearly all are positive: so the processor
// foresees the branch, as it could not for the sign of s.
func leastShortRatios(ties []int, b, s []int64) []int {
	s = s[:len(b)]
	numerator, denominator := int64(1), int64(0)
	for i := range b {
		if value := b[i]*denominator + s[i]*numerator; value <= 0 && s[i] < 0 {
			if value < 0 {
				ties, numerator, denominator = ties[:0], b[i], -s[i]
			}
			ties = append(ties, i)
		}
	}
	return ties
}

// leadsToChild reports whether the simplex method comes back along the edge s, which has a
// positive cost and ends at row r. By Bland's rule it does, unless an earlier row than r
// has a negative cost there.
func (d *dictionary) leadsToChild(s *column, r int) bool {
	// The cost of u grows there exactly if its entry r is positive, so signs settle most cases.
	for _, u := range d.columns {
		if u.row > r {
			break
		}
		if u.cost < 0 && d.sign(u, r) <= 0 {
			return false
		}
	}
	for _, u := range d.columns {
		if u.row > r {
			break
		}
		if u != s && d.minor(d.entries(u), &s.integers, d.objective(), r) > 0 {
			return false
		}
	}
	return true
}

// standsForVertex reports whether the basis has the latest rows among all bases of its
// vertex. Exactly one does, and that one is feasible after the relaxation too.
func (d *dictionary) standsForVertex() bool {
	b, edges := d.vertex(), d.edges()
	if len(edges) == 0 {
		return true
	}
	d.work += int64(d.constraints)
	earlier := 0 // the edges whose rows come before i
	for i := b.nextZero(edges[0].row); i < d.constraints; i = b.nextZero(i + 1) {
		if earlier < len(edges) && edges[earlier].row == i {
			earlier++
			continue
		}
		for _, u := range edges[:earlier] {
			if d.sign(u, i) != 0 {
				return false
			}
		}
	}
	return true
}

// basis returns the rows of the basis.
func (d *dictionary) basis() Basis {
	basis := make(Basis, len(d.edges()))
	for k, u := range d.edges() {
		basis[k] = u.row
	}
	return basis
}

// neighbour returns the basis at the other end of the edge s, where row r becomes 0.
func (d *dictionary) neighbour(s *column, r int) Basis {
	basis := d.basis()
	basis[slices.Index(basis, s.row)] = r
	slices.Sort(basis)
	return basis
}

// bringIn pivots a row into the basis, in the place of one that may leave. It reports
// false if the row depends on those that stay.
func (d *dictionary) bringIn(r int, mayLeave func(row int) bool) bool {
	for _, s := range d.columns {
		if s.row == r {
			return true
		}
		if s.signAt(r) != 0 && mayLeave(s.row) {
			d.exchange(s, r)
			return true
		}
	}
	return false
}
