"""Writes the fixtures of HDF5's chunk indexes, NetCDF's conventions, MAT structs and XDMF.

It needs h5py, netCDF4, SciPy, meshio and Octave, or with the argument "parquet" only pyarrow.
"""
import os
import pathlib
import subprocess
import sys

import numpy as np

HERE = pathlib.Path(__file__).resolve().parent
ROW, INDEX = np.arange(12.0), np.arange(1, 4)
U = 10 * ROW[:, None] + INDEX
G = 100 * ROW[:, None, None] + 10 * INDEX[:, None] + INDEX


def chunks() -> None:
    """Each dataset of shape (12, 3) holds U. The sparse ones hold their own index in their last three places."""
    import h5py

    filters = dict(compression="gzip", shuffle=True, fletcher32=True)
    with h5py.File("Hdf5/Fixtures/chunks.h5", "w", libver="latest", userblock_size=512) as file:
        limits = dict(fixed=(12, 3), roomy=(20, 9), rows=(None, 7), columns=(15, None), both=(None, None))
        for name, limit in limits.items():
            file.create_dataset(name, data=U, maxshape=limit, chunks=(5, 2))
            file.create_dataset(name + "_filtered", data=U, maxshape=limit, chunks=(5, 2), **filters)
        file.create_dataset("single", data=U, chunks=U.shape)
        file.create_dataset("single_filtered", data=U, chunks=U.shape, **filters)
        file.create_dataset("scaled", data=U.astype("i4"), chunks=(5, 2), scaleoffset=0)
        early = h5py.h5p.create(h5py.h5p.DATASET_CREATE)
        early.set_chunk((5, 2))
        early.set_alloc_time(h5py.h5d.ALLOC_TIME_EARLY)
        h5py.h5d.create(file.id, b"implicit", h5py.h5t.IEEE_F64LE, h5py.h5s.create_simple((12, 3), (12, 5)), early)
        file["implicit"][...] = U
        compact = h5py.h5p.create(h5py.h5p.DATASET_CREATE)
        compact.set_layout(h5py.h5d.COMPACT)
        h5py.h5d.create(file.id, b"compact", h5py.h5t.IEEE_F64LE, h5py.h5s.create_simple((12, 3)), compact)
        file["compact"][...] = U
    with h5py.File("Hdf5/Fixtures/chunks-many.h5", "w", libver="latest") as file:
        for name, length, limit in [("pages", 2100, 2100), ("secondary", 600, None), ("secondary_pages", 134_500, None)]:
            sparse = file.create_dataset(name, (length,), "f4", maxshape=(limit,), chunks=(1,), fillvalue=-1)
            sparse[-3:] = np.arange(length - 3, length)
        file.create_dataset("tree", data=np.arange(120, dtype="u1").reshape(40, 3), maxshape=(None, None), chunks=(1, 1))
    with h5py.File("Hdf5/Fixtures/axes.h5", "w", libver="latest") as file:
        file["mesh/x"], file["mesh/y"] = ROW[:4], 10 * ROW[:4]
        file["flow/p"] = np.zeros((4, 4))
        for axis, name in enumerate(["y", "x"]):
            file["mesh/" + name].make_scale()
            file["flow/p"].dims[axis].attach_scale(file["mesh/" + name])
    with h5py.File("Hdf5/Fixtures/labels.h5", "w", libver="latest") as file:
        file["mesh/x"], file["mesh/y"], file["flow/p"] = ROW[:4], 10 * ROW[:4], np.zeros((4, 4))
        for axis, name in enumerate(["y", "x"]):
            file["flow/p"].dims[axis].label = name


def netcdf() -> None:
    """Each variable means 1, missing, 3, missing."""
    import netCDF4

    with netCDF4.Dataset("Hdf5/Fixtures/conventions.nc", "w") as file:
        file.createDimension("n", 4)
        file.createDimension("record", None)

        def add(name: str, kind: str, values: list[float], dimension: str = "n", **attributes: object) -> None:
            variable = file.createVariable(name, kind, (dimension,), chunksizes=(4,) if dimension == "record" else None)
            variable.set_auto_maskandscale(False)
            for key, value in attributes.items():
                variable.setncattr(key, value)
            for i, value in enumerate(values):
                if not np.isnan(value):
                    variable[i] = value

        add("unwritten", "f4", [1, np.nan, 3])
        add("unwritten_integers", "i2", [1, np.nan, 3])
        add("listed", "f8", [1, -999, 3, -888], missing_value=[-999.0, -888.0])
        add("wider", "f4", [1, -999.9, 3, -999.9], missing_value=np.float64(-999.9))
        add("narrower", "f8", [1, -999.9, 3, -999.9], missing_value=np.float32(-999.9))
        add("text", "f8", [1, -999, 3, -999], missing_value="-999")
        add("ranged", "f4", [1, 0, 3, 4], valid_range=np.array([1, 3], "f4"))
        add("bounded", "i4", [1, 0, 3, 4], valid_min=np.int32(1), valid_max=np.int32(3))
        add("unpacked_range", "i2", [100, 0, 300, 400], scale_factor=0.01, valid_range=[0.5, 3.5])
        add("unsigned", "i2", [-25536, -1, -25534, -1], _Unsigned="true", add_offset=-39999.0, missing_value=np.int16(-1))
        add("short", "f8", [1, np.nan, 3], "record")
        add("long", "f8", [1, np.nan, 3, np.nan], "record")
        file["long"][3] = np.nan


def matlab() -> None:
    import scipy.io

    os.chdir("Matlab/Fixtures")
    matrices = dict(label="text", k=ROW.astype("i2"), U=U + 1e-12j, G=G.reshape(12, 9).astype("f4"))
    scipy.io.savemat("flow-4.mat", matrices, format="4")
    fields = [("k", "O"), ("U", "O"), ("G", "O")]
    points = np.array(list(zip(ROW, U, G)), fields)
    runs = np.array([(ROW, U, 300.0), (ROW[:10], U[:10], 350.0)], [("k", "O"), ("U", "O"), ("T", "O")])
    scipy.io.savemat("structs.mat", dict(point=points, run=runs), do_compression=True)
    script = "save_header_format_string('# Created by Octave'); load structs.mat; save -text structs-octave.txt point run;"
    script += "load complex.mat; save -text complex-octave.txt U z"
    subprocess.run(["octave", "--eval", script], check=True)
    os.chdir(HERE)


def xdmf() -> None:
    """A triangle beside a square, with u = (t + 1) times the position."""
    import meshio

    os.chdir("Xdmf/Fixtures")
    points = np.array([[0.0, 0, 0], [3, 0, 0], [3, 3, 0], [0, 3, 0], [6, 0, 0]])
    cells = [("triangle", np.array([[1, 4, 2]])), ("quad", np.array([[0, 1, 2, 3]]))]
    mesh = meshio.Mesh(points, cells, dict(u=points, S=np.arange(30.0).reshape(5, 6)), dict(c=[[7], [8]]))
    for name, kind in dict(heavy="HDF", inline="XML", raw="Binary").items():
        meshio.write(name + ".xdmf", mesh, data_format=kind)
    with meshio.xdmf.TimeSeriesWriter("series.xdmf") as series:
        series.write_points_cells(points, cells[:1])
        for time in [0, 0.5, 1]:
            series.write_data(time, point_data=dict(u=(time + 1) * points))
    os.chdir(HERE)


def parquet() -> None:
    import pyarrow.parquet

    table = pyarrow.table(dict(k=ROW + 0.5, half=(ROW / 4).astype("f2"), other=-ROW))
    pyarrow.parquet.write_table(table, "Parquet/Fixtures/arrow-checksums.parquet", compression="none", use_dictionary=False,
                                write_page_checksum=True, write_statistics=False, store_schema=False)


os.chdir(HERE)
for step in [parquet] if sys.argv[1:] == ["parquet"] else [chunks, netcdf, matlab, xdmf]:
    step()
