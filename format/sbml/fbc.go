package sbml

// The elements of the package fbc.

import (
	"strings"

	"github.com/exactvlp/exactvlp/format"
	"github.com/exactvlp/exactvlp/format/internal/text"
	"github.com/exactvlp/exactvlp/model"
)

func (p *parser) readFluxBound(e element) (err error) {
	var b fluxBound
	if err := p.get(e, attributes{"reaction": &b.reaction, "operation": &b.operation}); err != nil {
		return err
	}
	b.value, err = p.readQuantity(e, "value", nil)
	p.fluxBounds = append(p.fluxBounds, b)
	return err
}

func (p *parser) readObjectives(e element) error {
	p.active.line = e.line
	if err := p.get(e, attributes{"activeObjective?": &p.active.id}); err != nil {
		return err
	}
	return p.children(e, readers{"fbc:objective": p.readObjective})
}

func (p *parser) readObjective(e element) error {
	var id, sense string
	if err := p.get(e, attributes{"id": &id, "type": &sense}); err != nil {
		return err
	}
	o := objective{sense: map[string]model.Sense{"maximize": model.Max, "minimize": model.Min}[strings.ToLower(sense)]}
	if o.sense == "" {
		return p.src.Errorf("the type of an objective is %s, and must be maximize or minimize", text.Quote(sense))
	}
	if len(p.objectives) == format.MaxObjectives {
		return p.src.Errorf("there are more objectives than the limit of %d", format.MaxObjectives)
	}
	if err := p.objectiveNames.Declare(p.src, id); err != nil {
		return err
	}
	terms := p.listOf("fbc:fluxObjective", func(e element) error { return p.readTerm(e, "reaction", &o.terms) })
	err := p.children(e, readers{"fbc:listOfFluxObjectives": terms, "fbc:listOfFluxes": terms}) // the second is a draft's name
	p.objectives = append(p.objectives, o)
	return err
}

func (p *parser) readUserConstraint(e element) error {
	c := userConstraint{reference: reference{line: e.line}}
	if err := p.get(e, attributes{"id?": &c.id, "lowerBound": &c.lower, "upperBound": &c.upper}); err != nil {
		return err
	}
	readComponent := func(e element) error { return p.readTerm(e, "variable", &c.terms) }
	err := p.children(e, readers{"fbc:listOfUserDefinedConstraintComponents": p.listOf("fbc:userDefinedConstraintComponent", readComponent)})
	p.constraints = append(p.constraints, c)
	return err
}

// readTerm reads a term whose variable is in the attribute of the given name.
func (p *parser) readTerm(e element, variable string, terms *[]term) error {
	t := term{line: e.line}
	var kind, factor string
	err := p.leaf(e, attributes{variable: &t.variable, "coefficient": &t.coefficient, "variableType?": &kind, variable + "2?": &factor})
	switch {
	case err != nil:
		return err
	case factor != "" || strings.EqualFold(kind, "quadratic"):
		return p.src.ErrorAt(e.line, "quadratic terms are not supported: <%s> has one in %s", e.name, text.Quote(t.variable))
	case kind != "" && !strings.EqualFold(kind, "linear"):
		return p.src.ErrorAt(e.line, "the variableType %s is not supported", text.Quote(kind))
	}
	*terms = append(*terms, t)
	return nil
}
