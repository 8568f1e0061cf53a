"""Writes the files in this folder with VTK's own writers: 4 x 3 x 2 points whose arrays follow from their positions."""
import os
import pathlib

import numpy as np
import vtk
from vtk.util.numpy_support import numpy_to_vtk

os.chdir(pathlib.Path(__file__).parent)


def run(algorithm, data):
    algorithm.SetInputData(data)
    algorithm.Update()
    return algorithm.GetOutput()


def positions(data):
    return np.array([data.GetPoint(i) for i in range(data.GetNumberOfPoints())])


def add(attributes, name, values):
    array = numpy_to_vtk(np.ascontiguousarray(values), deep=True)
    array.SetName(name)
    attributes.AddArray(array)
    return array


def fill(data):
    points, centres = positions(data), positions(run(vtk.vtkCellCenters(), data))
    add(data.GetPointData(), "at point", points)
    add(data.GetCellData(), "centre", centres.astype("f4"))
    add(data.GetCellData(), "T", np.tile(np.arange(-4, 5, dtype="i2"), (len(centres), 1)))
    data.GetPointData().SetActiveVectors("at point")
    data.GetCellData().SetActiveTensors("T")
    return data


def save(writer, name, data, **settings):
    writer.SetFileName(name)
    writer.SetInputData(data)
    for key, value in settings.items():
        getattr(writer, key)(*value)
    writer.Write()


def image():
    data = vtk.vtkImageData()
    data.SetExtent(1, 4, 0, 2, 0, 1)
    data.SetOrigin(10, 20, 30)
    data.SetSpacing(1, 2, 4)
    return data


rectilinear = vtk.vtkRectilinearGrid()
rectilinear.SetDimensions(4, 3, 2)
for axis, values in zip("XYZ", ([0., 1, 3, 7], [0., 2, 3], [5., 6])):
    getattr(rectilinear, f"Set{axis}Coordinates")(numpy_to_vtk(np.array(values), deep=True))
structured = fill(run(vtk.vtkRectilinearGridToPointSet(), rectilinear))
unstructured = run(vtk.vtkAppendFilter(), structured)
surface = fill(run(vtk.vtkDataSetSurfaceFilter(), image()))
turned = image()
turned.SetDirectionMatrix(0, -1, 0, 1, 0, 0, 0, 0, 1)
grids = dict(vti=fill(image()), vtr=fill(rectilinear), vts=structured, vtu=unstructured, vtp=surface)
for extension, data in grids.items():
    save(vtk.vtkXMLDataSetWriter(), f"grid.{extension}", data)
    save(vtk.vtkDataSetWriter(), f"{extension}-text.vtk", data, SetFileVersion=[42])
    save(vtk.vtkDataSetWriter(), f"{extension}-binary.vtk", data, SetFileTypeToBinary=[])
save(vtk.vtkDataSetWriter(), "vtu-text-5.1.vtk", unstructured)
save(vtk.vtkDataSetWriter(), "vtu-binary-4.2.vtk", unstructured, SetFileVersion=[42], SetFileTypeToBinary=[])
save(vtk.vtkXMLImageDataWriter(), "turned.vti", fill(turned))
for name, settings in {
    "ascii": dict(SetDataModeToAscii=[]),
    "inline": dict(SetDataModeToBinary=[], SetCompressorTypeToNone=[]),
    "inline-zlib-blocks": dict(SetDataModeToBinary=[], SetBlockSize=[96], SetHeaderTypeToUInt64=[]),
    "raw": dict(EncodeAppendedDataOff=[], SetCompressorTypeToNone=[]),
    "raw-big-endian": dict(EncodeAppendedDataOff=[], SetByteOrderToBigEndian=[], SetHeaderTypeToUInt64=[]),
    "lz4": dict(EncodeAppendedDataOff=[], SetCompressorTypeToLZ4=[]),
    "lzma": dict(SetCompressorTypeToLZMA=[]),
}.items():
    save(vtk.vtkXMLUnstructuredGridWriter(), f"{name}.vtu", unstructured, **settings)

for name, ghosts in ("pieces", 0), ("ghosts", 1):
    source, split = vtk.vtkTrivialProducer(), vtk.vtkExtractUnstructuredGridPiece()
    source.SetOutput(unstructured)
    split.SetInputConnection(source.GetOutputPort())
    writer = vtk.vtkXMLPUnstructuredGridWriter()
    writer.SetInputConnection(split.GetOutputPort())
    writer.SetFileName(f"{name}.pvtu")
    writer.SetNumberOfPieces(2)
    writer.SetEndPiece(1)
    writer.SetGhostLevel(ghosts)
    writer.Write()

blocks = vtk.vtkMultiBlockDataSet()
for number, (name, data) in enumerate(dict(left=unstructured, right=grids["vti"]).items()):
    blocks.SetBlock(number, data)
    blocks.GetMetaData(number).Set(vtk.vtkCompositeDataSet.NAME(), name)
save(vtk.vtkXMLMultiBlockDataWriter(), "blocks.vtm", blocks)

# Everything that a reader has to step over, before an array that it must still find.
extras = image()
words, bits = vtk.vtkStringArray(), vtk.vtkBitArray()
words.SetName("words")
bits.SetName("bits")
for cell in range(6):
    words.InsertNextValue("two words" * (20 if cell == 3 else cell % 2))
    bits.InsertNextValue(cell % 2)
extras.GetCellData().AddArray(words)
extras.GetCellData().AddArray(bits)
extras.GetCellData().SetScalars(add(extras.GetCellData(), "colour", np.full((6, 3), 255, "u1")))
stress = add(extras.GetCellData(), "S", np.tile([11., 22, 33, 12, 13, 23], (6, 1)))
for component, name in enumerate("S11 S22 S33 S12 S13 S23".split()):
    stress.SetComponentName(component, name)
stress.GetRange(-1)
add(extras.GetCellData(), "last", np.arange(6))
add(extras.GetFieldData(), "nu", np.array([0.5]))
save(vtk.vtkDataSetWriter(), "extras-text.vtk", extras)
save(vtk.vtkDataSetWriter(), "extras-binary.vtk", extras, SetFileTypeToBinary=[])
save(vtk.vtkXMLImageDataWriter(), "extras.vti", extras)
