import math
import os
import re
import shlex
import shutil
from decimal import Decimal
from pathlib import Path
from types import SimpleNamespace

import pytest

import sumcert
from sumcert import _command


@pytest.mark.parametrize(
    ("formula", "options", "start"),
    [
        ([[1], [2, 0]], {}, "clauses[1][1]: 0 is not a literal"),
        ([[1, "2 0\n3"]], {}, r"clauses[0][1]: '2 0\n3' is not a literal"),
        ([[1.0]], {}, "clauses[0][0]: 1.0 is not"),
        ([[True]], {}, "clauses[0][0]: True is not"),
        ([[10**5000]], {}, "clauses[0][0]: a huge number is not within the limit"),
        (["12"], {}, "clauses[0]: '12' is not a list"),
        ([b"12"], {}, "clauses[0]: b'12' is not a list"),
        ([1, 2], {}, "clauses[0]: 1 is not a list"),
        (None, {}, "formula: None is not"),
        (b"p cnf 0 0", {}, "formula: b'p cnf 0 0' is not"),
        ("", {}, "formula: '' is not a path"),
        ("a\0b", {}, "formula: "),
        ("a.cnf", {"show": [1]}, "show: this goes only with"),
        ([[1]], {"weights": {1: math.nan}}, "weights[1]: nan is not a finite"),
        ([[1]], {"weights": {-1: -math.inf}}, "weights[-1]: -inf is not a finite"),
        ([[1]], {"weights": {1: Decimal("sNaN")}}, "weights[1]: "),
        ([[1]], {"weights": {1: Decimal("1e999999999")}}, "weights[1]: the weight has too many digits"),
        ([[1]], {"weights": {1: "1 0\n-1"}}, "weights[1]: "),
        ([[1]], {"weights": {1: 1j}}, "weights[1]: 1j is not a weight"),
        ([[1]], {"weights": {0: 1}}, "a key of weights: 0"),
        ([[1]], {"weights": [1]}, "weights: [1] is not a mapping"),
        ([[1]], {"show": [1, -2]}, "show[1]: -2"),
        ([[1]], {"prefix": [("e 1 0\na", [1])]}, "prefix[0][0]: "),
        ([[1]], {"prefix": ("a", [1])}, "prefix[0]: 'a' is not a block"),
        ([[1]], {"prefix": [("a", [1], [2])]}, "prefix[0]: "),
        ([[3]], {"variables": 2}, "variables: 2 is too few"),
        ([[1]], {"question": "no-proof"}, "question: "),
        ([[1]], {"strategy": "../a"}, "strategy: "),
        ([[1]], {"strategy_for": "x --count"}, "strategy_for: "),
        ([[1]], {"memory": "1G --decide"}, "memory: "),
        ([[1]], {"threads": "--decide"}, "threads: "),
        ([[1]], {"timeout": 0}, "timeout: "),
        ([[1]], {"timeout": math.nan}, "timeout: "),
        ([[1]], {"progress": "yes"}, "progress: "),
        (SimpleNamespace(clauses=[], atmosts=[([1, 2], 1)]), {}, "formula.atmosts: "),
        (SimpleNamespace(clauses=[], prefix=[-1, 2]), {}, "formula.prefix: "),
        (SimpleNamespace(clauses=[], comments=["c p show 1 0"]), {}, "formula.comments: "),
        (SimpleNamespace(clauses=[], comments=["c ind 1 0"]), {}, "formula.comments: "),
        (SimpleNamespace(clauses=[], comments=["a 1 0"]), {}, "formula.comments: "),
        (SimpleNamespace(clauses=[], comments=["c MUST SHIFT BY 2"]), {}, "formula.comments: "),
        (SimpleNamespace(clauses=[], clausify=print), {}, "formula: .clauses is only the top"),
        # The rest are found by the command.
        ([[1, 2]], {"show": [1], "weights": {1: 3}}, "weights[1]: "),
        ([[1]], {"prefix": [("a", [1]), ("e", [1])]}, "prefix[1][1]: "),
        ([[1]], {"order": [1, 1]}, "order[1]: "),
        ([[1]], {"memory": "1 parsec"}, "--memory: "),
        ([[1]], {"marginals": True, "question": "decide"}, "--marginals and --decide"),
    ],
    ids=lambda value: value if isinstance(value, str) and value.isprintable() else "",
)
def test_bad_input_is_named(formula, options, start):
    with pytest.raises(sumcert.InputError, match="^" + re.escape(start)):
        sumcert.prove(formula, **options)


def test_a_file_is_named_with_its_line():
    Path("broken.cnf").write_text("p cnf 2 1\n1 two 0\n")
    with pytest.raises(sumcert.InputError, match=r"^broken\.cnf:2: "):
        sumcert.prove("broken.cnf")
    with pytest.raises(sumcert.InputError, match=r"missing\.cnf"):
        sumcert.prove("missing.cnf")
    with pytest.raises(sumcert.InputError, match="not a regular file"):
        sumcert.prove(os.devnull)
    with pytest.raises(sumcert.InputError, match="is a folder"):
        sumcert.check(".")


@pytest.mark.parametrize("name", ["-", "--help", "--", "a b\n$(c).cnf"])
def test_a_name_is_never_a_flag(name):
    Path(name).write_text("p cnf 2 1\n1 2 0\n")
    result = sumcert.prove(name)
    assert sumcert.check(result.proof, name).answer == 3
    result.save(name)
    assert sumcert.check(name, [[1, 2]]).answer == 3


def test_no_subclass_spells_itself():
    def inject(*_):
        return "1 0\n-1"

    spelling = {"__str__": inject, "__repr__": inject, "__format__": inject}
    literal, weight, kind = (type("Own", (base,), spelling) for base in (int, float, str))
    result = sumcert.prove(
        [[literal(1), 2]],
        variables=literal(2),
        show=[literal(1)],
        weights={literal(1): weight(3), -1: 4},
        prefix=[(kind("e"), [literal(1)])],
        question=kind("count"),
        memory=kind("1GiB"),
    )
    assert result.answer == 7


def test_warnings_name_the_argument_and_the_caller():
    with pytest.warns(sumcert.SumcertWarning, match=r"^weights\[1\]: ") as caught:
        assert sumcert.prove([[-1]], weights={1: 0.25}).answer == 0.75
    assert [warning.filename for warning in caught] == [__file__]
    with pytest.raises(sumcert.InputError, match=r"^weights\[1\]: "):
        sumcert.prove([[-1]], weights={1: 0.25}, strict=True)


def test_proofs_that_do_not_verify():
    proof = sumcert.prove([[1], [-1]]).proof
    for reason, arguments in [
        ("damaged file", {"proof": proof[:-1]}),
        ("damaged file", {"proof": b""}),
        ("another formula", {"proof": proof, "formula": [[1]]}),
        ("unexpected answer", {"proof": proof, "expect": 1}),
        ("unexpected answer", {"proof": proof, "expect": False}),
        ("past a limit", {"proof": proof, "memory": 1}),
    ]:
        with pytest.raises(sumcert.NotVerified) as caught:
            sumcert.check(**arguments)
        assert caught.value.reason == reason
    assert sumcert.check(proof, expect=0, timeout=math.inf, memory=0).satisfiable is False


def test_an_earlier_reading_must_be_asked_for(root):
    proof = root / "testdata/release1/shift.cnf.proof"
    with pytest.raises(sumcert.NotVerified) as caught:
        sumcert.check(proof)
    assert caught.value.reason == "old reading"
    with pytest.warns(sumcert.SumcertWarning):
        assert sumcert.check(proof, old_reading=True).answer == 3


@pytest.fixture
def replace_prove(tmp_path, monkeypatch):
    """Puts a script in prove's place, which writes the given proof and prints the given JSON."""
    if os.name != "posix":
        pytest.skip("needs a shell")
    shutil.copy(_command.executable("check"), tmp_path)

    def replace(proof, report, status=0):
        (tmp_path / "written").write_bytes(proof)
        (tmp_path / "prove").write_text(
            '#!/bin/sh\nfor flag; do case $flag in --output=*) cp written "${flag#*=}";; esac; done\n'
            f"echo {shlex.quote(report)}\necho last words >&2\nexit {status}\n"
        )
        (tmp_path / "prove").chmod(0o755)
        monkeypatch.setattr(_command, "_FOLDER", tmp_path)

    return replace


def test_prove_is_not_believed(replace_prove):
    honest, other = sumcert.prove([[1, 2]]).proof, sumcert.prove([[1]]).proof
    decided = sumcert.prove([[1, 2]], question="decide").proof
    claim = '{"question": "count", "answer": "1"}'
    replace_prove(honest, claim)
    assert sumcert.prove([[1, 2]]).answer == 3
    for proof, marginals in [(other, False), (decided, False), (honest, True)]:
        replace_prove(proof, claim)
        with pytest.raises(sumcert.NotVerified):
            sumcert.prove([[1, 2]], marginals=marginals)


def test_the_answer_outlasts_its_strategy(replace_prove):
    proof = sumcert.prove([[1]], question="decide").proof
    replace_prove(proof, '{"proof": "p", "stopped": "memory", "error": "no strategy was written"}', 3)
    with pytest.raises(sumcert.Stopped, match="no strategy") as caught:
        sumcert.prove([[1]], question="decide", strategy="aag")
    assert (caught.value.result.answer, caught.value.result.strategy) == (True, None)


def test_a_crash_is_not_blamed_on_the_input(replace_prove):
    replace_prove(b"", "", 2)
    with pytest.raises(sumcert.Error, match="last words") as caught:
        sumcert.prove([[1]])
    assert type(caught.value) is sumcert.Error
