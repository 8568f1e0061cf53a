import _thread
import subprocess
import sys
import time
from pathlib import Path

import pytest

import tensite

# The published evolution runs all its generations, since no loss is below zero.
ENDLESS = {"strategy": "paper", "generations": 1_000_000, "stop_threshold": 0, "threads": 1, "time_limit": 100}


def children(process="self"):
    return [child for task in Path(f"/proc/{process}/task").iterdir() for child in (task / "children").read_text().split()]


def test_interrupt_keeps_the_best_so_far(examples):
    statuses = []

    def interrupt_once(status):
        if "loss" in status and not statuses:
            statuses.append(status)
            _thread.interrupt_main()

    result = tensite.discover(examples / "cavity/problem.toml", progress=interrupt_once, **ENDLESS)
    assert result.search.stop == "cancelled"
    assert result.front
    assert not children()


def test_error_in_the_caller_leaves_no_process(examples):
    with pytest.raises(ZeroDivisionError):
        tensite.discover(examples / "cavity/problem.toml", progress=lambda _: 1 / 0, **ENDLESS)
    assert not children()


def test_tool_ends_when_python_is_killed(examples, tmp_path, monkeypatch):
    monkeypatch.setenv("TMPDIR", str(tmp_path))
    code = f"import sys, tensite; tensite.discover(sys.argv[1], progress=print, **{ENDLESS})"
    with subprocess.Popen([sys.executable, "-uc", code, examples / "cavity/problem.toml"], stdout=subprocess.PIPE) as python:
        python.stdout.readline()
        (tool,) = children(python.pid)
        python.kill()

    def is_running():
        try:
            return "State:\tZ" not in Path(f"/proc/{tool}/status").read_text()
        except OSError:
            return False

    deadline = time.monotonic() + ENDLESS["time_limit"] / 2
    while is_running() and time.monotonic() < deadline:
        time.sleep(0.05)
    assert not is_running()
