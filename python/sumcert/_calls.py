"""The package's two calls. Each works in a temporary folder, which it always removes."""

import warnings
from collections.abc import Callable, Iterable, Mapping, Sequence
from datetime import timedelta
from fractions import Fraction
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Literal, SupportsIndex

from . import _command, _progress, _values
from ._errors import Error, InputError, NotVerified, Stopped, SumcertWarning
from ._formula import Additions, Formula, Prefix, Weight, formula_input
from ._inputs import FilePath, Input, order_input, proof_input
from ._numbers import Answer, abbreviate
from ._results import Question, Report, Result, Verdict, read_verdict

# The limits of check guard against a stranger's proof. One that was made a moment ago needs none.
_UNLIMITED = ("--memory=0", "--timeout=0")


def prove(
    formula: Formula,
    *,
    variables: int | None = None,
    weights: Mapping[int, Weight] | None = None,
    show: Iterable[SupportsIndex] | None = None,
    prefix: Prefix | None = None,
    question: Question | None = None,
    marginals: bool = False,
    strategy: Literal["aag", "aig"] | None = None,
    strategy_for: Literal["qbfcert", "certcheck", "qaiger"] | None = None,
    order: FilePath | Iterable[SupportsIndex] | None = None,
    embed: bool | None = None,
    format: int | None = None,
    parts: int | None = None,
    work: FilePath | None = None,
    timeout: float | timedelta | None = None,
    memory: int | str | None = None,
    threads: int | None = None,
    strict: bool = False,
    progress: bool | Callable[[str], object] = False,
) -> Result:
    """Counts or decides a formula, and returns the answer once check has verified its proof.

    Args:
        formula: the path of a file, a list of clauses, or an object with .clauses such as PySAT's CNF.
        variables: how many there are, if more than the largest one named. Each unused one doubles a count.
        weights: a weight for each literal. A float stands for its shortest decimal.
        show: count over these variables only.
        prefix: blocks such as ("a", [1, 2]) and ("e", [3]), from the outside in.
        question: "count" or "decide". Clauses are counted, unless they have a prefix and none of
            weights, show and marginals. A file has the default of its format.
        marginals: also prove, for each variable, the count of the models in which it is true.
        strategy: also find the winner's functions, as ASCII ("aag") or binary ("aig") AIGER.
        strategy_for: lay the strategy out for this validator.
        order: a list of variables from the top of a diagram to its bottom, or the path of one.
        embed: put the formula in the proof. By default clauses are embedded, and a file is not.
        format: write no newer proof format than this.
        parts: split the problem into at most so many parts.
        work: keep finished parts in this folder, and use those that are there.
        timeout: seconds for solving and proving.
        memory: bytes, or a size such as "8GiB". The default is most of the machine's, and 0 is no limit.
        threads: the default is all cores.
        strict: make warnings about the formula errors.
        progress: True shows a line on sys.stderr. A function is called with that line each second.

    Raises:
        InputError: the formula or an argument cannot be used.
        Stopped: a limit or a signal ended the work.
    """
    flags = ["--stats", *_limit_flags(timeout, memory)]
    flags += _switches(marginals=marginals, strict=strict, progress=bool(progress))
    flags += _number_flags(format=format, parts=parts, threads=threads)
    if work is not None:
        flags.append(f"--work={_values.path(work, 'work')}")
    if strategy_for is not None:
        tool = _values.choice(strategy_for, "strategy_for", ("qbfcert", "certcheck", "qaiger"))
        flags.append(f"--strategy-for={tool}")
        strategy = strategy or "aag"

    with TemporaryDirectory(prefix="sumcert-") as folder_name:
        folder = Path(folder_name).absolute()
        source = formula_input(formula, Additions(variables, weights, show, prefix), folder)
        source.refuse_stream()
        inputs = [source]
        if question is None and source.is_written_here:
            is_counted = prefix is None or marginals or weights is not None or show is not None
            question = "count" if is_counted else "decide"
        if question is not None:
            flags.append(f"--{_values.choice(question, 'question', ('count', 'decide'))}")
        flags += _switches(embed=source.is_written_here if embed is None else embed)
        if order is not None:
            inputs.append(order_input(order, folder))
            flags.append(f"--order={inputs[-1].name}")
        proof_file = folder / "proof"
        flags.append(f"--output={proof_file}")
        strategy_file = None
        if strategy is not None:
            strategy_file = folder / f"strategy.{_values.choice(strategy, 'strategy', ('aag', 'aig'))}"
            flags.append(f"--strategy={strategy_file}")

        with _progress.listening(progress) as listener:
            status, report = _command.run("prove", flags, [source.name], folder, listener)
        _warn(report, inputs)
        is_strategy_stopped = status == _command.STOPPED and "proof" in report
        if status != _command.OK and not is_strategy_stopped:
            raise _failure(status, report, inputs)

        # prove is not trusted. So check is given the caller's formula, whichever one is embedded.
        checked, verified = _command.run("check", _UNLIMITED, [source.name, str(proof_file)], folder)
        verdict = _verdict(checked, verified, inputs)
        if question not in (None, verdict.question) or (marginals and verdict.marginals is None):
            raise NotVerified("the proof does not answer the question that was asked", "unexpected answer")
        result = Result(
            **vars(verdict),
            proof=proof_file.read_bytes(),
            strategy=strategy_file.read_bytes() if strategy_file and status == _command.OK else None,
            stats=report.get("stats", {}),
        )
    if is_strategy_stopped:
        stopped = _stop(report, inputs)
        stopped.result = result
        raise stopped
    return result


def check(
    proof: FilePath | bytes,
    formula: Formula | None = None,
    *,
    variables: int | None = None,
    weights: Mapping[int, Weight] | None = None,
    show: Iterable[SupportsIndex] | None = None,
    prefix: Prefix | None = None,
    expect: Answer | None = None,
    timeout: float | timedelta | None = None,
    memory: int | str | None = None,
    strict: bool = False,
    old_reading: bool = False,
) -> Verdict:
    """Verifies a proof, and returns what it proves.

    Args:
        proof: the path of a proof file, or its bytes.
        formula: as for prove, with its variables, weights, show and prefix. Without it, the proof speaks
            of the formula that is embedded in it, or else of the file beside it without ".proof".
        expect: the answer that must be proved. A count of 0 is not False, and one of 1 is not True.
        timeout: seconds that the proof may take. The default grows with the files; math.inf is no limit.
        memory: bytes, or a size such as "4GiB". The default grows with the files; 0 is no limit.
        strict: make warnings about the formula errors.
        old_reading: also accept a proof about an earlier release's reading of the file.

    Raises:
        NotVerified: the proof is refused, is past a limit, or proves another answer than expect.
        InputError: a file or an argument cannot be used.
    """
    flags = _limit_flags(timeout, memory) + _switches(strict=strict, old_reading=old_reading)
    if expect is not None and not isinstance(expect, int | Fraction):
        raise _values.refusal("expect", expect, "a bool, an int or a Fraction")
    additions = Additions(variables, weights, show, prefix)

    with TemporaryDirectory(prefix="sumcert-") as folder_name:
        folder = Path(folder_name).absolute()
        inputs = []
        if formula is None:
            additions.refuse("and none is given")
        else:
            inputs.append(formula_input(formula, additions, folder))
        inputs.append(proof_input(proof, folder))
        status, report = _command.run("check", flags, [file.name for file in inputs], folder)

    _warn(report, inputs)
    verdict = _verdict(status, report, inputs)
    if expect is not None and not _is_same_answer(expect, verdict.answer):
        message = f"the answer proved is {abbreviate(verdict.answer_text)}, not the expected one"
        raise NotVerified(message, "unexpected answer")
    return verdict


def _switches(**switches: bool) -> list[str]:
    return ["--" + name.replace("_", "-") for name, is_on in switches.items() if is_on]


def _number_flags(**numbers: int | None) -> list[str]:
    return [f"--{name}={_values.integer(n, name, 1)}" for name, n in numbers.items() if n is not None]


def _limit_flags(timeout: object, memory: object) -> list[str]:
    flags = []
    if timeout is not None:
        flags.append(f"--timeout={_values.duration(timeout, 'timeout')}")
    if memory is not None:
        flags.append(f"--memory={_values.size(memory, 'memory')}")
    return flags


def _is_same_answer(a: Answer, b: Answer) -> bool:
    return a == b and isinstance(a, bool) == isinstance(b, bool)


def _reword(message: str, inputs: Sequence[Input]) -> str:
    for file in inputs:
        message = file.reword(message)
    return message


def _warn(report: Report, inputs: Sequence[Input]) -> None:
    for warning in report.get("warnings", []):
        warnings.warn(_reword(warning, inputs), SumcertWarning, stacklevel=3)


def _verdict(status: int, report: Report, inputs: Sequence[Input]) -> Verdict:
    if status == _command.OK and report.get("verified") is True:
        return read_verdict(report)
    if status == _command.FAILED:
        raise NotVerified(_reword(report.get("error", ""), inputs), report.get("reason", ""))
    raise _failure(status, report, inputs)


def _failure(status: int, report: Report, inputs: Sequence[Input]) -> Error:
    if status == _command.STOPPED:
        return _stop(report, inputs)
    message = _reword(report.get("error", f"exit status {status}"), inputs)
    return InputError(message) if status == _command.REFUSED else Error(message)


def _stop(report: Report, inputs: Sequence[Input]) -> Stopped:
    message = _reword(report.get("error", ""), inputs)
    return Stopped(message, report.get("stopped", ""), report.get("detail", ""), report.get("advice", []))
