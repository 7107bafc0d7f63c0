"""An error is a value, which the command and the library each put into their own words."""

import ast
import pickle
import re

import pytest
from support import ROOT, STERN

from sterngf import Array, InputError, LimitError, NoFormulaError, NotRationalError, Resources, guess
from sterngf.wording import COMMAND, LIBRARY


def raised(kind, call):
    with pytest.raises(kind) as caught:
        call()
    return caught.value


def test_the_parts():
    error = raised(InputError, lambda: Array("1 + x^(b*i)"))
    assert error.cause(LIBRARY) == "b cannot stand here, where the index i may"
    assert error.remedy(COMMAND) == "give it a number, as in --set b=2"
    assert error.remedy(LIBRARY) == 'give it a number, as in set="b=2"'
    assert (error.place.text, error.place.position) == ("1 + x^(b*i)", 7)
    assert error.args == (str(error),) == (error.words(LIBRARY),)


def test_the_users_text_is_quoted_as_it_is():
    assert "1 + x --limit" in str(raised(InputError, lambda: Array("1 + x --limit")))


@pytest.mark.parametrize(
    ("kind", "call"),
    [
        (InputError, lambda: Array("1 + x^(i/2)")),
        (InputError, lambda: Array(STERN).terms("sum(a(k)/n)", 3)),
        (InputError, lambda: Array(STERN).term("sum(1)", 3)),
        (InputError, lambda: Array("1 + x", prefactor="1/(1-x)")),
        (LimitError, lambda: Array("1 + x^F(i)", resources=Resources(limit=2)).gf(5)),
        (NoFormulaError, lambda: guess([2, 3, 5, 7, 11])),
        (NotRationalError, lambda: Array("1 + x^(2^i+1) + x^(2^(i+1)+1)").gf()),
    ],
)
def test_an_error_survives_a_pickle(kind, call):
    error = raised(kind, call)
    copy = pickle.loads(pickle.dumps(error))
    assert (type(copy), str(copy), copy.words, copy.args) == (
        type(error),
        str(error),
        error.words,
        error.args,
    )


def test_no_error_outside_the_command_spells_an_option_itself():
    calls = [
        (path.name, node)
        for path in (ROOT / "src" / "sterngf").rglob("*.py")
        if path.parent.name != "cli"
        for node in ast.walk(ast.parse(path.read_text()))
        if isinstance(node, ast.Raise)
    ]
    pattern = (
        r"--(limit|memory|max-seconds|start|base|seq|prefactor|infinite|vars|method|count|kind|mod|alpha|set)"
    )
    assert len(calls) > 300 and not [name for name, node in calls if re.search(pattern, ast.unparse(node))]


@pytest.mark.parametrize("cause", [5, ValueError("z"), None])
def test_an_error_takes_any_object_as_other_exceptions_do(cause):
    assert str(InputError(cause)) == str(LimitError(cause)) == str(cause)
