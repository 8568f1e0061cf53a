"""Writes keywords as a problem file. Every key and text is quoted, so none can add a line."""

import datetime
import json
import numbers
import os
import re
from collections.abc import Mapping
from typing import Any

import numpy as np

from ._errors import InputError
from ._quantities import in_si, is_quantity


def dumps(problem: Mapping[str, Any]) -> bytes:
    tables = {key: value for key, value in problem.items() if isinstance(value, Mapping)}
    lines = _entries({key: value for key, value in problem.items() if key not in tables}, "")
    for key, table in tables.items():
        lines += ["", f"[{_key(key)}]", *_entries(table, f"{key}.")]
    try:
        return "\n".join([*lines, ""]).encode()
    except UnicodeEncodeError:
        raise InputError("A name or a path is not valid Unicode.") from None


def _entries(table: Mapping[Any, Any], prefix: str) -> list[str]:
    return [f"{_key(key)} = {_value(value, f'{prefix}{key}')}" for key, value in table.items() if value is not None]


def _key(key: object) -> str:
    return str(key) if re.fullmatch(r"[A-Za-z0-9_]+", str(key)) else _text(str(key))


def _text(text: str) -> str:
    return json.dumps(text, ensure_ascii=False).replace("\x7f", "\\u007f")


def _value(value: Any, place: str) -> str:
    match value:
        case bool() | np.bool_():
            return "true" if value else "false"
        case str():
            return _text(value)
        case numbers.Integral():
            return str(int(value))
        case numbers.Real():
            return repr(float(value))
        case os.PathLike():
            return _text(os.fsdecode(value))
        case datetime.timedelta():
            return repr(value.total_seconds())
        case Mapping():
            return f"{{ {', '.join(_entries(value, f'{place}.'))} }}"
        case list() | tuple() | range():
            return f"[{', '.join(_value(item, place) for item in value)}]"
        case set() | frozenset():
            return _value(sorted(value), place)
        case _ if is_quantity(value) and np.ndim(value) == 0:
            magnitude, unit = in_si(place, value)
            return _text(f"{float(magnitude)!r} {unit}")
        case _ if hasattr(value, "tolist") and not is_quantity(value) and type(value.tolist()) is not type(value):
            return _value(value.tolist(), place)
    raise InputError(f"{place}: a {type(value).__name__} cannot stand here. Give text, a number, a list or a dict.")
