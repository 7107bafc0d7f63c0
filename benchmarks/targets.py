"""The speed targets, as ratios to commit ed5f7ae in the same run. Prints Markdown tables.

    git worktree add ../first ed5f7ae && python -m venv ../first/.venv && ../first/.venv/bin/pip install ../first scipy
    python benchmarks/targets.py ../first/.venv/bin [--once] [SECTION ...]

Run it on an idle machine. Every comparison also checks that both sides gave the same answer.
"""

import json
import subprocess
import sys
import tempfile
from pathlib import Path

from timing import HERE, STERNGF, header, line, measure_both, once, problem, require

WORDS = [word for word in sys.argv[1:] if word != "--once"]
FIRST = Path(WORDS[0] if WORDS else sys.exit(__doc__))
TRINOMIAL = ["1+x+x^2", "--base", 2]


def compared(label, target, ours, theirs):
    line(label, ours, theirs, f"{theirs.seconds / ours.seconds:.1f}", target)


def both(label, target, *arguments):
    ours, theirs = measure_both([STERNGF, *arguments], [FIRST / "sterngf", *arguments])
    require(ours.output == theirs.output)
    compared(label, target, ours, theirs)


def solving():
    header("generating function", "sterngf", "ed5f7ae", "ratio", "target")
    both("Fibonacci [10]", 1.3, "gf", *problem("Fibonacci", [10]), "--format", "json")
    both("Tribonacci [4]", 1.3, "gf", *problem("Tribonacci", [4]), "--format", "json")
    both("`(1+x)^10 --base 2 --alpha 6`", 2, "gf", "(1+x)^10", "--base", 2, "--alpha", 6, "--format", "json")
    both("Stern [400]", 2, "gf", *problem("Stern", [400]), "--format", "json")


def terms():
    header("terms", "sterngf", "ed5f7ae", "ratio", "target")
    far = ["-n", "10^18", "--mod", 10**9 + 7]
    both("Tribonacci [4] at 10^18, modulo 10^9 + 7", 4, "term", *problem("Tribonacci", [4]), *far)
    both("30 terms of Quadonacci [3]", 3, "terms", *problem("Quadonacci", [3]), "--count", 30)
    both("row 22 of `1+x+x^2 --base 2`", 10, "row", *TRINOMIAL, "-n", 22)
    ours, tree = measure_both(
        [STERNGF, "term", "1+x^i", "--start", 1, "-n", 600], [sys.executable, HERE / "product_tree.py", 600]
    )
    require(ours.output == tree.output)
    compared("u(600) of `1+x^i`, against a FLINT product tree", 1, ours, tree)


def growth():
    header("12 digits of the rate", "sterngf", "ed5f7ae with SciPy, unproved", "ratio", "target")
    for name, r in (("Fibonacci", 16), ("Tribonacci", 5), ("Quadonacci", 3), ("Hexanacci", 2)):
        command = [STERNGF, "growth", *problem(name, [r]), "--format", "json"]
        result = json.loads(once(command).output)
        script = [FIRST / "python", HERE / "growth_baseline.py", json.dumps(result["problem"])]
        ours, plain = measure_both(command, script)
        require(abs(float(plain.output) / float(result["rate"]) - 1) < 1e-11)
        compared(f"{name} [{r}]: {result['rate']}", 3, ours, plain)


def reach():
    header("12 digits of the rate", "time and memory")
    for name, r in (("Fibonacci", 24), ("Tribonacci", 6)):
        run = once([STERNGF, "growth", *problem(name, [r]), "--memory", "4G", "--format", "json"])
        line(f"{name} [{r}]: {json.loads(run.output)['rate']}", run)


def fallback():
    header("case", "best kernels", "fallback", "ratio", "at most")
    arguments = [STERNGF, "gf", *problem("Fibonacci", [8]), "--format", "json"]
    best, plain = measure_both(arguments, ["/usr/bin/env", "STERNGF_SIMD=portable", *arguments])
    require(best.output == plain.output)
    compared("Fibonacci [8]", 4, best, plain)


def cluster():
    header("case", "processor time of the client", "of the workers", "the client's share", "at most")
    for saving in (False, True):
        client_share(saving)


def client_share(saving):
    import psutil
    from distributed import LocalCluster

    arguments = ["gf", *problem("Fibonacci", [11]), "--format", "json"]
    options = {"host": "127.0.0.1", "dashboard_address": None, "n_workers": 2, "threads_per_worker": 1}
    with LocalCluster(**options) as workers, tempfile.TemporaryDirectory() as folder:
        me, saved = psutil.Process(), Path(folder) / "result.json"

        def used():
            times = me.cpu_times()
            return times.children_user + times.children_system, sum(
                sum(child.cpu_times()[:2]) for child in me.children(recursive=True)
            )

        arguments += ["--checkpoint", folder] * saving
        before = used()
        subprocess.run(
            [STERNGF, *arguments, "--scheduler", workers.scheduler_address, "-o", saved], check=True
        )
        client, others = (now - then for now, then in zip(used(), before, strict=True))
        require(len(json.loads(saved.read_text())["denominator"]) == 3862)
    line(
        "Fibonacci [11]" + ", with a checkpoint" * saving,
        f"{client:.1f} s",
        f"{others:.1f} s",
        f"{client / (client + others):.1%}",
        "5%",
    )


SECTIONS = {section.__name__: section for section in (solving, terms, growth, reach, fallback, cluster)}

if __name__ == "__main__":
    if not set(WORDS[1:]) <= set(SECTIONS):
        sys.exit(f"the sections are {', '.join(SECTIONS)}")
    for section in WORDS[1:] or SECTIONS:
        SECTIONS[section]()
