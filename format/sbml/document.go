package sbml

import (
	"github.com/exactvlp/exactvlp/format/internal/assemble"
	"github.com/exactvlp/exactvlp/model"
)

// A document is what a file says about flux balance, with its references unresolved.
type document struct {
	name string

	speciesNames assemble.Names
	onBoundary   []bool

	reactionNames assemble.Names
	reactions     []reaction
	fluxBounds    []fluxBound

	objectiveNames assemble.Names
	objectives     []objective
	active         reference

	constraints []userConstraint

	quantityNames assemble.Names
	quantities    []*quantity // those that have a name
	functionNames assemble.Names
	functions     []*formula
	changes       []change
}

func newDocument() *document {
	return &document{
		speciesNames: assemble.Names{Kind: "species"}, reactionNames: assemble.Names{Kind: "reaction"},
		objectiveNames: assemble.Names{Kind: "objective"}, quantityNames: assemble.Names{Kind: "parameter"},
		functionNames: assemble.Names{Kind: "function"},
	}
}

// A reference is the use of an identifier.
type reference struct {
	id   string
	line int
}

// A quantity is a number in the model: a parameter, a stoichiometry, the size of a
// compartment, or the value of a flux bound. If it has an identifier, formulas can set it.
type quantity struct {
	reference
	attribute string // that holds its value
	written   string // or "" if it has none
	constant  bool
	formula   *formula // takes the place of what is written
	unfixed   *change  // why it has no fixed value, if it has none

	evaluating, evaluated bool
	value                 number
}

// A change is an element that gives a quantity another value than the written one.
type change struct {
	reference
	element string
	formula *formula // nil unless it is an assignment
}

type reaction struct {
	line         int
	reversible   bool
	lower, upper string // parameters, in fbc 2 and 3
	participants []participant

	// These are parameters of the kinetic law, or nil.
	legacyLower, legacyUpper, legacyObjective *quantity
}

type participant struct {
	species       string
	consumed      bool
	stoichiometry *quantity
}

// A fluxBound is how fbc 1 bounds a reaction.
type fluxBound struct {
	reaction, operation string
	value               *quantity
}

// A term has a number as its coefficient in an objective, and a parameter in a constraint.
type term struct {
	variable, coefficient string
	line                  int
}

type objective struct {
	sense model.Sense
	terms []term
}

type userConstraint struct {
	reference
	lower, upper string
	terms        []term
}
