// Package lp reads the LP format of CPLEX and Gurobi, with one objective or with
// several ("Minimize multi-objectives").
package lp

import (
	"io"
	"strings"

	"github.com/exactvlp/exactvlp/format"
	"github.com/exactvlp/exactvlp/format/internal/text"
	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
)

// Read reads a problem. Variables are numbered as they first appear. Priorities,
// weights and tolerances are not used, except that an objective with a negative
// weight is negated. Its errors are of type [*format.Error].
func Read(r io.Reader, o format.Options) (*model.Problem, error) {
	src, err := text.Open(r, o)
	if err != nil {
		return nil, err
	}
	p := parser{src: src, lexer: lexer{rest: src.All(), line: 1}, columnIndex: map[string]int{}, rowLines: map[string]int{}}
	p.advance()
	if err := p.readObjectives(); err != nil {
		return nil, err
	}
	if err := p.readSections(); err != nil {
		return nil, err
	}
	return p.finish(), nil
}

type parser struct {
	src   *text.Source
	lexer lexer
	token token

	problem     model.Problem
	columns     []column
	columnIndex map[string]int
	rowLines    map[string]int // where each label of a constraint stands
	terms       rat.Sparse     // of the expression being read
}

type column struct {
	given                  text.Given
	binary, semicontinuous bool
}

// advance moves to the next token and returns the one it leaves. Errors made
// after it are on the line of that token.
func (p *parser) advance() token {
	left := p.token
	p.token, p.src.Line = p.lexer.next(), left.line
	return left
}

// peek returns the token after the current one.
func (p *parser) peek() token {
	ahead := p.lexer
	return ahead.next()
}

func (p *parser) expected(thing string) error {
	p.src.Line = p.token.line
	switch p.token.kind {
	case endOfText:
		return p.src.CutShort("End")
	case nonlinear:
		return p.src.Errorf("quadratic and other nonlinear terms are not supported (found %q); a coefficient is written as in \"3 x\"", p.token.text)
	case arrow:
		return p.src.Errorf("indicator constraints are not supported")
	default:
		return p.src.Errorf("expected %s, found %s", thing, text.Quote(p.token.text))
	}
}

// section returns the section that starts at the current token, if any, and the
// number of tokens in its keyword. A keyword starts a line, and is neither a
// label nor a variable, as in "end - start <= 5".
func (p *parser) section() (section string, tokens int) {
	const longestKeyword = len("binaries")
	if !p.token.first || p.token.kind != name || len(p.token.text) > longestKeyword {
		return "", 0
	}
	section, second := keyword(strings.ToLower(p.token.text))
	if section == "" {
		return "", 0
	}
	next := p.peek()
	switch word := strings.ToLower(next.text); {
	case next.first && second == "":
		return section, 1
	case next.kind == colon || next.isRelation() || word == "free" || section == "end":
		return "", 0
	case next.isSign() && (section == "integer" || section == "binary"):
		return "", 0
	case section == "integer" && (word == "constraints" || word == "constraint"):
		return "general constraints", 2
	case section == "semi-continuous" && next.kind == minus:
		return section, 3
	case second == "":
		return section, 1
	case word == second:
		return section, 2
	}
	return "", 0
}

// keyword returns the section that a word starts, and the word that must follow.
func keyword(word string) (section, second string) {
	switch word {
	case "minimize", "minimise", "minimum", "min":
		return "min", ""
	case "maximize", "maximise", "maximum", "max":
		return "max", ""
	case "st", "s.t.", "st.":
		return "constraints", ""
	case "subject":
		return "constraints", "to"
	case "such":
		return "constraints", "that"
	case "lazy":
		return "constraints", "constraints"
	case "user":
		return "constraints", "cuts"
	case "bounds", "bound":
		return "bounds", ""
	case "general", "generals", "gen", "integer", "integers":
		return "integer", ""
	case "binary", "binaries", "bin":
		return "binary", ""
	case "semi", "semis":
		return "semi-continuous", ""
	case "sos":
		return "SOS constraints", ""
	case "pwl", "pwlobj":
		return "piecewise-linear functions", ""
	case "gencons":
		return "general constraints", ""
	case "scenario":
		return "scenarios", ""
	case "end":
		return "end", ""
	}
	return "", ""
}

// inSection reports whether the current section goes on.
func (p *parser) inSection() bool {
	section, _ := p.section()
	return section == "" && p.token.kind != endOfText
}

// enterSection consumes the keyword of a section.
func (p *parser) enterSection() string {
	section, tokens := p.section()
	for range tokens {
		p.advance()
	}
	return section
}

func (p *parser) readSections() error {
	for {
		var item func() error
		switch section := p.enterSection(); section {
		case "":
			return p.expected(`"+", "-" or a section such as "Subject To"`)
		case "end":
			if p.token.kind != endOfText {
				p.src.WarnAt(p.token.line, `everything after "End" is ignored`)
			}
			return nil
		case "min", "max":
			return p.src.Errorf(`a second objective section: several objectives go under one "Minimize multi-objectives"`)
		case "constraints":
			item = p.readConstraint
		case "bounds":
			item = p.readBound
		case "integer", "binary", "semi-continuous":
			item = func() error { return p.readDiscrete(section) }
		default:
			item = func() error { return p.src.Errorf("%s are not supported", section) }
		}
		for p.inSection() {
			if err := item(); err != nil {
				return err
			}
		}
	}
}

// readDiscrete reads one variable of a section that lists variables of a kind.
func (p *parser) readDiscrete(kind string) error {
	j, err := p.variable()
	if err != nil {
		return err
	}
	c := &p.columns[j]
	c.binary = c.binary || kind == "binary"
	c.semicontinuous = c.semicontinuous || kind == "semi-continuous"
	return p.src.Relax(kind)
}

func (p *parser) finish() *model.Problem {
	problem := p.problem
	for j, c := range p.columns {
		bounds := &problem.ColumnBounds[j]
		if c.binary && (!bounds.HasLo || bounds.Lo.Sign() < 0) {
			bounds.Lo, bounds.HasLo = rat.Rat{}, true
		}
		if c.binary && (!bounds.HasHi || bounds.Hi.Cmp(rat.Int(1)) > 0) {
			bounds.Hi, bounds.HasHi = rat.Int(1), true
		}
		if c.given.Lower == 0 && bounds.IsEmpty() {
			p.src.Line = c.given.Upper
			p.src.WarnOnce(`variable %s has a negative upper bound, and its lower bound is still 0: "-inf <=" lifts that`, text.Quote(problem.ColumnNames[j]))
		}
		if c.semicontinuous {
			*bounds = text.WithZero(*bounds)
		}
	}
	if problem.Offset.IsZero() {
		problem.Offset = nil
	}
	return &problem
}
