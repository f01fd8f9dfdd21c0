"""What the calls return, and how it is read from check's JSON."""

import os
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Literal, TypedDict

from ._numbers import Answer, Number, abbreviate, parse_answer, parse_number

Question = Literal["count", "decide"]
Name = int | str
Stats = dict[str, int | float | str]

_NUMBERED = re.compile(r"-?[1-9][0-9]{0,17}")


class Report(TypedDict, total=False):
    """The fields of the commands' JSON that the package reads."""

    verified: bool
    reason: str
    question: Question
    answer: str
    satisfiable: bool
    witness: list[str]
    marginals: dict[str, str]
    marginal_order: list[str]
    labels: dict[str, str]
    digest: str
    security_bits: int
    proof: str
    stats: Stats
    stopped: str
    detail: str
    advice: list[str]
    warnings: list[str]
    error: str


@dataclass(frozen=True, repr=False)
class Verdict:
    """What check has verified.

    Variables and literals are integers, unless a circuit's file gives them names that are no numbers.

    Attributes:
        question: "count" or "decide".
        answer: a bool for a decision. A count is an int if it is whole, and otherwise a Fraction.
        answer_text: the answer as check spells it. Unlike str(answer), it may have any number of digits.
        satisfiable: whether the formula is true or has a model; None if a weighted count of 0 hides that.
        witness: the literals of a model, or of the outermost player's winning move, if there is one.
        marginals: for each counted variable, the count of the models in which it is true, if that is proved.
        labels: what the file's comments call the variables that have marginals. They are not proved.
        digest: the problem's BLAKE3 digest, in hexadecimal.
        security_bits: each hash that a forger tries succeeds with a probability of at most 2**-security_bits.
    """

    question: Question
    answer: Answer
    answer_text: str
    satisfiable: bool | None
    witness: list[Name] | None
    marginals: dict[Name, Number] | None
    labels: dict[Name, str]
    digest: str
    security_bits: int

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: {self.question}, {abbreviate(self.answer_text)}>"


@dataclass(frozen=True, repr=False)
class Result(Verdict):
    """A verified answer with its proof.

    Attributes:
        proof: the bytes of the proof file.
        strategy: the bytes of the winner's AIGER file, if it was asked for. The proof does not cover it.
        stats: sizes and times, as in the JSON of prove --stats.
    """

    proof: bytes
    strategy: bytes | None
    stats: Stats

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes the proof to a file, which appears whole or not at all."""
        named = Path(path)
        if named.exists() and not named.is_file():  # a device or a pipe is not to be replaced
            named.write_bytes(self.proof)
            return
        target = named.resolve()
        draft = target.with_name(f".sumcert-{os.urandom(8).hex()}.tmp")
        try:
            with draft.open("xb") as file:
                file.write(self.proof)
                file.flush()
                os.fsync(file.fileno())
            draft.replace(target)
        except OSError as error:
            raise OSError(error.errno, error.strerror, str(named)) from None
        finally:
            draft.unlink(missing_ok=True)


def read_verdict(report: Report) -> Verdict:
    """Converts the JSON of a proof that has verified."""
    witness = _names(report["witness"]) if "witness" in report else None
    spellings = report.get("marginal_order", [])
    counted = dict(zip(spellings, _names(spellings), strict=True))
    marginals = None
    if "marginals" in report:
        marginals = {name: parse_number(report["marginals"][spelt]) for spelt, name in counted.items()}
    labels = report.get("labels", {})
    return Verdict(
        question=report["question"],
        answer=parse_answer(report["answer"]),
        answer_text=report["answer"],
        satisfiable=report.get("satisfiable"),
        witness=witness,
        marginals=marginals,
        labels={name: labels[spelt] for spelt, name in counted.items() if spelt in labels},
        digest=report["digest"],
        security_bits=report["security_bits"],
    )


def _names(spellings: list[str]) -> list[Name]:
    """Returns variables or literals as integers if all are numbers, so that no list mixes the two kinds."""
    if all(_NUMBERED.fullmatch(spelt) for spelt in spellings):
        return [int(spelt) for spelt in spellings]
    return list(spellings)
