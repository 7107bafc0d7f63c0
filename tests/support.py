"""Shared examples, random problems, and ways to run the command."""

import json
import os
import re
import shutil
import subprocess
import sys
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path

import brute
import pytest
import sympy

from sterngf import Array

STERN = "1 + x^(2^i) + x^(2^(i+1))"
PRIZE = "1 + x^(2^i+1) + x^(2^(i+1)+1)"
FIBONACCI = "1 + x^F(i+2) + x^F(i+3)"
ROOT = Path(__file__).parent.parent
SAMPLES = ROOT / "tests" / "samples"
EXPECTED = json.loads((ROOT / "tests" / "cases.json").read_text())
CASES = {case["name"]: case for case in EXPECTED["cases"]}
COMMAND = [sys.executable, "-m", "sterngf"]

# Initial values and signatures.
PISOT = [
    ([1], [2]),
    ([1], [3]),
    ([1], [-2]),
    ([1, 2], [1, 1]),
    ([2, 1], [1, 1]),
    ([1, 2], [2, 1]),
    ([1, 3], [3, -1]),
    ([1, 1, 1], [1, 1, 1]),
    ([5, 1], [2, 0]),
]
POSITIVE = [sequence for sequence in PISOT if sequence[1] != [-2]]
PERIODIC = [([1, 1], [0, 2]), ([1, 2], [0, 3]), ([1, 1, 2], [0, 0, 2]), ([1, 0], [2, -2])]

# One task for each kind of batch.
TASKS = {
    "primes": lambda resources: Array(FIBONACCI, resources=resources).gf(7),
    "points": lambda resources: Array("1 + t*x^F(i+2)", resources=resources).gf(6),
    "drift": lambda resources: Array(PRIZE, resources=resources).term(2, 2000),
}


def rows(array):
    return [array.row(n) for n in range(5)]


def case_array(name, **options):
    return Array(CASES[name]["factor"], seq=CASES[name].get("seq", ()), **options)


def case_arguments(name):
    case = CASES[name]
    return [
        case["factor"],
        "--alpha",
        ",".join(map(str, case["alpha"])),
        *["--seq", case.get("seq")] * ("seq" in case),
    ]


def process(*arguments, **options):
    return subprocess.run(
        [*COMMAND, *map(str, arguments)], capture_output=True, text=True, timeout=120, **options
    )


def read_expression(text):
    return sympy.sympify(text.replace("^", "**"))


@dataclass
class Drawn:
    """A problem twice over: as text for sterngf, and as Python functions for the checker."""

    text: str
    before: str
    seq: str
    alpha: list
    factor: object
    prefactor: list

    def array(self, **options):
        return Array(self.text, prefactor=self.before, seq=self.seq, **options)

    def terms(self, count):
        return brute.terms(self.factor, self.alpha, count, self.prefactor)

    def far_term(self, n):
        return brute.far_term(self.factor, self.alpha, n, self.prefactor)


def draw(rng, sequences=PISOT, r=None, constants=(0,), leading_zeros=False):
    """Signs, fractions, gaps, repeated exponents, prefactors, and windows with zeros."""
    initial, signature = rng.choice(sequences)
    z = brute.recurrent(initial, signature)
    numbers = [1, 1, 1, -1, 2, -3, Fraction(1, 2)]
    largest = 1 if len(initial) > 2 else 2
    parts = [
        (rng.choice(numbers), rng.randint(0, largest), rng.randint(0, 1), rng.choice(constants))
        for _ in range(2)
    ]
    parts.insert(rng.randint(0, 2), (rng.choice(numbers), 0, 0, 0))
    prefactor = [(rng.randint(0, 7), rng.choice(numbers)) for _ in range(rng.randint(1, 3))]
    prefactor = prefactor if rng.random() < 0.6 else [(0, 1)]
    r = r or rng.randint(1, 2 if len(initial) > 2 else 3)
    places = [0] + [rng.choice([0, 0, 1, 2, 4]) for _ in range(r - 1)]
    alpha = [0] * rng.randint(1, 3) * leading_zeros + [places.count(d) for d in range(max(places) + 1)]
    return Drawn(
        " + ".join(f"({c})*x^({a}*Z(i+{s}) + ({b}))" for c, a, s, b in parts),
        " + ".join(f"({c})*x^{e}" for e, c in prefactor),
        f"Z={[initial, signature]}",
        alpha,
        lambda i: [(a * z(i + s) + b, c) for c, a, s, b in parts],
        prefactor,
    )


def tool(name):
    """A program that pip cannot install. .ci/run installs it, and does not let its tests be skipped."""
    path = shutil.which(name)
    if path is None and not os.environ.get("STERNGF_REQUIRE_TOOLS"):
        pytest.skip(f"{name} is not installed")
    assert path is not None
    return path


def typeset(text, folder):
    """The number of pages."""
    (folder / "document.tex").write_text(text)
    command = [tool("pdflatex"), "-interaction=nonstopmode", "-halt-on-error", "document.tex"]
    result = subprocess.run(command, cwd=folder, capture_output=True, text=True, errors="replace")
    assert result.returncode == 0, result.stdout[-2000:]
    return int(re.search(r"\((\d+) page", result.stdout)[1])


def partly_slow(values, is_long):
    """Parameters of a test, with the long ones behind the marker."""
    return [pytest.param(value, marks=[pytest.mark.slow] * is_long(value)) for value in values]
