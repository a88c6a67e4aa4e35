package benson

import (
	"context"
	"fmt"

	"github.com/exactvlp/exactvlp/rat"
	"github.com/exactvlp/exactvlp/simplex"
)

// An oracle answers questions about the image with linear programs, which it
// builds when it first needs them. It is for one goroutine.
type oracle struct {
	*programs
	weighted *simplex.Solver    // the weighted sums
	shifted  [2]*simplex.Solver // the distance of a direction (0) or a point (1) from the image
	threads  int                // for one program
	entries  rat.Sparse         // scratch
}

func (p *programs) newOracle() *oracle { return &oracle{programs: p, threads: p.options.Threads} }

func (o *oracle) clone() *oracle {
	clone := o.newOracle()
	if o.weighted != nil {
		clone.weighted = o.weighted.Clone()
	}
	for t, lp := range o.shifted {
		if lp != nil {
			clone.shifted[t] = lp.Clone()
		}
	}
	return clone
}

func (o *oracle) weightedSums() (lp *simplex.Solver, err error) {
	if o.weighted == nil {
		if o.weighted, err = simplex.New(o.presolved, simplex.Options{ExactOnly: o.options.ExactOnly, TieBreak: o.generic}); err != nil {
			return nil, err
		}
	}
	o.weighted.SetThreads(o.threads)
	return o.weighted, nil
}

// firstPoint returns a point of the image, a vertex if that is easy, or else
// multipliers that prove the problem infeasible.
func (o *oracle) firstPoint(ctx context.Context) (point *answer, farkas rat.Sparse, err error) {
	lp, err := o.weightedSums()
	if err != nil {
		return nil, nil, err
	}
	result, err := lp.Bracket(ctx, o.generic, o.allowance(o.generic).Mul(half()))
	if err == nil && result.Status == simplex.Unbounded {
		result, err = lp.Minimize(ctx, make(rat.Vec, len(o.generic)))
	}
	if err != nil {
		return nil, nil, err
	}
	if result.Status == simplex.Infeasible {
		return nil, o.restoreRows(result.Multipliers()), nil
	}
	return &answer{fact: o.generator(1, result.Image, result.Point), basis: lp.Basis()}, nil, nil
}

func half() rat.Rat { return rat.Frac(1, 2) }

// allowance returns by how much an approximation may miss the minimum of weight·y.
func (o *oracle) allowance(weight rat.Vec) rat.Rat {
	if o.options.Eps.IsZero() {
		return rat.Rat{}
	}
	return o.options.Eps.Mul(weight.Dot(o.options.Direction))
}

// generator returns the fact that a point (t = 1) or direction (t = 0) with Px = image is feasible.
func (o *oracle) generator(t int64, image rat.Vec, preimage func() rat.Vec) fact {
	if t == 1 && !o.offset.IsZero() {
		image = image.Add(o.offset)
	}
	f := fact{Vector: homogeneous(t, image)}
	if !o.keepPoints {
		return f
	}
	x := preimage()[:len(o.presolved.ColumnBounds)]
	if t == 0 {
		x = x.Primitive().Vec()
	}
	o.entries = o.entries[:0]
	for j, value := range x {
		if !value.IsZero() {
			o.entries = append(o.entries, rat.Entry{Index: j, Value: value})
		}
	}
	return f.provedBy(o.entries)
}

// inequality returns the fact that weight·Px ≥ bound, which the multipliers of result prove.
func (o *oracle) inequality(weight rat.Vec, bound rat.Rat, result *simplex.Result) fact {
	row := append(rat.Vec{bound.Add(weight.Dot(o.offset)).Neg()}, weight...)
	f := fact{Vector: row.Primitive()}
	if !o.keepMultipliers {
		return f
	}
	k := 1
	for row[k].IsZero() {
		k++
	}
	return f.provedBy(o.restoreRows(result.Multipliers()).Scale(f.Vector.At(k).Quo(row[k])))
}

func (f fact) provedBy(witness rat.Sparse) fact {
	// Encoding fails only for indices out of order, and then the witness is found again later.
	data, err := witness.MarshalBinary()
	f.Witness, f.HasWitness = data, err == nil
	return f
}

func (f fact) witness() (rat.Sparse, error) {
	var witness rat.Sparse
	err := witness.UnmarshalBinary(f.Witness)
	return witness, err
}

// unexpected reports a status that the mathematics rules out.
func unexpected(result *simplex.Result) error {
	return fmt.Errorf("internal error: a linear program ended with the status %v", result.Status)
}
