package latex

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/exactvlp/exactvlp/internal/readable"
	"github.com/exactvlp/exactvlp/rat"
)

// Widths are in points, and are upper estimates for a 10-point font.
const (
	pageWidth   = 345 // the text of the article class
	columnGap   = 12
	digitWidth  = 5
	scriptWidth = 4 // a digit of a fraction or an index
	signWidth   = 8
	pointWidth  = 3
	nameWidth   = 130 // a wider name moves to a note

	legibleDigits = 9  // an integer up to this length needs no decimal
	cellDigits    = 40 // a longer numerator or denominator moves to a note
	glimpseDigits = 6  // what the table shows of such a number
)

// A piece is LaTeX for text mode, with its width.
type piece struct {
	tex   string
	width int
}

// A cell is an entry, and the decimal that stands beside it, if any. The entry is
// exact unless it begins with [approximately].
type cell struct {
	exact, rounded piece
	places         int // after the point of the entry, if that is a decimal without an exponent
}

const approximately = `{\approx}`

// symbol returns a letter with an index that counts from 1.
func symbol(letter string, i int) piece {
	index := strconv.Itoa(i + 1)
	return piece{"$" + letter + "_{" + index + "}$", 7 + scriptWidth*len(index)}
}

// notes collects what is too long for a cell. It is printed below the table, in
// paragraphs, which break across lines and pages as a row cannot.
type notes struct {
	pending []string
	numbers map[string]int // the index of each long number in the whole file
}

// snapshot returns a copy to go back to, if a table is given up.
func (n *notes) snapshot() notes { return notes{slices.Clone(n.pending), maps.Clone(n.numbers)} }

// name returns the heading for entry i of a vector.
func (n *notes) name(names []string, letter string, i int) piece {
	fallback := symbol(letter, i)
	if names == nil || strings.TrimSpace(names[i]) == "" {
		return fallback
	}
	name, width := norm.NFC.String(names[i]), 0
	for _, r := range name {
		width += runeWidth(r)
	}
	if width <= nameWidth {
		return piece{Escape(name), width}
	}
	var parts []string
	for _, r := range name {
		parts = append(parts, escapeRune(r))
	}
	n.pending = append(n.pending, fallback.tex+" is "+strings.Join(parts, "\\allowbreak\n{}")+".")
	return fallback
}

func runeWidth(r rune) int {
	switch {
	case strings.Contains(escapeRune(r), "[U+"):
		return 50
	case strings.ContainsRune("MWmw%@—", r):
		return 11
	case strings.ContainsRune("fijlrst", r):
		return 4
	case unicode.IsLower(r) || unicode.IsDigit(r) || strings.ContainsRune(" _-.,()[]", r):
		return 6
	}
	return 8
}

// number returns a cell for x that is no wider than room. A positive digits adds a decimal.
func (n *notes) number(x rat.Rat, digits, room int) cell {
	numerator, denominator, _ := strings.Cut(x.Abs().String(), "/")
	length := max(len(numerator), len(denominator))
	c := cell{exact: piece{numerator, digitWidth * length}}
	if denominator != "" {
		c.exact = piece{`\frac{` + numerator + "}{" + denominator + "}", scriptWidth*length + 3}
	}
	if x.Sign() < 0 {
		c.exact = piece{"-" + c.exact.tex, c.exact.width + signWidth}
	}
	c.exact.tex = "$" + c.exact.tex + "$"
	if digits > 0 && (!x.IsInt() || length > max(digits, legibleDigits)) {
		c.rounded = decimal(x, digits)
	}
	if length > cellDigits || c.exact.width+c.rounded.width > room {
		return n.longNumber(x, c.rounded, room)
	}
	return c
}

// readable returns a cell for x in a style that rounds, no wider than room.
func (n *notes) readable(style readable.Style, x rat.Rat, room int) cell {
	var c cell
	switch spelled := style.Number(x); {
	case spelled.Exact == "":
		c = numeral(approximately, spelled.Rounded)
	case strings.Contains(spelled.Exact, "/"):
		if c = n.number(x, 0, room); spelled.Rounded != "" {
			c.rounded = numeral(approximately, spelled.Rounded).exact
			c.rounded.width += digitWidth // of the space between the two
		}
	default:
		c = numeral("", spelled.Exact)
	}
	if c.exact.width+c.rounded.width > room {
		return n.number(x, style.Digits, room)
	}
	return c
}

// numeral returns the cell of an integer or a decimal such as -1.5e-30, after a mark or none.
func numeral(mark, text string) cell {
	mantissa, exponent := readable.Exponent(text)
	_, places, _ := strings.Cut(mantissa, ".")
	c := cell{exact: piece{mantissa, numeralWidth(mantissa)}, places: len(places)}
	if exponent != 0 {
		power := strconv.Itoa(exponent)
		c = cell{exact: piece{mantissa + `{\cdot}10^{` + power + "}", c.exact.width + 16 + scriptWidth*len(power)}}
	}
	if mark != "" {
		c.exact = piece{mark + strings.Replace(c.exact.tex, "-", "{-}", strings.Count(mantissa, "-")), c.exact.width + signWidth}
	}
	c.exact.tex = "$" + c.exact.tex + "$"
	return c
}

func numeralWidth(text string) int {
	return digitWidth*len(text) + (pointWidth-digitWidth)*strings.Count(text, ".") + (signWidth-digitWidth)*strings.Count(text, "-")
}

// longNumber puts x and its decimal in a note, and returns a cell that refers to it.
func (n *notes) longNumber(x rat.Rat, rounded piece, room int) cell {
	text := x.String()
	index, known := n.numbers[text]
	if !known {
		index = len(n.numbers)
		n.numbers[text] = index
	}
	label := symbol("c", index)
	if !known {
		n.pending = append(n.pending, breakable(label.tex+" $="+text+"$ "+rounded.tex))
	}
	if rounded.tex == "" || label.width+rounded.width > room {
		rounded = decimal(x, glimpseDigits)
	}
	return cell{exact: label, rounded: rounded}
}

// decimal returns x rounded, after the sign that says whether that changed it.
func decimal(x rat.Rat, digits int) piece {
	text, relation := x.Decimal(digits), `\approx`
	if back, err := rat.Parse(text); err == nil && back.Equal(x) {
		relation = "="
	}
	width := 2*signWidth + digitWidth*len(text)
	if mantissa, exponent, found := strings.Cut(text, "e"); found {
		power, _ := strconv.Atoi(exponent) // Decimal wrote it
		text, width = fmt.Sprintf(`%s\cdot10^{%d}`, mantissa, power), width+15
	}
	return piece{"$" + relation + " " + text + "$", width}
}

// breakable lets formulas break after every ten digits in a row.
func breakable(formula string) string {
	var out strings.Builder
	run := 0
	for _, r := range formula {
		if !unicode.IsDigit(r) {
			run = 0
		} else if run++; run > 10 {
			out.WriteString("\\allowbreak\n")
			run = 1
		}
		out.WriteRune(r)
	}
	return out.String()
}
