import pytest
from support import STERN

from sterngf import Array
from sterngf.model import examples
from sterngf.model.product import Factor, extent_of, is_plain, regular_factors


def test_the_shared_example_is_sterns_product():
    assert Array(STERN)._study.product == examples.STERN


@pytest.mark.parametrize(
    ("array", "plain", "regular"),
    [
        (Array("1/2 + t*x^F(i)"), True, True),
        (Array("1 + (-1)^i*x^(2^i)"), False, True),
        (Array("1 + x + y", vars="x,y"), False, True),
        (Array(STERN, infinite=True), False, True),
        (Array("1 + i*x^i"), False, False),
    ],
)
def test_which_products_are_plain(array, plain, regular):
    assert (is_plain(array._study.product), regular_factors(array._study.product) is not None) == (
        plain,
        regular,
    )


def test_both_views_of_a_plain_product_agree():
    product = Array("x^3 - 2*x^i + x^(2^i)", prefactor="1/3 + x")._study.product
    sparse = [
        product.sparse_prefactor,
        *(own for own, _ in zip(product.sparse_factors(), range(6), strict=False)),
    ]
    assert [{(e,): c for e, c in own.items()} for own in sparse] == [
        own.terms for own in product.first_factors(6)
    ]
    assert len(product.first_factors(2)) == 3 and product.denominator(5, 2) == 9


def test_the_extent_of_a_product():
    factors = [Factor({(0, 2): 1, (-1, 0): 1}), Factor({(4, 1): -1, (1, 1): 1})]
    assert extent_of(factors, 2) == [(0, 4), (1, 3)]
    assert extent_of([*factors, Factor({})], 2) == [(0, -1), (0, -1)]
