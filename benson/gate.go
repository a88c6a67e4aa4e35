package benson

import (
	"sync"
	"sync/atomic"
	"time"
)

// patience is how long a goroutine spins for the gate before it sleeps. Waking a
// thread takes about as long, and most turns at the gate far less.
const patience = 100 * time.Microsecond

// A gate is a read-write lock for very short turns. Writers go first.
type gate struct {
	mutex   sync.RWMutex
	writers atomic.Int32 // how many are waiting
}

func (g *gate) Lock() {
	g.writers.Add(1)
	if !keepTrying(g.mutex.TryLock) {
		g.mutex.Lock()
	}
	g.writers.Add(-1)
}

func (g *gate) Unlock() { g.mutex.Unlock() }

// A readingGate is the read side of a gate.
type readingGate gate

func (g *readingGate) Lock() {
	if !keepTrying(func() bool { return g.writers.Load() == 0 && g.mutex.TryRLock() }) {
		g.mutex.RLock()
	}
}

func (g *readingGate) Unlock() { g.mutex.RUnlock() }

func keepTrying(try func() bool) bool {
	if try() {
		return true
	}
	for began := time.Now(); time.Since(began) < patience; {
		if try() {
			return true
		}
	}
	return false
}
