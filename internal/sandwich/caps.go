package sandwich

import (
	"cmp"
	"context"
	"maps"
	"math"
	"slices"

	"github.com/exactvlp/exactvlp/dd"
	"github.com/exactvlp/exactvlp/internal/homogeneous"
	"github.com/exactvlp/exactvlp/internal/work"
	"github.com/exactvlp/exactvlp/rat"
)

// An inequality that was needed when it was found can be made needless by later ones.
// Without it the outer set grows by a cap, which only its neighbours bound, and it is
// dropped if the cap is near the hull. Most caps are seen to be too high at a glance, from
// the point straight above the middle of the facet. The others are tried, the lowest
// first, for as long as the work stays in proportion to that of the whole run.
//
// Nothing rests on this file: the vertices of the smaller description are settled anew.

const dropping = "dropping inequalities"

// A lid is an inequality of the outer set, with what is known of its cap.
type lid struct {
	row        rat.IntVec
	coords     []float64 // the row in floating point, with a normal of sum norm 1
	middle     []float64 // the sum of its vertices, each as [1, y…]
	neighbours map[int]struct{}
	height     float64 // at most that of the cap
	dropped    bool
}

// dropInequalities replaces the outer set by one with fewer inequalities, if it can
// within so much work.
func (s *Solver) dropInequalities(ctx context.Context, budget int64) error {
	s.report(dropping)
	lids, err := s.lids(ctx)
	if err != nil {
		return err
	}
	var order []int
	for i, l := range lids {
		if l.height <= s.hull.eps.Quo(s.hull.unit).Float64() {
			order = append(order, i)
		}
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(lids[a].height, lids[b].height) })
	metered, meter := work.WithMeter(ctx)
	near := map[string][]int{}
	for done, i := range order {
		if meter.Used() > budget {
			break
		}
		if lids[i].dropped, err = s.capIsNear(metered, lids, i, near); err != nil {
			return err
		}
		if lids[i].dropped {
			for j := range lids[i].neighbours {
				maps.Copy(lids[j].neighbours, lids[i].neighbours)
			}
		}
		s.reportOpen(dropping, len(order)-done-1)
	}
	if !slices.ContainsFunc(lids, func(l *lid) bool { return l.dropped }) {
		return nil
	}
	return s.rebuild(ctx, lids, near)
}

func (s *Solver) lids(ctx context.Context) (lids []*lid, err error) {
	f := s.hull.frame
	for _, row := range s.outer.Rows() {
		l := &lid{row: row, middle: make([]float64, row.Len()), neighbours: map[int]struct{}{}, height: math.Inf(1)}
		if exact := row.Vec(); !exact[1:].IsZero() {
			exact[0] = exact[0].Add(exact[1:].Dot(f.origin)).Quo(f.unit)
			l.coords = floats(exact.Scale(sumNorm(exact[1:]).Inv()))
		}
		lids = append(lids, l)
	}
	for ray, generator := range s.outer.Rays() {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		var coords []float64
		if v, isPoint := homogeneous.Affine(generator); isPoint {
			coords = append([]float64{1}, f.float(v)...)
		}
		tight := slices.Collect(s.outer.Tight(ray))
		for _, i := range tight {
			for k, x := range coords {
				lids[i].middle[k] += x
			}
			for _, j := range tight {
				lids[i].neighbours[j] = struct{}{}
			}
		}
	}
	for _, l := range lids {
		if l.coords != nil && l.middle[0] > 0 && !f.affine.reduce(l.row.Vec()).IsZero() {
			l.measure(lids)
		}
	}
	return lids, nil
}

// measure goes from the middle of the facet against its normal, up to the first neighbour.
func (l *lid) measure(lids []*lid) {
	for j := range l.neighbours {
		if other := lids[j]; other != l && other.coords != nil {
			if slope := dot(other.coords[1:], l.coords[1:]); slope > 0 {
				l.height = min(l.height, dot(other.coords, l.middle)/l.middle[0]/slope*dot(l.coords[1:], l.coords[1:]))
			}
		}
	}
}

// capIsNear reports whether the cap over one inequality is near the hull. It notes the
// points for each of its vertices.
func (s *Solver) capIsNear(ctx context.Context, lids []*lid, i int, near map[string][]int) (bool, error) {
	row := lids[i].row
	rows := []rat.IntVec{homogeneous.Trivial(s.zero.Dim), row.Neg()}
	hint := slices.Clone(s.hints[i])
	for _, j := range slices.Sorted(maps.Keys(lids[i].neighbours)) {
		if j != i && !lids[j].dropped {
			rows = append(rows, lids[j].row)
		}
	}
	beyond, err := s.coneOf(ctx, rows)
	if err != nil {
		return false, err
	}
	tops := map[string]rat.Vec{}
	for _, generator := range beyond.Rays() {
		if row.DotSign(generator) < 0 {
			v, isPoint := homogeneous.Affine(generator)
			if !isPoint || depth(row.Vec(), v).Cmp(s.hull.eps) > 0 {
				return false, ctx.Err()
			}
			tops[generator.String()] = v
		}
	}
	for _, name := range slices.Sorted(maps.Keys(tops)) {
		f, err := s.hull.distance(ctx, tops[name], hint, false)
		if f == nil || !f.near || err != nil {
			return false, err
		}
		near[name] = f.points
	}
	return true, nil
}

// rebuild makes the outer set of the inequalities that are left.
func (s *Solver) rebuild(ctx context.Context, lids []*lid, near map[string][]int) error {
	for ray, generator := range s.outer.Rays() {
		if near[generator.String()] = s.near[ray]; ctx.Err() != nil {
			return ctx.Err()
		}
	}
	outer, settled := dd.NewCone(1+s.zero.Dim, s.options.Threads), map[dd.Ray][]int{}
	var hints [][]int
	for i, l := range lids {
		if l.dropped {
			continue
		}
		if _, err := outer.Add(ctx, l.row); err != nil {
			return err
		}
		if len(outer.Rows()) > len(hints) {
			hints = append(hints, s.hints[i])
		}
		s.reportOpen(dropping, len(lids)-i-1)
	}
	for ray, generator := range outer.Rays() {
		if points := near[generator.String()]; points != nil {
			settled[ray] = points
		}
		if err := ctx.Err(); err != nil {
			return err
		}
	}
	s.outer, s.near, s.hints = outer, settled, hints
	return nil
}
