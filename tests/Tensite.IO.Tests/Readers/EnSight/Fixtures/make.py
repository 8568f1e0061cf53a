"""Writes one case in each encoding, after the format's manual, and saves what VTK's reader makes of it as expected.vtu."""

import struct
from pathlib import Path

import vtk

HERE = Path(__file__).parent
Item = str | list[int] | list[float] | tuple[int, ...]
POINTS = [(x - 1.0, y * 0.5, z * 0.25) for z in range(2) for y in range(2) for x in range(3)]


def encode(items: list[Item], kind: str) -> bytes:
    if kind == "text":
        lines = []
        for item in items:
            if isinstance(item, str):
                lines.append(item)
            elif isinstance(item, tuple):
                lines.append("".join(f"{v:10d}" if isinstance(v, int) else f"{v:12.5e}" for v in item))
            else:
                lines += [f"{v:10d}" if isinstance(v, int) else f"{v:12.5e}" for v in item]
        return ("\n".join(lines) + "\n").encode()
    order = "<" if kind == "c" else ">"
    records = [
        item.encode().ljust(80, b"\0")
        if isinstance(item, str)
        else struct.pack(f"{order}{len(item)}{'i' if isinstance(item[0], int) else 'f'}", *item)
        for item in items
    ]
    marks = [struct.pack(">i", len(record)) if kind == "fortran" else b"" for record in records]
    return b"".join(mark + record + mark for mark, record in zip(marks, records))


def values(width: int, count: int, shift: float) -> list[Item]:
    return [[shift + 10.0 * c - row for row in range(count)] for c in range(width)]


def write(kind: str) -> None:
    start = {"text": [], "c": ["C Binary"], "fortran": ["Fortran Binary"]}[kind]
    geometry = [*start, "a bar", "", "node id given", "element id given", "part", [1], "solid", "coordinates", [12]]
    geometry += [list(range(101, 113)), *([p[axis] for p in POINTS] for axis in range(3))]
    geometry += ["hexa8", [1], [7], (1, 2, 5, 4, 7, 8, 11, 10), "tetra4", [1], [8], (2, 3, 5, 8)]
    geometry += ["part", [2], "wall", "coordinates", [3], [1, 2, 3], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0], [0.0, 0.0, 0.0]]
    geometry += ["nsided", [1], [9], [3], (1, 2, 3)]
    files = {"geo": geometry}
    for step in (2, 4):
        nodal = ["part", [1], "coordinates"]
        files[f"0{step}.u"] = ["u", *nodal, *values(3, 12, step), "part", [2], "coordinates", *values(3, 3, 50)]
    files["s"] = ["", "part", [1], "hexa8", *values(6, 1, 1), "tetra4", *values(6, 1, 2), "part", [2], "nsided", *values(6, 1, 3)]
    for name, items in files.items():
        (HERE / f"{kind}.{name}").write_bytes(encode(items, kind))
    (HERE / f"{kind}.case").write_text(
        f"FORMAT\ntype: ensight gold\n\nGEOMETRY\nmodel: {kind}.geo\n\nVARIABLE\nvector per node: 1 u {kind}.**.u\n"
        f"tensor symm per element: s {kind}.s\n\nTIME\ntime set: 1\nnumber of steps: 2\nfilename start number: 2\n"
        "filename increment: 2\ntime values: 0.5\n1.5\n"
    )


for encoding in ("text", "c", "fortran"):
    write(encoding)

reader = vtk.vtkGenericEnSightReader()
reader.SetCaseFileName(str(HERE / "c.case"))
reader.UpdateTimeStep(1.5)
writer = vtk.vtkXMLUnstructuredGridWriter()
writer.SetInputData(reader.GetOutput().GetBlock(0))
writer.SetFileName(str(HERE / "expected.vtu"))
writer.Write()
