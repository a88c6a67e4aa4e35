package dd

import (
	"context"
	"errors"
	"slices"

	"github.com/exactvlp/exactvlp/model"
)

// Incidence returns, for each inequality of p, the generators that lie on it, in
// increasing order. Generators are numbered through the vertices and then the
// rays. p must be a result of this package or of the solver: canonical, with
// both descriptions irredundant.
func Incidence(ctx context.Context, p *model.Polyhedron) ([][]int, error) {
	c, err := coneOf(ctx, p, model.ByInequalities)
	if err != nil {
		return nil, err
	}
	incidence := make([][]int, len(p.Inequalities))
	for i := range incidence {
		incidence[i] = widen(c.rays[i].tight, len(c.rows))
	}
	return incidence, nil
}

// Adjacency returns, for each item in one description of p, its neighbours in
// increasing order: generators that span an edge, or inequalities that meet in a
// ridge. Two rays are adjacent if they span a face of the recession cone. The
// numbering and the demands on p are those of [Incidence].
func Adjacency(ctx context.Context, p *model.Polyhedron, of model.Description) ([][]int, error) {
	c, err := coneOf(ctx, p, of)
	if err != nil {
		return nil, err
	}
	items := len(p.Vertices) + len(p.Rays)
	if of == model.ByInequalities {
		items = len(p.Inequalities)
	}
	defer c.split.dismiss()
	adjacency := make([][]int, items)
	err = c.split.inChunks(ctx, items, neighbourCost, func(w *worker, lo, hi int) {
		for slot := lo; slot < hi; slot++ {
			adjacency[slot] = widen(w.neighbours(c, int32(slot)), items)
		}
	})
	if err != nil {
		return nil, err
	}
	return adjacency, nil
}

// widen returns the sorted entries of list that are below limit.
func widen(list []int32, limit int) []int {
	wide := make([]int, 0, len(list))
	for _, n := range list {
		if int(n) < limit {
			wide = append(wide, int(n))
		}
	}
	slices.Sort(wide)
	return wide
}

// coneOf returns the cone whose slots hold the given description of p, in order,
// and whose rows are the other description.
func coneOf(ctx context.Context, p *model.Polyhedron, of model.Description) (*Cone, error) {
	if err := p.Validate(); err != nil {
		return nil, err
	}
	generators, lines := homogeneous(p, model.ByGenerators)
	inequalities, equations := homogeneous(p, model.ByInequalities)
	c := NewCone(p.Dim+1, 0)
	c.rows, c.equations, c.lines = generators, lines, equations
	for _, inequality := range inequalities {
		c.rays = append(c.rays, ray{vector: inequality, generation: 1})
	}
	if err := c.findTightRows(ctx, p); err != nil {
		return nil, err
	}
	if of == model.ByGenerators {
		on := c.raysByRow()
		c.rows, c.equations, c.lines, c.rays = inequalities, equations, lines, nil
		for i, generator := range generators {
			c.rays = append(c.rays, ray{vector: generator, tight: on[i], generation: 1})
		}
	} else if last := len(c.rays) - 1; p.Dim-len(p.Equations) > slices.Concat(p.Rays, p.Lines).Rank() {
		c.rays = c.rays[:last] // [1, 0…] is no facet of the homogenised polyhedron
	}
	c.buildIndex()
	return c, nil
}

// findTightRows fills in the tight lists of a cone whose rays are the
// inequalities of p. Large polyhedra of low dimension have too many pairs to
// test, and are converted afresh instead.
func (c *Cone) findTightRows(ctx context.Context, p *model.Polyhedron) error {
	converter, err := NewConverter(p, model.ByGenerators, Options{})
	if err != nil {
		return err
	}
	tested := c.rays
	if converter.filing {
		if err := c.copyTightRows(ctx, converter, p); err != nil {
			return err
		}
		tested = c.rays[len(p.Inequalities):]
	}
	for slot := range tested {
		if err := ctx.Err(); err != nil {
			return err
		}
		for i, row := range c.rows {
			if r := &tested[slot]; row.DotSign(r.vector) == 0 {
				r.tight = append(r.tight, int32(i))
			}
		}
	}
	for _, r := range c.rays {
		c.incidences += len(r.tight)
	}
	return nil
}

func (c *Cone) copyTightRows(ctx context.Context, converter *Converter, p *model.Polyhedron) error {
	if err := converter.insertAll(ctx); err != nil {
		return err
	}
	fresh := converter.cone
	findGenerator, findInequality := finder(p, model.ByGenerators), finder(p, model.ByInequalities)
	numbers := make([]int32, len(fresh.rows))
	for k, row := range fresh.rows {
		i, ok := findGenerator(row)
		if !ok {
			return errors.New("the polyhedron is not in canonical form")
		}
		numbers[k] = int32(i)
	}
	for r, vector := range fresh.Rays() {
		if i, ok := findInequality(vector); ok {
			for k := range fresh.Tight(r) {
				c.rays[i].tight = append(c.rays[i].tight, numbers[k])
			}
			slices.Sort(c.rays[i].tight)
		}
	}
	return nil
}
