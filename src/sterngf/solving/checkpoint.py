"""Finished batches on disk. docs/formats.md describes the files."""

import hashlib
import json
import os
from collections.abc import Iterable

from ..errors import InputError
from ..runtime.storage import write_atomically

VERSION = 1


def _locate(root: str | os.PathLike[str], problem: Iterable[bytes]) -> tuple[str, str]:
    """Return the problem's key, and its folder."""
    digest = hashlib.sha256()
    for part in problem:
        digest.update(len(part).to_bytes(8, "little") + part)
    key = digest.hexdigest()
    return key, os.path.join(root, key[:32])


def is_begun(root: str | os.PathLike[str], problem: Iterable[bytes]) -> bool:
    return os.path.isdir(_locate(root, problem)[1])


class Checkpoint:
    """A checkpoint keeps the batches of one problem, in a folder named after the digest of the problem's data."""

    def __init__(self, root: str | os.PathLike[str], problem: Iterable[bytes]) -> None:
        self.key, self.folder = _locate(root, problem)
        self.adopted: tuple[str, int] | None = None  # a folder, and the bytes that its blocks lack
        self.searched = 0
        try:
            os.makedirs(self.folder, exist_ok=True)
        except OSError as error:
            raise InputError(
                f"cannot use {os.fspath(root)} for checkpoints: {error.strerror}", "choose another folder"
            ) from None

    def _header(self, name: str, payload: bytes, lengths: list[int], key: str) -> dict[str, object]:
        digest = hashlib.sha256(json.dumps(lengths).encode() + payload).hexdigest()
        identity = {"format": "sterngf-checkpoint", "version": VERSION, "problem": key, "batch": name}
        return {**identity, "lengths": lengths, "sha256": digest}

    def save(self, name: str, blocks: list[bytes]) -> None:
        payload = b"".join(blocks)
        header = json.dumps(self._header(name, payload, [len(block) for block in blocks], self.key))
        write_atomically(os.path.join(self.folder, f"{name}.batch"), header.encode() + b"\n" + payload)

    def load(self, name: str) -> list[bytes] | None:
        """Read a batch, or return None if it is missing, damaged, or not this problem's."""
        blocks = self._read(self.folder, name)
        if blocks is None and self.adopted is not None:
            folder, more = self.adopted
            blocks = _resized(self._read(folder, name) or [], more) or None
        return blocks

    def recognise(self, name: str, blocks: list[bytes]) -> None:
        """Adopt a folder that has the same recurrences in this batch, under another key.

        Another release may number the states differently, or start at another level. That changes the key, and
        of the recurrences at most the number of closing zeros. The certificate does not trust them in any case.
        """
        if (
            self.adopted is not None
            or self.searched > 1
            or not any(block.rstrip(b"\0")[4:] for block in blocks)
        ):
            return
        self.searched += 1
        root = os.path.dirname(self.folder)
        for folder in {os.path.join(root, entry) for entry in os.listdir(root)} - {self.folder}:
            theirs = self._read(folder, name) or [b""]
            more = max(map(len, blocks)) - max(map(len, theirs))
            if _resized(theirs, more) == blocks:
                self.adopted = folder, more

    def _read(self, folder: str, name: str) -> list[bytes] | None:
        try:
            with open(os.path.join(folder, f"{name}.batch"), "rb") as file:
                header, payload = json.loads(file.readline()), file.read()
            key = self.key if folder == self.folder else header["problem"]
            if header != self._header(name, payload, header["lengths"], key):
                return None
        except (OSError, ValueError, TypeError, KeyError, RecursionError):
            return None
        blocks, begin = [], 0
        for length in header["lengths"]:
            blocks.append(payload[begin : begin + length])
            begin += length
        return blocks


def _resized(blocks: list[bytes], more: int) -> list[bytes]:
    """Give the blocks more zero bytes at their ends, or fewer. An empty block stays empty, and nothing else is cut."""
    used = (-(-len(block.rstrip(b"\0")) // 4) * 4 for block in blocks)
    return [b and b[:n].ljust(len(b) + more, b"\0") for b, n in zip(blocks, used, strict=True)]
