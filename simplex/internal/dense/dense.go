// Package dense adds up multiples of long, mostly full rows. Taking four at a
// time needs a third of the instructions of sparse additions.
package dense

// Number is what rows hold. The caller rules out overflow.
type Number interface{ int64 | float64 }

// Pays reports whether a row with so many entries out of width is best kept dense.
func Pays(entries, width int) bool { return width >= 16 && 5*entries >= 2*width }

// Cost returns the time that one dense row takes, in sparse entries.
func Cost(width int) int { return 2 * width / 5 }

// A Combination adds rows to Into, which is complete after Flush.
type Combination[T Number] struct {
	Into    []T
	rows    [4][]T
	factors [4]T
	waiting int
}

// Add adds factor·row. All rows have one length, at most that of Into.
func (c *Combination[T]) Add(factor T, row []T) {
	c.rows[c.waiting], c.factors[c.waiting] = row, factor
	if c.waiting++; c.waiting == len(c.rows) {
		c.Flush()
	}
}

// Flush adds the rows that are waiting.
func (c *Combination[T]) Flush() {
	if c.waiting == 0 {
		return
	}
	for k := c.waiting; k < len(c.rows); k++ {
		c.rows[k], c.factors[k] = c.rows[0], 0
	}
	n := len(c.rows[0])
	into, w, x, y, z := c.Into[:n], c.rows[0], c.rows[1][:n], c.rows[2][:n], c.rows[3][:n]
	if a, b := c.factors[0], c.factors[1]; c.waiting <= 2 {
		for j := range w {
			into[j] += a*w[j] + b*x[j]
		}
	} else {
		e, f := c.factors[2], c.factors[3]
		for j := range w {
			into[j] += a*w[j] + b*x[j] + (e*y[j] + f*z[j])
		}
	}
	c.waiting = 0
}
