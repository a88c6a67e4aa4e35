package latex

import (
	"fmt"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// Escape returns LaTeX that prints text literally, in text mode, with any engine
// and no package. A character that pdfLaTeX has no font for, such as 日, prints
// as [U+65E5] there, and is left to the document's font in XeLaTeX and LuaLaTeX.
func Escape(text string) string {
	var out strings.Builder
	for _, r := range norm.NFC.String(text) {
		out.WriteString(escapeRune(r))
	}
	return out.String()
}

func escapeRune(r rune) string {
	if command := textCommand(r); command != "" {
		return command
	}
	if command := mathCommand(r); command != "" {
		return `\ensuremath{` + command + `}`
	}
	code := fmt.Sprintf("{[U+%04X]}", r)
	switch parts := []rune(norm.NFD.String(string(r))); {
	case !unicode.IsPrint(r):
		return code
	case r <= unicode.MaxASCII:
		return string(r)
	case len(parts) == 2 && parts[0] <= unicode.MaxASCII && accent(parts[1]) != "":
		return accent(parts[1]) + "{" + string(parts[0]) + "}"
	}
	return `\ifdefined\Umathchar{}` + string(r) + `\else` + code + `\fi{}`
}

// textCommand covers what TeX would act on or join into a ligature, and the
// letters and signs that every text font has.
func textCommand(r rune) string {
	switch r {
	case '#', '%', '&', '_', '{', '}':
		return `\` + string(r)
	case '$': // \$ takes a bitmap font in a small installation
		return `\ensuremath{\mathdollar}`
	case '-', '\'', ',':
		return string(r) + "{}"
	case '[', ']', '*': // these could pass for the argument of a command before them
		return "{" + string(r) + "}"
	case '"', '`': // the default text font has only curly quotes
		return fmt.Sprintf(`\texttt{\char%d}`, r)
	case '\u00a0':
		return "~"
	}
	return lookUp(r, `\^~<>|ßæÆœŒøØłŁı–—‘’“”€£°`, `\textbackslash{} \textasciicircum{} \textasciitilde{} `+
		`\textless{} \textgreater{} \textbar{} \ss{} \ae{} \AE{} \oe{} \OE{} \o{} \O{} \l{} \L{} \i{} `+
		`\textendash{} \textemdash{} \textquoteleft{} \textquoteright{} \textquotedblleft{} \textquotedblright{} `+
		`\texteuro{} \pounds{} \textdegree{}`)
}

func mathCommand(r rune) string {
	if r <= unicode.MaxASCII {
		return ""
	}
	return lookUp(r, "αβγδεζηθικλμµνξοπρςστυφχψωΓΔΘΛΞΠΣΥΦΨΩΑΒΕΖΗΙΚΜΝΟΡΤΧ−×·±≤≥≠≈∞→₀₁₂₃₄₅₆₇₈₉⁰¹²³⁴⁵⁶⁷⁸⁹",
		`\alpha \beta \gamma \delta \varepsilon \zeta \eta \theta \iota \kappa \lambda \mu \mu \nu \xi o \pi \rho `+
			`\varsigma \sigma \tau \upsilon \varphi \chi \psi \omega `+
			`\Gamma \Delta \Theta \Lambda \Xi \Pi \Sigma \Upsilon \Phi \Psi \Omega A B E Z H I K M N O P T X `+
			`- \times \cdot \pm \le \ge \ne \approx \infty \to `+
			`{}_0 {}_1 {}_2 {}_3 {}_4 {}_5 {}_6 {}_7 {}_8 {}_9 {}^0 {}^1 {}^2 {}^3 {}^4 {}^5 {}^6 {}^7 {}^8 {}^9`)
}

// accent returns the command for a combining mark.
func accent(mark rune) string {
	return lookUp(mark, "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0323\u0327",
		"\\` "+`\' \^ \~ \= \u \. \" \r \H \v \d \c`)
}

// lookUp returns the word of commands that has the position of r in runes, or "".
func lookUp(r rune, runes, commands string) string {
	before, _, found := strings.Cut(runes, string(r))
	if !found {
		return ""
	}
	return strings.Fields(commands)[len([]rune(before))]
}
