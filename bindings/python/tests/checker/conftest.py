import os
import subprocess

import pytest

pytest.register_assert_rewrite("checker_pair")

from checker_pair import ROOT, Pair, Server  # noqa: E402


@pytest.fixture(scope="session")
def go_command(tmp_path_factory):
    """The command that EXACTVLP_COMMAND names, or one built from this tree."""
    if os.environ.get("EXACTVLP_COMMAND"):
        return os.environ["EXACTVLP_COMMAND"]
    path = tmp_path_factory.mktemp("command") / "exactvlp"
    subprocess.run(["go", "build", "-o", str(path), "./cmd/exactvlp"],
                   cwd=ROOT, check=True, timeout=600)
    return str(path)


@pytest.fixture(scope="session")
def go_server(go_command):
    server = Server(go_command)
    yield server
    server.close()


@pytest.fixture
def pair(go_server, tmp_path):
    return Pair(go_server, tmp_path)
