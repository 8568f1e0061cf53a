"""Turns the cases of the closure challenge into cases that OpenFOAM v2412 runs, and runs them."""

import re
import shutil
import subprocess
from pathlib import Path

import numpy as np

HEADER = "FoamFile { version 2.0; format ascii; class dictionary; object settings; }\n"
FIELDS = ["U", "p", "k", "omega", "nut"]

# The ducts come without their viscosity. This one gives the stored omega of the cells at the wall, 6 nu / (0.075 y^2).
DUCT_VISCOSITY, HILL_VISCOSITY, HILL_VELOCITY = 1.5e-5, 1.786e-4, 0.72

# The meshes of the trials: across the short side of a duct, and in each of the two blocks of a hill.
DUCT_CELLS, HILL_CELLS = 24, "(48 28 1)"
COARSE_START_ITERATIONS = 600

# Only the path to the solution is changed here. The schemes, which decide the solution, stay the challenge's.
SOLUTION = """
solvers
{
    p { solver GAMG; smoother DICGaussSeidel; tolerance 0; relTol 0; maxIter 2; nCellsInCoarsestLevel 30; }
    "(U|k|omega)" { solver smoothSolver; smoother symGaussSeidel; tolerance 0; relTol 0; maxIter $sweeps; }
}
SIMPLE { consistent yes; pRefCell 0; pRefValue 0; }
relaxationFactors { equations { U $momentum; "(k|omega)" $turbulence; } }
cache { grad(U); }
"""
# The flow across a duct is slow to settle, and takes longer steps than a hill would bear.
HILL_STEPS = "sweeps 3; momentum 0.95; turbulence 0.95;"
COARSE_DUCT_STEPS = "sweeps 6; momentum 0.98; turbulence 0.95;"
DUCT_STEPS = "sweeps 6; momentum 0.99; turbulence 0.98;"


def is_duct(name: str) -> bool:
    return name.startswith("AR_")


def read_field(path: Path) -> np.ndarray:
    """The first list in a file, with a row for each cell."""
    found = re.search(r"List<\w+>\s*(\d+)\s*\((.*?)\n\)", path.read_text(), re.DOTALL)
    if found is None:
        raise ValueError(f"{path} holds no list of values.")
    return np.array(found[2].replace("(", " ").replace(")", " ").split(), float).reshape(int(found[1]), -1)


def write_field(path: Path, values: np.ndarray) -> None:
    """Replaces the values of the cells, which may change in number."""
    rows = "\n".join(f"({' '.join(map(str, row))})" if len(row) > 1 else str(row[0]) for row in values)
    kind = "vector" if values.shape[1] > 1 else "scalar"
    head, boundary = re.split(r"internalField[^;]*;", path.read_text(), maxsplit=1)
    # The only lists on the boundary are of omega at the walls, which its wall function sets.
    boundary = re.sub(r"nonuniform[^;]*", "uniform 1", boundary)
    path.write_text(f"{head}internalField nonuniform List<{kind}> {len(values)}\n(\n{rows}\n);{boundary}")


def times(case: Path) -> list[Path]:
    return sorted((folder for folder in case.iterdir() if folder.name.isdigit()), key=lambda folder: int(folder.name))


def source_of(clone: Path, name: str) -> Path:
    return clone / "data/DUCT" / name if is_duct(name) else next(clone.glob(f"data/Parm_PH_29/*/{name}"))


def centres_of(source: Path) -> np.ndarray:
    return read_field(source / ("constant/C" if is_duct(source.name) else "0/C"))


def nearest(points: np.ndarray, among: np.ndarray) -> np.ndarray:
    return np.array([np.argmin(np.sum((among - point) ** 2, axis=1)) for point in points])


def foam(case: Path, *command: str) -> None:
    with (case / f"log.{command[0]}").open("w") as log:
        subprocess.run([*command, "-case", str(case.resolve())], stdout=log, stderr=subprocess.STDOUT, check=True)


def set_iterations(case: Path, iterations: int, interval: int) -> None:
    end = int(times(case)[-1].name) + iterations
    (case / "system/controlDict").write_text(
        f"{HEADER}application simpleFoam; startFrom latestTime; stopAt endTime; endTime {end}; deltaT 1;\n"
        f"writeControl timeStep; writeInterval {interval}; writeFormat ascii; writePrecision 12;\n"
    )


def solve(case: Path, iterations: int, interval: int) -> None:
    """Goes on from the latest time, with the closure whose closureOptions lies beside the case, if there is one."""
    set_iterations(case, iterations, interval)
    foam(case, "simpleFoam")


def set_up(source: Path, case: Path) -> None:
    """A case on the challenge's mesh that starts from its stored solution of k-omega SST."""
    stored = times(source)[-1]
    shutil.copytree(source / "constant/polyMesh", case / "constant/polyMesh")
    for folder, files in [("0", [stored / name for name in FIELDS]), ("system", [source / "system/fvSchemes"])]:
        (case / folder).mkdir()
        for file in files:
            shutil.copy(file, case / folder)
    shutil.copy(source / "constant/turbulenceProperties", case / "constant")

    viscosity, velocity = HILL_VISCOSITY, HILL_VELOCITY
    if is_duct(source.name):
        volumes = read_field(source / "constant/V")[:, 0]
        viscosity, velocity = DUCT_VISCOSITY, float(np.average(read_field(stored / "U")[:, 0], weights=volumes))
    (case / "constant/transportProperties").write_text(f"{HEADER}transportModel Newtonian; nu {viscosity};\n")
    (case / "system/fvSolution").write_text(HEADER + (DUCT_STEPS if is_duct(source.name) else HILL_STEPS) + SOLUTION)
    (case / "system/fvOptions").write_text(
        f"{HEADER}drive {{ type meanVelocityForce; selectionMode all; fields (U); Ubar ({velocity:.6g} 0 0); }}\n"
        '#sinclude "<case>/../closureOptions"\n'
    )
    set_iterations(case, 1, 1)
    if is_duct(source.name):
        # Nothing varies along a duct, so the length of its one cell changes no solution. A short one damps every iteration.
        foam(case, "transformPoints", "-scale", "(1000 1 1)")


def duct_blocks(source: Path) -> str:
    """A quarter of the duct, graded towards the walls as the challenge's mesh is."""
    centres = centres_of(source)
    # The name only rounds the aspect ratio: that of AR_14 is 14.4.
    points = re.findall(r"\((\S+) (\S+) (\S+)\)", (source / "constant/polyMesh/points").read_text())
    sides = np.array(points, float).max(axis=0)[1:]
    aspect = sides[1] / sides[0]
    grading = [(side - centres[:, axis].max()) / centres[:, axis].min() for axis, side in enumerate(sides, 1)]
    corners = " ".join(f"({x} {y} {z})" for z in (0, sides[1]) for x, y in [(0, 0), (1, 0), (1, sides[0]), (0, sides[0])])
    return f"""{HEADER}vertices ({corners});
blocks (hex (0 1 2 3 4 5 6 7) (1 {DUCT_CELLS} {round(DUCT_CELLS * aspect**0.5)}) simpleGrading (1 {grading[0]} {grading[1]}));
boundary
(
    inflow {{ type cyclic; neighbourPatch outflow; faces ((0 4 7 3)); }}
    outflow {{ type cyclic; neighbourPatch inflow; faces ((1 2 6 5)); }}
    wallTop {{ type wall; faces ((3 7 6 2)); }}
    wallSide {{ type wall; faces ((4 5 6 7)); }}
    symmetryBottom {{ type symmetry; faces ((0 1 5 4)); }}
    symmetrySide {{ type symmetry; faces ((0 3 2 1)); }}
);
"""


def coarsen(source: Path, case: Path) -> np.ndarray:
    """Moves a case that has been set up to a coarser mesh. Gives the challenge's cell that is nearest to each of its cells."""
    shutil.rmtree(case / "constant/polyMesh")
    blocks = case / "system/blockMeshDict"
    if is_duct(source.name):
        blocks.write_text(duct_blocks(source))
        (case / "system/fvSolution").write_text(HEADER + COARSE_DUCT_STEPS + SOLUTION)
    else:
        blocks.write_text((source / "system/blockMeshDict").read_text().replace("(120 65 1)", HILL_CELLS))
    foam(case, "blockMesh")
    foam(case, "postProcess", "-func", "writeCellCentres")

    plane = slice(1, 3) if is_duct(source.name) else slice(0, 2)
    cells = nearest(read_field(case / "0/C")[:, plane], centres_of(source)[:, plane])
    for path in (case / "0" / name for name in FIELDS):
        write_field(path, read_field(path)[cells])
    return cells


def start_from_coarse(source: Path, case: Path) -> None:
    """Gives a duct the change that the closure makes on a coarse mesh, since a wide one is slow to settle."""
    coarse = case.with_name(f"{case.name}-coarse")
    shutil.copytree(case, coarse)
    coarsen(source, coarse)
    solve(coarse, COARSE_START_ITERATIONS, COARSE_START_ITERATIONS)
    solved = times(coarse)[-1]
    cells = nearest(centres_of(source)[:, 1:], read_field(coarse / "0/C")[:, 1:])
    for name in FIELDS:
        plain, before, after = (read_field(folder / name) for folder in (case / "0", coarse / "0", solved))
        is_positive = name in ("k", "omega", "nut")
        write_field(case / "0" / name, plain * (after / before)[cells] if is_positive else plain + (after - before)[cells])

    # With this record the closure does not ramp up again.
    (case / "0/uniform").mkdir()
    shutil.copy(solved / "uniform/tensiteClosureProperties", case / "0/uniform")
