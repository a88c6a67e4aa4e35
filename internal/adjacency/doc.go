// Package adjacency lists the facets of a cone by adjacency decomposition. The cone is
// spanned by given vectors, its items. They may be the generators of a polyhedron, or
// its inequalities; in the second case the facets of the cone are the polyhedron's
// vertices and rays.
//
// The method holds a set of known facets. To expand one of them is to list its own
// facets, the ridges, and to rotate about each ridge to the facet on its other side. A
// facet is closed once all those neighbours are known. The graph of the facets is
// connected, so the set is complete when all are closed. Nothing that is held grows
// beyond the answer, and of each orbit under a group one facet is enough. See D. Bremner,
// M. Dutour Sikirić and A. Schürmann, "Polyhedral representation conversion up to
// symmetries" (2009).
//
//   - The ridges come from a double description, if that ends within a limit of work.
//     Otherwise the facet is split: it gets a walk of its own, one level down.
//   - Facets with few items go first. The last ones are the hardest, and often need not
//     be expanded at all: see remainder.go.
//   - The items need not all be known. An oracle then confirms each new facet, or else
//     finds an item beyond it.
//
// A [Walk] only keeps the books. It hands out each step as a [Task], a plain value that
// any thread or process can turn into an [Outcome].
package adjacency
