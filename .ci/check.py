"""Judges what a step of .ci/run left in a folder: check.py skips FOLDER, or check.py example FOLDER NAME."""

import json
import math
import re
import sys
import tomllib
from collections.abc import Iterator
from pathlib import Path
from xml.etree import ElementTree

# The one good reason to skip: the outside data, which the repository cannot hold, is not there.
OUTSIDE_DATA = ("../shared", "beside the repository")
LAWS = Path(__file__).with_name("laws.toml")
NUMBER = re.compile(r"(?<![\w.])-?\d+(?:\.\d+)?(?:[eE][-+]?\d+)?")


def skips(folder: Path) -> Iterator[str]:
    results = [r for file in folder.glob("*.trx") for r in ElementTree.parse(file).iterfind(".//{*}UnitTestResult")]
    if not results:
        yield "No test was run."
    has_outside_data = (Path(__file__).resolve().parents[2] / "shared").is_dir()
    for test in results:
        reason = " ".join(test.itertext()).strip()
        excused = not has_outside_data and any(words in reason for words in OUTSIDE_DATA)
        if test.get("outcome") == "NotExecuted" and not excused:
            yield f"{test.get('testName')} was skipped: {reason}"


def example(folder: Path, name: str) -> Iterator[str]:
    expected = tomllib.loads(LAWS.read_text(encoding="utf-8")).get(name)
    if not expected or not expected.get("terms"):
        yield f"The example {name} has no law in {LAWS}. Add the terms that it must find."
        return
    if not (folder / "report.html").is_file():
        yield f"{name} has no report."
    saved = json.loads((folder / "result.json").read_text(encoding="utf-8"))
    if saved["verdict"] != expected["verdict"]:
        yield f"{name}: the verdict is {saved['verdict']}, not {expected['verdict']}."
    equation = saved["equation"] or {}
    terms = equation.get("terms", [])
    texts = equation["energy"]["terms"] if "energy" in equation else [term["expression"] for term in terms]
    found = [f"{term['coefficient']!r}*{text}" for term, text in zip(terms, texts, strict=True)]
    for term in expected["terms"]:
        match = next((other for other in found if is_same_term(term, other, expected["tolerance"])), None)
        if match is None:
            yield f"{name}: the term {term} was not found."
        else:
            found.remove(match)
    for term in found:
        yield f"{name}: the term {term} is not in the law."


def is_same_term(one: str, other: str, tolerance: float) -> bool:
    """Whether the texts are equal but for their numbers, and those agree to the relative tolerance."""
    if NUMBER.sub("#", one) != NUMBER.sub("#", other):
        return False
    pairs = zip(NUMBER.findall(one), NUMBER.findall(other), strict=True)
    return all(math.isclose(float(a), float(b), rel_tol=tolerance) for a, b in pairs)


if __name__ == "__main__":
    folder = Path(sys.argv[2])
    faults = skips(folder) if sys.argv[1] == "skips" else example(folder, sys.argv[3])
    sys.exit("\n".join(faults) or None)
