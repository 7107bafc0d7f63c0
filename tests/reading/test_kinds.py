"""Each line of the manual's table of products and series."""

import re

import pytest
from support import ROOT

from sterngf.reading.kinds import kind_of
from sterngf.reading.product import AsProduct
from sterngf.reading.text import Arguments, read_text

SECTION = (ROOT / "docs" / "input.md").read_text().split("## Product or series")[1].split("\n## ")[0]
EXAMPLES = [
    (text, "x,y" if "--vars" in examples else None, kind)
    for examples, kind in re.findall(r"^\|.*\| (`.*`) \| a (product|series) \|$", SECTION, re.MULTILINE)
    for text in re.findall(r"`([^`]*)`", examples)
    if not text.startswith("--")
]


def test_the_table_is_found():
    assert len(EXAMPLES) >= 10


@pytest.mark.parametrize(("typed", "variables", "kind"), EXAMPLES)
def test_the_examples_are_of_their_kinds(typed, variables, kind):
    text = read_text(Arguments(typed, vars=variables), {})
    assert kind_of(text, AsProduct(text)).name.lower() == kind
