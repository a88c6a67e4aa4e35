package cli

// The flag --bound. It is applied as the file is read, so everything after that is
// about the changed problem: its digest is in certificates and checkpoints.

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/exactvlp/exactvlp/format/auto"
	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
)

type boundFlags struct {
	overrides    []model.Override
	boundCommand *cobra.Command // the one that was given the flag
	asWritten    *model.Problem // before the overrides, if there are any
}

// addBoundFlag adds --bound to a command that reads one problem. Between the operands
// of the others, it could not say which is meant.
func (f *boundFlags) addBoundFlag(cmd *cobra.Command) {
	if strings.Contains(cmd.Use, "FILE") {
		cmd.Flags().Var(boundFlag{f, cmd}, "bound", "replace the bounds of a variable or constraint: x=0, x=-5:inf, or x=:10 for one end (repeatable)")
	}
}

type boundFlag struct {
	*boundFlags
	cmd *cobra.Command
}

func (boundFlag) Type() string { return "NAME=LO:HI" }

func (boundFlag) String() string { return "" }

func (f boundFlag) Set(text string) error {
	o, err := parseOverride(text)
	f.overrides, f.boundCommand = append(f.overrides, o), f.cmd
	return err
}

// parseOverride reads NAME=V, NAME=LO:HI, NAME>=LO or NAME<=HI. The last "=" counts, so
// a name may hold anything.
func parseOverride(text string) (o model.Override, err error) {
	errSyntax := errors.New("write NAME=VALUE or NAME=LOWER:UPPER; an end may be inf, or be left out to keep it")
	at := strings.LastIndexByte(text, '=')
	if at < 0 {
		return o, errSyntax
	}
	name, value := text[:at], text[at+1:]
	lower, upper, isRange := strings.Cut(value, ":")
	switch {
	case strings.HasSuffix(name, ">") && !isRange:
		name = name[:at-1]
	case strings.HasSuffix(name, "<") && !isRange:
		name, lower, upper = name[:at-1], "", value
	case !isRange:
		upper = value
	}
	o.Name, lower, upper = strings.TrimSpace(name), strings.TrimSpace(lower), strings.TrimSpace(upper)
	if unquoted, err := strconv.Unquote(o.Name); err == nil && o.Name[0] == '"' {
		o.Name = unquoted
	}
	if o.KeepLower, o.KeepUpper = lower == "", upper == ""; o.Name == "" || o.KeepLower && o.KeepUpper {
		return o, errSyntax
	}
	if o.Bounds.Lo, o.Bounds.HasLo, err = parseEnd(lower, "a lower", -1); err != nil {
		return o, err
	}
	o.Bounds.Hi, o.Bounds.HasHi, err = parseEnd(upper, "an upper", 1)
	return o, err
}

// parseEnd reads one end of an interval, which may be infinite with the given sign.
func parseEnd(word, which string, sign int) (x rat.Rat, finite bool, err error) {
	if word == "" {
		return x, false, nil
	}
	size, negative := strings.CutPrefix(strings.TrimPrefix(strings.ToLower(word), "+"), "-")
	if size == "inf" || size == "infinity" {
		if negative != (sign < 0) {
			err = fmt.Errorf("%s bound cannot be %s", which, word)
		}
		return x, false, err
	}
	if x, err = rat.Parse(word); err != nil {
		return x, false, fmt.Errorf("%q is not a number: write NAME=VALUE or NAME=LOWER:UPPER, with numbers such as -2.5, 1/3 or inf", word)
	}
	return x, true, nil
}

// spellOverride writes an override as the flag takes it. A name that is not one
// printable word is quoted, so that it cannot pass for a part of a verdict.
func spellOverride(o model.Override) string {
	name := o.Name
	if quoted := strconv.Quote(name); strings.ContainsAny(name, " <>") || quoted[1:len(quoted)-1] != name {
		name = quoted
	}
	end := func(x rat.Rat, finite, kept bool, infinity string) string {
		switch {
		case kept:
			return ""
		case finite:
			return x.String()
		}
		return infinity
	}
	lower, upper := end(o.Bounds.Lo, o.Bounds.HasLo, o.KeepLower, "-inf"), end(o.Bounds.Hi, o.Bounds.HasHi, o.KeepUpper, "inf")
	if lower == upper {
		return name + "=" + lower
	}
	return name + "=" + lower + ":" + upper
}

// overridden returns the phrase that limits a verdict under --bound.
func (f *boundFlags) overridden() string {
	words := make([]string, len(f.overrides))
	for k, o := range f.overrides {
		words[k] = spellOverride(o)
	}
	return "with bounds overridden (" + strings.Join(words, ", ") + ")"
}

// overrideBounds applies --bound to an input that has just been read.
func (a *app) overrideBounds(path string, input *auto.Input) error {
	switch {
	case len(a.overrides) == 0:
		return nil
	case input.Result != nil && a.boundCommand.Flags().Changed("problem"):
		return nil // the flag is about that problem
	case input.Result != nil || input.CDD != nil:
		return fmt.Errorf("%s: --bound goes with a problem, and this is a polyhedron or a result: to cut it, use calc intersect", displayName(path))
	}
	changed, err := input.Problem.WithBounds(a.overrides...)
	if err != nil {
		return fmt.Errorf("%s: %w", displayName(path), err)
	}
	a.warnOfEmptied(input.Problem.ColumnBounds, changed.ColumnBounds)
	a.warnOfEmptied(input.Problem.RowBounds, changed.RowBounds)
	a.asWritten, input.Problem = input.Problem, changed
	return nil
}

// warnOfEmptied points out the usual slip: one end is moved past the other.
func (a *app) warnOfEmptied(before, after []rat.Interval) {
	for k, in := range after {
		if in.IsEmpty() && !before[k].IsEmpty() {
			a.warn(fmt.Sprintf("--bound turns the bounds %v into %v, so the problem is infeasible", before[k], in))
		}
	}
}

// whyDigestsDiffer advises on a certificate that is about another problem than the one read.
func (a *app) whyDigestsDiffer(c *model.Certificate) string {
	switch {
	case a.asWritten == nil:
		return "a certificate does not record --bound or --dialect, so give those with which it was made"
	case a.asWritten.Digest() == c.Digest:
		return "it is about the file as it is written, so leave out --bound"
	}
	return "a certificate does not record --bound, so give exactly the bounds with which it was made"
}
