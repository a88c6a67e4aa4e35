package cluster

import (
	"crypto/rand"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/exactvlp/exactvlp/internal/atomicfile"
)

// The names in a folder. The manifest and the checkpoint each have a spare, in case one is damaged.
const (
	manifestFile, checkpointFile, spare = "manifest", "checkpoint", ".spare"
	lockFile, timesFile, scriptFile     = "lock", "tasks.tsv", "job.sh"

	sharedDir, partsDir, resultsDir = "shared", "parts", "results"
	logsDir, runningDir, keptDir    = "logs", "running", "kept"
)

// A manifest says whose folder it is. It is stored as JSON.
type manifest struct {
	Problem string `json:"problem"`
	Task    string `json:"task"`
	ID      string `json:"id"` // random; the names of the jobs have it
}

// A Folder is the part of the work folder that belongs to one computation. Only one process
// has it open at a time.
type Folder struct {
	options *Options
	path    path
	id      string
	lock    *os.File
	saved   savedRun
}

// A savedRun is the content of a checkpoint, as a gob: fields may be added, and none may
// change its name or meaning.
type savedRun struct {
	State []byte
	Work  time.Duration // on all tasks so far
}

// A path is the absolute one of a [Folder].
type path string

func (p path) join(names ...string) string { return filepath.Join(string(p), filepath.Join(names...)) }
func (p path) part(number int) string      { return p.join(partsDir, strconv.Itoa(number)) }
func (p path) result(number int) string    { return p.join(resultsDir, strconv.Itoa(number)) }

// numbers returns those with which the names in a subfolder begin, in order. On NFS a listing
// also ends the caching of the fact that a name is absent.
func (p path) numbers(dir string) (numbers []int, err error) {
	entries, err := os.ReadDir(p.join(dir))
	for _, entry := range entries {
		digits, _, _ := strings.Cut(entry.Name(), "+")
		if number, err := strconv.Atoi(digits); err == nil {
			numbers = append(numbers, number)
		}
	}
	slices.Sort(numbers)
	return numbers, err
}

// Check refuses a work folder that belongs to another problem. It changes nothing.
func (o *Options) Check() error {
	entries, err := os.ReadDir(o.Dir)
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	for _, entry := range entries {
		m, err := readManifest(path(filepath.Join(o.Dir, entry.Name())))
		if errors.Is(err, errVersion) {
			return fmt.Errorf("%w; the work folder is left as it is", err)
		}
		if err == nil && m.Problem != o.Problem {
			return fmt.Errorf("the work folder %s belongs to another problem; it is left as it is", o.Dir)
		}
	}
	return err
}

func readManifest(p path) (m manifest, _ error) {
	data, err := readFile(p.join(manifestFile))
	if err != nil && !errors.Is(err, errVersion) {
		if other, otherErr := readFile(p.join(manifestFile + spare)); otherErr == nil {
			data, err = other, nil
		}
	}
	if err != nil {
		return m, err
	}
	return m, json.Unmarshal(data, &m)
}

// Open opens the subfolder of the given name, for the computation that task describes. It
// makes a folder that is missing, and leaves one that it refuses as it is.
func (o *Options) Open(name, task string) (*Folder, error) {
	absolute, err := filepath.Abs(filepath.Join(o.Dir, name))
	if err != nil {
		return nil, err
	}
	f := &Folder{options: o, path: path(absolute)}
	if _, err := f.claim(task); err != nil {
		return nil, err
	}
	if err := os.MkdirAll(absolute, 0o777); err != nil {
		return nil, err
	}
	if err := f.takeLock(); err != nil {
		return nil, err
	}
	if err := f.prepare(task); err != nil {
		f.Close()
		return nil, err
	}
	return f, nil
}

// claim returns the folder's manifest, or a new one if the folder is unused.
func (f *Folder) claim(task string) (manifest, error) {
	if err := f.options.Check(); err != nil {
		return manifest{}, err
	}
	m, err := readManifest(f.path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		entries, _ := os.ReadDir(string(f.path)) // it need not exist
		if slices.ContainsFunc(entries, func(e fs.DirEntry) bool { return e.Name() != lockFile && !atomicfile.IsTemporary(e.Name()) }) {
			return m, fmt.Errorf("%s has files but no manifest, so it is not from a run of ours; it is left as it is", f.path)
		}
		return manifest{f.options.Problem, task, strings.ToLower(rand.Text()[:12])}, nil
	case err != nil:
		return m, fmt.Errorf("%w; the work folder is left as it is", err)
	case m.Task != task:
		return m, fmt.Errorf("the work folder %s belongs to another run on this problem: %q, not %q; it is left as it is", f.options.Dir, m.Task, task)
	}
	return m, nil
}

var errLocked = errors.New("another process holds the lock")

func (f *Folder) takeLock() (err error) {
	const patience, pause = time.Second, 20 * time.Millisecond // a killed process takes a moment to go
	for end := time.Now().Add(patience); ; time.Sleep(pause) {
		f.lock, err = openLocked(f.path.join(lockFile))
		switch {
		case errors.Is(err, errors.ErrUnsupported):
			f.options.Warn("the file system has no locks, so take care that only one run uses " + f.options.Dir)
			return nil
		case !errors.Is(err, errLocked):
			return err
		case time.Now().After(end):
			return fmt.Errorf("another run is using the work folder %s", f.options.Dir)
		}
	}
}

// prepare is what [Options.Open] does under the lock.
func (f *Folder) prepare(task string) error {
	m, err := f.claim(task)
	if err != nil {
		return err
	}
	f.id = m.ID
	text, err := json.Marshal(m)
	for _, name := range [...]string{manifestFile, manifestFile + spare} {
		if err == nil {
			err = writeFile(f.path.join(name), append(text, '\n'))
		}
	}
	for _, dir := range [...]string{sharedDir, partsDir, resultsDir, logsDir} {
		if err == nil {
			err = os.MkdirAll(f.path.join(dir), 0o777)
		}
	}
	if err != nil {
		return err
	}
	return f.load()
}

func (f *Folder) load() (err error) {
	for _, name := range [...]string{checkpointFile, checkpointFile + spare} {
		f.saved, err = readValue[savedRun](f.path.join(name))
		if errors.Is(err, errDamaged) {
			f.options.Warn(err.Error() + "; the work that only it held is done again")
			err = os.Remove(f.path.join(name))
		} else if !errors.Is(err, fs.ErrNotExist) {
			return err
		}
	}
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	return err
}

// save replaces the checkpoint. The one before becomes the spare.
func (f *Folder) save(run savedRun) error {
	current := f.path.join(checkpointFile)
	if err := os.Rename(current, current+spare); err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	return writeValue(current, run)
}

// Saved returns what the source of an earlier run has saved last, or nil.
func (f *Folder) Saved() []byte { return f.saved.State }

// Close lets another process open the folder.
func (f *Folder) Close() { _ = f.lock.Close() } // nothing was written to it, and it may be nil

// share writes content that jobs need under its digest, unless a whole copy is there.
func (f *Folder) share(name string, content []byte) error {
	if _, err := readFile(f.path.join(sharedDir, name)); err == nil {
		return nil
	}
	return writeFile(f.path.join(sharedDir, name), content)
}

// Keep stores content for as long as the folder lasts, and returns its name for [Folder.Kept].
func (f *Folder) Keep(content []byte) (string, error) {
	if err := os.MkdirAll(f.path.join(keptDir), 0o777); err != nil {
		return "", err
	}
	name := Digest(content)
	return name, writeFile(f.path.join(keptDir, name), content)
}

// Kept returns what [Folder.Keep] has stored.
func (f *Folder) Kept(name string) ([]byte, error) { return readFile(f.path.join(keptDir, name)) }

// sweep removes the files of a subfolder that are not needed. A file that stays costs only space.
func (f *Folder) sweep(dir string, isNeeded func(name string) bool) {
	entries, _ := os.ReadDir(f.path.join(dir))
	for _, entry := range entries {
		if !isNeeded(entry.Name()) {
			_ = os.Remove(f.path.join(dir, entry.Name()))
		}
	}
}
