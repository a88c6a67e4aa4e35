package oracle

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/exactvlp/exactvlp/internal/homogeneous"
	"github.com/exactvlp/exactvlp/internal/presolve"
	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
	"github.com/exactvlp/exactvlp/simplex"
)

// Options configure the oracles of a problem.
type Options struct {
	ExactOnly           bool // take no proposals from floating point
	Points, Multipliers bool // which witnesses the facts hold
	Patterns            bool // a fact may hold a Pattern or a Weight in place of its witness

	// With a positive Eps, a vector is confirmed if it is right to within
	// Eps·Direction. Direction is a non-zero vector of the ordering cone.
	Eps       rat.Rat
	Direction rat.Vec
}

// A Problem is the presolved, read-only data that the oracles of one problem share.
type Problem struct {
	reduction *presolve.Reduction
	presolved simplex.Problem
	offset    rat.Vec
	ordering  *model.Polyhedron // C, or −C when maximising
	options   Options
	namer     *Namer

	// The variables and multipliers that a pattern needs in full. Of the others it needs residues.
	comparedColumns, comparedRows []bool

	keepsWeights bool // a point's fact holds its Weight in place of its witness
	hitsVertices bool // each point maps exactly to a vertex as the certificate lists it

	// generic is a weight that is positive on the ordering cone and favours no
	// face. It breaks ties, so that optimal points are vertices of the image.
	generic rat.Vec
}

// New presolves p. Its ordering cone is given as dd.OrderingCone returns it.
func New(ctx context.Context, p *model.Problem, ordering *model.Polyhedron, o Options) (*Problem, error) {
	reduction, err := presolve.Reduce(ctx, p)
	if err != nil {
		return nil, err
	}
	r := reduction.Problem
	problem := &Problem{
		reduction: reduction, offset: r.Offset, ordering: ordering, options: o, generic: genericWeight(ordering), namer: NewNamer(p),
		presolved: simplex.Problem{Objectives: r.Objectives, Rows: r.Rows, RowBounds: r.RowBounds, ColumnBounds: r.ColumnBounds},
	}
	if o.Patterns {
		problem.comparedColumns, problem.comparedRows = reduction.Compared()
	}
	problem.keepsWeights = o.Points && o.Patterns && problem.IsBox()
	return problem, nil
}

// Presolved returns the problem on which the oracles work. It has the same image.
func (p *Problem) Presolved() *model.Problem { return p.reduction.Problem }

func genericWeight(ordering *model.Polyhedron) rat.Vec {
	random := rand.New(rand.NewPCG(1, 1))
	weight := make(rat.Vec, ordering.Dim)
	for _, row := range slices.Concat(ordering.Inequalities, ordering.Equations) {
		weight = weight.AddScaled(rat.Int(1<<16+random.Int64N(1<<16)), row[1:])
	}
	return weight.Primitive().Vec()
}

// allowance returns by how much an approximation may miss the minimum of weight·y.
func (p *Problem) allowance(weight rat.Vec) rat.Rat {
	if p.options.Eps.IsZero() {
		return rat.Rat{}
	}
	return p.options.Eps.Mul(weight.Dot(p.options.Direction))
}

func half(x rat.Rat) rat.Rat { return x.Mul(rat.Frac(1, 2)) }

// point returns the fact that Px + offset lies in the image, given Px. The function
// gives t·x and t > 0, and may give further entries after those of x.
func (p *Problem) point(ctx context.Context, px rat.Vec, scaled func() (rat.Vec, rat.Rat)) Fact {
	vector := p.imagePoint(px)
	if !p.options.Points {
		return Fact{Vector: vector}
	}
	entries, t := scaled()
	x := p.reduction.ScaledPoint(entries[:len(p.presolved.ColumnBounds)].Sparse(), t)
	if p.names(x, t) {
		name := p.namer.Point
		if p.hitsVertices {
			name = p.namer.Preimage
		}
		if pattern := name(ctx, x, t); pattern != "" {
			return Fact{Vector: vector, Pattern: pattern}
		}
	}
	return NewFact(vector, over(x, t))
}

func (p *Problem) imagePoint(px rat.Vec) rat.IntVec {
	if !p.offset.IsZero() {
		px = px.Add(p.offset)
	}
	return homogeneous.Point(px)
}

func (p *Problem) imageRow(weight rat.Vec, bound rat.Rat) rat.IntVec {
	return append(rat.Vec{bound.Add(weight.Dot(p.offset)).Neg()}, weight...).Primitive()
}

// names reports whether to name the witness v/t at once, and so never bring it to lowest terms.
func (p *Problem) names(v rat.Sparse, t rat.Rat) bool {
	if !p.options.Patterns {
		return false
	}
	bits := len(v) * length(t)
	for _, e := range v {
		bits += length(e.Value)
	}
	return p.namer.Pays(len(v), bits/8)
}

// length returns the bits of a number that is too long for words, and else 0.
func length(x rat.Rat) int {
	if _, _, short := x.Words(); short {
		return 0
	}
	return x.Num().BitLen() + x.Denom().BitLen()
}

func over(v rat.Sparse, t rat.Rat) rat.Sparse {
	if t.Equal(rat.Int(1)) {
		return v
	}
	return v.Scale(t.Inv())
}

// direction is point for a feasible direction d.
func (p *Problem) direction(pd rat.Vec, d func() rat.Vec) Fact {
	if !p.options.Points {
		return Fact{Vector: homogeneous.Direction(pd)}
	}
	witness := slices.Clone(p.reduction.Direction(d()[:len(p.presolved.ColumnBounds)].Sparse()))
	values := make(rat.Vec, len(witness))
	for k, e := range witness {
		values[k] = e.Value
	}
	for k, value := range values.Primitive().Vec() {
		witness[k].Value = value
	}
	return NewFact(homogeneous.Direction(pd), witness)
}

// inequality returns the fact that weight·Px ≥ bound, for a weight other than 0.
// The function gives t times the multipliers that prove it, and t > 0.
func (p *Problem) inequality(ctx context.Context, weight rat.Vec, bound rat.Rat, scaled func() (rat.Sparse, rat.Rat)) Fact {
	row := p.imageRow(weight, bound)
	if !p.options.Multipliers {
		return Fact{Vector: row}
	}
	y, t := scaled()
	weight = weight.Scale(t)
	y = p.reduction.Multipliers(weight, y)
	if p.names(y, t) {
		if pattern := p.namer.Multipliers(ctx, weight, y); pattern != "" {
			return Fact{Vector: row, Pattern: pattern}
		}
	}
	k := slices.IndexFunc(weight, func(x rat.Rat) bool { return !x.IsZero() })
	return NewFact(row, over(y, weight[k].Quo(row.At(1+k))))
}
