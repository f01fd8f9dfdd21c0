"""Shows the progress of a long run."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from . import _values

Listener = Callable[[str], object]


@contextmanager
def listening(progress: bool | Listener) -> Iterator[Listener | None]:
    """Yields what takes the lines of progress. For True it redraws one line, in a terminal or a notebook."""
    if callable(progress):
        yield progress
        return
    if not isinstance(progress, bool):
        raise _values.refusal("progress", progress, "a bool or a function")
    width = 0

    def draw(line: str) -> None:
        nonlocal width
        width = max(width, len(line))
        print("\r" + line.ljust(width), end="", file=sys.stderr, flush=True)

    try:
        yield draw if progress else None
    finally:
        if width > 0:
            print("\r" + " " * width, end="\r", file=sys.stderr, flush=True)
