// Package groupfile reads the generators of a permutation group, one on each line:
//
//	(1,2,3)(4,5)   # disjoint cycles, as GAP prints them
//	[2, 3, 1, 5, 4]  # the image of each point, with or without brackets and commas
//
// Points count from 1, or are given by name. A name may stand in double quotes.
package groupfile

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"
	"unicode"

	"github.com/exactvlp/exactvlp/format"
)

// A Domain is the things that are permuted.
type Domain struct {
	Size   int
	Plural string         // such as "rows"
	Names  map[string]int // counting from 0; negative if several things have the name
}

// A Generator is a permutation, with its place in the file.
type Generator struct {
	Images []int // of each point, counting from 0
	Line   int
}

// Read reads the file called name. It has at least one permutation.
func Read(r io.Reader, name string, d Domain) ([]Generator, error) {
	text, err := format.Decode(r)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	var generators []Generator
	lines := bufio.NewReader(text)
	for number, more := 1, true; more; number++ {
		line, err := lines.ReadString('\n')
		if more = err == nil; !more && !errors.Is(err, io.EOF) {
			return nil, fmt.Errorf("%s:%d: %w", name, number, err)
		}
		images, err := d.permutation(line)
		if err != nil {
			return nil, fmt.Errorf("%s:%d: %w", name, number, err)
		}
		if images != nil {
			generators = append(generators, Generator{images, number})
		}
	}
	if generators == nil {
		return nil, fmt.Errorf("%s: there is no permutation: write one on each line, such as (1,2,3)(4,5)", name)
	}
	return generators, nil
}

// A token is a bracket, or else a word.
type token struct {
	bracket byte
	word    string
	quoted  bool
}

func isSeparator(r rune) bool { return r == ',' || r == ';' || r == '\uFEFF' || unicode.IsSpace(r) }

func tokens(line string) (list []token, _ error) {
	for {
		switch line = strings.TrimLeftFunc(line, isSeparator); {
		case line == "" || line[0] == '#':
			return list, nil
		case strings.IndexByte("()[]", line[0]) >= 0:
			list, line = append(list, token{bracket: line[0]}), line[1:]
		case line[0] == '"':
			quoted, err := strconv.QuotedPrefix(line)
			if err != nil {
				return nil, errors.New("a name in quotes is not closed, or has a stray backslash")
			}
			word, _ := strconv.Unquote(quoted) // QuotedPrefix has checked it
			list, line = append(list, token{word: word, quoted: true}), line[len(quoted):]
		default:
			end := strings.IndexFunc(line, func(r rune) bool { return isSeparator(r) || strings.ContainsRune("()[]#", r) })
			if end < 0 {
				end = len(line)
			}
			list, line = append(list, token{word: line[:end]}), line[end:]
		}
	}
}

// permutation returns nil for a line that has none.
func (d Domain) permutation(line string) ([]int, error) {
	list, err := tokens(line)
	if err != nil || len(list) == 0 {
		return nil, err
	}
	p := builder{d, make([]int, d.Size), make([]bool, d.Size)}
	for i := range p.images {
		p.images[i] = i
	}
	if list[0].bracket == '(' {
		return p.images, p.cycles(list)
	}
	if list[0].bracket == '[' {
		if list[len(list)-1].bracket != ']' {
			return nil, errors.New(`the list does not end with "]": a permutation takes one line`)
		}
		list = list[1 : len(list)-1]
	}
	return p.images, p.list(list)
}

// A builder changes the identity into the permutation of a line.
type builder struct {
	Domain
	images []int
	used   []bool
}

func (p builder) cycles(list []token) error {
	for len(list) > 0 {
		if list[0].bracket != '(' {
			return errors.New(`expected "(" or the end of the line after a cycle`)
		}
		var cycle []int
		for list = list[1:]; len(list) > 0 && list[0].bracket == 0; list = list[1:] {
			point, err := p.point(list[0])
			if err != nil {
				return err
			}
			cycle = append(cycle, point)
		}
		if len(list) == 0 || list[0].bracket != ')' {
			return errors.New(`a cycle does not end with ")": a permutation takes one line`)
		}
		for k, point := range cycle {
			p.images[point] = cycle[(k+1)%len(cycle)]
		}
		list = list[1:]
	}
	return nil
}

// list reads images. As in GAP, the points beyond the list stay where they are.
func (p builder) list(list []token) error {
	for i, t := range list {
		if t.bracket != 0 {
			return fmt.Errorf("unexpected %q in a list of images: write one permutation on each line", string(t.bracket))
		}
		point, err := p.point(t)
		if err != nil {
			return err
		}
		if point >= len(list) {
			return fmt.Errorf("the list has %d images, and there are %d %s", len(list), p.Size, p.Plural)
		}
		p.images[i] = point
	}
	return nil
}

// point returns the point that t names, which no earlier token of the line has.
func (p builder) point(t token) (int, error) {
	point, known := p.Names[t.word]
	switch isNumber := !t.quoted && strings.Trim(t.word, "0123456789") == ""; {
	case isNumber:
		n, err := strconv.Atoi(t.word)
		if err != nil || n < 1 || n > p.Size {
			return 0, fmt.Errorf("%.40s is out of range: the %s count from 1 to %d", t.word, p.Plural, p.Size)
		}
		point = n - 1
	case !known && p.Names == nil:
		return 0, fmt.Errorf("%.40q is not the number of one of the %s", t.word, p.Plural)
	case !known:
		return 0, fmt.Errorf("%.40q is neither the number nor the name of one of the %s", t.word, p.Plural)
	case point < 0:
		return 0, fmt.Errorf("several %s are called %.40q: use a number", p.Plural, t.word)
	}
	if p.used[point] {
		return 0, fmt.Errorf("%.40q occurs twice in the permutation", t.word)
	}
	p.used[point] = true
	return point, nil
}
