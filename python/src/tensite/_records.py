"""The objects of result.json, with their keys as attributes."""

from typing import Any, ClassVar

NOT_FINITE = ("NaN", "Infinity", "-Infinity")

# These keys hold names or expressions, which may read like the words above.
TEXT_KEYS = ("name", "target", "expression", "inputs", "columns", "from", "term", "replacement", "context")


class Record:
    """An object of result.json. Every key is an attribute, also those that are not annotated here."""

    _types: ClassVar[dict[str, type["Record"]]] = {}

    def __init__(self, entries: dict[str, Any]) -> None:
        self._entries = entries

    def __getattr__(self, key: str) -> Any:
        if key.startswith("_") or key not in self._entries:
            raise AttributeError(f"{type(self).__name__} has no attribute {key!r}")
        return self[key]

    def __getitem__(self, key: str) -> Any:
        return self._wrap(key, self._entries[key])

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self._entries]

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Record) and self._entries == other._entries

    def __repr__(self) -> str:
        return f"{type(self).__name__}({', '.join(f'{key}={self[key]!r}' for key in self._entries)})"

    def _wrap(self, key: str, value: Any) -> Any:
        if isinstance(value, dict):
            return self._types.get(key, Record)(value)
        if isinstance(value, list):
            return [self._wrap(key, item) for item in value]
        return float(value) if value in NOT_FINITE and key not in TEXT_KEYS else value


class Uncertainty(Record):
    """A fitted number's standard error and 95% interval, given that the form is right."""

    standard_error: float
    low: float
    high: float


class Estimate(Record):
    _types: ClassVar[dict[str, type[Record]]] = {"uncertainty": Uncertainty}

    unit: str | None
    uncertainty: Uncertainty | None

    @property
    def interval(self) -> tuple[float, float] | None:
        """The 95% interval, where it is known."""
        return None if self.uncertainty is None else (self.uncertainty.low, self.uncertainty.high)


class Term(Estimate):
    """A coefficient in SI times an expression."""

    coefficient: float
    expression: str
    share: float
    loss_without: float | None
    evidence: float | None


class FittedConstant(Estimate):
    """A fitted number inside a term, or one that a given form names."""

    name: str
    value: float
    context: str
