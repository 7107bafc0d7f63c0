import json
import random
from fractions import Fraction

import pytest
from flint import fmpq, fmpq_mat
from proved_kinds import KINDS

from sterngf import Array
from sterngf.checker.findings import AtRandom, Disagreement
from sterngf.checker.opinion import Opinion
from sterngf.checker.random_point import Point


@pytest.mark.parametrize("per_sparse", [1, 20, 10**9])
def test_elimination_agrees_with_solving(monkeypatch, per_sparse):
    monkeypatch.setattr("sterngf.checker.random_point._DENSE_PER_SPARSE", per_sparse)
    rng, size, point = random.Random(per_sparse), 25, Point()
    matrix = [
        {rng.randrange(size): rng.randint(-5, 5) for _ in range(rng.randint(0, 4))} for _ in range(size)
    ]
    start, output = [rng.randint(-9, 9) for _ in matrix], {0: 2, 7: Fraction(1, 3)}
    left = fmpq_mat(
        [[(j == k) - point.x * line.get(k, 0) for k in range(size)] for j, line in enumerate(matrix)]
    )
    y = left.solve(fmpq_mat(size, 1, start))
    value = 2 * y[0, 0] + y[7, 0] / fmpq(3)
    assert (point.of_system(output, matrix, start) * value.q - value.p) % point.prime == 0


@pytest.mark.parametrize(
    ("factor", "question", "options"),
    [*KINDS.values(), ("s+t*x^F(i)", "sum(a(k)^2, k < F(n))", {})],
    ids=[*KINDS, "parameters"],
)
def test_a_late_forgery_is_refuted_at_a_random_point(monkeypatch, factor, question, options):
    monkeypatch.setattr("sterngf.checker.proof_attempt._TERM_STEPS", 0)
    monkeypatch.setattr("sterngf.checker.opinion._FEW_TERMS", 0)
    saved = json.loads(Array(factor, **options).gf(question).format("json"))
    opinion, top, bottom = Opinion(saved["problem"]), saved["numerator"], saved["denominator"]
    assert isinstance(list(opinion.function(top, bottom))[-1], AtRandom)
    with pytest.raises(Disagreement, match="at a random point"):
        list(opinion.function([*top, *["0"] * 100, "1"], bottom))
