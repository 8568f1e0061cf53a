"""What a search found, and what can be done with it."""

import ast
import contextlib
import html
import json
import os
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any, ClassVar, Literal

from . import _prediction, _tool
from ._arrays import Floats
from ._errors import InputError
from ._records import FittedConstant, Record, Term

FORMAT = 1
RESULT_NAME = "result.json"
REPORT_NAME = "report.html"
REPORT_HEIGHT = 720
SHOWN_DIGITS = 5
LONG_NUMBER = re.compile(r"(?<![\w.])\d+\.\d{6,}")


class Equation(Record):
    """One equation of a result. All its numbers are in SI."""

    _types: ClassVar[dict[str, type[Record]]] = {"terms": Term, "constants": FittedConstant}

    expression: str
    terms: list[Term]
    constants: list[FittedConstant]
    tidy: str | None
    complexity: int
    loss: float
    relative_error: float
    validation_error: float | None
    test_error: float | None

    def __init__(self, entries: dict[str, Any], result: "Result", number: int | None) -> None:
        super().__init__(entries)
        self._result = result
        self._number = number

    def predict(self, data: Any, **options: Any) -> Any:
        """The target at each point of the data, which may be of any kind that `discover` takes.

        Bare numbers, in and out, are in the units that they had in training, unless `units` gives others for the inputs.
        Quantities give a quantity. `constants` replaces constants, and other keywords are options of `tensite predict`.
        """
        return self._predict(data, options).at_every_point(self._result.target)

    def predict_table(self, data: Any, **options: Any) -> dict[str, Floats]:
        """As `predict`, with the coordinates, any observed quantities and the column `outside_training_range`."""
        return self._predict(data, options).arrays

    def export(self, language: str, **options: Any) -> str:
        """Code or LaTeX, such as "c", "fortran" or "latex". Keywords are options of `tensite export`, such as `bulk_modulus`."""
        with self._named() as (words, _):
            return _tool.run("export", *_tool.flags({"to": language, **options}), *words)

    def sympy(self) -> Any:
        """The right-hand side as a SymPy expression or matrix, in symbols such as `E_x`."""
        # The tool parses the equation and writes this code itself, with identifiers of its own making.
        code = ast.parse(self.export("sympy"))
        names: dict[str, Any] = {}
        exec(compile(code, "<tensite>", "exec"), names)
        target = [statement for statement in code.body if isinstance(statement, ast.Assign)][-1].targets[0]
        return names[ast.unparse(target)]

    def __str__(self) -> str:
        return self.expression

    def __repr__(self) -> str:
        return f"<Equation {self._result.target} = {self.expression}>"

    def _repr_latex_(self) -> str:
        lines = "\n".join(line for line in self.export("latex").splitlines() if not line.startswith("%"))
        lines = lines.replace("{align}", "{aligned}").replace(r" \nonumber", "")
        return f"$${LONG_NUMBER.sub(lambda number: _rounded(float(number[0])), lines)}$$"

    def _predict(self, data: Any, options: dict[str, Any]) -> _prediction.Prediction:
        described = self._result.to_dict()
        fields = {field["name"]: field for key in ("fields", "constants", "definitions") for field in described.get(key, [])}
        with self._named() as (words, folder):
            return _prediction.predict(words, data, fields, folder, **options)

    @contextlib.contextmanager
    def _named(self) -> Iterator[tuple[list[str], Path]]:
        """The words that name this equation to the tool, after which only operands may follow."""
        with _tool.scratch() as folder:
            yield [*_tool.flags({"equation": self._number}), "--", str(self._result.save(folder / RESULT_NAME))], folder


def _rounded(number: float) -> str:
    text = f"{number:.{SHOWN_DIGITS}g}"
    return text if "e" not in text else repr(float(text)).removesuffix(".0")


class Result(Record):
    """What `discover` or `fit` found. Every key of result.json is an attribute. Read `verdict` and `warnings` first."""

    target: str
    verdict: Literal["exact", "good", "partial", "no_equation"]
    summary: str
    #: Reasons for doubt.
    warnings: list[str]
    #: What was recognised or assumed.
    notices: list[str]
    inputs: list[str]
    #: The recommended equation, or None when nothing beats noise.
    equation: Equation | None
    #: The best equation at each complexity.
    front: list[Equation]

    def __init__(self, text: str, report: str | None = None, answer: str | None = None) -> None:
        super().__init__(json.loads(text))
        self._text = text
        self._answer = answer
        #: The page report.html, unless the result was loaded without it.
        self.report = report
        chosen = self._entries["equation"]
        self.equation = None if chosen is None else Equation(chosen, self, None)
        self.front = [Equation(entries, self, number) for number, entries in enumerate(self._entries["front"], 1)]

    def predict(self, data: Any, **options: Any) -> Any:
        """`Equation.predict` of the recommended equation."""
        return self._recommended().predict(data, **options)

    def predict_table(self, data: Any, **options: Any) -> dict[str, Floats]:
        """`Equation.predict_table` of the recommended equation."""
        return self._recommended().predict_table(data, **options)

    def export(self, language: str, **options: Any) -> str:
        """`Equation.export` of the recommended equation."""
        return self._recommended().export(language, **options)

    def sympy(self) -> Any:
        """`Equation.sympy` of the recommended equation."""
        return self._recommended().sympy()

    def to_dict(self) -> dict[str, Any]:
        """A copy of what result.json holds."""
        entries: dict[str, Any] = json.loads(self._text)
        return entries

    def save(self, path: str | os.PathLike[str]) -> Path:
        """Writes result.json and report.html into a folder, or only one of them to a .json or .html file. Gives its path."""
        path = Path(path)
        if path.suffix.lower() not in (".json", ".html") or path.is_dir():
            if self.report is not None:
                self.save(path / REPORT_NAME)
            return self.save(path / RESULT_NAME)

        text = self._text if path.suffix.lower() == ".json" else self.report
        if text is None:
            raise InputError(f"The result was loaded without its {REPORT_NAME}, so there is no report to save.")
        path.parent.mkdir(parents=True, exist_ok=True)
        draft = path.with_name(f"{path.name}.{os.getpid()}.partial")
        try:
            draft.write_bytes(text.encode())
            draft.replace(path)
        finally:
            draft.unlink(missing_ok=True)
        return path

    def __str__(self) -> str:
        return self._answer.strip() if self._answer else repr(self)

    def __repr__(self) -> str:
        equation = [] if self.equation is None else [f"{self.target} = {self.equation.expression}"]
        return "\n".join([*equation, self.summary, *(f"Warning: {warning}" for warning in self.warnings)])

    def _repr_latex_(self) -> str | None:
        return None if self.equation is None else self.equation._repr_latex_()

    def _repr_html_(self) -> str | None:
        if self.report is None:
            return None
        style = f"width: 100%; height: {REPORT_HEIGHT}px; border: 0"
        page = html.escape(self.report)
        return f'<iframe title="Tensite report" sandbox="allow-scripts" style="{style}" srcdoc="{page}"></iframe>'

    def _recommended(self) -> Equation:
        if self.equation is None:
            raise InputError("The result recommends no equation. Choose one of its front, as in result.front[0].")
        return self.equation


def load(path: str | os.PathLike[str]) -> Result:
    """Opens a result.json, or the folder that holds one and its report."""
    file = Path(path, RESULT_NAME) if Path(path).is_dir() else Path(path)
    report = file.with_name(REPORT_NAME)
    try:
        text = file.read_bytes().decode("utf-8-sig")
        written = json.loads(text)["format"]
        if written <= FORMAT:
            return Result(text, report.read_bytes().decode() if file.name == RESULT_NAME and report.is_file() else None)
    except OSError as error:
        raise InputError(f"{file} cannot be read: {error.strerror}.") from None
    except (ValueError, KeyError, TypeError):
        raise InputError(f"{file} is not a result as 'discover' or 'fit' writes it.") from None
    raise InputError(f"{file} has format {written}, but this version of Tensite reads only format {FORMAT}. Update Tensite.")
