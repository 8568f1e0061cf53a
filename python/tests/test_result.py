import json
import pickle
import subprocess
import sys

import numpy as np
import pytest
import sympy
from numpy.testing import assert_allclose

import tensite


@pytest.mark.parametrize("count", [1, 2, 3, 150])
def test_predict_on_any_number_of_points(result, maxwell, count):
    predicted = result.predict({"E": maxwell["E"][:count], "eps0": maxwell["eps0"]})
    assert_allclose(predicted, maxwell["T"][:count], atol=1e-9)


def test_predict_at_one_point(result, maxwell):
    assert_allclose(result.predict({"E": maxwell["E"][0]}), maxwell["T"][0], atol=1e-9)


def test_predict_with_other_constants_and_units(result, maxwell):
    E, T, eps0 = maxwell["E"], maxwell["T"], maxwell["eps0"]
    factors = np.arange(150.0)
    assert_allclose(result.predict({"E": E, "eps0": 2 * eps0}), 2 * T, atol=1e-9)
    assert_allclose(result.predict({"E": E, "eps0": factors * eps0}), factors[:, None, None] * T, atol=1e-7)
    assert_allclose(result.predict({"E": E / 1000, "eps0": "8.854 pF/m"}, units={"E": "kV/m"}), T, atol=1e-9)
    assert result.predict_table({"E": 100 * E})["outside_training_range"].all()


def test_predict_on_few_rows_of_a_table():
    X = np.random.default_rng(4).uniform(1, 2, (40, 5))
    result = tensite.discover({"y": X[:, 0] * X[:, 4], "X": X}, target="y")
    assert_allclose(result.predict({"X": X[:2]}), X[:2, 0] * X[:2, 4])


def test_constant_law_is_predicted_at_every_point():
    result = tensite.discover({"y": np.full(20, 3.0), "a": np.arange(20.0) ** 0.5}, target="y")
    assert_allclose(result.predict({"a": [1, 2]}), [3, 3])
    assert result.predict({"a": [1, 2]}).shape == (2,)


def test_dropped_rows_keep_their_places(result, maxwell):
    E, T = maxwell["E"].copy(), maxwell["T"].copy()
    E[4], T[4] = np.nan, np.nan
    assert_allclose(result.predict({"E": E}, drop_bad_rows=True), T, atol=1e-9)


def test_front_and_intervals():
    random = np.random.default_rng(2)
    a, b = random.uniform(1, 2, (2, 200))
    data = {"c": 3 * a + b + 0.01 * random.normal(size=200), "a": a, "b": b}
    result = tensite.fit(data, "p*a + q*b", target="c")
    low, high = result.equation.constants[0].interval
    assert low < 3 < high < low + 0.1
    simplest = tensite.discover(data, target="c", max_terms=2, functions=[], effort=0.1).front[0]
    error = np.linalg.norm(simplest.predict(data) - data["c"]) / np.linalg.norm(data["c"])
    assert error == pytest.approx(simplest.relative_error)


def test_exports(result, maxwell):
    assert "void compute_T" in result.export("c")
    values = {
        symbol: dict(zip("xyz", maxwell["E"][0], strict=True)).get(symbol.name[-1], maxwell["eps0"])
        for symbol in result.sympy().free_symbols
    }
    assert_allclose(sympy.matrix2numpy(result.sympy().subs(values), float), maxwell["T"][0])
    with pytest.raises(tensite.InputError, match="fortran"):
        result.export("fortan")


def test_energy_from_a_laboratory_test():
    stretch = np.linspace(1.1, 3, 20)
    data = {"l": stretch, "s": 0.5 * (stretch - stretch**-2)}
    loading = {"test": "uniaxial", "stretch": "l", "nominal_stress": "s"}
    fields = {"P": {"rank": 2, "unit": "MPa"}, "l": "1", "s": "MPa"}
    result = tensite.discover(data, target="P", loading=loading, fields=fields, potential="F")
    assert "F" in result.equation.potential
    assert "NEO HOOKE" in result.export("calculix", bulk_modulus="2 GPa").upper()


def test_saved_result_is_the_tools(result, tmp_path):
    path = result.save(tmp_path / "run")
    words = [sys.executable, "-m", "tensite", "export", path, "--to", "c"]
    assert subprocess.check_output(words, text=True) == result.export("c")
    for copy in (tensite.load(tmp_path / "run"), pickle.loads(pickle.dumps(result))):
        assert (copy, copy.report, copy.equation) == (result, result.report, result.equation)
    path.write_text(json.dumps(result.to_dict() | {"format": 2}))
    with pytest.raises(tensite.InputError, match="format 2"):
        tensite.load(path)


def test_notebook_forms(result):
    assert r"\mathbf{E}" in result.equation._repr_latex_()
    assert result._repr_html_().count("<") == 2
    assert "Predicted against true" in result._repr_html_()
