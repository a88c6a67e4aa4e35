package model

import "github.com/exactvlp/exactvlp/rat"

// A Conflict is a set of constraints that no x satisfies. It is irreducible: without any
// one of them, some x satisfies the rest. A problem may have other conflicts, and smaller ones.
// A result lacks it if the run was stopped first, and if the input is a list of generators.
type Conflict struct {
	Constraints []Constraint // the rows in order, and then the bounds of variables

	// Gap is the amount by which the constraints miss each other: the Violation of
	// [Infeasibility] for a problem that had only them. The sum of the constraints, each
	// times its Multiplier, reads 0 ≥ Gap.
	Gap rat.Rat
}

// A Constraint is one side of a row or of a variable's bounds, or an equation.
type Constraint struct {
	IsBound bool // Index is that of a variable, and not of a row
	Index   int

	// The constraint says that Terms·x is at least Limit if Multiplier is positive, and
	// at most Limit if it is negative. If IsEquation is set, it says both.
	Terms      rat.Sparse
	Limit      rat.Rat
	Multiplier rat.Rat
	IsEquation bool
}

// Relation returns the sign between the terms and the limit: "<=", ">=" or "=".
func (c Constraint) Relation() string {
	switch {
	case c.IsEquation:
		return "="
	case c.Multiplier.Sign() < 0:
		return "<="
	}
	return ">="
}

// An Improvement shows that no point is optimal. Every feasible x can move along Direction
// for ever, and gets better as it does.
type Improvement struct {
	Direction rat.Vec // in the variables, as coprime integers
	Change    rat.Vec // of the objectives, for each step by Direction
}
