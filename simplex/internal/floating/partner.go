package floating

import (
	"runtime"
	"sync/atomic"
)

// A long pivot is shared with a second goroutine. The parts last microseconds,
// and waking a thread takes about a hundred, so the two wait by spinning. A part
// that the partner has not picked up is done by its owner, with the same result:
// the partner changes the time of a solve and nothing else.

const (
	// A partner joins after so many pivots of one solve, on a matrix of so many
	// entries and columns.
	partnerPivots = 4
	partnerSize   = 8000

	spinsPerYield = 1 << 12
)

// The states of a handover.
const (
	vacant int32 = iota
	offered
	taken
	dismissed
)

// A handover passes one part at a time from the simplex to its partner.
type handover struct {
	_     [64]byte // keeps the state on a cache line of its own
	state atomic.Int32
	part  func(*Simplex)
	_     [64]byte
}

// await spins until the state is no longer the given one, and returns the new one.
func (h *handover) await(state int32) int32 {
	for spins := 1; ; spins++ {
		if now := h.state.Load(); now != state {
			return now
		}
		if spins%spinsPerYield == 0 {
			runtime.Gosched()
		}
	}
}

// hire starts a partner, if one is allowed, and pays after so many pivots.
func (s *Simplex) hire(pivots int) {
	if !s.Paired || pivots < partnerPivots || s.partner != nil || s.entries+s.n < partnerSize {
		return
	}
	h := new(handover)
	s.partner = h
	go func() {
		for h.await(vacant) != dismissed {
			if h.state.CompareAndSwap(offered, taken) {
				h.part(s)
				h.state.Store(vacant)
			}
		}
	}()
}

func (s *Simplex) dismiss() {
	if s.partner != nil {
		s.partner.state.Store(dismissed)
		s.partner = nil
	}
}

// offer lets the partner begin a part. Then finish or withdraw must follow.
func (s *Simplex) offer(part func(*Simplex)) {
	if s.offered = part; s.partner != nil {
		s.partner.part = part
		s.partner.state.Store(offered)
	}
}

// withdraw ends the offer, and reports whether the partner has done the part.
func (s *Simplex) withdraw() (done bool) {
	if s.partner == nil || s.partner.state.CompareAndSwap(offered, vacant) {
		return false
	}
	s.partner.await(taken)
	return true
}

// finish returns once the offered part is done.
func (s *Simplex) finish() {
	if !s.withdraw() {
		s.offered(s)
	}
}

// inBlocks calls work for the blocks from 0 to count−1. The two goroutines start
// from opposite ends, so each meets the same data at every pivot.
func (s *Simplex) inBlocks(count int, work func(s *Simplex, block int)) {
	if s.partner == nil || count < 2 {
		for block := range count {
			work(s, block)
		}
		return
	}
	var left atomic.Int64
	left.Store(int64(count))
	s.offer(func(s *Simplex) {
		for block := count - 1; left.Add(-1) >= 0; block-- {
			work(s, block)
		}
	})
	for block := 0; left.Add(-1) >= 0; block++ {
		work(s, block)
	}
	s.withdraw()
}
