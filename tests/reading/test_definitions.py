import pytest
from support import rows

from sterngf import Array, InputError
from sterngf.output.echo import product_text


@pytest.mark.parametrize(
    ("definition", "exponent"),
    [
        ("Z=[[1,2],[1,1]]", "F(i+2)"),
        ("Z := [[1,2]; [1,1]]", "F(i+2)"),
        ("Z=[[2,3],[3,-2]]", "2^i+1"),
        ("Z(i)=Z(i-1)+Z(i-2); Z(0)=1; Z(1)=2", "F(i+2)"),
        ("Z(1)=Z(2)=1, Z(n+2)=Z(n+1)+Z(n)", "F(i)"),
        ("Z_{n} = 2Z_{n-1} + 1; Z_0 = 0", "2^i-1"),
        ("Z[n] == Z[n-1] + n; Z[0] == 0", "i*(i+1)/2"),
        ("Z(i)=2*Z(i-1); Z(0)=7; Z(1)=2", "2^i+6*0^i"),
        ("Z(i)=3^i-i", "3^i-i"),
    ],
)
def test_definitions(definition, exponent):
    array = Array("1 + x^Z(i)", seq=definition)
    assert rows(array) == rows(Array(f"1 + x^({exponent})"))
    assert rows(array) == rows(Array("1 + x^Z(i)", seq=array.problem.seq))


def test_a_definition_may_replace_a_built_in():
    array = Array("1 + x^F(i) + x^fibonacci(i)", seq="F=[[1],[3]]")
    expected = rows(Array("1 + x^(3^i) + x^F(i)"))
    assert rows(array) == expected == rows(Array(array.problem.factor, seq=array.problem.seq))


@pytest.mark.parametrize(
    "definition",
    [
        "a(n) = 3*a(n-1) + 2*a(n-2), with a(0)=1, a(1)=5.",
        "a(n) = 3*a(n-1) + 2*a(n-2) for n > 1, a(0)=1 and a(1)=5",
        "a(0)=1, a(1)=5; for n >= 2, a(n) = 3*a(n-1) + 2*a(n-2).",
        "a(0)=1, a(1)=5; thereafter a(n+1) = 3a(n) + 2a(n-1)",
        "For n>1, a(n) = 3*a(n-1) + 2*a(n-2). a(0)=1, a(1)=5, a(2)=17.",
    ],
)
def test_definitions_in_words(definition):
    assert [len(row) - 1 for row in rows(Array("x^a(i)", seq=definition))] == [0, 1, 6, 23, 84]


@pytest.mark.parametrize(
    ("definition", "message"),
    [
        ("a(n) = 2*a(n-1) for n > 1, with a(0)=1", r"a\(1\) is not defined"),
        ("a(n) = 2*a(n-1) for n > 0, with a(0)=1, a(1)=3", "contradicts"),
        ("a(n) = 2*a(n-1) for n even, with a(0)=1", "cannot stand here"),
    ],
)
def test_words_that_do_not_fit(definition, message):
    with pytest.raises(InputError, match=message):
        Array("1+x^a(i)", seq=definition)


@pytest.mark.parametrize(
    ("name", "values"),
    [  # from the OEIS: A000129, A001045, A000073, A000931, A001608, A000930
        ("Pell", [0, 1, 2, 5, 12, 29, 70]),
        ("jacobsthal", [0, 1, 1, 3, 5, 11, 21]),
        ("Tribonacci", [0, 0, 1, 1, 2, 4, 7]),
        ("Padovan", [1, 0, 0, 1, 0, 1, 1]),
        ("Perrin", [3, 0, 2, 3, 2, 5, 5]),
        ("Narayana", [1, 1, 1, 2, 3, 4, 6]),
    ],
)
def test_classical_sequences_state_their_convention(name, values):
    assert [len(Array(f"x^{name}(i)", start=i).row(1)) - 1 for i in range(7)] == values
    assert f"{name}(0)={values[0]}; {name}(1)={values[1]}" in product_text(Array(f"x^{name}[i]").problem)
    assert rows(Array(f"x^{name}(i)", seq=f"{name}=[[1],[3]]")) == rows(Array("x^(3^i)"))


def test_pell_and_unknown_names():
    assert Array("1+x^Pell(i)", start=1).gf(2).expression == "1/(1 - 2*x)"
    for name in ("G", "Tetranacci"):
        with pytest.raises(InputError, match=f"unknown sequence {name}") as caught:
            Array(f"1+x^{name}(i)")
        assert "[[" not in str(caught.value)


@pytest.mark.parametrize("name", ["A000045", "exp", "add"])
def test_a_sequence_may_have_the_name_of_a_function_that_is_lacking(name):
    array = Array(f"1+x^{name}(i+2)", seq=f"{name}=[[0,1],[1,1]]")
    assert array.terms(f"sum(a(k)^2, k < {name}(n+9))", 5) == (1, 2, 4, 10, 24)
