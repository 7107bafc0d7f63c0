import pytest
from support import STERN

from sterngf import Array, InputError


@pytest.mark.parametrize(
    "alpha",
    ["0", "-1", "", "2,,1", "1.5", [0, 0], [], 1001, [600, 600], 2.0, {}, [0] * 10**5 + [1]],
    ids=lambda a: str(a)[:9],
)
def test_bad_windows(alpha):
    with pytest.raises(InputError, match="alpha"):
        Array(STERN).gf(alpha)
