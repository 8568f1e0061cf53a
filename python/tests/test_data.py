import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pint
import pytest
import xarray as xr
from numpy.testing import assert_allclose

import tensite

RANDOM = np.random.default_rng(1)
A, B = RANDOM.uniform(1, 2, (2, 40))


def coefficients(result):
    return sorted(term.coefficient for term in result.equation.terms)


def test_arrays(result):
    assert result.verdict == "exact"
    assert_allclose(coefficients(result), [-0.5, 1])


@pytest.mark.parametrize("layout", [np.ascontiguousarray, np.asfortranarray, lambda A: np.repeat(A, 2, axis=0)[::2]])
def test_rows_and_columns_keep_their_places_in_any_layout(layout):
    G = RANDOM.normal(size=(3, 3, 3)).repeat(4, axis=0)
    derived = tensite.derive({"G": layout(G)}, define={"g": "G_xy"})
    assert_allclose(derived["g"], G[:, 0, 1])
    assert_allclose(derived["G"], G)


def test_frame_with_units_in_its_headings():
    frame = pd.DataFrame({"F [kN]": A * B / 1000, "m [kg]": A, "a [m/s^2]": B, "label": "run"})
    result = tensite.discover(frame, target="F")
    assert_allclose(coefficients(result), [1])
    assert_allclose(result.predict(frame[["m [kg]", "a [m/s^2]"]]), frame["F [kN]"])


def test_frame_of_components(examples):
    frame = pd.read_csv(examples / "maxwell/data.csv")
    constants = {"eps0": "8.854e-12 F/m", "mu0": 1.2566370614359173e-6}
    result = tensite.discover(frame, target="T", units={"T": "Pa", "E": "V/m", "B": "T", "mu0": "H/m"}, constants=constants)
    assert_allclose(coefficients(result), [-0.5, -0.5, 1, 1])


def test_dataset_gives_its_coordinates_and_units():
    x, y = np.linspace(0, 1, 12), np.linspace(0, 2, 12)
    X, Y = np.meshgrid(x, y)
    dataset = xr.Dataset(
        {"T": (("y", "x"), X**2 + 3 * Y, {"units": "K"}), "U": (("c", "x", "y"), [Y.T, X.T], {"units": "m/s"})},
        coords={"x": ("x", 1000 * x, {"units": "mm"}), "y": ("y", y, {"units": "m"}), "c": ["y", "x"]},
    )
    derived = tensite.derive(dataset, define={"g": "grad(T)"})
    assert_allclose(derived["g"], np.stack([2 * X.ravel(), np.full(X.size, 3)], axis=1), atol=1e-6)
    assert_allclose(derived["U"], np.stack([X.ravel(), Y.ravel()], axis=1))


def test_grid_in_a_dict():
    x, y = np.linspace(0, 1, 12), np.linspace(0, 1, 15)
    derived = tensite.derive({"x": x, "y": y, "u": np.outer(x, y)}, define={"d": "dx(u)"})
    assert_allclose(derived["d"], np.tile(y, 12), atol=1e-8)


def test_quantities(maxwell):
    Q = pint.UnitRegistry().Quantity
    data = {"T": Q(maxwell["T"] / 1000, "kPa"), "E": Q(maxwell["E"] / 1e5, "kV/cm"), "eps0": Q(8.854, "pF/m")}
    result = tensite.discover(data, target="T", units={"T": "kPa"})
    assert_allclose(coefficients(result), [-0.5, 1])
    assert_allclose(result.predict({"E": Q(maxwell["E"], "V/m")}).m_as("Pa"), maxwell["T"], atol=1e-9)
    with pytest.raises(tensite.InputError, match="E is in"):
        result.predict({"E": Q(maxwell["E"], "m/s")})
    with pytest.raises(tensite.InputError, match="Keep one"):
        tensite.discover(data, target="T", units={"T": "m"})


def test_cases_with_constants_of_their_own():
    cases = [{"data": {"F": k * A, "u": A, "k": k}} for k in (2, 3, 5)]
    cases[-1]["role"] = "test"
    result = tensite.discover(case=cases, target="F", units={"F": "N", "u": "m", "k": "N/m"})
    assert result.equation.test_error < 1e-12
    assert_allclose(result.predict({"u": B, "k": 7}), 7 * B)


def test_keywords_reach_their_tables_and_override_the_file(examples):
    result = tensite.discover(examples / "maxwell/problem.toml", max_terms=2, search={"seed": 4}, degree=3, where="E_x > 0")
    assert (result.settings.max_terms, result.settings.seed, result.derivatives.degree) == (2, 4, 3)
    assert result.where == "E_x > 0"


def test_files(examples, tmp_path, monkeypatch):
    monkeypatch.chdir(examples)
    assert tensite.discover("k-epsilon/problem.toml").verdict == "exact"
    monkeypatch.chdir(tmp_path)
    pd.DataFrame({"c": A * B, "a": A, "b": B}).to_csv("--a; b.csv", index=False)
    assert_allclose(tensite.discover("--a; b.csv", target="c").predict("--a; b.csv"), A * B)
    assert "scalar" in tensite.inspect("--a; b.csv")
    assert [path.name for path in tmp_path.iterdir()] == ["--a; b.csv"]


def test_solver_in_the_loop(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("solver.py").write_text("exec(open('equation.py').read())\nfor u in (1, 2, 3):\n    print(compute_F(u) - 3 * u)\n")
    tensite.discover({"F": 2 * A, "u": A}, target="F").save("earlier.json")
    command = f'"{sys.executable}" "$TENSITE_PROBLEM_DIR/solver.py"'
    keywords = {"fields": {"F": {"rank": 0}}, "start": "earlier.json", "solver": {"runs": 8}, "max_terms": 1}
    result = tensite.discover({"u": A}, target="F", solver_command=command, **keywords)
    assert_allclose(result.predict({"u": B}), 3 * B, rtol=1e-4)


def test_names_stay_text():
    name = '"\n[search]\n$(a); import os #'
    result = tensite.discover({"c": 2 * A, name: A}, target="c", inputs=[name])
    assert_allclose(result.predict({name: B}), 2 * B)
    assert len(result.sympy().free_symbols) == 1


@pytest.mark.parametrize(
    ("data", "keywords", "message"),
    [
        ({"c": A, "a": B}, {"target": "d"}, "^target: 'd' is not in the data"),
        ({"c": A, "a": B}, {"max_term": 1}, "max_term"),
        ({"c": A, "a": B}, {"max_terms": "many"}, "^search.max_terms"),
        ({"c": A, "a": B}, {"units": {"c": "m", "a": "furlongs per"}}, "^fields.a"),
        ({"c": A, "a": B}, {"units": ["m"]}, "must be a dict"),
        ({"c": A, "a": B}, {"where": object()}, "^where"),
        ({"c": A, "a": B[1:]}, {}, "c has 40 and a has 39"),
        ({"c": A, "a": B * 1j}, {}, "complex"),
        ({"c": A, "a": ["one"] * 40}, {}, "not an array of numbers"),
        ({"c": A, "a": np.ma.masked_greater(B, 1.5)}, {}, "NaN"),
        ({"c": pd.Series(A), "a": pd.Series(B)[::-1]}, {}, "different indices"),
        ({"c": xr.DataArray(A), "a": xr.DataArray(B[1:])}, {}, "do not fit"),
        ({"c": A, "a": B}, {"target": None}, "^the call: it names no target"),
        ({"c": []}, {}, "empty"),
        ({}, {}, "no array"),
        (A, {}, "no names"),
        ("missing.csv", {}, "no such file"),
        ("missing.toml", {}, "no such file"),
    ],
)
def test_bad_input(data, keywords, message):
    with pytest.raises(tensite.InputError, match=message):
        tensite.discover(data, **{"target": "c", **keywords})
