"""Turns a caller's formula into a file for the commands.

Only numbers that this package has spelt go into that file, and never any text of the caller's.
"""

import os
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from pathlib import Path
from typing import Protocol, SupportsIndex

from . import _values
from ._errors import InputError
from ._inputs import FilePath, Input
from ._numbers import spell

Clauses = Iterable[Iterable[SupportsIndex]]
Weight = int | float | Fraction | Decimal
Prefix = Iterable[tuple[str, Iterable[SupportsIndex]]]


class HasClauses(Protocol):
    """An object such as PySAT's CNF."""

    @property
    def clauses(self) -> Clauses: ...


Formula = FilePath | Clauses | HasClauses

# The lines of a file that change its answer, and that PySAT keeps among its comments.
_MEANINGFUL_COMMENT = re.compile(
    r"""c \s+ p \s+ (?!cnf\b) \w               # c p show, c p weight and the like
      | c \s+ (ind|max|weights) \s+ [-+.\d]
      | c \s+ must \s+ \w+ \s+ by \b          # a multiplier
      | (a|e|x|w|vp) \s* -? \d                # no comment at all, unless PySAT is told so
    """,
    re.IGNORECASE | re.VERBOSE,
)


@dataclass(frozen=True)
class Additions:
    """What a call adds to its clauses. None stands for an argument that is not given."""

    variables: object
    weights: object
    show: object
    prefix: object

    def refuse(self, why: str) -> None:
        """Raises an error if anything is given."""
        for name, value in vars(self).items():
            if value is not None:
                raise InputError(f"{name}: this goes only with a formula that is given as clauses, {why}")


def formula_input(formula: object, additions: Additions, folder: Path) -> Input:
    """Returns the formula's own file, or else writes one in the folder."""
    if isinstance(formula, str | os.PathLike):
        additions.refuse("since a file says it itself")
        return Input(_values.path(formula, "formula"))

    draft = _Draft()
    if hasattr(formula, "clauses"):
        _refuse_more_than_clauses(formula, additions)
        draft.variables = _values.integer(getattr(formula, "nv", 0), "formula.nv", 0, _values.MAX_VARIABLE)
        formula = formula.clauses
    if additions.show is not None:
        draft.add_variables("c p show", additions.show, "show")
    if additions.weights is not None:
        draft.add_weights(additions.weights)
    if additions.prefix is not None:
        draft.add_prefix(additions.prefix)
    draft.add_clauses(formula)
    if additions.variables is not None:
        draft.declare(additions.variables)
    return draft.write(folder / "formula.cnf")


def _refuse_more_than_clauses(formula: object, additions: Additions) -> None:
    """Guards against a certificate for only a part of what an object says."""
    if hasattr(formula, "clausify") and not hasattr(formula, "nv"):
        raise InputError(
            "formula: .clauses is only the top of a PySAT expression; "
            "pass list(formula), and its own variables as show="
        )
    if getattr(formula, "atmosts", None):
        raise InputError("formula.atmosts: encode cardinality constraints as clauses first")
    if additions.prefix is None and getattr(formula, "prefix", None):
        raise InputError("formula.prefix: this is not read; give the quantifiers as prefix=")
    for comment in getattr(formula, "comments", None) or ():
        if isinstance(comment, str) and _MEANINGFUL_COMMENT.match(comment):
            raise InputError(
                f"formula.comments: {comment[:40]!r} changes the answer and is not read here; "
                "pass the file's path, or pass .clauses with show=, weights= or prefix="
            )


class _Draft:
    """The lines of a QDIMACS file, whose header is known last."""

    def __init__(self) -> None:
        self.variables = 0
        self.preamble: list[tuple[str, str]] = []  # pairs of an argument and the line made from it
        self.clauses: list[str] = []

    def add_variables(self, start: str, variables: object, place: str) -> None:
        listed = _values.variables(variables, place)
        self.variables = max([self.variables, *listed])
        self.preamble.append((place, " ".join([start, *map(str, listed), "0\n"])))

    def add_weights(self, weights: object) -> None:
        if not isinstance(weights, Mapping):
            raise _values.refusal("weights", weights, "a mapping from literals to weights")
        for key, value in weights.items():
            literal = _values.literal(key, "a key of weights")
            place = f"weights[{literal}]"
            self.variables = max(self.variables, abs(literal))
            self.preamble.append((place, f"c p weight {literal} {spell(_values.weight(value, place))} 0\n"))

    def add_prefix(self, prefix: object) -> None:
        wanted = "a block such as ('a', [1, 2])"
        for i, block in enumerate(_values.members(prefix, "prefix", "a list of blocks")):
            place = f"prefix[{i}]"
            pair = list(_values.members(block, place, wanted))
            if len(pair) != 2:
                raise _values.refusal(place, block, wanted)
            self.add_variables(_values.choice(pair[0], f"{place}[0]", ("a", "e")), pair[1], f"{place}[1]")

    def add_clauses(self, clauses: object) -> None:
        wanted = "a path, a list of clauses or an object with .clauses"
        for i, clause in enumerate(_values.members(clauses, "formula", wanted)):
            if type(clause) is not list:
                clause = list(_values.members(clause, f"clauses[{i}]", "a list of literals"))
            line = ""
            for j, literal in enumerate(clause):
                # Nearly every literal is a plain int, and millions of them should not each build a message.
                if type(literal) is not int or not 0 < abs(literal) <= _values.MAX_VARIABLE:
                    literal = _values.literal(literal, f"clauses[{i}][{j}]")
                if abs(literal) > self.variables:
                    self.variables = abs(literal)
                line += f"{literal} "
            self.clauses.append(line + "0\n")

    def declare(self, variables: object) -> None:
        declared = _values.integer(variables, "variables", 0, _values.MAX_VARIABLE)
        if declared < self.variables:
            raise InputError(f"variables: {declared} is too few, since the formula has {self.variables}")
        self.variables = declared

    def write(self, path: Path) -> Input:
        with path.open("w", encoding="ascii", newline="\n") as file:
            file.write(f"p cnf {self.variables} {len(self.clauses)}\n")
            file.writelines(line for _, line in self.preamble)
            file.writelines(self.clauses)
        places = ["the formula", *(place for place, _ in self.preamble)]

        def place_of_line(line: int) -> str:
            return places[line] if line < len(places) else f"clauses[{line - len(places)}]"

        return Input(str(path), "the formula", place_of_line)
