import pytest


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("gf 1+t*x^F(i) --format oeis", "integers only"),
        ("gf 1/2+x^F(i) --format oeis", "integers only"),
        ("guess 1/2+x^F(i) --format oeis", "integers only"),
        ("terms 1/2+x^F(i) --count 10^9 --format bfile", "integers only"),
        ("term 1/2+x^F(i) -n 10^9 --format oeis", "integers only"),
        ("term 1+t*x^F(i) -n 10^9 --mod 7 --format bfile", "integers only"),
        ("row 1/2+x^F(i) -n 999 --format bfile", "integers only"),
        ("gf 1+gamma*x^F(i) --format pari", "meaning of its own"),
        ("terms 1+D*x^F(i) --count 10^9 --format maple", "meaning of its own"),
        ("gf 1+x^F(i) --var E --format mathematica", "meaning of its own"),
        ("matrix 1+x^F(i) --part start", "goes with --format mtx"),
        ("matrix 1+t*x^F(i) --format mtx", "numbers only"),
        ("asymptotics 1+t*x^F(i)", "numbers only"),
        ("plot 1+t*x^F(i) --kind roots -o picture.png", "numbers only"),
        ("stanley -r 2 --format oeis", "integers only"),
        ("stanley -r 2 --var t", "parameter already"),
    ],
)
def test_refused_before_the_work(cli, arguments, message):
    """The work would end with exit code 3."""
    assert message in cli(*arguments.split(), "--limit", 1, code=2).err


def test_fractions_and_parameters_that_cancel_are_not_refused(cli):
    assert "1, 1, 1" in cli("gf", "1/2+x^(2^i)/2", "--alpha", 1, "--format", "oeis").out
    assert cli("term", "1+x^(2^i)", "--prefactor", "1/8", "-n", 20, "--format", "bfile").out == "20 16384\n"
    assert "2.000" in cli("asymptotics", "2+t*x^(2^i)-t", "--alpha", 1).out


def test_the_first_rows_do_not_decide_a_later_one(cli):
    arguments = "term", "1/2+x^(2^i)", "--ask", "sum(a(k), n < 50)", "--format", "bfile", "-n"
    assert cli(*arguments, 60).out == "60 0\n"
    assert "integers only" in cli(*arguments, 49, code=2).err
