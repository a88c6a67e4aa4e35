package tradeoff

import (
	"context"
	"math/big"
	"slices"

	"github.com/exactvlp/exactvlp/internal/homogeneous"
	"github.com/exactvlp/exactvlp/internal/parallel"
	"github.com/exactvlp/exactvlp/internal/work"
	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
)

// The weights for which a vertex is optimal are its normal cone, which the normals of the
// facets at the vertex generate. See H. P. Benson and E. Sun, "Outcome space partition of the
// weight set in multiobjective linear programming" (2000).
//
// The sum of those normals lies in the interior. It is rounded to ever more decimals, until
// the rounded weight too makes every neighbour of the vertex strictly worse.

func (im *image) regions(ctx context.Context) ([]model.WeightRegion, error) {
	const chunk, entryCost = 64, 20
	corners, normals := make(rat.Matrix, len(im.Inequalities)), make(rat.Matrix, len(im.Inequalities))
	longest := 0
	for _, row := range im.Inequalities {
		longest = max(longest, length(row[1:]).Num().BitLen())
	}
	// The normals get nearly one length and stay integers, so that their sums need no gcd.
	common := rat.FromBigInt(new(big.Int).Lsh(big.NewInt(1), uint(longest+6)))
	err := parallel.Chunks(ctx, len(corners), chunk, func(_ context.Context, lo, hi int) error {
		for f := lo; f < hi; f++ {
			u := im.Inequalities[f][1:]
			times, _ := divide(common, length(u))
			corners[f], normals[f] = im.weight(u), u.Scale(times)
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	var lines rat.Matrix
	for _, row := range im.Equations {
		lines = append(lines, im.weight(row[1:]))
	}
	regions := make([]model.WeightRegion, len(im.Vertices))
	return regions, parallel.Chunks(ctx, len(regions), max(chunk, len(regions)/chunk), func(ctx context.Context, lo, hi int) (err error) {
		shared := make([]int32, len(im.generators))
		for v := lo; v < hi && err == nil; v++ {
			r, centre := &regions[v], make(rat.Vec, im.Dim)
			r.Corners, r.Lines = make(rat.Matrix, len(im.facetsAt[v])), lines
			for i, f := range im.facetsAt[v] {
				r.Corners[i] = corners[f]
				for k, x := range normals[f] {
					centre[k] = centre[k].Add(x)
				}
			}
			work.Add(ctx, entryCost*int64(im.Dim*len(r.Corners)))
			r.Interior, err = im.interior(ctx, v, centre, im.rivals(v, shared))
		}
		return err
	})
}

// rivals returns generators other than vertex v, among which are all its neighbours. shared
// is scratch memory, all 0.
func (im *image) rivals(v int, shared []int32) (rivals []int) {
	// An edge lies on so many facets. Of those at v, the largest may be left uncounted.
	need, skipped := im.dimension()-len(im.Lines)-1, -1
	if need < 1 {
		return []int{len(im.Vertices)} // modulo its lines, the image is this one ray
	}
	if need > 1 {
		need, skipped = need-1, slices.MaxFunc(im.facetsAt[v], func(f, g int) int { return len(im.onFacet[f]) - len(im.onFacet[g]) })
	}
	var seen []int
	for _, f := range im.facetsAt[v] {
		if f == skipped {
			continue
		}
		for _, g := range im.onFacet[f] {
			if shared[g]++; shared[g] == 1 {
				seen = append(seen, g)
			}
		}
	}
	for _, g := range seen {
		if g != v && int(shared[g]) >= need {
			rivals = append(rivals, g)
		}
		shared[g] = 0
	}
	return rivals
}

// interior returns a short weight near the centre, for which the rivals are worse than vertex v.
func (im *image) interior(ctx context.Context, v int, centre rat.Vec, rivals []int) (rat.Vec, error) {
	if centre.IsZero() {
		return nil, errOtherProblem
	}
	ten := rat.Int(10)
	for total, step := ten, 1; ctx.Err() == nil; total, step = total.Mul(ten), step+1 {
		u := apportion(centre, total)
		for _, line := range im.Lines { // each ends in a coordinate in which the others are 0
			entries := line.Sparse()
			last := entries[len(entries)-1]
			u[last.Index] = u[last.Index].Sub(u.Dot(line).Quo(last.Value))
		}
		plane := homogeneous.Lift(0, u)
		plane[0] = u.Dot(im.Vertices[v]).Neg()
		row := plane.Primitive()
		if !slices.ContainsFunc(rivals, func(g int) bool { return row.DotSign(im.generators[g]) <= 0 }) {
			return im.weight(u), nil
		}
		if step%20 == 0 { // nobody will type it, so hurry
			ten = ten.Mul(ten).Mul(ten)
		}
	}
	return nil, ctx.Err()
}

// apportion rounds a multiple of an integer vector to integers whose absolute values add up
// to total, by the largest remainders.
func apportion(u rat.Vec, total rat.Rat) rat.Vec {
	sum, shares, remainders, order := length(u), make(rat.Vec, len(u)), make(rat.Vec, len(u)), make([]int, len(u))
	for k, x := range u {
		shares[k], remainders[k] = divide(x.Abs().Mul(total), sum)
		order[k] = k
	}
	slices.SortStableFunc(order, func(a, b int) int { return remainders[b].Cmp(remainders[a]) })
	left, _, _ := total.Sub(length(shares)).Words()
	for _, k := range order[:left] {
		shares[k] = shares[k].Add(rat.Int(1))
	}
	for k, x := range u {
		if x.Sign() < 0 {
			shares[k] = shares[k].Neg()
		}
	}
	return shares
}

// divide divides integers that are not negative.
func divide(a, b rat.Rat) (quotient, remainder rat.Rat) {
	x, _, shortX := a.Words()
	if y, _, shortY := b.Words(); shortX && shortY {
		return rat.Int(x / y), rat.Int(x % y)
	}
	q, r := new(big.Int).QuoRem(a.Num(), b.Num(), new(big.Int))
	return rat.FromBigInt(q), rat.FromBigInt(r)
}
