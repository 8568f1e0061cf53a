"""Writes the fixtures with ccx: a quadratic brick under u = t G x, for E = 1000 and nu = 0.25, at t = 0.5 and 1."""

import subprocess
import tempfile
from pathlib import Path

G = [[1e-3, 2e-3, 3e-3], [0, -4e-3, 5e-3], [0, 0, 6e-3]]
CORNERS = [(0, 0, 0), (2, 0, 0), (2, 2, 0), (0, 2, 0), (0, 0, 2), (2, 0, 2), (2, 2, 2), (0, 2, 2)]
EDGES = [(0, 1), (1, 2), (2, 3), (3, 0), (4, 5), (5, 6), (6, 7), (7, 4), (0, 4), (1, 5), (2, 6), (3, 7)]
NODES = CORNERS + [tuple((a + b) // 2 for a, b in zip(CORNERS[i], CORNERS[j])) for i, j in EDGES]


def deck(nodal: str, element: str) -> str:
    numbers = [str(10 * n) for n in range(1, 21)]
    lines = ["*NODE", *(f"{n}, {x}, {y}, {z}" for n, (x, y, z) in zip(numbers, NODES))]
    lines += ["*ELEMENT, TYPE=C3D20, ELSET=E", "1, " + ", ".join(numbers[:15]) + ",", ", ".join(numbers[15:])]
    lines += ["*NSET, NSET=TOP", "50, 60, 70, 80", "*MATERIAL, NAME=M", "*ELASTIC", "1000, 0.25"]
    lines += ["*SOLID SECTION, ELSET=E, MATERIAL=M"]
    for time in (0.5, 1):
        lines += ["*STEP", "*STATIC", "0.5, 0.5", "*BOUNDARY"]
        for n, point in zip(numbers, NODES):
            lines += [f"{n}, {i + 1}, {i + 1}, {time * sum(g * x for g, x in zip(G[i], point)):.8f}" for i in range(3)]
        lines += [nodal, "U", element, "S, E", "*END STEP"]
    return "\n".join(lines) + "\n"


for name, keywords in {
    "text": ("*NODE FILE", "*EL FILE"),
    "binary": ("*NODE OUTPUT", "*ELEMENT OUTPUT"),
    "set": ("*NODE FILE, NSET=TOP", "*EL FILE, NSET=TOP"),
}.items():
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "job.inp").write_text(deck(*keywords))
        subprocess.run(["ccx", "job"], cwd=folder, check=True, stdout=subprocess.DEVNULL)
        Path(__file__).with_name(f"{name}.frd").write_bytes(Path(folder, "job.frd").read_bytes())
