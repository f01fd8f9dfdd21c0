"""The ways in which a call can fail. Each can be pickled, as a pool of processes needs."""

from collections.abc import Sequence

from ._results import Result


class Error(Exception):
    """The base of the package's exceptions. By itself it reports a fault of sumcert or its installation."""


class InputError(Error, ValueError):
    """A formula, a file or an argument cannot be used. The message says where and why."""


class NotVerified(Error):
    """A proof was refused.

    Attributes:
        reason: check's reason, such as "another formula", "false claim" or "past a limit".
    """

    def __init__(self, message: str, reason: str = "") -> None:
        super().__init__(message)
        self.reason = reason


class Stopped(Error):
    """A limit or a signal ended the work.

    Attributes:
        reason: "timeout", "memory", "signal", "disk" or "limit".
        detail: what grew too large, if that is known.
        advice: things to try.
        result: the verified answer and its proof, if only the strategy was stopped.
    """

    def __init__(self, message: str, reason: str = "", detail: str = "", advice: Sequence[str] = ()) -> None:
        super().__init__(message)
        self.reason = reason
        self.detail = detail
        self.advice = list(advice)
        self.result: Result | None = None


class SumcertWarning(UserWarning):
    """A command's warning, mostly of something in a formula that may be a mistake."""
