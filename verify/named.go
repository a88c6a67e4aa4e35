// Named witnesses. A pattern states linear equations, and the witness is their one
// solution. It is then checked like a witness that is spelled out, and forgotten, so
// a pattern is only a hint: docs/certificate.md, "Named witnesses".

package verify

import (
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
)

// An alphabet lists the letters that a kind of pattern has for variables and for rows.
type alphabet struct{ variables, rows string }

var (
	pointLetters      = alphabet{"?0lu", ".lu"}
	directionLetters  = alphabet{"?0+-", ".0"}
	multiplierLetters = alphabet{".0", "?0"}
)

// pinned, after the pattern of a point, adds the equations Px + o = its vertex.
const pinned = "+"

func (v *checker) checkPattern(name, pattern string, letters alphabet) error {
	m, n := len(v.p.Rows), len(v.p.ColumnBounds)
	switch {
	case len(pattern) != n+m:
		return reject(name, "has a pattern of %d letters, not of %d for the variables and %d for the rows", len(pattern), n, m)
	case strings.Trim(pattern[:n], letters.variables) != "":
		return reject(name, "has a letter for a variable that is none of %q", letters.variables)
	case strings.Trim(pattern[n:], letters.rows) != "":
		return reject(name, "has a letter for a row that is none of %q", letters.rows)
	}
	return nil
}

// checkNamed is the part of the premises about named witnesses.
func (v *checker) checkNamed() error {
	c := v.c
	for i, point := range c.NamedPoints {
		if point.Index < 0 || point.Index >= len(c.Image.Vertices) {
			return reject(nth("point", len(c.Points)+i), "names vertex %d of %d", point.Index+1, len(c.Image.Vertices))
		}
		if err := v.checkPattern(nth("point", len(c.Points)+i), strings.TrimSuffix(point.Pattern, pinned), pointLetters); err != nil {
			return err
		}
	}
	for i, pattern := range c.NamedDirections {
		if err := v.checkPattern(nth("direction", len(c.Directions)+i), pattern, directionLetters); err != nil {
			return err
		}
	}
	previous := -1
	for _, named := range c.NamedMultipliers {
		name := nth("multiplier vector", named.Index)
		if named.Index <= previous || named.Index >= len(c.Multipliers) || len(c.Multipliers[named.Index]) > 0 {
			return reject(name, "is named out of order, or is spelled out too, or is not one of the %d", len(c.Multipliers))
		}
		if err := v.checkPattern(name, named.Pattern, multiplierLetters); err != nil {
			return err
		}
		previous = named.Index
	}
	return nil
}

// valueOf returns the value that a letter gives to a variable or row, and whether that is finite.
func valueOf(letter byte, bounds rat.Interval) (rat.Rat, bool) {
	switch letter {
	case 'l':
		return bounds.Lo, bounds.HasLo
	case 'u':
		return bounds.Hi, bounds.HasHi
	case '+':
		return rat.Int(1), true
	case '-':
		return rat.Int(-1), true
	}
	return rat.Rat{}, true
}

// unknownsOf numbers the letters that are '?', and has −1 for the others.
func unknownsOf(letters string) (numbers []int, count int) {
	numbers = slices.Repeat([]int{-1}, len(letters))
	for k := range numbers {
		if letters[k] == '?' {
			numbers[k], count = count, count+1
		}
	}
	return numbers, count
}

// add states that line·x = value, where entry k of x is the unknown numbers[k], or else known[k].
func (s *system) add(line rat.Sparse, value rat.Rat, numbers []int, known rat.Vec) {
	var rest rat.Sum
	row := make(rat.Sparse, 0, len(line))
	for _, e := range line {
		if numbers[e.Index] >= 0 {
			row = append(row, rat.Entry{Index: numbers[e.Index], Value: e.Value})
		} else {
			rest.AddProduct(e.Value, known[e.Index])
		}
	}
	s.rows, s.values = append(s.rows, row), append(s.values, value.Sub(rest.Value()))
}

// solveVariables returns the point or direction of a pattern, times a positive factor.
// Unless image is nil, Px + o equals it.
func (v *checker) solveVariables(name, pattern string, image rat.Vec, guess rat.Rat) (x rat.Vec, factor rat.Rat, err error) {
	const infinite = "is named by a bound that %s does not have"
	q, n, scales := len(v.p.Objectives), len(v.p.ColumnBounds), v.matrix.scales
	numbers, unknowns := unknownsOf(pattern[:n])
	x = make(rat.Vec, n)
	for j := range x {
		poll(v.ctx)
		value, finite := valueOf(pattern[j], v.p.ColumnBounds[j])
		if x[j] = value.Quo(scales[j]); !finite {
			return nil, factor, reject(name, infinite, label("variable", j, v.p.ColumnNames))
		}
	}
	s := system{unknowns: unknowns}
	for i, letter := range []byte(pattern[n:]) {
		poll(v.ctx)
		if value, finite := valueOf(letter, v.p.RowBounds[i]); !finite {
			return nil, factor, reject(name, infinite, label("row", i, v.p.RowNames))
		} else if letter != '.' {
			s.add(v.matrix.rows[q+i], value, numbers, x)
		}
	}
	for k, value := range image {
		if len(v.p.Offset) > 0 {
			value = value.Sub(v.p.Offset[k])
		}
		s.add(v.matrix.rows[k], value, numbers, x)
	}
	solution, factor, err := s.solve(v.ctx, guess)
	if err != nil {
		return nil, factor, reject(name, "is named by equations that %v", err)
	}
	for j, k := range numbers {
		if poll(v.ctx); k >= 0 {
			x[j] = solution[k].Mul(scales[j])
		} else {
			x[j] = x[j].Mul(scales[j]).Mul(factor)
		}
	}
	return x, factor, nil
}

// solvePoint returns named point i, times a positive factor.
func (v *checker) solvePoint(i int) (x rat.Vec, factor rat.Rat, err error) {
	point := v.c.NamedPoints[i]
	var image rat.Vec
	pattern, isPinned := strings.CutSuffix(point.Pattern, pinned)
	if isPinned {
		image = v.c.Image.Vertices[point.Index]
	}
	return v.solveVariables(nth("point", len(v.c.Points)+i), pattern, image, v.image.generators.vectors[point.Index].At(0))
}

// solveDirection returns a positive multiple of named direction i.
func (v *checker) solveDirection(i int) (rat.Sparse, error) {
	d, _, err := v.solveVariables(nth("direction", len(v.c.Directions)+i), v.c.NamedDirections[i], nil, rat.Int(1))
	return d.Sparse(), err
}

// solveMultipliers returns the multipliers of a pattern for the normal a, times a positive factor.
func (v *checker) solveMultipliers(name, pattern string, a rat.Vec) (multipliers rat.Sparse, factor rat.Rat, err error) {
	q, n := len(a), len(v.p.ColumnBounds)
	numbers, unknowns := unknownsOf(strings.Repeat(".", q) + pattern[n:])
	known := slices.Concat(a.Neg(), make(rat.Vec, len(v.p.Rows)))
	s := system{unknowns: unknowns}
	for j := range n {
		if poll(v.ctx); pattern[j] == '0' {
			s.add(v.matrix.columns[j], rat.Rat{}, numbers, known)
		}
	}
	solution, factor, err := s.solve(v.ctx, rat.Int(1))
	if err != nil {
		return nil, factor, reject(name, "is not proved: its multipliers are named by equations that %v", err)
	}
	for i, k := range numbers[q:] {
		if k >= 0 && !solution[k].IsZero() {
			multipliers = append(multipliers, rat.Entry{Index: i, Value: solution[k]})
		}
	}
	return multipliers, factor, nil
}

// SpellOut returns a certificate like c that has no named witnesses: they are solved
// for, and join Points, Directions and Multipliers. It may be far larger than c, with
// which it shares all else. It is not verified. The error is for a certificate that
// does not fit p, and otherwise as for [Certificate]. Of the options, only Threads counts.
func SpellOut(ctx context.Context, p *model.Problem, c *model.Certificate, o Options) (*model.Certificate, error) {
	if c != nil && len(c.NamedPoints)+len(c.NamedDirections)+len(c.NamedMultipliers) == 0 {
		return c, nil
	}
	var spelled *model.Certificate
	_, err := supervise(ctx, Options{Threads: o.Threads}, func(crew *crew) (*Report, error) {
		v, report, err := checkCertificate(crew, p, c, Options{Claims: []Claim{Premises}})
		if err != nil {
			return nil, err
		}
		if premises := report.Check(Premises); premises.Outcome != Proved {
			return nil, errors.New(premises.Detail)
		}
		spelled, err = v.spellOut()
		return nil, err
	})
	if err != nil {
		return nil, err
	}
	return spelled, nil
}

func (v *checker) spellOut() (*model.Certificate, error) {
	named, c := v.c, *v.c
	c.NamedPoints, c.NamedDirections, c.NamedMultipliers = nil, nil, nil
	if c.Status == model.Infeasible {
		return &c, nil
	}
	points := make(rat.Matrix, len(named.NamedPoints))
	c.Directions = slices.Concat(c.Directions, make([]rat.Sparse, len(named.NamedDirections)))
	c.Multipliers = slices.Clone(c.Multipliers)
	err := errors.Join(
		v.each(len(points), 1, func(_, i int) error {
			x, factor, err := v.solvePoint(i)
			for j := range x {
				poll(v.ctx)
				x[j] = x[j].Quo(factor)
			}
			points[i] = x
			return err
		}),
		v.each(len(named.NamedDirections), 1, func(_, i int) (err error) {
			c.Directions[len(named.Directions)+i], err = v.solveDirection(i)
			return err
		}),
		v.each(len(named.NamedMultipliers), 1, func(_, i int) error {
			k, pattern := named.NamedMultipliers[i].Index, named.NamedMultipliers[i].Pattern
			name, row, _ := v.provedBy(k)
			multipliers, factor, err := v.solveMultipliers(name(), pattern, row[1:])
			for j, e := range multipliers {
				poll(v.ctx)
				multipliers[j].Value = e.Value.Quo(factor)
			}
			c.Multipliers[k] = multipliers
			return err
		}))
	if err != nil {
		return nil, err
	}
	last := v.newWalker(1)
	for _, step := range c.Points {
		last.assign(step.Changes)
	}
	steps := stepsThrough(v.ctx, last.x, points)
	for i := range steps {
		steps[i].Vertex = named.NamedPoints[i].Index
	}
	c.Points = slices.Concat(c.Points, steps)
	return &c, nil
}
