package oracle

import (
	"context"
	"slices"
	"sync"

	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
	"github.com/exactvlp/exactvlp/simplex"
)

// Naming a witness by the equations that it solves: docs/certificate.md, "Named
// witnesses". Which bounds it meets is seen modulo a prime of 62 bits, where long numbers
// cost no more than short ones. So is whether those equations determine it: columns that
// are independent modulo a prime are independent. A witness that they do not determine
// gets no pattern, and is spelled out. About once in 10¹⁸ tries a bound looks met and is
// not. The checker then rejects a true answer; it cannot accept a false one.

// A Namer finds patterns for the witnesses of one problem, or else "". It is safe for
// concurrent use.
type Namer struct {
	letters int // of a pattern
	modular func() *modularProblem
}

// A modularProblem is a problem modulo a prime.
type modularProblem struct {
	field
	objectives, rows [][]residue
	ends             []modularEnds // of the variables, and then of the rows
}

type modularEnds struct {
	lo, hi       uint64
	hasLo, hasHi bool
}

// NewNamer does no work until a witness is worth naming.
func NewNamer(p *model.Problem) *Namer {
	return &Namer{len(p.ColumnBounds) + len(p.Rows), sync.OnceValue(func() *modularProblem {
		f := field(simplex.Prime)
		m := &modularProblem{field: f, objectives: f.ofRows(p.Objectives), rows: f.ofRows(p.Rows)}
		for _, in := range slices.Concat(p.ColumnBounds, p.RowBounds) {
			m.ends = append(m.ends, modularEnds{f.of(in.Lo), f.of(in.Hi), in.HasLo, in.HasHi})
		}
		return m
	})}
}

// Pays reports whether to name a witness that has so many entries, and takes so many
// bytes in binary. Short numbers are checked sooner than solved for.
func (n *Namer) Pays(entries, bytes int) bool { return bytes > 24*entries && bytes > 2*n.letters }

// Point names x/t.
func (n *Namer) Point(ctx context.Context, x rat.Sparse, t rat.Rat) string {
	return n.modular().namePoint(ctx, x, t, nil)
}

// Preimage names x/t, whose image is exactly the listed vertex. If the bounds do not
// determine it, the vertex may, as for the rounded vertices of an approximation.
func (n *Namer) Preimage(ctx context.Context, x rat.Sparse, t rat.Rat) string {
	if pattern := n.Point(ctx, x, t); pattern != "" {
		return pattern
	}
	m := n.modular()
	if pattern := m.namePoint(ctx, x, t, m.objectives); pattern != "" {
		return pattern + "+"
	}
	return ""
}

func (m *modularProblem) namePoint(ctx context.Context, x rat.Sparse, t rat.Rat, known [][]residue) string {
	scale := m.of(t)
	return m.nameVariables(ctx, x, -1, known, func(k int, value uint64) (letter byte, met bool) {
		switch ends := &m.ends[k]; {
		case ends.hasLo && value == m.mul(scale, ends.lo):
			return 'l', true
		case ends.hasHi && value == m.mul(scale, ends.hi):
			return 'u', true
		}
		return '0', value == 0 && k < m.variables()
	})
}

// Direction names a positive multiple of d, which has no entry 0.
func (n *Namer) Direction(ctx context.Context, d rat.Sparse) string {
	return n.modular().nameVariables(ctx, d, len(d)-1, nil, func(_ int, value uint64) (byte, bool) { return '0', value == 0 })
}

func (m *modularProblem) variables() int { return len(m.ends) - len(m.rows) }

// dense returns the residues of a vector.
func (m *modularProblem) dense(ctx context.Context, v rat.Sparse, size int) []uint64 {
	values := make([]uint64, size)
	for k := 0; k < len(v) && ctx.Err() == nil; k++ {
		values[v[k].Index] = m.of(v[k].Value)
	}
	return values
}

// nameVariables asks letterOf whether a variable or row with some value has a known one.
// Unless unit is −1, that entry of x is scaled to ±1. The values of some further rows are known.
func (m *modularProblem) nameVariables(
	ctx context.Context, x rat.Sparse, unit int, known [][]residue, letterOf func(k int, value uint64) (byte, bool),
) string {
	n := m.variables()
	values, pattern := m.dense(ctx, x, n), make([]byte, len(m.ends))
	for j, value := range values {
		var met bool
		if pattern[j], met = letterOf(j, value); !met {
			pattern[j] = '?'
		}
	}
	if unit >= 0 {
		pattern[x[unit].Index] = "-0+"[1+x[unit].Value.Sign()]
	}
	var equations [][]residue
	for i, row := range m.rows {
		var activity uint64
		unknown := make([]residue, 0, len(row))
		for _, e := range row {
			if activity = m.add(activity, m.mul(e.value, values[e.index])); pattern[e.index] == '?' {
				unknown = append(unknown, e)
			}
		}
		pattern[n+i] = '.'
		if letter, met := letterOf(n+i, activity); met && len(unknown) > 0 {
			pattern[n+i], equations = letter, append(equations, unknown)
		}
	}
	for _, row := range known {
		if unknown := slices.DeleteFunc(slices.Clone(row), func(e residue) bool { return pattern[e.index] != '?' }); len(unknown) > 0 {
			equations = append(equations, unknown)
		}
	}
	return m.ifDetermined(ctx, pattern, equations, n)
}

// Multipliers names the multipliers that prove a bound on weight·Px.
func (n *Namer) Multipliers(ctx context.Context, weight rat.Vec, multipliers rat.Sparse) string {
	m := n.modular()
	variables := m.variables()
	pattern := slices.Repeat([]byte{'0'}, len(m.ends))
	costs, columns := make([]uint64, variables), make([][]residue, variables)
	for k, w := range m.dense(ctx, weight.Neg().Sparse(), len(weight)) {
		for _, e := range m.objectives[k] {
			costs[e.index] = m.add(costs[e.index], m.mul(w, e.value))
		}
	}
	for i, y := range m.dense(ctx, multipliers, len(m.rows)) {
		if y == 0 {
			continue
		}
		pattern[variables+i] = '?'
		for _, e := range m.rows[i] {
			costs[e.index], columns[e.index] = m.add(costs[e.index], m.mul(y, e.value)), append(columns[e.index], residue{i, e.value})
		}
	}
	var equations [][]residue
	for j, column := range columns {
		if costs[j] == 0 && len(column) > 0 {
			equations = append(equations, column)
		} else {
			pattern[j] = '.'
		}
	}
	return m.ifDetermined(ctx, pattern, equations, len(m.rows))
}

// ifDetermined returns the pattern if the equations leave none of its unknowns open.
func (m *modularProblem) ifDetermined(ctx context.Context, pattern []byte, equations [][]residue, width int) string {
	unknowns := 0
	for _, letter := range pattern {
		if letter == '?' {
			unknowns++
		}
	}
	if rank, _ := newEchelon(m.field, width, equations).extend(ctx, equations); rank < unknowns || ctx.Err() != nil {
		return ""
	}
	return string(pattern)
}
