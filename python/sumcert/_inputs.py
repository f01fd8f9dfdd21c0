"""The files that a call hands to the commands: the caller's own, or those written from its values."""

import os
import re
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from . import _values
from ._errors import InputError

FilePath = str | os.PathLike[str]


@dataclass(frozen=True)
class Input:
    """A file that the commands can read."""

    name: str
    title: str = ""  # if the package wrote it: what it is to the caller, who never sees the file
    place_of_line: Callable[[int], str] | None = None  # the argument behind a line, counted from 0

    @property
    def is_written_here(self) -> bool:
        return self.title != ""

    def reword(self, message: str) -> str:
        """Makes a command's message speak of the caller's arguments."""

        def place(match: re.Match[str]) -> str:
            if match[1] is None or self.place_of_line is None:
                return self.title
            return self.place_of_line(int(match[1]) - 1)

        if not self.is_written_here:
            return message
        return re.sub(re.escape(self.name) + r"(?::([1-9][0-9]*))?", place, message)

    def refuse_stream(self) -> None:
        """Refuses a pipe or a device, which only one of the two commands could read."""
        if os.path.exists(self.name) and not os.path.isfile(self.name):
            raise InputError(f"{self.name} is not a regular file")


def order_input(order: object, folder: Path) -> Input:
    """Takes the path of an order file, or a list of variables."""
    if isinstance(order, str | os.PathLike):
        return Input(_values.path(order, "order"))
    path = folder / "variables.order"
    path.write_text("".join(f"{x}\n" for x in _values.variables(order, "order")), encoding="ascii")
    return Input(str(path), "the order", lambda line: f"order[{line}]")


def proof_input(proof: object, folder: Path) -> Input:
    """Takes the path of a proof file, or its bytes."""
    if isinstance(proof, bytes | bytearray | memoryview):
        path = folder / "proof"
        path.write_bytes(proof)
        return Input(str(path), "the proof")
    name = _values.path(proof, "proof")
    if os.path.isdir(name):
        raise InputError(f"{name} is a folder: check its proofs one at a time")
    return Input(name)
