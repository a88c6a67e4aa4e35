package main

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"time"
)

const certificateFile = "answer.cert"

// An instance is one row of a table: a job for exactvlp, and its rivals.
type instance struct {
	name    string
	command string
	source  source
	flags   []string
	answer  string // the file that exactvlp writes

	// lead is the run that the row is about. By default it is the job on one thread.
	lead   *contender
	rivals []contender

	references []reference

	forBaseline *contender // what a baseline runs, if it cannot run this

	rivalsOf   *instance // lends its rivals' results, in place of rivals
	onlyIfLong *instance // the row exists if this one takes long
}

// A reference is an answer that is known beforehand.
type reference struct {
	name   string
	states string // the answer in words, if that is short
	judge  judge
}

// A trial is what became of an instance.
type trial struct {
	*instance
	lead     *entry
	rivals   []*entry
	absent   []string  // the rivals that count and were not run
	size     string    // of the answer
	verdicts []verdict // on the answer, from all sides
	verify   *entry    // nil if verifying was not tried
}

func (in *instance) leader() contender {
	if in.lead != nil {
		return *in.lead
	}
	return ours("exactvlp", in, 1)
}

func (in *instance) approximate() bool { return slices.Contains(in.flags, "--eps") }

// faulty reports whether exactvlp did something wrong. Being slow is not that.
func (t *trial) faulty() bool {
	failed := func(e *entry) bool { return e != nil && e.program == "" && e.Failure != "" }
	return failed(t.lead) || failed(t.verify) || slices.ContainsFunc(t.rivals, failed) ||
		slices.ContainsFunc(t.verdicts, func(v verdict) bool { return v.outcome == contradicts })
}

// try runs an instance, unless an earlier suite has.
func (b *bench) try(ctx context.Context, in *instance, limit time.Duration) (*trial, error) {
	if t, ok := b.trials[in.name]; ok {
		return t, nil
	}
	fmt.Fprintln(b.log, in.name)
	dir := filepath.Join(b.work, fileName(in.name))
	if err := os.MkdirAll(dir, 0o755); err != nil {
		return nil, err
	}
	if b.keep == "" {
		defer os.RemoveAll(dir)
	}

	t := &trial{instance: in}
	contenders := []contender{in.leader()}
	for _, c := range in.rivals {
		if c.program == "" || c.program == b.baseline || !b.skipPeers && onPath(c.program) {
			contenders = append(contenders, c)
		} else if !c.aside {
			t.absent = append(t.absent, c.name)
		}
	}
	entries, err := b.race(ctx, dir, contenders, limit, b.repeat)
	if err != nil {
		return nil, err
	}
	t.lead, t.rivals = entries[0], bestAlternatives(entries[1:])
	if t.lead.finished() {
		if err := b.examine(ctx, t, dir, limit); err != nil {
			return nil, err
		}
	}
	if in.rivalsOf != nil && !b.skipPeers {
		lender, err := b.try(ctx, in.rivalsOf, limit)
		if err != nil {
			return nil, err
		}
		t.rivals, t.absent = lender.rivals, lender.absent
	}
	b.trials[in.name] = t
	return t, nil
}

// examine verifies the answer of t and compares it with all others.
func (b *bench) examine(ctx context.Context, t *trial, dir string, limit time.Duration) error {
	answer, err := readAnswer(t.lead.answerPath())
	if err != nil {
		t.lead.Failure = err.Error()
		return nil //nolint:nilerr // it is a fault of the answer, which the table shows
	}
	t.size = answer.size()
	e := &evidence{bench: b, answer: answer, problem: filepath.Join(t.lead.dir, t.source.name), dir: dir, limit: limit}
	if !b.skipVerify && t.command != "redundant" && answer.totals == nil { // which have no certificate
		if err := b.verify(ctx, t, e); err != nil {
			return err
		}
	}
	for _, r := range t.references {
		t.verdicts = append(t.verdicts, r.judge(ctx, e, "").from(r.name))
	}
	for _, r := range t.rivals {
		if r.finished() && r.judge != nil {
			t.verdicts = append(t.verdicts, r.judge(ctx, e, r.answerPath()).from(r.name))
		}
	}
	return ctx.Err()
}

// verify times "exactvlp verify" on all cores. If the timed run made no
// certificate, a second run does, and must repeat the answer.
func (b *bench) verify(ctx context.Context, t *trial, e *evidence) error {
	certified := t.lead
	if !slices.Contains(certified.args, "--certificate") {
		c := t.lead.contender
		c.paired = false
		c.variant, c.args = "certifying", slices.Concat(c.args, []string{"--certificate", certificateFile})
		entries, err := b.race(ctx, e.dir, []contender{c}, 2*e.limit, 1)
		if err != nil {
			return err
		}
		if certified = entries[0]; !certified.finished() {
			t.verify = &entry{contender: c, timing: timing{Stopped: certified.Stopped, Failure: certified.Failure}}
			return nil
		}
		if v := sameBytes(ctx, e, certified.answerPath()); v.outcome != agrees && !t.approximate() {
			t.verdicts = append(t.verdicts, v.from("the certified run"))
		}
	}
	certificate := filepath.Join(certified.dir, certificateFile)
	c := contender{name: "verify", args: []string{"verify", "--quiet", e.problem, certificate}, answer: stdoutFile}
	entries, err := b.race(ctx, e.dir, []contender{c}, 2*e.limit+time.Second, b.repeat)
	if err != nil {
		return err
	}
	if t.verify = entries[0]; t.verify.finished() {
		e.certificate = certificate
	}
	return nil
}

// isLong reports whether exactvlp needs more than b.long for in, on one thread.
func (b *bench) isLong(ctx context.Context, in *instance) (bool, error) {
	if t, ok := b.trials[in.name]; ok && (t.lead.finished() || t.lead.Wall > b.long) {
		return t.lead.Wall > b.long, nil
	}
	fmt.Fprintf(b.log, "%s: longer than %s?\n", in.name, b.long)
	dir, err := os.MkdirTemp(b.work, "probe-")
	if err != nil {
		return false, err
	}
	defer os.RemoveAll(dir)
	entries, err := b.race(ctx, dir, []contender{in.leader()}, b.long, 1)
	if err != nil {
		return false, err
	}
	return !entries[0].finished(), nil // a failure is to be shown, too
}

// bestAlternatives keeps the best entry of each column.
func bestAlternatives(entries []*entry) []*entry {
	var best []*entry
	for _, e := range entries {
		i := slices.IndexFunc(best, func(other *entry) bool { return other.name == e.name })
		if i < 0 {
			best = append(best, e)
		} else if e.beats(best[i].timing) {
			best[i] = e
		}
	}
	return best
}

func onPath(program string) bool {
	_, err := exec.LookPath(program)
	return err == nil
}
