"""Times tensite.discover on arrays against the tool on an .npz of the same data: python_overhead.py [POINTS] [RUNS]."""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np

import tensite
from tensite._tool import executable

EPS0 = 8.854e-12
PROBLEM = f'data = "data.npz"\ntarget = "T"\nfields = {{ T = "Pa", E = "V/m" }}\nconstants = {{ eps0 = "{EPS0} F/m" }}\n'


def seconds(work: Callable[[], object]) -> tuple[float, float]:
    """On the clock, and of the processors, children included."""
    start, used = time.perf_counter(), sum(os.times()[:4])
    work()
    return time.perf_counter() - start, sum(os.times()[:4]) - used


def main(points: int = 1_000_000, runs: int = 5) -> None:
    E = 1e6 * np.random.default_rng(0).normal(size=(points, 3))
    T = EPS0 * (E[:, :, None] * E[:, None, :] - (E * E).sum(1)[:, None, None] * np.eye(3) / 2)
    with tempfile.TemporaryDirectory() as folder:
        np.savez(Path(folder, "data.npz"), T=T, E=E)
        Path(folder, "problem.toml").write_text(PROBLEM)
        words = [executable(), "discover", "problem.toml", "--out", "out", "--force"]
        ways = {
            "tool": lambda: subprocess.run(words, cwd=folder, check=True, capture_output=True),
            "Python": lambda: tensite.discover(
                {"T": T, "E": E, "eps0": EPS0}, target="T", units={"T": "Pa", "E": "V/m", "eps0": "F/m"}, progress=False
            ),
        }
        rounds = [{name: seconds(work) for name, work in ways.items()} for _ in range(runs)]
    for name in ways:
        clock, processor = (statistics.median(one[name][kind] for one in rounds) for kind in (0, 1))
        print(f"{name}: {clock:.3f} s on the clock, {processor:.3f} s of CPU")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
