"""Writes the cases in this folder with OpenFOAM's own tools: a skewed, graded block of 3 x 2 x 2 cells."""
import os
import pathlib
import re
import shutil
import subprocess

os.chdir(pathlib.Path(__file__).parent)
CELLS = range(12)


def write(path, kind, body):
    path = pathlib.Path(path)
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(f"FoamFile {{ version 2.0; format ascii; class {kind}; object {path.name}; }}\n{body}\n")


def field(path, kind, dimensions, width, start):
    rows = [" ".join(str(start + 10 * cell + c) for c in range(width)) for cell in CELLS]
    values = " ".join(row if width == 1 else f"({row})" for row in rows)
    write(path, f"vol{kind[0].upper()}{kind[1:]}Field", f"dimensions [{dimensions}];\n"
          f"internalField nonuniform List<{kind}> 12({values});\nboundaryField {{ walls {{ type zeroGradient; }} }}")


def case(name, settings, *commands):
    shutil.rmtree(name, ignore_errors=True)
    write(f"{name}/system/controlDict", "dictionary", "startTime 0; endTime 10; deltaT 1; writeInterval 1; "
          f"writeControl timeStep; writePrecision 17; {settings}")
    write(f"{name}/system/fvSchemes", "dictionary",
          " ".join(f"{s}Schemes {{}}" for s in "ddt grad div laplacian interpolation snGrad".split()))
    write(f"{name}/system/fvSolution", "dictionary", "")
    write(f"{name}/system/decomposeParDict", "dictionary",
          "numberOfSubdomains 2; method simple; simpleCoeffs { n (1 2 1); delta 0.001; }")
    write(f"{name}/system/blockMeshDict", "dictionary", """
        vertices ((0 0 0) (3 0 0.2) (3.5 2 0) (0 1 0) (0 0 1) (3 0.3 1) (3 2 2) (-0.4 1 1));
        blocks (hex (0 1 2 3 4 5 6 7) (3 2 2) simpleGrading (4 1 2));
        boundary (); defaultPatch { name walls; type wall; }""")
    field(f"{name}/2/U", "vector", "0 1 -1 0 0 0 0", 3, 2000)
    field(f"{name}/10/U", "vector", "0 1 -1 0 0 0 0", 3, 0)
    field(f"{name}/10/R", "symmTensor", "0 2 -2 0 0 0 0", 6, 0)
    field(f"{name}/10/grad(U)", "tensor", "0 0 -1 0 0 0 0", 9, 0)
    write(f"{name}/10/T", "volScalarField",
          "dimensions [0 0 0 1 0 0 0]; internalField uniform 300; boundaryField { walls { type zeroGradient; } }")
    for command in ("blockMesh",) + commands:
        subprocess.run(command.split(" "), cwd=name, check=True, stdout=subprocess.DEVNULL)
    shutil.rmtree(f"{name}/system")


case("text", "writeFormat ascii;", "postProcess -func writeCellCentres -latestTime")
for name in "Cx", "Cy", "Cz":
    os.remove(f"text/10/{name}")
case("binary", "writeFormat binary;", "foamFormatConvert")
case("gzip", "writeFormat ascii; writeCompression on;", "foamFormatConvert")
case("decomposed", "writeFormat binary;", "decomposePar -time 10")
case("collated", "writeFormat binary;", "decomposePar -time 10 -fileHandler collated")
case("collated-by-rank", "writeFormat ascii;", "decomposePar -time 10",
     "mpirun -np 2 -x FOAM_IORANKS=(0\t1) foamFormatConvert -parallel -fileHandler collated")
for pattern in "decomposed/[!p]*", "collated*/[!p]*", "collated-by-rank/processor[01]":
    for path in list(pathlib.Path().glob(pattern)):
        shutil.rmtree(path)
for pattern in "[bfp]*ProcAddressing", "*Zones*":
    for path in pathlib.Path().rglob(pattern):
        path.unlink()
for path in pathlib.Path().glob("collated*/**/*"):
    if path.is_file():
        path.write_bytes(re.sub(rb' *location +"/.*\n', b"", path.read_bytes(), count=1))
