// Validity and infeasibility, by weak duality. For any multipliers π and feasible x,
//
//	a·Px = π·Bx + (aP − πB)·x ≥ Σᵢ min πᵢ·[row i] + Σⱼ min (aP − πB)ⱼ·[variable j],
//
// where a row with one non-zero entry also counts as a bound on its variable.
// The weights (a, −π) are scaled to integers first. The terms of aP − πB whose bit
// lengths rule out an overflow are added up in 128 bits. So are the terms of the
// second sum whose factors fit in 64 and 31 bits: it would take 2³³ of them to overflow.

package verify

import (
	"context"
	"math"
	"math/big"
	"math/bits"
	"slices"

	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
)

// A bounder computes the bound above. Its copies share all but the scratch space.
type bounder struct {
	ctx      context.Context
	p        *model.Problem
	matrix   *matrix
	ranges   []rat.Interval // of the rescaled variables, tightened
	wordRows []wordRow
	wordEnds [][2]int32 // the lower and the upper end of each range, or noWord

	weights rat.Sparse
	words   []wide
	sums    []rat.Sum
}

// noWord stands for an end that is infinite, or no integer of at most 31 bits.
const noWord = math.MinInt32

// A wordRow is a row of the matrix whose entries are below 2^size in magnitude.
// A size of 128 marks a row with other entries.
type wordRow struct {
	entries []wordEntry
	size    int
}

type wordEntry struct {
	column int
	value  int64
}

// asWord returns x and its bit length if it is an integer in a word, or else a length of 128.
func asWord(x rat.Rat) (n int64, size int) {
	n, den, ok := x.Words()
	if !ok || den != 1 {
		return 0, 128
	}
	return n, bits.Len64(uint64(max(n, -n)))
}

func (v *checker) newBounder() bounder {
	b := bounder{ctx: v.ctx, p: v.p, matrix: v.matrix, wordRows: make([]wordRow, len(v.matrix.rows))}
	for j, bounds := range v.p.ColumnBounds {
		poll(v.ctx)
		b.ranges = append(b.ranges, divide(bounds, v.matrix.scales[j]))
	}
	for i, row := range v.matrix.rows[len(v.p.Objectives):] {
		if len(row) == 1 {
			r, implied := &b.ranges[row[0].Index], divide(v.p.RowBounds[i], row[0].Value)
			if implied.HasLo && (!r.HasLo || implied.Lo.Cmp(r.Lo) > 0) {
				r.Lo, r.HasLo = implied.Lo, true
			}
			if implied.HasHi && (!r.HasHi || implied.Hi.Cmp(r.Hi) < 0) {
				r.Hi, r.HasHi = implied.Hi, true
			}
		}
	}
	for i, row := range v.matrix.rows {
		poll(v.ctx)
		w := &b.wordRows[i]
		for _, e := range row {
			n, size := asWord(e.Value)
			w.entries, w.size = append(w.entries, wordEntry{e.Index, n}), max(w.size, size)
		}
	}
	wordEnd := func(end rat.Rat, finite bool) int32 {
		if n, size := asWord(end); finite && size <= 31 {
			return int32(n)
		}
		return noWord
	}
	for _, r := range b.ranges {
		b.wordEnds = append(b.wordEnds, [2]int32{wordEnd(r.Lo, r.HasLo), wordEnd(r.Hi, r.HasHi)})
	}
	return b
}

// divide returns {x : factor·x lies in bounds}, for a factor that is not 0.
func divide(bounds rat.Interval, factor rat.Rat) rat.Interval {
	lo, hi := bounds.Lo.Quo(factor), bounds.Hi.Quo(factor)
	if factor.Sign() < 0 {
		return rat.Interval{Lo: hi, Hi: lo, HasLo: bounds.HasHi, HasHi: bounds.HasLo}
	}
	return rat.Interval{Lo: lo, Hi: hi, HasLo: bounds.HasLo, HasHi: bounds.HasHi}
}

// minimizer returns the end of the interval at which a factor of the given
// non-zero sign is least, and whether that end is finite.
func minimizer(sign int, in *rat.Interval) (rat.Rat, bool) {
	if sign > 0 {
		return in.Lo, in.HasLo
	}
	return in.Hi, in.HasHi
}

// lowerBound returns the bound on a·Px that the multipliers over a positive denominator prove.
func (b *bounder) lowerBound(name func() string, a rat.Vec, multipliers rat.Sparse, denominator rat.Rat) (rat.Rat, error) {
	q := len(b.p.Objectives)
	b.weights = append(b.weights[:0], a.Scale(denominator).Sparse()...)
	for _, e := range multipliers {
		if !e.Value.IsZero() {
			b.weights = append(b.weights, rat.Entry{Index: q + e.Index, Value: e.Value.Neg()})
		}
	}
	factor := clearDenominators(b.weights).Mul(denominator)
	var total rat.Sum
	for _, w := range b.weights {
		if i := w.Index - q; i >= 0 {
			end, finite := minimizer(-w.Value.Sign(), &b.p.RowBounds[i])
			if !finite {
				return rat.Rat{}, reject(name(), "is not proved: the multiplier %v has the wrong sign for %s, which ranges over %v",
					w.Value.Neg().Quo(factor), label("row", i, b.p.RowNames), b.p.RowBounds[i])
			}
			poll(b.ctx)
			total.AddProduct(w.Value.Neg(), end)
		}
	}
	if j, coefficient := b.addVariables(&total); j >= 0 {
		scale := b.matrix.scales[j]
		return rat.Rat{}, reject(name(), "is not proved: the multipliers leave the coefficient %v on %s, which ranges over %v",
			coefficient.Quo(factor).Quo(scale), label("variable", j, b.p.ColumnNames), divide(b.ranges[j], scale.Inv()))
	}
	return total.Value().Quo(factor), nil
}

// addVariables adds the second sum to total and returns −1, or else returns a
// variable whose term is unbounded, with its coefficient.
func (b *bounder) addVariables(total *rat.Sum) (int, rat.Rat) {
	long := b.combineRows()
	var short wide
	for j, n := range b.words {
		// A factor of 0 on either side makes the product right whatever the other is.
		if end := b.wordEnds[j][n.hi>>63]; !long && (end != noWord && n.isWord() || end == 0 || n == wide{}) {
			short = short.addProduct(int64(n.lo), int64(end))
			continue
		}
		coefficient := n.value()
		if sum := &b.sums[j]; long {
			sum.AddProduct(coefficient, rat.Int(1))
			if end, finite := minimizer(sum.Sign(), &b.ranges[j]); sum.Sign() == 0 || finite && end.IsZero() {
				continue
			}
			poll(b.ctx)
			coefficient = sum.Value()
		}
		end, finite := minimizer(coefficient.Sign(), &b.ranges[j])
		if !finite {
			return j, coefficient
		}
		total.AddProduct(coefficient, end)
	}
	total.AddProduct(short.value(), rat.Int(1))
	return -1, rat.Rat{}
}

// combineRows leaves the weighted sum of the rows in b.words, or else in b.words
// plus b.sums, and then reports true.
func (b *bounder) combineRows() (long bool) {
	if b.words == nil {
		b.words, b.sums = make([]wide, len(b.ranges)), make([]rat.Sum, len(b.ranges))
	}
	words, room := b.words, 127-bits.Len(uint(len(b.weights)))
	clear(words)
	for _, w := range b.weights {
		if weight, size := asWord(w.Value); size+b.wordRows[w.Index].size <= room {
			addRow(words, weight, b.wordRows[w.Index].entries)
			continue
		}
		poll(b.ctx)
		if !long {
			for j := range b.sums {
				b.sums[j].Reset()
			}
		}
		for _, e := range b.matrix.rows[w.Index] {
			b.sums[e.Index].AddProduct(w.Value, e.Value)
		}
		long = true
	}
	return long
}

// addRow is kept apart so that its loop has the registers to itself.
//
//go:noinline
func addRow(words []wide, weight int64, row []wordEntry) {
	for _, e := range row {
		words[e.column] = words[e.column].addProduct(weight, e.value)
	}
}

// A wide is a signed integer of 128 bits, in two's complement.
type wide struct{ hi, lo uint64 }

func (w wide) addProduct(a, b int64) wide {
	hi, lo := bits.Mul64(uint64(a), uint64(b))
	lo, carry := bits.Add64(w.lo, lo, 0)
	hi, _ = bits.Add64(w.hi, hi, carry)
	return wide{hi - uint64(a>>63&b) - uint64(b>>63&a), lo}
}

func (w wide) isWord() bool { return int64(w.hi) == int64(w.lo)>>63 }

func (w wide) value() rat.Rat {
	if w.isWord() {
		return rat.Int(int64(w.lo))
	}
	n := big.NewInt(int64(w.hi))
	return rat.FromBigInt(n.Add(n.Lsh(n, 64), new(big.Int).SetUint64(w.lo)))
}

// provedBy returns the row that multiplier vector k is to prove, as given and in integers.
func (v *checker) provedBy(k int) (name func() string, row rat.Vec, normal rat.IntVec) {
	rows := v.outer.rows
	i, negative := k+1, false
	if inequalities := rows.count - 1; k >= inequalities {
		i, negative = rows.count+(k-inequalities)/2, (k-inequalities)%2 == 1
	}
	if negative {
		return func() string { return "the negative of " + rows.name(i) }, rows.given(i).Neg(), rows.vectors[i].Neg()
	}
	return func() string { return rows.name(i) }, rows.given(i), rows.vectors[i]
}

// leastValue returns the bound on a·Px that multiplier vector k proves, spelled out or named.
func (v *checker) leastValue(b *bounder, name func() string, k int, a rat.Vec) (rat.Rat, error) {
	at, named := slices.BinarySearchFunc(v.c.NamedMultipliers, k, func(w model.NamedWitness, k int) int { return w.Index - k })
	if !named {
		return b.lowerBound(name, a, v.c.Multipliers[k], rat.Int(1))
	}
	multipliers, denominator, err := v.solveMultipliers(name(), v.c.NamedMultipliers[at].Pattern, a)
	if err != nil {
		return rat.Rat{}, err
	}
	if denominator.Sign() <= 0 {
		return rat.Rat{}, reject(name(), "is not proved: its multipliers have the denominator %v", denominator)
	}
	return b.lowerBound(name, a, multipliers, denominator)
}

func (v *checker) checkValidity() (string, error) {
	bounders := slices.Repeat([]bounder{v.newBounder()}, v.threads)
	tick := v.counter(Validity, len(v.c.Multipliers))
	err := v.each(len(v.c.Multipliers), 4, func(worker, k int) error {
		defer tick()
		if !v.takes(1+k, 2+k) {
			return nil
		}
		name, row, normal := v.provedBy(k)
		for _, g := range v.cone.generators {
			if normal.DotSign(g) < 0 {
				return reject(name(), "fails along the direction %v of %s: the row %v has the slope %v there",
					coordinates(g), v.cone.name, row, row.Dot(g.Vec()))
			}
		}
		least, err := v.leastValue(&bounders[worker], name, k, row[1:])
		if err != nil {
			return err
		}
		if least = least.Add(row[0]); v.p.Offset != nil {
			least = least.Add(row[1:].Dot(v.p.Offset))
		}
		if least.Sign() < 0 {
			return reject(name(), "is not proved: for the row %v, the multipliers show only b + a·y >= %v", row, least)
		}
		return nil
	})
	return "every " + v.outer.prefix + "inequality and equation holds on the whole image", err
}

func (v *checker) checkInfeasibility() (string, error) {
	const proved = "no point is feasible: "
	b := v.newBounder()
	if i := slices.IndexFunc(v.p.RowBounds, rat.Interval.IsEmpty); i >= 0 {
		return proved + "the bounds of " + label("row", i, v.p.RowNames) + " contradict each other", nil
	}
	if j := slices.IndexFunc(b.ranges, rat.Interval.IsEmpty); j >= 0 {
		bounds := "the bounds of " + label("variable", j, v.p.ColumnNames)
		if !v.p.ColumnBounds[j].IsEmpty() {
			bounds += " and of the rows in which it stands alone"
		}
		return proved + bounds + " contradict each other", nil
	}
	name := func() string { return "infeasibility" }
	least, err := b.lowerBound(name, nil, v.c.Farkas, rat.Int(1))
	if err != nil {
		return "", err
	}
	if least.Sign() <= 0 {
		return "", reject(name(), "is not proved: the Farkas multipliers show only 0 >= %v", least)
	}
	return proved + "the constraints add up to 0 >= " + least.String(), nil
}
