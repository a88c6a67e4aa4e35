//go:build linux

package main

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/exactvlp/exactvlp/format/vlp"
	"github.com/exactvlp/exactvlp/internal/testkit"
)

// awkward names a work folder with all that is special to a shell, to Slurm and to squeue's output.
const awkward = "w $(touch x) `touch x`;'\"%j\\|*\n-é"

// A site is a folder with the problem p.vlp, in which commands run.
type site struct {
	*testing.T
	dir, work string
	env       []string
	flags     []string // of the cluster
}

func newSite(t *testing.T, cluster string) *site {
	t.Helper()
	s := &site{T: t, dir: t.TempDir(), work: awkward, flags: []string{"--cluster", cluster, "--jobs", "4", "--job-time", "50ms"}}
	var problem bytes.Buffer
	require.NoError(t, vlp.Write(&problem, testkit.Zonotope(1)))
	require.NoError(t, os.WriteFile(s.path("p.vlp"), problem.Bytes(), 0o600))
	return s
}

func (s *site) path(names ...string) string { return filepath.Join(s.dir, filepath.Join(names...)) }

func (s *site) clustered(args ...string) []string {
	return slices.Concat(args, s.flags, []string{"--work", s.work})
}

func (s *site) project() []string {
	return s.clustered("project", "p.vlp", "--json", "--certificate", "p.cert")
}

// A run is a command that has been started.
type run struct {
	*exec.Cmd
	stdout, stderr bytes.Buffer
	ended          chan struct{}
}

func (s *site) start(args ...string) *run {
	r := &run{Cmd: exec.CommandContext(s.Context(), "exactvlp", args...), ended: make(chan struct{})}
	r.Dir, r.Env, r.Stdout, r.Stderr = s.dir, append(os.Environ(), s.env...), &r.stdout, &r.stderr
	r.SysProcAttr = &syscall.SysProcAttr{Pdeathsig: syscall.SIGTERM} // should the tests time out
	require.NoError(s, r.Start())
	go func() {
		_ = r.Wait() // the status says it all
		close(r.ended)
	}()
	return r
}

func (r *run) hasEnded() bool {
	select {
	case <-r.ended:
		return true
	default:
		return false
	}
}

func (s *site) finish(r *run, status int) *run {
	s.Helper()
	<-r.ended
	require.Equal(s, status, r.ProcessState.ExitCode(), "%q\n%s%s", r.Args, &r.stdout, &r.stderr)
	return r
}

func (s *site) exits(status int, args ...string) *run {
	s.Helper()
	return s.finish(s.start(args...), status)
}

func (s *site) await(condition func() bool) {
	s.Helper()
	require.Eventually(s, condition, time.Minute, 10*time.Millisecond)
}

// requireRight compares a finished projection with that of one process, and verifies it.
func (s *site) requireRight(r *run) {
	s.Helper()
	require.True(s, bytes.Equal(s.exits(0, "project", "p.vlp", "--json").stdout.Bytes(), s.finish(r, 0).stdout.Bytes()), "the images differ")
	s.exits(0, "verify", "p.vlp", "p.cert")
	require.NoFileExists(s, s.path("x"))
	require.NoFileExists(s, s.path(s.work, "walk", "x"))
}

// files returns the regular files of the work folder, with their hashes.
func (s *site) files() map[string][sha256.Size]byte {
	files := map[string][sha256.Size]byte{}
	_ = filepath.WalkDir(s.path(s.work), func(path string, _ fs.DirEntry, _ error) error { // files may come and go
		if data, err := os.ReadFile(path); err == nil {
			files[path] = sha256.Sum256(data)
		}
		return nil
	})
	return files
}

// jobs returns the processes that work on this site's parts.
func (s *site) jobs() (pids []int) {
	entries, _ := os.ReadDir("/proc")
	for _, entry := range entries {
		line, _ := os.ReadFile(filepath.Join("/proc", entry.Name(), "cmdline"))
		_, args, _ := bytes.Cut(line, []byte{0})
		if pid, err := strconv.Atoi(entry.Name()); err == nil && bytes.HasPrefix(args, []byte("job\x00"+s.dir+"/")) {
			pids = append(pids, pid)
		}
	}
	return pids
}

func TestLocalJobsGiveTheSameImageAndVerdict(t *testing.T) {
	t.Parallel()
	s := newSite(t, "local")
	s.requireRight(s.start(s.project()...))
	require.Empty(t, s.jobs())
	require.Equal(t, s.exits(0, "verify", "p.vlp", "p.cert").stdout.String(), s.exits(0, s.clustered("verify", "p.vlp", "p.cert")...).stdout.String())

	before := s.files()
	other := filepath.Join(testkit.Root(t), "testdata", "cases", "paper-example-8.vlp")
	assert.Contains(t, s.exits(2, s.clustered("solve", other)...).stderr.String(), "belongs to another problem")
	assert.Contains(t, s.exits(2, s.clustered("project", "p.vlp", "--keep", "1,2")...).stderr.String(), "belongs to another run")
	require.Equal(t, before, s.files())
}

func TestAFolderOfFormat1IsContinued(t *testing.T) {
	t.Parallel()
	s := newSite(t, "local")
	root := testkit.Root(t)
	require.NoError(t, os.CopyFS(s.path(s.work), os.DirFS(filepath.Join(root, "testdata", "work", "version-1"))))
	problem := filepath.Join(root, "testdata", "cases", "paper-example-9.vlp")
	r := s.exits(0, s.clustered("solve", problem, "--json", "--certificate", "p.cert")...)
	require.Empty(t, r.stderr.String())
	require.Equal(t, s.exits(0, "solve", problem, "--json").stdout.String(), r.stdout.String())
	s.exits(0, "verify", problem, "p.cert")
}

// withMockSlurm returns a site whose Slurm is the scripts in testdata/slurm, with the given switches.
func withMockSlurm(t *testing.T, switches ...string) *site {
	t.Helper()
	testkit.NeedPrograms(t, "sh", "seq", "sed")
	s := newSite(t, "slurm")
	scripts, err := filepath.Abs(filepath.Join("testdata", "slurm"))
	require.NoError(t, err)
	for _, program := range []string{"sbatch", "squeue", "scancel"} {
		_, err := exec.LookPath(filepath.Join(scripts, program))
		require.NoError(t, err, "without the script, a real Slurm on PATH would get the jobs")
	}
	// The coordinator seems to run in an array of its own.
	s.env = []string{"PATH=" + scripts + ":" + os.Getenv("PATH"), "MOCK_SLURM=" + s.path("mock"), "SLURM_ARRAY_TASK_ID=7"}
	require.NoError(t, os.MkdirAll(s.path("mock", "queue"), 0o700))
	for _, name := range switches {
		require.NoError(t, os.WriteFile(s.path("mock", name), nil, 0o600))
	}
	t.Cleanup(func() { s.await(func() bool { return len(s.jobs()) == 0 }) })
	return s
}

func (s *site) mockLog(name string) []string {
	text, _ := os.ReadFile(s.path("mock", name)) // it need not exist yet
	return strings.Split(string(text), "\n")[:bytes.Count(text, []byte("\n"))]
}

func TestSlurmsLimitsAreKeptAndTasksMayRunTwice(t *testing.T) {
	t.Parallel()
	s := withMockSlurm(t, "twice")
	s.flags = append(s.flags, "--sbatch=--account=a b;c")
	s.requireRight(s.start(s.project()...))
	require.Contains(t, s.mockLog("options"), "--account=a b;c")
	require.NotContains(t, s.mockLog("cancelled"), "1")

	s.work, s.flags = "other", append(s.flags, "--sbatch=--partition=none")
	require.Contains(t, s.exits(2, s.project()...).stderr.String(), "invalid partition")
}

func TestAJobIsAdoptedAndThenCancelled(t *testing.T) {
	t.Parallel()
	s := withMockSlurm(t, "hold")
	first := s.start(s.project()...)
	s.await(func() bool { return len(s.mockLog("submitted")) > 0 })
	require.Contains(t, s.exits(2, s.project()...).stderr.String(), "another run is using")
	require.NoError(t, first.Process.Kill())
	s.finish(first, -1)

	listings := len(s.mockLog("listings"))
	second := s.start(s.project()...)
	s.await(func() bool { return len(s.mockLog("listings")) > listings+2 })
	require.Len(t, s.mockLog("submitted"), 1)
	require.Empty(t, s.mockLog("cancelled"))

	require.NoError(t, second.Process.Signal(os.Interrupt))
	s.finish(second, 3)
	require.Equal(t, s.mockLog("submitted"), s.mockLog("cancelled"))
}

func TestAJobThatKeepsFailingNamesItsLog(t *testing.T) {
	t.Parallel()
	s := withMockSlurm(t, "hold")
	first := s.start(s.project()...)
	s.await(func() bool { return len(s.mockLog("submitted")) > 0 })
	require.NoError(t, first.Process.Signal(os.Interrupt))
	s.finish(first, 3)

	// A folder in the place of the first result makes every attempt fail.
	s.flags = append(s.flags, "--cluster", "local")
	obstacle := s.path(s.work, "walk", "results", "1")
	require.NoError(t, os.MkdirAll(filepath.Join(obstacle, "full"), 0o700))

	message := s.exits(3, s.project()...).stderr.String()
	named := regexp.MustCompile(`(?s)see its log (.*\.log)`).FindStringSubmatch(message)
	require.NotNil(t, named, message)
	require.Contains(t, read(t, named[1]), "is a directory")

	require.NoError(t, os.RemoveAll(obstacle))
	s.requireRight(s.start(s.project()...))
}

// harass runs a command to its end, and meanwhile kills it and its jobs, at most so often. It also
// truncates files, and cancels jobs. The clock only chooses the moments.
func (s *site) harass(random *rand.Rand, args []string, kills int, pause time.Duration) (_ *run, killed int) {
	r, streak := s.start(args...), 0
	for killed < kills && !r.hasEnded() {
		time.Sleep(time.Duration(random.Int64N(int64(pause))))
		switch action := random.IntN(10); {
		case action < 3 || streak > 3: // or else a part might fail too often in a row
			if r.Process.Kill() == nil {
				<-r.ended
				require.Contains(s, []int{-1, 0}, r.ProcessState.ExitCode(), r.stderr.String())
				r, killed, streak = s.start(args...), killed+1, 0
			}
		case action < 8:
			var jobs []int
			s.await(func() bool { jobs = s.jobs(); return len(jobs) > 0 || r.hasEnded() })
			if len(jobs) > 0 && syscall.Kill(jobs[random.IntN(len(jobs))], syscall.SIGKILL) == nil {
				killed, streak = killed+1, streak+1
			}
		case action == 8 && slices.Contains(s.flags, "slurm"):
			if jobs := s.slurmJobs(); len(jobs) > 0 {
				streak++
				require.NoError(s, exec.Command("scancel", "--quiet", jobs[random.IntN(len(jobs))]).Run())
			}
		default:
			streak++
			s.truncateAFile(random)
		}
	}
	return r, killed
}

func (s *site) truncateAFile(random *rand.Rand) {
	var paths []string
	for path := range s.files() {
		if regexp.MustCompile(`/(manifest|checkpoint[.a-z]*|(parts|results|shared|kept)/\w+)$`).MatchString(path) {
			paths = append(paths, path)
		}
	}
	if slices.Sort(paths); len(paths) > 0 {
		_ = os.Truncate(paths[random.IntN(len(paths))], random.Int64N(40)) // it may be gone
	}
}

// requireSurvival computes and verifies under harassment, again and again until there were so many kills.
func (s *site) requireSurvival(kills int, pause time.Duration) {
	random := rand.New(rand.NewPCG(1, 20))
	for round := 0; kills > 0; round++ {
		s.work = awkward + strconv.Itoa(round)
		r, killed := s.harass(random, s.project(), (4*kills+4)/5, pause)
		s.requireRight(r)
		r, more := s.harass(random, s.clustered("verify", "p.vlp", "p.cert"), kills-killed, pause)
		require.Contains(s, s.finish(r, 0).stdout.String(), "verified: ")
		s.Logf("round %d: %d kills while solving, %d while verifying", round, killed, more)
		kills -= killed + more
	}
}

func TestKillsChangeNothing(t *testing.T) {
	t.Parallel()
	newSite(t, "local").requireSurvival(15, 60*time.Millisecond)
}

func TestKillsListNothingTwice(t *testing.T) {
	t.Parallel()
	const dim = 10
	s, random := newSite(t, "local"), rand.New(rand.NewPCG(2, 20))
	cube := fmt.Sprintf("H-representation\nbegin\n%d %d integer\n", 2*dim, 1+dim)
	for k := range 2 * dim {
		cube += fmt.Sprintf("1%s %d%s\n", strings.Repeat(" 0", k/2), 1-k%2*2, strings.Repeat(" 0", dim-1-k/2))
	}
	require.NoError(t, os.WriteFile(s.path("cube.ine"), []byte(cube+"end\n"), 0o600))
	s.flags = append(s.flags, "--job-time", "10ms")

	r := s.start(s.clustered("convert", "cube.ine", "--count", "--json")...)
	require.Regexp(t, fmt.Sprintf(`"vertices": ?%d,`, 1<<dim), s.finish(r, 0).stdout.String())

	s.work = "rows"
	stream := s.clustered("convert", "cube.ine", "--stream")
	requireAllVertices := func(r *run) {
		rows := regexp.MustCompile(fmt.Sprintf(`(?m)^ *1( +-?1){%d}$`, dim)).FindAllString(s.finish(r, 0).stdout.String(), -1)
		require.Len(t, rows, 1<<dim)
		require.Len(t, slices.Compact(slices.Sorted(slices.Values(rows))), 1<<dim)
	}
	r, _ = s.harass(random, stream, 6, 40*time.Millisecond)
	requireAllVertices(r)

	kept, err := filepath.Glob(s.path("rows", "stream", "kept", "[0-9a-f]*"))
	require.NoError(t, err)
	for _, path := range kept {
		require.NoError(t, os.Truncate(path, 10))
	}
	r = s.start(stream...)
	requireAllVertices(r)
	require.Contains(t, r.stderr.String(), "begins anew")
}
