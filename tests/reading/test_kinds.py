"""Each line of the manual's table of products and series."""

import re

import pytest
from support import ROOT

from sterngf import Array, InputError
from sterngf.model.product import Series
from sterngf.reading.kinds import TextKind, kind_of
from sterngf.reading.reader import read_array
from sterngf.reading.text import Arguments, read_text

SECTION = (ROOT / "docs" / "input.md").read_text().split("## Product or series")[1].split("\n## ")[0]
KINDS = {
    "a product": TextKind.PRODUCT,
    "a series": TextKind.SERIES,
    "either": TextKind.PRODUCT_OR_ELSE_SERIES,
}
EXAMPLES = [
    (text, "x,y" if "--vars" in examples else None, KINDS[kind])
    for examples, kind in re.findall(rf"^\|.*\| (`.*`) \| ({'|'.join(KINDS)}) \|$", SECTION, re.MULTILINE)
    for text in re.findall(r"`([^`]*)`", examples)
    if not text.startswith("--")
]


def test_the_table_is_found():
    assert len(EXAMPLES) >= 9


@pytest.mark.parametrize(("typed", "variables", "kind"), EXAMPLES)
def test_the_examples_are_of_their_kinds(typed, variables, kind):
    assert kind_of(read_text(Arguments(typed, vars=variables), {})) is kind


@pytest.mark.filterwarnings("ignore:this is read as one factor")
@pytest.mark.parametrize(
    ("typed", "is_series"),
    [
        ("(1+x)*Product_{k>=1} 1/(1-x^k)", False),
        ("G.f.: (1-x^3)/(1-x)", False),
        ("Product_{k>=1} (1-x^k)^(1/2)", True),
        ("Product_{k=1..5} 1/(1-x^k)", True),
        ("G.f.: 1/(1-x-x^2)", True),
    ],
)
def test_a_text_of_either_kind_is_a_product_if_its_parts_are_polynomials(typed, is_series):
    assert f"`{typed}`" in SECTION
    assert isinstance(read_array(Arguments(typed), {}).product, Series) == is_series


@pytest.mark.filterwarnings("ignore:this is read as one factor")
def test_a_label_does_not_turn_one_row_into_a_series():
    assert str(Array("G.f.: [x^n] (1+x)^3").gf()) == "1 + 3*x + 3*x^2 + x^3"
    with pytest.warns(UserWarning, match="one factor"):
        assert Array("G.f.: Sum_k T(n,k)*x^k = (1+x)^3").terms(count=2) == (20, 20)


@pytest.mark.filterwarnings("ignore:set aside")
def test_the_library_names_its_own_way_to_the_rows():
    with pytest.raises(InputError, match=r"`Array\.row` gives a row"):
        Array("Expansion of Product_{k=1..n} (1+x^k)").terms(count=3)
