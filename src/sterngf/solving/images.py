"""An integer polynomial from its images modulo primes: when are they enough, and how many more will it take?

Plotted against k, the lengths of a denominator's coefficients q_k form an arch. A few evenly spaced coefficients, the
probes, are lifted after every batch. Those at the arch's feet come out short, and those under its top come out as
random numbers of the modulus's length. All of this only proposes: the certificate decides.
"""

from array import array
from collections.abc import Sequence
from math import prod

from flint import fmpz

from .primes import lift

SPARE_BITS = 20
_PROBES = 64
_CROWD = 60


class Images:
    """A prime can only lower the degree, so the images with the highest degree so far are kept."""

    def __init__(self) -> None:
        self._restart(0)

    def _restart(self, length: int) -> None:
        self.length = length
        self.moduli: list[int] = []
        self.residues: list[Sequence[int]] = []
        self.modulus = fmpz(1)
        self.places = sorted({(length - 1) * j // _PROBES for j in range(_PROBES + 1)})
        self.probes = [fmpz()] * len(self.places)

    def add(self, moduli: Sequence[int], blocks: Sequence[bytes]) -> None:
        """An empty block marks an unlucky prime."""
        if max(map(len, blocks)) > 4 * self.length:
            self._restart(max(map(len, blocks)) // 4)
        kept = {
            p: array("i", b) for p, b in zip(moduli, blocks, strict=True) if len(b) == 4 * self.length > 0
        }
        if not kept:
            return
        self.moduli += kept
        self.residues += kept.values()
        fresh = lift(list(kept), [[residues[k] for k in self.places] for residues in kept.values()])
        more = prod(kept)
        inverse = pow(int(self.modulus % more), -1, more)
        steps = (
            ((new - old) % more * inverse + more // 2) % more - more // 2
            for old, new in zip(self.probes, fresh, strict=True)
        )
        self.probes = [old + self.modulus * step for old, step in zip(self.probes, steps, strict=True)]
        self.modulus *= more

    def candidate(self) -> list[int] | None:
        """Return the polynomial, if its coefficients are much shorter than the modulus.

        Under a broad arch one spare bit will do. If the top had wrapped around, some of the many coefficients
        near it would have filled that bit.
        """
        bound = self.modulus >> (2 if self.length > 10 * _CROWD else SPARE_BITS)
        if not self.moduli or any(abs(probe) > bound for probe in self.probes):
            return None
        q = lift(self.moduli, self.residues)
        near = sum(c.bit_length() > self.modulus.bit_length() - SPARE_BITS for c in q)
        return q if near == 0 or (near >= _CROWD and max(map(abs, q)) <= bound) else None

    def expected_bits(self) -> float | None:
        """Return the height of the arch, by a parabola through two known probes on its left and one on its right."""
        top = self.modulus.bit_length()
        sizes = [probe.bit_length() for probe in self.probes]
        unknown = [j for j, size in enumerate(sizes) if size > top - SPARE_BITS]
        if not unknown or unknown[0] < 2 or unknown[-1] + 1 == len(sizes):
            return None
        known = {max(0, unknown[0] - 5), unknown[0] - 1, unknown[-1] + 1}
        heights = (
            sum(sizes[j] * prod((x - k) / (j - k) for k in known - {j}) for j in known) for x in unknown
        )
        return max(float(top), *heights)

    def rough_fraction(self) -> float:
        """Return the modulus's share of the height, from the left foot alone and the usual shape of an arch."""
        room = self.modulus.bit_length() - SPARE_BITS
        known = next(
            (j for j, probe in enumerate(self.probes) if probe.bit_length() > room), len(self.probes)
        )
        share = min(0.5, known / len(self.probes))
        return float((4 * share * (1 - share)) ** 0.9)
