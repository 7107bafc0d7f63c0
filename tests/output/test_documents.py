"""Writing JSON, against the standard library."""

import hashlib
import json

import pytest

from sterngf.output.documents import checksum, dumps

TEXTS = [
    "",
    "-1/2*x^3",
    "\u2212",
    "\ud800",
    *(f"a{chr(code)}b" for code in (0, 10, 31, 32, 34, 92, 126, 127)),
]


@pytest.mark.parametrize("text", TEXTS, ids=ascii)
def test_fields_of_every_shape(text):
    content = {
        "z": text,
        text: ["1", text],
        "a": [],
        "b": [text, 1, None],
        "c": [[text]],
        "d": {"y": 1, "x": text},
    }
    canonical = json.dumps(content, sort_keys=True, separators=(",", ":"))
    assert checksum(content) == hashlib.sha256(canonical.encode()).hexdigest()
    lines = [f"  {json.dumps(name)}: {json.dumps(value)}," for name, value in content.items()]
    assert dumps(content).split("\n")[1:-2] == lines
