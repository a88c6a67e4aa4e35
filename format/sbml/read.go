// Package sbml reads metabolic models in SBML: Level 3 with versions 1 to 3 of the
// package for flux balance constraints, fbc, and the older convention of the COBRA
// Toolbox, which keeps bounds in kinetic laws. docs/formats.md is the reference.
//
// The specification is Olivier and Bergmann, "SBML Level 3 Package: Flux Balance
// Constraints". Parts of a model may use others that come later in the file. So the
// file is first read into a document, and the problem is built from that.
package sbml

import (
	"context"
	"io"
	"slices"
	"strings"

	"github.com/exactvlp/exactvlp/format"
	"github.com/exactvlp/exactvlp/format/internal/assemble"
	"github.com/exactvlp/exactvlp/format/internal/text"
	"github.com/exactvlp/exactvlp/model"
)

// Read reads a model as the problem of flux balance: a variable for each reaction, an
// equation for each species that is not on the boundary, the user-defined constraints,
// and all objectives. Its errors are of type [*format.Error].
func Read(ctx context.Context, r io.Reader, o format.Options) (*model.Problem, error) {
	src, err := text.Open(r, o)
	if err != nil {
		return nil, err
	}
	watched := assemble.Watch(ctx, src)
	p := parser{scanner: newScanner(watched), document: newDocument(), ignorable: map[string]bool{}}
	if err := p.content(p.readRoot, nil); err != nil {
		return nil, err
	}
	if len(p.reactions) == 0 {
		return nil, src.ErrorAt(0, "there is no SBML model with reactions")
	}
	return build(watched, p.document)
}

type parser struct {
	*scanner
	*document
	level     string
	ignorable map[string]bool // by the name of a package
	hasModel  bool
}

// readers says how to read each child that an element may have.
type readers map[string]func(element) error

// children reads the children of an element. What might be a part of the problem and
// is not known is an error.
func (p *parser) children(parent element, known readers) error {
	return p.content(func(e element) error {
		if read, ok := known[e.name]; ok {
			return read(e)
		}
		pkg, _, foreign := strings.Cut(e.name, ":")
		switch {
		case e.name == "comp:listOfSubmodels":
			return p.src.Errorf("submodels of the package comp are not supported: flatten the model first")
		case e.name == "notes", e.name == "annotation", foreign && p.ignorable[pkg]:
			return p.skip()
		}
		return p.src.Errorf("the element %s in <%s> is not supported", text.Quote(e.name), parent.name)
	}, nil)
}

// listOf returns the reader of a list whose items have the given name.
func (p *parser) listOf(item string, read func(element) error) func(element) error {
	return func(list element) error { return p.children(list, readers{item: read}) }
}

func (p *parser) ignore(element) error { return p.skip() }

// attributes maps the names of attributes to their destinations. A name that ends in
// "?" may be absent.
type attributes map[string]*string

func (p *parser) get(e element, wanted attributes) error {
	missing := ""
	for name, value := range wanted {
		name, optional := strings.CutSuffix(name, "?")
		var err error
		if *value, err = p.attr(e, name); err != nil {
			return err
		}
		if *value == "" && !optional && (missing == "" || name < missing) {
			missing = name
		}
	}
	if missing != "" {
		return p.src.ErrorAt(e.line, "<%s> has no %q", e.name, missing)
	}
	return nil
}

// leaf reads an element that is all attributes.
func (p *parser) leaf(e element, wanted attributes) error {
	if err := p.get(e, wanted); err != nil {
		return err
	}
	return p.children(e, nil)
}

// boolean reads an attribute that is true or false, or else absent.
func (p *parser) boolean(e element, name string, absent bool) (bool, error) {
	word, err := p.attr(e, name)
	switch strings.ToLower(word) {
	case "":
		return absent, err
	case "true", "1":
		return true, nil
	case "false", "0":
		return false, nil
	}
	return false, p.src.ErrorAt(e.line, "%q is %s, and must be true or false", name, text.Quote(word))
}

func (p *parser) readRoot(e element) error {
	if e.name != "sbml" {
		return p.src.Errorf("this XML is not SBML: it has the element %s in place of <sbml>", text.Quote(e.name))
	}
	if err := p.get(e, attributes{"level": &p.level}); err != nil {
		return err
	}
	if p.level != "2" && p.level != "3" {
		return p.src.Errorf("SBML Level %s is not supported: convert the model to Level 2 or 3", text.Quote(p.level))
	}
	if err := p.readPackages(e); err != nil {
		return err
	}
	return p.children(e, readers{"model": p.readModel})
}

// readPackages notes the packages whose elements leave the problem as it is. A package
// that is "required" changes the meaning of the core.
func (p *parser) readPackages(root element) error {
	for _, a := range root.attrs {
		if match := packageNamespace.FindStringSubmatch(a.Value); match != nil && a.Name.Space == "xmlns" {
			if match[1] == "fbc" && !slices.Contains([]string{"1", "2", "3"}, match[2]) {
				return p.src.Errorf("version %s of the package fbc is not supported: versions 1 to 3 are", text.Quote(match[2]))
			}
			p.ignorable[match[1]] = match[1] != "fbc"
		}
		// Submodels and random numbers are refused where they occur.
		understood := []string{"fbc", "groups", "layout", "render", "l3v2extendedmath", "comp", "distrib"}
		required := a.Name.Local == "required" && slices.Contains([]string{"true", "1"}, strings.ToLower(text.Trim(a.Value)))
		if pkg := p.packageOf(a.Name.Space); required && !slices.Contains(understood, pkg) {
			return p.src.Errorf("the model requires the package %s, which is not supported", text.Quote(pkg))
		}
	}
	return nil
}

func (p *parser) readModel(e element) error {
	if p.hasModel {
		return p.src.Errorf("a second <model>: a file holds one")
	}
	p.hasModel = true
	if err := p.get(e, attributes{"id?": &p.name}); err != nil {
		return err
	}
	return p.children(e, readers{
		"listOfCompartments":        p.listOf("compartment", p.readCompartment),
		"listOfSpecies":             p.listOf("species", p.readSpecies),
		"listOfParameters":          p.listOf("parameter", p.readParameter),
		"listOfReactions":           p.listOf("reaction", p.readReaction),
		"listOfFunctionDefinitions": p.listOf("functionDefinition", p.readFunction),
		"listOfInitialAssignments":  p.listOf("initialAssignment", p.readAssignment),
		"listOfRules":               p.readRules,
		"listOfEvents":              p.listOf("event", p.readEvent),
		"listOfConstraints":         p.listOf("constraint", p.ignoreConstraint),

		"fbc:listOfFluxBounds":             p.listOf("fbc:fluxBound", p.readFluxBound),
		"fbc:listOfObjectives":             p.readObjectives,
		"fbc:listOfUserDefinedConstraints": p.listOf("fbc:userDefinedConstraint", p.readUserConstraint),

		"listOfUnitDefinitions": p.ignore, "listOfCompartmentTypes": p.ignore, "listOfSpeciesTypes": p.ignore,
		"fbc:listOfGeneProducts": p.ignore, "fbc:listOfGeneAssociations": p.ignore,
	})
}
