package cluster

import (
	"cmp"
	"time"
)

// A pace decides how much work goes into a part, from the times that have been measured.
//
// A job costs its latency: the wait in the queue, the start of a process, the reading of its
// files. So a part should take many times as long. But tasks that are drawn early miss what the
// outcomes before them would have taught, so no part is longer than it must be, and all parts
// together take at most about half of the work so far.
type pace struct {
	jobs    int
	jobTime time.Duration

	latency time.Duration // 0 until a job has returned
	work    time.Duration
	tasks   int // that were measured
	threads float64
	rates   map[string]rate
}

// A rate holds fading sums over the tasks of one kind.
type rate struct{ size, seconds float64 }

const (
	latenciesInAPart = 25
	memory           = 0.98 // the weight that a task leaves to those before it
)

func (p *pace) measure(t Ticket, spent time.Duration) {
	r := p.rates[t.Kind]
	p.rates[t.Kind] = rate{memory*r.size + t.Size, memory*r.seconds + spent.Seconds()}
	p.work, p.tasks = p.work+spent, p.tasks+1
}

func (p *pace) measureJob(a arrival) {
	if a.latency > 0 {
		p.latency = (3*cmp.Or(p.latency, a.latency) + a.latency) / 4
	}
	var spent time.Duration
	for _, one := range a.Times {
		spent += one
	}
	p.threads = (3*p.threads + max(1, spent.Seconds()/max(a.Busy, 1).Seconds())) / 4
}

// estimate returns how long a task will keep a job busy. One of a new kind is taken to be like the others.
func (p *pace) estimate(t Ticket) time.Duration {
	seconds := p.work.Seconds() / float64(max(p.tasks, 1))
	if r := p.rates[t.Kind]; r.size > 0 {
		seconds = t.Size * r.seconds / r.size
	}
	return max(1, time.Duration(min(seconds/p.threads, p.slice().Seconds())*float64(time.Second)))
}

// slice returns the time that a part should take.
func (p *pace) slice() time.Duration {
	share := p.work / time.Duration(2*p.jobs)
	return max(1, min(max(share, p.latency), latenciesInAPart*p.latency, p.jobTime))
}

// trifle returns the time below which work is not worth a job.
func (p *pace) trifle() time.Duration { return min(p.latency, p.jobTime/10) }

// budget returns the time after which a job returns a part that was estimated to take so long.
func (p *pace) budget(estimate time.Duration) time.Duration {
	return min(p.jobTime, 2*max(estimate, p.latency))
}

// mostTasks bounds the tasks that are drawn at once, while the estimates rest on few.
func (p *pace) mostTasks() int { return p.jobs + 64*p.tasks }

// pause returns the time between two looks for results.
func (p *pace) pause(elapsed time.Duration) time.Duration {
	const shortest, longest = 10 * time.Millisecond, 2 * time.Second
	return min(max(cmp.Or(p.latency, elapsed)/10, shortest), longest)
}
