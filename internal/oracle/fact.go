package oracle

import (
	"slices"

	"github.com/exactvlp/exactvlp/rat"
)

// A Fact is a generator [t, Px…] or a valid inequality [b, a…] of the image, in
// coprime integers. Its fields are saved in checkpoints.
type Fact struct {
	Vector rat.IntVec

	// Witness is the x of a generator or the multipliers of an inequality, for the
	// problem as the user gave it. It is an encoded rat.Sparse, which takes a
	// fraction of the memory of the decoded one.
	Witness    []byte
	HasWitness bool

	// Pattern names the witness, as in a certificate, or is empty.
	Pattern string

	// Weight is a row [b, w…] if the witness is the corner of a box that minimises w·Px,
	// and otherwise nil. [Corners] finds it again.
	Weight *rat.IntVec
}

// NewFact returns a fact with its witness.
func NewFact(vector rat.IntVec, witness rat.Sparse) Fact {
	// Encoding fails only for indices out of order, and then the witness is found again later.
	data, err := witness.MarshalBinary()
	return Fact{Vector: vector, Witness: data, HasWitness: err == nil}
}

// Decode sets witness to that of f, and reuses its memory.
func (f Fact) Decode(witness *rat.Sparse) error { return witness.UnmarshalBinary(f.Witness) }

// Weakened returns the fact for a row of coprime integers whose normal points like that of the
// inequality f. It reports false if the row is the stronger of the two, or f has no witness.
func (f Fact) Weakened(row rat.Vec) (Fact, bool) {
	k := 1 + slices.IndexFunc(row[1:], func(x rat.Rat) bool { return !x.IsZero() })
	scale := row[k].Quo(f.Vector.At(k))
	var multipliers rat.Sparse
	if !f.HasWitness || row[0].Cmp(f.Vector.At(0).Mul(scale)) < 0 || f.Decode(&multipliers) != nil {
		return Fact{}, false
	}
	return NewFact(row.Primitive(), multipliers.Scale(scale)), true
}

// Facts are all that has been proved about one image, in the order of proof.
type Facts struct {
	Generators, Inequalities []Fact
}

// Add keeps a fact, unless it is empty or the zero direction.
func (f *Facts) Add(fact Fact, isGenerator bool) {
	list := &f.Inequalities
	if isGenerator {
		list = &f.Generators
	}
	if fact.Vector.IsZero() {
		return
	}
	if len(*list) == cap(*list) { // append would grow a long list by only a quarter
		*list = slices.Grow(*list, len(*list))
	}
	*list = append(*list, fact)
}

// Vectors returns the vectors of some facts.
func Vectors(facts []Fact) []rat.IntVec {
	vectors := make([]rat.IntVec, len(facts))
	for i, f := range facts {
		vectors[i] = f.Vector
	}
	return vectors
}
