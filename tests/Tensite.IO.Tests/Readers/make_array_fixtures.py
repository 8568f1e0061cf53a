"""Writes the fixtures of the array formats with NumPy, SciPy, Octave, h5py and pandas.

Each "flow" file holds twelve rows: k = row, U_i = 10 row + i and G_ij = 100 row + 10 i + j, with i and j from 1.
"""
import os
import pathlib
import subprocess

import h5py
import numpy as np
import pandas
import scipy.io
import scipy.sparse

here = pathlib.Path(__file__).resolve().parent
k, index = np.arange(12.), np.arange(1, 4)
U = 10 * k[:, None] + index
G = 100 * k[:, None, None] + 10 * index[:, None] + index
records = np.zeros(12, np.dtype([("k", "<i2"), ("label", "S3"), ("U", "<f4", 3), ("G", "<f8", (3, 3))], align=True))
records["k"], records["U"], records["G"] = k, U, G
complexes = dict(U=U + 1e-9j, z=k * (1 + 1j))

os.chdir(here / "NumPy/Fixtures")
np.savez("flow.npz", k=k, U=U, G=G, nu=0.5, label="text", objects=np.array([{}]), z=k * 1j)
np.savez_compressed("flow-fortran.npz", k=k.astype(">f2"), U=U.T.astype(">u2"), G=np.asfortranarray(G, ">f4"))
np.save("flow-records.npy", records)
np.save("G.npy", G)
np.save("U.npy", U)
np.savez("tables.npz", k=k, X=G.reshape(12, 9)[:, :5])
np.savez("complex.npz", **complexes)
np.save("pickled.npy", np.array([{}]))

os.chdir(here / "Matlab/Fixtures")
scipy.io.savemat("flow.mat", dict(k=k, U=U, G=G, run=dict(fluid=dict(nu=0.5)), label="text", z=k * 1j,
                                  sparse=scipy.sparse.eye(2).tocsc(), cells=np.array([1, "a"], object)))
subprocess.run(["octave", "--eval", "save_header_format_string('# Created by Octave');"
                "load flow.mat; k = int8(k'); U = single(U'); G = permute(G, [2 3 1]);"
                "save -v7 flow-octave.mat k U G; save -text flow-octave.txt k U G run label;"
                "save -hdf5 ../../Hdf5/Fixtures/flow-octave.h5 k U G run label;"
                "x = 0:0.1:0.3; gap = [1 NA 3 4]; c = {1, {2}}; s = struct('a', {1, 2}); save -text extras-octave.txt c x s gap"],
               check=True)
scipy.io.savemat("complex.mat", complexes)
with h5py.File("flow-7.3.mat", "w", userblock_size=512) as file:
    for name, values, kind in [("k", k[None], "double"), ("U", U, "double"), ("G", G.transpose(1, 2, 0), "double"),
                               ("run/fluid/nu", np.array([[0.5]]), "double"), ("label", np.array([[97]], "u2"), "char")]:
        file.create_dataset(name, data=values.T).attrs["MATLAB_class"] = np.bytes_(kind)
with open("flow-7.3.mat", "r+b") as file:
    file.write(b"MATLAB 7.3 MAT-file".ljust(124) + b"\0\2IM")

os.chdir(here / "Hdf5/Fixtures")
with h5py.File("flow.h5", "w") as file:
    file.create_dataset("k", data=k.astype("i4")).attrs["units"] = "m2 s-2"
    file.create_dataset("U", data=U.astype("f4")).attrs["Unit"] = np.bytes_("mm/s")
    file.create_dataset("G", data=G, chunks=(5, 3, 2), compression="gzip", shuffle=True).attrs["units"] = "wombats"
    file["run/fluid/nu"], file["label"] = 0.5, "text"
    file["run/loop"], file["dangling"] = file["run"], h5py.SoftLink("/nowhere")
    file["notes"] = np.array([(1.5, "a")], [("value", "f8"), ("text", h5py.string_dtype())])
    file.create_dataset("unwritten", (100000,), "f8")
with h5py.File("flow-latest.h5", "w", libver="latest") as file:
    file["k"], file["U"] = k.astype("f2"), U.T
    file.create_dataset("G", data=G, maxshape=(None, 3, 3), chunks=(4, 3, 3), fletcher32=True)
with h5py.File("flow-big-endian.h5", "w") as file:
    file["k"], file["U"], file["G"] = k.astype(">i2"), U.astype(">f4"), G.astype(">f8")
with h5py.File("flow-records.h5", "w") as file:
    file["table"] = records
with h5py.File("packed.h5", "w") as file:
    file["x"], file["y"] = k[:4], 10 * k[:4]
    packed = file.create_dataset("p", data=np.arange(16, dtype="i2").reshape(4, 4))
    packed.attrs.update(scale_factor=0.5, add_offset=100., _FillValue=np.int16(3))
    file["component"], file["U"] = index, np.zeros((4, 4, 3))
    for axis, name in enumerate(["y", "x", "component"]):
        file[name].make_scale()
        for dataset in [file["U"], packed][:1 if axis == 2 else 2]:
            dataset.dims[axis].attach_scale(file[name])
pandas.DataFrame(dict(a=k, b=-k, n=k.astype(int), t=k / 2)).set_index("t").to_hdf("pandas.h5", key="frame", mode="w")
with h5py.File("filters.h5", "w") as file:
    file["plain"] = mixed = np.r_[np.arange(64) % 5, np.random.default_rng(0).random(32)][32:]
    for name, more in dict(lzf={}, shuffled=dict(shuffle=True), checked=dict(shuffle=True, fletcher32=True)).items():
        file.create_dataset(name, data=mixed, chunks=(8,) if more else (32,), compression="lzf", **more)
    file.create_dataset("plugin", (64,), "f8", compression=32001, allow_unknown_filter=True).id.write_direct_chunk((0,), b"?")
    file.create_dataset("big", data=np.arange(64, dtype=">i2")).attrs.update(
        scale_factor=np.array(0.5, ">f4"), add_offset=np.array(100, ">f8"))
with h5py.File("complex.h5", "w") as file:
    file.update(complexes)
with h5py.File("mesh.cgns", "w") as file:
    file.create_group("CGNSLibraryVersion")
