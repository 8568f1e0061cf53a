"""Finds short, unit-consistent tensor equations in data.

>>> result = tensite.discover({"T": T, "E": E, "eps0": 8.854e-12}, target="T", units={"T": "Pa", "E": "V/m", "eps0": "F/m"})
>>> result.equation.expression
"""

from typing import TYPE_CHECKING, Any

from ._commands import derive, discover, fit, inspect
from ._errors import InputError, ToolError
from ._records import FittedConstant, Record, Term, Uncertainty
from ._result import Equation, Result, load

if TYPE_CHECKING:
    from ._regressor import Regressor

__all__ = [
    "Equation",
    "FittedConstant",
    "InputError",
    "Record",
    "Regressor",
    "Result",
    "Term",
    "ToolError",
    "Uncertainty",
    "derive",
    "discover",
    "fit",
    "inspect",
    "load",
]


def __getattr__(name: str) -> Any:
    # Importing scikit-learn takes longer than most searches.
    if name == "Regressor":
        from ._regressor import Regressor

        return Regressor
    if name == "__version__":
        from ._tool import run

        return run("--version").strip()
    raise AttributeError(f"module 'tensite' has no attribute {name!r}")
