"""Short and whole reprs for results that may hold millions of digits."""

from dataclasses import fields
from typing import Any

from .numbers import brief, number_text

_ITEMS = 40


def shortened(text: str, most: int = 200) -> str:
    return text if len(text) <= most else f"{text[: most // 2]} ... {text[-most // 4 :]}"


def _brief(value: object) -> str:
    if type(value) is tuple:
        shown = [_brief(item) for item in value[: _ITEMS if len(value) <= _ITEMS else 4]]
        more = [f"... {len(value):,} in all"] if len(shown) < len(value) else []
        return shortened(f"({', '.join(shown + more)}{',' if len(value) == 1 else ''})", 300)
    return brief(value) if isinstance(value, int) else shortened(repr(value))


def short_repr(result: Any) -> str:
    """Return the repr of a dataclass, with the ends of long lists and the middles of long numbers left out."""
    shown = (f"{part.name}={_brief(getattr(result, part.name))}" for part in fields(result) if part.repr)
    return f"{type(result).__name__}({', '.join(shown)})"


def _whole(value: object) -> str:
    if type(value) is tuple:
        return f"({', '.join(map(_whole, value))}{',' if len(value) == 1 else ''})"
    if isinstance(value, int):
        return number_text(value)
    return repr(value) if isinstance(value, str) else str(value)


def whole_repr(result: Any) -> str:
    shown = (f"{part.name}={_whole(getattr(result, part.name))}" for part in fields(result) if part.repr)
    return f"{type(result).__name__}({', '.join(shown)})"
