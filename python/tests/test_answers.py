import itertools
import math
import pickle
import random
import sys
from concurrent.futures import ThreadPoolExecutor
from decimal import Decimal
from fractions import Fraction
from pathlib import Path
from types import SimpleNamespace

import pytest

import sumcert


def random_clauses(r, n):
    count = r.randint(0, 2 * n)
    return [[r.choice((1, -1)) * r.randint(1, n) for _ in range(r.randint(2, 3))] for _ in range(count)]


def models(clauses, n):
    assignments = itertools.product(*[(x, -x) for x in range(1, n + 1)])
    return [a for a in assignments if all(set(a) & set(clause) for clause in clauses)]


def is_true(clauses, quantifiers, chosen=frozenset()):
    if not quantifiers:
        return all(chosen & set(clause) for clause in clauses)
    (kind, x), *inner = quantifiers
    return (all if kind == "a" else any)(is_true(clauses, inner, chosen | {lit}) for lit in (x, -x))


@pytest.mark.parametrize("seed", range(20))
def test_counts_agree_with_brute_force(seed):
    r = random.Random(seed)
    n = r.randint(1, 7)
    clauses = random_clauses(r, n)
    show = r.sample(range(1, n + 1), r.randint(0, n)) if seed % 2 else None
    counted = range(1, n + 1) if show is None else show
    weights = {s * x: Fraction(r.randint(-3, 9), r.randint(1, 4)) for x in counted for s in (1, -1)}
    if seed % 4 < 2:
        weights = None
    shown = {frozenset(lit for lit in model if abs(lit) in counted) for model in models(clauses, n)}
    weight = {model: math.prod(weights[lit] if weights else 1 for lit in model) for model in shown}

    result = sumcert.prove(clauses, variables=n, show=show, weights=weights, marginals=True)
    assert result.answer == sum(weight.values())
    assert type(result.answer) is (int if result.answer.denominator == 1 else Fraction)
    assert result.marginals == {x: sum(w for model, w in weight.items() if x in model) for x in counted}
    assert (
        sumcert.check(result.proof, clauses, variables=n, show=show, weights=weights).answer == result.answer
    )


@pytest.mark.parametrize("seed", range(20))
def test_decisions_agree_with_brute_force(seed):
    r = random.Random(seed)
    n = r.randint(1, 7)
    clauses = random_clauses(r, n)
    quantifiers = [(r.choice("aee"), x) for x in r.sample(range(1, n + 1), n)]
    result = sumcert.prove(clauses, prefix=[(kind, [x]) for kind, x in quantifiers])
    assert result.answer is is_true(clauses, quantifiers)


@pytest.mark.parametrize(
    ("clauses", "options", "answer"),
    [
        ([], {}, 1),
        ([[]], {}, 0),
        ([[1], []], {}, 0),
        ([], {"variables": 3}, 8),
        ([[1]], {"show": []}, 1),
        ([[1]], {"show": [1, 3]}, 2),
        ([[1]], {"weights": {2: 2, -2: 3}}, 5),
        ([[1, 2]], {"prefix": []}, True),
        ([[1, 2]], {"prefix": [("a", []), ("e", [])]}, True),
        ([[1, 2]], {"prefix": [("e", [1]), ("a", [2])], "question": "count"}, 1),
        ([[1, 2]], {"prefix": [("e", [1]), ("a", [2])], "marginals": True}, 1),
        ((iter((1, 2)), range(2, 4), {-1}), {"order": [3, 1]}, 2),
        (SimpleNamespace(clauses=[[1, 2]], nv=3, comments=["c independent work"], atmosts=[]), {}, 6),
    ],
)
def test_shapes_of_formulas(clauses, options, answer):
    got = sumcert.prove(clauses, **options).answer
    assert (got, type(got)) == (answer, type(answer))


@pytest.mark.parametrize(
    ("weight", "exact"),
    [
        (0.1, Fraction(1, 10)),
        (1e23, 10**23),
        (5e-324, Fraction(5, 10**324)),
        (-0.0, 0),
        (Decimal("-2.50E+1"), -25),
        (Fraction(1, 10**5000), Fraction(1, 10**5000)),
    ],
    ids=itertools.count(),
)
def test_weights_are_exact(weight, exact):
    assert sumcert.prove([[1]], weights={1: weight, -1: 1}).answer == exact


def test_answers_pass_the_limit_on_digits():
    limit = sys.get_int_max_str_digits()
    sys.set_int_max_str_digits(640)
    try:
        result = sumcert.prove([[1, 2]], variables=20_000)
        assert result.answer == 3 << 19_998
        assert Decimal(result.answer_text) == result.answer
        assert repr(result).endswith("(6021 characters)>")
        assert sumcert.check(result.proof, expect=3 << 19_998).question == "count"
        tiny = Fraction(-1, 7**3000)
        weighted = sumcert.prove(
            [[1], [2], [3]], weights=dict.fromkeys([1, -1, 2, -2, 3, -3], tiny), marginals=True
        )
        assert weighted.answer == weighted.marginals[2] == tiny**3
        assert sys.get_int_max_str_digits() == 640
    finally:
        sys.set_int_max_str_digits(limit)


def test_files(examples):
    bicycles = sumcert.prove(examples / "bicycle.cnf", marginals=True)
    assert list(bicycles.marginals) == list(range(1, 13))
    assert (bicycles.answer, bicycles.marginals[8], bicycles.labels[8]) == (32, 12, "Belt drive")
    assert sumcert.prove(str(examples / "majority.qdimacs")).witness == [1, -2]
    assert list(Path().iterdir()) == []

    with pytest.raises(sumcert.InputError, match="the proof has no embedded formula"):
        sumcert.check(bicycles.proof)
    assert sumcert.check(bicycles.proof, examples / "bicycle.cnf").marginals == bicycles.marginals
    assert sumcert.check(sumcert.prove(examples / "wet-grass.cnf", embed=True).proof).answer == Fraction(
        13, 25
    )


def test_a_circuit_keeps_its_names():
    Path("a.qcir").write_text("#QCIR-G14\nfree(rain, 7)\noutput(g)\ng = and(rain, -7)\n")
    assert sumcert.prove("a.qcir", marginals=True).marginals == {"rain": 1, "7": 0}
    assert sumcert.prove("a.qcir", question="decide").witness == ["rain", "-7"]


def test_parts_are_kept_and_used_again(examples):
    first = sumcert.prove(examples / "torus.cnf", parts=4, work="-w", threads=1)
    again = sumcert.prove(examples / "torus.cnf", parts=4, work=Path("-w"))
    assert again.proof == first.proof
    assert again.stats["reused_parts"] == first.stats["parts"] > 1


def test_strategies():
    game = {"formula": [[1, 2], [-1, -2]], "prefix": [("a", [1]), ("e", [2])]}
    assert sumcert.prove(**game).strategy is None
    assert sumcert.prove(**game, strategy="aag").strategy == b"aag 1 1 0 1 0\n2\n3\ni0 1\no0 2\n"
    assert sumcert.prove(**game, strategy="aig").strategy == b"aig 1 1 0 1 0\n3\ni0 1\no0 2\n"
    assert sumcert.prove(**game, strategy_for="qaiger").strategy.endswith(b"i0 1 1\no0 2 2\n")


def test_saving_follows_a_link_and_leaves_nothing_else():
    result = sumcert.prove([[1]])
    Path("link").symlink_to("target")
    result.save("link")
    assert Path("link").is_symlink()
    assert Path("target").read_bytes() == result.proof
    with pytest.raises(FileNotFoundError, match=r"missing/a\.proof"):
        result.save("missing/a.proof")
    assert sorted(path.name for path in Path().iterdir()) == ["link", "target"]


def test_threads_and_pickles():
    with ThreadPoolExecutor(4) as pool:
        results = list(pool.map(lambda n: sumcert.prove([], variables=n), range(8)))
    assert [result.answer for result in results] == [2**n for n in range(8)]
    assert pickle.loads(pickle.dumps(results)) == results
    stopped = pickle.loads(pickle.dumps(sumcert.Stopped("late", "timeout", advice=["wait"])))
    assert (str(stopped), stopped.reason, stopped.advice) == ("late", "timeout", ["wait"])
