"""Runs one command to its end, or ends it."""

import json
import os
import queue
import subprocess
import threading
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path
from typing import IO

from ._errors import Error, Stopped
from ._results import Report

# The commands' exit statuses.
OK, FAILED, REFUSED, STOPPED = 0, 1, 2, 3

_FOLDER = Path(__file__).absolute().with_name("_bin")
_PROGRESS_MARK = "prove: progress: "
_GRACE = 3.0  # seconds for a command to clean up, before it is killed
_WAKE = 0.1  # seconds between looks for an interrupt, which on Windows ends no wait


def executable(command: str) -> Path:
    """Returns a command's file. The PATH is never searched."""
    return _FOLDER / (command + ".exe" if os.name == "nt" else command)


def run(
    command: str,
    flags: Sequence[str],
    names: Sequence[str],
    folder: Path,
    progress: Callable[[str], object] | None = None,
) -> tuple[int, Report]:
    """Returns a command's exit status and its JSON. Whatever happens, the process is gone by then."""
    output = folder / f"{command}.json"
    with output.open("wb") as file:
        try:
            child = subprocess.Popen(
                [executable(command), "--json", *flags, "--", *names],
                stdin=subprocess.DEVNULL,
                stdout=file,
                stderr=subprocess.PIPE,
                encoding="utf-8",
                errors="replace",
            )
        except OSError as error:
            raise Error(f"the package's command {command} cannot be started: {error}") from error
        try:
            notes = _follow(child, progress)
            status = child.wait()
        finally:
            _end(child)

    if status < 0:
        raise Stopped(f"{command} was ended by signal {-status}", "signal")
    try:
        report: Report = json.loads(output.read_bytes())
    except ValueError:
        raise Error(f"{command} ended with status {status} and no result:\n{''.join(notes)}") from None
    return status, report


def _follow(child: subprocess.Popen[str], progress: Callable[[str], object] | None) -> list[str]:
    """Reads standard error to its end, and returns the lines that are not progress."""
    lines: queue.SimpleQueue[str | None] = queue.SimpleQueue()

    def pass_on(stream: IO[str]) -> None:
        try:
            with stream:
                for line in stream:
                    lines.put(line)
        finally:
            lines.put(None)

    threading.Thread(target=pass_on, args=[child.stderr], daemon=True).start()
    notes: list[str] = []
    while True:
        try:
            line = lines.get(timeout=_WAKE)
        except queue.Empty:
            continue
        if line is None:
            return notes
        if not line.startswith(_PROGRESS_MARK):
            notes.append(line)
        elif progress is not None:
            progress(line.removeprefix(_PROGRESS_MARK).rstrip())


def _end(child: subprocess.Popen[str]) -> None:
    """Asks a process to stop if it still runs, and kills it if it is slow or the caller interrupts again."""
    try:
        child.terminate()
        with suppress(subprocess.TimeoutExpired):
            child.wait(_GRACE)
    finally:
        child.kill()
        child.wait()
