// Package rat provides exact rational numbers, vectors and elimination.
//
// A [Rat] is an immutable value whose zero value is 0. Values that fit in
// machine words are computed on without allocation; the others live in
// math/big. The build tag purebig turns the word path off, which changes no
// result.
//
// [Vec] and [Sparse] are vectors of Rats. [IntVec] is an integer vector for
// hot loops, where a direction matters and its length does not.
//
// As in math/big, dividing by zero and combining vectors of different lengths
// are programming errors and panic. Everything that reads outside data returns
// an error instead.
package rat
