"""Runs docs/python.md: its sessions as doctests, and its tests as tests."""

import doctest
import re

import pytest


@pytest.fixture
def page(repository, tmp_path, monkeypatch):
    (tmp_path / "testdata").symlink_to(repository / "testdata")
    monkeypatch.chdir(tmp_path)
    return (repository / "docs" / "python.md").read_text("utf-8")


def blocks(page, language):
    return "\n".join(re.findall(rf"^```{language}\n(.*?)^```", page, re.DOTALL | re.MULTILINE))


def test_the_sessions_print_what_they_show(page):
    pytest.importorskip("scipy")
    session = doctest.DocTestParser().get_doctest(blocks(page, "pycon"), {}, "python.md", None, None)
    outcome = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(session)
    assert outcome.attempted > 20 and outcome.failed == 0


def test_the_tests_pass(page):
    names = {}
    exec(blocks(page, "python"), names)
    tests = [test for name, test in names.items() if name.startswith("test_")]
    assert tests
    for test in tests:
        test()
