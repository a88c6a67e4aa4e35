package oracle

import (
	"context"

	"github.com/exactvlp/exactvlp/rat"
	"github.com/exactvlp/exactvlp/simplex"
)

// A pattern follows from the residues of a witness modulo a prime. The simplex has those at
// hand, while the numbers themselves would cost as much again as the linear program did.

// longEntry is the length in bits from which entries are not computed just to be named.
const longEntry = 256

// pointOf is point for the result of a linear program whose first variables are those of the
// presolved problem.
func (p *Problem) pointOf(ctx context.Context, px rat.Vec, result *simplex.Result) Fact {
	if p.options.Points && p.options.Patterns {
		if entries, t := result.PointModulo(longEntry, among(p.comparedColumns)); entries != nil {
			x := p.reduction.ScaledPoint(entries[:len(p.presolved.ColumnBounds)].Sparse(), t)
			if p.namesLong(x, t) {
				if pattern := p.namer.Point(ctx, x, t); pattern != "" {
					return Fact{Vector: p.imagePoint(px), Pattern: pattern}
				}
			}
		}
	}
	return p.point(ctx, px, result.ScaledPoint)
}

// inequalityOf is inequality for the result of a linear program whose first rows are those of the
// presolved problem.
func (p *Problem) inequalityOf(ctx context.Context, weight rat.Vec, bound rat.Rat, result *simplex.Result) Fact {
	rows := len(p.presolved.Rows)
	if p.options.Multipliers && p.options.Patterns {
		if y, t := result.MultipliersModulo(longEntry, among(p.comparedRows)); y != nil {
			scaled := weight.Scale(t)
			if y = p.reduction.Multipliers(scaled, before(y, rows)); p.namesLong(y, t) {
				if pattern := p.namer.Multipliers(ctx, scaled, y); pattern != "" {
					return Fact{Vector: p.imageRow(weight, bound), Pattern: pattern}
				}
			}
		}
	}
	return p.inequality(ctx, weight, bound, func() (rat.Sparse, rat.Rat) {
		y, t := result.ScaledMultipliers()
		return before(y, rows), t
	})
}

// namesLong is names for a witness whose entries stand for long ones.
func (p *Problem) namesLong(v rat.Sparse, t rat.Rat) bool {
	return p.namer.Pays(len(v), len(v)*(longEntry+length(t))/8)
}

func among(marked []bool) func(int) bool {
	return func(i int) bool { return i < len(marked) && marked[i] }
}
