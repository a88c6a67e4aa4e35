package model

import (
	"fmt"
	"slices"

	"github.com/exactvlp/exactvlp/rat"
)

// A Sense says whether less or more of an objective is better.
type Sense string

// The senses, as JSON spells them.
const (
	Min Sense = "min"
	Max Sense = "max"
)

// SetSenses gives each objective its own sense, by setting Maximize and Cone. The
// image is then in the signs of the objectives as they stand.
//
// If the senses agree, the cone is the orthant. If not, p minimises with respect to the
// cone whose generator k is the unit vector e_k for Min, and −e_k for Max.
func (p *Problem) SetSenses(senses ...Sense) error {
	q := len(p.Objectives)
	if len(senses) != q {
		return fmt.Errorf("there are %d senses for %d objectives", len(senses), q)
	}
	if k := slices.IndexFunc(senses, func(s Sense) bool { return s != Min && s != Max }); k >= 0 {
		return fmt.Errorf(`the sense of objective %d is %q, and must be "min" or "max"`, k+1, senses[k])
	}
	p.Maximize, p.Cone = !slices.Contains(senses, Min), Cone{}
	if p.Maximize || !slices.Contains(senses, Max) {
		return nil
	}
	p.Cone.Kind = ConeGenerators
	for k, sense := range senses {
		worse := rat.Unit(q, k)
		if sense == Max {
			worse[k] = rat.Int(-1)
		}
		p.Cone.Vectors = append(p.Cone.Vectors, worse)
	}
	return nil
}

// Senses returns the sense of each objective of a valid problem. It returns nil unless
// the cone is the orthant, or is given by one vector along each axis.
func (p *Problem) Senses() []Sense {
	q := len(p.Objectives)
	plain, reversed := Min, Max
	if p.Maximize {
		plain, reversed = Max, Min
	}
	if p.Cone.Kind == ConeOrthant {
		return slices.Repeat([]Sense{plain}, q)
	}
	if len(p.Cone.Vectors) != q {
		return nil
	}
	senses := make([]Sense, q)
	for _, vector := range p.Cone.Vectors {
		entries := vector.Sparse()
		if len(entries) != 1 || senses[entries[0].Index] != "" {
			return nil
		}
		if senses[entries[0].Index] = plain; entries[0].Value.Sign() < 0 {
			senses[entries[0].Index] = reversed
		}
	}
	return senses
}
