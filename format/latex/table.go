package latex

import (
	"fmt"
	"strings"
)

// A table is a list of labelled rows, before it is fitted to the page.
type table struct {
	caption  string
	labels   []piece // one a row
	columns  []column
	omitZero bool // leave out the rows that hold only zeros
}

type column struct {
	heading piece
	sign    string // a relation that stands before each cell, or ""
	cells   []cell
}

const zero = "$0$"

// widths returns the widths of the exact entries and of the decimals.
func (c column) widths() (exact, rounded int) {
	for _, entry := range c.cells {
		exact, rounded = max(exact, entry.exact.width), max(rounded, entry.rounded.width)
	}
	return exact, rounded
}

// room returns the width that the labels leave.
func (t table) room() int {
	room := pageWidth
	for _, label := range t.labels {
		room = min(room, pageWidth-columnGap-label.width)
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
		width := max(exact+rounded, c.heading.width) + columnGap
		if c.sign != "" {
			width += signWidth + columnGap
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
		d.longtable(t, caption, block)
	}
	d.flushNotes()
}

func (d *document) longtable(t table, caption string, block []column) {
	layout, headings := "l", ""
	paired := make([]bool, len(block))
	for j, c := range block {
		if c.sign != "" {
			layout, headings = layout+"c", headings+" &"
		}
		if _, rounded := c.widths(); rounded == 0 {
			layout, headings = layout+"r", headings+" & "+c.heading.tex
			continue
		}
		paired[j] = true
		layout, headings = layout+`r@{\ }l`, headings+` & \multicolumn{2}{c}{`+c.heading.tex+"}"
	}
	head := "\\toprule\n" + headings + " \\\\\n\\midrule\n"
	d.print("\n\\begin{longtable}{", layout, "}\n",
		`\caption{`, caption, ".}\\\\\n", head, "\\endfirsthead\n",
		"\\caption[]{(continued)}\\\\\n", head, "\\endhead\n",
		"\\bottomrule\n\\endfoot\n")
	empty := true
	for i, label := range t.labels {
		entries, allZero := []string{label.tex}, true
		for j, c := range block {
			entry := c.cells[i]
			allZero = allZero && entry.exact.tex == zero
			if c.sign != "" {
				entries = append(entries, c.sign)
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
	d.print("\\end{longtable}\n")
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
