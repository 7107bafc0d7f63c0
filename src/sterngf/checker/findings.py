"""What a check can find. It yields lines of text, and the class of a line says what it counts for."""


class Disagreement(Exception):
    """The claim is wrong."""


class Proved(str):
    """The prover has proved a generating function."""


class Confirmed(str):
    """The checker has confirmed a part of the claim."""


class AtRandom(Confirmed):
    """That part is about all n, and agrees with the prover's system at a random point."""

    how = "at a random point modulo a prime"


class AtRandomParameters(AtRandom):
    how = "at a random point and random values of the parameters, modulo a prime"


class ForSomeK(Confirmed):
    """A formula with a symbolic k is confirmed for a few values of it."""


class ByTheorem(Confirmed):
    """That part follows from a theorem in the docs, whose hypotheses the checker has tested."""


class Unchecked(str):
    """Why a part of the claim rests on the engine alone."""


class Compared(Unchecked):
    """A claim about all n agrees with the checker's first terms, and otherwise rests on the engine."""


def prefixed(prefix: str, line: str) -> str:
    return type(line)(prefix + line)
