#!/usr/bin/env python3
"""Scores closures on flows that the search did not see, and tries their constraints on a million inputs of NumPy's own drawing.

Each FOLDER has a problem.toml with [constraints] and a range for every input, its data.csv, and holdout.json:
{"points": [{each input, and "value"}]}. Fields are scalars or 3 x 3 tensors. A Reynolds stress R, or its anisotropy b, with the
inputs S, W and omega is compared by its deviator with Boussinesq's law, a sparse fit on Pope's basis and nearest neighbours.
"""

import argparse
import itertools
import json
import re
import shlex
import subprocess
import tempfile
import tomllib
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np

# Every field has the shape (points, 3, 3), or (points, 1, 1) for a scalar, so that expressions broadcast as they are written.
Fields = dict[str, np.ndarray]
Law = Callable[[Fields], np.ndarray]

BATCHES, BATCH = 10, 100_000
SPARSE_TERMS, NEIGHBOURS = 5, 40
# Of the law's size: what the arithmetic may leave of a slack that is zero.
ROUNDING = 1e-9


def ddot(a: np.ndarray, b: np.ndarray) -> np.ndarray:
    return np.sum(a * b, axis=(1, 2), keepdims=True)


def trace(a: np.ndarray) -> np.ndarray:
    return ddot(a, np.eye(3))


def dev(a: np.ndarray) -> np.ndarray:
    return a - trace(a) * np.eye(3) / 3


def norm(a: np.ndarray) -> np.ndarray:
    return np.sqrt(ddot(a, a))


def evaluate(text: str, fields: Fields) -> np.ndarray:
    names = {"ddot": ddot, "tr": trace, "dev": dev, "norm": norm, "sqrt": np.sqrt, "abs": np.abs, "exp": np.exp, "tanh": np.tanh,
             "I": np.eye(3), "min_eigenvalue": lambda a: np.linalg.eigvalsh(a)[:, :1, None]}
    return eval(text.strip().replace("^", "**"), {"__builtins__": {}}, names | fields)


def read_table(path: Path) -> Fields:
    table = np.genfromtxt(path, delimiter=",", names=True)
    columns = table.dtype.names or ()
    fields = {name: table[name][:, None, None] for name in columns if not re.search("_[xyz]{2}$", name)}
    for stem in (name[:-3] for name in columns if name.endswith("_xx")):
        rows = [[table[f"{stem}_{i}{j}" if f"{stem}_{i}{j}" in columns else f"{stem}_{j}{i}"] for j in "xyz"] for i in "xyz"]
        fields[stem] = np.moveaxis(np.array(rows), 2, 0)
    return fields


def read_holdout(path: Path) -> Fields:
    points = json.loads(path.read_text(encoding="utf-8"))["points"]
    fields = {name: np.array([point[name] for point in points], dtype=float) for name in points[0]}
    return {name: values[:, None, None] if values.ndim == 1 else values for name, values in fields.items()}


def draw(data: Fields, ranges: dict[str, list[float]], random: np.random.Generator) -> Fields:
    """Half of the sizes are uniform, and half are spread over the decades of their range."""
    probes = {}
    for name, (low, high) in ranges.items():
        shape = (BATCH, 1, 1)
        spread = np.exp(random.uniform(np.log(max(low, 1e-6 * high)), np.log(high), shape))
        sign = random.choice([-1, 1], shape) if low < 0 else 1
        probes[name] = np.where(random.random(shape) < 0.5, random.uniform(low, high, shape), sign * spread)
        if data[name].shape[1] == 3:
            mirror = 1 if np.allclose(data[name], data[name].swapaxes(1, 2)) else -1
            entries = random.normal(size=(BATCH, 3, 3))
            direction = dev(entries + mirror * entries.swapaxes(1, 2))
            probes[name] = probes[name] * direction / norm(direction)
    return probes


def broken_share(law: Law, problem: dict[str, Any], data: Fields, batches: int) -> float:
    random, broken = np.random.default_rng(1), 0
    for _ in range(batches):
        probes = draw(data, problem["constraints"]["range"], random)
        value = law(probes)
        fails = ~np.isfinite(norm(value))
        for condition in problem["constraints"]["holds"]:
            left, relation, right = re.split("(<=|>=|==)", condition)
            excess = evaluate(f"({left}) - ({right})", probes | {problem["target"]: np.nan_to_num(value)})
            fails |= {"<=": excess, ">=": -excess, "==": np.abs(excess)}[relation] > ROUNDING * norm(value)
        broken += int(fails.sum())
    return broken / (batches * BATCH)


def amplitude(fields: Fields) -> np.ndarray:
    return 2 * fields["k"] if "k" in fields else np.ones_like(fields["omega"])


def pope_basis(fields: Fields, scale: np.ndarray) -> list[np.ndarray]:
    s, w = fields["S"] / scale, fields["W"] / scale
    return [amplitude(fields) * tensor for tensor in (s, s @ w - w @ s, dev(s @ s), dev(w @ w))]


def least_squares(columns: list[np.ndarray], target: np.ndarray) -> tuple[np.ndarray, float]:
    matrix = np.stack([column.ravel() for column in columns], axis=1)
    coefficients = np.linalg.lstsq(matrix, target.ravel(), rcond=None)[0]
    return coefficients, float(np.linalg.norm(matrix @ coefficients - target.ravel()))


def sparse_fit(data: Fields, target: np.ndarray) -> Law:
    """Forward selection among Pope's first four tensors times products of the two invariants up to degree 2.

    The rates are scaled by omega or by the norm of S, whichever fits better.
    """
    def library(fields: Fields, by_strain: bool) -> np.ndarray:
        scale = norm(fields["S"]) if by_strain else fields["omega"]
        strain, rotation = (ddot(fields[name], fields[name]) / scale**2 for name in "SW")
        factors = [strain**i * rotation**j for i, j in itertools.product(range(3), repeat=2) if i + j <= 2]
        return np.array([factor * tensor for tensor in pope_basis(fields, scale) for factor in factors])

    def select(by_strain: bool) -> tuple[float, Law]:
        columns = library(data, by_strain)
        chosen: list[int] = []
        for _ in range(SPARSE_TERMS):
            chosen.append(min(range(len(columns)), key=lambda j: least_squares(list(columns[[*chosen, j]]), target)[1]))
        coefficients, residual = least_squares(list(columns[chosen]), target)
        return residual, lambda fields: np.tensordot(coefficients, library(fields, by_strain)[chosen], 1)

    return min(map(select, (False, True)), key=lambda fit: fit[0])[1]


def nearest_neighbours(data: Fields, target: np.ndarray, fields: Fields) -> np.ndarray:
    """At each point, three of Pope's tensors fitted to the rows with the nearest strain and rotation."""
    def describe(at: Fields) -> tuple[np.ndarray, np.ndarray]:
        rates = np.hypot(norm(at["S"]), norm(at["W"]))
        places = np.log(np.concatenate([norm(at[name]) / at["omega"] for name in "SW"], axis=1)[:, :, 0])
        return places, np.array(pope_basis(at, rates)[:3])

    (known, basis), (places, wanted) = describe(data), describe(fields)
    nearest = [np.argsort(np.sum((known - place) ** 2, axis=1))[:NEIGHBOURS] for place in places]
    return np.array([np.tensordot(least_squares(list(basis[:, rows]), target[rows])[0], wanted[:, point], 1)
                     for point, rows in enumerate(nearest)])


def score(folder: Path, command: list[str]) -> None:
    problem = tomllib.loads((folder / "problem.toml").read_text(encoding="utf-8"))
    with tempfile.TemporaryDirectory() as scratch:
        arguments = ["discover", str(folder / "problem.toml"), "--json", "--out", f"{scratch}/out"]
        equation = json.loads(subprocess.run([*command, *arguments], capture_output=True, check=True).stdout)["equation"]
    data, unseen = read_table(folder / "data.csv"), read_holdout(folder / "holdout.json")
    is_stress = problem["target"] in ("R", "b")

    def error(predicted: np.ndarray) -> float:
        residual = (dev(predicted) if is_stress else predicted) - unseen["value"]
        return float(np.linalg.norm(residual) / np.linalg.norm(unseen["value"]))

    def show(name: str, law: Law, batches: int) -> None:
        broken = broken_share(law, problem, data, batches)
        print(f"{folder.name:20} {name:22} error {error(law(unseen)):.3f}, broken at {broken:.4%} of {batches * BATCH:,} probes")

    def with_trace(deviator: Law) -> Law:
        return lambda fields: deviator(fields) + (2 / 3 * fields["k"] * np.eye(3) if "k" in fields else 0)

    show(f"Tensite, {len(equation['terms'])} term(s)", lambda fields: evaluate(equation["expression"], fields), BATCHES)
    if is_stress:
        target = dev(data[problem["target"]])
        show("Boussinesq", with_trace(lambda fields: -pope_basis(fields, fields["omega"])[0]), 1)
        show("Sparse fit", with_trace(sparse_fit(data, target)), 1)
        print(f"{folder.name:20} {'Nearest neighbours':22} error {error(nearest_neighbours(data, target, unseen)):.3f}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--command", default="tensite", type=shlex.split)
    parser.add_argument("folders", nargs="+", type=Path, metavar="FOLDER")
    given = parser.parse_args()
    for folder in given.folders:
        score(folder, given.command)


if __name__ == "__main__":
    main()
