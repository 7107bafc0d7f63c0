"""Whole-process time and peak memory, and their ratios within this run. Prints Markdown tables.

    python benchmarks/run.py                 everything but the largest cases: about twenty minutes
    python benchmarks/run.py small prize     some sections
    python benchmarks/run.py largest         each case may take ten minutes

With --once nothing is repeated. Run it on an idle machine. Every comparison also checks that both sides
gave the same answer.
"""

import json
import os
import platform
import sys
import tempfile
import time
from itertools import islice
from pathlib import Path
from statistics import median

from timing import HERE, STERNGF, header, line, measure, once, problem, require, solved

PRIZE = "1 + x^(2^i+1) + x^(2^(i+1)+1)"


def small():
    bare, ours = [], []
    for _ in range(25):
        bare.append(once([sys.executable, "-c", "import flint"]).seconds)
        ours.append(once([STERNGF, "gf", *problem("Stern", [2])]).seconds)
    header("Stern [2]", "`import flint`", "ratio")
    line(f"{median(ours):.3f} s", f"{median(bare):.3f} s", f"{median(ours) / median(bare):.1f}")


def baseline():
    header("case", "sterngf, proved", "baseline, unproved", "ratio")
    for name, r in (("Fibonacci", 8), ("Fibonacci", 10), ("Tribonacci", 4)):
        ours, plain = solved(name, [r]), measure(sys.executable, HERE / "baseline.py", name.lower(), r)
        result = json.loads(ours.output)
        require(plain.output.split() == [",".join(result[side]) for side in ("numerator", "denominator")])
        line(f"{name} [{r}]", ours, plain, f"{plain.seconds / ours.seconds:.1f}")


def peer():
    from flint import fmpz_poly

    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "system.json"
        once([STERNGF, "matrix", *problem("Tribonacci", [3]), "--format", "json", "-o", path])
        ours, dense = solved("Tribonacci", [3]), measure(sys.executable, HERE / "peer.py", path)
    multiple, denominator = dense.output.split(","), json.loads(ours.output)["denominator"]
    require(fmpz_poly(list(map(int, multiple))) % fmpz_poly(list(map(int, denominator))) == 0)
    header("case", "sterngf", "`fmpz_mat.charpoly`", "ratio")
    line("Tribonacci [3]", ours, dense, f"{dense.seconds / ours.seconds:.0f}")


def kernel():
    from sterngf import Resources, _core
    from sterngf.paper.book import family
    from sterngf.solving import modular, packing, preparing, primes

    def best_of_three(function, *arguments):
        times = []
        for _ in range(3):
            began = time.perf_counter()
            result = function(*arguments)
            times.append(time.perf_counter() - began)
        return min(times), result

    def terms_in(shared):
        words, count = iter(memoryview(shared).cast("i")), 0
        for length in words:
            count += len(list(islice(words, 2 * length))) // 2
        return count

    peak = 32e8 / best_of_three(_core.peak, 10**8)[0]
    header(
        "case",
        "entries",
        "terms after sharing",
        f"multiply-adds per second ({_core.simd()}, one core)",
        f"share of the peak, {peak / 1e9:.1f} G",
    )
    for name, r in (("Fibonacci", 8), ("Fibonacci", 10), ("Tribonacci", 4), ("Pentanacci", 2)):
        system = packing.pack_system(family(name).inquiry(r).planner.solution.construction.system)
        system = preparing.prepared(system, Resources())
        moduli = list(islice(primes.primes(), modular.WIDTH))
        seconds, lanes = best_of_three(modular.recurrences, system, moduli, [0] * len(moduli), None)
        steps = len(lanes[0]) / 4 * (1 + 1 / modular.projections(system))  # the fewest that give this order
        rate = steps * system.nonzeros * len(moduli) / seconds
        line(
            f"{name} [{r}]",
            system.nonzeros,
            terms_in(system.shared),
            f"{rate / 1e9:.1f} G",
            f"{rate / peak:.0%}",
        )


def prize():
    header("w(n)", "sterngf", "matrix powering", "ratio")
    for n in (1000, 2000, 5000, 10_000):
        ours = measure(STERNGF, "term", PRIZE, "-n", n)
        plain = measure(sys.executable, HERE / "prize_baseline.py", n)
        require(ours.output == plain.output)
        line(n, ours, plain, f"{plain.seconds / ours.seconds:.1f}")
    line(100_000, measure(STERNGF, "term", PRIZE, "-n", 100_000), "not run", "")
    line("all of 0..1000", measure(STERNGF, "terms", PRIZE, "--count", 1001), "not run", "")


def questions():
    trinomial, stern = "1 + x^F(i+2) + x^F(i+3)", "1 + x^(2^i) + x^(2^(i+1))"
    header("request", "time and memory")
    asked = ("--ask", "count(a(k) mod 9 = 1)", "--limit", "10^7", "--format", "json")
    counted = measure(STERNGF, "explain", trinomial, *asked)
    sizes = json.loads(counted.output)["system"]
    require(sizes["states"] >= 10**6)
    line(
        f"Fibonacci, the system for 1 mod 9: {sizes['states']:,} states, {sizes['size']:,} after lumping",
        counted,
    )
    for label, *arguments in (
        ("Fibonacci, the g.f. for 1 mod 3", "gf", trinomial, "--ask", "count(a(k) mod 3 = 1)"),
        (
            "Fibonacci, 1000 terms for 1 mod 5",
            "terms",
            trinomial,
            "--ask",
            "count(a(k) mod 5 = 1)",
            "--count",
            1000,
        ),
        ("Fibonacci, the largest entry of row 30", "term", trinomial, "--ask", "max(a(k))", "-n", 30),
        ("Stern, the largest entry of row 1000", "term", stern, "--ask", "max(a(k))", "-n", 1000),
        ("Stern's infinite product at 10^25", "term", stern, "--infinite", "-n", "10^25"),
        ("10,000 coefficients of prod (1 + x^m)", "terms", "prod(m>=1, 1+x^m)", "--count", 10_000),
        ("10,000 coefficients of prod (1 + m x^m)", "terms", "prod(m>=1, 1+m*x^m)", "--count", 10_000),
    ):
        line(label, measure(STERNGF, *arguments))
    line("all 512 odd-rule automata, from one script", measure(sys.executable, HERE / "automata.py"))


def stanley():
    header("`stanley`", "time and memory")
    for arguments in ("-r 20", "-r 100 --t 1", "-r 20 -k 2", "-r 20 -k 1000"):
        line(f"`{arguments}`", measure(STERNGF, "stanley", *arguments.split()))


def cases(*selection):
    from sterngf.paper.book import family

    header("case", "states", "degree", "time and memory")
    for name, alpha in selection:
        run = solved(name, alpha)
        shape = (
            alpha if len(alpha) < 4 else f"[{len(alpha)} ones]" if all(alpha) else f"[lag {len(alpha) - 1}]"
        )
        degree = len(json.loads(run.output)["denominator"]) - 1 if run else ""
        states = family(name).inquiry(alpha).planner.solution.construction.states
        line(f"{name} {shape}", states, degree, run or "over ten minutes")


def scale():
    cases(
        *(("Fibonacci", [r]) for r in (4, 6, 7, 9, 11)),
        ("Tribonacci", [1, 1, 1]),
        ("Pentanacci", [2]),
        ("Stern", [400]),
        ("Stern", [1] * 30),
        ("Stern", [1, *[0] * 99, 1]),
    )


def largest():
    cases(
        ("Stern", [1000]), ("Stern", [1] * 150), ("Fibonacci", [13]), ("Fibonacci", [14]), ("Quadonacci", [3])
    )


SECTIONS = {
    section.__name__: section
    for section in (small, baseline, peer, kernel, prize, questions, stanley, scale, largest)
}

if __name__ == "__main__":
    chosen = [word for word in sys.argv[1:] if word != "--once"] or list(SECTIONS)[:-1]
    if not set(chosen) <= set(SECTIONS):
        sys.exit(f"the sections are {', '.join(SECTIONS)}")
    print(f"{platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}")
    for section in chosen:
        SECTIONS[section]()
