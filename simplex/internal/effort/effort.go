// Package effort counts the work of the simplex, and stops it when its context ends.
//
// Every loop whose length the input decides charges what it does to a [Counter],
// in units of about a nanosecond. Every few microseconds' worth, the counter
// passes the total on to the meter of the context and asks whether that has
// ended. If so, it unwinds the stack up to [Counter.Run], as encoding/json does
// with its errors. So the algorithms return no errors, and whatever they were
// changing must be thrown away after Run has returned one.
package effort

import (
	"context"

	"github.com/exactvlp/exactvlp/internal/work"
)

// pollEvery is the work between two looks at the context.
const pollEvery = 1 << 13

// A Counter is for one goroutine. Outside Run, or if nil, it ignores all charges.
type Counter struct {
	ctx     context.Context
	meter   *work.Meter
	passed  int64
	pending int64 // not yet passed on
}

// An interruption is the panic that carries the error of the context to Run.
type interruption struct{ err error }

// Run calls compute, which ends early with the error of ctx if that ends.
func (c *Counter) Run(ctx context.Context, compute func()) (err error) {
	*c = Counter{ctx: ctx, meter: work.Of(ctx)}
	defer func() {
		c.meter.Add(c.pending)
		*c = Counter{}
		switch cause := recover().(type) {
		case nil:
		case interruption:
			err = cause.err
		default:
			panic(cause)
		}
	}()
	compute()
	return nil
}

// Context returns that of the current Run.
func (c *Counter) Context() context.Context { return c.ctx }

// Spent returns the work of the current Run.
func (c *Counter) Spent() int64 {
	if c == nil {
		return 0
	}
	return c.passed + c.pending
}

// Charge counts so many items of the given cost. It does not return if the context has ended.
func (c *Counter) Charge(items, cost int) {
	if c != nil {
		if c.pending += int64(items) * int64(cost); c.pending >= pollEvery {
			c.poll()
		}
	}
}

func (c *Counter) poll() {
	c.meter.Add(c.pending)
	if c.passed, c.pending = c.passed+c.pending, 0; c.ctx != nil {
		if err := c.ctx.Err(); err != nil {
			panic(interruption{err})
		}
	}
}
