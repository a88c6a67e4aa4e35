package exactvlp

import (
	"context"
	"encoding"
	"errors"
	"fmt"
	"io/fs"
	"time"

	"github.com/exactvlp/exactvlp/internal/checkpoint"
	"github.com/exactvlp/exactvlp/model"
)

// A resumable is a computation that can be saved between two steps.
type resumable interface {
	encoding.BinaryMarshaler
	encoding.BinaryUnmarshaler
}

const progressInterval = 100 * time.Millisecond

// A monitor passes on the progress of one computation, and keeps its checkpoint.
type monitor struct {
	options Options
	owner   checkpoint.Owner

	computation  resumable
	abort        context.CancelCauseFunc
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
			task = fmt.Sprintf("%s, to within %v along %v", task, o.Eps, o.Direction)
		}
		m.owner = checkpoint.Owner{Digest: p.Digest(), Task: task}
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
		if m.options.Checkpoint != "" && !now.Before(m.nextSave) {
			if err := m.save(); err != nil {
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
	m.computation = computation
	if err := m.restore(); err != nil {
		return err
	}
	ctx, abort := context.WithCancelCause(parent)
	defer abort(nil)
	m.abort, m.nextSave = abort, time.Now().Add(m.options.CheckpointInterval)
	err := run(ctx)
	if ctx.Err() != nil && parent.Err() == nil {
		return context.Cause(ctx)
	}
	if err != nil && parent.Err() == nil {
		return err
	}
	return errors.Join(err, m.save())
}

// restore loads the checkpoint. If there is none yet it writes one, so that an
// unusable path shows at once and not after hours.
func (m *monitor) restore() error {
	state, err := checkpoint.Load(m.options.Checkpoint, m.owner)
	if errors.Is(err, fs.ErrNotExist) {
		return m.write()
	}
	if err != nil {
		return err
	}
	if err := m.computation.UnmarshalBinary(state); err != nil {
		return fmt.Errorf("%s: %w", m.options.Checkpoint, err)
	}
	return nil
}

func (m *monitor) write() error {
	state, err := m.computation.MarshalBinary()
	if err != nil {
		return err
	}
	return checkpoint.Save(m.options.Checkpoint, m.owner, state)
}

// save replaces the checkpoint, and returns a failure only if nobody is warned of it.
func (m *monitor) save() error {
	err := m.write()
	m.nextSave = time.Now().Add(m.options.CheckpointInterval)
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
