// Package pieces has the jobs of a cluster check a certificate. It only says who checks which
// pieces: whether that proves anything is decided by [verify.Part].
package pieces

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"slices"
	"time"

	"github.com/exactvlp/exactvlp/format"
	"github.com/exactvlp/exactvlp/format/cert"
	"github.com/exactvlp/exactvlp/internal/cluster"
	"github.com/exactvlp/exactvlp/internal/parallel"
	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/verify"
)

// JobKind is that of the jobs for [Serve].
const JobKind = "verify"

// A question is what every job is asked. It travels as a line of JSON, and the certificate's file follows.
type question struct {
	Problem     *model.Problem
	Strict      bool
	Reading     model.Reading
	certificate *model.Certificate
}

// Verify is [verify.Certificate] on the cluster of ctx. The certificate was read from file.
func Verify(ctx context.Context, p *model.Problem, c *model.Certificate, file []byte, o verify.Options) (*verify.Report, error) {
	s := &source{question: question{p, o.Strict, o.Reading, c}, progress: o.Progress, issued: map[int64]int{}, isOut: map[int]bool{}}
	line, err := json.Marshal(s.question)
	program, programErr := cluster.Program()
	if err = cmp.Or(err, programErr); err != nil {
		return nil, err
	}
	// Another build may number the pieces otherwise, or check more.
	s.setting = slices.Concat(line, []byte("\n"), file)
	name := JobKind + "-" + cluster.Digest([]byte(program+cluster.Digest(s.setting)))

	// A part of no pieces lists them all, and ties every other part to the certificate that we have read.
	o.Progress = nil
	if s.checked, err = verify.CheckPart(ctx, p, c, o, func(int, int) bool { return false }); err != nil {
		return nil, err
	}
	if s.omitted = s.checked.Omitted(); s.Done() {
		return s.checked.Report(), nil
	}
	s.total = count(s.omitted)
	folder, err := cluster.Of(ctx).Open(name, "a verification")
	if err != nil {
		return nil, err
	}
	defer folder.Close()
	if saved := folder.Saved(); saved != nil {
		if err := s.Merge(nil, saved); err != nil {
			return nil, err
		}
	}
	if err := cluster.Deal(ctx, folder, JobKind, s); err != nil {
		return nil, err
	}
	return s.checked.Report(), nil
}

// A source hands out the numbers of the pieces that nobody has checked.
type source struct {
	question
	setting  []byte
	progress func(verify.Progress)

	checked *verify.Part
	omitted [][2]int // of checked
	total   int

	next     int // all pieces below it have been handed out, but for piece 0
	released []int
	issued   map[int64]int
	isOut    map[int]bool
	lastID   int64
	merged   int64 // the last task that was
}

func (s *source) Done() bool               { return len(s.omitted) == 0 }
func (s *source) Setting() ([]byte, error) { return s.setting, nil }
func (s *source) Shared() ([]byte, error)  { return nil, nil }
func (s *source) Save() ([]byte, error)    { return s.checked.MarshalBinary() }

func (s *source) isReady(piece int) bool { return contains(s.omitted, piece) && !s.isOut[piece] }

func (s *source) Next() (int, cluster.Ticket, bool) {
	for len(s.released) > 0 {
		piece := s.released[0]
		if s.released = s.released[1:]; s.isReady(piece) {
			return piece, s.issue(piece), true
		}
	}
	for s.next = max(s.next, 1); s.next < s.omitted[len(s.omitted)-1][1]; s.next++ {
		if s.isReady(s.next) {
			return s.next, s.issue(s.next), true
		}
	}
	if count(s.omitted) == 1 && s.isReady(0) {
		return 0, s.issue(0), true
	}
	return 0, cluster.Ticket{}, false
}

func (s *source) issue(piece int) cluster.Ticket {
	s.lastID++
	s.issued[s.lastID], s.isOut[piece] = piece, true
	t := cluster.Ticket{ID: s.lastID, Kind: "facet", Size: 1}
	if piece == 0 {
		t.Kind, t.After = "rest", s.merged
	} else if piece <= len(s.certificate.Multipliers) {
		t.Kind = "multipliers"
	}
	return t
}

func (s *source) Release(id int64) {
	s.released = append(s.released, s.issued[id])
	s.forget(id)
}

func (s *source) forget(id int64) {
	if piece, ok := s.issued[id]; ok {
		delete(s.isOut, piece)
		delete(s.issued, id)
	}
}

func (s *source) Adopt(_ []byte, pieces []int) ([]cluster.Ticket, error) {
	tickets := make([]cluster.Ticket, len(pieces))
	for k, piece := range pieces {
		if s.isReady(piece) {
			tickets[k] = s.issue(piece)
		}
	}
	return tickets, nil
}

func (s *source) Merge(ids []int64, outcomes []byte) error {
	var part verify.Part
	if err := part.UnmarshalBinary(outcomes); err != nil {
		return err
	}
	if err := s.checked.Join(&part); err != nil {
		return err
	}
	for _, id := range ids {
		s.forget(id)
		s.merged = id
	}
	if s.omitted = s.checked.Omitted(); s.progress != nil {
		s.progress(verify.Progress{Claim: "pieces", Done: s.total - count(s.omitted), Total: s.total})
	}
	return nil
}

// Work is a [cluster.Worker]. It checks its pieces in one run, since they have much in common.
func (q question) Work(ctx context.Context, pieces []int, budget time.Duration) (y cluster.Yield, _ error) {
	sorted := slices.Sorted(slices.Values(pieces))
	var began, ended time.Time // with the first single piece, and with the first question after the last
	o := verify.Options{Threads: parallel.Threads(ctx), Strict: q.Strict, Reading: q.Reading}
	entered := time.Now()
	part, err := verify.CheckPart(ctx, q.Problem, q.certificate, o, func(from, to int) bool {
		k, _ := slices.BinarySearch(sorted, from)
		if k == len(sorted) || sorted[k] >= to || !began.IsZero() && time.Since(began) > budget {
			ended = cmp.Or(ended, time.Now())
			return false
		}
		if ended = (time.Time{}); began.IsZero() && to == from+1 {
			began = time.Now()
		}
		return true
	})
	if err != nil {
		return y, err
	}
	omitted := part.Omitted()
	for k, piece := range pieces {
		if !contains(omitted, piece) {
			y.Done = append(y.Done, k)
		}
	}
	if len(y.Done) == 0 {
		return y, errors.New("internal error: no piece was checked")
	}
	if y.Busy = ended.Sub(began); began.IsZero() || ended.IsZero() || sorted[0] == 0 {
		y.Busy = time.Since(cmp.Or(began, entered))
	}
	y.Times = slices.Repeat([]time.Duration{y.Busy * time.Duration(o.Threads) / time.Duration(len(y.Done))}, len(y.Done))
	y.Outcomes, err = part.MarshalBinary()
	return y, err
}

// Serve does a job of the kind [JobKind].
func Serve(ctx context.Context, job *cluster.Job) (err error) {
	var q question
	line, file, _ := bytes.Cut(job.Setting, []byte("\n"))
	if err := json.Unmarshal(line, &q); err != nil {
		return err
	}
	if q.certificate, err = cert.ReadContext(ctx, bytes.NewReader(file), format.Options{Threads: parallel.Threads(ctx)}); err != nil {
		return err
	}
	return cluster.Serve(ctx, job, q.Work)
}

func contains(ranges [][2]int, piece int) bool {
	k, _ := slices.BinarySearchFunc(ranges, piece, func(r [2]int, piece int) int { return r[1] - 1 - piece })
	return k < len(ranges) && ranges[k][0] <= piece
}

func count(ranges [][2]int) (pieces int) {
	for _, r := range ranges {
		pieces += r[1] - r[0]
	}
	return pieces
}
