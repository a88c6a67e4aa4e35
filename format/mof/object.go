package mof

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"github.com/exactvlp/exactvlp/format/internal/text"
)

// readTyped reads a function or a set, and returns its type. The type decides which
// keys it must have. The value of each goes to member, and other keys are skipped.
func (p *parser) readTyped(what string, keysByType map[string][]string, member func(kind, key string) error) (kind string, err error) {
	if kind, err = p.peekType(what); err != nil {
		return "", err
	}
	kind = knownSpelling(kind, keysByType)
	keys, supported := keysByType[kind]
	if !supported {
		return "", p.Src.Errorf("the %s %s is not supported: only the affine functions and polyhedral sets of MathOptFormat are", what, text.Quote(kind))
	}
	return kind, p.Fields("this "+kind, keys, func(key string) error {
		if slices.Contains(keys, key) {
			return member(kind, key)
		}
		if key != "type" && key != "head" && key != "description" {
			p.Src.WarnOnce("the key %s is not part of a %s; such keys are ignored", text.Quote(key), kind)
		}
		return p.Skip()
	})
}

// knownSpelling returns the type that a word names in any letter case, or else the word.
func knownSpelling(word string, types map[string][]string) string {
	if _, exact := types[word]; exact {
		return word
	}
	for kind := range types {
		if strings.EqualFold(kind, text.Trim(word)) {
			return kind
		}
	}
	return word
}

// errFound ends a look ahead.
var errFound = errors.New("found")

// peekType looks ahead for the type of an object, which was its "head" before version 0.5.
func (p *parser) peekType(what string) (kind string, err error) {
	ahead := *p.Scanner
	err = ahead.Record(func(key string) (err error) {
		if key != "type" && key != "head" {
			return ahead.Skip()
		}
		kind, err = ahead.String()
		return cmp.Or(err, errFound)
	})
	switch {
	case errors.Is(err, errFound):
		return kind, nil
	case err != nil:
		return "", err
	}
	p.Peek()
	return "", p.Src.Errorf(`this %s has no "type"`, what)
}
