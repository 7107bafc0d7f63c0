"""What the expansion of a question finds that it needs."""

import pytest
from support import STERN

from sterngf import Array
from sterngf.systems.questions.expansion import Expander
from sterngf.systems.questions.parts import Need, Unsupported
from sterngf.systems.questions.splitting import split


def parts_of(text):
    return split(Expander(1), Array(STERN)._study.question(text).parts)


@pytest.mark.parametrize(
    ("condition", "period", "height", "modulus", "flags"),
    [
        ("a(k) mod 4 = 1, a(k+1) mod 6 != 0", 12, None, 1, Need.NOTHING),
        ("(a(k)/2 + k) mod 3 = 1", 6, None, 6, Need.NOTHING),
        ("2*a(k) = 10", 1, 5, 1, Need.SCALED),
        ("a(k) > 0", 1, 0, 1, Need.ORDERED),
        ("a(k) = a(k+1)", 1, 0, 1, Need.EXACT),
        ("(-1)^a(k) = 1", 2, None, 1, Need.WHOLE),
    ],
)
def test_needs(condition, period, height, modulus, flags):
    [part] = parts_of(f"count({condition})")
    assert (part.needs.period, part.needs.height, part.needs.modulus, part.needs.flags) == (
        period,
        height,
        modulus,
        flags,
    )


def test_bounds_are_linear_and_their_own_squares():
    [part] = parts_of("sum(a(k)^2, 2*k < 2^n, k < 2^n/2)")
    [bound] = part.bounds
    assert (part.copies, bound.direction, bound.offset.values(3)) == (((0,), (0,)), (-2,), [0, 1, 3])


def test_terms_that_differ_in_atoms_share_a_part():
    assert [len(part.terms) for part in parts_of("sum(3*a(k)*(k mod 2) - a(k) + n*k*a(k))")] == [2, 1]


@pytest.mark.parametrize("text", ["sum(a(2*k))", "count(k^2 < n)", "count(a(k) < k)"])
def test_what_no_track_follows(text):
    with pytest.raises(Unsupported):
        parts_of(text)
