package exactvlp

import (
	"cmp"
	"context"
	"encoding"
	"errors"
	"fmt"
	"io/fs"
	"time"

	"github.com/exactvlp/exactvlp/internal/checkpoint"
	"github.com/exactvlp/exactvlp/model"
)

// The reasons for which the file of [Options.Checkpoint] is refused, for [errors.Is].
var (
	// ErrDamagedCheckpoint reports a checkpoint that is cut short or altered.
	ErrDamagedCheckpoint = checkpoint.ErrDamaged

	// ErrForeignCheckpoint reports a file that belongs to another problem, task or
	// format version, or is no checkpoint at all.
	ErrForeignCheckpoint = checkpoint.ErrForeign
)

// A resumable is a computation that can be saved between two steps.
type resumable interface {
	encoding.BinaryMarshaler
	encoding.BinaryUnmarshaler
}

const progressInterval = 100 * time.Millisecond

// A monitor passes on the progress of one computation, and keeps its checkpoint.
//
// Other threads wait while the computation calls the hook, so the hook only takes
// a snapshot, which is hashed and written in the background. There is at most one
// such write at a time: checkpoints stay in order, and snapshots do not pile up.
type monitor struct {
	options Options
	owner   checkpoint.Owner

	computation  resumable
	abort        context.CancelCauseFunc
	guard        checkpoint.Guard
	writing      chan error // gives the outcome of the write under way, if there is one
	phase        string
	nextProgress time.Time
	nextSave     time.Time
}

// newMonitor returns a monitor for the computation that does task on p.
func newMonitor(p *model.Problem, task string, o Options) *monitor {
	if o.CheckpointInterval <= 0 {
		o.CheckpointInterval = DefaultCheckpointInterval
	}
	m := &monitor{options: o}
	if o.Checkpoint != "" {
		if !o.Eps.IsZero() {
			task = fmt.Sprintf("%s, to within %v", task, o.Eps)
		}
		if o.Direction != nil {
			task = fmt.Sprintf("%s along %v", task, o.Direction)
		}
		m.owner = checkpoint.Owner{Digest: p.Digest(), Task: task + o.symmetryTask()}
	}
	return m
}

// hook returns the function that the computation calls between its steps, or nil
// if nobody listens.
func (m *monitor) hook() func(model.Progress) {
	if m.options.Progress == nil && m.options.Checkpoint == "" {
		return nil
	}
	return func(progress model.Progress) {
		now := time.Now()
		if m.options.Progress != nil && (progress.Phase != m.phase || !now.Before(m.nextProgress)) {
			m.phase, m.nextProgress = progress.Phase, now.Add(progressInterval)
			m.options.Progress(progress)
		}
		if m.options.Checkpoint != "" {
			if err := m.saveIfDue(now); err != nil {
				m.abort(err)
			}
		}
	}
}

// watch restores the computation from its checkpoint, runs it, and saves it.
func (m *monitor) watch(parent context.Context, computation resumable, run func(context.Context) error) error {
	if m.options.Checkpoint == "" {
		return run(parent)
	}
	m.computation, m.guard = computation, checkpoint.GuardOf(parent)
	if err := m.restore(); err != nil {
		return err
	}
	ctx, abort := context.WithCancelCause(parent)
	defer abort(nil)
	m.abort, m.nextSave = abort, time.Now().Add(m.options.CheckpointInterval)
	defer func() { _ = m.awaitWrite() }() // a panic or a failed run has more to say
	err := run(ctx)
	if ctx.Err() != nil && parent.Err() == nil {
		return context.Cause(ctx)
	}
	if err != nil && parent.Err() == nil {
		return err
	}
	defer m.guard()()
	earlier := m.excuse(m.awaitWrite())
	return errors.Join(err, cmp.Or(m.excuse(m.save()), earlier))
}

// restore loads the checkpoint. If there is none yet it writes one, so that an
// unusable path shows at once and not after hours.
func (m *monitor) restore() error {
	state, err := checkpoint.Load(m.options.Checkpoint, m.owner)
	if errors.Is(err, fs.ErrNotExist) {
		defer m.guard()()
		return m.save()
	}
	if err != nil {
		return err
	}
	if err := m.computation.UnmarshalBinary(state); err != nil {
		return fmt.Errorf("%s: %w: %w", m.options.Checkpoint, ErrDamagedCheckpoint, err)
	}
	return nil
}

// save replaces the checkpoint, and waits for that.
func (m *monitor) save() error {
	state, err := m.computation.MarshalBinary()
	if err != nil {
		return err
	}
	return checkpoint.Save(m.options.Checkpoint, m.owner, state)
}

// saveIfDue starts a write once the last one has ended and the interval has passed.
func (m *monitor) saveIfDue(now time.Time) error {
	if len(m.writing) > 0 {
		if err := m.excuse(m.awaitWrite()); err != nil {
			return err
		}
	}
	if m.writing != nil || now.Before(m.nextSave) {
		return nil
	}
	defer m.guard()()
	state, err := m.computation.MarshalBinary()
	m.nextSave = time.Now().Add(m.options.CheckpointInterval)
	if err != nil {
		return m.excuse(err)
	}
	outcome, release := make(chan error, 1), m.guard()
	m.writing = outcome
	go func() {
		err := checkpoint.Save(m.options.Checkpoint, m.owner, state)
		release()
		outcome <- err
	}()
	return nil
}

// awaitWrite returns the outcome of the write under way, if there is one.
func (m *monitor) awaitWrite() error {
	if m.writing == nil {
		return nil
	}
	err := <-m.writing
	m.writing = nil
	return err
}

// excuse returns a failure to save only if nobody is warned of it.
func (m *monitor) excuse(err error) error {
	if err == nil {
		return nil
	}
	err = fmt.Errorf("the previous checkpoint is kept: %w", err)
	if m.options.Warn == nil {
		return err
	}
	m.options.Warn(err)
	return nil
}
