// Package basis names what the floating-point and the exact simplex exchange.
//
// Both have n columns x and m rows s = Ax, which are the variables n to n+m−1.
// A basis gives each variable a state, and m of them are basic.
package basis

// A State says where a variable stands. A basis is a []State.
type State = byte

// The states.
const (
	Lower State = iota // at its lower bound
	Upper              // at its upper bound
	Zero               // at 0, for want of a bound
	Basic
)

// Fit returns the state nearest to s that a variable with such bounds can have.
func Fit(s State, hasLo, hasHi bool) State {
	switch {
	case s == Basic:
		return Basic
	case hasHi && (s == Upper || !hasLo):
		return Upper
	case hasLo:
		return Lower
	}
	return Zero
}

// An Outcome is how a run of the simplex method ends.
type Outcome int

// The outcomes. Only floating point can fail.
const (
	Optimal Outcome = iota
	Infeasible
	Unbounded
	Failed
)
