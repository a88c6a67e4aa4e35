// Package symmetry finds the symmetries of a polyhedron or a problem, and sorts the
// items of an image into orbits.
//
// Both kinds are the automorphisms of a coloured graph, which search.go finds. The
// colours are hashes, so they only propose: each automorphism is confirmed exactly. Equal
// things always get equal colours, so none is missed.
package symmetry
