// Package dd converts between the two descriptions of a polyhedron, exactly, by
// the double description method.
//
// [Convert] does a whole conversion, and [Converter] one that can be watched,
// stopped and resumed. [Cone] takes one row at a time. [Incidence] and
// [Adjacency] give the combinatorics of a converted polyhedron. Lines,
// equations, and flat and empty sets need no special treatment by the caller.
//
// The package uses no floating point, and its results do not depend on the
// number of threads.
package dd
