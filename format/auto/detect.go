package auto

import (
	"errors"
	"regexp"
	"strings"

	"github.com/exactvlp/exactvlp/format/internal/jsonscan"
	"github.com/exactvlp/exactvlp/format/internal/text"
)

type fileKind int

const (
	unknownFile fileKind = iota
	emptyFile
	vlpFile
	mpsFile
	lpFile
	cddFile
	jsonProblem
	jsonResult
	jsonPolyhedron
	sbmlFile
	cobraFile
	mofFile
	tableFile
	workbook
)

const mofExtension = ".mof.json"

// detect looks for the first line that only one format has. Failing that, the
// file is faulty, and the likeliest reader is picked to say how.
func detect(src *text.Source, extension string) fileKind {
	switch scanner := jsonscan.New(src); {
	case strings.HasPrefix(src.All(), "PK\x03\x04"):
		return workbook
	case scanner.Peek() == '{':
		return detectJSON(scanner, src.All(), extension)
	case isXML(src.All()):
		return sbmlFile
	case strings.HasPrefix(src.All(), "kind,constant"):
		return tableFile
	case hasMatrix(src):
		return cddFile
	case isListOfLists(src.All()):
		return jsonPolyhedron
	}
	likely, last := emptyFile, ""
	for src.Next() {
		f := src.Fields()
		if f[0][0] == '\\' {
			continue
		}
		if likely == emptyFile {
			likely = byOpening(f[0])
		}
		if kind := bySignature(f, likely); kind != unknownFile {
			return kind
		}
		if f[0][0] != '#' && strings.ContainsAny(src.Text(), "0123456789") {
			last = src.Text()
		}
	}
	named := byExtension(extension)
	numbers, words := countCells(last)
	switch {
	case likely == emptyFile:
		return likely
	case named == tableFile, named == unknownFile && (numbers > 1 && words == 0 || numbers > 0 && likely == unknownFile):
		return tableFile // a header may begin as another format does
	case likely != unknownFile:
		return likely
	}
	return named
}

// xmlOpening matches what can open an SBML file. Any other "<" may open the title of
// an .ine file or a table.
var xmlOpening = regexp.MustCompile(`^<(\?xml\s|!--|!DOCTYPE\s|(\w+:)?sbml[\s>])`)

func isXML(all string) bool { return xmlOpening.MatchString(text.Trim(all)) }

func isListOfLists(all string) bool {
	rest, ok := strings.CutPrefix(text.Trim(all), "[")
	return ok && strings.HasPrefix(text.Trim(rest), "[")
}

// countCells counts the numbers and the other words in a row of a table.
func countCells(line string) (numbers, words int) {
	for cell := range strings.FieldsFuncSeq(line, func(r rune) bool { return text.IsSpace(r) || strings.ContainsRune(`,;|"`, r) }) {
		if _, err := text.ParseNumber(cell); err == nil {
			numbers++
		} else {
			words++
		}
	}
	return numbers, words
}

// hasMatrix looks for "begin ROWS COLUMNS TYPE". Any text may stand before it, even
// text that opens another format, but the comments of those formats do not count.
func hasMatrix(src *text.Source) bool {
	if !strings.Contains(src.All(), "begin") {
		return false
	}
	seen := 0 // of the four words
	for lines := src.Ahead(); lines.Next(); {
		f := lines.Fields()
		if seen == 0 && (f[0] == "c" || f[0][0] == '#') {
			continue
		}
		for _, word := range f {
			if word[0] == '\\' || word[0] == '*' && (seen != 1 || len(word) == 1) {
				break
			}
			switch {
			case word == "begin":
				seen = 1
			case (seen == 1 || seen == 2) && strings.Trim(word, "*0123456789") == "":
				seen++
			case seen == 3 && (word == "integer" || word == "rational" || word == "real"):
				return true
			default:
				seen = 0
			}
		}
	}
	return false
}

// byOpening is no proof, because free text may open an .ine file.
func byOpening(word string) fileKind {
	switch word, _, _ = strings.Cut(strings.ToLower(word), `\`); strings.TrimSuffix(word, ":") {
	case "subject", "minimize", "minimise", "minimum", "min", "maximize", "maximise", "maximum", "max":
		return lpFile
	case "name":
		return mpsFile
	case "c", "p":
		return vlpFile
	}
	return unknownFile
}

func bySignature(f []string, likely fileKind) fileKind {
	switch word := strings.ToLower(f[0]); {
	case word == "p" && len(f) > 1 && strings.EqualFold(f[1], "vlp"):
		return vlpFile
	case likely == lpFile && (word == "subject" || word == "st" || word == "s.t." || word == "bounds"):
		return lpFile
	case word == "rows" && len(f) == 1 && likely != lpFile:
		return mpsFile
	case word == "h-representation", word == "v-representation", word == "begin" && likely != lpFile:
		return cddFile
	}
	return unknownFile
}

func byExtension(extension string) fileKind {
	switch extension {
	case ".vlp":
		return vlpFile
	case ".mps", ".mop":
		return mpsFile
	case ".lp":
		return lpFile
	case ".ine", ".ext":
		return cddFile
	case ".csv", ".tsv":
		return tableFile
	case ".json":
		return jsonProblem
	case mofExtension:
		return mofFile
	case ".xml", ".sbml":
		return sbmlFile
	}
	return unknownFile
}

// detectJSON stops at the first key that only one format has. Without one, the keys of
// a polyhedron decide. MathOptFormat has keys of our own problems, and a version too.
func detectJSON(scanner *jsonscan.Scanner, all, extension string) fileKind {
	kind, decided := jsonProblem, errors.New("decided")
	isProblem, hasVersion := false, false
	mayHaveVersion := strings.Contains(all, `"version"`)
	_ = scanner.Record(func(key string) error { // the reader reports any fault
		switch key {
		case "status", "image":
			if !isProblem {
				kind = jsonResult
				return decided
			}
		case "reactions", "metabolites":
			kind = cobraFile
			return decided
		case "version":
			hasVersion = true
		case "objective":
			if hasVersion || extension == mofExtension {
				kind = mofFile
				return decided
			}
		case "objectives", "constraints", "variables", "p", "bounds":
			kind, isProblem = jsonProblem, true
		case "vertices", "points", "rays", "lines", "inequalities", "equations", "dimension", "a_ub", "a_eq":
			if !isProblem {
				kind = jsonPolyhedron
			}
		}
		switch {
		case isProblem && hasVersion:
			kind = mofFile
			return decided
		case isProblem && !mayHaveVersion && extension != mofExtension:
			return decided
		}
		return scanner.Skip()
	})
	return kind
}
