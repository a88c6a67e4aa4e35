package model

// Looking up what a user calls by name.
//
// An identifier in SBML has only letters, digits and underscores. So tools write the
// reaction EX_glc(e) as R_EX_glc__40__e__41__, and undo that when they read it. People
// know both spellings, whichever file they hold.

import (
	"fmt"
	"iter"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"
)

const (
	reactionPrefix   = "R_"
	metabolitePrefix = "M_"

	namesShown = 4 // in a message
)

// A nameIndex finds the items that some words name. It holds no others, since a
// problem may have millions of variables.
type nameIndex[T any] struct {
	prefix             string
	byName, byBareName map[string][]T
}

// newNameIndex also enters what follows a colon in a word.
func newNameIndex[T any](words []string, prefix string, items iter.Seq2[T, string]) nameIndex[T] {
	x := nameIndex[T]{prefix, map[string][]T{}, map[string][]T{}}
	for _, word := range words {
		_, unqualified, _ := strings.Cut(word, ":")
		for _, name := range []string{word, unqualified} {
			x.byName[name], x.byBareName[unescape(name)], x.byBareName[x.bare(name)] = nil, nil, nil
		}
	}
	enter := func(index map[string][]T, name string, item T) {
		if list, wanted := index[name]; wanted {
			index[name] = append(list, item)
		}
	}
	for item, name := range items {
		enter(x.byName, name, item)
		enter(x.byBareName, x.bare(name), item)
	}
	return x
}

// bare returns a name as COBRApy shows it.
func (x nameIndex[T]) bare(name string) string { return strings.TrimPrefix(unescape(name), x.prefix) }

// respelled returns the items whose name is the word in any spelling.
func (x nameIndex[T]) respelled(word string) []T {
	found := x.byBareName[unescape(word)]
	if bare := x.bare(word); bare != unescape(word) {
		return slices.Concat(found, x.byBareName[bare])
	}
	return found
}

// unescape replaces each "__N__" by the character with the decimal code N.
func unescape(name string) string {
	var plain strings.Builder
	for rest := name; ; {
		before, after, found := strings.Cut(rest, "__")
		if !found {
			if plain.Len() == 0 {
				return name
			}
			return plain.String() + rest
		}
		plain.WriteString(before)
		digits, tail, closed := strings.Cut(after, "__")
		if code, err := strconv.ParseUint(digits, 10, 21); closed && err == nil && utf8.ValidRune(rune(code)) {
			plain.WriteRune(rune(code))
			rest = tail
		} else {
			plain.WriteByte('_')
			rest = rest[len(before)+1:]
		}
	}
}

// suggest ends the message about an unknown word with the names that are nearest to
// it, or else with some that contain it. It returns "" if there are none.
func suggest[T any](word string, items iter.Seq2[T, string]) string {
	fold := func(name string) string {
		name = unescape(name)
		if strings.HasPrefix(name, reactionPrefix) || strings.HasPrefix(name, metabolitePrefix) {
			name = name[len(reactionPrefix):]
		}
		return strings.ToLower(name)
	}
	var near, containing []string
	add := func(list []string, name string) []string {
		if name = strconv.Quote(name); len(list) == namesShown || slices.Contains(list, name) {
			return list
		}
		return append(list, name)
	}
	word = fold(word)
	typed := []rune(word)
	limit := max(0, min(len(typed)/3+1, len(typed)-1, 3))
	for _, name := range items {
		folded := fold(name)
		switch distance := editDistance(typed, []rune(folded), limit); {
		case distance < limit:
			near, limit = add(nil, name), distance
		case distance == limit:
			near = add(near, name)
		}
		if len(typed) > 2 && strings.Contains(folded, word) {
			containing = add(containing, name)
		}
	}
	if near == nil || limit > 1 && containing != nil {
		near = containing
	}
	if near == nil {
		return ""
	}
	return "; did you mean " + strings.Join(near, " or ") + "?"
}

// listSome ends a message with the first few names of one kind, if there are any.
func listSome(noun string, count int, nameOf func(int) string) string {
	if count == 0 {
		return ""
	}
	var names []string
	for k := range min(count, namesShown) {
		names = append(names, plain(nameOf(k)))
	}
	if count > namesShown {
		names[namesShown-1] += fmt.Sprintf(" and %d more", count-namesShown)
	}
	return fmt.Sprintf("; %ss: %s", noun, strings.Join(names, ", "))
}

// editDistance returns Levenshtein's distance, or some number above the limit if
// it is that large. It is written out because the checker trusts this package,
// which therefore imports no other module.
func editDistance(a, b []rune, limit int) int {
	if max(len(a)-len(b), len(b)-len(a)) > limit {
		return limit + 1
	}
	row := make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i, x := range a {
		replace := row[0]
		row[0] = i + 1
		for j, y := range b {
			if x != y {
				replace++
			}
			replace, row[j+1] = row[j+1], min(replace, row[j]+1, row[j+1]+1)
		}
	}
	return row[len(b)]
}
