package bensolve

// From the dual image to facets. With s = c_q = ±1, the dual vertex y* stands for
// the weight w with
//
//	wₖ = s·y*ₖ for k < q,  c·w = 1,
//
// and for the facet w·y ≥ y*_q, or ≤ when maximising. Bensolve 2.1.0 may leave its
// file for c empty, and makes up a c if the problem has no valid one. That c is
// recovered from the incidence list: each generator on a facet gives one linear
// equation for it.

import (
	"slices"

	"github.com/exactvlp/exactvlp/format"
	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
)

const (
	fileDigits = 14        // in the numbers that Bensolve writes
	fitPart    = 1_000_000 // a c fits if incidences hold to one part in so many
)

func (rd *reader) readFacets() error {
	src, name, err := rd.beside(DualImage)
	if src == nil {
		return err
	}
	q := len(rd.problem.Objectives)
	dual, err := readImage(src, name, q)
	if err != nil {
		return err
	}
	c, err := rd.parameter(dual)
	if err != nil {
		return err
	}
	if c == nil {
		src.WarnAt(0, "the facets are not judged, because the duality parameter is not known: write it to %s", rd.prefix+Parameter)
		return nil
	}
	want, directions := rat.Unit(q, q-1), 0
	if !rd.problem.Maximize {
		want = want.Neg()
	}
	for _, item := range dual {
		switch {
		case item.Kind == model.KindVertex:
			item.Kind, item.Value = model.KindFacet, rd.facet(item.Value, c)
			rd.Items = append(rd.Items, item)
		case item.Value.Primitive().Vec().Equal(want):
			directions++
		default:
			rd.flaw("%s:%d: the dual image has only the direction %v, and not %v", name, item.Line, want, item.Value)
		}
	}
	if directions != 1 {
		rd.flaw("%s lists the direction %v of the dual image %d times, and not once", name, want, directions)
	}
	rd.Complete = append(rd.Complete, model.KindFacet)
	return nil
}

// facet returns the row [b, a…] of a dual vertex.
func (rd *reader) facet(vertex, c rat.Vec) rat.Vec {
	last := len(c) - 1
	w := vertex[:last].Scale(c[last])
	row := slices.Concat(rat.Vec{vertex[last].Neg()}, w, rat.Vec{rat.Int(1).Sub(c[:last].Dot(w)).Mul(c[last])})
	if rd.problem.Maximize {
		return row.Neg()
	}
	return row
}

// scaled returns c with a last entry of ±1, or nil if there is no such multiple.
func scaled(c rat.Vec) rat.Vec {
	if len(c) == 0 || c[len(c)-1].IsZero() {
		return nil
	}
	return c.Scale(c[len(c)-1].Abs().Inv())
}

// parameter returns the c of the files, or nil if they do not tell.
func (rd *reader) parameter(dual []model.Item) (rat.Vec, error) {
	if c, err := rd.readParameter(); c != nil || err != nil {
		return c, err
	}
	p := rd.problem
	if p.Cone.Kind == model.ConeOrthant && p.DualityParameter == nil {
		return slices.Repeat(rat.Ints(1), len(p.Objectives)), nil
	}
	incidence, err := rd.readIncidence(len(dual))
	if err != nil {
		return nil, err
	}
	stated := scaled(p.DualityParameter)
	if incidence == nil || stated != nil && rd.fits(stated, dual, incidence) {
		return stated, nil
	}
	for _, sign := range rat.Ints(1, -1) {
		if c := rd.fit(sign, dual, incidence); c != nil && rd.fits(c, dual, incidence) {
			return c, nil
		}
	}
	return stated, nil
}

func (rd *reader) readParameter() (rat.Vec, error) {
	src, _, err := rd.beside(Parameter)
	if src == nil {
		return nil, err
	}
	var fields []string
	for src.Next() {
		f := src.Fields()
		fields = append(fields, f[slices.Index(f, "=")+1:]...) // a caption ends in "="
	}
	c, err := src.Numbers(fields)
	switch q := len(rd.problem.Objectives); {
	case err != nil || len(c) == 0:
		return nil, err
	case len(c) != q:
		return nil, src.Errorf("the duality parameter has %d entries, and the problem has %d objectives", len(c), q)
	case c[q-1].IsZero():
		return nil, src.Errorf("the last entry of the duality parameter is 0")
	}
	return scaled(c), nil
}

// readIncidence returns the generators on each row of the dual image, or nil if
// the list is absent or does not line up with the images.
func (rd *reader) readIncidence(rows int) ([][]int, error) {
	src, _, err := rd.beside(PrimalIncidence)
	if src == nil {
		return nil, err
	}
	var incidence [][]int
	for src.Next() {
		var generators []int
		for _, field := range src.Fields() {
			i, err := src.Count(field, "the row", format.MaxSize)
			if err != nil || i >= len(rd.primal) {
				return nil, err
			}
			generators = append(generators, i)
		}
		incidence = append(incidence, generators)
	}
	if len(incidence) != rows {
		return nil, nil
	}
	return incidence, nil
}

// fit returns the c with the given last entry that suits the incidences best, by
// least squares, rounded like the numbers that it comes from.
func (rd *reader) fit(sign rat.Rat, dual []model.Item, incidence [][]int) rat.Vec {
	last := len(rd.problem.Objectives) - 1
	normal, right := slices.Repeat(rat.Matrix{make(rat.Vec, last)}, last), make(rat.Vec, last)
	for i, item := range dual {
		if item.Kind != model.KindVertex {
			continue
		}
		// With y* = (z, d), the generator g gives g_q·(c·z) = s·(z·g + g_q) − d, without d for a ray.
		z := item.Value[:last]
		var weight, target rat.Rat
		for _, k := range incidence[i] {
			g := rd.primal[k].Value
			value := sign.Mul(z.Dot(g[:last]).Add(g[last]))
			if rd.primal[k].Kind == model.KindVertex {
				value = value.Sub(item.Value[last])
			}
			weight, target = weight.Add(g[last].Mul(g[last])), target.Add(g[last].Mul(value))
		}
		for k := range normal {
			normal[k] = normal[k].AddScaled(weight.Mul(z[k]), z)
		}
		right = right.AddScaled(target, z)
	}
	c, ok := normal.Solve(right)
	if !ok || len(c) != last || normal.Rank() < last {
		return nil
	}
	for k, x := range c {
		var err error
		if c[k], err = rat.Parse(x.Decimal(fileDigits)); err != nil {
			return nil
		}
	}
	return append(c, sign)
}

// fits reports whether, under c, each facet passes through its generators, and
// has the rays on its inner side.
func (rd *reader) fits(c rat.Vec, dual []model.Item, incidence [][]int) bool {
	rays := slices.DeleteFunc(slices.Clone(rd.primal), func(g model.Item) bool { return g.Kind != model.KindRay })
	for i, item := range dual {
		if item.Kind != model.KindVertex {
			continue
		}
		row := rd.facet(item.Value, c)
		if slices.ContainsFunc(incidence[i], func(k int) bool { return roughSign(row, rd.primal[k]) != 0 }) ||
			slices.ContainsFunc(rays, func(g model.Item) bool { return roughSign(row, g) < 0 }) {
			return false
		}
	}
	return true
}

// roughSign is the sign of a row at a generator, or 0 if rounding may explain it.
func roughSign(row rat.Vec, g model.Item) int {
	value, size := row[1:].Dot(g.Value), rat.Int(1)
	if g.Kind == model.KindVertex {
		value = value.Add(row[0])
	}
	for k, y := range g.Value {
		size = size.Add(y.Mul(row[k+1]).Abs())
	}
	if value.Abs().Mul(rat.Int(fitPart)).Cmp(size) <= 0 {
		return 0
	}
	return value.Sign()
}
