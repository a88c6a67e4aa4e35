// Reductions of single columns. A row locks a variable in a direction if moving
// that way brings the row nearer to a finite bound. A variable without a lock in
// some direction may as well go all the way. Valid multipliers give it a reduced
// cost that points to that bound, so they need no change.

package presolve

import "github.com/exactvlp/exactvlp/rat"

func (s *presolver) examineColumn(j int) {
	column, bounds := s.columns[j], &s.columnBounds[j]
	s.workLeft -= 1 + len(column)
	if isPoint(*bounds) {
		s.fix(j, bounds.Lo)
		s.applied[fixedColumn]++
		return
	}
	if len(column) == 0 {
		s.fix(j, nearestZero(*bounds))
		s.applied[dominatedByLocks]++
		return
	}
	for _, side := range [...]int{-1, +1} {
		if s.locked(j, side) {
			continue
		}
		if value, ok := end(bounds, side); ok {
			s.fix(j, value)
			s.applied[dominatedByLocks]++
			return
		}
		if !s.inObjective(j) {
			s.removeUnlocked(j)
			return
		}
	}
	if len(column) == 1 && !s.inObjective(j) {
		s.removeSlack(j)
		return
	}
	if len(column) <= s.effort.retryColumn {
		for _, c := range column {
			if c.at() >= s.objectives && isPoint(s.rowBounds[c.index]) {
				s.equations.add(c.at())
			}
		}
	}
}

// locks reports whether the row of a column's cell locks the variable in the given direction.
func (s *presolver) locks(c *cell, side int) bool {
	return finite(&s.rowBounds[c.index], side*c.value.Sign())
}

func (s *presolver) locked(j, side int) bool {
	for k := range s.columns[j] {
		if s.locks(&s.columns[j][k], side) {
			return true
		}
	}
	return false
}

func (s *presolver) inObjective(j int) bool {
	for _, c := range s.columns[j] {
		if c.at() < s.objectives {
			return true
		}
	}
	return false
}

// fix replaces variable j by a constant.
func (s *presolver) fix(j int, value rat.Rat) {
	column := s.removeColumn(j)
	if value.IsZero() {
		return
	}
	for _, c := range column {
		s.addConstant(c.at(), c.value.Mul(value))
	}
	s.primal = append(s.primal, &fixing{j, value})
}

// A fixing is a variable with a constant value.
type fixing struct {
	column int
	value  rat.Rat
}

func (f *fixing) restore(x rat.Vec, t rat.Rat) { x[f.column] = f.value.Mul(t) }

// removeUnlocked removes a variable that can satisfy all its rows by going far
// enough, and those rows with it.
func (s *presolver) removeUnlocked(j int) {
	step := &choice{column: j, bounds: s.columnBounds[j]}
	for _, c := range s.removeColumn(j) {
		step.rows = append(step.rows, constraint{c.value, entries(s.removeRow(c.at())), s.rowBounds[c.index]})
	}
	s.primal = append(s.primal, step)
	s.applied[unlockedColumn]++
}

// removeSlack removes a variable that has one entry, and widens that row by its
// range. Other such variables of the row join it first, so that the row is copied once.
func (s *presolver) removeSlack(j int) {
	i, a := s.columns[j][0].at(), s.columns[j][0].value
	for _, e := range entries(s.rows[i]) {
		if e.Index != j && len(s.columns[e.Index]) == 1 {
			s.mergeColumns(j, e.Index, e.Value.Quo(a))
		}
	}
	s.removeColumn(j)
	bounds := s.columnBounds[j]
	if rest := entries(s.rows[i]); isPoint(s.rowBounds[i]) {
		s.primal = append(s.primal, &definition{j, s.rowBounds[i].Lo.Quo(a), rest.Scale(a.Neg().Inv())})
	} else {
		s.primal = append(s.primal, &choice{j, bounds, []constraint{{a, rest, s.rowBounds[i]}}})
	}
	s.setRowBounds(i, add(s.rowBounds[i], scale(bounds, a.Neg())))
	s.applied[slackColumn]++
}

// A choice is a variable that may take any value that its bounds and rows allow.
type choice struct {
	column int
	bounds rat.Interval
	rows   []constraint
}

// A constraint says that coefficient·variable + rest·x lies within bounds.
type constraint struct {
	coefficient rat.Rat
	rest        rat.Sparse
	bounds      rat.Interval
}

func (c *choice) restore(x rat.Vec, t rat.Rat) {
	allowed := boundsFor(c.bounds, t)
	for k := range c.rows {
		row := &c.rows[k]
		room := shift(boundsFor(row.bounds, t), dot(row.rest, x).Neg())
		allowed = intersect(allowed, divide(room, row.coefficient))
	}
	x[c.column] = nearestZero(allowed)
}
