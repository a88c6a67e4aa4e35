package model

import (
	"math/big"

	"github.com/exactvlp/exactvlp/rat"
)

// Reported is what another solver claims about a problem. It may be wrong in
// any way, and what it leaves unsaid is not judged.
type Reported struct {
	Status Status // empty if none is stated
	Items  []Item

	// Complete names the kinds of which Items is meant to hold all that the image has.
	Complete []ItemKind

	Exact   bool // no number is rounded, so an item that is only close is wrong
	Repeats bool // the solver has said that it may list a ray or a facet twice

	// Solution is judged by Definition 2, exactly.
	Solution *Solution

	// Flaws are sentences on how the solver's files contradict each other.
	Flaws []string

	// Notes are sentences on what the solver's files hold that is not judged.
	Notes []string
}

// An ItemKind says what an item of a result is.
type ItemKind string

// The kinds, as JSON spells them. A facet or an equation is a row [b, a…], with
// b + a·y ≥ 0 or = 0.
const (
	KindVertex   ItemKind = "vertex"
	KindRay      ItemKind = "ray"
	KindLine     ItemKind = "line"
	KindFacet    ItemKind = "facet"
	KindEquation ItemKind = "equation"
	KindPreImage ItemKind = "pre_image" // only in a Finding: the PreImage of an item
)

// An Item is one reported vector. Only a vertex's scale matters.
type Item struct {
	Kind  ItemKind
	Value rat.Vec

	// PreImage is nil, or an x that is said to map to this vertex or ray. It may
	// be 0 for a ray of the ordering cone.
	PreImage rat.Vec

	File string // may be empty
	Line int    // from 1; 0 if it is not known
}

// A Verdict says how an item relates to the true image.
type Verdict string

// The verdicts, as JSON spells them. docs/cross-check.md defines them in full.
const (
	VerdictExact     Verdict = "exact"     // it is a true item
	VerdictClose     Verdict = "close"     // it is within the tolerance of one
	VerdictDuplicate Verdict = "duplicate" // it stands for the same true item as another
	VerdictInside    Verdict = "inside"    // in the image, but no vertex or extreme ray
	VerdictOutside   Verdict = "outside"   // not in the image, or no direction of it
	VerdictRedundant Verdict = "redundant" // an inequality that holds, but is no facet
	VerdictInvalid   Verdict = "invalid"   // a row that cuts the image; a pre-image that is none
	VerdictTrivial   Verdict = "trivial"   // it says nothing, like 1 ≥ 0
	VerdictMissing   Verdict = "missing"   // a true item that no reported one stands for
)

// A Finding is the verdict on one reported item, or on a missing one.
type Finding struct {
	Kind    ItemKind `json:"kind"`
	Verdict Verdict  `json:"verdict"`
	Wrong   bool     `json:"wrong"` // it makes the result disagree

	// Number counts the reported items of this kind from 1; it is 0 for a
	// missing item. A pre-image has the place of its item, and no number.
	Number int    `json:"number,omitempty"`
	File   string `json:"file,omitempty"`
	Line   int    `json:"line,omitempty"`

	// Value is the item as it was reported, or the exact missing one.
	Value rat.Vec `json:"value"`

	// Truth is the true item that Value is paired with, or else the nearest.
	// Distance is their largest difference in a coordinate, rounded, and Digits
	// the number of correct digits of an item that is close.
	Truth    rat.Vec    `json:"truth,omitempty"`
	Distance *big.Float `json:"distance,omitempty"`
	Digits   int        `json:"digits,omitempty"`

	// Detail gives the reason, for a person.
	Detail string `json:"detail,omitempty"`
}
