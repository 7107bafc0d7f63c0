"""The planner's choice against every forced method, on a seeded grid of requests. Prints the misses and a summary.

    python benchmarks/planner.py [COUNT [SEED]]

The default must take at most twice as long as the best forced method, plus 0.3 s. A run of over a second must be
within a factor of 3 of its estimate. Each run has a process of its own, and start-up is not counted.
"""

import multiprocessing
import random
import sys
import time
import warnings
from typing import NamedTuple

from timing import header, line, require

from sterngf import Array, Resources, SterngfError
from sterngf.planning.plan import Method, Request

ROWS = [
    "sum(a(k)^2)",
    "3",
    "1,1",
    "count(a(k) mod 3 = 1)",
    "max(a(k))",
    "sum(k*a(k)^2)",
    "a(n)",
    "sum(a(k)^2, k < 2^n)",
]
SERIES = ["a(n)", "a(n)", "sum(a(k), k <= n)", "a(n)*a(n+1)", "sum(a(k)^2, k < n)"]
PLANE = ["2", "count(a(j,k) mod 2 = 1)", "a(n,n)"]
NEAR, FAR = [5, 12, 18, 40, 100, 300, 2000], [100, 3000, 10**5, 10**9, 10**20]

# The text, its variables, the questions and the levels.
FAMILIES = [
    ("1+x^(2^i)+x^(2^(i+1))", None, ROWS, NEAR + FAR[2:4]),
    ("1+x^F(i+2)+x^F(i+3)", None, ROWS, NEAR),
    ("1-x^Tribonacci(i+3)", None, ROWS, NEAR),
    ("1+x^(2^i+1)+x^(2^(i+1)+1)", None, ROWS, NEAR),
    ("1+x^F(i)+x^(2^i)", None, ROWS, NEAR[:4]),
    ("1+x^(i+1)", None, ROWS, NEAR),
    ("1+x^(i^2)", None, ROWS, NEAR[:5]),
    ("1+i*x^(2^i)+x^(2*2^i)", None, ROWS, NEAR),
    ("1+(-1)^i*x^F(i+2)", None, ROWS, NEAR),
    ("1+t*x^F(i+2)", None, ROWS[:3], NEAR[:5]),
    ("1+x+x^2", None, ROWS, NEAR + FAR[2:]),
    ("1+x^(2^i)+y^(2^i)", "x,y", PLANE, NEAR),
    ("1+x+y", "x,y", PLANE, NEAR),
    ("Product_{k=2..2*n} (1+x^F(k))", None, ROWS, NEAR),
    ("Product_{k=1..n} (1-x^(n+k))/(1-x^k)", None, ROWS, NEAR[:4]),
    ("Product_{i>=0} (1+x^(2^i)+x^(2*2^i))", None, SERIES, FAR),
    ("Product_{i>=2} (1+x^F(i))", None, SERIES, FAR),
    ("Product_{i>=0} 1/(1-x^(2^i))", None, SERIES, FAR),
    ("Product_{i>=0} (1+x^(3^i))^(i+1)", None, SERIES, FAR),
    ("Product_{k>=1} (1+k*x^k)", None, SERIES, [100, 3000, 10**4]),
    ("Product_{k>=1} 1/(1-x^k)", None, SERIES, [100, 3000, 3 * 10**4]),
    ("1/(2-Product_{k>=1} (1+x^k))", None, SERIES, [100, 1000, 3000]),
]
MOST_SECONDS = 3  # by the estimate; a dearer request is drawn anew
TIMEOUT = 12


class Case(NamedTuple):
    text: str
    variables: str | None
    question: str
    request: Request


class Outcome(NamedTuple):
    seconds: float
    plan: str = ""
    estimate: float = 0
    running: float = 0
    digest: int | None = None  # None for a refusal


def draw(rng):
    text, variables, questions, levels = rng.choice(FAMILIES)
    last = rng.choice(levels)
    request = Request(rng.choice([0, last]), last, rng.choice([None, None, 10**9 + 7, 8]))
    return Case(text, variables, rng.choice(questions), request)


def work(case, methods, results):
    began = time.perf_counter()
    try:
        array = Array(case.text, vars=case.variables, resources=Resources(max_seconds=MOST_SECONDS))
        planner = array._study.inquiry(case.question).planner
        plan = planner.plan(case.request, methods)
        planned = time.perf_counter()
        values = planner.run(plan, case.request, methods)
        now = time.perf_counter()
        results.send(Outcome(now - began, str(plan), plan.seconds, now - planned, hash(tuple(values))))
    except SterngfError:
        results.send(Outcome(time.perf_counter() - began))


def run(case, methods, timeout):
    """Return the outcome, or None if it takes longer than the timeout."""
    ours, theirs = multiprocessing.Pipe()
    process = multiprocessing.get_context("fork").Process(target=work, args=(case, methods, theirs))
    process.start()
    outcome = ours.recv() if ours.poll(timeout) else None
    process.kill()
    process.join()
    return outcome


def best_forced(case, default):
    """Only a method that is quick enough to count against the default is waited for."""
    patience = (default.seconds - 0.3) / 2 if default.digest is not None else 1
    outcomes = [run(case, (method,), patience) for method in Method] if patience > 0 else []
    answers = [outcome for outcome in outcomes if outcome and outcome.digest is not None]
    require(default.digest is None or all(answer.digest == default.digest for answer in answers))
    return min(answers, default=None)


def main(count=200, seed=0):
    warnings.simplefilter("ignore")
    for text, variables, questions, _ in FAMILIES:  # so that the children find the modules loaded
        Array(text, vars=variables).terms(questions[0], 20 if variables is None else 3)
    rng, answered, slow, misjudged, long_runs, refusals = random.Random(seed), 0, 0, 0, 0, []
    header("miss", "request", "default", "against")
    while answered < count:
        case = draw(rng)
        default = run(case, tuple(Method), TIMEOUT) or Outcome(
            TIMEOUT, "not finished", MOST_SECONDS, TIMEOUT, 0
        )
        shown = f"`{case.text}`, `{case.question}`, {tuple(case.request)}"
        if default.digest is None:
            refusals.append(default.seconds)
            if default.seconds > 1:
                line("refusal", shown, f"{default.seconds:.2f} s", "1 s")
            continue
        answered += 1
        if default.seconds < TIMEOUT and (best := best_forced(case, default)):
            slow += 1
            line(
                "choice",
                shown,
                f"{default.seconds:.2f} s by {default.plan}",
                f"{best.seconds:.2f} s by {best.plan}",
            )
        long_runs += default.running > 1
        if default.running > 1 and not 1 / 3 <= default.estimate / default.running <= 3:
            misjudged += 1
            line("estimate", shown, f"{default.running:.2f} s", default.plan)
    print(f"\n{slow} of {answered} requests had a much quicker forced method.")
    print(
        f"{misjudged} of {long_runs} runs of over a second were not within a factor of 3 of their estimates."
    )
    print(f"{sum(seconds > 1 for seconds in refusals)} of {len(refusals)} refusals took over a second.")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
