package sheet

import (
	"fmt"
	"image/color"
	"io"
	"strings"

	"github.com/exactvlp/exactvlp/format/latex"
)

// maxTikZPoints keeps a figure from adding minutes to every run of LaTeX.
const maxTikZPoints = 30_000

// LaTeX makes \@nodocument equal to \relax at \begin{document}.
const tikzOpening = `%% A figure drawn by exactvlp.
%% To \input this file, put \usepackage{tikz} in the preamble.
%% The next five lines and the last one let it compile by itself as well.
\expandafter\ifx\csname @nodocument\endcsname\relax\else
  \documentclass{article}\usepackage{tikz}
  \usepackage[papersize={%sbp,%sbp},margin=0pt]{geometry}
  \def\exactvlpendfigure{\end{document}}\begin{document}\pagestyle{empty}\noindent
\fi
\begin{tikzpicture}[x=1bp, y=1bp, line join=round, font=\fontsize{8}{10}\selectfont, inner sep=0pt]
\useasboundingbox (0,0) rectangle (%s,%s);
`

// WriteTikZ writes s as a tikzpicture, whose text takes the document's font.
func (s *Sheet) WriteTikZ(w io.Writer) error {
	points := 0
	for _, shape := range s.shapes {
		points += len(shape.points)
	}
	if points > maxTikZPoints {
		return fmt.Errorf("the picture has %d corners, and TikZ is too slow beyond %d: write it as PDF", points, maxTikZPoints)
	}
	origin, size := s.page(widestFont)
	place := func(p Point) string { return "(" + number(p.X-origin.X) + "," + number(p.Y-origin.Y) + ")" }
	var out, body strings.Builder
	fmt.Fprintf(&out, tikzOpening, number(size.X+1), number(size.Y+1), number(size.X), number(size.Y))
	names := map[color.RGBA]string{}
	name := func(c color.RGBA) string {
		if names[c] == "" {
			names[c] = fmt.Sprintf("vlp%d", len(names)+1)
			fmt.Fprintf(&out, "\\definecolor{%s}{RGB}{%d,%d,%d}\n", names[c], c.R, c.G, c.B)
		}
		return names[c]
	}
	for _, shape := range s.shapes {
		var options []string
		style := shape.style
		if style.filled() {
			options = append(options, "fill="+name(style.Fill))
		}
		if style.stroked() {
			options = append(options, "draw="+name(style.Stroke), "line width="+number(style.Width)+"bp")
		}
		if style.dashed() {
			options = append(options, "dash pattern=on "+number(style.Dash[0])+"bp off "+number(style.Dash[1])+"bp")
		}
		path := shape.path(place, " -- ", " -- cycle")
		if shape.radius > 0 {
			path += " circle[radius=" + number(shape.radius) + "]"
		}
		fmt.Fprintf(&body, "\\path[%s] %s;\n", strings.Join(options, ", "), path)
	}
	for _, l := range s.Labels {
		options := "anchor=" + l.pick("base west", "base", "base east")
		if l.Upright {
			options += ", rotate=90"
		}
		fmt.Fprintf(&body, "\\node[%s] at %s {%s};\n", options, place(l.baseline()), texText(l.Text))
	}
	_, err := io.WriteString(w, out.String()+body.String()+"\\end{tikzpicture}%\n\\csname exactvlpendfigure\\endcsname\n")
	return err
}

func texText(t Text) string {
	signs := strings.NewReplacer(" ≈ ", `\approx `, "≈−", `{\approx}{-}`, "≈", `{\approx}`, "−", "-", "×", `{\times}`, "ε", `\varepsilon `)
	var out strings.Builder
	inFormula := false
	for _, run := range t {
		if isFormula := run.Role != Words; isFormula != inFormula {
			out.WriteString("$")
			inFormula = isFormula
		}
		switch run.Role {
		case Words:
			out.WriteString(latex.Escape(run.Text))
		case Subscript:
			out.WriteString("_{" + signs.Replace(run.Text) + "}")
		case Superscript:
			out.WriteString("^{" + signs.Replace(run.Text) + "}")
		default:
			out.WriteString(signs.Replace(run.Text))
		}
	}
	if inFormula {
		out.WriteString("$")
	}
	return out.String()
}
