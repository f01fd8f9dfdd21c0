"""Certified model counts and answers to quantified Boolean formulas.

>>> import sumcert
>>> sumcert.prove([[1, 2], [-2, 3]]).answer
4

The package runs the commands prove and check, which it carries. It returns only what check has verified.
"""

from ._calls import check, prove
from ._errors import Error, InputError, NotVerified, Stopped, SumcertWarning
from ._results import Result, Verdict

__all__ = [
    "Error",
    "InputError",
    "NotVerified",
    "Result",
    "Stopped",
    "SumcertWarning",
    "Verdict",
    "check",
    "prove",
]

# Tracebacks and pickles name the package, whose inner modules may change.
for _name in __all__:
    globals()[_name].__module__ = __name__
