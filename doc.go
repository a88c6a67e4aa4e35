// Package exactvlp solves vector linear programs, multiple objective linear
// programs and polyhedral projections in exact rational arithmetic.
//
// State a problem with package model, or read one with package format/auto.
// [Solve] computes its image P[S] + C, [Project] the image P[S] alone, and
// [Convert] the other description of a polyhedron. On request the result holds
// a solution, and a certificate that package verify checks without trusting
// this solver.
//
// The image is canonical: it is the same for every route, algorithm and number
// of threads. With one thread, the solution and the certificate are
// reproducible too.
package exactvlp
