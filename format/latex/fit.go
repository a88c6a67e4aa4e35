package latex

// The main table is set tight and small if that keeps it in one piece. A short one
// floats, and TeX finds its size by measuring it against the document's own line. A
// long one breaks across pages, so its size is chosen here, for the article class.

import (
	"slices"
	"strings"
)

const (
	tightGap     = 6
	tightColumns = `\setlength{\tabcolsep}{0.3em}`
	maxFloatRows = 28
)

// A size is a way to set a table. Its page is the width of the page in the units of
// the 10-point font.
type size struct {
	commands  string
	page, gap int
}

func normalSize() size { return size{"", pageWidth, columnGap} }

func sizes() []size {
	return []size{
		normalSize(), {tightColumns, pageWidth, tightGap},
		{`\small` + tightColumns, pageWidth * 100 / 93, tightGap}, {`\footnotesize` + tightColumns, pageWidth * 100 / 85, tightGap},
		{`\scriptsize` + tightColumns, pageWidth * 100 / 81, tightGap},
	}
}

// fit gives t the largest size in which it needs the fewest blocks, and reports
// whether that is one. The numbers line up at their points unless that takes a block.
func (t *table) fit() bool {
	aligned := *t
	aligned.columns = slices.Clone(t.columns)
	for j, c := range aligned.columns {
		aligned.columns[j] = c.atPoints()
	}
	fewest := len(t.columns) + 1
	for _, candidate := range []table{aligned, *t} {
		for _, candidate.size = range sizes() {
			if blocks := len(candidate.blocks()); blocks < fewest {
				*t, fewest = candidate, blocks
			}
			if fewest == 1 {
				return true
			}
		}
	}
	return false
}

// atPoints returns c with its integers and decimals padded to the same number of places.
func (c column) atPoints() column {
	places := 0
	for _, entry := range c.cells {
		places = max(places, entry.places)
	}
	if places == 0 {
		return c
	}
	c.cells = slices.Clone(c.cells)
	for i, entry := range c.cells {
		if entry.places == places || entry.exact.tex == "" || strings.Contains(entry.exact.tex, "^") {
			continue
		}
		padding := strings.Repeat("0", places-entry.places)
		if entry.places == 0 {
			padding = "." + padding
		}
		c.cells[i].exact = piece{entry.exact.tex + `\phantom{` + padding + "}", entry.exact.width + numeralWidth(padding)}
	}
	return c
}

// fitted writes a table that has been through [table.fit]. It floats only if it is
// alone, since the other tables would overtake it.
func (d *document) fitted(t table, alone bool) {
	if !alone || len(d.options.Tables) > 1 || len(t.labels) > maxFloatRows || len(t.blocks()) > 1 || len(d.pending) > 0 {
		d.print("\n\\begingroup", t.size.commands)
		d.table(t)
		d.print("\\endgroup\n")
		return
	}
	layout, head := t.head(t.columns)
	d.print("\n\\begin{table}[htbp]\n\\centering\n", t.captionCommand(t.caption, true), "\n\\medskip\n",
		"\\def\\exactvlptable{\\begin{tabular}{@{}", layout, "@{}}\n", head)
	d.rows(t, t.columns)
	d.print("\\bottomrule\n\\end{tabular}}\n% The table shrinks until it fits the line.\n\\sbox0{\\exactvlptable}\n")
	for _, font := range []string{"", `\small`, `\footnotesize`, `\scriptsize`} {
		d.print(`\ifdim\wd0>\linewidth\sbox0{`, font, tightColumns, "\\exactvlptable}\\fi\n")
	}
	d.print("\\ifdim\\wd0>\\linewidth\\ifdefined\\resizebox\\sbox2{\\usebox0}\\sbox0{\\resizebox{\\linewidth}{!}{\\usebox2}}\\fi\\fi\n",
		"\\usebox0\n\\end{table}\n")
}
