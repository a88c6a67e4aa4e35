package vlpjson

import (
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
)

// WriteProblem writes all of p, so that [ReadProblem] gives it back. The names
// of its variables, if it has any, must be distinct and not empty.
func WriteProblem(w io.Writer, p *model.Problem) error {
	if err := p.Validate(); err != nil {
		return err
	}
	keys, err := columnKeys(p)
	if err != nil {
		return err
	}
	out := newWriter(w)
	return out.document(func() {
		if p.Name != "" {
			out.key("name")
			out.String(quote(p.Name))
		}
		out.key("sense")
		if p.Maximize {
			out.String(`"max"`)
		} else {
			out.String(`"min"`)
		}
		out.list("variables", len(p.ColumnBounds), func(j int) {
			out.element(p.ColumnNames, j, boundMembers(p.ColumnBounds[j])...)
		})
		out.list("objectives", len(p.Objectives), func(k int) {
			members := []string{coefficientsMember(p.Objectives[k], keys)}
			if p.Offset != nil && !p.Offset[k].IsZero() {
				members = append(members, `"offset": `+quoteNumber(p.Offset[k]))
			}
			out.element(p.ObjectiveNames, k, members...)
		})
		out.list("constraints", len(p.Rows), func(i int) {
			out.element(p.RowNames, i, append([]string{coefficientsMember(p.Rows[i], keys)}, boundMembers(p.RowBounds[i])...)...)
		})
		out.ordering(p)
	})
}

// columnKeys returns the quoted key of each variable: its name, or its number.
func columnKeys(p *model.Problem) ([]string, error) {
	keys := make([]string, len(p.ColumnBounds))
	for j := range keys {
		keys[j] = `"` + strconv.Itoa(j+1) + `"`
	}
	taken := map[string]bool{`""`: true}
	for j, name := range p.ColumnNames {
		if keys[j] = quote(name); taken[keys[j]] {
			return nil, fmt.Errorf("the name of variable %d, %q, is empty or repeated", j+1, name)
		}
		taken[keys[j]] = true
	}
	return keys, nil
}

func (w *writer) element(names []string, i int, members ...string) {
	if names != nil {
		members = append([]string{`"name": ` + quote(names[i])}, members...)
	}
	w.String("{" + strings.Join(members, ", ") + "}")
}

func (w *writer) ordering(p *model.Problem) {
	if p.Cone.Kind != model.ConeOrthant {
		key := "generators"
		if p.Cone.Kind == model.ConeInequalities {
			key = "inequalities"
		}
		w.object("cone", func() { w.matrix(key, p.Cone.Vectors) })
	}
	if p.DualityParameter != nil {
		w.key("duality_parameter")
		w.vector(p.DualityParameter)
	}
}

func coefficientsMember(row rat.Sparse, keys []string) string {
	entries := make([]string, len(row))
	for k, e := range row {
		entries[k] = keys[e.Index] + ": " + quoteNumber(e.Value)
	}
	return `"coefficients": {` + strings.Join(entries, ", ") + "}"
}

func boundMembers(bounds rat.Interval) []string {
	if bounds.HasLo && bounds.HasHi && bounds.Lo.Equal(bounds.Hi) {
		return []string{`"equals": ` + quoteNumber(bounds.Lo)}
	}
	var members []string
	if bounds.HasLo {
		members = append(members, `"lower": `+quoteNumber(bounds.Lo))
	}
	if bounds.HasHi {
		members = append(members, `"upper": `+quoteNumber(bounds.Hi))
	}
	return members
}
