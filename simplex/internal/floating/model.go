package floating

import (
	"math"
	"slices"

	"github.com/exactvlp/exactvlp/simplex/internal/dense"
	"github.com/exactvlp/exactvlp/simplex/internal/effort"
	"github.com/exactvlp/exactvlp/simplex/internal/exact"
	"github.com/exactvlp/exactvlp/simplex/internal/integer"
	"github.com/exactvlp/exactvlp/simplex/internal/lu"
)

// Scaling. Rows and columns are multiplied by powers of two that bring the entries
// near 1: a few passes of geometric mean scaling, then equilibration of the rows.
// The powers are found from logarithms, before any entry becomes a float64, so
// the size of the exact numbers does not matter.
//
// An entry such as sin π = 1.2e-16 would drag the means far from all the others. So
// those that are negligible in both their row and their column have no say, and are
// left out of the model if they are still negligible once it is scaled.

const (
	scalingPasses  = 3
	negligibleBits = 40   // below the largest entry
	hugeBound      = 1e30 // larger bounds are cut to this
)

// A Model is the scaled, immutable float64 copy of an exact form.
type Model struct {
	m, n    int
	rows    [][]lu.Entry // the rows, then the objectives
	columns [][]lu.Entry // of [A −I]
	dense   [][]float64  // copies of the fuller rows and objectives; nil for the others
	rowCost []int        // of adding one of them, in sparse entries
	entries int

	// Entry (i, j) is the exact one times 2^(rowExponent[i] + columnExponent[j]).
	rowExponent, columnExponent []int
}

// NewModel scales a form to suit the given bounds.
func NewModel(f *exact.Form, bounds []exact.Bounds, counter *effort.Counter) *Model {
	md := &Model{m: f.M, n: f.N, entries: int(f.Rows.Start[f.M])}
	md.chooseExponents(f, counter)
	md.scaleToBounds(bounds)
	md.rows = make([][]lu.Entry, f.M+f.Q)
	md.dense, md.rowCost = make([][]float64, len(md.rows)), make([]int, len(md.rows))
	md.columns = make([][]lu.Entry, f.N+f.M)
	block := make([]lu.Entry, 0, len(f.Rows.Index)+md.entries+f.M)
	for j := range f.N {
		count := 0
		for p := f.Columns.Start[j]; p < f.Columns.Start[j+1] && int(f.Columns.Index[p]) < f.M; p++ {
			count++
		}
		md.columns[j], block = block[:0:count], block[count:count]
	}
	for i := range md.rows {
		counter.Charge(int(f.Rows.Start[i+1]-f.Rows.Start[i])+2, 20)
		for p := f.Rows.Start[i]; p < f.Rows.Start[i+1]; p++ {
			j := f.Rows.Index[p]
			x, exponent := f.Rows.At(p).Frexp()
			x = scaled(x, exponent+md.rowExponent[i]+md.columnExponent[j])
			if i < f.M && math.Abs(x) < 1.0/(1<<negligibleBits) {
				continue
			}
			if block = append(block, lu.Entry{Index: j, Value: x}); i < f.M {
				md.columns[j] = append(md.columns[j], lu.Entry{Index: int32(i), Value: x})
			}
		}
		md.rows[i], block = block, block[len(block):]
		if md.rowCost[i] = len(md.rows[i]) + 1; dense.Pays(len(md.rows[i]), md.n) {
			md.dense[i], md.rowCost[i] = make([]float64, md.n), dense.Cost(md.n)
			lu.AddScaled(md.dense[i], 1, md.rows[i])
		}
	}
	for i := range f.M {
		md.columns[f.N+i], block = append(block, lu.Entry{Index: int32(i), Value: -1}), block[1:1]
	}
	return md
}

// addRow adds t times a row or an objective.
func (md *Model) addRow(c *dense.Combination[float64], t float64, i int) {
	if md.dense[i] != nil {
		c.Add(t, md.dense[i])
	} else {
		lu.AddScaled(c.Into, t, md.rows[i])
	}
}

// scaled returns x·2^shift.
func scaled(x float64, shift int) float64 {
	if shift < -1022 || shift > 1023 {
		return math.Ldexp(x, shift)
	}
	return x * math.Float64frombits(uint64(shift+1023)<<52)
}

// chooseExponents evens out the geometric means, and then makes the largest entry
// of each row about 1.
func (md *Model) chooseExponents(f *exact.Form, counter *effort.Counter) {
	a := &f.Rows
	logs := make([]float64, len(a.Index))
	for p := range logs {
		counter.Charge(1, 10)
		logs[p] = a.At(int32(p)).Log2()
	}
	counts := significantEntries(a, logs, counter)
	column, sum, count := make([]float64, f.N), make([]float64, f.N), make([]float64, f.N)
	for range scalingPasses {
		clear(sum)
		clear(count)
		for i := range f.M {
			from, to, mean, entries := a.Start[i], a.Start[i+1], 0.0, 0.0
			counter.Charge(int(to-from)+1, 3)
			for p := from; p < to; p++ {
				mean, entries = mean+counts[p]*(logs[p]+column[a.Index[p]]), entries+counts[p]
			}
			mean /= entries
			for p := from; p < to; p++ {
				sum[a.Index[p]] += counts[p] * (mean - logs[p])
				count[a.Index[p]] += counts[p]
			}
		}
		for j := range column {
			column[j] = sum[j] / max(count[j], 1)
		}
	}
	md.rowExponent, md.columnExponent = make([]int, f.M+f.Q), make([]int, f.N)
	for j, x := range column {
		md.columnExponent[j] = int(math.Round(x))
	}
	for i := range md.rowExponent {
		largest := math.Inf(-1)
		for p := a.Start[i]; p < a.Start[i+1]; p++ {
			largest = max(largest, logs[p]+float64(md.columnExponent[a.Index[p]]))
		}
		if a.Start[i] < a.Start[i+1] {
			md.rowExponent[i] = -int(math.Round(largest))
		}
	}
}

// significantEntries returns 0 for each negligible entry and 1 for the others. The
// entries of a column are compared after each line is divided by its largest.
func significantEntries(a *integer.Matrix, logs []float64, counter *effort.Counter) []float64 {
	relative, largest := make([]float64, len(logs)), slices.Repeat([]float64{math.Inf(-1)}, a.Width)
	for i := range a.Lines() {
		if from, to := a.Start[i], a.Start[i+1]; from < to {
			counter.Charge(int(to-from), 6)
			top := slices.Max(logs[from:to])
			for p := from; p < to; p++ {
				relative[p] = logs[p] - top
				largest[a.Index[p]] = max(largest[a.Index[p]], relative[p])
			}
		}
	}
	for p, j := range a.Index {
		if relative[p] < largest[j]-negligibleBits {
			relative[p] = 0
		} else {
			relative[p] = 1
		}
	}
	return relative
}

// scaleToBounds scales all variables alike, if most bounds are large or all are
// small, since the tolerances are absolute. The bounds of the rows decide, and
// those of the columns only if the rows have none other than 0.
func (md *Model) scaleToBounds(bounds []exact.Bounds) {
	var sizes []int
	for v := len(bounds) - 1; v >= 0 && (v != md.n-1 || len(sizes) == 0); v-- {
		for _, x := range [...]integer.Frac{bounds[v].Lo, bounds[v].Hi} {
			if !x.Num.IsZero() {
				sizes = append(sizes, x.Num.BitLen()-x.Den.BitLen()+md.Exponent(v))
			}
		}
	}
	if len(sizes) == 0 {
		return
	}
	slices.Sort(sizes)
	by := max(sizes[len(sizes)/4]-8, 0) + min(sizes[len(sizes)-1]+4, 0)
	for j := range md.columnExponent {
		md.columnExponent[j] += by
	}
	for i := range md.rowExponent {
		md.rowExponent[i] -= by
	}
}

// Exponent returns the power of two by which the value of a variable is scaled.
// The objectives count as further rows.
func (md *Model) Exponent(v int) int {
	if v < md.n {
		return -md.columnExponent[v]
	}
	return md.rowExponent[v-md.n]
}

func (md *Model) scaleBounds(v int, b *exact.Bounds) interval {
	in := interval{math.Inf(-1), math.Inf(1)}
	if b.HasLo {
		in.lo = min(max(b.Lo.Float(md.Exponent(v)), -hugeBound), hugeBound)
	}
	if b.HasHi {
		in.hi = min(max(b.Hi.Float(md.Exponent(v)), in.lo, -hugeBound), hugeBound)
	}
	return in
}

// CostExponent returns the power of two that makes the largest term of W·C about 1.
func (md *Model) CostExponent(weights []integer.Int) (shift int) {
	found := false
	for k, w := range weights {
		if size := w.BitLen() - md.rowExponent[md.m+k]; !w.IsZero() && len(md.rows[md.m+k]) > 0 && (!found || size > -shift) {
			shift, found = -size, true
		}
	}
	return shift
}

// weight returns the weight of scaled objective k.
func (md *Model) weight(weights []integer.Int, k, shift int) float64 {
	if len(md.rows[md.m+k]) == 0 {
		return 0
	}
	x, exponent := weights[k].Frexp()
	return scaled(x, exponent-md.rowExponent[md.m+k]+shift)
}
