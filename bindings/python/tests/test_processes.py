"""The life of the child. Each script runs in an interpreter, and a process group, of its own."""

import os
import re
import signal
import subprocess
import sys
import textwrap
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

import exactvlp

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="it finds processes in /proc")

PRELUDE = """
import os, random, signal, sys, time, exactvlp
from pathlib import Path

def small(k=1):
    return exactvlp.solve([[1]], bounds=(k, None)).vertices == [(k,)]

def endless(**options):
    source = random.Random(0)
    rows = [[source.randint(-9, 9) for _ in range(30)] for _ in range(90)]
    return exactvlp.convert(exactvlp.Polyhedron(rows, [100 + i for i in range(90)]), threads=1, **options)

def children():
    stats = []
    for path in Path("/proc").glob("[0-9]*/stat"):
        try:
            stats.append(path.read_text())
        except OSError:
            pass
    return [int(s.split()[0]) for s in stats if int(s.rpartition(")")[2].split()[1]) == os.getpid()]

def once(action):
    todo = [action]
    return lambda line: todo and todo.pop()()

def ctrl_c():
    os.killpg(0, signal.SIGINT)

signal.signal(signal.SIGINT, signal.default_int_handler)
"""


def run_script(script, cwd=None, status=0, **variables):
    done = subprocess.run(
        [sys.executable, "-X", "dev", "-c", PRELUDE + textwrap.dedent(script)],
        env={**os.environ, "PYTHONPATH": str(Path(exactvlp.__file__).parent.parent), **variables},
        cwd=cwd, start_new_session=True, capture_output=True, text=True, timeout=60,
    )
    assert done.returncode == status, done.stderr
    return done


def is_running(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[0] != "Z"
    except OSError:
        return False


def test_one_child_serves_all_calls_and_ends_quietly_with_the_interpreter():
    done = run_script("""
        assert not children() and small()
        first = children()
        for _ in range(20):
            try:
                exactvlp.solve([[1]], algorithm="none")
            except exactvlp.InputError:
                assert small()
        assert children() == first and "numpy" not in sys.modules
        print(*first)
    """)
    assert not is_running(int(done.stdout)) and done.stderr == ""


@pytest.mark.parametrize("send", ["ctrl_c", "lambda: os.kill(os.getpid(), signal.SIGINT)"])
def test_ctrl_c_stops_the_child_after_its_checkpoint_and_the_next_call_works(tmp_path, send):
    run_script(f"""
        try:
            endless(progress=once({send}), checkpoint="run.ckpt")
        except KeyboardInterrupt:
            assert not children() and os.listdir() == ["run.ckpt"] and small()
        else:
            sys.exit(1)
    """, cwd=tmp_path)


def test_ctrl_c_stops_the_calls_of_other_threads_too():
    run_script("""
        from concurrent.futures import ThreadPoolExecutor
        with ThreadPoolExecutor() as pool:
            try:
                future = pool.submit(endless, progress=once(ctrl_c))
                time.sleep(50)
            except KeyboardInterrupt:
                assert isinstance(future.exception(), exactvlp.Stopped)
    """)


def test_ctrl_c_spares_an_idle_child_and_a_program_that_handles_it():
    run_script("""
        signal.signal(signal.SIGINT, lambda *_: None)
        assert small()
        first = children()
        for _ in range(50):
            ctrl_c()
            assert small()
        assert children() == first
        assert endless(progress=once(ctrl_c), time_limit=1.5).status == "stopped"
    """)


def test_a_killed_interpreter_leaves_no_child_even_if_its_fork_lives_on():
    done = run_script("""
        def die():
            print(*children(), flush=True)
            os.kill(os.getpid(), signal.SIGKILL)

        assert small()
        print(*children(), flush=True)
        if os.fork() == 0:
            print(os.getpid(), flush=True)
            os.close(1), os.close(2)
            time.sleep(60)
            os._exit(0)
        endless(progress=once(die))
    """, status=-signal.SIGKILL)
    child, fork = map(int, done.stdout.split()[:2])
    try:
        deadline = time.monotonic() + 20
        while is_running(child) and time.monotonic() < deadline:
            time.sleep(0.01)
        assert is_running(fork) and not is_running(child)
    finally:
        os.kill(fork, signal.SIGKILL)


def test_a_killed_child_is_replaced_when_idle_and_an_error_when_busy():
    run_script("""
        def kill():
            os.kill(children()[0], signal.SIGKILL)

        for _ in range(3):
            assert small()
            kill()
        assert small()
        try:
            endless(progress=once(kill))
        except exactvlp.Stopped as error:
            assert "signal 9" in str(error) and small()
        else:
            sys.exit(1)
    """)


def test_threads_get_their_own_answers():
    with ThreadPoolExecutor(8) as pool:
        answers = list(pool.map(lambda k: exactvlp.solve([[1]], bounds=(k, None)).vertices, range(300)))
    assert answers == [[(k,)] for k in range(300)]


@pytest.mark.parametrize("method", ["fork", "spawn"])
def test_processes_get_their_own_children(method):
    run_script(f"""
        import multiprocessing
        assert small()
        first = children()
        with multiprocessing.get_context("{method}").Pool(2) as pool:
            results = pool.map(exactvlp.solve, [exactvlp.Problem([[1]], bounds=(k, None)) for k in range(50)])
        assert [r.vertices for r in results] == [[(k,)] for k in range(50)]
        assert small() and first[0] in children()
    """)


def test_paths_follow_the_working_directory_even_if_it_is_gone(tmp_path):
    run_script("""
        for k in (1, 2):
            os.mkdir("deeper")
            os.chdir("deeper")
            exactvlp.Problem([[1]], bounds=(k, None)).save("p.json")
            assert os.listdir() == ["p.json"] and exactvlp.solve("p.json").vertices == [(k,)]
        os.remove("p.json")
        os.rmdir(os.getcwd())
        assert small() and exactvlp.solve("../p.json").vertices == [(1,)]
    """, cwd=tmp_path)


def test_a_child_does_not_keep_the_memory_of_a_large_call():
    run_script("""
        assert exactvlp.solve([1] * 250000).vertices == [(0,)]
        assert not children() and small()
    """)


def test_a_memory_limit_gives_a_stopped_result():
    run_script("""
        result = endless(memory_limit="40M", progress=False)
        assert result.status == "stopped" and "out of memory" in result.message and small()
    """)


def test_progress_shows_in_a_log_and_in_a_notebook():
    done = run_script("""
        endless(time_limit=1.6)
        print("notebook", file=sys.stderr)
        sys.modules["ipykernel"] = sys
        endless(time_limit=1.6)
    """)
    log, notebook = done.stderr.split("notebook\n")
    assert re.fullmatch(r"\d+s .+\n", log) and re.search(r"\d+s ", notebook) and notebook.splitlines()[-1].isspace()


@pytest.mark.parametrize("program", ["/no/such/program", "false", "echo"])
def test_a_wrong_command_is_named(program):
    done = run_script("small()", status=1, EXACTVLP_COMMAND=program)
    assert "InternalError" in done.stderr and program in done.stderr.splitlines()[-1]
