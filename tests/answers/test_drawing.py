import re

import pytest
from support import FIBONACCI

from sterngf import Array


@pytest.mark.parametrize(
    ("factor", "name"),
    [(FIBONACCI, "all.png"), ("10^200 - x^(2^i+1) + x^(2^(i+1))", "no roots.svg"), ("0", "zero.pdf")],
)
def test_plots(cli, tmp_path, factor, name):
    cli("plot", factor, "--limit", 100, "--count", 12, "-n", 6, "-o", tmp_path / name)
    data = (tmp_path / name).read_bytes()
    assert data.startswith({"png": b"\x89PNG", "svg": b"<?xml", "pdf": b"%PDF"}[name[-3:]])
    assert "svg" not in name or (b"growth of" in data and b"roots of" not in data)


def labels(axes):
    return [text.get_text() for text in axes.get_legend().get_texts()]


def test_residues_are_a_triangle_of_colours(cli, tmp_path):
    [axes] = Array("1+x").plot(mod=2, n=7).axes
    odd = axes.images[-1].get_array()
    assert (~odd.mask).sum(axis=1).tolist()[::-1] == [2 * 2 ** n.bit_count() for n in range(8)]
    assert labels(axes) == ["0 mod 2", "1 mod 2"] and not axes.child_axes
    assert "modulo 3" in Array("1+x+x^2").plot("count(a(k) mod 3 = 1)").axes[0].get_title()
    assert Array("1+x").plot(mod=23).axes[0].child_axes  # a colour bar
    assert "lower -n" in cli("plot", "1+x", "--mod", 2, "-n", 10**5, "-o", tmp_path / "a.png", code=2).err


def test_two_variables_with_x_across_and_the_counted_cells():
    array, question = Array("1 + x + x^3*y", vars="x,y"), "count(a(j,k) mod 2 = 1, j > 2)"
    [axes] = array.plot(question, kind="row", n=5).axes
    counted = ~axes.images[-1].get_array().mask
    assert counted.shape == (6, 16) and counted[5, 15] and not counted[0, 0]
    assert counted.sum() == array.term(question, 5) and "x" in axes.get_xlabel()
    assert "not counted" in labels(axes)
    assert Array("(1/x+1+x)*(1/y+y)", vars="x,y", base=2).plot(kind="row").axes[0].get_title() == "row 6"


@pytest.mark.parametrize(("factor", "scale"), [("1/(1-x^k)", "log"), ("(1-x^k)", "linear")])
def test_a_series_that_grows_quickly_has_a_logarithmic_axis(factor, scale):
    assert Array(f"Product_{{k>=1}} {factor}").plot(kind="row").axes[0].get_yscale() == scale


def captions(figure):
    return figure.axes[0].get_title(), figure.axes[0].get_ylabel()


def test_a_picture_says_what_its_points_are():
    assert captions(Array("Product_{k>=1} 1/(1-x^k)").plot(mod=5, n=4)) == (
        "the series, modulo 5",
        "$a(k)$ mod 5",
    )
    assert captions(Array("[x^n] Product_{k>=1} (1+x^k)^n").plot(kind="row", n=2)) == ("the terms", "$u(n)$")
    assert captions(Array("Product_{k=1..5} (1+x^k)").plot(mod=2))[1].endswith("mod 2")
    assert captions(Array("E.g.f.: Product_{k>=1} (1+x^k)").plot(kind="row", n=2)) == ("the terms", "$u(n)$")


def test_residues_that_cannot_be_drawn_leave_the_plain_row():
    assert captions(Array("1+x").plot("count(a(k) mod 2 = 1)", kind="row", n=1500))[0] == "row 1500"
    assert captions(Array("1+x/2").plot("count((2^n*a(k)) mod 2 = 1)", kind="row"))[0] == "row 10"


def points(axes):
    return sum(len(series.get_offsets()) for series in axes.collections)


def test_a_product_between_numbers_is_one_polynomial():
    [axes] = Array("Product_{k=1..20} (1+x^k)").plot().axes
    assert (axes.get_title(), points(axes)) == ("the polynomial", 211)


def test_count_is_the_number_of_coefficients_of_a_series():
    assert points(Array("Product_{k>=1} (1-x^k)").plot(kind="row", count=50).axes[0]) == 50


def test_the_default_row_fits():
    assert Array("1+x+x^2", base=10).plot(kind="row").axes[0].get_title() == "row 6"
    assert Array("1+x", base=10**7).plot(kind="row").axes[0].get_title() == "row 1"


@pytest.mark.parametrize(
    ("arguments", "remedy"),
    [
        (["1+x^(2^i)", "-n", 23, "--kind", "row"], "lower -n to 20"),
        (["1+x^(2^i)", "-n", "10^100"], "lower -n to 20"),
        (["1+x+y", "--vars", "x,y", "--base", 2, "-n", 11, "--mod", 2], "lower -n to 10"),
        (["1+x", "--mod", 2, "-n", 5000], "lower -n to 1413"),
        (["Product_{k>=0} (1+x^(2^k))", "-n", 100], "lower -n to 20"),
        (["1+x^(2^i)", "--kind", "growth", "--count", 10**7], "lower --count to 2000000"),
    ],
)
def test_one_cap_for_every_picture(cli, tmp_path, arguments, remedy):
    assert remedy in cli("plot", *arguments, "-o", tmp_path / "a.png", code=2).err


def test_a_row_beyond_the_limits_and_the_cap_names_the_lower_value(cli, tmp_path):
    assert (
        "largest n within reach" in cli("plot", "1+x", "-n", "10^100", "-o", tmp_path / "a.png", code=3).err
    )


def test_a_series_beyond_the_limits_names_a_value_for_n(cli, tmp_path):
    arguments = [
        "plot",
        "Product_{k>=1} 1/(1-x^k)",
        "--kind",
        "row",
        "--max-seconds",
        0.2,
        "-o",
        tmp_path / "a.png",
    ]
    cli(*arguments, "-n", re.search(r"lower -n to (\d+)", cli(*arguments, "-n", 100, code=3).err)[1])
