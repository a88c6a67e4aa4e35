// Package docs holds the pages of the manual that a bundle ships.
package docs

import "embed"

// Specification has certificate.md, and formats.md, on which that builds.
//
//go:embed certificate.md formats.md
var Specification embed.FS
