package cluster

// A local job is a process whose standard input is a locked file, which holds its host and its
// process id. So any coordinator can tell whether the job is still there, and never signals a
// process that merely has the id of one that is gone.

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"slices"
	"strconv"
	"syscall"
	"time"
)

type local struct {
	*Folder
	host  string
	ended chan<- struct{} // told when a child has ended
}

func newLocal(f *Folder, ended chan<- struct{}) (*local, error) {
	host, err := os.Hostname()
	return &local{f, host, ended}, errors.Join(err, os.MkdirAll(f.path.join(runningDir), 0o777))
}

func (*local) habits() habits { return habits{} }

func (l *local) submit(_ context.Context, first, _ int) (int, error) {
	number := strconv.Itoa(first)
	lock, err := openLocked(l.path.join(runningDir, number))
	if errors.Is(err, errLocked) {
		return 1, nil // it runs already
	}
	if err != nil {
		return 0, err
	}
	defer lock.Close()
	log, err := os.OpenFile(l.path.join(logName(first, "0")), os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o666)
	if err != nil {
		return 0, err
	}
	defer log.Close()
	args := slices.Concat(l.options.Command, []string{string(l.path), number, "0", "--threads", "1"})
	cmd := exec.Command(args[0], args[1:]...)
	cmd.Stdin, cmd.Stdout, cmd.Stderr = lock, log, log
	if err := cmd.Start(); err != nil {
		return 0, err
	}
	_, err = fmt.Fprintf(lock, "%d %q\n", cmd.Process.Pid, l.host)
	go func() {
		if err := cmd.Wait(); err != nil {
			l.note(first, err)
		}
		select {
		case l.ended <- struct{}{}:
		default:
		}
	}()
	return 1, err
}

// note adds to a job's log how it has ended, which a killed process cannot say itself.
func (l *local) note(number int, end error) {
	if log, err := os.OpenFile(l.path.join(logName(number, "0")), os.O_WRONLY|os.O_APPEND, 0); err == nil {
		_, _ = fmt.Fprintln(log, "the job has ended:", end)
		log.Close()
	}
}

func (l *local) list(context.Context) (jobs []job, _ error) {
	numbers, err := l.path.numbers(runningDir)
	for _, number := range numbers {
		path := l.path.join(runningDir, strconv.Itoa(number))
		lock, err := openLocked(path)
		if errors.Is(err, errLocked) {
			jobs = append(jobs, job{id: path, first: number})
			continue
		}
		if err != nil {
			return nil, err
		}
		if err := errors.Join(lock.Close(), os.Remove(path)); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return nil, err
		}
	}
	return jobs, err
}

// cancel waits a little for the processes to end, so that none outlives a finished run.
func (l *local) cancel(ctx context.Context, jobs []job) error {
	const patience, pause = time.Second, 2 * time.Millisecond
	l.signal(jobs, syscall.SIGTERM)
	for end := time.Now().Add(patience); time.Now().Before(end); time.Sleep(pause) {
		left, err := l.list(ctx)
		if jobs = slices.DeleteFunc(left, func(j job) bool { return !slices.Contains(jobs, j) }); err != nil || len(jobs) == 0 {
			return err
		}
	}
	l.signal(jobs, os.Kill)
	return nil
}

// signal ignores errors, since a job may end at any time.
func (l *local) signal(jobs []job, signal os.Signal) {
	for _, j := range jobs {
		var pid int
		var host string
		text, _ := os.ReadFile(j.id)
		if _, err := fmt.Sscanf(string(text), "%d %q\n", &pid, &host); err != nil || host != l.host || pid <= 0 {
			continue
		}
		if process, err := os.FindProcess(pid); err == nil {
			_ = process.Signal(signal)
			_ = process.Release()
		}
	}
}
