package latex

import (
	"fmt"
	"slices"
	"strings"
)

// A table is a list of labelled rows, before it is fitted to the page.
type table struct {
	caption  string
	label    string  // for \ref, or ""
	labels   []piece // one a row
	columns  []column
	size     size
	omitZero bool // leave out the rows that hold only zeros

	objectives int      // the number of columns before those of the variables, or 0
	alike      [][2]int // rows that differ only beyond the digits shown
}

type column struct {
	heading, above piece    // above stands over the heading, and may be empty
	signs          []string // the relation that stands before each cell, or nil
	cells          []cell
}

const zero = "$0$"

// fill returns the table whose entry in row i and column j is at(i, j, room), which is
// no wider than room.
func fill(labels, headings []piece, at func(i, j, room int) cell) table {
	t := table{labels: labels, size: normalSize()}
	for _, heading := range headings {
		t.columns = append(t.columns, column{heading: heading, cells: make([]cell, len(labels))})
	}
	room := t.room() - 2*columnGap - signWidth
	for i := range labels {
		for j, c := range t.columns {
			c.cells[i] = at(i, j, room)
		}
	}
	return t
}

// widths returns the widths of the exact entries and of the decimals.
func (c column) widths() (exact, rounded int) {
	for _, entry := range c.cells {
		exact, rounded = max(exact, entry.exact.width), max(rounded, entry.rounded.width)
	}
	return exact, rounded
}

// paired reports whether c has decimals beside its exact entries.
func (c column) paired() bool {
	_, rounded := c.widths()
	return rounded > 0
}

// room returns the width that the labels leave.
func (t table) room() int {
	room := t.size.page
	for _, label := range t.labels {
		room = min(room, t.size.page-t.size.gap-label.width)
	}
	return room
}

// blocks splits the columns into runs that fit the page beside the labels.
func (t table) blocks() [][]column {
	room := t.room()
	var blocks [][]column
	start, used := 0, 0
	for j, c := range t.columns {
		exact, rounded := c.widths()
		width := max(exact+rounded, c.heading.width, c.above.width) + t.size.gap
		if c.signs != nil {
			width += signWidth + t.size.gap
		}
		if j > start && used+width > room {
			blocks = append(blocks, t.columns[start:j])
			start, used = j, 0
		}
		used += width
	}
	return append(blocks, t.columns[start:])
}

// table writes t as one longtable for each block of columns, and then the notes.
func (d *document) table(t table) {
	blocks := t.blocks()
	for k, block := range blocks {
		caption := t.caption
		if len(blocks) > 1 {
			caption += fmt.Sprintf(" (part %d of %d)", k+1, len(blocks))
		}
		layout, head := t.head(block)
		d.print("\n\\begin{longtable}{", layout, "}\n")
		if d.options.Round {
			d.print(t.widestRow(block), " \\kill\n")
		}
		d.print(t.captionCommand(caption, k == 0), "\\\\\n", head, "\\endfirsthead\n",
			"\\caption[]{(continued)}\\\\\n", head, "\\endhead\n",
			"\\bottomrule\n\\endfoot\n")
		d.rows(t, block)
		d.print("\\end{longtable}\n")
	}
	d.flushNotes()
}

// captionCommand ends a caption with what ≈ means, if it stands for a number of the table.
func (t table) captionCommand(caption string, labelled bool) string {
	if slices.ContainsFunc(t.columns, func(c column) bool {
		return slices.ContainsFunc(c.cells, func(entry cell) bool { return strings.Contains(entry.exact.tex, approximately) })
	}) {
		caption += `. Numbers after $\approx$ are rounded`
	}
	command := `\caption{` + caption + ".}"
	if labelled && t.label != "" {
		command += `\label{` + t.label + "}"
	}
	return command
}

// head returns the column types of a block, and its headings between their rules.
func (t table) head(block []column) (layout, head string) {
	layout = "l"
	var above, headings string
	for _, c := range block {
		if c.signs != nil {
			layout, above, headings = layout+"c", above+" &", headings+" &"
		}
		if !c.paired() {
			layout, above, headings = layout+"r", above+" & "+c.above.tex, headings+" & "+c.heading.tex
			continue
		}
		layout += `r@{\ }l`
		above, headings = above+` & \multicolumn{2}{c}{`+c.above.tex+"}", headings+` & \multicolumn{2}{c}{`+c.heading.tex+"}"
	}
	head = "\\toprule\n"
	if block[0].above.tex != "" {
		head += above + " \\\\[-0.5ex]\n"
	}
	head += headings + " \\\\\n"
	if t.objectives == 0 || t.objectives >= len(block) {
		return layout, head + "\\midrule\n"
	}
	last := 1 + span(block[:t.objectives])
	return layout, head + fmt.Sprintf("\\cmidrule(r){1-%d}\\cmidrule(l){%d-%d}\n", last, last+1, 1+span(block))
}

// span returns the number of TeX's columns that columns without signs take.
func span(columns []column) int {
	n := len(columns)
	for _, c := range columns {
		if c.paired() {
			n++
		}
	}
	return n
}

// widestRow returns a row of the widest entries. Set invisibly, it makes the headings
// line up with the rows on the first run of LaTeX.
func (t table) widestRow(block []column) string {
	widest := func(n int, at func(i int) piece) string {
		var best piece
		for i := range n {
			if p := at(i); p.width > best.width {
				best = p
			}
		}
		return `\hphantom{` + best.tex + "}"
	}
	n := len(t.labels)
	entries := []string{widest(n, func(i int) piece { return t.labels[i] })}
	for _, c := range block {
		if c.signs != nil {
			entries = append(entries, c.signs[0])
		}
		entries = append(entries, widest(n, func(i int) piece { return c.cells[i].exact }))
		if c.paired() {
			entries = append(entries, widest(n, func(i int) piece { return c.cells[i].rounded }))
		}
	}
	return strings.Join(entries, " & ")
}

func (d *document) rows(t table, block []column) {
	paired := make([]bool, len(block))
	for j, c := range block {
		paired[j] = c.paired()
	}
	empty := true
	for i, label := range t.labels {
		entries, allZero := []string{label.tex}, true
		for j, c := range block {
			entry := c.cells[i]
			allZero = allZero && entry.exact.tex == zero
			if c.signs != nil {
				entries = append(entries, c.signs[i])
			}
			entries = append(entries, entry.exact.tex)
			if paired[j] {
				entries = append(entries, entry.rounded.tex)
			}
		}
		// A table keeps its last row if it would have none.
		if !t.omitZero || !allZero || empty && i == len(t.labels)-1 {
			d.print(strings.Join(entries, " & "), " \\\\\n")
			empty = false
		}
	}
}

func (d *document) flushNotes() {
	for _, note := range d.pending {
		d.paragraph(`\small ` + note)
	}
	d.pending = nil
}

func (d *document) paragraph(text string) {
	d.print("\n{\\raggedright\\noindent ", text, "\\par}\\smallskip\n")
}
