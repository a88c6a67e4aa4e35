package floating

import (
	"context"
	"math"

	"github.com/exactvlp/exactvlp/simplex/internal/basis"
	"github.com/exactvlp/exactvlp/simplex/internal/lu"
)

// The dual method: steepest edge, and Harris's ratio test with bound flipping.
// Invariant: the reduced costs of the costs in use have the right signs, up to
// the tolerance. When steps stall, the costs are perturbed at random.

// dual returns Optimal once the basis is feasible.
func (s *Simplex) dual(ctx context.Context) basis.Outcome {
	s.computeReducedCosts()
	s.mendSigns()
	first := s.Pivots
	defer s.dismiss()
	for stalled, renew := 0, false; ; {
		ok, renewed := s.proceed(ctx, renew)
		if !ok {
			return basis.Failed
		}
		if renewed {
			s.mendSigns()
		}
		r := s.mostViolated()
		if r < 0 {
			return basis.Optimal
		}
		if stalled == stallLimit {
			s.perturbCosts()
			stalled++
		}
		leaving := s.head[r]
		at, target := basis.Lower, s.bounds[leaving].lo
		if s.x[leaving] > target {
			at, target = basis.Upper, s.bounds[leaving].hi
		}
		s.hire(s.Pivots - first)
		s.factors.Row(s.rho, r)
		s.offer((*Simplex).measureRow)
		s.computeRow(s.rowWork(s.rho))
		q, flips := s.dualRatio(s.x[leaving] - target)
		if q < 0 {
			s.withdraw()
			if renew = s.factors.Updates > 0; renew {
				continue
			}
			s.Culprit = int(leaving)
			return basis.Infeasible
		}
		s.solveColumn(q)
		s.finish()
		if renew = s.unstable(s.alpha[q], s.column[r]); renew {
			continue
		}
		if !(math.Abs(s.column[r]) > leastPivot/2) {
			return basis.Failed
		}
		if stalled < stallLimit {
			if stalled++; math.Abs(s.d[q]) > tolerance {
				stalled = 0
			}
		}
		s.flip(flips)
		s.advance(q, (s.x[leaving]-target)/s.column[r])
		s.updateReducedCosts(q, r)
		s.updateNorms(q, r)
		s.exchange(q, r, at)
		s.edgesKnown = false
	}
}

func (s *Simplex) shiftCost(v int32, by float64) {
	s.cost[v] += by
	s.d[v] += by
	s.costMoved = true
}

// mendSigns makes the basis dual feasible, by flipping or else by shifting.
func (s *Simplex) mendSigns() {
	for _, v := range s.free {
		if s.state[v] == basis.Zero {
			s.move[v] = 0
			s.shiftCost(v, -s.d[v])
		}
	}
	for v, d := range s.d {
		switch v := int32(v); {
		case d*s.move[v] >= -tolerance:
		case s.bounds[v].hi-s.bounds[v].lo < hugeBound:
			s.place(v, basis.Upper-s.state[v])
			s.valued = false
		default:
			s.shiftCost(v, s.move[v]*s.noise(s.cost[v])-d)
		}
	}
	if !s.valued {
		s.computeValues()
	}
}

func (s *Simplex) perturbCosts() {
	for v, move := range s.move {
		if move != 0 && s.state[v] != basis.Zero {
			s.shiftCost(int32(v), move*s.noise(s.cost[v]))
		}
	}
}

// mostViolated returns the row whose variable is farthest out of bounds, or -1.
func (s *Simplex) mostViolated() int32 {
	row, best := -1, 0.0
	for r, v := range s.head {
		x, b := s.x[v], s.bounds[v]
		if x >= b.lo-tolerance && x <= b.hi+tolerance {
			continue
		}
		if !s.normsKnown {
			for _, u := range s.head {
				s.norm[u] = 1
			}
			s.normsKnown = true
		}
		if excess := max(b.lo-x, x-b.hi); excess > 1e-13*math.Abs(x) && excess*excess > best*s.norm[v] {
			row, best = r, excess*excess/s.norm[v]
		}
	}
	return int32(row)
}

// dualRatio returns the variable that enters for a basic one that is off by
// excess, or -1, and those that go to their other bound on the way.
func (s *Simplex) dualRatio(excess float64) (entering int32, flips []candidate) {
	sign := math.Copysign(1, excess)
	for _, v := range s.free {
		if s.state[v] == basis.Zero && !s.barred[v] {
			s.move[v] = math.Copysign(1, sign*s.alpha[v])
		}
	}
	all := s.listCandidates(sign)
	slope, passed := math.Abs(excess), 0
	chosen, chosenAt := candidate{index: -1}, 0
	for passed < len(all) && slope > tolerance {
		limit := math.Inf(1)
		for _, c := range all[passed:] {
			if c.room+tolerance/2 < limit*c.rate {
				limit = (c.room + tolerance/2) / c.rate
			}
		}
		best, start := candidate{index: -1}, passed
		for k := passed; k < len(all); k++ {
			if c := all[k]; c.room <= limit*c.rate*(1+1e-15) {
				slope -= c.rate * (s.bounds[c.index].hi - s.bounds[c.index].lo)
				if c.rate > best.rate {
					best = c
				}
				all[k], all[passed] = all[passed], c
				passed++
			}
		}
		if passed == start {
			break // only after an overflow
		}
		// A longer step is not worth a much smaller pivot.
		if best.rate > 0.01*chosen.rate {
			chosen, chosenAt = best, start
		}
	}
	if slope > tolerance {
		return -1, nil
	}
	return chosen.index, all[:chosenAt]
}

// listCandidates leaves out those behind one that cannot be passed by flipping.
func (s *Simplex) listCandidates(sign float64) []candidate {
	all, limit := s.candidates[:0], math.MaxFloat64
	alpha, move, d := s.alpha, s.move, s.d
	for _, v := range s.touched {
		rate, room := sign*alpha[v]*move[v], d[v]*move[v]
		if room < limit*rate && rate > leastPivot {
			room = max(room, 0)
			all = append(all, candidate{v, rate, room})
			if math.IsInf(s.bounds[v].hi-s.bounds[v].lo, 0) {
				limit = min(limit, (room+2*tolerance)/rate)
			}
		}
	}
	s.candidates = all
	return all
}

func (s *Simplex) flip(flips []candidate) {
	if len(flips) == 0 {
		return
	}
	clear(s.work)
	for _, c := range flips {
		v, before := c.index, s.x[c.index]
		s.place(v, basis.Upper-s.state[v])
		lu.AddScaled(s.work, s.x[v]-before, s.columns[v])
	}
	s.scratch = s.factors.Solve(s.work, s.scratch[:0], false)
	for _, r := range s.scratch {
		s.x[s.head[r]] -= s.work[r]
	}
}

func (s *Simplex) updateReducedCosts(q, r int32) {
	if s.d[q]*s.move[q] < 0 {
		s.shiftCost(q, -s.d[q])
	}
	step, alpha, d := s.d[q]/s.column[r], s.alpha, s.d
	for _, v := range s.touched {
		d[v] -= step * alpha[v]
	}
	d[s.head[r]] = -step
}

// measureRow finds the inner products of the leaving row of B⁻¹ with the others.
// It does not need the entering variable, so it can run beside the ratio test.
func (s *Simplex) measureRow() {
	copy(s.products, s.rho)
	s.productRows = s.factors.Solve(s.products, s.productRows[:0], false)
}

// updateNorms updates the squared lengths of the rows of B⁻¹, given measureRow.
func (s *Simplex) updateNorms(q, r int32) {
	length, inverse := 0.0, 1/s.column[r]
	for _, x := range s.rho {
		length += x * x
	}
	for _, i := range s.support {
		v, ratio := s.head[i], s.column[i]*inverse
		s.norm[v] = max(s.norm[v]+ratio*(ratio*length-2*s.products[i]), leastNorm)
	}
	s.norm[q] = max(length*inverse*inverse, leastNorm)
}

// leastNorm keeps the weights positive.
const leastNorm = 1e-4
