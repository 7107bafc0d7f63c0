"""Finished batches on disk. docs/formats.md describes the files."""

import hashlib
import json
import os
from collections.abc import Iterable

from ..errors import InputError
from ..storage import write_atomically

VERSION = 1


class Checkpoint:
    """The batches of one problem, in a folder named after the digest of the problem's data."""

    def __init__(self, root: str | os.PathLike[str], problem: Iterable[bytes]) -> None:
        digest = hashlib.sha256()
        for part in problem:
            digest.update(len(part).to_bytes(8, "little") + part)
        self.key = digest.hexdigest()
        self.folder = os.path.join(root, self.key[:32])
        try:
            os.makedirs(self.folder, exist_ok=True)
        except OSError as error:
            raise InputError(
                f"cannot use {os.fspath(root)} for checkpoints: {error.strerror}; choose another folder"
            ) from None

    def _header(self, name: str, payload: bytes, lengths: list[int]) -> dict[str, object]:
        digest = hashlib.sha256(json.dumps(lengths).encode() + payload).hexdigest()
        identity = {"format": "sterngf-checkpoint", "version": VERSION, "problem": self.key, "batch": name}
        return {**identity, "lengths": lengths, "sha256": digest}

    def save(self, name: str, blocks: list[bytes]) -> None:
        payload = b"".join(blocks)
        header = json.dumps(self._header(name, payload, [len(block) for block in blocks]))
        write_atomically(os.path.join(self.folder, f"{name}.batch"), header.encode() + b"\n" + payload)

    def load(self, name: str) -> list[bytes] | None:
        """None if the batch is missing, damaged, or not this problem's."""
        try:
            with open(os.path.join(self.folder, f"{name}.batch"), "rb") as file:
                header, payload = json.loads(file.readline()), file.read()
            if header != self._header(name, payload, header["lengths"]):
                return None
        except (OSError, ValueError, TypeError, KeyError, RecursionError):
            return None
        blocks, begin = [], 0
        for length in header["lengths"]:
            blocks.append(payload[begin : begin + length])
            begin += length
        return blocks
