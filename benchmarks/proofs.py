"""The programs of `gf --format proof`: how long they run, against the estimate and against `gf` itself."""

import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from timing import STERNGF, header, line, once, require

from sterngf import Array
from sterngf.output.proof_program import statement_of
from sterngf.planning.proof_cost import proof_seconds

FIBONACCI, STERN = "1 + x^F(i+2) + x^F(i+3)", "1 + x^(2^i) + x^(2^(i+1))"
CASES = [(FIBONACCI, alpha) for alpha in ("5", "6", "7", "1,1,1,1,1")] + [
    (STERN, "60"),
    (STERN, "1,1,1,1,1,1,1,1,1"),
]
CASES += [("1 + x^F(i-200)", "2")]

header("factor", "window", "program", "estimate", "times as long as `gf`")
with TemporaryDirectory() as folder:
    path = Path(folder) / "proof.py"
    for factor, alpha in CASES:
        writing = once([STERNGF, "gf", factor, "--alpha", alpha, "--format", "proof", "-o", path])
        proving = once([sys.executable, path])
        require("PROVED" in proving.output)
        array = Array(factor)
        level = statement_of(array._study.inquiry(alpha).problem).first_level()
        estimate = proof_seconds(array._study.inquiry(alpha).planner.solution, array.gf(alpha).order, level)
        line(f"`{factor}`", alpha, proving, f"{estimate:.2g} s", f"{proving.seconds / writing.seconds:.2g}")
