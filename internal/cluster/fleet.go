package cluster

import (
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/exactvlp/exactvlp/internal/atomicfile"
)

// A backend runs jobs. It knows of a part only its number.
type backend interface {
	// submit starts jobs for some parts with consecutive numbers, and returns for how many, from the first on.
	submit(ctx context.Context, first, count int) (int, error)

	// list returns the jobs of the folder that wait or run, whoever has submitted them.
	list(ctx context.Context) ([]job, error)

	cancel(ctx context.Context, jobs []job) error
	habits() habits
}

// habits are the delays of a backend and its file system.
type habits struct {
	listEvery    time.Duration // the least time between two listings
	grace        time.Duration // for the result of a job that is gone, before its part is submitted again
	longestDelay time.Duration // of a file
}

// A job works on the part whose number is first + index.
type job struct {
	id           string
	first, index int
	reason       string // for which it waits
	isDead       bool   // it is listed, but will never run
}

func logName(first int, index string) string {
	return fmt.Sprintf("%s/%d+%s.log", logsDir, first, index)
}

// A refusal is a failure to submit that may pass.
type refusal struct {
	error
	isSureToPass bool
}

// mostAttempts is how often a part is tried, and how often a submission is.
const mostAttempts = 8

// A part is an order, with what the coordinator knows of it.
type part struct {
	order
	number  int
	tickets []Ticket
	shared  []byte

	submitted time.Time // zero while it waits for that
	gone      time.Time // since when it has no job
	isFresh   bool      // we have submitted it, and only once
	failures  int
	log       string
}

// An arrival is a part with its result.
type arrival struct {
	*part
	result
	reading time.Duration // of the result
	latency time.Duration // the time from submission to arrival that was not spent on tasks; 0 if unknown
}

// A fleet sees to it that each part gets a result.
type fleet struct {
	*Folder
	backend
	habits habits
	ended  chan struct{}

	setting     []byte
	settingName string

	parts  []*part // those without a result, by number
	merged []*part // those whose files are still there
	next   int     // the number for a new part

	began, nextList, nextSubmit time.Time
	refusals                    int
	strays                      []job // of the last listing
	warned                      string
}

func newFleet(f *Folder, setting []byte) (_ *fleet, err error) {
	fl := &fleet{Folder: f, setting: setting, settingName: Digest(setting), ended: make(chan struct{}, 1), began: time.Now(), next: 1}
	if f.options.Slurm {
		fl.backend, err = newSlurm(f)
	} else {
		fl.backend, err = newLocal(f, fl.ended)
	}
	if err != nil {
		return nil, err
	}
	fl.habits = fl.backend.habits()
	for _, dir := range [...]string{partsDir, resultsDir, logsDir, runningDir} {
		if numbers, _ := f.path.numbers(dir); len(numbers) > 0 {
			fl.next = max(fl.next, slices.Max(numbers)+1)
		}
	}
	return fl, nil
}

// warn says a message, unless it was the last one.
func (fl *fleet) warn(message string) {
	if message != fl.warned {
		fl.warned = message
		fl.options.Warn(message)
	}
}

// add writes the files of new parts, which all share the same content.
func (fl *fleet) add(parts []*part) error {
	if err := fl.share(parts[0].Shared, parts[0].shared); err != nil {
		return err
	}
	for _, p := range parts {
		p.number, p.isFresh, fl.next = fl.next, true, fl.next+1
		if err := writeValue(fl.path.part(p.number), p.order); err != nil {
			return err
		}
		fl.parts = append(fl.parts, p)
	}
	return nil
}

// submitWaiting submits the parts that have no job, as far as the backend takes them.
func (fl *fleet) submitWaiting(ctx context.Context) error {
	for k := 0; k < len(fl.parts) && time.Now().After(fl.nextSubmit); {
		first, count := fl.parts[k].number, 0
		for k+count < len(fl.parts) && fl.parts[k+count].number == first+count && fl.parts[k+count].submitted.IsZero() {
			count++
		}
		if count == 0 {
			k++
			continue
		}
		now := time.Now()
		accepted, err := fl.submit(ctx, first, count)
		if err != nil {
			return fl.refused(err)
		}
		for index, p := range fl.parts[k : k+accepted] {
			p.submitted, p.log = now, logName(first, strconv.Itoa(index))
		}
		k, fl.refusals = k+accepted, 0
	}
	return nil
}

// refused puts off the next submission, or returns the error if waiting will not help.
func (fl *fleet) refused(err error) error {
	const firstPause, mostDoublings = 250 * time.Millisecond, 8
	r, mayPass := errors.AsType[refusal](err)
	if !mayPass {
		return err
	}
	hasJobs := slices.ContainsFunc(fl.parts, func(p *part) bool { return !p.submitted.IsZero() })
	if fl.refusals++; fl.refusals > mostAttempts && !hasJobs && !r.isSureToPass {
		return fmt.Errorf("%w: %w", ErrFailing, r.error)
	}
	fl.warn(err.Error() + "; the submission will be repeated")
	fl.nextSubmit = time.Now().Add(firstPause << min(fl.refusals, mostDoublings))
	return nil
}

// collect returns the results that have arrived, and prepares to repeat the parts that have failed.
func (fl *fleet) collect(ctx context.Context) (arrivals []arrival, _ error) {
	fl.watch(ctx) // first, so that the result of a job that ends just now is seen
	present, err := fl.path.numbers(resultsDir)
	if err != nil {
		return nil, err
	}
	fl.parts = slices.DeleteFunc(fl.parts, func(p *part) bool {
		if _, isPresent := slices.BinarySearch(present, p.number); !isPresent {
			return false
		}
		a, ok := fl.receive(p)
		if ok {
			arrivals = append(arrivals, a)
		}
		return ok
	})
	for _, p := range fl.parts {
		if !p.gone.IsZero() && time.Since(p.gone) >= fl.habits.grace {
			if err := fl.repeat(p); err != nil {
				return arrivals, err
			}
		}
	}
	return arrivals, nil
}

// receive reads a part's result, if a whole one is there.
func (fl *fleet) receive(p *part) (arrival, bool) {
	began := time.Now()
	r, ok := fl.path.resultOf(p.number, p.order)
	if !ok {
		return arrival{}, false
	}
	a := arrival{part: p, result: r, reading: time.Since(began)}
	if p.isFresh && !p.submitted.IsZero() {
		a.latency = max(time.Since(p.submitted)-r.Busy, time.Millisecond)
	}
	if !p.gone.IsZero() {
		fl.habits.grace = min(max(fl.habits.grace, 2*time.Since(p.gone)), fl.habits.longestDelay)
	}
	if info, err := os.Stat(fl.path.join(p.log)); err == nil && info.Mode().IsRegular() && info.Size() == 0 {
		_ = os.Remove(fl.path.join(p.log))
	}
	fl.merged, p.shared, p.Tasks = append(fl.merged, p), nil, nil
	fl.nextSubmit = time.Time{} // a place in the queue is free
	return a, true
}

// watch notes which parts have lost their jobs, and cancels the jobs that have no part. The longer
// a run has lasted, the more rarely it asks.
func (fl *fleet) watch(ctx context.Context) {
	const slowest = 30
	if time.Now().Before(fl.nextList) {
		return
	}
	jobs, err := fl.list(ctx)
	now, every := time.Now(), fl.habits.listEvery
	if fl.nextList = now.Add(min(max(every, now.Sub(fl.began)/100), slowest*every)); err != nil {
		if ctx.Err() == nil {
			fl.warn(err.Error() + "; the jobs are taken to be still there")
		}
		return
	}
	var strays, unwanted []job
	hasJob := make(map[*part]bool)
	for _, j := range jobs {
		k, isOurs := slices.BinarySearchFunc(fl.parts, j.first+j.index, func(p *part, number int) int { return p.number - number })
		switch {
		case isOurs && !j.isDead:
			hasJob[fl.parts[k]], fl.parts[k].log = true, logName(j.first, strconv.Itoa(j.index))
		case slices.Contains(fl.strays, j): // it has had the time to end by itself
			unwanted = append(unwanted, j)
		default:
			strays = append(strays, j)
		}
	}
	for _, p := range fl.parts {
		if hasJob[p] {
			p.gone = time.Time{}
		} else if p.gone.IsZero() && !p.submitted.IsZero() {
			p.gone = now
		}
	}
	if fl.strays = strays; len(unwanted) > 0 {
		_ = fl.cancel(ctx, unwanted) // the next listings show what is left
	}
}

// repeat mends the files of a part that has failed, and has it submitted again. Its budget is
// halved, in case it ran out of time or memory. A late result is still taken.
func (fl *fleet) repeat(p *part) error {
	if p.failures+1 >= mostAttempts {
		log := fl.path.join(p.log)
		text, _ := os.ReadFile(log)
		if len(text) == 0 && time.Since(p.gone) < fl.habits.longestDelay {
			return nil
		}
		lines := strings.Split(strings.TrimSpace(string(text)), "\n")
		return fmt.Errorf("%w: part %d has no result after %d attempts; see its log %s, which ends with %.300q",
			ErrFailing, p.number, mostAttempts, log, strings.Join(lines[max(0, len(lines)-2):], "\n"))
	}
	if p.log != "" { // or else it was cancelled when an earlier run stopped
		p.failures, p.Budget = p.failures+1, p.Budget/2
	}
	p.submitted, p.gone, p.isFresh = time.Time{}, time.Time{}, false
	return errors.Join(fl.share(p.Setting, fl.setting), fl.share(p.Shared, p.shared), writeValue(fl.path.part(p.number), p.order))
}

// wait returns after the given time, or sooner if a job is known to have ended.
func (fl *fleet) wait(ctx context.Context, pause time.Duration) {
	select {
	case <-ctx.Done():
	case <-fl.ended:
	case <-time.After(pause):
	}
}

// tidy removes the files that the checkpoint has replaced. It keeps so many of the last merged
// parts, since a checkpoint leaves out an outcome that waits for later ones.
func (fl *fleet) tidy(keep int) {
	fl.merged = fl.merged[max(0, len(fl.merged)-keep):]
	needed := map[string]bool{fl.settingName: keep > 0}
	for _, p := range slices.Concat(fl.parts, fl.merged) {
		needed[strconv.Itoa(p.number)], needed[p.Shared] = true, true
	}
	for _, dir := range [...]string{partsDir, resultsDir, sharedDir} {
		fl.sweep(dir, func(name string) bool { return needed[name] || keep > 0 && atomicfile.IsTemporary(name) })
	}
}

// cancelAll cancels the jobs of the folder, also if ctx has ended.
func (fl *fleet) cancelAll(ctx context.Context) {
	ctx = context.WithoutCancel(ctx)
	jobs, err := fl.list(ctx)
	if err == nil && len(jobs) > 0 {
		err = fl.cancel(ctx, jobs)
	}
	if err != nil {
		fl.warn(fmt.Sprintf("%v; jobs whose names begin with exactvlp-%s may be left", err, fl.id))
	}
}
