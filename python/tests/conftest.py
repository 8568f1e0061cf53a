from pathlib import Path

import numpy as np
import pytest

import tensite

EPS0 = 8.854e-12


@pytest.fixture(scope="session")
def examples():
    return Path(__file__).resolve().parents[2] / "examples"


@pytest.fixture(scope="session")
def units():
    return {"T": "Pa", "E": "V/m", "eps0": "F/m"}


@pytest.fixture(scope="session")
def maxwell():
    E = 1e6 * np.random.default_rng(0).normal(size=(150, 3))
    T = EPS0 * (E[:, :, None] * E[:, None, :] - (E * E).sum(1)[:, None, None] * np.eye(3) / 2)
    return {"T": T, "E": E, "eps0": EPS0}


@pytest.fixture(scope="session")
def result(maxwell, units):
    return tensite.discover(maxwell, target="T", units=units)
