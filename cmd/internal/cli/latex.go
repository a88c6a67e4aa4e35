package cli

import (
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/exactvlp/exactvlp/format/latex"
	"github.com/exactvlp/exactvlp/internal/readable"
	"github.com/exactvlp/exactvlp/model"
)

// manyRows is the length from which a table in LaTeX is worth a warning.
const manyRows = 2000

// latexFlags choose the tables of the latex format and of a bundle.
type latexFlags struct {
	tables []string
	label  string
}

func (f *latexFlags) addLatexFlags(cmd *cobra.Command) {
	cmd.Flags().StringSliceVar(&f.tables, "tables", nil,
		"the `LIST` of LaTeX tables: main (the default), vertices, rays, lines, inequalities, equations, solution, or all")
	cmd.Flags().StringVar(&f.label, "label", "", "the \\label `KEY` of the LaTeX table (default: tab: and the file's name)")
}

// checkLatexFlags refuses, before any long work, flags that are wrong or have no effect.
func (a *app) checkLatexFlags(writer resultFormat) error {
	if (len(a.tables) > 0 || a.label != "") && writer.name != "latex" && a.bundle == "" {
		return errors.New("--tables and --label are for LaTeX: add --format latex, or -o with a name that ends in .tex")
	}
	a.solution = a.solution || slices.Contains(a.tables, string(latex.Solution))
	return a.latexOptions("").Validate()
}

var unfitForLabel = regexp.MustCompile(`[^A-Za-z0-9]+`)

// latexOptions returns the options but the names, for a file or a folder that is called path.
func (a *app) latexOptions(path string) latex.WriteOptions {
	o := latex.WriteOptions{Digits: a.digits, Round: !a.exact, Label: a.label}
	for _, table := range a.tables {
		if table == "all" {
			o.Tables = append(o.Tables, latex.Vertices, latex.Rays, latex.Lines, latex.Inequalities, latex.Equations, latex.Solution)
		} else {
			o.Tables = append(o.Tables, latex.Table(table))
		}
	}
	if o.Tables == nil {
		o.Tables = []latex.Table{latex.Main}
	}
	if o.Label == "" {
		stem := strings.TrimSuffix(filepath.Base(path), ".gz")
		stem = strings.Trim(unfitForLabel.ReplaceAllString(strings.TrimSuffix(stem, filepath.Ext(stem)), "-"), "-")
		if o.Label = "tab:" + stem; stem == "" {
			o.Label = "tab:image"
		}
	}
	return o
}

func (a *app) writeLatex(w io.Writer, j *job, result *model.Result) error {
	o := a.latexOptions(j.path)
	if isFile(a.output) {
		o = a.latexOptions(a.output)
	}
	if image := result.Image; image != nil && len(image.Vertices) >= manyRows {
		a.warn(fmt.Sprintf("a table of all %d vertices fills some %d pages: --eps gives fewer", len(image.Vertices), len(image.Vertices)/35))
	}
	problem, result := readable.AsWritten(j.problem, readable.Annotate(j.problem, result))
	o.ObjectiveNames, o.ColumnNames = problem.ObjectiveNames, problem.ColumnNames
	return latex.WriteResult(w, result, o)
}
