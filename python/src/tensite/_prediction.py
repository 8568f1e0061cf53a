"""Applies an equation to data."""

import os
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from . import _arrays, _tool
from ._arrays import Array, Floats
from ._containers import is_path, take_apart
from ._errors import InputError
from ._quantities import for_pint, in_si, is_quantity, require_like


@dataclass
class Prediction:
    arrays: dict[str, Floats]
    descriptions: dict[str, Any]
    #: The points of data in memory: 0 for the values at a single point, and None for a file or a grid.
    count: int | None
    #: One of the quantities in the data, whose registry the answer takes.
    quantity: Any

    def at_every_point(self, target: str) -> Any:
        """Holes and dropped rows become NaN, so that the rows stay those of the data."""
        values = self.arrays[target]
        row_names = [name for name in self.arrays if name.rstrip("_") == "row" and name != target]
        if self.count == 0:
            values = values[0]
        elif self.count is not None and not row_names:
            # An equation that needs no array has one value for all points.
            values = np.repeat(values, self.count, axis=0) if len(values) == 1 else values
        elif self.count is not None and len(values) != self.count:
            rows = self.arrays[max(row_names, key=len)]
            values = np.full((self.count, *values.shape[1:]), np.nan)
            values[rows.astype(int) - 1] = self.arrays[target]

        described = self.descriptions[target]
        if self.quantity is None or described["si_unit"] is None:
            return values
        return type(self.quantity)(values * described["si_scale"] + described["si_offset"], for_pint(described["si_unit"]))


def predict(words: list[str], data: Any, fields: Mapping[str, Mapping[str, Any]], folder: Path, **options: Any) -> Prediction:
    """`words` name the result and the equation, and `fields` are the result's descriptions by name."""
    units, constants = options.pop("units", None) or {}, dict(options.pop("constants", None) or {})
    progress = options.pop("progress", True)
    parts = list(data) if isinstance(data, list | tuple) and data and all(map(is_path, data)) else [data]
    arrays: dict[str, Array] = {}
    count = None
    if is_path(parts[0]):
        if units:
            raise InputError("units= is for arrays. A file states its own units, or has those of the training data.")
        paths = [os.fsdecode(part) for part in parts]
    else:
        arrays, texts = take_apart(data)
        constants |= texts
        _set_units(arrays, units, fields)
        count = _arrays.find_points(arrays, {name: field["rank"] for name, field in fields.items()})
        if count == 0:
            arrays = {name: Array(array.values[None], array.unit, array.quantity, 1) for name, array in arrays.items()}
        paths = ["the new data"]
        _arrays.write(folder / paths[0], arrays)

    table = folder / "predicted.npz"
    flags = [f"--from-data={name}" for name in arrays if name in fields and name not in constants]
    flags += [f"--constant={name}={_text(name, value)}" for name, value in constants.items()]
    flags += _tool.flags({**options, "out": table})
    _tool.run("predict", *flags, *words, *paths, folder=None if is_path(parts[0]) else folder, progress=progress)
    quantity = next((array.quantity for array in arrays.values() if array.quantity is not None), None)
    return Prediction(*_arrays.read(table), count, quantity)


def _set_units(arrays: dict[str, Array], units: Mapping[str, str], fields: Mapping[str, Mapping[str, Any]]) -> None:
    for name, unit in units.items():
        if name not in arrays:
            raise InputError(f"units names {name}, which is not in the data.")
        if arrays[name].quantity is None:
            arrays[name].unit = str(unit)
        else:
            require_like(name, arrays[name].quantity, str(unit))

    if all(field.get("unit") is None for field in fields.values()):
        for name, array in arrays.items():
            if name in units or (array.quantity is not None and array.unit != "1"):
                raise InputError(f"{name} has a unit, but the equation was found without units. Give bare numbers, as then.")


def _text(name: str, value: Any) -> str:
    if is_quantity(value):
        magnitude, unit = in_si(name, value)
        return f"{magnitude} {unit}"
    return str(value)
