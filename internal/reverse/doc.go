// Package reverse counts and lists the other description of a polyhedron by reverse
// search, in memory that does not grow with the answer.
//
// The simplex method leads from every basis of a polytope to the optimal one, and its
// paths form a tree. Reverse search walks that tree from the root: a neighbour is a child
// if the simplex method would step back from it. So nothing has to be remembered, and
// subtrees can be searched anywhere and in any order.
//
// A [Tree] states the polytope, a [Search] hands out its subtrees as [Task] values, and a
// [Worker] does them. A [Race] runs all that by turns with the double description method,
// which wins where a vertex has very many bases.
//
// The sources are D. Avis and K. Fukuda, "A pivoting algorithm for convex hulls and vertex
// enumeration of arrangements and polyhedra" (1992); D. Avis, "A revised implementation of
// the reverse search vertex enumeration algorithm" (2000), for the lexicographic rules; and
// D. Avis and C. Jordan, "mplrs: A scalable parallel vertex/facet enumeration code"
// (arXiv 1511.06487), for the budgets.
package reverse
