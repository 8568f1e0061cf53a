"""The tool's commands as functions."""

import os
from pathlib import Path
from typing import Any

from . import _arrays, _problem, _tool
from ._arrays import Floats
from ._progress import Progress
from ._result import REPORT_NAME, RESULT_NAME, Result


def discover(
    data: Any = None,
    target: str | None = None,
    *,
    progress: Progress = True,
    out: str | os.PathLike[str] | None = None,
    force: bool = False,
    resume: bool = False,
    solver_command: str | None = None,
    **keywords: Any,
) -> Result:
    """Finds an equation for the target.

    Args:
        data: A dict of arrays of shape (n,), (n, d) or (n, d, d) and of constants; a pandas frame; an xarray data set;
            the path of a data file or a problem file; or a list of data to be joined side by side. None with `case`.
        target: The name of the left-hand side, or an expression.
        progress: Whether a long run shows its status on standard error, or a function that gets each status.
        out: A folder for result.json, report.html and the checkpoint. By default nothing stays on disk.
        force: Whether an earlier result in `out` may be replaced.
        resume: Whether to go on from the checkpoint in `out`.
        solver_command: The shell command of a solver in the loop, as for `tensite discover --solver`.
        keywords: `units`, a dict of units by name, and any key or table of a problem file, such as `inputs`, `where`,
            `define`, `max_terms` or `derivatives`. They override a problem file's own.

    An interrupt ends the search, and the best so far is returned with `result.search.stop == "cancelled"`.

    Raises:
        InputError: The data or a keyword is wrong.
    """
    options = {"force": force, "resume": resume, "solver": solver_command}
    return _search("discover", options, data, {"target": target, **keywords}, progress, out)


def fit(
    data: Any = None,
    equation: str = "",
    *,
    progress: Progress = True,
    out: str | os.PathLike[str] | None = None,
    force: bool = False,
    **keywords: Any,
) -> Result:
    """Fits the unknowns of a given form, such as "c*mu*S - p*I". The other arguments are those of `discover`."""
    return _search("fit", {"equation": equation, "force": force}, data, keywords, progress, out)


def derive(data: Any = None, *, all_rows: bool = False, progress: Progress = True, **keywords: Any) -> dict[str, Floats]:
    """The coordinates, fields and definitions, derivatives included, each in its declared unit or else in SI."""
    with _tool.scratch() as folder:
        problem, place = _problem.stage(data, keywords, folder)
        table = folder / "derived.npz"
        _tool.run("derive", *_tool.flags({"out": table, "all_rows": all_rows}), "--", problem, folder=place, progress=progress)
        return _arrays.read(table)[0]


def inspect(*paths: str | os.PathLike[str], **options: Any) -> str:
    """A table of the fields in data files. The keywords are options of `tensite inspect`, such as `sheet`."""
    return _tool.run("inspect", *_tool.flags(options), "--", *map(os.fsdecode, paths))


def _search(
    command: str,
    options: dict[str, Any],
    data: Any,
    keywords: dict[str, Any],
    progress: Progress,
    out: str | os.PathLike[str] | None,
) -> Result:
    with _tool.scratch() as folder:
        problem, place = _problem.stage(data, keywords, folder)
        results = folder / "results" if out is None else Path(out).absolute()
        flags = _tool.flags({**options, "out": results})
        home = Path(data).absolute().parent if _problem.is_problem_file(data) else Path.cwd()
        variables = {"TENSITE_PROBLEM_DIR": str(home)}
        answer = _tool.run(command, *flags, "--", problem, folder=place, variables=variables, progress=progress, keeps_best=True)
        text, report = ((results / name).read_bytes().decode() for name in (RESULT_NAME, REPORT_NAME))
        return Result(text, report, answer)
