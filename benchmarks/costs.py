"""Requests that must cost no more than they need. Prints Markdown tables.

    python benchmarks/costs.py [--once] [SECTION ...]

A limit is for a machine on which the smallest case takes 0.3 s, and is scaled by what that takes in this run.
The section `pari` needs gp.
"""

import shutil
import sys
import tempfile
import time
from functools import cache
from pathlib import Path

from timing import STERNGF, header, line, measure, measure_both, require

STERN, FIBONACCI = ["1+x+x^2", "--base", 2], "1+x^F(i+2)+x^F(i+3)"
PRIME = ["--mod", "10^9+7"]
BINARY = "Product_{i>=0} 1/(1-x^(2^i))"


@cache
def unit():
    return measure(STERNGF, "gf", *STERN).seconds / 0.3


def within(limit, *arguments):
    run = measure(STERNGF, *arguments)
    shown = " ".join(f'"{own}"' if set(str(own)) & set("(^ ") else str(own) for own in arguments)
    line(f"`{shown}`", run, f"{limit} s", f"{run.seconds / unit() / limit:.2f}")
    return run.output


def constants():
    header("request", "time and memory", "limit", "share of it")
    for question in ("a(10^12)", "sum(a(k)*a(k+10^9))", "sum(a(k)^2, k < 2^n - 10^9)"):
        within(2, "gf", *STERN, "--ask", question)
    within(2, "growth", FIBONACCI, "--ask", "sum(a(k)^8, k < F(n+3))")


def powers():
    header("request", "time and memory", "limit", "share of it")
    within(1, "term", "1+x+x^2", "--ask", "count(a(k) mod 2 = 1)", "-n", "10^100")
    require(within(1, "term", "1+x", "--ask", "count(a(k) mod 7 != 0)", "-n", "10^9") == "526848\n")
    for residue in (1, 0):
        within(2, "terms", "1+x+x^2", "--ask", f"count(a(k) mod 2 = {residue})", "--count", 10000)


def series():
    header("request", "time and memory", "limit", "share of it")
    require(within(2, "term", "Product_{i>=0} (1+x^(2^i))^(i+1)", "-n", "7^7", *PRIME) == "144548435\n")
    within(2, "term", BINARY, "-n", "10^20")
    require(within(10, "term", BINARY, "-n", "7^777", *PRIME) == "820442179\n")  # Project Euler 890
    within(120, "terms", "Product_{k>=1} (1+k*x^k)", "--count", "10^7", *PRIME)


def pari():
    header("100,000 coefficients", "sterngf", "PARI", "ratio")
    for text, script in (("(1-x^k)^24", "E^24"), ("1/(1-x^k)", "1/E")):
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder) / "series.gp"
            path.write_text(f"E = eta(x + O(x^100000)); v = Vec({script}); for(j = 1, #v, print(v[j])); quit")
            ours, theirs = measure_both(
                [STERNGF, "terms", f"Product_{{k>=1}} {text}", "--count", 100000],
                [shutil.which("gp"), "-q", "-s", 2 * 10**9, path],
            )
        require(ours.output == theirs.output)
        line(f"`{text}`", ours, theirs, f"{theirs.seconds / ours.seconds:.2f}")


def refusals():
    header("request", "time", "limit", "share of it")
    long_factor = "Array('+'.join(f'x^{k}' for k in range(50000)), base=2)"
    for request in (
        'gf "(1+x+y+z+w)^30" --vars x,y,z,w --base 2',
        "stanley -r 1000",
        'term 1+x --ask "count(a(k) mod 6 != 0)" -n 10^9',
        'term "1+x^i" -n 10^9',
        'term "1+x^(i^2)" --ask "count(a(k) > 0)" -n 10^6',
        'term "1+x+x^(2^i)" --alpha 3 -n 10^6',
        'term "Product_{k>=1} 1/(1-x^k)" -n 10^12',
        'term "Product_{k=1..n} (1-q^(n+k))/(1-q^k)" -n 10^9',
        'row "1+x^i" -n 10^6',
        long_factor,
    ):
        command = (
            f'{sys.executable} -c "from sterngf import Array; {request}"'
            if request is long_factor
            else f"{STERNGF} {request}"
        )
        run = measure("/bin/sh", "-c", f"! {command} 2>&1")
        require(
            "InputError: " in run.output if request is long_factor else run.output.startswith("sterngf: ")
        )
        line(f"`{request}`", f"{run.seconds:.2f} s", "1 s", f"{run.seconds / unit():.2f}")


def closures():
    from sterngf import Array

    def seconds_for_an_entry(array, question):
        began = time.perf_counter()
        built = array._study.inquiry(question).planner.solution.construction
        return (time.perf_counter() - began) / entries(built)

    def entries(built):
        return counted.pop() if counted else built.automata[0].system.nonzeros

    # Both are counted before lumping.
    from sterngf.systems.questions.automaton import PartAutomaton

    counted, system = [], PartAutomaton.system

    def counting(automaton):
        piece = system(automaton)
        counted[:] = [sum(counted) + piece.system.nonzeros]
        return piece

    PartAutomaton.system = counting
    header("factor", "question", "microseconds for an entry", "times a window's")
    Array(FIBONACCI).system("sum(k*a(k)^2, k < F(n))")  # for the imports
    counted.clear()
    window = min(seconds_for_an_entry(Array(FIBONACCI), 9) for _ in range(3))
    line(f"`{FIBONACCI}`", "`--alpha 9`", f"{1e6 * window:.2f}", "1")
    for factor, variables, question in (
        (FIBONACCI, None, "sum(a(k)^8, k < F(n+3))"),
        (FIBONACCI, None, "sum(k*a(k)^8)"),
        (FIBONACCI, None, "sum(a(k)^7, k mod 2 = 0)"),
        ("1+(-1)^i*x^F(i+2)+x^F(i+3)", None, "8"),
        ("1+x^F(i+2)+y^F(i+2)+x^F(i+3)", "x,y", "6"),
    ):
        own = min(seconds_for_an_entry(Array(factor, vars=variables), question) for _ in range(3))
        line(f"`{factor}`", f"`{question}`", f"{1e6 * own:.2f}", f"{own / window:.1f}")


SECTIONS = {section.__name__: section for section in (constants, powers, refusals, closures, pari, series)}

if __name__ == "__main__":
    names = [word for word in sys.argv[1:] if word != "--once"]
    if not set(names) <= set(SECTIONS):
        sys.exit(f"the sections are {', '.join(SECTIONS)}")
    print(f"The smallest case takes {0.3 * unit():.2f} s.")
    for name in names or SECTIONS:
        SECTIONS[name]()
