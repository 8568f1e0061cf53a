"""An estimator in scikit-learn's conventions. It works without scikit-learn too."""

import inspect
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from ._arrays import Floats, as_array
from ._commands import discover
from ._containers import is_a, take_apart
from ._errors import InputError
from ._problem import keys_by_table
from ._progress import Progress
from ._quantities import is_quantity
from ._result import Equation, Result


class _NotFittedError(ValueError, AttributeError):
    """Stands in for scikit-learn's."""


class _Plain:
    """Stands in for scikit-learn's base classes."""


_Estimator, NotFittedError = _Plain, _NotFittedError
if not TYPE_CHECKING:
    try:
        from sklearn.base import BaseEstimator, RegressorMixin
        from sklearn.exceptions import NotFittedError
    except ImportError:
        pass
    else:

        class _Estimator(RegressorMixin, BaseEstimator):
            pass


TABLES = ("fields", "constants", "define")


class Regressor(_Estimator):  # type: ignore[misc, valid-type]
    """Finds an equation for y in X. Any keyword of `discover` is a parameter.

    The columns of a matrix X are the scalars x0, x1 and so on. A frame's columns and a dict's arrays keep their names.
    `result_` is the whole result, and `equation_` its equation. Where nothing beats noise, the mean is predicted.
    """

    def __init__(
        self,
        *,
        target: str | None = None,
        inputs: Sequence[str] | None = None,
        units: Mapping[str, str] | None = None,
        max_terms: int | None = None,
        effort: float | None = None,
        time_limit: float | None = None,
        seed: int | None = None,
        random_state: int | None = None,
        progress: Progress = False,
        **keywords: Any,
    ) -> None:
        self.target = target
        self.inputs = inputs
        self.units = units
        self.max_terms = max_terms
        self.effort = effort
        self.time_limit = time_limit
        self.seed = seed
        self.random_state = random_state
        self.progress = progress
        self._keywords = keywords

    def __getattr__(self, name: str) -> Any:
        if name in vars(self).get("_keywords", {}):
            return self._keywords[name]
        raise AttributeError(f"{type(self).__name__!r} object has no attribute {name!r}")

    def get_params(self, deep: bool = True) -> dict[str, Any]:
        named = [one.name for one in inspect.signature(Regressor).parameters.values() if one.kind == one.KEYWORD_ONLY]
        return {name: getattr(self, name) for name in [*named, *self._keywords]}

    def set_params(self, **parameters: Any) -> "Regressor":
        for name, value in parameters.items():
            if name in vars(self):
                setattr(self, name, value)
            elif name in self._keywords or name in TABLES or _is_key(name):
                self._keywords = self._keywords | {name: value}
            else:
                raise InputError(f"Invalid parameter {name!r}: it is no key of a problem file.")
        return self

    def fit(self, X: Any, y: Any, sample_weight: Any = None) -> "Regressor":
        """Searches. Beside a matrix X, each column of a matrix y gets an equation of its own, in `results_`."""
        if y is None:
            raise InputError("Regressor requires y to be passed, but the target y is None.")
        values = as_array("y", y).values
        if values.ndim == 0:
            raise InputError("y is a single number. Give one value for each point.")
        self._is_vector_ = values.ndim > 2 and not _has_names(X) and np.ndim(X) == 2 and np.shape(X)[1] == values.shape[1]
        self.n_features_in_ = len(X) if isinstance(X, Mapping) else _width(X)
        if not isinstance(X, Mapping) and len(X) != len(values):
            raise InputError(f"X has {len(X)} rows, but y has {len(values)}.")
        self.__dict__.pop("feature_names_in_", None)
        if is_a(X, "pandas", "DataFrame") and _has_names(X):
            self.feature_names_in_ = np.asarray(X.columns, dtype=object)

        is_by_column = values.ndim == 2 and (not _has_names(X) or values.shape[1] == 1)
        columns = [(y if is_quantity(y) else values)[:, index] for index in range(values.shape[1])] if is_by_column else [y]
        self.results_ = [self._search(X, column, sample_weight) for column in columns]
        weights = None if sample_weight is None else np.asarray(sample_weight, dtype=float)
        self._mean_: Floats = np.asarray(np.average(values, axis=0, weights=weights))
        return self

    @property
    def result_(self) -> Result:
        return self._fitted()[0]

    @property
    def equation_(self) -> Equation | None:
        return self.result_.equation

    def predict(self, X: Any) -> Floats:
        results = self._fitted()
        is_table = not isinstance(X, Mapping)
        if is_table and _width(X) != self.n_features_in_:
            raise InputError(f"X has {_width(X)} features, but Regressor is expecting {self.n_features_in_} features as input.")
        if is_table and not _has_names(X) and hasattr(self, "feature_names_in_"):
            X = dict(zip(self.feature_names_in_, np.asarray(X).T, strict=True))
        elif is_table and _has_names(X) and not hasattr(self, "feature_names_in_") and "x0" in results[0].inputs:
            X = np.asarray(X)

        data = self._named(X)
        count = max(len(array.values) for array in take_apart(data)[0].values() if array.values.ndim > 0)
        means = np.broadcast_to(self._mean_, (count, *self._mean_.shape))
        fallbacks = list(means.T) if len(results) > 1 else [means]
        columns = [
            mean if result.equation is None else as_array("y", result.predict(data, progress=self.progress)).values
            for result, mean in zip(results, fallbacks, strict=True)
        ]
        return np.asarray(np.stack(columns, axis=-1).reshape(means.shape))

    def score(self, X: Any, y: Any, sample_weight: Any = None) -> float:
        """R squared. The components of a vector or tensor count by their variance."""
        truth = as_array("y", y).values
        truth, predicted = truth.reshape(len(truth), -1), self.predict(X).reshape(len(truth), -1)
        weights = None if sample_weight is None else np.asarray(sample_weight, dtype=float)
        left = np.average((truth - predicted) ** 2, axis=0, weights=weights).sum()
        spread = np.average((truth - np.average(truth, axis=0, weights=weights)) ** 2, axis=0, weights=weights).sum()
        return float(1 - left / spread) if spread > 0 else float(left == 0)

    def __sklearn_is_fitted__(self) -> bool:
        return "results_" in vars(self)

    def _more_tags(self) -> dict[str, bool]:
        return {"multioutput": True}

    def _fitted(self) -> list[Result]:
        if not self.__sklearn_is_fitted__():
            raise NotFittedError("This Regressor is not fitted yet. Call 'fit' first.")
        return self.results_

    def _named(self, X: Any) -> Any:
        if _has_names(X):
            return X.reset_index(drop=True) if is_a(X, "pandas", "DataFrame") else X
        values = X if is_quantity(X) else as_array("X", X).values
        if values.ndim > 2 or self._is_vector_:
            return {"X": values}
        return {f"x{index}": values[:, index] for index in range(values.shape[1])}

    def _search(self, X: Any, y: Any, weights: Any) -> Result:
        keywords = self.get_params()
        random_state = keywords.pop("random_state")
        if self.seed is None and random_state is not None:
            keywords["seed"] = random_state
        data = self._named(X)
        own_name = getattr(y, "name", None)
        target = keywords.pop("target") or _free(own_name if isinstance(own_name, str) else "y", data)

        # A scalar is explained by every column, even one that is named like a coordinate or a component.
        if self.inputs is None and np.ndim(y) == 1 and not is_a(data, "xarray", "Dataset"):
            arrays, texts = take_apart(data)
            keywords["inputs"] = [*arrays, *texts, *(keywords.get("constants") or {}), *(keywords.get("define") or {})]
        measured = {target: y}
        if weights is not None:
            keywords["weights"] = _free("sample_weight", data)
            measured[keywords["weights"]] = np.asarray(weights)
        result = discover([data, measured], target, **keywords)
        if result.search.stop == "cancelled":
            # A loop over folds must not go on with the next.
            self.results_, self._mean_ = [result], as_array("y", y).values.mean(axis=0)
            raise KeyboardInterrupt
        return result


def _is_key(name: str) -> bool:
    return any(name == table or name in keys for table, keys in keys_by_table().items())


def _has_names(X: Any) -> bool:
    return isinstance(X, Mapping) or (is_a(X, "pandas", "DataFrame") and all(isinstance(name, str) for name in X.columns))


def _width(X: Any) -> int:
    if hasattr(X, "toarray"):
        raise InputError("X is sparse. Give a dense array, as X.toarray() makes.")
    shape = X.shape if hasattr(X, "shape") else as_array("X", X).values.shape
    if len(shape) < 2:
        raise InputError("Expected a 2D array for X. Reshape your data with X.reshape(-1, 1) if it has a single feature.")
    return int(shape[1])


def _free(name: str, data: Any) -> str:
    while name in data:
        name += "_"
    return name
