package model

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// A Selection chooses the coordinates of a projection by name. The zero value
// chooses all objectives.
//
// A word is the number of an objective, counting from 1, or the name of an
// objective or a variable. Where a problem has no names, they are y1, y2, … and
// x1, x2, …. If a name is taken twice or is a number, "objective:" or "variable:"
// before it says what is meant; a number that is no name then counts in that list.
//
// A word that is no name may spell one as SBML or COBRApy does: with or without "R_"
// before it, and with "__45__" for "-", and likewise for any character.
type Selection struct {
	// Keep lists the coordinates, in order. It may mix objectives and variables.
	Keep []string

	// Eliminate, in place of Keep, lists either objectives or variables. The
	// others of that kind are kept, in the problem's order.
	Eliminate []string
}

// IsZero reports whether s names nothing.
func (s Selection) IsZero() bool { return len(s.Keep)+len(s.Eliminate) == 0 }

// Select returns the reading that projects p as s says. Pass it to [Problem.As].
func (p *Problem) Select(s Selection) (Reading, error) {
	if err := p.Validate(); err != nil {
		return Reading{}, err
	}
	verb, participle, words := "keep", "kept", s.Keep
	if len(s.Eliminate) > 0 {
		if len(s.Keep) > 0 {
			return Reading{}, errors.New("name the coordinates to keep or those to eliminate, not both")
		}
		verb, participle, words = "eliminate", "eliminated", s.Eliminate
	}
	if len(words) == 0 {
		return Reading{Projection: true}, nil
	}
	var chosen []Coordinate
	names, seen := newDirectory(p, words), map[Coordinate]bool{}
	for _, word := range words {
		c, err := names.find(word)
		if err != nil {
			return Reading{}, fmt.Errorf("cannot %s %s: %w", verb, spellWord(word), err)
		}
		if seen[c] {
			return Reading{}, fmt.Errorf("%s is %s twice", spellWord(word), participle)
		}
		chosen, seen[c] = append(chosen, c), true
	}
	if len(s.Eliminate) > 0 {
		return p.projectionWithout(chosen, seen)
	}
	return projectionOnto(chosen), nil
}

func (p *Problem) projectionWithout(list []Coordinate, eliminated map[Coordinate]bool) (Reading, error) {
	first := list[0]
	if i := slices.IndexFunc(list, func(c Coordinate) bool { return c.Variable != first.Variable }); i >= 0 {
		return Reading{}, fmt.Errorf("cannot eliminate both the %s %q and the %s %q: name the coordinates to keep instead",
			first.kind(), p.nameOf(first), list[i].kind(), p.nameOf(list[i]))
	}
	left := slices.DeleteFunc(p.coordinatesOfKind(first.Variable), func(c Coordinate) bool { return eliminated[c] })
	if len(left) == 0 {
		return Reading{}, fmt.Errorf("nothing is left: every %s is eliminated", p.noun(first))
	}
	return projectionOnto(left), nil
}

// noun calls an objective a coordinate where there is nothing else to keep.
func (p *Problem) noun(c Coordinate) string {
	if len(p.ColumnBounds) == 0 {
		return "coordinate"
	}
	return c.kind()
}

func spellWord(word string) string {
	if n, err := strconv.Atoi(word); err == nil {
		return "coordinate " + strconv.Itoa(n)
	}
	return strconv.Quote(word)
}

// A directory looks up the coordinates of a problem by name.
type directory struct {
	p *Problem
	nameIndex[Coordinate]
}

func newDirectory(p *Problem, words []string) directory {
	return directory{p, newNameIndex(words, reactionPrefix, p.namedCoordinates)}
}

// namedCoordinates yields the objectives, and then the variables.
func (p *Problem) namedCoordinates(yield func(Coordinate, string) bool) {
	for _, variable := range []bool{false, true} {
		for k := range p.countOfKind(variable) {
			if c := (Coordinate{variable, k}); !yield(c, p.nameOf(c)) {
				return
			}
		}
	}
}

func (d directory) find(word string) (Coordinate, error) {
	if n, err := strconv.Atoi(word); err == nil {
		c, err := d.numbered(false, n)
		if err != nil && len(d.byName[word]) > 0 {
			err = fmt.Errorf("%w; a bare number counts objectives, so write %s", err, d.qualified(d.byName[word][0]))
		}
		return c, err
	}
	found := d.byName[word]
	if kind, name, ok := strings.Cut(word, ":"); found == nil && ok && (kind == "objective" || kind == "variable") {
		variable := kind == "variable"
		if found = ofKind(variable, d.byName[name]); len(found) == 0 {
			if n, err := strconv.Atoi(name); err == nil {
				return d.numbered(variable, n)
			}
			found = ofKind(variable, d.respelled(name))
		}
		if len(found) == 0 {
			return Coordinate{}, fmt.Errorf("no %s has this name%s", kind, d.advice(name))
		}
	} else if found == nil {
		found = d.respelled(word)
	}
	switch {
	case len(found) == 0 && len(d.p.ColumnBounds) == 0:
		return Coordinate{}, errors.New("no coordinate has this name" + d.advice(word))
	case len(found) == 0:
		return Coordinate{}, errors.New("no objective or variable has this name" + d.advice(word))
	case len(found) == 1:
		return found[0], nil
	}
	first, last := found[0], found[len(found)-1]
	if a, b := d.p.nameOf(first), d.p.nameOf(last); a != b {
		return Coordinate{}, fmt.Errorf("it may stand for %q or %q", a, b)
	}
	what := "both an objective and a variable"
	if first.Variable == last.Variable {
		what = fmt.Sprintf("%d %ss", len(found), first.kind())
	}
	return Coordinate{}, fmt.Errorf("it is the name of %s: write %s or %s", what, d.qualified(first), d.qualified(last))
}

func ofKind(variable bool, list []Coordinate) []Coordinate {
	return slices.DeleteFunc(slices.Clone(list), func(c Coordinate) bool { return c.Variable != variable })
}

func (d directory) numbered(variable bool, n int) (Coordinate, error) {
	c := Coordinate{variable, n - 1}
	if !d.p.has(c) {
		return c, fmt.Errorf("they count from 1 to %d", d.p.countOfKind(variable))
	}
	return c, nil
}

// qualified returns the word for c that states its kind.
func (d directory) qualified(c Coordinate) string {
	name := d.p.nameOf(c)
	if len(ofKind(c.Variable, d.byName[name])) > 1 {
		name = strconv.Itoa(c.Index + 1)
	}
	return plain(c.kind() + ":" + name)
}

// advice ends the message about an unknown name: with the names that are near it,
// or else with the first few that there are.
func (d directory) advice(word string) string {
	if slices.Contains(d.p.RowNames, word) {
		return "; it is the name of a constraint"
	}
	if near := suggest(word, d.p.namedCoordinates); near != "" {
		return near
	}
	var text string
	for _, variable := range []bool{false, true} {
		nameOf := func(k int) string { return d.p.nameOf(Coordinate{variable, k}) }
		text += listSome(d.p.noun(Coordinate{Variable: variable}), d.p.countOfKind(variable), nameOf)
	}
	return text
}
