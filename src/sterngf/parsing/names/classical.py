"""Sequences that may be used by name, each as the OEIS indexes it.

Other authors index most of them differently. So using one adds its definition to the problem, and every result
states it.

>>> implied_definitions(["1 + x^Pell(i+1)"], ())
['Pell(i)=2*Pell(i-1)+Pell(i-2); Pell(0)=0; Pell(1)=1']
"""

import re
import unicodedata
from collections.abc import Container, Iterable

CLASSICAL = {
    "Pell": "Z(i)=2*Z(i-1)+Z(i-2); Z(0)=0; Z(1)=1",  # A000129
    "Jacobsthal": "Z(i)=Z(i-1)+2*Z(i-2); Z(0)=0; Z(1)=1",  # A001045
    "Tribonacci": "Z(i)=Z(i-1)+Z(i-2)+Z(i-3); Z(0)=0; Z(1)=0; Z(2)=1",  # A000073
    "Padovan": "Z(i)=Z(i-2)+Z(i-3); Z(0)=1; Z(1)=0; Z(2)=0",  # A000931
    "Perrin": "Z(i)=Z(i-2)+Z(i-3); Z(0)=3; Z(1)=0; Z(2)=2",  # A001608
    "Narayana": "Z(i)=Z(i-1)+Z(i-3); Z(0)=1; Z(1)=1; Z(2)=1",  # A000930
}


def implied_definitions(texts: Iterable[str], defined: Container[str]) -> list[str]:
    """Return the definitions of the classical sequences that the texts name, with a capital or without, and that are
    not `defined`.
    """
    words = set(
        re.findall(r"[A-Za-z]+", unicodedata.normalize("NFKD", re.sub("[ᵢₙₖⱼ]", " ", " ".join(texts))))
    )
    return [
        definition.replace("Z", spelling)
        for name, definition in CLASSICAL.items()
        for spelling in (name, name.lower())
        if spelling in words and spelling not in defined
    ]
