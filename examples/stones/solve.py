"""Sinks each stone under the drag in ./equation.py, and prints how far it ends from where it was seen, in mm."""

import runpy
from collections.abc import Callable
from pathlib import Path

import numpy as np

GRAVITY, STONE_DENSITY, DURATION, STEPS = 9.81, 2700, 0.2, 100


def depths(drag: Callable[..., np.ndarray], stones: np.ndarray) -> np.ndarray:
    """How far each stone sinks, by the midpoint rule."""
    mass = STONE_DENSITY * np.pi / 6 * stones["d"] ** 3

    def acceleration(v: np.ndarray) -> np.ndarray:
        force = drag(v=v, rho=stones["rho"], mu=stones["mu"], d=stones["d"])
        return GRAVITY * (1 - stones["rho"] / STONE_DENSITY) - force / mass

    depth, v, step = np.zeros(len(stones)), stones["v"], DURATION / STEPS
    for _ in range(STEPS):
        middle = v + step / 2 * acceleration(v)
        depth, v = depth + step * middle, v + step * acceleration(middle)
    return depth


if __name__ == "__main__":
    stones = np.genfromtxt(Path(__file__).with_name("data.csv"), delimiter=",", names=True)
    print(*1000 * (depths(runpy.run_path("equation.py")["compute_F"], stones) - stones["depth"]), sep="\n")
