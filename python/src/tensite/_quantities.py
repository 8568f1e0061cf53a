"""Pint's quantities. Pint itself converts them to SI, since its symbols need not mean what Tensite's do."""

import sys
from typing import Any

from ._errors import InputError

BASE_UNITS = {
    "[mass]": "kg",
    "[length]": "m",
    "[time]": "s",
    "[current]": "A",
    "[temperature]": "K",
    "[substance]": "mol",
    "[luminosity]": "cd",
}


def is_quantity(value: object) -> bool:
    return "pint" in sys.modules and isinstance(value, sys.modules["pint"].Quantity)


def in_si(name: str, quantity: Any) -> tuple[Any, str]:
    """The magnitude in SI, and the unit as a problem file writes it."""
    powers = dict(quantity.dimensionality)
    if not powers.keys() <= BASE_UNITS.keys():
        raise InputError(f"{name} is in {quantity.units}, which is no unit of the SI.")

    def factors(sign: int) -> list[str]:
        own = [(symbol, sign * powers.get(dimension, 0)) for dimension, symbol in BASE_UNITS.items()]
        return [symbol if power == 1 else f"{symbol}^{power:.12g}" for symbol, power in own if power > 0]

    unit, below = " ".join(factors(1)) or "1", factors(-1)
    if below:
        unit += f"/{below[0]}" if len(below) == 1 else f"/({' '.join(below)})"
    return quantity.m_as(for_pint(unit)), unit


def for_pint(si_unit: str) -> str:
    return "dimensionless" if si_unit == "1" else si_unit


def require_like(name: str, quantity: Any, unit: str) -> None:
    """A quantity's own unit holds, so another that is stated for it must at least measure the same thing."""
    try:
        stated = type(quantity)(1, for_pint(unit))
    except Exception:  # Pint's parser raises errors of many kinds.
        raise InputError(f"{name} is a quantity in {quantity.units}, so leave out its unit '{unit}'.") from None
    if stated.dimensionality != quantity.dimensionality:
        raise InputError(f"{name} is a quantity in {quantity.units}, but its unit is given as '{unit}'. Keep one.")
