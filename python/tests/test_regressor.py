import pickle
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from sklearn.base import clone, is_regressor
from sklearn.exceptions import NotFittedError
from sklearn.model_selection import GridSearchCV, cross_val_score
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import MaxAbsScaler

import tensite

X = np.random.default_rng(3).uniform(1, 2, (60, 3))
Y = 2 * X[:, 0] * X[:, 1] - X[:, 2]


def test_clone_and_pickle():
    model = tensite.Regressor(max_terms=3, functions=["exp"])
    assert is_regressor(model)
    assert clone(model).get_params() == model.get_params()
    assert_allclose(pickle.loads(pickle.dumps(model.fit(X, Y))).predict(X[:3]), Y[:3])
    with pytest.raises(NotFittedError):
        clone(model).predict(X)
    with pytest.raises(ValueError, match="2 features"):
        model.predict(X[:, :2])
    with pytest.raises(ValueError, match="Invalid parameter"):
        model.set_params(depth=1)


def test_pipeline_and_cross_validation():
    pipeline = make_pipeline(MaxAbsScaler(), tensite.Regressor())
    assert_allclose(cross_val_score(pipeline, X, Y, cv=2), 1)
    grid = {"regressor__max_terms": [1, 2], "regressor__functions": [[]], "regressor__effort": [0.1]}
    assert GridSearchCV(pipeline, grid, cv=2).fit(X, Y).best_params_["regressor__max_terms"] == 2


def test_frame_keeps_its_names_even_those_of_coordinates():
    frame = pd.DataFrame(X, columns=["x", "y", "z"])
    model = tensite.Regressor().fit(frame, pd.Series(Y, name="y"))
    assert model.result_.inputs == ["x", "y", "z"]
    assert_allclose(model.predict(frame[["z", "y", "x"]]), Y)


def test_weights():
    spoilt = np.where(np.arange(60) < 20, 0, Y)
    assert_allclose(tensite.Regressor().fit(X, spoilt, sample_weight=spoilt != 0).predict(X), Y)


def test_several_outputs_and_tensors(maxwell):
    both = np.stack([Y, X[:, 0]], axis=1)
    assert_allclose(tensite.Regressor().fit(X, both).predict(X), both)
    assert tensite.Regressor().fit(maxwell["E"], maxwell["T"]).score(maxwell["E"], maxwell["T"]) == pytest.approx(1)


def test_only_numpy_is_needed():
    code = """
import sys
sys.modules["sklearn"] = None
import tensite
X = [[value] for value in range(1, 20)]
print(round(tensite.Regressor().fit(X, [2 * row[0] for row in X]).predict([[4]])[0], 6))
assert not {"pandas", "xarray", "pint", "sympy"} & sys.modules.keys()
"""
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "8.0\n"
