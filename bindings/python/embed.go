// Package python holds the second checker, which a bundle ships.
package python

import _ "embed" // for the directive below

// Checker is the text of exactvlp_check.py.
//
//go:embed exactvlp_check.py
var Checker string
