package vlpjson

import (
	"cmp"
	"slices"
	"strings"

	"github.com/exactvlp/exactvlp/format/internal/text"
	"github.com/exactvlp/exactvlp/model"
)

// oneSense reads "min" or "max", in any of their spellings.
func (r *reader) oneSense() (model.Sense, error) {
	word, err := r.String()
	if err != nil {
		return "", err
	}
	switch strings.ToLower(word) {
	case "max", "maximize", "maximise":
		return model.Max, nil
	case "min", "minimize", "minimise":
		return model.Min, nil
	}
	return "", r.src.Errorf(`the sense is %s, and must be "min" or "max"`, text.Quote(word))
}

func (r *reader) senseList() (senses []model.Sense, err error) {
	senses = []model.Sense{}
	err = r.Array(func() error {
		sense, err := r.oneSense()
		senses = append(senses, sense)
		return err
	})
	return senses, err
}

// sense reads the key "sense" of a problem: one for all objectives, or a list with one for each.
func (p *problemReader) sense() (err error) {
	if p.senseLine = p.src.Line; p.Peek() == '[' {
		p.senses, err = p.senseList()
		return err
	}
	sense, err := p.oneSense()
	p.problem.Maximize = sense == model.Max
	return err
}

// setSenses settles the sense of each objective: its own, or else that of the problem.
func (p *problemReader) setSenses(objectives []element) error {
	senses := slices.Repeat([]model.Sense{model.Min}, len(objectives))
	switch {
	case p.senses != nil && len(p.senses) != len(senses):
		return p.src.ErrorAt(p.senseLine, `"sense" lists %d senses for %d objectives`, len(p.senses), len(senses))
	case p.senses != nil:
		senses = p.senses
	case p.problem.Maximize:
		senses = slices.Repeat([]model.Sense{model.Max}, len(objectives))
	}
	for k, e := range objectives {
		if p.senses != nil && e.sense != "" && e.sense != senses[k] {
			return p.src.ErrorAt(e.line, `objective %d has the sense %q, and the list under "sense" gives it %q`, k+1, e.sense, senses[k])
		}
		senses[k] = cmp.Or(e.sense, senses[k])
	}
	return p.problem.SetSenses(senses...)
}
