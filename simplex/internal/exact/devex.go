package exact

import "github.com/exactvlp/exactvlp/simplex/internal/integer"

// Pricing by Devex: Harris, "Pivot selection methods of the Devex LP code" (1973). The
// weight of a variable estimates the length of its row of the tableau in the dual simplex,
// and of its edge in the primal one. The largest infeasibility for its weight is chosen.
// Any infeasible variable would do, so rough logarithms serve, and they cannot overflow.

// devex holds the logarithms of the weights, and those that they start from.
type devex struct{ weights, units []float64 }

// newDevex starts with weights that undo the scaling of the rows to whole numbers. That
// multiplies their values, for which power is 1, and divides their reduced costs, for which it is -1.
func (e *Engine) newDevex(power float64) devex {
	e.effort.Charge(len(e.state), 5)
	units := make([]float64, len(e.state))
	for i, scale := range e.Scale[:e.M] {
		units[e.N+i] = power * scale.Log2()
	}
	return devex{append([]float64(nil), units...), units}
}

// update follows a pivot for which the variable was chosen. The line is the edge in the dual
// simplex, and the row in the primal one.
func (p devex) update(line integer.Sparse, chosen int) {
	base := p.weights[chosen] - line.At(chosen).Log2()
	for k, v := range line.Index {
		p.weights[v] = max(p.weights[v], base+line.Value[k].Log2())
	}
	p.weights[chosen] = p.units[chosen]
}
