"""Writes the cells of examples/k-epsilon as the time folder of an OpenFOAM case: foam_case.py FOLDER."""

import csv
import sys
from pathlib import Path

DATA = Path(__file__).resolve().parents[1] / "examples/k-epsilon/data.csv"

# OpenFOAM's gradient is the transpose of ours.
FIELDS = {
    "k": ("scalar", "0 2 -2", ["k"]),
    "epsilon": ("scalar", "0 2 -3", ["epsilon"]),
    "R": ("symmTensor", "0 2 -2", [f"R_{pair}" for pair in ("xx", "xy", "xz", "yy", "yz", "zz")]),
    "grad(U)": ("tensor", "0 0 -1", [f"gradU_{j}{i}" for i in "xyz" for j in "xyz"]),
}


def write(case: Path) -> None:
    rows = list(csv.DictReader(DATA.read_text().splitlines()))
    for folder in ("constant", "system", "282"):
        (case / folder).mkdir(parents=True)
    for name, (kind, dimensions, columns) in FIELDS.items():
        cells = [" ".join(row[column] for column in columns) for row in rows]
        values = "\n".join(cell if kind == "scalar" else f"({cell})" for cell in cells)
        (case / "282" / name).write_text(
            f"FoamFile {{ version 2.0; format ascii; class vol{kind[0].upper()}{kind[1:]}Field; object {name}; }}\n"
            f"dimensions [{dimensions} 0 0 0 0];\n"
            f"internalField nonuniform List<{kind}> {len(rows)}(\n{values}\n);\nboundaryField {{ }}\n"
        )


if __name__ == "__main__":
    write(Path(sys.argv[1]))
