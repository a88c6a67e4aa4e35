// Package mps reads MPS files, fixed and free, and reads and writes .mop files,
// which are MPS files in which every N row is an objective.
package mps

import (
	"errors"
	"io"
	"strings"

	"github.com/exactvlp/exactvlp/format"
	"github.com/exactvlp/exactvlp/format/internal/text"
	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
)

// Read reads a linear program. Its one objective is the first N row, or the row
// that OBJNAME names; other N rows are dropped with a warning. Its errors are of
// type [*format.Error].
func Read(r io.Reader, o format.Options) (*model.Problem, error) { return read(r, o, false) }

// ReadMOP is like [Read], but every N row is an objective.
func ReadMOP(r io.Reader, o format.Options) (*model.Problem, error) { return read(r, o, true) }

// read tries the free layout and then the fixed one, because no file says which
// it has. A fixed file that needs its columns, for names with spaces or for
// omitted names, is no valid free file.
func read(r io.Reader, o format.Options, allObjectives bool) (*model.Problem, error) {
	whole, err := text.Open(r, o)
	if err != nil {
		return nil, err
	}
	var furthest error
	for _, fixed := range [...]bool{false, true} {
		var warnings []format.Warning
		attempt := o
		attempt.Warn = func(w format.Warning) { warnings = append(warnings, w) }
		src, err := text.Open(whole.Reader(), attempt)
		if err != nil {
			return nil, err
		}
		p := parser{src: src, fixed: fixed, allObjectives: allObjectives, rowIndex: map[string]int{}, columnIndex: map[string]int{}}
		problem, err := p.parse()
		if err == nil {
			for _, w := range warnings {
				whole.WarnAt(w.Line, "%s", w.Message)
			}
			return problem, nil
		}
		if furthest == nil || lineOf(err) > lineOf(furthest) {
			furthest = err
		}
	}
	return nil, furthest
}

func lineOf(err error) int {
	if placed, ok := errors.AsType[*format.Error](err); ok {
		return placed.Line
	}
	return 0
}

type parser struct {
	src                  *text.Source
	fixed, allObjectives bool

	section       string
	name          string
	maximize      bool
	objectiveName string
	objectiveLine int

	rows                  []row
	columns               []column
	rowIndex, columnIndex map[string]int
	entries               text.Table
	current               int  // the column of the last entry
	integer               bool // between the markers INTORG and INTEND

	// The first set that the current section names, and the one in force.
	firstSet, set string
}

type row struct {
	name               string
	kind               byte // N, L, G or E
	reversed           bool // an objective with a negative weight
	rhs, span          text.Bound
	line               int
	rhsLine, rangeLine int // 0 if not given
}

type column struct {
	name                    string
	bounds                  rat.Interval
	given                   text.Given
	integer, semicontinuous bool
}

func (p *parser) parse() (*model.Problem, error) {
	for p.src.Next() {
		f := p.src.Fields()
		if p.src.Text()[0] == '*' || f[0] == "*" {
			if strings.HasPrefix(f[0], "*SENSE:Max") {
				p.src.WarnOnce(`the comment %s sets no sense: only a section OBJSENSE with the line "MAX" does`, text.Quote(f[0]))
			}
			continue
		}
		isHeader, err := p.readHeader(f)
		if err == nil && !isHeader {
			err = p.readData(f)
		}
		if err != nil {
			return nil, err
		}
		if p.section == "ENDATA" {
			p.checkRest()
			return p.finish()
		}
	}
	return nil, p.src.CutShort("ENDATA")
}

// checkRest warns of data after ENDATA, where some programs put quadratic terms.
func (p *parser) checkRest() {
	for p.src.Next() {
		if p.src.Fields()[0][0] != '*' {
			p.src.WarnOnce(`everything after "ENDATA" is ignored`)
			return
		}
	}
}

// readHeader reads the line if it starts a section. Free files need not indent
// their data, so the number of fields tells a section from a name.
func (p *parser) readHeader(f []string) (bool, error) {
	flush := p.src.Text()[0] > ' '
	if len(f) > 2 && p.section != "" && (!flush || !p.fixed) {
		return false, nil
	}
	keyword := strings.ToUpper(f[0])
	var err error
	switch keyword {
	case "NAME":
		if p.section != "" && !flush {
			return false, nil
		}
		p.name = strings.Clone(text.Trim(text.Trim(p.src.Text())[len(f[0]):]))
	case "OBJSENSE", "OBJSENS", "OBJNAME":
		if p.section = keyword; len(f) > 1 {
			err = p.readData(f[1:])
		}
	case "ROWS", "LAZYCONS", "USERCUTS", "COLUMNS", "RHS", "RANGES", "BOUNDS", "ENDATA":
		if len(f) > 1 && !flush {
			return false, nil
		}
		if len(f) > 1 && !p.fixed {
			err = p.src.Errorf("unexpected %s after the section name %s", text.Quote(f[1]), keyword)
		}
	default:
		if what := unsupported(keyword); what != "" && (flush || len(f) == 1) {
			return true, p.src.Errorf("the section %s is not supported: it holds %s", keyword, what)
		}
		return false, nil
	}
	p.section, p.firstSet, p.set = keyword, "", ""
	return true, err
}

func unsupported(section string) string {
	switch section {
	case "QUADOBJ", "QMATRIX", "QSECTION", "QCMATRIX", "CSECTION":
		return "quadratic or conic terms"
	case "SOS", "SETS":
		return "special ordered sets"
	case "INDICATORS":
		return "indicator constraints"
	case "GENCONS", "PWLOBJ", "PWL", "PWLNAM", "PWLCON":
		return "general constraints or piecewise-linear functions"
	case "SCENARIOS":
		return "several problems"
	}
	return ""
}

func (p *parser) readData(f []string) error {
	switch p.section {
	case "", "NAME":
		return p.src.Errorf("expected a section such as NAME or ROWS, found %s", text.Quote(p.src.Text()))
	case "OBJSENSE", "OBJSENS":
		return p.readSense(f)
	case "OBJNAME":
		p.objectiveName, p.objectiveLine = strings.Join(f, " "), p.src.Line
		return nil
	}
	if len(f) == 1 {
		return p.src.Errorf("%s is neither a known section nor a complete line of %s", text.Quote(f[0]), p.section)
	}
	f, err := p.dataFields(f)
	switch {
	case err != nil:
		return err
	case p.section == "COLUMNS":
		return p.readColumn(f)
	case p.section == "RHS" || p.section == "RANGES":
		return p.readSides(f)
	case p.section == "BOUNDS":
		return p.readBound(f)
	}
	return p.readRow(f)
}

func (p *parser) readSense(f []string) error {
	switch strings.ToUpper(strings.Join(f, " ")) {
	case "MAX", "MAXIMIZE", "MAXIMISE", "MAXIMUM":
		p.maximize = true
	case "MIN", "MINIMIZE", "MINIMISE", "MINIMUM":
		p.maximize = false
	default:
		return p.src.Errorf("the sense is %s, and must be MIN or MAX", text.Quote(strings.Join(f, " ")))
	}
	return nil
}
