"""Takes dicts, record arrays, pandas frames and xarray data sets apart into named arrays."""

import logging
import os
import sys
from collections.abc import Mapping
from typing import Any

import numpy as np

from ._arrays import LARGEST_SIZE, Array, as_array
from ._errors import InputError

AXIS_NAMES = ("x", "y", "z", "t", "time")

log = logging.getLogger("tensite")


def is_path(data: object) -> bool:
    return isinstance(data, str | os.PathLike)


def is_a(data: object, module: str, name: str) -> bool:
    """A library that was never imported made no object, so none is imported here."""
    return module in sys.modules and isinstance(data, getattr(sys.modules[module], name))


def take_apart(data: Any) -> tuple[dict[str, Array], dict[str, str]]:
    """The arrays, and the constants that are given as text, such as "200 GPa"."""
    texts: dict[str, str] = {}
    if is_a(data, "pandas", "DataFrame"):
        arrays = _of_frame(data)
    elif is_a(data, "xarray", "Dataset"):
        arrays = _of_dataset(data)
    elif isinstance(data, np.ndarray) and data.dtype.names:
        arrays = {name: as_array(name, data[name]) for name in data.dtype.names}
    elif isinstance(data, Mapping):
        _require_aligned(data)
        texts = {str(name): value for name, value in data.items() if isinstance(value, str)}
        labelled = {name: value for name, value in data.items() if is_a(value, "xarray", "DataArray")}
        gridded = _of_dataset(_joined(labelled)) if labelled else {}
        others = {str(name): value for name, value in data.items() if name not in labelled and str(name) not in texts}
        arrays = gridded | {name: as_array(name, value) for name, value in others.items()}
    else:
        raise InputError(
            f"The data is a {type(data).__name__}, which has no names. Give a dict of arrays, a pandas DataFrame, "
            "an xarray Dataset or a path."
        )

    for name in arrays:
        if not name.strip() or any("\ud800" <= letter <= "\udfff" for letter in name):
            raise InputError(f"{name!r} cannot be the name of an array.")
    return arrays, texts


def _require_aligned(data: Mapping[Any, Any]) -> None:
    """pandas pairs rows by their labels and NumPy by their places, so the two must agree."""
    series = [(name, value.index) for name, value in data.items() if is_a(value, "pandas", "Series")]
    for name, index in series[1:]:
        if not index.equals(series[0][1]):
            raise InputError(f"{name} and {series[0][0]} have different indices. Join them in a DataFrame first.")


def _joined(variables: dict[Any, Any]) -> Any:
    try:
        return sys.modules["xarray"].Dataset(variables)
    except ValueError as error:
        raise InputError(f"The DataArrays do not fit together: {error}") from None


def _seconds(name: str, values: Any) -> Array:
    elapsed = values - np.nanmin(values) if values.dtype.kind == "M" else values
    return Array(as_array(name, elapsed / np.timedelta64(1, "s")).values, "s")


def _of_frame(frame: Any) -> dict[str, Array]:
    levels = [name for name in frame.index.names if name is not None and name not in frame.columns]
    arrays: dict[str, Array] = {}
    for label, column in (frame.reset_index(levels) if levels else frame).items():
        name = "_".join(str(part) for part in label if part != "") if isinstance(label, tuple) else str(label)
        if name in arrays:
            raise InputError(f"The frame has two columns called {name}. Rename one.")
        if label in levels and _only_counts(name, column):
            continue
        if (array := _of_column(name, column)) is None:
            log.info("The column %s is left out, since it holds no numbers.", name)
        else:
            array.point_axes = 1
            arrays[name] = array
    return arrays


def _of_column(name: str, column: Any) -> Array | None:
    if column.dtype.kind in "Mm":
        return _seconds(name, column.values)
    try:
        return as_array(name, column)
    except InputError:
        if column.dtype.kind != "O":
            raise

    # Text among numbers becomes NaN, which the tool refuses if the column is used.
    numbers = sys.modules["pandas"].to_numeric(column.astype(str), errors="coerce")
    return as_array(name, numbers) if numbers.notna().any() else None


def _only_counts(name: str, labels: Any) -> bool:
    """Whole numbers that label rows or components are no field."""
    return labels.dtype.kind in "iu" and name.lower() not in AXIS_NAMES and "units" not in labels.attrs


def _of_dataset(dataset: Any) -> dict[str, Array]:
    dataset = _with_plain_components(dataset)

    def is_component(dimension: Any) -> bool:
        labels = dataset[dimension]
        is_labelled = labels.dtype.kind in "OSU" or _only_counts(str(dimension), labels)
        return bool(dataset.sizes[dimension] <= LARGEST_SIZE and is_labelled)

    dimensions = list(dict.fromkeys(dimension for variable in dataset.values() for dimension in variable.dims))
    grid = [dimension for dimension in dimensions if not is_component(dimension)] or dimensions[:1]
    coordinates = {
        name: labels
        for name, labels in dataset.coords.items()
        if labels.dims and set(labels.dims) & set(grid) and not (name in dataset.dims and _only_counts(str(name), labels))
    }
    arrays: dict[str, Array] = {}
    for name, variable in {**coordinates, **dataset.data_vars}.items():
        if variable.dtype.kind in "OSU":
            log.info("The variable %s is left out, since it holds no numbers.", name)
            continue
        array = _seconds(str(name), variable.values) if variable.dtype.kind in "Mm" else as_array(str(name), variable)
        arrays[str(name)] = _spread(array, variable.dims, {dimension: dataset.sizes[dimension] for dimension in grid})
    return arrays


def _with_plain_components(dataset: Any) -> Any:
    """Orders components that are labelled x, y and z, and makes a variable of each that is labelled like xy."""
    for dimension in list(dataset.dims):
        if dataset[dimension].dtype.kind not in "OSU":
            continue
        labels = [str(label).lower() for label in dataset[dimension].values.astype(str)]
        if sorted(labels) == list("xyz"[: len(labels)]):
            dataset = dataset.isel({dimension: np.argsort(labels)})
        elif all(label and set(label) <= set("xyz") for label in labels):
            parts = {
                f"{name}_{label}": variable.isel({dimension: place}, drop=True)
                for name, variable in dataset.items()
                if dimension in variable.dims
                for place, label in enumerate(labels)
            }
            dataset = dataset.drop_dims(dimension).assign(parts)
    return dataset


def _spread(array: Array, dimensions: tuple[Any, ...], grid: Mapping[Any, int]) -> Array:
    """Repeats a variable over the grid, with the points first and the components in their own order."""
    own = [dimensions.index(dimension) for dimension in grid if dimension in dimensions]
    array.point_axes = 1 if own else 0
    if own:
        values = np.moveaxis(array.values, own, range(len(own)))
        components = values.shape[len(own) :]
        extents = [size if dimension in dimensions else 1 for dimension, size in grid.items()]
        spread = np.broadcast_to(values.reshape(*extents, *components), (*grid.values(), *components))
        array.values = spread.reshape(-1, *components)
    return array
