// Most steps of postsolve are linear, and so they keep congruences modulo a prime. The others
// compare numbers, and need their true values. A caller that wants only the residues of a
// witness may thus give residues for all entries on which no comparison depends.

package presolve

import "github.com/exactvlp/exactvlp/rat"

// Compared reports for each variable of r.Problem whether a comparison in [Reduction.ScaledPoint]
// depends on it, and for each row whether one in [Reduction.Multipliers] depends on its multiplier.
func (r *Reduction) Compared() (columns, rows []bool) {
	// The steps are restored backwards, so forwards each comes after those that read its result.
	columns, rows = make([]bool, r.columns.size), make([]bool, r.rows.size)
	for _, step := range r.primal {
		if d, isLinear := step.(*definition); isLinear && !columns[d.column] {
			continue
		}
		for _, j := range step.variables() {
			columns[j] = true
		}
	}
	for _, step := range r.dual {
		step.markCompared(rows)
	}
	return r.columns.kept(columns), r.rows.kept(rows)[len(r.Problem.Objectives):]
}

func (n *renumbering) kept(marks []bool) []bool {
	kept := make([]bool, len(n.origin))
	for k, i := range n.origin {
		kept[k] = marks[i]
	}
	return kept
}

func mark(marks []bool, v rat.Sparse) {
	for _, e := range v {
		marks[e.Index] = true
	}
}

func (c *rowCombination) markCompared(rows []bool) {
	if rows[c.row] {
		mark(rows, c.factors)
	}
}

func (t *tightening) markCompared(rows []bool) { mark(rows, t.column) }
func (m *rowMerger) markCompared(rows []bool)  { rows[m.kept] = true }

func (f *forcing) markCompared(rows []bool) {
	for _, column := range f.columns {
		mark(rows, column)
	}
}
