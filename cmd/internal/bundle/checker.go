package bundle

import (
	"io"
	"io/fs"

	"github.com/exactvlp/exactvlp/bindings/python"
	"github.com/exactvlp/exactvlp/docs"
	"github.com/exactvlp/exactvlp/model"
)

const (
	checkerName   = "exactvlp_check.py"
	canonicalName = "problem.canonical.json"
)

// addChecker adds what a referee needs to check the certificate without exactvlp.
func addChecker(s *stage, p *model.Problem) error {
	add := func(name, purpose string, data []byte) error {
		return s.add(name, purpose, func(w io.Writer) error { _, err := w.Write(data); return err })
	}
	problem, err := asJSON(p)
	if err == nil {
		err = add(canonicalName, "the problem as exactvlp read it", problem)
	}
	if err == nil {
		err = add(checkerName, "a second checker, in Python", []byte(python.Checker))
	}
	for _, page := range [...][2]string{{"certificate.md", "the certificate's format, and why it is a proof"}, {"formats.md", "how problem files are read"}} {
		if err != nil {
			break
		}
		var text []byte
		if text, err = fs.ReadFile(docs.Specification, page[0]); err == nil {
			err = add(page[0], page[1], text)
		}
	}
	return err
}

// secondCheck tells a referee how to use it.
func (r readme) secondCheck() []string {
	text := "It reads the problem from " + canonicalName + ", so this trusts that the file states the same problem as " + r.problemName + "."
	switch r.problemName {
	case "problem.vlp", "problem.ine", "problem.ext":
		text += " To rule that out, give it " + r.problemName + " instead: it has a reader of its own, which says so if it cannot take the file."
	}
	return []string{
		"Without exactvlp, Python 3.9 or later is enough:",
		"    python3 " + checkerName + " " + canonicalName + " " + certificateName,
		wrap("This checker shares no code with exactvlp, and is far slower. " + text),
	}
}
