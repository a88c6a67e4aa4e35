package sbml

// The XML of a model. Package encoding/xml reads the elements that matter. Most of a
// genome-scale file is notes, annotations and genes, and there only the tags are
// counted, which is many times faster. No entity is ever expanded, except XML's own five.

import (
	"bytes"
	"encoding/xml"
	"errors"
	"io"
	"regexp"
	"strings"

	"github.com/exactvlp/exactvlp/format/internal/assemble"
	"github.com/exactvlp/exactvlp/format/internal/text"
)

// An element is a start tag.
type element struct {
	name  string // with "fbc:" or the like before it, unless it belongs to the core or to MathML
	attrs []xml.Attr
	line  int
}

// A scanner is a position in XML text. It keeps src.Line up to date.
type scanner struct {
	src      *assemble.Source
	in       *strings.Reader
	decoder  *xml.Decoder
	packages map[string]string // by namespace

	line, counted int // the line of the offset counted
}

func newScanner(src *assemble.Source) *scanner {
	s := &scanner{src: src, in: strings.NewReader(src.All()), packages: map[string]string{}, line: 1}
	s.decoder = xml.NewDecoder(s.in) // which takes single bytes, so that skip can move it on
	s.decoder.CharsetReader = func(_ string, decoded io.Reader) (io.Reader, error) { return decoded, nil }
	return s
}

func (s *scanner) offset() int { return len(s.src.All()) - s.in.Len() }

func (s *scanner) updateLine() {
	s.line += strings.Count(s.src.All()[s.counted:s.offset()], "\n")
	s.counted, s.src.Line = s.offset(), s.line
}

// token returns nil at the end of the text.
func (s *scanner) token() (xml.Token, error) {
	s.updateLine()
	token, err := s.decoder.Token()
	if errors.Is(err, io.EOF) {
		return nil, nil
	}
	if err != nil {
		s.updateLine()
		message := strings.TrimPrefix(err.Error(), "xml: ")
		if syntax, ok := errors.AsType[*xml.SyntaxError](err); ok {
			message = syntax.Msg
		}
		if strings.HasPrefix(message, "unexpected EOF") {
			return nil, s.src.CutShort("</sbml>")
		}
		return nil, s.src.Errorf("this is not well-formed XML: %.200s", message)
	}
	if d, ok := token.(xml.Directive); ok && bytes.Contains(d, []byte("<!")) {
		return nil, s.src.Errorf("a DOCTYPE that declares entities or attributes is not supported")
	}
	return token, s.src.Step()
}

// content reads up to the end of the current element. It hands each child to a
// function that must read or skip it, and the text between them to another.
func (s *scanner) content(child func(element) error, chars func([]byte)) error {
	for {
		token, err := s.token()
		switch t := token.(type) {
		case nil, xml.EndElement:
			return err
		case xml.StartElement:
			name := t.Name.Local
			if pkg := s.packageOf(t.Name.Space); pkg != "" {
				name = pkg + ":" + name
			}
			if err == nil {
				err = child(element{name, t.Attr, s.line})
			}
		case xml.CharData:
			if chars != nil {
				chars(t)
			}
		}
		if err != nil {
			return err
		}
	}
}

var (
	coreNamespace    = regexp.MustCompile(`^$|sbml\.org/sbml/level\d+(/version\d+)?(/core)?/?$|w3\.org/1998/Math/MathML$`)
	packageNamespace = regexp.MustCompile(`sbml\.org/sbml/level3/version\d+/(\w+)/version(\d+)/?$`)
)

// packageOf returns "" for the core and MathML, the name of an SBML package, or else
// "unknown". The decoder gives the prefix as the namespace if the file declares none.
func (s *scanner) packageOf(namespace string) string {
	const unknown, longest = "unknown", 200 // a namespace is written once, and comes with every element
	if len(namespace) > longest {
		return unknown
	}
	pkg, known := s.packages[namespace]
	if known {
		return pkg
	}
	switch match := packageNamespace.FindStringSubmatch(namespace); {
	case match != nil:
		pkg = match[1]
	case namespace == "fbc":
		pkg = namespace
	case !coreNamespace.MatchString(namespace):
		pkg = unknown
	}
	s.packages[namespace] = pkg
	return pkg
}

// attr returns an attribute of the core or of fbc, or "". Writers differ in where
// they put the prefix "fbc:", so it makes no difference.
func (s *scanner) attr(e element, name string) (value string, err error) {
	found := false
	for _, a := range e.attrs {
		if a.Name.Local != name {
			continue
		}
		if pkg := s.packageOf(a.Name.Space); pkg != "" && pkg != "fbc" {
			continue
		}
		if found && value != text.Trim(a.Value) {
			return "", s.src.ErrorAt(e.line, "<%s> gives %q twice", e.name, name)
		}
		value, found = text.Trim(a.Value), true
	}
	return value, nil
}

// skip passes over the content of the element that has just been opened. The decoder
// reads the end tag, and so notices if the tags in between do not pair off.
func (s *scanner) skip() error {
	all := s.src.All()
	at := s.offset()
	for depth := 0; !strings.HasSuffix(all[:s.offset()], "/>"); {
		next := strings.IndexByte(all[at:], '<')
		if next < 0 {
			at = len(all)
			break
		}
		at += next
		length, opens := markup(all[at:])
		if depth += opens; depth < 0 {
			break
		}
		at += length
		if err := s.src.Step(); err != nil {
			return err
		}
	}
	_, _ = s.in.Seek(int64(at), io.SeekStart) // at lies in the text
	_, err := s.token()
	return err
}

// markup measures the tag, comment or section at the start of rest. It also returns
// 1 for a start tag, -1 for an end tag, and 0 for anything else.
func markup(rest string) (length, opens int) {
	for _, kind := range [...]struct {
		start, end string
		opens      int
	}{{"</", ">", -1}, {"<!--", "-->", 0}, {"<![CDATA[", "]]>", 0}, {"<?", "?>", 0}} {
		if inner, ok := strings.CutPrefix(rest, kind.start); ok {
			_, after, _ := strings.Cut(inner, kind.end)
			return len(rest) - len(after), kind.opens
		}
	}
	for i := 1; i < len(rest); i++ {
		switch c := rest[i]; c {
		case '"', '\'':
			_, after, _ := strings.Cut(rest[i+1:], rest[i:i+1])
			i = len(rest) - len(after) - 1
		case '>':
			if rest[i-1] == '/' {
				return i + 1, 0
			}
			return i + 1, 1
		}
	}
	return len(rest), 0
}
