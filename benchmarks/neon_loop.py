"""Counts the instructions of the NEON inner loops, in the output of `objdump -dC --no-show-raw-insn`."""

import re
import sys

body = re.search(r"(?s)<[^\n]*neon::step<sterngf::neon::Reducing>[^\n]*>:\n(.*?)\n\n", sys.stdin.read())[1]
code = [
    (int(address, 16), name, rest) for address, name, rest in re.findall(r"(?m)^ *(\w+):\t(\S+)(.*)$", body)
]
loops = [
    [(name, rest) for at, name, rest in code if int(target[1], 16) <= at <= end]
    for end, _, rest in code
    if (target := re.search(r"(\w+) <", rest))
]


def shortest(instruction, count):
    """Of the loops that read four cache lines, and have the instruction that many times."""
    return min(
        len(loop)
        for loop in loops
        if sum(len(re.findall(r"\bq\d", rest)) for name, rest in loop if name.startswith("ld")) == 16
        and sum(name.startswith(instruction) for name, _ in loop) == count
    )


print(
    f"NEON instructions for four operands in sixteen lanes: {shortest('ssra', 4)} with the factor 1, "
    f"{shortest('mla', 8)} with a small factor, {shortest('smlal', 8)} with a large one"
)
