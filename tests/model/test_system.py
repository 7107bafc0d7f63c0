"""Operations on a linear system, by what they do to its sequence."""

from sterngf.model.ring import Ring
from sterngf.model.system import LinearSystem

SQUARES = LinearSystem.of([(0, 0, 3), (0, 1, 4), (1, 0, 1), (1, 1, 2)], [1, 0], [1, 0], Ring())


def terms(system, count):
    vector, found = system.start, []
    for _ in range(count):
        found.append(sum(weight * value for weight, value in zip(system.output, vector, strict=True)))
        vector = system.apply(vector)
    return found


def test_operations():
    assert terms(SQUARES, 4) == terms(SQUARES.transposed(), 4) == [1, 3, 13, 59]
    assert terms(SQUARES.scaled(-2, 10), 3) == [-2, -60, -2600]
    assert terms(SQUARES.delayed([7, 0]), 5) == [7, 0, 1, 3, 13]
    assert terms(SQUARES.spread(3, 1), 8) == [0, 1, 0, 0, 3, 0, 0, 13]
    assert terms(SQUARES + SQUARES.delayed([5]), 3) == [6, 4, 16]
