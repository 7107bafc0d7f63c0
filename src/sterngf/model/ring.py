"""The ring that the engine computes in: the integers, or integer polynomials in the free parameters."""

from collections.abc import Sequence
from typing import Any, NamedTuple, TypeAlias

from flint import fmpz_mpoly, fmpz_mpoly_ctx

from .numbers import plain
from .polynomial import Value, collect, terms_of

# An int or fmpz, or an fmpz_mpoly of some Ring. They mix freely in sums and products.
Scalar: TypeAlias = Any


class Ring(NamedTuple):
    names: tuple[str, ...] = ()

    def context(self, extra: int = 0) -> fmpz_mpoly_ctx:
        """Return FLINT's ring, with `extra` unnamed variables in front of the parameters."""
        return fmpz_mpoly_ctx.get((*(f"_{j}" for j in range(extra)), *self.names), "lex")

    def terms(self, scalar: Scalar) -> list[tuple[tuple[int, ...], int]]:
        if isinstance(scalar, fmpz_mpoly):
            return [(tuple(map(int, powers)), int(c)) for powers, c in scalar.terms()]
        return [((0,) * len(self.names), int(scalar))] if scalar else []

    def scalar(self, terms: dict[tuple[int, ...], int]) -> Scalar:
        return self.context().from_dict(terms) if self.names else int(terms.get((), 0))

    def key(self, scalar: Scalar) -> Any:
        """Return a hashable stand-in for the scalar. Two keys are equal exactly when their scalars are."""
        return str(scalar) if self.names else scalar

    def norm(self, scalar: Scalar) -> int:
        """Return the sum of the absolute values of the coefficients."""
        return sum(abs(c) for _, c in self.terms(scalar))

    def degrees(self, scalar: Scalar) -> tuple[int, ...]:
        if isinstance(scalar, fmpz_mpoly) and scalar:
            return tuple(map(int, scalar.degrees()))
        return (0,) * len(self.names)

    def value(self, scalar: Scalar, denominator: int = 1) -> Value:
        """Return scalar / denominator, as it is handed to users."""
        if not isinstance(scalar, fmpz_mpoly):
            return plain(scalar, denominator)
        terms = (
            (tuple(pair for pair in zip(self.names, powers, strict=True) if pair[1]), plain(c, denominator))
            for powers, c in self.terms(scalar)
        )
        return collect(terms, self.names)

    def cleared(self, value: Value, factor: int) -> Scalar:
        """Return value * factor as a scalar. It must have integer coefficients."""
        return self.scalar(
            {
                tuple(dict(monomial).get(name, 0) for name in self.names): int(c * factor)
                for monomial, c in terms_of(value)
            }
        )

    def join(self, coefficients: Sequence[Scalar]) -> fmpz_mpoly:
        """Return the polynomial that has these coefficients in one extra variable."""
        terms = {(k, *powers): c for k, s in enumerate(coefficients) for powers, c in self.terms(s)}
        return self.context(1).from_dict(terms)

    def split(self, polynomial: fmpz_mpoly) -> list[Scalar]:
        """Return the coefficients in the extra variable, undoing `join`."""
        parts: list[dict[tuple[int, ...], int]] = [{} for _ in range(polynomial.degrees()[0] + 1)]
        for powers, c in polynomial.terms():
            parts[powers[0]][tuple(map(int, powers[1:]))] = int(c)
        return [self.scalar(part) for part in parts]
