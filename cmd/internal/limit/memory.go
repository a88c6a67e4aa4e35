package limit

// The garbage collector is told to keep the process a little above the share of the
// limit at which the run stops. It then collects often near that share, and so finds
// in time that the data in use have reached it. What is left of the limit serves to
// save the checkpoint and to write the partial result.

import (
	"fmt"
	"math"
	"runtime/debug"
	"runtime/metrics"

	"github.com/KimMachineGun/automemlimit/memlimit"
)

// Shares of the memory limit, in percent.
const (
	stopShare           = 80
	checkpointStopShare = 50
	collectorMargin     = 10
	criticalShare       = 94
	exhaustedShare      = 99
)

// leastCritical is what the command may take to say that a smaller limit is too small.
const leastCritical = 32 << 20

// A run that holds less than negligible is spared the search for the system's limits.
const negligible = 16 << 20

// A level says how much memory is left.
type level int

const (
	ample     level = iota
	short           // the run must stop
	critical        // there is just time to write a result with no facts
	exhausted       // the process must end, before the system ends it
)

// A gauge measures the memory of the process against its limit.
type gauge interface {
	// read does not count what a checkpoint takes while it is being saved. Once
	// there is a result, no room is kept for one.
	read(saving, hasResult bool) level
	describe() string
	close()
}

// A ceiling is a limit on memory, and where it comes from.
type ceiling struct {
	bytes  Bytes
	source string
}

// share returns a part of what the program's code leaves of the limit.
func (c ceiling) share(percent Bytes) Bytes {
	const code = 16 << 20
	return max(c.bytes-code, c.bytes/2) / 100 * percent
}

type memoryGauge struct {
	asked   Bytes
	stopAt  Bytes // percent
	ceiling ceiling

	original, current Bytes  // the collector's limit
	cleanCycle        uint64 // the first collection that cannot have counted a snapshot
}

func newMemoryGauge(limits Limits) *memoryGauge {
	g := &memoryGauge{asked: limits.Memory, stopAt: stopShare}
	if limits.Checkpoint {
		g.stopAt = checkpointStopShare
	}
	return g
}

// findCeiling returns the lowest limit that holds. A limit that the user asked for
// overrides the cgroup and the machine, which may have swap space.
func findCeiling(asked Bytes, used usage) ceiling {
	lowest := ceiling{bytes: math.MaxInt64}
	consider := func(bytes uint64, err error, source string) {
		if err == nil && bytes > 0 && bytes < uint64(lowest.bytes) {
			lowest = ceiling{Bytes(bytes), source}
		}
	}
	if asked > 0 {
		lowest = ceiling{asked, "--memory-limit"}
	} else {
		bytes, err := memlimit.FromSystem()
		consider(bytes, err, "the machine")
		bytes, err = memlimit.FromCgroup()
		consider(bytes, err, "the cgroup")
	}
	bytes, err := addressSpace(used.mapped)
	consider(uint64(bytes), err, "the limit on address space")
	return lowest
}

func (g *memoryGauge) read(saving, hasResult bool) level {
	used := measure()
	if g.ceiling.bytes == 0 {
		if g.asked == 0 && used.held < negligible {
			return ample
		}
		g.ceiling = findCeiling(g.asked, used)
		g.original = Bytes(debug.SetMemoryLimit(-1))
	}
	stopAt := g.stopAt
	if hasResult {
		stopAt = stopShare
	}
	if target := min(g.original, g.ceiling.share(stopAt+collectorMargin)); target != g.current {
		g.current = target
		debug.SetMemoryLimit(int64(target))
	}
	if saving {
		g.cleanCycle = used.cycles + 2
	}
	if used.cycles < g.cleanCycle {
		stopAt = stopShare
	}
	touched := used.held
	if touched > g.ceiling.share(criticalShare) {
		touched = resident(touched) // a large allocation may never be used
	}
	switch {
	case touched > max(g.ceiling.share(exhaustedShare), leastCritical):
		return exhausted
	case touched > max(g.ceiling.share(criticalShare), leastCritical):
		return critical
	case used.needed > g.ceiling.share(stopAt):
		return short
	}
	return ample
}

func (g *memoryGauge) describe() string {
	message := fmt.Sprintf("out of memory: the run needs more than the %v that %s allows", g.ceiling.bytes, g.ceiling.source)
	if g.stopAt == checkpointStopShare {
		message += ", with room to save its checkpoint"
	}
	return message
}

func (g *memoryGauge) close() {
	if g.current > 0 {
		debug.SetMemoryLimit(int64(g.original))
	}
}

// usage is the Go runtime's account of its memory.
type usage struct {
	mapped Bytes  // all the address space in use
	held   Bytes  // of that, what has not been given back
	needed Bytes  // of that, all but garbage and free space, as of the last collection
	cycles uint64 // collections so far
}

// Held returns the memory that the Go runtime has taken, and not given back.
func Held() Bytes { return measure().held }

func measure() usage {
	samples := []metrics.Sample{
		{Name: "/memory/classes/total:bytes"},
		{Name: "/memory/classes/heap/released:bytes"},
		{Name: "/memory/classes/heap/free:bytes"},
		{Name: "/memory/classes/heap/objects:bytes"},
		{Name: "/gc/heap/live:bytes"},
		{Name: "/gc/cycles/total:gc-cycles"},
	}
	metrics.Read(samples)
	value := func(i int) Bytes { return Bytes(samples[i].Value.Uint64()) }
	total, released, free, objects, live := value(0), value(1), value(2), value(3), value(4)
	return usage{
		mapped: total, held: total - released, needed: total - released - free - objects + live,
		cycles: samples[5].Value.Uint64(),
	}
}
