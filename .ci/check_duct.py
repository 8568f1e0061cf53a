"""Judges what .ci/openfoam left in the current folder."""

import json
import math
import re
import sys
from collections.abc import Iterator
from pathlib import Path

CELLS = 10
# The law that docs/duct/measured.txt was made with.
LAW = {"k/omega^2*(S@W - W@S)": 0.4, "k/omega*ddot(S,S)": 0.3}


def velocities(path: str | Path) -> list[list[float]]:
    rows = re.findall(r"^\((\S+ \S+ \S+)\)$", Path(path).read_text(encoding="utf-8"), re.MULTILINE)
    return [[float(word) for word in row.split()] for row in rows[: CELLS * CELLS]]


def secondary_flow(name: str, field: list[list[float]]) -> Iterator[str]:
    """It runs along the diagonal into the corner, at up to a few thousandths of the bulk speed, and is symmetric about it."""
    diagonal = field[:: CELLS + 1]
    inflow = -min(v + w for _, v, w in diagonal) / math.sqrt(2)
    print(f"{name}: the flow into the corner reaches {inflow:.2g} of the bulk speed.")
    if not 1e-3 < inflow < 3e-2:
        yield f"{name}: the quadratic term gives no secondary flow into the corner."
    if any(abs(v - w) > 0.01 * inflow for _, v, w in diagonal):
        yield f"{name}: the secondary flow is not symmetric about the diagonal."


def faults() -> Iterator[str]:
    plain = velocities("plain/400/U")
    if velocities("result/trials/0001/case/400/U") != plain:
        yield "With zero coefficients the flow is not the baseline."
    if max(math.hypot(v, w) for _, v, w in plain) > 1e-10:
        yield "The baseline has a secondary flow."

    before = velocities("restarted/case/400/U")
    kept, ramped = (max(map(math.dist, before, velocities(f"{run}/case/410/U"))) for run in ("restarted", "ramped"))
    if not kept < 0.1 * ramped:
        yield f"A restart moves the solution by {kept:.2g}, and one that ramps the closure up again by {ramped:.2g}."

    saved = json.loads(Path("result/result.json").read_text(encoding="utf-8"))
    laws = [saved["equation"], *(companion["equation"] for companion in saved["equation"]["companions"])]
    found = {term["expression"]: term["coefficient"] for law in laws for term in law["terms"]}
    if found.keys() != LAW.keys() or not all(math.isclose(found[term], LAW[term], rel_tol=0.02) for term in LAW):
        yield f"The search found {found}, not {LAW}."

    best = min((trial for trial in saved["trials"] if not trial["failure"]), key=lambda trial: trial["sum_of_squares"])
    yield from secondary_flow("k-omega SST", velocities(Path(best["log"]) / "case/400/U"))
    yield from secondary_flow("k-epsilon", velocities("epsilon/case/200/U"))


if __name__ == "__main__":
    sys.exit("\n".join(faults()) or None)
