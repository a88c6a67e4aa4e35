package model

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/exactvlp/exactvlp/rat"
)

// An Override replaces the bounds of a variable or a constraint.
type Override struct {
	// Name is spelled as in a [Selection]; the prefix of a constraint in SBML is "M_".
	// "variable:" or "constraint:" before it says what is meant. A number that is no
	// name then counts in that list, from 1.
	Name string

	Bounds rat.Interval

	// These leave one end as the problem has it, whatever Bounds says.
	KeepLower, KeepUpper bool
}

// WithBounds returns p with the overrides applied, in order. That is another problem,
// with its own digest and certificates. It shares all but the bounds with p.
func (p *Problem) WithBounds(overrides ...Override) (*Problem, error) {
	if err := p.Validate(); err != nil {
		return nil, err
	}
	changed := *p
	changed.ColumnBounds, changed.RowBounds = slices.Clone(p.ColumnBounds), slices.Clone(p.RowBounds)
	words := make([]string, len(overrides))
	for k, o := range overrides {
		words[k] = o.Name
	}
	lists := boundLists{
		{kind: "variable", bounds: changed.ColumnBounds, nameOf: func(j int) string { return p.nameOf(Coordinate{true, j}) }},
		{kind: "constraint", bounds: changed.RowBounds, nameOf: p.rowName},
	}
	for k, prefix := range []string{reactionPrefix, metabolitePrefix} {
		lists[k].nameIndex = newNameIndex(words, prefix, lists[k].names)
	}
	for _, o := range overrides {
		in, err := lists.find(o.Name)
		if errors.Is(err, errUnknownName) {
			err = fmt.Errorf("%w%s", err, lists.advice(o.Name, p.ObjectiveNames))
		}
		if err != nil {
			return nil, fmt.Errorf("cannot bound %q: %w", o.Name, err)
		}
		if !o.KeepLower {
			in.Lo, in.HasLo = o.Bounds.Lo, o.Bounds.HasLo
		}
		if !o.KeepUpper {
			in.Hi, in.HasHi = o.Bounds.Hi, o.Bounds.HasHi
		}
	}
	return &changed, nil
}

// rowName returns the name of a row, or else the one that an LP file would give it.
func (p *Problem) rowName(i int) string {
	if i < len(p.RowNames) && p.RowNames[i] != "" {
		return p.RowNames[i]
	}
	return "c" + strconv.Itoa(i+1)
}

// A boundList is the variables or the constraints of a problem.
type boundList struct {
	kind   string
	bounds []rat.Interval
	nameOf func(int) string
	nameIndex[int]
}

func (l boundList) names(yield func(int, string) bool) {
	for k := range l.bounds {
		if !yield(k, l.nameOf(k)) {
			return
		}
	}
}

type boundLists []boundList

var errUnknownName = errors.New("no variable or constraint has this name")

// find prefers a name as it is written, then a qualified word, and then another spelling.
func (lists boundLists) find(word string) (*rat.Interval, error) {
	in, err := lists.only(func(l boundList) []int { return l.byName[word] })
	if !errors.Is(err, errUnknownName) {
		return in, err
	}
	kind, name, qualified := strings.Cut(word, ":")
	k := slices.IndexFunc(lists, func(l boundList) bool { return l.kind == kind })
	if !qualified || k < 0 {
		return lists.only(func(l boundList) []int { return l.respelled(word) })
	}
	found := lists[k].byName[name]
	if n, err := strconv.Atoi(name); found == nil && err == nil {
		if n < 1 || n > len(lists[k].bounds) {
			return nil, fmt.Errorf("the %ss count from 1 to %d", kind, len(lists[k].bounds))
		}
		found = []int{n - 1}
	} else if found == nil {
		found = lists[k].respelled(name)
	}
	if len(found) == 0 {
		return nil, fmt.Errorf("no %s has this name%s", kind, suggest(name, lists[k].names))
	}
	return lists[k : k+1].only(func(boundList) []int { return found })
}

// only returns the bounds of the one item that matches.
func (lists boundLists) only(matches func(boundList) []int) (in *rat.Interval, err error) {
	var choices []string
	for _, l := range lists {
		found := matches(l)
		for _, k := range found[:min(len(found), namesShown)] {
			name := l.nameOf(k)
			if len(l.byName[name]) > 1 {
				name = strconv.Itoa(k + 1)
			}
			in, choices = &l.bounds[k], append(choices, plain(l.kind+":"+name))
		}
	}
	switch len(choices) {
	case 0:
		return nil, errUnknownName
	case 1:
		return in, nil
	}
	return nil, errors.New("the name is ambiguous: write " + strings.Join(choices, " or "))
}

// advice ends the message about an unknown name.
func (lists boundLists) advice(word string, objectives []string) (text string) {
	if slices.Contains(objectives, word) {
		return "; it is the name of an objective"
	}
	if _, err := strconv.Atoi(word); err == nil {
		return fmt.Sprintf("; to count them, write variable:%s or constraint:%[1]s", word)
	}
	text = suggest(word, func(yield func(int, string) bool) {
		for _, l := range lists {
			for k, name := range l.names {
				if !yield(k, name) {
					return
				}
			}
		}
	})
	if text != "" {
		return text
	}
	for _, l := range lists {
		text += listSome(l.kind, len(l.bounds), l.nameOf)
	}
	return text
}
