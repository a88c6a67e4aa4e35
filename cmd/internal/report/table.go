package report

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/rivo/uniseg"

	"github.com/exactvlp/exactvlp/internal/readable"
	"github.com/exactvlp/exactvlp/rat"
)

const (
	gap       = "  "
	rule      = " | "
	maxBlocks = 4 // of columns that a shortened table shows
)

// A table has labelled rows. One that is wider than the screen is continued below
// itself, in blocks of columns that repeat the labels.
type table struct {
	corner  string // the heading of the labels
	labels  []string
	columns []column
}

// A column holds numbers, which line up at their points, or else text.
type column struct {
	heading string
	above   string   // a word over the heading, or ""
	cells   []string // one a row
	text    bool
	ruled   bool // a bar sets it off from the column before it
}

// spell spells x in a style, and records if that loses digits.
func (s *summary) spell(style readable.Style, x rat.Rat) string {
	n := style.Number(x)
	s.marked = s.marked || n.Exact == ""
	return n.String()
}

// number spells x by itself: exactly if it is short, and else rounded after a "~".
func (s *summary) number(x rat.Rat) string { return s.spell(s.style.For(rat.Vec{x}), x) }

// numberColumns returns a column for each heading, with enough digits to tell the rows apart.
func (s *summary) numberColumns(headings []string, rows rat.Matrix) []column {
	styles, _ := s.style.Fit(rows, len(headings))
	columns := make([]column, len(headings))
	for j, heading := range headings {
		columns[j].heading = heading
		for _, row := range rows {
			columns[j].cells = append(columns[j].cells, s.spell(styles[j], row[j]))
		}
	}
	return columns
}

// shown returns how many of n rows to list: all if they are at most limit, and else
// half as many as that. Follow the list with [summary.more].
func (s *summary) shown(n, limit int) int {
	if s.all || n <= limit {
		return n
	}
	return limit / 2
}

// more says how many things a list leaves out, if any.
func (s *summary) more(n int, things string) {
	if n > 0 {
		s.elided = true
		s.line(strings.TrimRight(fmt.Sprintf("  ... and %d more %s", n, things), " "))
	}
}

// room returns the number of columns that a line may take.
func (s *summary) room() int {
	if s.width <= 0 {
		return math.MaxInt / 2
	}
	return s.width
}

// width returns the number of a terminal's columns that text takes.
func width(text string) int {
	for i := range len(text) {
		if text[i] >= 0x80 {
			return uniseg.StringWidth(text)
		}
	}
	return len(text)
}

func spaces(n int) string { return strings.Repeat(" ", max(n, 0)) }

// wrapped writes the parts after a prefix, with a space between them. Where a line is
// full, it goes on below the first part.
func (s *summary) wrapped(prefix string, parts ...string) {
	indent := width(prefix)
	s.text.WriteString(prefix)
	for at, k := indent, 0; k < len(parts); k++ {
		switch size := width(parts[k]); {
		case k == 0:
			at += size
		case at+1+size > s.room():
			s.text.WriteString("\n" + spaces(indent))
			at = indent + size
		default:
			s.text.WriteString(" ")
			at += 1 + size
		}
		s.text.WriteString(parts[k])
	}
	s.line("")
}

// sentence writes text, broken at spaces to fit the screen.
func (s *summary) sentence(text string) { s.wrapped("", strings.Split(text, " ")...) }

// whole returns the length of the part of a number before its point or its slash.
func whole(cell string) int {
	if k := strings.IndexAny(cell, "./e "); k >= 0 {
		return k
	}
	return len(cell)
}

// measure returns the width of c, and the room that its numbers take from their points on.
func (c column) measure(atPoints bool) (size, tail int) {
	head := 0
	for _, cell := range c.cells {
		if size = max(size, width(cell)); atPoints && !c.text {
			head, tail = max(head, whole(cell)), max(tail, len(cell)-whole(cell))
		}
	}
	return max(size, head+tail, width(c.heading), width(c.above)), tail
}

func (t table) labelWidth() int {
	size := width(t.corner)
	for _, label := range t.labels {
		size = max(size, width(label))
	}
	return size
}

// head returns the first n rows of t.
func (t table) head(n int) table {
	t.labels = t.labels[:n]
	t.columns = slices.Clone(t.columns)
	for j := range t.columns {
		t.columns[j].cells = t.columns[j].cells[:n]
	}
	return t
}

// A layout says how generously a table is set.
type layout struct {
	atPoints bool // numbers line up at their points, and not at the right
	gap      string
}

// layout returns the most generous layout that needs no more blocks than the others.
// Columns stand one space apart only if that keeps the table whole, and nothing in it
// has a space.
func (t table) layout(room int) (best layout, blocks [][]column) {
	hasSpace := func(text string) bool { return strings.Contains(text, " ") }
	spaced := slices.ContainsFunc(t.columns, func(c column) bool { return hasSpace(c.heading) || slices.ContainsFunc(c.cells, hasSpace) })
	for _, l := range []layout{{true, gap}, {false, gap}, {true, " "}, {false, " "}} {
		b := t.blocks(room, l)
		if blocks == nil || len(b) < len(blocks) && (l.gap == gap || len(b) == 1 && !spaced) {
			best, blocks = l, b
		}
		if len(blocks) == 1 {
			break
		}
	}
	return best, blocks
}

// blocks splits the columns into runs that fit beside the labels.
func (t table) blocks(room int, l layout) (blocks [][]column) {
	room -= t.labelWidth()
	start, used := 0, 0
	for j, c := range t.columns {
		size, _ := c.measure(l.atPoints)
		if c.ruled && j > 0 {
			size += len(rule)
		} else {
			size += len(l.gap)
		}
		if j > start && used+size > room {
			blocks, start, used = append(blocks, t.columns[start:j]), j, 0
		}
		used += size
	}
	return append(blocks, t.columns[start:])
}

// fits reports whether t needs no second block.
func (s *summary) fits(t table) bool {
	_, blocks := t.layout(s.room())
	return len(blocks) == 1
}

// table writes t.
func (s *summary) table(t table) {
	l, blocks := t.layout(s.room())
	left := len(t.columns)
	for k, block := range blocks {
		if k == maxBlocks && !s.all {
			break
		}
		if k > 0 {
			s.line("")
		}
		s.block(t, block, l)
		left -= len(block)
	}
	s.more(left, "columns")
}

func (s *summary) block(t table, columns []column, l layout) {
	sizes, tails := make([]int, len(columns)), make([]int, len(columns))
	for j, c := range columns {
		sizes[j], tails[j] = c.measure(l.atPoints)
	}
	labelWidth := t.labelWidth()
	row := func(label string, entry func(j int) string) {
		var line strings.Builder
		line.WriteString(spaces(labelWidth-width(label)) + label)
		for j, c := range columns {
			if c.ruled && j > 0 {
				line.WriteString(rule)
			} else {
				line.WriteString(l.gap)
			}
			if text := entry(j); c.text {
				line.WriteString(text + spaces(sizes[j]-width(text)))
			} else {
				line.WriteString(spaces(sizes[j]-width(text)) + text)
			}
		}
		s.line(strings.TrimRight(line.String(), " "))
	}
	if slices.ContainsFunc(columns, func(c column) bool { return c.above != "" }) {
		row("", func(j int) string { return columns[j].above })
	}
	row(t.corner, func(j int) string { return columns[j].heading })
	for i, label := range t.labels {
		row(label, func(j int) string {
			cell := columns[j].cells[i]
			if tails[j] == 0 {
				return cell
			}
			return cell + spaces(tails[j]-(len(cell)-whole(cell)))
		})
	}
}
