package adjacency

import (
	"context"
	"slices"
	"sync"

	"github.com/exactvlp/exactvlp/internal/group"
	"github.com/exactvlp/exactvlp/internal/work"
	"github.com/exactvlp/exactvlp/rat"
)

// A Cone is the items that are known at one moment, with their symmetries. It is
// immutable, and safe for concurrent use.
type Cone struct {
	*setting
	items   []rat.IntVec
	reduced []rat.IntVec // the items, with 0 outside the columns
	numbers []int32      // 0, 1, 2, …
}

// A setting is what a cone shares with those that grow from it.
type setting struct {
	columns   []int          // coordinates that determine the others, within the span of the items
	basis     []int32        // items that span the others
	equations []rat.IntVec   // a basis of the rows that are 0 on all items
	modulo    group.Subspace // their span, if there are axes
	group     *group.Group   // permutes the items of a cone that does not grow
	axes      *group.Group   // permutes the coordinates of one that does

	mutex sync.Mutex
	faces map[string]*lazyFace
}

// NewCone returns the cone of a complete list of items, at least one. The generators
// are permutations of the items that come from linear maps.
func NewCone(ctx context.Context, items []rat.IntVec, generators []group.Perm) (_ *Cone, err error) {
	c, err := spanned(ctx, items)
	if err == nil {
		c.group, err = group.New(ctx, len(items), generators, c.basis)
	}
	return c, err
}

// NewGrowingCone returns a cone for some of the items, which must span the others. The
// axes, which may be nil, permute the coordinates. They keep the whole cone, and these items.
func NewGrowingCone(ctx context.Context, items []rat.IntVec, axes *group.Group) (*Cone, error) {
	c, err := spanned(ctx, items)
	if err == nil && !axes.IsTrivial() {
		c.axes, c.modulo = axes, group.Span(ctx, c.equations)
	}
	return c, ctx.Err()
}

func spanned(ctx context.Context, items []rat.IntVec) (*Cone, error) {
	size := items[0].Len()
	s := &setting{equations: units(size, nil)}
	for i := 0; i < len(items) && len(s.equations) > 0; i++ {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		before := len(s.equations)
		if s.equations = annihilate(ctx, s.equations, items[i]); len(s.equations) < before {
			s.basis = append(s.basis, int32(i))
		}
	}
	// Each equation ends in a coordinate of its own, which those before it determine.
	for j := range size {
		if !slices.ContainsFunc(s.equations, func(e rat.IntVec) bool { return lastEntry(e) == j }) {
			s.columns = append(s.columns, j)
		}
	}
	return (&Cone{setting: s}).Grow(items), nil
}

// Grow returns the cone with more items. Only the newest cone of a line may grow.
func (c *Cone) Grow(items []rat.IntVec) *Cone {
	grown := *c
	for _, v := range items {
		grown.numbers = append(grown.numbers, int32(len(grown.items)))
		grown.items, grown.reduced = append(grown.items, v), append(grown.reduced, restrict(v, c.columns))
	}
	return &grown
}

// Items returns the items. The caller must not modify the slice.
func (c *Cone) Items() []rat.IntVec { return c.items }

// Equations returns a basis of the rows that are 0 on the whole cone.
func (c *Cone) Equations() []rat.IntVec { return c.equations }

// Group returns the group that permutes the items.
func (c *Cone) Group(ctx context.Context) (*group.Group, error) {
	if c.axes == nil {
		return c.group, nil
	}
	f, err := c.cached(len(c.items), nil, func() (*face, error) {
		number := make(map[string]int32, len(c.items))
		for i, v := range c.items {
			number[keyOf(v)] = int32(i)
		}
		var generators []group.Perm
		for _, axes := range c.axes.Generators() {
			p := make(group.Perm, len(c.items))
			for i, v := range c.items {
				p[i] = number[keyOf(axes.Move(v))]
			}
			generators = append(generators, p)
		}
		g, err := group.New(ctx, len(c.items), generators, c.basis)
		return &face{group: g}, err
	})
	if err != nil {
		return nil, err
	}
	return f.group, nil
}

// Representative returns the canonical one among the images of a facet, and their number.
func (c *Cone) Representative(ctx context.Context, normal rat.IntVec) (rat.IntVec, rat.Rat, error) {
	switch {
	case c.axes != nil:
		return c.axes.CanonicalVector(ctx, normal, c.modulo)
	case c.group.IsTrivial():
		return normal, rat.Int(1), nil
	}
	whole := c.whole()
	marks, orbit, err := c.group.Canonical(ctx, group.Set(whole.tight(ctx, c.reduce(normal))))
	if err != nil {
		return normal, orbit, err
	}
	set := make([]int32, len(marks))
	for k, m := range marks {
		set[k] = m.Point()
	}
	return whole.normalOf(ctx, set), orbit, ctx.Err()
}

// reduce returns the equivalent row that is 0 outside the columns.
func (s *setting) reduce(row rat.IntVec) rat.IntVec {
	for _, e := range s.equations {
		if j := lastEntry(e); !row.At(j).IsZero() {
			if e.At(j).Sign() < 0 {
				e = e.Neg()
			}
			row = rat.Unit(row.Len(), j).Primitive().Meet(e, row)
		}
	}
	return row
}

// units returns the unit vectors of some columns, or of all if that list is nil.
func units(size int, columns []int) (vectors []rat.IntVec) {
	for j := range size {
		if columns == nil || slices.Contains(columns, j) {
			vectors = append(vectors, rat.Unit(size, j).Primitive())
		}
	}
	return vectors
}

// annihilate turns a basis of some rows, in place, into a basis of those that are 0 on v.
// It is always the first row that is not 0 on v that goes.
func annihilate(ctx context.Context, rows []rat.IntVec, v rat.IntVec) []rat.IntVec {
	k := slices.IndexFunc(rows, func(row rat.IntVec) bool { return row.DotSign(v) != 0 })
	if work.Add(ctx, int64(len(rows))*signWork(v)); k < 0 {
		return rows
	}
	pivot := rows[k]
	rows = slices.Delete(rows, k, k+1)
	for i := k; i < len(rows); i++ {
		if rows[i].DotSign(v) != 0 {
			rows[i] = v.Meet(pivot, rows[i])
			work.Add(ctx, meetWork(rows[i]))
		}
	}
	return rows
}

// restrict returns v with 0 outside the columns.
func restrict(v rat.IntVec, columns []int) rat.IntVec {
	if len(columns) == v.Len() {
		return v
	}
	kept := make(rat.Vec, v.Len())
	for _, j := range columns {
		kept[j] = v.At(j)
	}
	return kept.Primitive()
}

// lastEntry returns the place of the last entry that is not 0, or −1.
func lastEntry(v rat.IntVec) int {
	j := v.Len() - 1
	for j >= 0 && v.At(j).IsZero() {
		j--
	}
	return j
}

func keyOf(v rat.IntVec) string {
	encoded, _ := v.MarshalBinary() // it has no way to fail
	return string(encoded)
}

func signWork(v rat.IntVec) int64 { return int64(4 + v.Len()) }

func meetWork(v rat.IntVec) int64 {
	words := int64(v.BitLen() / 58)
	return 80 + int64(v.Len())*(6+words*(150+8*words))
}
