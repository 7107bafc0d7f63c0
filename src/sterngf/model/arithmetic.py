"""The functions of number theory that a factor may have.

>>> [prime(k) for k in range(1, 6)], divisor_sum(2, 6)
([2, 3, 5, 7, 11], 50)
"""

from functools import cache
from itertools import compress
from math import isqrt, log

from flint import fmpz

from ..errors import InputError, Undefined

_MOST_PRIMES, _MOST_FACTORIAL, _FACTORED_BITS, _MOST_POWER = 5_000_000, 1_000_000, 100, 1000


def _within(name: str, number: int, least: int, most: int) -> int:
    if number < least:
        raise Undefined(f"{name} has no value below {least}", "rule that out, or start later")
    if number > most:
        raise InputError(f"the argument of {name} is too large", "ask for less")
    return number


@cache
def _primes(bits: int) -> list[int]:
    """Return at least the first 2^bits primes. Prime k is below k (log k + log log k) from k = 6 on (Rosser)."""
    count = 1 << bits
    end = int(count * (log(count) + log(log(count)))) + 2
    sieve = bytearray([0, 0]) + bytearray([1]) * (end - 2)
    for p in range(2, isqrt(end) + 1):
        if sieve[p]:
            sieve[p * p :: p] = bytes(len(range(p * p, end, p)))
    return list(compress(range(end), sieve))


def prime(index: int) -> int:
    return _primes(max(8, _within("prime", index, 1, _MOST_PRIMES).bit_length()))[index - 1]


def factorial(number: int) -> int:
    within = _within("a factorial", number, 0, _MOST_FACTORIAL)
    return int(fmpz.fac_ui(within))  # type: ignore[arg-type]  # the stub takes this static method for a plain one


def _factorable(name: str, number: int) -> fmpz:
    return fmpz(_within(name, number, 1, 1 << _FACTORED_BITS))


def divisor_sum(power: int, number: int) -> int:
    return int(
        _factorable("a sum over divisors", number).divisor_sigma(
            _within("sigma's power", power, 0, _MOST_POWER)
        )
    )


def totient(number: int) -> int:
    return int(_factorable("phi", number).euler_phi())


def moebius(number: int) -> int:
    return int(_factorable("mu", number).moebius_mu())
