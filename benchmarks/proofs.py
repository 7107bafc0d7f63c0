"""The programs of `gf --format proof`, and `verify`: how long they run, beside the estimate and `gf` itself."""

import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from timing import STERNGF, header, line, once, require

from sterngf import Array
from sterngf.checker.stating.guide import first_widths
from sterngf.output.proof_program import stated
from sterngf.planning.proof_cost import proof_seconds

FIBONACCI, STERN = "1 + x^F(i+2) + x^F(i+3)", "1 + x^(2^i) + x^(2^(i+1))"
PROVED = [(FIBONACCI, question) for question in ("5", "6", "7", "1,1,1,1,1", "count(a(k) mod 3 = 1)")]
PROVED += [(STERN, "60"), (STERN, "1,1,1,1,1,1,1,1,1"), (STERN, "a(10^100)"), ("1 + x^F(i-200)", "2")]
LARGE = [(FIBONACCI, "10"), (FIBONACCI, "count(a(k) mod 4 = 1)")]


def gf(factor, question, *options):
    return once([STERNGF, "gf", factor, "--ask" if "(" in question else "--alpha", question, *options])


with TemporaryDirectory() as folder:
    program, saved = Path(folder) / "proof.py", Path(folder) / "saved.json"
    header("factor", "question", "lines", "program", "estimate", "times as long as `gf`")
    for factor, question in PROVED:
        writing, proving = (
            gf(factor, question, "--format", "proof", "-o", program),
            once([sys.executable, program]),
        )
        require("PROVED" in proving.output)
        inquiry = Array(factor)._study.inquiry(question)
        function, widths = inquiry.gf(), first_widths(stated(inquiry.problem)[0].data)
        bits = max(c.bit_length() for c in function.denominator)
        estimate = proof_seconds(inquiry.planner.solution, function.order, bits, widths)
        lines, ratio = len(program.read_text().splitlines()), proving.seconds / writing.seconds
        line(f"`{factor}`", question, lines, proving, f"{estimate:.2g} s", f"{ratio:.2g}")
    header("factor", "question", "`verify`", "times as long as `gf`")
    for factor, question in LARGE:
        writing, checking = gf(factor, question, "-o", saved), once([STERNGF, "verify", saved])
        require("in all coefficients" in checking.output)
        line(f"`{factor}`", question, checking, f"{checking.seconds / writing.seconds:.2g}")
