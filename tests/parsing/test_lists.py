"""Lists of terms in the shapes that people keep them in: read rightly, or refused with the place."""

import random
from fractions import Fraction

import pytest
from support import STERN

from sterngf import InputError, guess
from sterngf.output.values import LIST_FORMATS
from sterngf.parsing.lists import read_terms

TERMS = [1, 3, 13, 59, 269, 1227, 5597, 25531]


LIST = ", ".join(map(str, TERMS))


TIGHT, SPACED, COLUMN = (LIST.replace(", ", separator) for separator in (",", " ", "\n"))


def pairs(form, separator, first=0):
    return separator.join(form.format(n, term) for n, term in enumerate(TERMS, first))


@pytest.mark.parametrize(
    "text",
    [
        *(
            f"{title}\n{body}"
            for title in ("Sums of squares, n = 0..7", "a(n)", "Table 1", "a" * 150)
            for body in (LIST, COLUMN)
        ),
        *(f"{label} {TIGHT}" for label in ("%S A000000", "L :=", "Out[1]=", "%1 =", "Out[3]:", "terms:")),
        *(f"[{LIST}{end}" for end in (", ...]", r", \ldots]", "]:", "]~", "];", "].", ", …]")),
        *(f"{LIST}{end}" for end in (", ...", r",\ldots", ":", "~", ".", ",,,", ", etc.")),
        f"A000000 ,{TIGHT},",
        f"In[1]:= Table[u[n], {{n, 0, 7}}]\n\nOut[1]= {{{LIST}, ...}}",
        f"alpha = 2\n{LIST}",
        rf"$\{{{LIST}, \dots\}}$",
        f"array([{LIST}], dtype=object)",
        f"[{SPACED}]",
        str([str(term) for term in TERMS]),
        str([[term] for term in TERMS]),
        "\n".join(f'"{term}"' for term in TERMS),
        "1, 3, 13, 59, \\\n269, 12\\\n27, 5597, 25531",
        "1, 3, 13, 59, 269, 1227\n5597, 25531",
        "1, 3\n13, 59\n269, 1227\n5597, 25531",
        "1 3\n13 59\n269 1227\n5597 25531",
        "1, 3,\n13, 59,\n269, 1227,\n5597, 25531",
        "1,3, 13,59, 269, 1227,5597, 25531",
        "%I A000000\n%S A000000 1,3,13,59,\n%T A000000 269,1227,5597,25531\n%N A000000 Sums, 1, 2, 3.\n%O A000000 0,2",
        f"A000000\nSums of squares.\n12\n{LIST}\n(list; graph; refs)\nOFFSET\n0,2\nCOMMENTS\n1, 2, 3",
        f'[{{"number": 1, "data": "{TIGHT}", "offset": "0,2"}}]',
        "{" + pairs("{{{},{}}}", ",") + "}",
        "{" + pairs("{} -> {}", ", ") + "}",
        str(list(enumerate(TERMS))),
        str(dict(enumerate(TERMS))),
        pairs("({}, {})", "\n"),
        pairs("{},{},", "\n"),
        pairs("{} {}", " "),
        pairs("{} {}", ", "),
        pairs("a({}) = {}", ", "),
        "[" + pairs("{},{}", ";") + "]",
        "n,a(n)\n" + pairs('"{}","{}"', "\n"),
        "n;a(n)\n;\n" + pairs("{};{}", "\n"),
        "| n | a(n) |\n| --- | --- |\n" + pairs("| {} | {} |", "\n"),
        pairs(r"{} & {} \\", "\n"),
        f"0 1 2 3 4 5 6 7\n{SPACED}",
        f"n,0,1,2,3,4,5,6,7\na(n),{TIGHT}",
        str([list(range(8)), TERMS]),
    ],
)
def test_shapes(text):
    assert read_terms(text, "the list")[:2] == (TERMS, 0)


@pytest.mark.parametrize(
    ("text", "terms", "offset"),
    [
        (pairs("{} {}", "\n", 5), TERMS, 5),
        (f"%S A000000 {TIGHT}\n%O A000000 2,2", TERMS, 2),
        (f"Offset: 1\n{LIST}", TERMS, 1),
        ("0,1,1,2,2,4,3,8", [0, 1, 1, 2, 2, 4, 3, 8], 0),
        ("1, 1,\n2, 3,\n5, 8,\n13, 21", [1, 1, 2, 3, 5, 8, 13, 21], 0),
        ("1, 2, 3, 4,\n5, 6, 7, 8", [1, 2, 3, 4, 5, 6, 7, 8], 0),
        ("5 -1 7 0 2\n-3 4 1", [5, -1, 7, 0, 2, -3, 4, 1], 0),
        ("100,200,400,800", [100, 200, 400, 800], 0),
        ("0,100\n1,200\n2,400", [100, 200, 400], 0),
        ("[Fraction(1, 2), Fraction(-3, 4), 1]", [Fraction(1, 2), Fraction(-3, 4), 1], 0),
    ],
)
def test_shapes_that_look_like_others(text, terms, offset):
    assert read_terms(text, "the list")[:2] == (terms, offset)


@pytest.mark.parametrize(
    ("text", "line", "message"),
    [
        ("1,3,13,,269", 1, "empty place after 13"),
        ("1\t3\t\t59", 1, "empty place after 3"),
        (",3,13,59", 1, "empty place before 3"),
        ("\t3\t13\t59", 1, "empty place before 3"),
        ('1\n3\n""\n59', 2, "empty place after 3"),
        ("1\n3\n#NUM!\n59", 3, "in place of a term"),
        ("#N/A\n3\n13", 1, "in place of a term"),
        ("NaN\n3\n13", 1, "in place of a term"),
        ("1, 3, 13, 59, 269, 1,227, 5,597", 1, "'1,227'"),
        ("1, 3, 13, 59, 269, 1 227, 5 597", 1, "'1 227'"),
        ("1 3 13 59 269 1\u202f227 5\u202f597", 1, "thousands"),
        ("1\n3\n13\n59\n269\n1,227\n5,597", 6, "'1,227'"),
        ('1,3,13,59,269,"1,227","5,597"', 1, "thousands"),
        ("0 1\n1 3\n2 13\n3 59\n4 269\n5 1,227", 6, "no pair"),
        ("1, 3, 13 59, 269", 1, "changes its separator"),
        (pairs("{0} {1} {1}", "\n"), 1, "3 columns"),
        (pairs("{1} {0}", "\n"), 1, "may be columns"),
        ("1,1,1\n3,2,5\n13,4,25", 1, "may be columns"),
        ("0 1\n2 13\n4 269\n6 5597", 2, "next index"),
        ("{{0,1},{1,3},{3,59}}", 1, "next index"),
        ("0,1\n1,\n2,13\n3,59", 2, "no pair"),
        ("0 1 2 3 4\n1 3 59 269", 1, "looks like indices"),
        ("1 1 2 2 3 3 4 4", 1, "a list or pairs"),
        ("0 1 1 3 2 13 4 269 5 1227", 1, "a list or pairs"),
        ("1, 3, ..., 269", 1, "'...'"),
        ("1, 3, ...\n269, 1227", 1, "leaves terms out"),
        ("1, 3, 12\\\n  27", 2, "may or may not continue"),
        ("count: 3\n1\n3\n13", 1, "a title or the first term"),
        ("l, 3, 13, 59\n269", 1, "both words and terms"),
        ("1\n3\n13\nTotal: 17", 4, "words after the first terms"),
        ("A: 1, 2, 4\nB: 5, 15, 45, 135", 2, "words after the first terms"),
        ("the sums are 1, 3, 13\n59, 269", 1, "both words and terms"),
        ("1\n3\n1.35E+1", 3, "not an integer"),
    ],
)
def test_refusals(text, line, message):
    with pytest.raises(InputError, match=f"line {line} of the list .*{message}"):
        read_terms(text, "the list")


@pytest.mark.parametrize("seed", range(40))
def test_random_lists_are_never_misread(seed):
    rng = random.Random(seed)
    a, b = rng.randint(-3, 3), rng.choice([-2, -1, 1, 2])
    terms = [rng.randint(0, 3), rng.randint(1, 4)]
    while len(terms) < 14:
        terms.append(a * terms[-1] + b * terms[-2])
    width = rng.randint(4, 9)
    wrapped = [", ".join(map(str, terms[j : j + width])) for j in range(0, 14, width)]
    indexed = [f"{n} {term}" for n, term in enumerate(terms)]
    for text in (str(terms), ",\n".join(wrapped), "\n".join(map(str, terms)), "\n".join(indexed)):
        assert read_terms(text, "the list")[:2] == (terms, 0)
    del indexed[rng.randint(1, 12)]
    for text in ("\n".join(indexed), ", ".join(indexed), " ".join(indexed)):
        with pytest.raises(InputError):
            read_terms(text, "the list")


@pytest.mark.parametrize(
    "command",
    [
        *(f"terms --count 8 --format {style}" for style in LIST_FORMATS),
        *(f"{name} --format {style}" for name in ("gf", "guess") for style in ("text", "json", "oeis")),
    ],
)
def test_our_own_output(cli, command):
    name, *options = command.split()
    assert read_terms(cli(name, STERN, *options).out, "the list").terms[:8] == TERMS


@pytest.mark.parametrize("style", ["text", "json", "oeis"])
def test_predicted_terms_are_not_taken_for_data(cli, style):
    out = cli("guess", "--terms", pairs("{} {}", "\n", 1), "--count", 6, "--format", style).out
    assert read_terms(out, "the list")[:2] == (TERMS[:6], 1)


def test_what_was_read_is_always_shown(cli):
    for code, text in ((0, LIST), (3, LIST + "1")):
        assert "8 terms" in (err := cli("guess", "--terms", text, "--format", "pari", code=code).err)
        assert "u(0) = 1, ..., u(7) = 25531" in err
    result = cli("guess", "--terms", pairs("{} {}", "\n", -1))
    assert "(1 - 2*x)/(1 - 5*x + 2*x^2)" in result.out and "start at -1" in result.err
    assert "line 3 is blank" in cli("guess", "--terms", COLUMN.replace("13", "\n13")).err


@pytest.mark.parametrize("separator", [", ", "\n"])
@pytest.mark.slow
def test_too_many_terms(cli, tmp_path, separator):
    (tmp_path / "long").write_text(separator.join(["7"] * 200_000) + " and this is never reached")
    assert "more than 20,000 terms" in cli("guess", "--file", tmp_path / "long", code=2).err
    assert "7/(1 - x)" in cli("guess", "--file", tmp_path / "long", "--count", 9).out


@pytest.mark.parametrize("terms", [dict(enumerate(TERMS)), set(TERMS), list(enumerate(TERMS)), [7] * 20_001])
def test_the_library_takes_a_plain_list_only(terms):
    with pytest.raises(InputError):
        guess(terms)


@pytest.mark.parametrize(
    "text",
    [
        "n,a(n)\n0,\n1,\n2,\n3,\n",
        "1;\n2;\n3;\n4;\n",
        "0\t\n1\t\n2\t\n3\t\n",
        "0 \n1 \n2 \n3 \n",
        "# n a(n)\n0\n1\n2\n3\n",
        "index,value\n0\n1\n2\n3\n",
        "n,a(n)\n1,\n2,\n4,\n8,\n",
        "(0, )\n(1, )\n(2, )\n",
        "0 & \\\\\n1 & \\\\\n2 & \\\\\n",
        "0,1,2,3,4\n,,,,\n",
    ],
)
def test_indices_without_values(text):
    with pytest.raises(InputError, match="values are missing"):
        read_terms(text, "the table")


@pytest.mark.parametrize(
    "text", ["0,1,2,3,", "0\n1\n2\n3\n", "0,\n1,\n2,\n3", "[\n0,\n1,\n2,\n3,\n]", "a(n)\n0\n1\n2\n3"]
)
def test_terms_that_count_up(text):
    assert read_terms(text, "the list").terms == [0, 1, 2, 3]


@pytest.mark.parametrize("text", ["# row sums\n1\n3\n5\n7", "# n terms\n1\n3\n5\n7 ", "1,\n3,\n5,\n7,"])
def test_other_progressions_are_terms(text):
    assert read_terms(text, "the list").terms == [1, 3, 5, 7]


STERN_SQUARES = [1, 3, 13, 59, 269, 1227, 5597]


@pytest.mark.parametrize(
    "text",
    [
        "[1] 1 3 13 59 269\n[6] 1227 5597\n",
        "> u\n [1]    1    3   13\n [4]   59  269 1227\n [7] 5597\n> ",
        "[1] 1 3 13 59 269 [6] 1227 5597",
        "[1] 1 3 13 59 269\n[6] 1227 5597 # the last two",
        "## [1] 2 4 8 16\nL := [1, 3, 13, 59, 269, 1227, 5597]; /* a /* b */",
        "\n".join(f"[{n}] {u}" for n, u in enumerate(STERN_SQUARES)),
        "## [1] 1 3 13 59 269 1227 5597",
        "print(u)\n## [1] 1 3 13 59 269 1227 5597",
        "\n".join(f"[1] {u}" for u in STERN_SQUARES),
        "[1]\xa01 3 13 59 269\n[6]\xa01227 5597",
        "[1] +1 +3 +13 +59 +269\n[6] +1227 +5597",
        f"(* {'77, ' * 600} *) /* (* *//* # */ 1, 3, 13, 59, 269, 1227, 5597 // *)",
        'Big Integer (\'bigz\') object of length 7:\n[1] "1" "3" "13" "59"\n[5] "269" "1227" "5597"',
        "[1] 1.000e+00 3.000e+00 1.300e+01 5.900e+01 2.690e+02 1.227e+03 5.597e+03",
        "1.0, 3.0, 13.0, 59.0, 269.0, 1227.0, 5597.0",
        "n,a(n)\n" + "\n".join(f"{n}.00,{u}.00" for n, u in enumerate(STERN_SQUARES)),
        "array([1., 3., 13., 59., 269., 1227., 5597.])",
        "\n".join(f"{u}.000" for u in STERN_SQUARES),
    ],
)
def test_what_r_and_spreadsheets_write(text):
    assert read_terms(text, "the list")[:2] == (STERN_SQUARES, 0)


def test_zero_in_scientific_notation():
    assert read_terms("0E+00\n1E+00\n-1.2E+01", "the list").terms == [0, 1, -12]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("[1] 1 3 13\n[6] 1227 5597", r"has \[6\] after 3 terms"),
        ("[1] 1 3 13\n[1] 1 2 4", "keep one vector"),
        ("[1] 1 3 NA 59", "NA"),
        ("1, 3, 1.23E+03", "rounded"),
        ("1, 3, 12345678901234500000.0", "rounded"),
        ("[1] 1 3 13\nand 59", "no part of R's vector"),
        ("[1] 1 3 13\n+59 +269", "no part of R's vector"),
        ("5\n[1] 1 3 13", "no part of R's vector"),
        ("[1] 1\n[2] 3\n[1] 13", "keep one vector"),
        ("> length(u)\n[1] 2\n> for (v in u) print(v)\n[1] 1\n[1] 2", "keep one vector"),
        ("0,250.00,500.00,1,250.00", "thousands separator"),
        ("1.000\n2.000\n4.000", "thousands separator"),
        ("1,234.00\n2,345.00\n3,456.00", "thousands separator"),
        ("1, 3, 13.5", "not an integer"),
        ("1\n10\n100\n1.000\n10.000", "thousands separator"),
    ],
)
def test_numbers_that_may_not_be_the_terms(text, words):
    with pytest.raises(InputError, match=words):
        read_terms(text, "the list")


def test_a_vector_keeps_a_stated_offset():
    assert read_terms("Offset: 1\n[1] 1 3 13 59", "the list")[:2] == ([1, 3, 13, 59], 1)


def test_an_index_of_zero_rules_out_thousands():
    assert read_terms("0,128.0\n1,256.0\n2,512.0", "the list").terms == [128, 256, 512]


@pytest.mark.parametrize("typed", ["1.0, 3.0, 13.0, 59.0, 269.0, 1.227E+03", "[1] 1 3 13 59 269 1227"])
def test_such_a_list_on_the_command_line_is_no_factor(cli, typed):
    assert "(1 - 2*x)/(1 - 5*x + 2*x^2)" in cli("guess", typed).out
