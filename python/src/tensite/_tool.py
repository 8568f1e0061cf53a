"""Runs the bundled executable as a child process, with no shell."""

import contextlib
import logging
import os
import queue
import re
import signal
import subprocess
import sys
import tempfile
import threading
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import IO, Any

from ._errors import InputError, ToolError
from ._progress import Progress, StatusLine

BAD_INPUT = 2
INTERRUPTED = 130

# A wait without an end cannot be interrupted on Windows.
POLL_SECONDS = 0.1

# A stray child of a solver may hold standard error open after the tool has ended.
LAST_LINES_SECONDS = 5.0

# The time that the tool gets to stop a solver's runs before it is killed.
GRACE_SECONDS = 0.5

# The user never sees this file, so messages do not name it.
KEYWORDS_FILE = "keywords.toml"
PLACE_IN_KEYWORDS = re.compile(rf"{re.escape(KEYWORDS_FILE)}(, line \d+)?(?P<before_key>, )?")

log = logging.getLogger("tensite")


def executable() -> str:
    bundled = Path(__file__).with_name("bin") / ("tensite.exe" if sys.platform == "win32" else "tensite")
    return os.path.abspath(os.environ.get("TENSITE_EXECUTABLE") or bundled)


@contextlib.contextmanager
def scratch() -> Iterator[Path]:
    with tempfile.TemporaryDirectory(prefix="tensite-") as folder:
        yield Path(folder).absolute()


def flags(options: Mapping[str, Any]) -> list[str]:
    """Keywords as options of a command. A value is joined to its option, so that it cannot pass for another."""
    given = {f"--{key.replace('_', '-')}": value for key, value in options.items() if value is not None and value is not False}
    return [flag if value is True else f"{flag}={value}" for flag, value in given.items()]


def run(
    *words: str,
    folder: Path | None = None,
    variables: Mapping[str, str] | None = None,
    progress: Progress = False,
    keeps_best: bool = False,
) -> str:
    """Gives a command's output. An interrupt asks it to stop, and is raised again unless `keeps_best`; a second one kills it."""
    status = StatusLine(progress)
    messages: list[str] = []
    lines: queue.SimpleQueue[str | None] = queue.SimpleQueue()
    with tempfile.TemporaryFile() as output, _started(words, folder, variables or {}, output) as process:
        threading.Thread(target=_relay, args=(process.stderr, lines), daemon=True).start()
        try:
            _follow(process, lines, status, messages)
        except KeyboardInterrupt:
            if not keeps_best:
                raise
            _ask_to_stop(process)
            _follow(process, lines, status, messages)
        finally:
            status.clear()
        output.seek(0)
        text = output.read().decode("utf-8", "replace")

    if process.returncode == INTERRUPTED and not text:
        raise KeyboardInterrupt
    if process.returncode not in (0, INTERRUPTED):
        message = "".join(messages).strip().removeprefix("error: ")
        if process.returncode == BAD_INPUT:
            raise InputError(PLACE_IN_KEYWORDS.sub(lambda place: "" if place["before_key"] else "the call", message))
        raise ToolError(f"Tensite ended with status {process.returncode}. {message}".strip())
    return text


@contextlib.contextmanager
def _started(
    words: tuple[str, ...], folder: Path | None, variables: Mapping[str, str], output: IO[bytes]
) -> Iterator["subprocess.Popen[bytes]"]:
    # In a group of its own the tool hears of Ctrl-C only from us, and so only once.
    try:
        process = subprocess.Popen(
            [executable(), "--supervised", *words],
            cwd=folder,
            env={**os.environ, **variables},
            stdin=subprocess.PIPE,
            stdout=output,
            stderr=subprocess.PIPE,
            start_new_session=True,
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
    except ValueError as error:
        raise InputError(f"A path or a keyword cannot be passed on: {error}.") from None
    except OSError as error:
        raise ToolError(f"{executable()} cannot be started: {error.strerror}. Install the package again.") from error

    try:
        yield process
    finally:
        try:
            _ask_to_stop(process)
            with contextlib.suppress(subprocess.TimeoutExpired):
                process.wait(GRACE_SECONDS)
        finally:
            _kill(process)


def _ask_to_stop(process: "subprocess.Popen[bytes]") -> None:
    # Closing is not enough, since a process that was forked meanwhile holds the pipe too.
    if process.stdin is not None and not process.stdin.closed:
        with contextlib.suppress(OSError), process.stdin as pipe:
            if process.poll() is None:
                pipe.write(b"\n")


def _kill(process: "subprocess.Popen[bytes]") -> None:
    if process.poll() is None:
        if sys.platform == "win32":
            process.kill()
        else:
            os.killpg(process.pid, signal.SIGKILL)
        process.wait()


def _relay(stream: IO[bytes], lines: "queue.SimpleQueue[str | None]") -> None:
    with stream:
        for line in stream:
            lines.put(line.decode("utf-8", "replace"))
    lines.put(None)


def _follow(
    process: "subprocess.Popen[bytes]", lines: "queue.SimpleQueue[str | None]", status: StatusLine, messages: list[str]
) -> None:
    while True:
        has_ended = process.poll() is not None
        try:
            line = lines.get(timeout=LAST_LINES_SECONDS if has_ended else POLL_SECONDS)
        except queue.Empty:
            if has_ended:
                return
            continue
        if line is None:
            process.wait()
            return
        if line.startswith("status: "):
            status.show(line.removeprefix("status: ").rstrip())
        elif line.startswith("note: "):
            log.info("%s", line.removeprefix("note: ").rstrip())
        else:
            messages.append(line)
