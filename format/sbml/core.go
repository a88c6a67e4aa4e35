package sbml

// The elements of SBML's core.

import "cmp"

// readQuantity reads an element whose attribute of the given name is a number.
func (p *parser) readQuantity(e element, valueName string, children readers) (*quantity, error) {
	q := &quantity{reference: reference{line: e.line}, attribute: valueName}
	err := p.get(e, attributes{"id?": &q.id, valueName + "?": &q.written})
	if err == nil {
		q.constant, err = p.boolean(e, "constant", p.level == "2")
	}
	if err == nil && q.id != "" {
		p.quantities = append(p.quantities, q)
		err = p.quantityNames.Declare(p.src, q.id)
	}
	if err != nil {
		return nil, err
	}
	return q, p.children(e, children)
}

func (p *parser) readCompartment(e element) error {
	_, err := p.readQuantity(e, "size", nil)
	return err
}

func (p *parser) readParameter(e element) error {
	_, err := p.readQuantity(e, "value", nil)
	return err
}

func (p *parser) readSpecies(e element) error {
	var id string
	boundary, err := p.boolean(e, "boundaryCondition", false)
	if err := cmp.Or(err, p.get(e, attributes{"id": &id})); err != nil {
		return err
	}
	p.onBoundary = append(p.onBoundary, boundary)
	if err := p.speciesNames.Declare(p.src, id); err != nil {
		return err
	}
	return p.children(e, nil)
}

func (p *parser) readReaction(e element) (err error) {
	r, id := reaction{line: e.line}, ""
	r.reversible, err = p.boolean(e, "reversible", true)
	if err := cmp.Or(err, p.get(e, attributes{"id": &id, "lowerFluxBound?": &r.lower, "upperFluxBound?": &r.upper})); err != nil {
		return err
	}
	if err := p.reactionNames.Declare(p.src, id); err != nil {
		return err
	}
	err = p.children(e, readers{
		"listOfReactants": p.listOf("speciesReference", func(e element) error { return p.readParticipant(e, &r, true) }),
		"listOfProducts":  p.listOf("speciesReference", func(e element) error { return p.readParticipant(e, &r, false) }),
		"kineticLaw":      func(e element) error { return p.readKineticLaw(e, &r) },
		"listOfModifiers": p.ignore, "fbc:geneProductAssociation": p.ignore,
	})
	p.reactions = append(p.reactions, r)
	return err
}

func (p *parser) readParticipant(e element, r *reaction, consumed bool) error {
	var species string
	if err := p.get(e, attributes{"species": &species}); err != nil {
		return err
	}
	var computed *formula
	q, err := p.readQuantity(e, "stoichiometry", readers{"stoichiometryMath": func(e element) (err error) {
		computed, err = p.readMath(e)
		return err
	}})
	if err != nil {
		return err
	}
	if q.formula = computed; q.written == "" && p.level == "2" { // Level 3 has no defaults
		q.written = "1"
	}
	r.participants = append(r.participants, participant{species, consumed, q})
	return nil
}

// readKineticLaw looks for the parameters in which the COBRA Toolbox kept the bounds
// and the objective before there was fbc. A rate law has no bearing on flux balance.
func (p *parser) readKineticLaw(law element, r *reaction) error {
	readLocal := func(e element) error {
		q := &quantity{reference: reference{line: e.line}, attribute: "value"}
		if err := p.leaf(e, attributes{"id": &q.id, "value?": &q.written}); err != nil {
			return err
		}
		var role **quantity
		switch q.id {
		case "LOWER_BOUND":
			role = &r.legacyLower
		case "UPPER_BOUND":
			role = &r.legacyUpper
		case "OBJECTIVE_COEFFICIENT":
			role = &r.legacyObjective
		default:
			return nil
		}
		if *role != nil {
			return p.src.ErrorAt(e.line, "%s is declared twice: line %d gives it first", q.id, (*role).line)
		}
		*role = q
		return nil
	}
	return p.children(law, readers{
		"math":                  p.ignore,
		"listOfParameters":      p.listOf("parameter", readLocal),
		"listOfLocalParameters": p.listOf("localParameter", readLocal),
	})
}

func (p *parser) readFunction(e element) error {
	var id string
	if err := p.get(e, attributes{"id": &id}); err != nil {
		return err
	}
	if err := p.functionNames.Declare(p.src, id); err != nil {
		return err
	}
	lambda, err := p.readMath(e)
	p.functions = append(p.functions, lambda)
	return err
}

// readAssignment reads an element that sets one quantity. Without a formula it does nothing.
func (p *parser) readAssignment(e element) error {
	c, target := change{reference: reference{line: e.line}, element: e.name}, "variable"
	if e.name == "initialAssignment" {
		target = "symbol"
	}
	if err := p.get(e, attributes{target: &c.id}); err != nil {
		return err
	}
	f, err := p.readMath(e)
	if e.name == "initialAssignment" || e.name == "assignmentRule" {
		c.formula = f
	}
	if f != nil {
		p.changes = append(p.changes, c)
	}
	return err
}

func (p *parser) readRules(e element) error {
	return p.children(e, readers{"assignmentRule": p.readAssignment, "rateRule": p.readAssignment, algebraicRule: p.readAlgebraicRule})
}

const algebraicRule = "algebraicRule"

// readAlgebraicRule notes every identifier in the rule, since it may determine any of them.
func (p *parser) readAlgebraicRule(e element) error {
	f, err := p.readMath(e)
	var note func(*formula)
	note = func(f *formula) {
		if f.name == "ci" {
			p.changes = append(p.changes, change{reference: reference{f.words[0], e.line}, element: e.name})
		}
		for _, part := range f.parts {
			note(part)
		}
	}
	if f != nil {
		note(f)
	}
	return err
}

func (p *parser) readEvent(e element) error {
	return p.children(e, readers{
		"listOfEventAssignments": p.listOf("eventAssignment", p.readAssignment),
		"trigger":                p.ignore, "delay": p.ignore, "priority": p.ignore,
	})
}

func (p *parser) ignoreConstraint(element) error {
	p.src.WarnOnce("<constraint> states when a simulation is valid, and is no part of the problem: <fbc:userDefinedConstraint> would be")
	return p.skip()
}
