#!/usr/bin/env python3
"""Trains a closure on the closure challenge through OpenFOAM, and scores it. docs/challenge.md has the commands."""

import argparse
import os
import shutil
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path

import numpy as np
from cases import centres_of, coarsen, is_duct, nearest, read_field, set_up, solve, source_of, start_from_coarse, times

# With each case's weight. The two families count alike.
TRAINING = {
    "AR_1_Ret_180": 2.0,
    "AR_3_Ret_180": 2.0,
    "alpha_05_4071_3036": 1.0,
    "alpha_05_7071_4048": 1.0,
    "alpha_15_10929_2024": 1.0,
    "alpha_15_13929_3036": 1.0,
}

# Iterations of a trial, and of its last stretch, over which the velocity must have settled.
DUCT_ITERATIONS, HILL_ITERATIONS, STRETCH = 150, 200, 50
BASELINE_ITERATIONS = 600
SETTLED_TRIAL = 5e-3

# An error above this share of the mean speed counts by its size, as in the score, and not by its square.
SOFTENING = 0.1

# A scored solution goes on in stretches until one changes the velocity by less than this share. The stretch is odd, so that a
# solution which alternates between two states does not pass.
SCORED_STRETCH, MOST_STRETCHES, SETTLED_SCORE = 201, 30, 1e-4


def distance(velocity: np.ndarray, reference: np.ndarray) -> float:
    """The challenge's score: the mean norm of the difference over that of the reference."""
    return float(np.linalg.norm(velocity - reference, axis=1).mean() / np.linalg.norm(reference, axis=1).mean())


def last_change(case: Path) -> tuple[np.ndarray, float]:
    before, velocity = (read_field(folder / "U") for folder in times(case)[-2:])
    return velocity, distance(before, velocity)


def prepare(clone: Path, work: Path) -> None:
    """Converges plain SST on a coarse mesh of each training case, and saves the velocity that a closure should give there."""
    for name in TRAINING:
        source, case = source_of(clone, name), work / name
        set_up(source, case)
        cells = coarsen(source, case)
        solve(case, BASELINE_ITERATIONS, BASELINE_ITERATIONS)
        shutil.rmtree(case / "0")

        # The coarse mesh's own error cancels: the closure is asked for the change that SST lacks on the challenge's mesh.
        lacking = read_field(source / "0/U_LES") - read_field(times(source)[-1] / "U")
        np.save(work / f"{name}.npy", read_field(times(case)[-1] / "U") + lacking[cells])
    shutil.copy(Path(__file__).with_name("problem.toml"), work)


def trial() -> None:
    """Runs the closure in the present folder on the training cases, and prints the residuals."""
    work = Path(os.environ["TENSITE_PROBLEM_DIR"])
    subprocess.run(["sh", "Allwmake"], stdout=sys.stderr, check=True)
    for name, weight in TRAINING.items():
        case, wanted = Path(name), np.load(work / f"{name}.npy")
        shutil.copytree(work / name, case)
        iterations = DUCT_ITERATIONS if is_duct(name) else HILL_ITERATIONS
        solve(case, iterations, STRETCH)
        velocity, change = last_change(case)
        print(f"{name}: score {distance(velocity, wanted):.4f}, last change {change:.1e}", file=sys.stderr)
        if not change < SETTLED_TRIAL:
            sys.exit(f"{name} has not settled.")
        shutil.rmtree(case)

        errors = (velocity - wanted) / np.linalg.norm(wanted, axis=1).mean()
        errors /= (SOFTENING**2 + np.sum(errors**2, axis=1, keepdims=True)) ** 0.25
        components = errors if is_duct(name) else errors[:, :2]
        np.savetxt(sys.stdout, np.sqrt(weight / len(errors)) * components.T.ravel(), "%.12g")


def score(clone: Path, closure: Path, names: list[str]) -> None:
    """Converges an exported closure on the challenge's own meshes. A test case is scored at its points, another on all cells."""
    subprocess.run(["sh", "Allwmake"], cwd=closure, stdout=sys.stderr, check=True)
    for name in names:
        source, case = source_of(clone, name), closure / name
        if not case.exists():
            set_up(source, case)
            if is_duct(name):
                start_from_coarse(source, case)
        for _ in range(MOST_STRETCHES):
            solve(case, SCORED_STRETCH, SCORED_STRETCH)
            velocity, change = last_change(case)
            if change < SETTLED_SCORE:
                break

        points = clone / f"data/evaluation_points/{name}_points.csv"
        cells = np.arange(len(velocity))
        if points.exists():
            cells = nearest(np.loadtxt(points, delimiter=","), centres_of(source))
        truth, plain = read_field(source / "0/U_LES")[cells], read_field(times(source)[-1] / "U")[cells]
        standing = "converged" if change < SETTLED_SCORE else "NOT CONVERGED"
        print(
            f"{name}: SST {distance(plain, truth):.4f}, closure {distance(velocity[cells], truth):.4f}, "
            f"{standing} at iteration {times(case)[-1].name} with a last change of {change:.1e}",
            flush=True,
        )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    commands = parser.add_subparsers(required=True)
    operands: dict[Callable[..., None], list[str]] = {prepare: ["clone", "work"], trial: [], score: ["clone", "closure"]}
    for function, folders in operands.items():
        command = commands.add_parser(function.__name__, help=function.__doc__)
        command.set_defaults(function=function)
        for folder in folders:
            command.add_argument(folder, type=Path)
    commands.choices["score"].add_argument("names", nargs="+")
    arguments = vars(parser.parse_args())
    arguments.pop("function")(**arguments)


if __name__ == "__main__":
    main()
