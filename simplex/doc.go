// Package simplex solves linear programs exactly, and returns witnesses.
//
// A [Solver] holds q linear forms P over the set
//
//	S = {x : a ≤ Bx ≤ b, l ≤ x ≤ s}
//
// and minimises weighted sums w·Px, each from the basis of the one before.
// Floating point only proposes bases. Every number and every status in a
// [Result] is confirmed in exact arithmetic, which also takes over whenever a
// proposal is wrong.
//
// Multipliers π on the rows prove the bound
//
//	w·Px ≥ Σᵢ min πᵢ·[aᵢ, bᵢ] + Σⱼ min (wP − πB)ⱼ·[lⱼ, sⱼ]  for all x in S.
//
// A Farkas vector is multipliers that prove a positive bound for w = 0.
//
// Indices count from 0 in Go, and from 1 in messages.
package simplex
