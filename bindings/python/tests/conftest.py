import os
import subprocess
from pathlib import Path

import pytest


@pytest.fixture(scope="session")
def repository():
    return Path(__file__).resolve().parents[3]


@pytest.fixture(scope="session", autouse=True)
def exactvlp_command(repository, tmp_path_factory):
    """The program under test: that of EXACTVLP_COMMAND, or else a new build."""
    if not os.environ.get("EXACTVLP_COMMAND"):
        path = tmp_path_factory.mktemp("bin") / ("exactvlp.exe" if os.name == "nt" else "exactvlp")
        subprocess.run(["go", "build", "-o", path, "./cmd/exactvlp"], cwd=repository, check=True)
        os.environ["EXACTVLP_COMMAND"] = str(path)
    return os.environ["EXACTVLP_COMMAND"]


@pytest.fixture
def cases(repository):
    return repository / "testdata" / "cases"


@pytest.fixture
def diet():
    """Minimise x subject to 2 x1 + x2 >= 1 and x1 + 2 x2 >= 1, with the vertices (0, 1), (1/3, 1/3) and (1, 0)."""
    return {"P": [[1, 0], [0, 1]], "A_ub": [[-2, -1], [-1, -2]], "b_ub": [-1, -1]}
