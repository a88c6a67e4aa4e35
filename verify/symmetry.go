// The symmetry claim. Each map is affine and invertible, and permutes every list that is
// whole. If one list holds only representatives, their images have no witnesses of their
// own. The map must then keep the true image too, so that it carries witnesses along.

package verify

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/exactvlp/exactvlp/rat"
)

// isWhole reports whether a side lists all items, and not just one of each orbit.
func (v *checker) isWhole(s *side) bool {
	from, _ := v.sides()
	return s == from || v.c.Orbits == nil || v.c.Walk == nil
}

func (v *checker) checkSymmetry() (string, error) {
	from, to := v.sides()
	for k, m := range v.c.Orbits.Maps {
		matrix := append(rat.Matrix{rat.Unit(len(m)+1, 0)}, m...)
		rows := span{ctx: v.ctx}
		if slices.ContainsFunc(matrix, func(row rat.Vec) bool { return !rows.add(row.Primitive()) }) {
			return "", reject(nth("map", k), "is not invertible")
		}
		for _, s := range [...]*side{from, to} {
			if v.isWhole(s) {
				p, err := s.permutedBy(matrix, nth("map", k))
				if s.moves = append(s.moves, p); err != nil {
					return "", err
				}
			}
		}
	}
	if v.isWhole(to) && to.count < from.count {
		from = to // irredundant sides are permuted in equally many ways
	}
	v.group = newChain(v.ctx, from.moves)
	if v.isWhole(to) || len(v.c.Orbits.Maps) == 0 {
		return "each map takes the listed set onto itself", nil
	}
	if v.c.Walk.Relabellings != nil {
		return "each map takes the listed set onto itself, and comes from a symmetry of the problem", v.checkRelabellings()
	}
	return "each map takes the listed set onto itself, which holds what the file lists", v.checkCombinations()
}

// permutedBy returns how a map moves the generators, or how its inverse moves the rows.
func (s *side) permutedBy(matrix rat.Matrix, name string) (permutation, error) {
	p, isTaken, sparse := make(permutation, s.count), make([]bool, s.count), matrix.Sparse()
	for i, x := range s.vectors {
		poll(s.span.ctx)
		y := make(rat.Vec, len(matrix))
		for a, row := range sparse {
			for _, e := range row {
				if s.isRows {
					y[e.Index] = y[e.Index].Add(e.Value.Mul(x.At(a)))
				} else {
					y[a] = y[a].Add(e.Value.Mul(x.At(e.Index)))
				}
			}
		}
		switch j := s.find(y.Primitive()); {
		case i >= s.count && s.span.contains(y.Primitive()):
		case i >= s.count || j < 0 || isTaken[j]:
			return nil, reject(name, "is no symmetry: it turns %s into %v, which is not listed, or is the image of another", s.spell(i), y)
		default:
			p[i], isTaken[j] = int32(j), true
		}
	}
	return p, nil
}

// checkRelabellings proves that each map, with a permutation of the variables, keeps the
// objectives, the constraints and the ordering cone.
func (v *checker) checkRelabellings() error {
	q, n := len(v.p.Objectives), len(v.p.ColumnBounds)
	columns, offset := v.columns(), make(rat.Vec, q)
	copy(offset, v.p.Offset)
	constraints := make(map[string]bool)
	for b, a := range v.p.HalfSpaces() {
		poll(v.ctx)
		constraints[fmt.Sprint(b, a)] = true
	}
	for k, becomes := range v.c.Walk.Relabellings {
		m, name := v.c.Orbits.Maps[k], nth("relabelling", k)
		if !slices.Equal(slices.Sorted(slices.Values(becomes)), upTo(n)) {
			return reject(name, "is no permutation of the %d variables", n)
		}
		if !m.Apply(lift(1, offset)).Equal(offset) {
			return reject(nth("map", k), "moves the offset")
		}
		for j, column := range columns {
			if poll(v.ctx); !m.Apply(lift(0, column)).Equal(columns[becomes[j]]) {
				return reject(name, "does not move the objectives' coefficients of %s as its map does", label("variable", j, v.p.ColumnNames))
			}
		}
		for _, g := range v.cone.generators {
			if !v.cone.contains(lift(0, m.Apply(g.Vec())).Primitive()) {
				return reject(nth("map", k), "takes the direction %v out of %s", coordinates(g), v.cone.name)
			}
		}
		for b, a := range v.p.HalfSpaces() {
			poll(v.ctx)
			for i := range a {
				a[i].Index = becomes[a[i].Index]
			}
			slices.SortFunc(a, func(e, f rat.Entry) int { return cmp.Compare(e.Index, f.Index) })
			if !constraints[fmt.Sprint(b, a)] {
				return reject(name, "turns a constraint into one that the problem does not have")
			}
		}
	}
	return nil
}

// columns returns the columns of P.
func (v *checker) columns() rat.Matrix {
	columns := make(rat.Matrix, len(v.p.ColumnBounds))
	for j := range columns {
		poll(v.ctx)
		columns[j] = make(rat.Vec, len(v.p.Objectives))
	}
	for k, objective := range v.p.Objectives {
		for _, e := range objective {
			columns[e.Index][k] = e.Value
		}
	}
	return columns
}

// checkCombinations proves, for a problem that stands for a polyhedron, that the whole side
// implies all that the file lists. Its own items have witnesses, so it is the true image.
func (v *checker) checkCombinations() error {
	from, _ := v.sides()
	given, err := v.givenVectors(from.isRows)
	if err != nil {
		return err
	}
	combinations := v.c.Walk.Combinations
	for _, x := range given {
		if from.span.contains(x) || from.find(x) >= 0 {
			continue
		}
		if len(combinations) == 0 {
			return reject("the list of combinations", "has none for %v", x)
		}
		name, sum := nth("combination", len(v.c.Walk.Combinations)-len(combinations)), make(rat.Vec, x.Len())
		for _, w := range combinations[0] {
			if poll(v.ctx); w.Value.Sign() < 0 {
				return reject(name, "has a negative weight")
			}
			sum = sum.AddScaled(w.Value, from.given(w.Index))
		}
		if combinations = combinations[1:]; from.key(sum.Primitive()) != from.key(x) {
			return reject(name, "gives %v, not %v", sum, x)
		}
	}
	return nil
}

// givenVectors returns rows that cut out the true image, or generators whose set holds it.
func (v *checker) givenVectors(rows bool) (given []rat.IntVec, _ error) {
	p, columns := v.p, v.columns()
	isPolyhedron := len(v.cone.generators) == 0 && p.Offset.IsZero()
	if rows {
		for j, column := range columns {
			isPolyhedron = isPolyhedron && len(column) == len(columns) && column.Equal(rat.Unit(len(columns), j))
		}
		if isPolyhedron && len(columns) > 0 {
			for b, a := range p.HalfSpaces() {
				poll(v.ctx)
				given = append(given, append(rat.Vec{b}, a.Dense(len(columns))...).Primitive())
			}
			return given, nil
		}
	} else if isPolyhedron && len(p.Rows) > 0 && p.RowBounds[0].HasLo && p.RowBounds[0].HasHi &&
		p.RowBounds[0].Lo.Equal(rat.Int(1)) && p.RowBounds[0].Hi.Equal(rat.Int(1)) {
		for j, t := range p.Rows[0].Dense(len(columns)) {
			poll(v.ctx)
			x := append(rat.Vec{t}, columns[j]...).Primitive()
			if given = append(given, x); !p.ColumnBounds[j].HasLo || p.ColumnBounds[j].Lo.Sign() < 0 {
				given = append(given, x.Neg())
			}
		}
		return given, nil
	}
	return nil, reject("the maps", "have no relabellings, and the problem stands for no polyhedron that is given as the replay starts")
}
