"""Checks bbg proofs: that an answer is complete under a root, with no copy of the data.

>>> answer = verify(proof, ["in", "libc6"], root)
>>> [row["from"] for row in answer["rows"]]
['curl', 'git']
"""

from collections.abc import Mapping, Sequence
from typing import TypedDict

from . import _library
from ._answer import Answer, Value, parse_answer

__all__ = ["Answer", "ProofRefused", "TrustedKey", "Value", "verify"]
__version__: str = _library.version()


class ProofRefused(Exception):
    """The proof does not show the claim, or checking it passes a limit."""

    def __init__(self, reason: str) -> None:
        super().__init__(reason)
        self.reason = reason

    def __str__(self) -> str:
        return f"the proof is refused: {self.reason}"


class _KeyAndRepository(TypedDict):
    key: str
    repo: str


class TrustedKey(_KeyAndRepository, total=False):
    """Trusts any root that `key` signed for the repository whose genesis id is `repo`. Both are hex.

    `branch` is "main" by default, and `tag` takes its place. A signature never expires, so give `min_t` to refuse
    older roots.
    """

    branch: str
    tag: str
    min_t: int


_OPTIONS_OF_KEY = {"key": "trust", "repo": "repo", "branch": "branch", "tag": "tag", "min_t": "min-t"}


def verify(
    proof: bytes | bytearray | memoryview,
    claim: Sequence[str],
    root: str | TrustedKey,
    *,
    max_steps: int | None = None,
    max_memory: int | None = None,
    security: int | None = None,
) -> Answer:
    """Checks that `proof` answers `claim` completely, and returns what `bbg verify --json` prints.

    `claim` is a list of words, such as ["in", "libc6"]. With no words the proof chooses the claim, and you have to
    read "claim" in the answer. `root` is the root that you trust, in hex, or a TrustedKey. The limits are those of
    the command: `max_memory` is in MiB, and `security` is 100 or 128 bits.

    Raises ProofRefused unless the proof holds. Arguments that are not valid raise TypeError or ValueError, and a
    check that cannot finish raises MemoryError or RuntimeError. Other threads run meanwhile.
    """
    if not isinstance(proof, bytes | bytearray | memoryview):
        raise TypeError(f"the proof is bytes, not {type(proof).__name__}")
    limits = {"max-steps": max_steps, "max-memory": max_memory, "security": security}
    options = [_option(name, value) for name, value in (_trusted(root) | limits).items() if value is not None]
    # This copies a mutable buffer, which another thread could change between hashing and reading.
    status, result = _library.verify(bytes(proof), _words(claim), options)
    if status == _library.VERIFIED:
        return parse_answer(result)
    if status == _library.REFUSED:
        raise ProofRefused(result)
    if status == _library.BAD_USAGE:
        raise ValueError(result)
    raise MemoryError(result) if result == _library.OUT_OF_MEMORY else RuntimeError(result)


def _words(claim: Sequence[str]) -> list[bytes]:
    if isinstance(claim, str | bytes) or not isinstance(claim, Sequence) or not all(isinstance(w, str) for w in claim):
        raise TypeError('the claim is a list of words, such as ["in", "libc6"]')
    return [word.encode() for word in claim]


def _trusted(root: str | TrustedKey) -> dict[str, object]:
    if isinstance(root, str):
        return {"root": root}
    if not isinstance(root, Mapping):
        raise TypeError(f"the root is a str of hex digits or a TrustedKey, not {type(root).__name__}")
    # A misspelled min_t must not go unnoticed.
    for name in root:
        if name not in _OPTIONS_OF_KEY:
            raise ValueError(f"a trusted key has no {name!r}; it has {', '.join(_OPTIONS_OF_KEY)}")
    if "key" not in root or "repo" not in root:
        raise ValueError("a trusted key needs both key and repo")
    return {_OPTIONS_OF_KEY[name]: value for name, value in root.items()}


def _option(name: str, value: object) -> bytes:
    if not isinstance(value, str | int):
        raise TypeError(f"{name} cannot be a {type(value).__name__}")
    if "\0" in str(value):
        raise ValueError(f"{name} cannot hold NUL")
    return f"{name}={value}".encode()
