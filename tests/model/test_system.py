"""The algebra of linear systems, against the same operations on plain lists of fractions.

A system with the parameter t is compared at one value of t.
"""

import random
from fractions import Fraction

import pytest
from flint import fmpq

from sterngf import Resources
from sterngf.model.polynomial import Polynomial
from sterngf.model.quantities import from_value, parameters_in
from sterngf.model.quotient import integer_form
from sterngf.model.ring import Ring
from sterngf.model.scale import Scale
from sterngf.model.system import LinearSystem
from sterngf.solving.solve import solve
from sterngf.systems.lumping import lump, trim

COUNT = 10
T = Fraction(-3, 7)
SQUARES = LinearSystem.of([(0, 0, 3), (0, 1, 4), (1, 0, 1), (1, 1, 2)], [1, 0], [1, 0], Ring())

seeded = pytest.mark.parametrize("seed", range(25))
in_each_ring = pytest.mark.parametrize("ring", [Ring(), Ring(("t",))], ids=["integers", "parameter"])


def number(value):
    return Fraction(value.subs({"t": T}) if isinstance(value, Polynomial) else value)


def sequence(entries, start, output, count):
    vector, found = start, []
    for _ in range(count):
        found.append(sum(weight * value for weight, value in zip(output, vector, strict=True)))
        vector = [sum(c * vector[j] for i, j, c in entries if i == row) for row in range(len(start))]
    return found


def terms(system, count=COUNT):
    """Compute the terms from the values that a user is given."""
    entries, start, output = system.values()
    entries = [(row, column, number(value)) for row, column, value in entries]
    return sequence(entries, list(map(number, start)), list(map(number, output)), count)


def draw_system(rng, ring):
    """Return a system, which may have no states, and its first terms as computed without it."""
    size, t = rng.randint(0, 3), ring.context().gen(0) if ring.names else 0
    divisor, ratio = rng.choice([1, 2, 6, 35]), rng.choice([1, 2, 3, 4])
    cells = [(row, column) for row in range(size) for column in range(size)]
    pairs = [(rng.randint(-3, 3), rng.choice([0, 0, 1])) for _ in range(size * size + 2 * size)]

    def parts(t):
        values = iter(a + b * t for a, b in pairs)
        entries = [(*cell, next(values)) for cell in cells]
        return entries, [next(values) for _ in range(size)], list(values)

    numerators = sequence(*parts(T if ring.names else 0), 4 * COUNT)
    expected = [Fraction(value, divisor * ratio**n) for n, value in enumerate(numerators)]
    return LinearSystem.of(*parts(t), ring).divided(Scale(divisor, ratio)), expected


def draw_quantity(rng, ring):
    """Return a quantity of the ring, and its value."""
    top, bottom = rng.randint(-4, 4), rng.choice([1, 2, 5, 9])
    if ring.names and rng.random() < 0.5:
        return parameters_in(ring)["t"] * fmpq(top, bottom), T * Fraction(top, bottom)
    return fmpq(top, bottom), Fraction(top, bottom)


def test_the_squares_of_stern():
    assert terms(SQUARES, 4) == [1, 3, 13, 59]
    assert terms(SQUARES.spread(3, 1), 8) == [0, 1, 0, 0, 3, 0, 0, 13]
    assert terms(SQUARES + SQUARES.delayed([5]), 3) == [6, 4, 16]
    assert SQUARES.divided(Scale(3, 2)).values() == (
        ((0, 0, Fraction(3, 2)), (0, 1, 2), (1, 0, Fraction(1, 2)), (1, 1, 1)),
        (Fraction(1, 3), 0),
        (1, 0),
    )


@seeded
@in_each_ring
def test_sum_product_and_multiples(seed, ring):
    rng = random.Random(seed)
    (first, u), (second, v) = draw_system(rng, ring), draw_system(rng, ring)
    factor, value = draw_quantity(rng, ring)
    assert terms(first + second) == [u[n] + v[n] for n in range(COUNT)]
    assert terms(first * second) == [u[n] * v[n] for n in range(COUNT)]
    assert terms(first.scaled(factor)) == [value * u[n] for n in range(COUNT)]
    assert terms(first.divided(Scale(3, 10))) == [u[n] / (3 * 10**n) for n in range(COUNT)]


@seeded
@in_each_ring
def test_shifts_and_subsequences(seed, ring):
    rng = random.Random(seed)
    system, u = draw_system(rng, ring)
    step, first = rng.randint(1, 3), rng.randint(0, 5)
    early = [draw_quantity(rng, ring) for _ in range(first)]
    assert terms(system.shifted(first)) == u[first:][:COUNT]
    assert terms(system.subsequence(step, first)) == u[first::step][:COUNT]
    assert terms(system.delayed([term for term, _ in early])) == ([value for _, value in early] + u)[:COUNT]
    assert terms(system.shifted(first).delayed([system.term(n) for n in range(first)])) == u[:COUNT]


@seeded
@in_each_ring
def test_spreading(seed, ring):
    rng = random.Random(seed)
    system, u = draw_system(rng, ring)
    period = rng.randint(2, 4)
    phase = rng.randrange(period)
    spread = system.spread(period, phase, 6)
    assert terms(spread) == [u[n // period] if n % period == phase else 0 for n in range(COUNT)]
    assert terms(spread.subsequence(period, phase)) == u[:COUNT]
    assert terms(system.spread(period, phase)) == terms(spread)


@pytest.mark.parametrize(
    "misuse",
    [
        lambda system: system.shifted(-1),
        lambda system: system.subsequence(0, 1),
        lambda system: system.subsequence(2, -1),
        lambda system: system.spread(2, 2),
        lambda system: system.divided(Scale(1, 2)).spread(2, 0, 3),
    ],
)
def test_an_operation_without_a_meaning_is_refused(misuse):
    with pytest.raises(ValueError):
        misuse(SQUARES)


@seeded
@in_each_ring
def test_the_scale_survives_lumping_and_solving(seed, ring):
    system, u = draw_system(random.Random(seed), ring)
    doubled = lump(trim(system + system)[0])
    assert doubled.size <= system.size and terms(doubled.transposed()) == [2 * term for term in u[:COUNT]]
    solved = solve(trim(system)[0], Resources(jobs=1))
    for quotient in (solved, solved.with_least_ratio(), integer_form(*solved.values())):
        values = quotient.scale.values(quotient.series(COUNT), quotient.ring)
        assert list(map(number, values)) == u[:COUNT]
        assert all(from_value(value, ring) == system.term(n) for n, value in enumerate(values))


@seeded
def test_residues_over_a_scale(seed):
    rng = random.Random(seed)
    scale, modulus = Scale(rng.choice([1, 4, 15]), rng.choice([1, 2, 7])), rng.choice([5, 8, 9, 11])
    expected = [rng.randint(-99, 99) for _ in range(COUNT)]
    scalars = [term * scale.at(n) for n, term in enumerate(expected, 3)]
    if multiple := scale.scalar_modulus(modulus):
        scalars = [scalar % multiple for scalar in scalars]
    found = scale.congruent_values(scalars, Ring(), 3, modulus)
    assert [value % modulus for value in found] == [term % modulus for term in expected]
    if scale.is_invertible_modulo(modulus):
        assert scale.inverse_at(5, modulus) * scale.at(5) % modulus == 1
