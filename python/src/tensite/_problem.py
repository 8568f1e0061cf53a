"""Turns data and keywords into a problem file."""

import functools
import json
import os
import tomllib
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from . import _arrays, _toml, _tool
from ._arrays import Array
from ._containers import is_a, is_path, take_apart
from ._errors import InputError
from ._quantities import is_quantity, require_like


def is_problem_file(data: Any) -> bool:
    return is_path(data) and os.fsdecode(data).lower().endswith(".toml")


def stage(data: Any, keywords: Mapping[str, Any], folder: Path) -> tuple[str, Path | None]:
    """Writes what the tool needs into the folder. Gives the problem file's path, and where to run the tool."""
    keywords = {key: value for key, value in keywords.items() if value is not None}
    problem: dict[str, Any] = {"data": data}
    if is_problem_file(data):
        if not keywords or (written := _read(Path(data))) is None:
            return os.fsdecode(data), None
        problem = written

    for key, value in keywords.items():
        _merge(problem, key, value)
    _anchor_start(problem, Path())
    (folder / _tool.KEYWORDS_FILE).write_bytes(_toml.dumps(_Staging(problem, folder).finish()))
    return _tool.KEYWORDS_FILE, folder


@functools.cache
def keys_by_table() -> dict[str, list[str]]:
    """The tool's own list, so that a key that it gains is a keyword at once."""
    keys: dict[str, list[str]] = json.loads(_tool.run("--keys"))
    return keys


def _read(path: Path) -> dict[str, Any] | None:
    """None if it is not a problem file, which the tool explains better."""
    try:
        problem = tomllib.loads(path.read_text(encoding="utf-8-sig"))
        for table in [problem, *problem.get("case", [])]:
            if "data" in table:
                table["data"] = [path.parent / item for item in _listed(table["data"])]
        _anchor_start(problem, path.parent)
    except (OSError, ValueError, TypeError):
        return None
    return problem


def _anchor_start(problem: dict[str, Any], folder: Path) -> None:
    """A solver may start from an earlier result, whose path must hold from the scratch folder too."""

    def anchored(start: Any) -> Any:
        if isinstance(start, Mapping):
            return {target: anchored(law) for target, law in start.items()}
        return (folder / start).absolute() if is_path(start) and os.fsdecode(start).lower().endswith(".json") else start

    if isinstance(solver := problem.get("solver"), Mapping) and "start" in solver:
        problem["solver"] = {**solver, "start": anchored(solver["start"])}


def _listed(value: Any) -> list[Any]:
    return list(value) if isinstance(value, list | tuple) else [value]


def _table(key: str, value: Any) -> dict[Any, Any]:
    if not isinstance(value, Mapping):
        raise InputError(f"{key} must be a dict, and is a {type(value).__name__}.")
    return dict(value)


def _unit(unit: Any) -> Any:
    return format(unit, "~C").replace("**", "^") or "1" if is_a(unit, "pint", "Unit") else unit


def _merge(problem: dict[str, Any], key: str, value: Any) -> None:
    """A keyword replaces the file's key, and a dict adds to its table. The tool refuses a key that nobody knows."""
    if key == "units":
        _merge(problem, "fields", {name: _unit(unit) for name, unit in _table(key, value).items()})
    elif key == "fields":
        fields = _table(key, problem.get(key, {}))
        for name, line in _table(key, value).items():
            fields[name] = _line(fields.get(name, {})) | _line(line)
        problem[key] = fields
    elif key in ("case", "cases"):
        problem["case"] = value
    elif table := next((table for table, keys in keys_by_table().items() if key in keys), ""):
        _merge(problem, table, {key: value})
    elif isinstance(value, Mapping) and key not in keys_by_table()[""]:
        problem[key] = _table(key, problem.get(key, {})) | dict(value)
    else:
        problem[key] = value


def _line(line: Any) -> dict[str, Any]:
    return dict(line) if isinstance(line, Mapping) else {"unit": line}


class _Staging:
    """Replaces data in memory by archives, and moves the constants among it to their table."""

    def __init__(self, problem: dict[str, Any], folder: Path) -> None:
        self._problem = problem
        self._folder = folder
        self._fields = {name: _line(line) for name, line in _table("fields", problem.get("fields", {})).items()}
        self._columns: set[str] = set()
        self._constants: set[str] = set()

    def finish(self) -> dict[str, Any]:
        problem = self._stage(self._problem, "the data")
        if "case" in problem:
            cases = enumerate(_listed(problem["case"]), 1)
            problem["case"] = [self._stage(_table("Each case", case), f"the data of case {number}") for number, case in cases]
        for name in self._constants - self._columns:
            self._fields.get(name, {}).pop("unit", None)
        problem["fields"] = {name: line for name, line in self._fields.items() if line} or None
        return problem

    # The tool's messages name the file, so it is named as they should read.
    def _stage(self, table: dict[str, Any], title: str) -> dict[str, Any]:
        given = _table("constants", table.get("constants") or {})
        constants = {name: self._given_constant(name, value) for name, value in given.items()}
        parts = [] if table.get("data") is None else _listed(table["data"])
        paths = []
        for number, part in enumerate(parts, 1):
            if is_path(part):
                paths.append(os.path.abspath(part))
            else:
                paths.append(title if len(parts) == 1 else f"part {number} of {title}")
                self._write(part, paths[-1], constants)
        return table | {"data": paths or None, "constants": constants or None}

    def _write(self, data: Any, name_of_file: str, constants: dict[str, Any]) -> None:
        arrays, texts = take_apart(data)
        if _arrays.find_points(arrays, {}) == 0:
            raise InputError(f"There is no array of points in {name_of_file}.")
        own = {name: self._constant(name, array) for name, array in arrays.items() if array.point_axes == 0} | texts
        if twice := own.keys() & constants.keys():
            raise InputError(f"{min(twice)} is both in {name_of_file} and among the constants. Keep one.")
        constants.update(own)
        columns = {name: array for name, array in arrays.items() if name not in own}
        for name, array in columns.items():
            if array.quantity is not None and "unit" in self._fields.get(name, {}):
                require_like(name, array.quantity, str(self._fields[name]["unit"]))
                self._require_si_elsewhere(name, array)
        self._columns.update(columns)
        _arrays.write(self._folder / name_of_file, columns)

    def _require_si_elsewhere(self, name: str, array: Array) -> None:
        """The quantity is in SI by now, so the line of [fields] must say so, and that line holds for every case."""
        if "case" in self._problem and self._fields[name]["unit"] != array.unit:
            raise InputError(f"{name} is a quantity in some case, so leave out its unit, and give a quantity in every case.")
        self._fields[name]["unit"] = array.unit

    def _given_constant(self, name: str, value: Any) -> Any:
        is_written_out = isinstance(value, str | Mapping) and not is_quantity(value)
        return value if is_written_out else self._constant(name, _arrays.as_array(name, value))

    def _constant(self, name: str, array: Array) -> Any:
        self._constants.add(name)
        unit = self._fields.get(name, {}).get("unit")
        if array.quantity is not None and unit is not None:
            require_like(name, array.quantity, str(unit))
        if array.quantity is not None or unit is None:
            unit = array.unit
        return {"value": array.values.squeeze().tolist(), "unit": unit}
