"""Equal arrays give equal answers, and a repr builds the array again."""

import pickle
from itertools import combinations

import pytest
import sympy
from support import SAMPLES

from sterngf import Array, InputError

DISTINCT = "Product_{k>=1} (1+x^k)"
ARRAYS = [
    Array("1+x+x^2", base=2),
    Array("1+x^Z(i)", seq="Z=[[1,2],[1,1]]", start=1, prefactor="1-x"),
    Array("1+x+y", vars="x,y"),
    Array("1+x+t*y", vars=iter("xy"), set="t=2"),
    Array("Product_{k=1..n} (1+q^k*z)", vars="z"),
    Array("(1+x)^n"),
    Array("Product_{k=1..5} (1+x^k)"),
    Array("Product_{k=1..n} (1-q^(n+k))/(1-q^k)"),
    Array("Product_{k=1..n} (1+x^k)"),
    Array("Expansion of Product_{k=1..n} (1+x^k)"),
    Array("[x^n] Product_{k=1..n} (1+x^k)"),
    Array("[x^(2*n)] Product_{k=1..n} (1+x^k)"),
    Array(DISTINCT),
    Array(f"E.g.f.: {DISTINCT}"),
    Array(f"[x^(2*n)] {DISTINCT}"),
    Array(f"2^n * [x^n] {DISTINCT}"),
    Array(f"[x^n] {DISTINCT}^n"),
    Array(f"1/(2 - {DISTINCT})"),
    Array(f"E.g.f.: 1/(2 - {DISTINCT})"),
    Array("G.f.: 1/(1-x-x^2)"),
    Array("[x^n y^n] (1+x+y)^(2*n)", vars=sympy.symbols("x y")),
    Array("1+t*x^(b^i)", set="t=1/2, b=3"),
    Array("1+t*x^(2^i)").subs(t=-2),
    Array("[x^n] Product_{k>=1} (1+t*x^k+s*x^(2*k))", set={"s": 3}).subs(t=5),
]


def default_terms(array):
    try:
        return array.terms(count=6)
    except InputError:
        return None


@pytest.mark.parametrize("array", ARRAYS, ids=repr)
def test_a_repr_and_a_pickle_build_the_array_again(array):
    for copy in (eval(repr(array)), pickle.loads(pickle.dumps(array))):
        assert copy == array and hash(copy) == hash(array) and repr(copy) == repr(array)
        assert default_terms(copy) == default_terms(array)


def test_arrays_with_other_default_terms_differ():
    for one, other in combinations(ARRAYS, 2):
        if default_terms(one) != default_terms(other):
            assert one != other and repr(one) != repr(other)
    assert len(set(ARRAYS)) == len(ARRAYS)


def test_a_letter_with_two_values():
    one, other = Array("t+s*x", set="t=1,s=2"), Array("s+t*x", set="s=1,t=2")
    assert one.problem == other.problem and one != other
    assert [eval(repr(array)).term("sum(t*a(k))", 1) for array in (one, other)] == [3, 6]


def test_words_that_change_no_answer():
    assert Array(f"Expansion of {DISTINCT}; number of partitions into odd parts.") == Array(DISTINCT)


def test_arrays_that_an_earlier_release_pickled():
    egf, bracket, given, title, series = pickle.loads(
        (SAMPLES / "release-617766a/arrays.pickle").read_bytes()
    )
    assert egf == Array(f"E.g.f.: {DISTINCT}") and egf.terms(count=4) == (1, 1, 2, 12)
    assert bracket.terms(count=4) == (1, 2, 5, 11) and given.term("sum(t*a(k))", 1) == 12
    assert default_terms(title) is None and series.terms(count=4) == (1, 1, 2, 5)
