"""Installs the package into fresh virtual environments, outside the checkout and with no index."""

import os
import subprocess
import sys
import zipfile

import pytest

import build_backend

pytestmark = pytest.mark.skipif(os.name != "posix", reason="it knows only the layout bin/ of an environment")

USE = """
import importlib.metadata, importlib.util, pathlib, sys, exactvlp, exactvlp.testing
assert importlib.util.find_spec("numpy") is None
assert importlib.metadata.version("exactvlp") == exactvlp.__version__
package = pathlib.Path(exactvlp.__file__).parent
assert package.is_relative_to(sys.prefix) and (package / "py.typed").exists()
assert exactvlp.solve([[1, 1]], A_ub=[[-2, -1]], b_ub=[-1]).vertices == [(0.5,)]
"""


def pip(*args, cwd):
    subprocess.run([sys.executable, "-m", "pip", *args, "--quiet", "--no-index", "--no-cache-dir"], cwd=cwd, check=True)


def install_and_use(requirement, folder):
    scripts = folder / "venv" / "bin"
    subprocess.run([sys.executable, "-m", "venv", "--without-pip", scripts.parent], check=True)
    pip("--python", scripts / "python", "install", requirement, cwd=folder)
    bare = {"cwd": folder, "env": {"PATH": str(scripts)}, "check": True}
    subprocess.run(["python", "-c", USE], **bare)
    assert b"exactvlp version" in subprocess.run(["exactvlp", "--version"], capture_output=True, **bare).stdout


def test_from_a_wheel(repository, tmp_path):
    pip("wheel", repository / "bindings" / "python", cwd=tmp_path)
    wheel, = tmp_path.glob("exactvlp-*.whl")
    assert not wheel.name.endswith("-any.whl")
    with zipfile.ZipFile(wheel) as archive:
        assert any(name.endswith("cobra/LICENSE.txt") for name in archive.namelist())
    install_and_use(wheel, tmp_path)


@pytest.mark.parametrize("fragment", ["", "#subdirectory=bindings/python"])
def test_from_a_git_url(repository, tmp_path, fragment):
    if not (repository / ".git").exists():
        pytest.skip("this is no clone")
    install_and_use(f"git+{repository.as_uri()}{fragment}", tmp_path)


def test_the_tags_of_other_platforms():
    assert build_backend.platform_tags("windows", "amd64") == ["win_amd64"]
    assert "manylinux2014_aarch64" in build_backend.platform_tags("linux", "arm64")
    with pytest.raises(SystemExit, match="plan9"):
        build_backend.platform_tags("plan9", "amd64")
