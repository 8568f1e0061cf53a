"""Named arrays, and the .npz archives that carry them to the tool and back."""

import json
import zipfile
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._errors import InputError
from ._quantities import in_si, is_quantity

Floats = NDArray[np.float64]

LARGEST_SIZE = 3
HIGHEST_RANK = 4
DESCRIPTION = "arrays.json"


@dataclass
class Array:
    values: Floats
    unit: str | None = None
    #: The Pint quantity that it came from.
    quantity: Any = None
    #: 1 if the first axis counts the points, 0 for a constant, and None if the tool is to tell from the shapes.
    point_axes: int | None = None


def as_array(name: str, value: Any) -> Array:
    """Takes numbers in any container. A masked or missing one becomes NaN."""
    unit = getattr(value, "attrs", {}).get("units") if hasattr(value, "to_numpy") else None
    for inner in (value, getattr(value, "data", None), getattr(getattr(value, "array", None), "quantity", None)):
        if is_quantity(inner):
            magnitude, unit = in_si(name, inner)
            return Array(_floats(name, magnitude), unit, inner)
    if hasattr(value, "unit") and hasattr(value, "si") or hasattr(value, "units") and hasattr(value, "in_mks"):
        raise InputError(f"{name} carries a unit that is not Pint's. Give its numbers, and the unit under units=.")
    return Array(_floats(name, value), None if unit is None else str(unit).strip() or None)


def _floats(name: str, value: Any) -> Floats:
    if isinstance(value, list | tuple) and any(map(is_quantity, value)):
        raise InputError(f"{name} is a list of quantities. Give one quantity that holds an array.")
    try:
        if isinstance(value, np.ma.MaskedArray) and value.dtype.kind != "c":
            value = np.where(value.mask, np.nan, value.data.astype(float))
        elif hasattr(value, "isna") and np.ndim(value) == 1 and value.dtype.kind in "biuf":
            value = value.to_numpy(dtype=float, na_value=np.nan)
        values = np.asarray(value)
        if values.dtype.kind == "O" and values.ndim == 1:
            values = np.array([np.asarray(cell, dtype=float) for cell in values])
    except (TypeError, ValueError) as error:
        raise InputError(f"{name} is not an array of numbers: {error}") from None
    if values.dtype.kind == "c":
        raise InputError(f"{name} holds complex numbers. Give the real and imaginary parts apart.")
    if values.dtype.kind == "m":
        raise InputError(f"{name} holds durations. Give them as numbers of seconds.")
    if values.dtype.kind not in "biuf":
        raise InputError(f"{name} is not an array of numbers.")
    if values.size == 0:
        raise InputError(f"{name} is empty.")
    return values.astype(np.float64, copy=False)


def _is_tensor(shape: tuple[int, ...]) -> bool:
    return len(shape) <= HIGHEST_RANK and len(set(shape)) <= 1 and max(shape, default=1) <= LARGEST_SIZE


def find_points(arrays: Mapping[str, Array], ranks: Mapping[str, int]) -> int | None:
    """Sets each array's `point_axes`, and counts the points: 0 if all are constants, and None for a grid."""
    open_arrays = {name: array for name, array in arrays.items() if array.point_axes is None}
    has_long_arrays = any(max(array.values.shape, default=1) > LARGEST_SIZE for array in arrays.values())

    def point_axes(name: str, shape: tuple[int, ...]) -> int | None:
        may_be_constant = ranks[name] == len(shape) if name in ranks else has_long_arrays
        if not shape or (may_be_constant and _is_tensor(shape)):
            return 0
        had_columns = ranks[name] > 0 if name in ranks else any(known.startswith(f"{name}_") for known in ranks)
        return 1 if _is_tensor(shape[1:]) or (len(shape) == 2 and had_columns) else None

    found = {name: point_axes(name, array.values.shape) for name, array in open_arrays.items()}
    is_grid = None in found.values()
    for name, array in open_arrays.items():
        array.point_axes = None if is_grid and array.values.ndim > 0 else found[name]
    if is_grid:
        return None

    lengths = {len(array.values): name for name, array in arrays.items() if array.point_axes == 1}
    if len(lengths) > 1:
        counts = " and ".join(f"{name} has {length}" for length, name in lengths.items())
        raise InputError(f"The arrays differ in their number of points: {counts}. The first axis counts the points.")
    return next(iter(lengths), 0)


def write(path: Path, arrays: Mapping[str, Array]) -> None:
    described = [{"name": name, "unit": array.unit, "point_axes": array.point_axes} for name, array in arrays.items()]
    with zipfile.ZipFile(path, "w") as archive:
        for name, array in arrays.items():
            values = np.require(array.values, requirements=None if array.values.flags.f_contiguous else "C")
            entry = zipfile.ZipInfo()
            # The constructor would cut a name at a NUL, and turn its backslashes on Windows.
            entry.filename = f"{name}.npy"
            with archive.open(entry, "w", force_zip64=True) as stream:
                # NumPy's own writer would copy the values first.
                npy: Any = np.lib.format
                npy.write_array_header_1_0(stream, npy.header_data_from_array_1_0(values))
                stream.write(values.ravel(order="K").view(np.uint8).data)
        archive.writestr(DESCRIPTION, json.dumps({"arrays": described}))


def read(path: Path) -> tuple[dict[str, Floats], dict[str, Any]]:
    """The arrays that the tool wrote, and what it says of each."""
    with np.load(path) as archive:
        described = {item["name"]: item for item in json.loads(archive[DESCRIPTION])["arrays"]}
        return {name: archive[name] for name in described}, described
