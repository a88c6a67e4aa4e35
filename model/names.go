package model

// Names are those of a problem. Each list but Negated is nil or complete.
type Names struct {
	Objectives, Variables, Constraints []string

	Negated []string // some of Objectives, as in [Problem]
}
