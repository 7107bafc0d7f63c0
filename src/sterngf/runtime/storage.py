"""Writing a file so that it is either whole or untouched."""

import os
from contextlib import suppress

from ..errors import InputError


def write_atomically(path: str | os.PathLike[str], data: bytes) -> None:
    target = os.path.realpath(path)
    folder, name = os.path.split(target)
    temporary = os.path.join(folder, f".{name[:100]}.{os.urandom(6).hex()}.tmp")
    try:
        if os.path.exists(path) and not os.path.isfile(path):  # a device or a pipe cannot be replaced
            with open(path, "wb") as file:
                file.write(data)
            return
        with open(temporary, "xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        with suppress(FileNotFoundError):
            os.chmod(temporary, os.stat(target).st_mode)
        os.replace(temporary, target)
    except OSError as error:
        raise InputError(f"cannot write {os.fspath(path)}: {error.strerror}", "choose another path") from None
    finally:
        with suppress(OSError):
            os.unlink(temporary)


def require_writable(path: str | os.PathLike[str]) -> None:
    """Refuse a hopeless path before the work is done rather than after."""
    folder = os.path.dirname(os.path.realpath(path))
    if os.path.isdir(path):
        raise InputError(f"cannot write {os.fspath(path)}: it is a folder", "give a file name")
    if not os.path.exists(path) and not (os.path.isdir(folder) and os.access(folder, os.W_OK)):
        raise InputError(
            f"cannot write {os.fspath(path)}: its folder is missing or read-only", "choose another path"
        )
