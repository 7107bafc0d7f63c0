"""No option or file is ignored or misread without a word, and advice can be followed."""

import pytest
from support import FIBONACCI, STERN

from sterngf.cli import clear_progress, note, write_output
from sterngf.cli.progress import Display


@pytest.fixture(autouse=True)
def in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["gf", STERN, "-o", "proof.py"], "add --format proof or --format sympy"),
        (["terms", STERN, "-o", "t.gp"], "add --format pari"),
        (["terms", STERN, "-o", "t.csv"], "gets plain text"),
        (["row", STERN, "-n", 2, "-o", "b000045.txt"], "--format bfile"),
        (["book", STERN, "--powers", 1, "-o", "b.html"], "gets Markdown"),
        (["terms", "1+x", "--ask", "max(a(k), 2*k = n)", "--count", 9, "-f", "bfile"], "consecutive"),
        (["terms", "10^500+x", "--ask", "max(a(k), k >= 1)", "--count", 4, "-f", "bfile"], "1000 digits"),
        (["term", "10+x", "--ask", "a(0)", "-n", 1000, "-f", "bfile"], "1000 digits"),
        (["gf", STERN, "--alpha", 2, "--alpha", 3], "--alpha is given more than once"),
        (["gf", STERN, "--max-seconds", 1], "no time limit"),
        (["gf", STERN, "--seq", "Z(i)=3^i"], "the sequence Z is defined, but"),
        (["gf", STERN, "-f", "proof", "--factor"], "no effect on a proof"),
        (["row", STERN, "-n", 2, "--ask", "max(a(k))"], "no effect on a row"),
        (["matrix", STERN, "--checkpoint", "kept"], "--checkpoint has no effect"),
        (["row", "Product_{k=1..2} (1+x^k)", "-n", 5], "one polynomial"),
        (["term", "Product_{k=1..2} (1+x^k)", "-n", 5], "one polynomial"),
        (["terms", STERN, "--count", 3, "--limit", 5, "--method", "expansion"], "--limit has no effect"),
        (["guess", "1,2,4,8", "--jobs", 2], "--jobs has no effect on a list"),
        (["plot", STERN, "--kind", "row", "--count", 5, "-n", 2, "-o", "a.png"], "--count is not used"),
        (["plot", STERN, "--kind", "growth", "-n", 2, "-o", "a.png"], "-n is not used"),
    ],
)
def test_a_notice(cli, arguments, words):
    assert words in cli(*arguments).err


@pytest.mark.parametrize(
    "arguments",
    [
        ["gf", STERN, "-o", "a.txt"],
        ["gf", STERN, "-o", "proof.py", "-f", "proof"],
        ["term", "10+x", "--ask", "a(0)", "-n", 999, "-f", "bfile"],
        ["terms", "1+x", "--seq", "Z(i)=3^i", "--ask", "sum(Z(n)*a(k))"],
    ],
)
def test_no_notice(cli, arguments):
    assert not cli(*arguments).err


def test_the_output_stays_as_it_was(cli, tmp_path):
    cli("gf", STERN, "-o", "proof.py")
    assert (tmp_path / "proof.py").read_text() == cli("gf", STERN).out


@pytest.mark.parametrize("name", ["terms.gp", "t.m", "terms.sage", "terms"])
def test_guess_reads_a_file_of_any_name(cli, tmp_path, name):
    (tmp_path / name).write_text("[1, 3, 13, 59, 269]")
    result = cli("guess", name, "-f", "pari")
    assert f"from {name}" in result.err and "(1 - 2*x)/(1 - 5*x + 2*x^2)" in result.out


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (
            ["terms", "product.txt"],
            'seems to be a file, but FACTOR is the text itself; write "$(cat product.txt)"',
        ),
        (["term", FIBONACCI, 10], "-n 10"),
        (["terms", FIBONACCI, 10], "--count 10"),
        (["gf", FIBONACCI, 3], "--alpha 3"),
        (["terms", "1+x", "--ask", "cout(a(k) = 1)"], "if you mean count"),
        (["terms", "1+x^Fibonaci(i)"], "if you mean fibonacci"),
        (["terms", "Expansion of Product_{k>=1} (1-x^k)^24; Ramanujan's tau function."], "only a remark"),
        (["terms", "Product_{k>=1} (1-x^k)^24 (Ramanujan's tau function)"], "only a remark"),
        (["terms", "1 + 2*[x^n] (1+x)^n"], "only a weight in n may stand before it"),
        (["terms", "x*[x^n] (1+x)^n"], "move x behind it"),
        (["terms", "a(2n) = [x^n] (1+x)^(2*n)"], "write the letter alone"),
        (["terms", "G.f.: A(2x) = Product_{k>=1} (1+x^k)"], "write the letter alone"),
        (["terms", "a(2) = [x^n] (1+x)^(2*n)"], "write the letter alone"),
        (["terms", "P(2n) = Product_{k=1..n} (1+x^k)"], "write the letter alone"),
        (["terms", "Sum_k a(2k)*x^k = Product_{k>=1} (1+x^k)"], "write the letter alone"),
        (["terms", "G.f.: (1-x^200000)/(1-x)"], "too large to expand"),
        (["terms", "m*[x^n] (1+x)^n"], "numbered by n"),
    ],
)
def test_the_true_cause(cli, arguments, words):
    assert words in cli(*arguments, code=2).err


@pytest.mark.parametrize(
    ("arguments", "words", "mended", "terms"),
    [
        (["1/(1-x^i)"], "add --infinite and --start 1", ["--infinite", "--start", 1], "1 1 2 3 5"),
        (["1/(1-x)", "--base", 2], "add --infinite", ["--infinite"], "1 1 2 2 4"),
        (["1+x", "--ask", "sum(a(k)/n)"], "--offset 1", ["--offset", 1], "2 2 8/3 4 32/5"),
        (["[x^n] Product_{k>=1} ((1-x^(n*k))/(1-x^k))^n"], "--offset 1", ["--offset", 1], "0 3 19 101 501"),
        (["(1/n)*[x^(n-1)] (1+x)^(2*n)"], "--offset 1", ["--offset", 1], "1 2 5 14 42"),  # Catalan's numbers
    ],
)
def test_advice_works(cli, arguments, words, mended, terms):
    assert words in cli("terms", *arguments, code=2).err
    assert cli("terms", *arguments, *mended, "--count", 5).out.splitlines()[-5:] == terms.split()


def test_a_quotient_without_an_index(cli):
    assert 'write "Expansion of" before it' in cli("terms", "1/(1-x-x^2)", code=2).err


@pytest.mark.parametrize(
    ("text", "terms"),
    [
        ("G.f.: 1/(1-x-x^2)", "1 1 2 3 5"),
        ("a(n) = [x^n] (1 + n*x)^n", "1 1 4 27 256"),
        ("a(n) = 4^n * [x^n] Product_{k>=1} (1+x^k)^n", "1 4 48 832 13056"),  # 1, 1, 3, 13, 51 is A270913
        ("a(n) = n! * [x^n] Product_{k>=1} (1+x^k)^n", "1 1 6 78 1224"),
        ("2\\left[x^n\\right] (1+x+x^2)^n", "2 2 6 14 38"),
        ("2[xⁿ] (1+x+x^2)^n", "2 2 6 14 38"),
        ("-[x^n] (1+x)^(2*n)", "-1 -2 -6 -20 -70"),
        ("(-1)^m [x^m] 1/(1-x)^m", "1 -1 3 -10 35"),
        ("Product_{k>=1} (1+x^k)^(Tau(k)*Sgn(k))", "1 1 2 4 6"),
        ("Product_{k>=1} (1+x^k)^(Sigma(k)-Phi(k)+Mu(k)-Sigma_2(1))", "1 0 0 0 4"),
    ],
)
def test_texts_that_are_read(cli, text, terms):
    assert cli("terms", text, "--count", 5).out.split() == terms.split()


@pytest.mark.parametrize("write", [note, write_output])
def test_the_progress_bar_is_off_the_terminal_while_text_is_written(write):
    with Display() as display:
        display.began -= 2
        display.update("primes", 0.5)
        bar = display.bar
        write("text")
        assert not bar.live.is_started
        display.update("primes", 0.6)
        assert display.bar.live.is_started
    assert clear_progress.get() != display.clear


def test_far_terms_after_one_that_does_not_exist(cli):
    assert cli("terms", STERN, "--ask", "a(n)/n", "--count", 40, "--offset", 1).out.split()[-1] == "11/40"


def test_no_advice_that_would_fail(cli):
    assert "--infinite" not in cli("row", "G.f.: 1/(1-x-y)", "--vars", "x,y", "-n", 2, code=2).err


@pytest.mark.parametrize(
    ("text", "terms"),
    [
        ("Sum_{k=0,2n} a(n,k)*x^k = Product_{i=1..n} (1+x+x^2)", "1 3 19 141"),
        ("a(5) = [x^5] Product_{k>=1} (1+x^k)", "3 3 3 3"),
        ("a(n,2) = [x^n] Product_{k>=1} (1+x^k)", "1 1 1 2"),
    ],
)
def test_other_numbers_on_the_left_side_are_harmless(cli, text, terms):
    assert cli("terms", text, "--count", "4").out.split() == terms.split()
